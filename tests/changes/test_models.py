"""Each edit of a schema: all that is said of it, and the bump for undoing it."""

import pytest

from tests.changes.depot import DEPOT, edited

CASES = {
    "model renamed": (
        ["Place", "Address"],
        ["breaking models.Place: renamed to `models.Address`"],
        "major",
    ),
    "recursive model renamed": (
        ['/Kit"', '/Box"', "    Kit:", "    Box:"],
        ["breaking models.Kit: renamed to `models.Box`"],
        "major",
    ),
    "recursive alias renamed": (
        ["Tree", "Nest"],
        ["breaking models.Tree: renamed to `models.Nest`"],
        "major",
    ),
    "recursive alias": (
        [
            "[{type: boolean}, {type: array",
            "[{type: boolean}, {type: string}, {type: array",
        ],
        ["breaking models.Tree: may now be `str`"],
        "minor",
    ),
    "alias inlined": (
        [
            'state: {$ref: "#/components/schemas/State"}',
            "state: {type: string, enum: [new, used]}",
        ],
        [
            "documentation document: changed only in ways that leave the SDK's interface as it is"
        ],
        "patch",
    ),
    "unused model removed": (
        ["    Spare: {properties: {size: {type: integer}}}\n", ""],
        ["breaking models.Spare: removed"],
        "minor",
    ),
    "unused model": (
        ["size: {type: integer}", "size: {type: number}"],
        ["breaking models.Spare.size: type changed from `int` to `float`"],
        "major",
    ),
    "field renamed": (
        ["doses:", "count:"],
        ["breaking models.Kit.doses: renamed to `count`"],
        "major",
    ),
    "python name": (
        ["label: {type: string}", "label: {type: string, x-wirewright-name: title}"],
        ["breaking models.Kit.label: renamed to `title`"],
        "major",
    ),
    "wire name": (
        ["shipSpeed", "ship_speed"],
        [
            "breaking models.Order.ship_speed: its key changed from `shipSpeed` to `ship_speed`"
        ],
        "major",
    ),
    "response enum": (
        ["[new, used]", "[new, used, lost]"],
        ['breaking models.State: may now be `"lost"`'],
        "minor",
    ),
    "request enum": (
        ["[slow, fast]", "[slow, fast, urgent]"],
        ['compatible models.Order.ship_speed: may now be `"urgent"`'],
        "major",
    ),
    "enum opened": (
        ["type: string, enum: [slow, fast]", "type: string"],
        [
            'compatible models.Order.ship_speed: type changed from `Literal["slow", "fast"]` to `str`'
        ],
        "major",
    ),
    "response null": (
        ["label: {type: string}", 'label: {type: [string, "null"]}'],
        ["breaking models.Kit.label: may now be `None`"],
        "minor",
    ),
    "request null": (
        ["depot: {type: string", 'depot: {type: [string, "null"]'],
        ["compatible models.Order.depot: may now be `None`"],
        "major",
    ),
    "response limit": (
        ["maximum: 9", "maximum: 10"],
        ["breaking models.Kit.doses: limit changed from `maximum: 9` to `maximum: 10`"],
        "minor",
    ),
    "same limit": (
        ["maximum: 9", "exclusiveMaximum: 10"],
        [
            "documentation document: changed only in ways that leave the SDK's interface as it is"
        ],
        "patch",
    ),
    "multiple": (
        ["multipleOf: 4", "multipleOf: 2"],
        [
            "compatible models.Order.count: limit changed from `multipleOf: 4` to `multipleOf: 2`"
        ],
        "major",
    ),
    "pattern": (
        ["^[A-Z]", "^[A-F]"],
        [
            "breaking models.Order.depot: limit changed from `pattern: ^[A-Z]` to `pattern: ^[A-F]`"
        ],
        "major",
    ),
    "both directions": (
        ["maxLength: 30", "maxLength: 60"],
        [
            "breaking models.Place.city: limit changed from `maxLength: 30` to `maxLength: 60`"
        ],
        "major",
    ),
    "read-only": (
        ["maxLength: 31", "maxLength: 3"],
        [
            "compatible models.Place.stamp: limit changed from `maxLength: 31` to `maxLength: 3`"
        ],
        "major",
    ),
    "write-only": (
        ["maxLength: 32", "maxLength: 64"],
        [
            "compatible models.Place.pin: limit changed from `maxLength: 32` to `maxLength: 64`"
        ],
        "major",
    ),
    "inherited": (
        ["maxLength: 33", "maxLength: 66"],
        [
            "compatible models.Stamped.by: limit changed from `maxLength: 33` to `maxLength: 66`"
        ],
        "major",
    ),
    "becomes read-only": (
        ["count: {", "count: {readOnly: true, "],
        ["breaking models.Order.count: now read-only, so it is not sent"],
        "minor",
    ),
    "constant": (
        ["[v1]", "[v1, v2]"],
        [
            'breaking models.Order.schema_: no longer filled in with `"v1"`',
            'compatible models.Order.schema_: may now be `"v2"`',
        ],
        "major",
    ),
    "closed": (
        ["      additionalProperties: true\n", ""],
        ["breaking models.Order: no longer takes undeclared fields"],
        "minor",
    ),
    "any": (
        ["extra: {}", 'extra: {$ref: "#/components/schemas/Spare"}'],
        ["breaking models.Kit.extra: type changed from `Any` to `Spare`"],
        "major",
    ),
    "subclass": (
        [
            "    Place:\n",
            '    Vial: {allOf: [{$ref: "#/components/schemas/Drug"}, {properties: {ml: {type: number}}}]}\n    Place:\n',
        ],
        [
            "breaking models.Drug: may now be `Vial`",
            "compatible models.Vial: new model",
        ],
        "major",
    ),
    "tag value": (
        [
            "{propertyName: form}",
            '{propertyName: form, mapping: {pill: "#/components/schemas/Pill"}}',
        ],
        [
            'breaking models.Pill.form: may now be `"pill"`',
            'compatible models.Pill.form: may no longer be `"Pill"`',
        ],
        "major",
    ),
    "subclass field": (
        ["scored: {type: boolean}", "scored: {type: string}"],
        ["breaking models.Pill.scored: type changed from `bool` to `str`"],
        "major",
    ),
    "base field": (
        ["strength: {type: number}", "strength: {type: integer}"],
        ["compatible models.Drug.strength: type changed from `float` to `int`"],
        "major",
    ),
    "xml": (
        ["shipSpeed: {", "shipSpeed: {xml: {attribute: true}, "],
        [
            "compatible models.Order.ship_speed: its place in XML changed from `(its own name)` to `@(its own name)`"
        ],
        "minor",
    ),
}


@pytest.mark.parametrize("edit, expected, undoing", CASES.values(), ids=list(CASES))
def test_an_edit(compared, edit, expected, undoing):
    changes = compared(edited(*edit)).changes
    assert [f"{c.level} {c.subject}: {c.message}" for c in changes] == expected
    assert compared(DEPOT, old=edited(*edit)).bump == undoing


@pytest.mark.parametrize(
    "limit, calls",
    [
        ("maxLength: 30", ("kits.get_kit", "kits.list_kits", "orders.place_order")),
        ("maxLength: 33", ("orders.place_order",)),
    ],
)
def test_a_change_names_the_calls_that_reach_it(compared, limit, calls):
    [change] = compared(edited(limit, "maxLength: 5")).changes
    assert (change.level, change.calls) == ("breaking", calls)


def test_another_variant_is_not_taken_for_a_renamed_one(compared):
    changes = compared(edited("Pill", "Vial", "scored", "sealed")).changes
    assert {"model-removed", "model-added"} <= {change.kind for change in changes}
