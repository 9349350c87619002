import json

import jsonschema_rs
import pytest
import yaml

from wirewright.document.validation.dialect import Dialect
from wirewright.document.validation.examples import SchemaChecker, check_examples

SCHEMAS = """
Container:
  type: object
  required: [kind]
  oneOf: [{$ref: "#/components/schemas/Tube"}, {$ref: "#/components/schemas/Vial"}]
  discriminator: {propertyName: kind, mapping: {tube: Tube, vial: Vial}}
Tube: {allOf: [{$ref: "#/components/schemas/Container"}, {properties: {ml: {type: number}}}]}
Vial: {allOf: [{$ref: "#/components/schemas/Container"}, {properties: {ml: {type: integer}}}]}
Pet: {discriminator: {propertyName: kind}, properties: {name: {type: string}}}
Dog: {allOf: [{$ref: "#/components/schemas/Pet"}, {required: [bark]}]}
Shape: {oneOf: [{$ref: "#/components/schemas/Round"}, {allOf: [{$ref: "#/components/schemas/Shape"}], required: [side]}]}
Round: {allOf: [{$ref: "#/components/schemas/Shape"}], required: [radius]}
Loop: {allOf: [{$ref: "#/components/schemas/Loop"}], type: string}
User:
  required: [id, secret]
  allOf:
    - properties:
        id: {$ref: "#/components/schemas/Id"}
        secret: {type: string, writeOnly: true}
Id: {type: integer, readOnly: true}
Day: {type: string, format: date}
Mail: {type: string, format: email}
Odd: {type: string, pattern: "(["}
Ahead: {type: string, pattern: "^(?!x)"}
Maybe: {$ref: "#/components/schemas/Dog", nullable: true}
a/b c: {type: string}
"""


@pytest.mark.parametrize(
    "name, value, direction, expected",
    [
        ("Container", {"kind": "tube", "ml": 1.5}, "request", []),
        (
            "Container",
            {"kind": "vial", "ml": 1.5},
            "request",
            ["`ml` must be an integer, not a number"],
        ),
        (
            "Container",
            {"kind": "jar"},
            "request",
            ['`kind` must be one of "tube", "vial"'],
        ),
        ("Container", {}, "request", ["lacks the required `kind`"]),
        ("Tube", {"kind": "tube"}, "request", []),
        ("Pet", {"kind": "Dog"}, "request", ["lacks the required `bark`"]),
        ("Pet", {"kind": "Pet"}, "request", []),
        ("Shape", {"radius": 1}, "request", []),
        ("Shape", {"side": 1}, "request", []),
        ("Loop", 1, "request", ["must be text, not a number"]),
        ("User", {"secret": "s"}, "request", []),
        ("User", {"id": 1}, "response", []),
        (
            "User",
            {"id": 1, "secret": "s"},
            "request",
            ["`id` is not allowed: it is read-only"],
        ),
        ("User", {}, "response", ["lacks the required `id`"]),
        ("Day", "2024-02-30", "request", ["must have the format `date`"]),
        ("Mail", "anything", "request", []),
        ("Odd", "anything", "request", []),
        ("Ahead", "x", "request", ["must match the pattern `^(?!x)`"]),
        ("Maybe", None, "request", []),
        ("Maybe", {}, "request", ["lacks the required `bark`"]),
        ("Maybe", 1, "request", []),
        ("a~1b c", [], "request", ["must be text, not a list"]),
        ("Day", object(), "request", ["is not JSON data, or is nested too deeply"]),
    ],
)
def test_violations(folder, name, value, direction, expected):
    checker = SchemaChecker(folder.schemas(SCHEMAS))
    violations = checker.violations(
        {"$ref": f"#/components/schemas/{name}"}, value, direction
    )
    assert list(map(str, violations)) == expected


def test_examples_are_reported_at_the_invalid_value(folder):
    document = folder.load("""
        paths:
          /a:
            get:
              parameters: [{name: n, in: query, schema: {type: integer}, example: x}]
              responses:
                200:
                  content:
                    application/json:
                      schema: &kit {type: object, additionalProperties: {type: integer}}
                      example:
                        doses: 1
                        "7": many
                    application/xml: {schema: *kit, example: <kit/>}
        components: {schemas: {A: {type: string, examples: [a, 1]}}}
    """)
    assert [found.position.line for found in check_examples(document)] == [6, 14, 16]


def test_a_violation_deep_in_a_recursive_union_is_found_directly(folder):
    inner = '{$ref: "#/components/schemas/Filter"}'
    members = [f"{{properties: {{op: {{const: {n}}}, of: {inner}}}}}" for n in range(8)]
    document = folder.schemas(
        f"Filter: {{type: object, anyOf: [{', '.join(members)}]}}"
    )
    value = {"op": "other"}
    for _ in range(12):
        value = {"op": 3, "of": value}
    [violation] = SchemaChecker(document).violations(
        document.schema("#/components/schemas/Filter"), value, "request"
    )
    assert violation.path == (*["of"] * 12, "op")
    assert violation.message == "must be one of 0, 1, 2, 3, 4, 5, 6, 7"


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def test_only_the_schemas_that_a_value_reaches_are_compiled(folder, monkeypatch):
    links = {f"to{n}": ref(f"S{n}") for n in range(40)}
    schemas = {f"S{n}": {"type": "object", "properties": links} for n in range(40)}
    checker = SchemaChecker(
        folder.schemas(yaml.safe_dump(json.loads(json.dumps(schemas))))
    )
    compiled, compile = [], jsonschema_rs.Draft202012Validator

    def spy(schema, **options):
        compiled.append(json.dumps(schema).count('"object"'))
        return compile(schema, **options)

    monkeypatch.setattr(jsonschema_rs, "Draft202012Validator", spy)
    for _ in range(5):
        [found] = checker.violations({"items": ref("S0")}, [{"to7": {"to9": 1}}], None)
    assert str(found) == "`[0].to7.to9` must be an object, not a number"
    assert sum(compiled) == 3


def test_unevaluated_properties_look_through_refs(folder):
    checker = SchemaChecker(folder.schemas("Base: {properties: {id: {}}}"))
    closed = {"items": {"allOf": [ref("Base")], "unevaluatedProperties": False}}
    assert checker.violations(closed, [{"id": 1}], None) == []
    [found] = checker.violations(closed, [{"id": 1, "other": 2}], None)
    assert str(found) == "`[0].other` is not a known property"


def test_an_interruption_is_not_taken_for_a_verdict(folder, monkeypatch):
    def interrupt(self, key):
        raise KeyboardInterrupt

    monkeypatch.setattr(Dialect, "definition", interrupt)
    checker = SchemaChecker(folder.schemas("Name: {type: string}"))
    with pytest.raises(KeyboardInterrupt):
        checker.violations({"not": ref("Name")}, "text", None)
