"""A part of an API, a package inside an application, and documents that are no files."""

import base64
import json
import subprocess
import sys

import pytest

from tests.cli.project import DOCUMENT
from tests.publish.folders import tree
from tests.support.sdks import write_document
from tests.support.server import Reply
from wirewright.api import describe
from wirewright.api.selection import select
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.document import load

INLINE = DOCUMENT.replace('{$ref: "kit.yaml"}', "{properties: {doses: {}}}")
ZOO = """
paths:
  /dogs:
    get:
      operationId: list
      tags: [Dogs, public]
      parameters: [{name: size, in: query, schema: ref(Size)}]
      responses:
        "200": {description: "", content: {application/json: {schema: ref(Dog)}}}
        "404": {description: "", content: {application/json: {schema: ref(Problem)}}}
  /animals:
    post:
      operationId: list
      tags: [animals]
      requestBody: {content: {application/json: {schema: {properties: {pet: ref(Animal)}}}}}
      responses: {"204": {description: ""}}
"""
SCHEMAS = """
Animal: {discriminator: {propertyName: kind}, properties: {kind: {type: string}, pen: ref(Pen)}}
Dog: {allOf: [ref(Animal)], properties: {parent: ref(Dog)}}
Cat: {allOf: [ref(Animal)], properties: {toy: ref(Toy)}}
Pen: {properties: {area: {type: integer}}}
Toy: {properties: {name: {type: string}}}
Size: {enum: [small, large]}
Problem: {properties: {detail: {type: string}}}
Unused: {properties: {name: {type: string}}}
"""


@pytest.fixture
def part(tmp_path):
    document = load(write_document(tmp_path, ZOO, schemas=SCHEMAS), Diagnostics())
    api = describe(document, Diagnostics())
    return lambda tags=(), names=(): select(api, document, tags, names)


@pytest.mark.parametrize(
    "selection",
    [
        {"tags": ["Dogs"]},
        {"tags": ["dogs"]},
        {"tags": ["public"]},
        {"names": ["dogs.list"]},
        {"names": ["GET /dogs"]},
    ],
    ids=str,
)
def test_a_part_has_its_bases_but_not_their_other_subclasses(part, selection):
    api = part(**selection)
    assert [operation.call for operation in api.operations] == ["dogs.list"]
    assert [group.name for group in api.groups] == ["dogs"]
    assert set(api.definitions) == {"Animal", "Dog", "Pen", "Size", "Problem"}


def test_a_part_has_the_subclasses_that_it_may_meet_and_the_names_of_the_whole(part):
    names = set(part(tags=["animals"]).definitions)
    assert names == {"AnimalsListRequest", "Animal", "Dog", "Cat", "Pen", "Toy"}
    assert names < set(part().definitions)


def test_a_part_is_chosen_by_an_alias_and_keeps_former_names(tmp_path):
    paths = """
    paths:
      /dogs:
        get:
          operationId: dogs/list
          tags: [dogs]
          responses: {"200": {description: "", content: {application/json: {schema: ref(def-0)}}}}
    """
    schemas = {
        f"def-{n}": {"title": t, "properties": {"id": {}}}
        for n, t in enumerate(["Dog", "Cat"])
    }
    document = load(write_document(tmp_path, paths, schemas=schemas), Diagnostics())
    api = select(describe(document, Diagnostics()), document, (), ["dogs.dogs_list"])
    assert [operation.call for operation in api.operations] == ["dogs.list"]
    assert set(api.definitions) == {"Dog", "Def0"}


def test_editors_backups_stay_out_of_the_sdk(project):
    for name in ("aids.py", "aids.py~", "#aids.py#", ".aids.py.swp", "aids.py.orig"):
        project.write(f"python/{name}", "LIMIT = 2\n")
    project.run(
        "generate", "api.yaml", "-o", "out", "--package", "sdk", "--modules", "python"
    )
    assert [name for name in tree(project / "out/src/sdk") if "aids" in name] == [
        "aids.py"
    ]


def test_every_unknown_name_is_reported(part):
    with pytest.raises(InputError) as raised:
        part(tags=["dgos"], names=["lst"])
    hints = [one.hint for one in raised.value.diagnostics]
    assert hints == ["Did you mean 'Dogs'?", "Did you mean 'list'?"]


def calls(project):
    manifest = json.loads(project.read("out/.wirewright.json"))
    return [operation["call"] for operation in manifest["operations"]]


def test_the_command_line_replaces_a_configured_selection(project):
    project.write("pyproject.toml", project.read("pyproject.toml") + 'tags = ["kits"]')
    project.run("generate")
    assert calls(project) == ["kits.get_kit"]
    project.run("generate", "--operation", "placeOrder")
    assert calls(project) == ["orders.place_order"]


def test_a_package_lives_inside_an_application(project, server):
    project.write("app/__init__.py", "")
    arguments = ["api.yaml", "-o", "app/depot", "--package-only"]
    done = project.run("generate", *arguments, "--package", "app.depot")
    assert '"httpx2>=' in done.stdout
    assert not {"pyproject.toml", "README.md"} & set(tree(project / "app/depot"))
    project.run("check", *arguments)
    assert "package-only" in project.run("generate", *arguments[:-1], status=2).stderr
    server.reply({"doses": 3})
    program = f"""
import os
os.environ["APP_DEPOT_BASE_URL"] = {server.url!r}
from app.depot import Client, models
print(Client().kits.get_kit().doses)"""
    command = [sys.executable, "-c", program]
    assert subprocess.check_output(command, cwd=project.folder, text=True) == "3\n"


@pytest.mark.parametrize("command, status", [("check", 1), ("generate", 2)])
def test_force_is_not_advised_over_a_projects_own_files(project, command, status):
    done = project.run(command, "api.yaml", "-o", ".", status=status)
    assert "--force" not in done.stdout + done.stderr
    assert "--package-only" in done.stdout + done.stderr


def test_a_url_is_fetched_at_every_run_and_its_secrets_are_not_shown(project, server):
    url = server.url.replace("//", "//ada:hush@") + "/api?key=hush"
    server.reply(Reply(INLINE), Reply(INLINE.replace("getKit", "fetchKit")))
    project.edit("pyproject.toml", "api.yaml", url)
    project.run("generate")
    assert server.last.target == "/api?key=hush"
    login = base64.b64encode(b"ada:hush").decode()
    assert server.last.headers["Authorization"] == f"Basic {login}"
    assert "fetch_kit" in project.run("check", status=1).stdout
    server.reply(Reply(DOCUMENT))
    done = project.run("validate", url, status=1)
    assert f"{server.url}/api:13:" in done.stderr
    assert '$ref: "kit.yaml"' in done.stderr
    assert "--allow-remote-refs" in done.stderr
    assert "hush" not in done.stdout + done.stderr
    assert {request.path for request in server.requests} == {"/api"}


def test_standard_input_finds_its_refs_in_the_current_folder(project):
    project.run("generate", "api.yaml", "-o", "out")
    with (project / "api.yaml").open() as document:
        project.run("check", "-", "-o", "out", stdin=document)
    done = project.run("validate", "-", stdin=subprocess.DEVNULL, status=2)
    assert "<stdin>:1:1: error" in done.stderr
