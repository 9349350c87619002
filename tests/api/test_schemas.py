"""What schemas become."""

import pytest

from tests.support.sdks import api_of, write_document
from wirewright.api.types import Alias
from wirewright.emit.scope import Scope
from wirewright.emit.type_rendering import TypeRenderer


@pytest.fixture
def outline(tmp_path):
    """Give each definition as a line of text, and the warnings' messages."""

    def outline(schemas, version="3.1.0"):
        path = write_document(tmp_path, "paths: {}", schemas=schemas, version=version)
        api, warnings = api_of(path)
        render = TypeRenderer(Scope("."), api.definitions, name_of=str).checked
        lines = {}
        for name, one in api.definitions.items():
            if isinstance(one, Alias):
                lines[name] = render(one.type)
                continue
            fields = [
                f"{f.name}{'' if f.required else '?'}: {render(f.type)}"
                for f in one.fields
            ]
            fields += [f"**{render(one.additional)}"] if one.additional else []
            lines[name] = f"{one.base or ''}({', '.join(fields)})"
        return lines, [warning.message for warning in warnings]

    return outline


@pytest.mark.parametrize(
    "schema, annotation",
    [
        ("{}", "Any"),
        ("true", "Any"),
        ("{type: object}", "dict[str, Any]"),
        ("{type: array}", "list[Any]"),
        ("{type: [integer, string, 'null']}", "int | str | None"),
        ("{type: string, format: binary}", "File"),
        ("{contentMediaType: image/png}", "File"),
        (
            "{type: string, contentMediaType: image/png, contentEncoding: base64}",
            "Annotated[str, Base64()]",
        ),
        ("{format: int32, pattern: '^-?\\d+$'}", "Annotated[int, Implied()]"),
        ("{type: array, items: false}", "Annotated[list[Any], Field(max_length=0)]"),
        (
            "{type: array, prefixItems: [{type: string}, {type: integer}]}",
            "Annotated[list[str | int], Positions([str, int, Any])]",
        ),
        ("{type: string, format: uuid, minLength: 0}", "str"),
        (
            "{type: integer, minimum: 0.5, exclusiveMaximum: 2.5}",
            "Annotated[int, Field(ge=1, lt=3)]",
        ),
        (
            "{allOf: [{type: number, maximum: 9}, {type: integer, maximum: 5}]}",
            "Annotated[int, Field(le=5)]",
        ),
        ("{enum: [a, 1, true, null, a]}", 'Literal["a", 1, True] | None'),
        ("{enum: [0.5, 1]}", "Annotated[float, Choices([0.5, 1])]"),
        ("{const: null}", "None"),
        ("{type: integer, oneOf: [{const: 1}, {const: 2}]}", "Literal[1, 2]"),
        ("{allOf: [{enum: [a, b]}, {enum: [b, c]}]}", 'Literal["b"]'),
        (
            "{type: string, anyOf: [{maxLength: 0}, {minLength: 3}]}",
            "Annotated[str, Field(max_length=0)] | Annotated[str, Field(min_length=3)]",
        ),
        ("{anyOf: [{type: string}, {}]}", "Any"),
        ("{type: array, items: ref(A)}", "list[A]"),
    ],
)
def test_types(outline, schema, annotation):
    assert outline(f"A: {schema}") == ({"A": annotation}, [])


@pytest.mark.parametrize(
    "schema",
    [
        "{nullable: true, allOf: [ref(B)]}",
        "{nullable: true, $ref: '#/components/schemas/B'}",
        "{nullable: true, type: object, allOf: [ref(B)]}",
        "{allOf: [ref(B), {nullable: true}]}",
        "{nullable: true, oneOf: [ref(B)]}",
    ],
)
def test_nullable_beside_a_ref_is_honoured(outline, schema):
    lines, _ = outline(
        f"A: {{properties: {{b: {schema}}}}}\nB: {{type: object, properties: {{c: {{}}}}}}",
        "3.0.3",
    )
    assert lines == {"A": "(b?: B | None)", "B": "(c?: Any)"}


def test_a_nullable_named_schema_is_still_a_class(outline):
    lines, _ = outline(
        """
        A: {properties: {b: ref(B), c: ref(C)}}
        B: {type: object, nullable: true, properties: {x: {}}}
        C: {nullable: true, allOf: [ref(B), {properties: {y: {}}}]}
        D: {allOf: [ref(C), {properties: {z: {}}}]}
        """,
        "3.0.3",
    )
    assert lines == {
        "A": "(b?: B | None, c?: C | None)",
        "B": "(x?: Any)",
        "C": "B(x?: Any, y?: Any)",
        "D": "C(x?: Any, y?: Any, z?: Any)",
    }


def test_all_of_inherits_from_one_parent_and_copies_the_rest(outline):
    lines, _ = outline("""
        A: {properties: {kind: {type: string, maxLength: 3}, part: {properties: {x: {}}}}}
        B: {properties: {inner: {properties: {y: {}}}}}
        C:
          allOf: [ref(A), ref(B)]
          required: [inner, undeclared]
          properties: {kind: {minLength: 1}, part: {description: Only a note.}}
        """)
    assert lines["C"] == (
        "A(kind?: Annotated[str, Field(min_length=1, max_length=3)], part?: APart, "
        "inner: BInner, undeclared: Any)"
    )
    assert sorted(lines) == ["A", "APart", "B", "BInner", "C"]


def test_inline_types_are_named_for_where_they_stand(outline):
    schemas = """
        Order:
          properties:
            lines: {type: array, items: {properties: {price: {properties: {a: {}}}}}}
            byName: {additionalProperties: {properties: {a: {}}}}
            payer:
              oneOf:
                - {properties: {iban: {}}}
                - {title: Gift card, properties: {code: {}}}
                - {properties: {type: {const: CASH_ON_DELIVERY}}}
            chosen: {x-wirewright-name: Choice, properties: {a: {}}}
        """
    lines, _ = outline(schemas)
    assert sorted(lines) == [
        "Choice",
        "Order",
        "OrderByNameValue",
        "OrderLinesItem",
        "OrderLinesItemPrice",
        "OrderPayerCashOnDelivery",
        "OrderPayerGiftCard",
        "OrderPayerWithIban",
    ]
    more, _ = outline(
        "\n        Aardvark: {properties: {payer: {properties: {iban: {}}}}}" + schemas
    )
    assert lines.items() <= more.items()


def test_common_fields_reach_each_member_of_a_union(outline):
    lines, _ = outline("""
        Card: {properties: {number: {}}}
        Bank: {properties: {iban: {}, amount: {}}}
        Payment: {properties: {amount: {}}, oneOf: [ref(Card), ref(Bank)]}
        Mixed: {properties: {amount: {}}, anyOf: [ref(Card), ref(Bank)]}
        """)
    assert lines["Payment"] == "PaymentCard | Bank"
    assert lines["PaymentCard"] == "Card(number?: Any, amount?: Any)"
    assert lines["Mixed"] == "(amount?: Any, number?: Any, iban?: Any)"


@pytest.mark.parametrize(
    "discriminator, parent",
    [("", "B | C"), ("discriminator: {propertyName: k}", "(k?: str)")],
)
def test_a_parent_may_list_its_children(outline, discriminator, parent):
    lines, _ = outline(f"""
        A: {{properties: {{k: {{type: string}}}}, oneOf: [ref(B), ref(C)], {discriminator}}}
        B: {{allOf: [ref(A), {{properties: {{b: {{}}}}}}]}}
        C: {{allOf: [ref(A), {{properties: {{c: {{}}}}}}]}}
        """)
    assert (lines["A"], sorted(lines)) == (parent, ["A", "B", "C"])
    assert lines["B"].endswith("b?: Any)")


def test_circular_all_of_ends(outline):
    lines, _ = outline("""
        A: {allOf: [ref(B), {properties: {a: {}}}]}
        B: {allOf: [ref(A), {properties: {b: {}}}]}
        """)
    assert all("a?" in line and "b?" in line for line in lines.values())


@pytest.mark.parametrize(
    "schema, result, said",
    [
        ("{type: string, not: {const: a}}", "str", "`not`"),
        ("{type: string, pattern: '/^a$/i'}", "str", "pattern cannot be used"),
        ("{type: integer, enum: [a]}", "int", "not enforced"),
        (
            "{type: object, patternProperties: {^a: {type: integer}}, additionalProperties: false}",
            "dict[str, int]",
            "names are not",
        ),
        ("{type: object, required: [a]}", "dict[str, Any]", "`required`"),
        ("{uniqueItems: true}", "Any", "`uniqueItems`"),
        ("{multipleOf: 2}", "Any", "`multipleOf`"),
        ("{not: {}}", "Any", "`not`"),
        ("false", "Any", "`false`"),
        ("{allOf: [true, false]}", "Any", "`false`"),
        (
            "{allOf: [{type: string, pattern: ^a}, {pattern: b$}]}",
            'Annotated[str, Field(pattern="b$")]',
            "`pattern`",
        ),
        (
            "{oneOf: [{type: integer}, {type: number}]}",
            "int | float",
            "several members",
        ),
        (
            "{properties: {a: {}}, oneOf: [{required: [a]}, {required: [b]}]}",
            "(a?: Any)",
            "`oneOf`",
        ),
        ("{properties: {a: {}}, minProperties: 1}", "(a?: Any)", "`minProperties`"),
        (
            "{properties: {a: {}}, if: {required: [a]}, then: {properties: {b: {}}}}",
            "(a?: Any, b?: Any)",
            "`if`",
        ),
    ],
)
def test_what_is_not_modelled_is_said(outline, schema, result, said):
    lines, [warning] = outline(f"A: {schema}")
    assert lines == {"A": result}
    assert said in warning
