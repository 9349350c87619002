from pathlib import Path

import pytest
from openapi_spec_validator import validate
from openapi_spec_validator.readers import read_from_filename

from wirewright import pipeline
from wirewright.config import Target, configured_targets
from wirewright.diagnostics import Diagnostics
from wirewright.document.validation.spec_validator import run_spec_validator

TARGETS = configured_targets(Path(__file__).parents[2])
OK = "responses: {200: {description: ok}}"
BAD_DEFAULT = "{type: string, format: uuid, default: none}"


def inspected(folder):
    found = Diagnostics()
    pipeline.inspect(Target(folder.path / "api.yaml"), found)
    return list(found)


@pytest.mark.parametrize("target", TARGETS.values(), ids=list(TARGETS))
def test_our_documents_pass(target):
    assert run_spec_validator(pipeline.read(target, Diagnostics())) == []
    # And with none of our code in between.
    content, uri = read_from_filename(str(target.spec))
    validate(content, base_uri=uri)


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0", "3.2.0"])
def test_validate_adds_what_only_the_validator_finds(folder, version):
    folder.schemas(f"A: {{type: string}}\nB: {BAD_DEFAULT}", version)
    [found] = inspected(folder)
    assert found.message.startswith("openapi-spec-validator: the default breaks")
    assert (found.severity, found.position.line) == ("warning", 7)


def test_a_format_is_placed_at_its_value(folder):
    body = f"paths:\n  /a:\n    get:\n      {OK}\n      externalDocs: {{url: a b}}"
    folder.load(body, "2.0")
    [found] = inspected(folder)
    assert "`url` must have the format `uri`" in found.message
    assert found.position.line == 7


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0"])
@pytest.mark.parametrize(
    "item",
    [
        f"{{get: {{sumary: A, {OK}}}}}",
        f"{{get: {{operationId: a, {OK}}}, put: {{operationId: a, {OK}}}}}",
        f"{{parameters: [{{name: a, in: path, required: true, schema: {{}}}}], get: {{{OK}}}}}",
        f"{{get: {{parameters: [{{name: a, in: query, schema: {{type: String}}}}], {OK}}}}}",
        f"{{get: {{parameters: [{{name: a, in: query, schema: {{type: integer, default: x}}}}], {OK}}}}}",
    ],
)
def test_nothing_is_said_twice(folder, version, item):
    folder.load(f"paths:\n  /a: {item}", version)
    found = inspected(folder)
    assert found
    assert [one for one in found if "openapi-spec-validator" in one.message] == []


def test_a_parent_may_list_its_children_and_is_still_checked(folder):
    document = folder.schemas(f"""
        Pet: {{oneOf: [$ref: "#/components/schemas/Cat"]}}
        Cat:
          allOf: [$ref: "#/components/schemas/Pet"]
          properties: {{id: {BAD_DEFAULT}}}
        """)
    assert [one.position.line for one in run_spec_validator(document)] == [9]


def test_a_crash_loses_only_its_own_part(folder):
    body = f"paths: {{x-note: 1, /a: {{get: {{parameters: [{{}}], {OK}}}}}}}\n"
    document = folder.load(f"{body}components:\n  schemas:\n    A: {BAD_DEFAULT}")
    assert 6 in [one.position.line for one in run_spec_validator(document)]


def test_refs_among_files_are_followed(folder):
    folder.write("parts.yaml", "Id: {type: integer}")
    document = folder.schemas("""
        A: {$ref: "parts.yaml#/Id"}
        B: {allOf: [$ref: "parts.yaml#/Id"], default: x}
        C: {allOf: [$ref: "api.yaml#/components/schemas/A"], default: x}
        """)
    assert [one.position.line for one in run_spec_validator(document)] == [7, 8]


def test_nothing_is_fetched(folder, server):
    document = folder.load(
        f"""
        paths: {{}}
        components:
          schemas:
            A:
              discriminator: {{propertyName: a, mapping: {{b: "{server.url}/b.json"}}}}
              oneOf: [{{type: object}}]
              default: {{a: b}}
        """,
        "3.0.3",
    )
    document.as_written["components"]["schemas"]["B"] = {"$ref": f"{server.url}/c.json"}
    run_spec_validator(document)
    assert server.requests == []


def test_json_may_spell_a_character_as_two_escapes(folder):
    info = {"title": "Depot \N{THUMBS UP SIGN}", "version": "1"}
    path = folder.write("api.yaml", {"openapi": "3.0.3", "info": info, "paths": {}})
    assert b"\\ud83d" in path.read_bytes()
    assert inspected(folder) == []
