"""An SDK's README and reference."""

import os
import re
import subprocess
import sys

import pytest

from tests.support.sdks import write_document
from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics
from wirewright.locations import TEMPLATES

DEPOT = """
servers: [{url: "https://depot.example"}]
security: [{login: []}]
components:
  securitySchemes:
    login:
      type: oauth2
      flows: {clientCredentials: {tokenUrl: "https://depot.example/token", scopes: {}}}
  schemas:
    Kit:
      required: [name]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, example: Blue}
        note: {type: [string, "null"], maxLength: 40}
        tags: {type: array, items: {type: string, minLength: 2}}
        packedAt: {type: string, format: date-time}
        seal: ref(Any)
    Any: {properties: {arm: {type: string, x-wirewright-sensitive: true}, free: {}}}
    ANY: {properties: {other: ref(Any)}}
paths:
  /kits:
    get:
      operationId: searchKits
      x-wirewright-paging: {style: offset, parameter: offset, size: limit}
      parameters:
        - {name: offset, in: query, schema: {type: integer}}
        - {name: limit, in: query, schema: {type: integer}}
        - {name: sort, in: query, schema: {type: string}, example: name}
        - {name: colour, in: query, schema: {type: string}, example: blue}
      responses:
        "200": {description: "", content: {application/json: {schema: {type: array, items: ref(Kit)}}}}
    post:
      operationId: createKit
      requestBody:
        content:
          application/json: {schema: ref(Kit), example: {name: Red, packedAt: "2025-03-01T08:00:00Z"}}
      responses: &kit {"200": {description: "", content: {application/json: {schema: ref(Kit)}}}}
  /kits/{id}:
    parameters: [&id {name: id, in: path, required: true, schema: {type: integer}, example: 7}]
    delete: {operationId: destroyKit, responses: {"204": {description: ""}}}
    get: {operationId: getKit, responses: *kit}
  /kits/{id}/photo:
    parameters: [*id]
    get: {operationId: photoOf, responses: {"200": {description: "", content: {image/png: {}}}}}
    put:
      operationId: setPhoto
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {properties: {note: {type: string}, scan: {type: string, format: binary}}}
      responses: {"204": {description: ""}}
  /changes:
    get:
      operationId: watch
      responses: {"200": {description: "", content: {text/event-stream: {schema: ref(Kit)}}}}
  /impossible:
    get:
      operationId: impossible
      parameters: [{name: n, in: query, required: true, schema: {type: integer, minimum: 2, maximum: 1}}]
      responses: {"204": {description: ""}}
"""
PROGRAMS = [
    *("Authentication", "Reading", "Writing", "Async", "Pagination", "Errors"),
    *("Retries and timeouts", "Uploading", "Downloading", "Streaming"),
    *("Raw responses", "Logging", "Testing"),
]
TESTS = "tests/test_readme_of_depot.py"


def generate(folder, text, templates=None):
    target = Target(
        spec=write_document(folder, text), package="depot", templates=templates
    )
    files = pipeline.build(target, Diagnostics()).files
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    return files


def run(folder, *command):
    return subprocess.run(
        [sys.executable, "-B", "-m", *command],
        cwd=folder,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def programs(page):
    """Give the first Python block after each heading."""
    pattern = r"(?ms)^#+ ([^\n]+)\n(?:(?!^#).)*?^```python\n(.*?)^```$"
    return dict(re.findall(pattern, page))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("depot")


@pytest.fixture(scope="module")
def files(folder):
    return generate(folder, DEPOT)


def test_the_generated_tests_run_each_program(folder, files):
    assert list(programs(files["README.md"])) == PROGRAMS
    done = run(folder, "pytest", "-q", "-W", "error", TESTS)
    assert f"{len(PROGRAMS)} passed" in done.stdout, done.stdout
    assert done.returncode == 0


def test_a_program_that_no_longer_works_fails_its_test(tmp_path):
    files = generate(tmp_path, DEPOT)
    broken = files["README.md"].replace("print(kit.id)", "print(kit.key)")
    (tmp_path / "README.md").write_text(broken, encoding="utf-8")
    assert "1 failed" in run(tmp_path, "pytest", "-q", TESTS).stdout


def test_the_programs_use_the_documents_own_values(files):
    shown = programs(files["README.md"])
    assert 'client_secret=os.environ["DEPOT_CLIENT_SECRET"]' in shown["Authentication"]
    assert "kit = client.get_kit(7)\n    print(kit.name)" in shown["Reading"]
    assert 'name="Red", packed_at=dt.datetime(2025, 3, 1, 8, 0,' in shown["Writing"]
    assert 'client.search_kits_iter(colour="blue")' in shown["Pagination"]
    assert 'scan=Path("upload.bin")' in shown["Uploading"]


def test_all_programs_and_examples_are_tidy_and_well_typed(folder, files):
    examples = programs(files["docs/calls/client.md"])
    start = examples.pop("`client`")
    assert "(...)" in examples.pop("`impossible`")
    assert len(examples) == 7
    functions = [
        f"def example_{number}() -> None:\n" + re.sub("(?m)^(?=.)", "    ", example)
        for number, example in enumerate(examples.values())
    ]
    sources = [*programs(files["README.md"]).values(), "\n\n".join([start, *functions])]
    names = [f"program_{number}.py" for number in range(len(sources))]
    for name, source in zip(names, sources, strict=True):
        (folder / "src" / name).write_text(source, encoding="utf-8")
    for command in (
        ["black", "--check", "--diff", *names[:-1]],
        ["ruff", "check", "--no-cache", "--ignore=F841", *names],
        ["mypy", "--strict", "--follow-imports=silent", *names],
    ):
        done = run(folder / "src", *command)
        assert done.returncode == 0, done.stdout


def test_what_an_api_lacks_is_left_out(tmp_path):
    text = "paths: {/ping: {get: {operationId: ping, responses: {'204': {description: ''}}}}}"
    readme = generate(tmp_path, text)["README.md"]
    assert list(programs(readme)) == [
        *("Reading", "Async", "Errors", "Retries and timeouts"),
        *("Raw responses", "Logging", "Testing"),
    ]
    assert "no absolute server URL" in readme
    assert "7 passed" in run(tmp_path, "pytest", "-q", TESTS).stdout


@pytest.mark.parametrize(("repeats", "has_page"), [(2, False), (200, True)])
def test_a_long_description_has_a_page_of_its_own(tmp_path, repeats, has_page):
    description = "It keeps kits.\\n\\n" + "Small print. " * repeats
    text = f'info: {{title: Depot, version: "1", description: "{description}"}}'
    files = generate(tmp_path, text)
    assert "It keeps kits." in files["README.md"]
    assert ("Small print." in files["README.md"]) != has_page
    assert ("(docs/about.md)" in files["README.md"]) == has_page
    assert ("Small print." in files.get("docs/about.md", "")) == has_page


def test_types_link_to_their_models(files):
    calls, models = files["docs/calls/client.md"], files["docs/models.md"]
    assert "Returns `list[`[`Kit`](../models.md#kit)`]`." in calls
    # The second of two headings that differ only in case.
    assert models.index("## `ANY`") < models.index("## `Any`")
    assert "| `seal` | `seal` | [`Any`](#any-1) |" in models
    assert "| `free` | `free` | `Any` |" in models


def test_limits_show_on_nullable_fields_and_on_items(files):
    assert "| `str \\| None` | (`maxLength: 40`) |" in files["docs/models.md"]
    assert "| `list[str]` | (each `minLength: 2`) |" in files["docs/models.md"]


def test_a_program_that_a_users_template_changed_is_not_run(tmp_path):
    (own := tmp_path / "own").mkdir()
    template = (TEMPLATES / "README.md.jinja").read_text(encoding="utf-8")
    changed = template.replace("logging.basicConfig()", "set_up_our_logs()")
    (own / "README.md.jinja").write_text(changed, encoding="utf-8")
    tests = generate(tmp_path, DEPOT, own)[TESTS]
    assert "def test_reading(" in tests
    assert "def test_logging(" not in tests


def test_a_users_template_may_take_each_test_ready_made(tmp_path, files):
    (own := tmp_path / "own").mkdir()
    (own / "tests.py.jinja").write_text(
        "{{ header }}\n{{ doc | docstring(0) }}\n{{ imports }}\n"
        "{% for test in tests %}\n"
        "{% for name, source in test.constants %}\n{{ name }} = {{ source }}\n{% endfor %}\n"
        "{% for decorator in test.decorators %}\n@{{ decorator }}\n{% endfor %}\n"
        "def {{ test.name }}({{ test.fixtures }}):\n"
        "{% for block in test.blocks %}\n"
        "{% for statement in block %}\n    {{ statement }}\n{% endfor %}\n\n"
        "{% endfor %}\n{% endfor %}\n",
        encoding="utf-8",
    )
    overridden = generate(tmp_path, DEPOT, own)["tests/test_depot.py"]
    assert overridden.split() == files["tests/test_depot.py"].split()


def test_only_short_names_are_shown(tmp_path):
    text = """
    components: {schemas: {def-0: {title: Item, properties: {id: {type: integer}}}}}
    paths:
      /items:
        get:
          operationId: items/fetch
          tags: [items]
          responses: {"200": {description: "", content: {application/json: {schema: ref(def-0)}}}}
    """
    files = generate(tmp_path, text)
    source = "".join(text for name, text in files.items() if name.startswith("src/"))
    pages = "".join(text for name, text in files.items() if name.endswith(".md"))
    for short, long in [("items.fetch(", "items_fetch"), ("`Item`", "Def0")]:
        assert short in pages
        assert long in source
        assert long not in pages


@pytest.mark.parametrize(
    ("url", "default", "said"),
    [
        ("https://{site}.depot.example", "", "has no default for `site`"),
        ("https://{site}.depot.example", "eu", "To change a part of the server URL"),
        ("https://depot.example/{site}", "", "To change a part of the server URL"),
    ],
)
def test_server_variables_are_explained(tmp_path, url, default, said):
    text = f'servers: [{{url: "{url}", variables: {{site: {{default: "{default}"}}}}}}]'
    readme = generate(tmp_path, text)["README.md"]
    assert said in readme
    assert '`server_variables={"site": "..."}`' in readme


def test_extras_commands_and_modules_are_named(tmp_path):
    (tmp_path / "python").mkdir()
    for name in ("cli.py", "_private.py"):
        (tmp_path / "python" / name).touch()
    target = Target(
        spec=write_document(tmp_path),
        package="depot",
        modules=tmp_path / "python",
        extras={"export": ("pyarrow",)},
        scripts={"depot-cli": "depot.cli:main"},
    )
    readme = pipeline.build(target, Diagnostics()).files["README.md"]
    for said in ('pip install ".[export]"', "the command `depot-cli`", "`depot.cli`"):
        assert said in readme
    assert "_private" not in readme
