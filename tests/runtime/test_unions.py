"""Which class a value gets, among unions and subclasses."""

import datetime as dt
import importlib

import pytest

from tests.support.server import Reply

SCHEMAS = """
Pet:
  required: [petType]
  properties: {petType: {type: string}, name: {type: string}}
  discriminator: {propertyName: petType}
Cat: {allOf: [ref(Pet), {properties: {lives: {type: integer}}}]}
Kitten: {allOf: [ref(Cat)]}
Dog: {allOf: [ref(Pet), {properties: {friend: ref(Pet)}}]}
Text:
  required: [type]
  properties: {type: {type: string, default: TEXT}}
  discriminator: {propertyName: type, mapping: {CODED: "#/components/schemas/Coded"}}
Coded: {allOf: [ref(Text)]}
Card: {required: [number], properties: {number: {type: string, maxLength: 4}}}
Bank: {required: [iban], properties: {iban: {type: string}, bic: {type: string}}}
ByName: {oneOf: [ref(Card), ref(Bank)], discriminator: {propertyName: method}}
Circle: {required: [radius], properties: {radius: {type: number}}}
Square: {required: [side], properties: {side: {type: number, maximum: 9}}}
Figure: {oneOf: [ref(Circle), ref(Square)]}
Either: {anyOf: [ref(Circle), ref(Square)]}
Event:
  properties: {at: {type: string, format: date}}
  oneOf:
    - {required: [code], properties: {code: {const: 1}, door: {type: string}}}
    - {title: Alarm, required: [code], properties: {code: {const: 2}}}
Scalar: {oneOf: [{type: integer}, {type: string, format: date}, {type: string}]}
Json:
  anyOf:
    - {type: [string, "null"]}
    - {type: array, items: ref(Json)}
    - {type: object, additionalProperties: ref(Json)}
Loop: {oneOf: [ref(Loop), {type: string}]}
All: {properties: {terms: {type: array, items: ref(Term)}, all: {type: boolean}}}
Some: {properties: {terms: {type: array, items: ref(Term)}, some: {type: boolean}}}
Term: {oneOf: [ref(All), ref(Some)]}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server):
    server.respond = lambda request: Reply(request.content)
    with sdk.Client(base_url=server.url, strict_responses=True) as client:
        yield client


@pytest.mark.parametrize(
    "schema, body, name",
    [
        ("pet", {"petType": "Pet"}, "Pet"),
        ("pet", {"petType": "Cat", "lives": 9}, "Cat"),
        ("pet", {"petType": "Kitten", "lives": 9}, "Kitten"),
        ("cat", {"petType": "Kitten"}, "Kitten"),
        ("cat", {"petType": "Cat"}, "Cat"),
        ("text", {"type": "TEXT"}, "Text"),
        ("text", {"type": "CODED"}, "Coded"),
        ("by_name", {"iban": "x", "method": "Bank"}, "Bank"),
        ("figure", {"side": 2}, "Square"),
        ("either", {"radius": 1, "side": 2}, "Circle"),
        ("event", {"at": "2024-01-02", "code": 1, "door": "a"}, "EventCode1"),
        ("event", {"code": 2}, "EventAlarm"),
        ("scalar", 12, "int"),
        ("scalar", "12", "str"),
        ("json", {"a": [None, {"b": "c"}]}, "dict"),
        ("loop", "a", "str"),
    ],
)
def test_a_value_finds_its_class(client, server, schema, body, name):
    echo = getattr(client, f"echo_{schema}")
    received = echo(body=body)
    assert (type(received).__name__, server.last.json) == (name, body)
    assert echo(body=received) == received
    assert server.last.json == body


def test_the_first_scalar_that_fits_is_taken(client):
    assert client.echo_scalar(body="2024-01-02") == dt.date(2024, 1, 2)


def test_a_model_fills_in_its_discriminator(sdk, client, server):
    client.echo_pet(body=sdk.models.Dog(friend=sdk.models.Kitten()))
    assert server.last.json == {"petType": "Dog", "friend": {"petType": "Kitten"}}
    client.echo_by_name(body=sdk.models.Card(number="1"))
    assert server.last.json == {"number": "1", "method": "Card"}
    client.echo_cat(body={"lives": 1})
    assert server.last.json == {"petType": "Cat", "lives": 1}
    client.echo_pet(body={"pet_type": "Cat"})
    assert server.last.json == {"petType": "Cat"}
    with pytest.raises(ValueError, match="pet_type"):
        sdk.models.Dog(pet_type="Cat")


@pytest.mark.parametrize(
    "schema, body, reason",
    [
        ("pet", {"petType": "Fish"}, "petType: must be one of"),
        ("pet", {"petType": "Dog", "lives": 1}, "lives: is not a field of Dog"),
        ("by_name", {"iban": "x"}, "method: must be one of 'Card', 'Bank'"),
        ("figure", {"side": 10}, "side: must be at most 9"),
        ("figure", {"radius": 1, "side": 2}, "is not a field"),
        ("either", {"radius": 1, "side": 10}, "side: must be at most 9"),
        ("scalar", 1.5, "must be an integer or a date or a string"),
        ("json", {"a": [1]}, r"a\[0\]: must be"),
    ],
)
def test_a_value_that_fits_no_member_is_rejected(sdk, client, schema, body, reason):
    with pytest.raises(sdk.errors.RequestValidationError, match=reason):
        getattr(client, f"echo_{schema}")(body=body)


@pytest.mark.parametrize(
    "schema, body, name",
    [
        ("pet", {"petType": "Fish", "fins": 2}, "Pet"),
        ("pet", {"name": "a"}, "Pet"),
        ("pet", {"petType": ["Cat"]}, "Pet"),
        ("pet", {"petType": "Dog", "friend": {"petType": "Fish"}}, "Dog"),
        ("by_name", {"method": "Cash", "notes": 2}, "UnknownVariant"),
        ("by_name", {"method": "Card", "number": "too long"}, "Card"),
        ("by_name", {"iban": "x"}, "Bank"),
        ("figure", {"side": 10, "new": 1}, "Square"),
        ("event", {"code": 3}, "UnknownVariant"),
    ],
)
def test_a_drifted_member_is_kept_and_goes_back(sdk, server, schema, body, name):
    server.reply(body)
    with sdk.Client(base_url=server.url) as client:
        echo = getattr(client, f"echo_{schema}")
        received = echo()
        echo(body=received)
    assert (type(received).__name__, server.last.json) == (name, body)
    assert isinstance(received, importlib.import_module(f"{sdk.__name__}.base").Model)


def test_nested_unions_do_not_take_exponential_time(sdk, client):
    body = {"some": True}
    for _ in range(40):
        body = {"terms": [body], "some": True}
    assert type(client.echo_term(body=body).terms[0]) is sdk.models.Some
