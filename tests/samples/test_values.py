import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wirewright.api.types import Scalar
from wirewright.samples import NoSample
from wirewright.samples.patterns import matching
from wirewright.samples.scalars import build_scalar


@pytest.fixture
def sample(described):
    """Build a value of the first schema, and hold it to that schema."""

    def build(schemas, direction="response", **options):
        samples, api = described(schemas=schemas)
        content = api.operations[0].body.contents[0]
        value = samples.value(content.type, direction, schema=content.schema, **options)
        assert samples.checker.violations(content.schema, value, direction) == []
        return value

    return build


@pytest.mark.parametrize(
    ("schema", "expected"),
    [
        ("{type: string, format: email}", "user1@example.com"),
        ("{type: string, format: uuid}", "00000000-0000-4000-8000-000000000001"),
        ("{type: string, format: date-time}", "2024-01-15T09:30:00Z"),
        ("{type: string, format: binary}", "file content"),
        ("{type: string, minLength: 8}", "fieldxxx"),
        ("{type: string, maxLength: 2}", "fi"),
        ("{type: string, examples: [Ada]}", "Ada"),
        ("{type: string, maxLength: 5, examples: [Far too long]}", "field"),
        ("{type: integer, exclusiveMinimum: 10, multipleOf: 7}", 14),
        ("{type: integer, maximum: -3}", -3),
        ("{type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}", 0.5),
        ("{type: integer, x-wirewright-epoch: {unit: seconds, as: date}}", 1705276800),
        ("{type: [string, 'null'], enum: [null, a]}", "a"),
        ("{type: string, enum: [a, b], not: {const: a}}", "b"),
        (
            "{type: array, items: {type: integer}, minItems: 3, uniqueItems: true}",
            [1, 2, 3],
        ),
        ("{type: array, items: {const: a}, minItems: 2}", ["a", "a"]),
        ("{type: array, items: {type: string}, maxItems: 0}", []),
        (
            "{type: object, additionalProperties: {type: integer}, minProperties: 2}",
            {"key": 1, "key1": 2},
        ),
    ],
)
def test_a_field_gets_a_value_of_its_schema(sample, schema, expected):
    assert sample(f"A: {{properties: {{field: {schema}}}}}") == {"field": expected}


@pytest.mark.parametrize(
    "pattern",
    [
        r"^[A-Z]{2}-\d{4}$",
        r"^(?=.*[A-Z])(?=.*\d)(?=.*[!@#])\S{8,}$",
        r"^(?!aaa)[a-c]{3}$",
        r"^(a|b)x\1$",
        r"^[^a-z0-9]+$",
        r"(?<=id-)[0-9]+",
        r"^\+[1-9]\d{1,14}$",
        r"^[\u0410-\u044f]+$",
    ],
)
def test_text_matches_its_pattern(pattern):
    assert re.search(pattern, matching(pattern, 0, 100, 0))


def test_a_pattern_and_lengths_hold_together():
    assert re.fullmatch("[a-f]{32}", matching("^[a-f]+$", 32, 32, 0))
    assert matching(r"^\p{Lu}{3}$", 0, 9, 0).isupper()
    assert matching("^a$", 2, 9, 0) is None


@settings(max_examples=60)
@given(st.integers(-99, 99), st.integers(0, 99), st.integers(1, 9), st.integers(0, 500))
def test_a_number_is_found_whenever_there_is_one(low, span, step, variant):
    limits = (("minimum", low), ("maximum", low + span), ("multipleOf", step))
    allowed = [n for n in range(low, low + span + 1) if n % step == 0]
    if allowed:
        assert build_scalar(Scalar("integer", limits), "", variant) in allowed
    else:
        with pytest.raises(NoSample):
            build_scalar(Scalar("integer", limits), "", variant)


def test_one_way_fields_travel_one_way(sample):
    schemas = """
        A:
          required: [id, secret]
          properties:
            id: {type: integer, readOnly: true}
            secret: {type: string, writeOnly: true}
    """
    assert sample(schemas, "request") == {"secret": "secret"}
    assert sample(schemas, "response") == {"id": 1}


def test_recursion_ends(sample):
    schemas = """
        Node:
          type: object
          required: [children, parent]
          properties:
            children: {type: array, items: ref(Node)}
            parent: {oneOf: [ref(Node), {type: "null"}]}
    """
    leaf = {"children": [], "parent": None}
    assert sample(schemas, depth=0) == {"children": [leaf], "parent": leaf}
    assert sample(schemas)["children"]


@pytest.mark.parametrize(
    ("schemas", "reason"),
    [
        ("A: {required: [a], properties: {a: ref(A)}}", "`a`: A must hold itself"),
        ("A: {type: integer, minimum: 2, maximum: 1}", "no number"),
        (
            "A: {type: array, items: {type: boolean}, minItems: 3, uniqueItems: true}",
            "3 different items",
        ),
        (
            "A: {required: [a], properties: {a: {type: string}}, not: {required: [a]}}",
            "its schema rejects",
        ),
    ],
)
def test_an_impossible_schema_says_why(sample, schemas, reason):
    with pytest.raises(NoSample, match=reason):
        sample(schemas)


def test_a_discriminator_picks_each_subclass_in_turn(sample):
    schemas = """
        Pet:
          required: [kind]
          properties: {kind: {type: string}}
          discriminator:
            propertyName: kind
            mapping: {cat: "#/components/schemas/Cat", dog: "#/components/schemas/Dog"}
        Cat: {allOf: [ref(Pet), {properties: {lives: {type: integer}}}]}
        Dog: {allOf: [ref(Pet), {properties: {barks: {type: boolean}}}]}
    """
    assert sample(schemas) == {"kind": "cat", "lives": 1}
    assert sample(schemas, variant=1) == {"kind": "dog", "barks": False}


def test_one_of_is_kept_exclusive(sample):
    schemas = """
        A:
          type: object
          properties: {a: {type: integer}, b: {type: integer}, c: {type: integer}}
          oneOf: [{required: [a]}, {required: [b]}]
    """
    assert sample(schemas) == {"a": 1, "c": 1}
    assert sample(schemas, depth=0) == {"a": 1}


@pytest.mark.parametrize(
    "schema, expected",
    [
        ("{oneOf: [ref(B), ref(C)]}", {"n": 1}),
        ("{allOf: [ref(B)], required: [n], additionalProperties: false}", {"n": 1}),
        (
            "{allOf: [ref(B)], required: [n], properties: {n: {type: string}}}",
            {"n": "n"},
        ),
        ("{type: string, pattern: '/^[a-z]+$/i'}", "a"),
    ],
)
def test_a_slip_that_leaves_no_valid_value_is_read_as_meant(
    described, schema, expected
):
    schemas = f"""
        A: {schema}
        B: {{properties: {{n: {{type: integer}}}}}}
        C: {{properties: {{n: {{type: integer}}}}}}
    """
    samples, api = described(schemas=schemas)
    content = api.operations[0].body.contents[0]
    assert samples.for_content(content, "request") == expected


def test_variants_differ_and_repeat(described):
    schemas = "A: {properties: {id: {type: integer}, tags: {items: {type: string}}}}"
    samples, api = described(schemas=schemas)
    type = api.operations[0].body.contents[0].type
    first = [samples.value(type, "response", variant=n) for n in range(20)]
    assert len({value["id"] for value in first}) == 20
    first[3]["tags"].clear()
    assert samples.value(type, "response", variant=3)["tags"] == ["tags-4", "tags-5"]


def test_the_first_valid_example_is_used(described):
    samples, api = described("""
        paths:
          /a:
            post:
              parameters:
                - {name: good, in: query, schema: {type: integer}, example: 7}
                - {name: bad, in: query, schema: {type: integer}, example: seven}
              requestBody:
                content:
                  application/json:
                    schema: {properties: {a: {type: integer}, b: {type: integer}}}
                    examples:
                      broken: {value: {a: x}}
                      fine: {value: {a: 5, other: 0}}
              responses: {"204": {description: ""}}
    """)
    (operation,) = api.operations
    assert [samples.for_parameter(one) for one in operation.parameters] == [7, 1]
    content = operation.body.contents[0]
    assert samples.for_content(content, "request") == {"a": 5, "other": 0}
    assert samples.for_content(content, "request", complete=True) == {"a": 5, "b": 1}


def test_a_map_gets_the_keys_that_it_requires(sample):
    schema = (
        "A: {type: object, required: [a, b], additionalProperties: {type: integer}}"
    )
    assert sample(schema).items() >= {"a": 1, "b": 1}.items()
