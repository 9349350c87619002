"""How drift is described to the drift log: by places and JSON types, with no data."""

import pytest

SCHEMAS = """
Ward:
  type: object
  required: [name]
  properties:
    name: {type: string, maxLength: 4}
    state: {enum: [open]}
    arm: {enum: [a], x-wirewright-sensitive: true}
    beds: {type: array, items: ref(Bed)}
    byPatient: {type: object, additionalProperties: ref(Bed)}
Bed: {type: object, properties: {height: {type: integer, minimum: 0}}}
"""


@pytest.fixture(scope="module")
def departures(make_sdk):
    sdk = make_sdk(schemas=SCHEMAS)
    codec = __import__(f"{sdk.__name__}._runtime.models.codec", fromlist=["Codec"])

    def departures(data):
        drift = codec.Codec(sdk.models.Ward).decode_data(data).drift
        return [tuple(each) for fault in drift for each in fault.departures]

    return departures


@pytest.mark.parametrize(
    "change, expected",
    [
        ({"name": None}, (("name",), "type", "null", "Ward", 0, None)),
        ({"name": "Larch"}, (("name",), "maxLength", "string", "Ward", 0, None)),
        ({"state": "shut"}, (("state",), "enum", "string", "Ward", 0, "shut")),
        ({"arm": "placebo"}, (("arm",), "enum", "string", "Ward", 0, None)),
        ({"S-10442": 1}, (("*",), "undeclared", "integer", "Ward", 0, None)),
        (
            {"beds": [{"height": -1}]},
            (("beds", "[]", "height"), "minimum", "integer", "Bed", 2, None),
        ),
        (
            {"byPatient": {"Ines": {"tilt": 1.5}}},
            (("byPatient", "*", "tilt"), "undeclared", "number", "Bed", 2, None),
        ),
    ],
)
def test_each_kind_of_drift_is_described(departures, change, expected):
    assert departures({"name": "Ash"} | change) == [expected]


def test_a_missing_field_is_seen_as_nothing(departures):
    assert departures({}) == [(("name",), "required", "nothing", "Ward", 0, None)]


def test_the_structure_of_an_undeclared_field_is_described(departures):
    found = departures({"name": "Ash", "staff": [{"role": "nurse"}]})
    assert [(place, seen) for place, _, seen, *_ in found] == [
        (("staff",), "array"),
        (("staff", "[]"), "object"),
        (("staff", "[]", "role"), "string"),
    ]
