"""What type checkers say of dict bodies. A line that ends in `# error` must be one."""

import importlib
import json
import re
import subprocess
import sys
import typing

import pytest

from tests.support.sdks import write_document, write_sdk
from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

SCHEMAS = """
Crate:
  required: [id, bayName]
  properties:
    id: {type: integer, readOnly: true}
    bayName: {type: string}
    size: {enum: [small, 'say "large"']}
    key: {type: string, format: uuid}
    mark: {type: [string, 'null'], format: byte}
    packed: {type: string, format: date}
    str: {type: array, items: {type: string}}
    seals: {type: array, items: {required: [x-depth], properties: {x-depth: {type: integer}}}}
    tree: ref(Tree)
Tree: {oneOf: [ref(Literal), {type: array, items: ref(Tree)}]}
Literal: {properties: {kind: {enum: [leaf]}, __hidden: {type: number}}}
Open: {properties: {name: {type: string}}, additionalProperties: true}
Pet:
  required: [kind]
  discriminator: {propertyName: kind}
  properties: {kind: {type: string}}
Dog: {allOf: [ref(Pet), {properties: {barks: {type: boolean}}}]}
"""
PROGRAM = """\
import datetime, uuid
from typing import Any
from yard import Client, models, params

client = Client(base_url="http://127.0.0.1")
loaded: dict[str, Any] = {}
named: params.Crate = {"bayName": "a", "size": 'say "large"', "str": ("a",)}
client.echo_crate(body=named)
client.echo_crate(body=loaded)
client.echo_crate(body={"bayName": "a", "key": uuid.uuid4(), "mark": b"a"})
client.echo_crate(body={"bayName": "a", "mark": None, "packed": "2026-01-02"})
client.echo_crate(body={"bayName": "a", "packed": datetime.date.today()})
client.echo_crate(body={"bayName": "a", "seals": [{"x-depth": 1}, loaded]})
client.echo_crate(body={"bayName": "a", "seals": [models.CrateSealsItem(x_depth=1)]})
client.echo_crate(body={"bayName": "a", "tree": [[{"kind": "leaf", "__hidden": 1}]]})
client.echo_open(body={"name": "a", "other": 1})
client.echo_pet(body={"kind": "Dog", "barks": True})
client.echo_crate(body={"bayNme": "a"})  # error
client.echo_crate(body={"size": "small"})  # error
client.echo_crate(body={"bayName": "a", "id": 1})  # error
client.echo_crate(body={"bayName": "a", "size": "huge"})  # error
client.echo_crate(body={"bayName": "a", "seals": [{"x-depth": "1"}]})  # error
client.echo_crate(body={"bayName": "a", "tree": [{"kind": "root"}]})  # error in mypy
client.echo_pet(body={"kind": "Dog", "brks": True})  # error
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("params")
    write_sdk(write_document(folder, schemas=SCHEMAS), folder, "yard")
    (folder / "src/program.py").write_text(PROGRAM)
    return folder / "src"


def output(source, *arguments):
    command = [sys.executable, *arguments]
    done = subprocess.run(
        command, cwd=source, capture_output=True, text=True, check=False
    )
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    "checker",
    [
        ("mypy", "--strict", "yard/params.py"),
        ("pyright", "--pythonpath", sys.executable),
    ],
    ids=lambda checker: checker[0],
)
def test_a_type_checker_finds_the_mistakes_and_nothing_else(source, checker):
    said = output(source, "-m", *checker, "program.py")
    found = set(re.findall(r"(\w+)\.py:(\d+)(?::\d+ -|:) error", said))
    lines = enumerate(PROGRAM.splitlines(), 1)
    # pyright takes any value inside a recursive TypeAliasType.
    marks = ("# error", f"# error in {checker[0]}")
    assert found == {
        ("program", str(n)) for n, line in lines if line.endswith(marks)
    }, said


def test_they_are_not_imported_until_an_annotation_is_evaluated(source):
    program = """
import json, sys, typing, yard
method = yard.Client(base_url="http://127.0.0.1").echo_crate
before = "yard.params" in sys.modules
hint = typing.get_type_hints(method)["body"]
print(json.dumps([before, sys.modules["yard.params"].Crate in typing.get_args(hint)]))
"""
    assert json.loads(output(source, "-c", program)) == [False, True]


def test_python_itself_sees_which_keys_are_required(make_sdk):
    sdk = make_sdk(schemas=SCHEMAS)
    params = importlib.import_module(f"{sdk.__name__}.params")
    assert params.Crate.__required_keys__ == {"bayName"}
    assert "id" not in typing.get_type_hints(params.Crate)
    assert list(typing.get_type_hints(params.Literal)) == ["kind", "__hidden"]


def test_the_setting_gives_plain_mappings_back(tmp_path):
    spec = write_document(tmp_path, schemas=SCHEMAS)
    target = Target(spec=spec, package="yard", typed_dicts=False)
    files = pipeline.build(target, Diagnostics()).files
    assert (
        "body: models.Crate | Mapping[str, Any] | None" in files["src/yard/_client.py"]
    )
    assert "src/yard/params.py" not in files
