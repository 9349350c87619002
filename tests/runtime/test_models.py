"""Strict out, tolerant in: what models take, keep and show."""

import copy
import datetime as dt
import json
import pickle
import uuid
import warnings
from decimal import Decimal

import pydantic
import pytest

from tests.support.server import Reply

SCHEMAS = r"""
Vial:
  type: object
  required: [id, lotCode]
  properties:
    id: {type: integer, readOnly: true}
    lotCode: {type: string, maxLength: 4}
    note: {type: [string, "null"]}
    state: {enum: [full, empty]}
    sealed: {type: boolean, default: true}
    millilitres: {type: number, minimum: 0, multipleOf: 0.1}
    density: {type: number}
    price: {type: number, format: decimal}
    total: {type: string, format: decimal}
    serial: {type: integer, format: int64}
    filledAt: {type: string, format: date-time}
    expires: {type: string, format: date}
    owner: {type: string, format: uuid}
    pin: {type: string, pattern: '^(?=.*\d)[a-z\d]+$'}
    word: {type: string, pattern: '^\p{L}+$'}
    codes: {type: array, uniqueItems: true, items: {type: string, maxLength: 2}}
    ratio: {enum: [0.5, 1.5]}
    level: {enum: [1, 2]}
    arm: {type: string, maxLength: 8, x-wirewright-sensitive: true}
    doses: {additionalProperties: {type: integer}, x-wirewright-sensitive: true}
    password: {type: string, writeOnly: true}
    parent: ref(Vial)
    anything: {}
Login:
  type: object
  properties:
    refreshToken: {type: string}
    apiKeys: {type: array, items: {type: string}}
    token: {type: string, x-wirewright-sensitive: false}
    nextPageToken: {type: string}
    maxTokens: {type: integer}
Open:
  properties: {firstName: {type: string}}
  additionalProperties: {type: integer}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server):
    server.respond = lambda request: Reply(request.content)
    with sdk.Client(base_url=server.url) as client:
        yield client


def vial(sdk, **fields):
    return sdk.models.Vial(**{"lot_code": "a", **fields})


def test_a_secret_is_known_by_its_name_unless_it_opts_out(sdk):
    login = sdk.models.Login(
        refresh_token="a", api_keys=["b"], token="c", next_page_token="d", max_tokens=5
    )
    assert repr(login) == (
        "Login(refresh_token=<hidden>, api_keys=<hidden>, token='c', "
        "next_page_token='d', max_tokens=5)"
    )


def test_only_what_was_set_is_sent(sdk, client, server):
    model = vial(sdk, id=4, note=None, state="full")
    del model.state
    client.echo_vial(body=model)
    assert server.last.content == b'{"lotCode":"a","note":null}'
    assert (model.sealed, model.state) == (None, None)


@pytest.mark.parametrize(
    "field, value, reason",
    [
        ("lot_code", 5, "must be a string"),
        ("lot_code", "abcde", "at most 4 characters"),
        ("sealed", None, "not null"),
        ("sealed", 1, "must be a boolean"),
        ("serial", "12", "must be an integer"),
        ("serial", True, "must be an integer"),
        ("level", True, "one of 1, 2"),
        ("ratio", 1, "one of 0.5, 1.5"),
        ("millilitres", 0.25, "multiple of 0.1"),
        ("millilitres", -1, "at least 0"),
        ("density", float("nan"), "finite"),
        ("total", "many", "must be a decimal"),
        ("filled_at", dt.datetime(2024, 1, 1), "time zone"),
        ("filled_at", "2024-01-01", "such as"),
        ("expires", dt.datetime(2024, 1, 1, tzinfo=dt.UTC), "must be a date"),
        ("expires", "2024-02-30", "must be a date"),
        ("pin", "abc", "must match"),
        ("pin", "abc1\n", "must match"),
        ("word", "a1", "must match"),
        ("codes", ["a", "a"], "same item twice"),
        ("codes", "ab", "must be a list"),
        ("parent", {}, "is required"),
        ("anything", {"a": object()}, "JSON data"),
        ("lot_cod", "a", "did you mean lot_code"),
    ],
)
def test_a_bad_value_is_rejected_everywhere(sdk, client, server, field, value, reason):
    with pytest.raises(pydantic.ValidationError, match=reason):
        vial(sdk, **{field: value})
    with pytest.raises(pydantic.ValidationError, match=reason):
        setattr(vial(sdk), field, value)
    with pytest.raises(sdk.errors.RequestValidationError, match=f"{field}.*{reason}"):
        client.echo_vial(body={"lot_code": "a", field: value})
    assert server.requests == []


@pytest.mark.parametrize(
    "field, value, sent",
    [
        ("millilitres", 0.3, "0.3"),
        ("density", 5, "5"),
        ("density", Decimal("0.1234567890123456789"), "0.1234567890123456789"),
        ("price", Decimal("1.10"), "1.10"),
        ("total", Decimal("1E-7"), '"0.0000001"'),
        ("total", "1.10", '"1.10"'),
        ("serial", 2**63 - 1, "9223372036854775807"),
        ("owner", uuid.UUID(int=1), '"00000000-0000-0000-0000-000000000001"'),
        ("owner", "AB" * 16, f'"{"AB" * 16}"'),
        ("codes", ("a", "b"), '["a","b"]'),
        ("word", "Åsa", '"Åsa"'),
        ("expires", dt.date(999, 1, 2), '"0999-01-02"'),
        ("anything", [dt.date(2024, 1, 2)], '["2024-01-02"]'),
    ],
)
def test_a_good_value_is_sent_exactly(sdk, client, server, field, value, sent):
    client.echo_vial(body=vial(sdk, **{field: value}))
    assert server.last.content.decode() == f'{{"lotCode":"a","{field}":{sent}}}'


def test_validation_can_be_turned_off(client, server):
    client.echo_vial(body={"lot_code": 5, "new": [1]}, options={"validate": False})
    assert server.last.json == {"lotCode": 5, "new": [1]}


def test_a_model_that_holds_itself_is_rejected(sdk, client):
    model = vial(sdk)
    model.parent = model
    with pytest.raises(sdk.errors.RequestValidationError, match="contains itself"):
        client.echo_vial(body=model)


@pytest.mark.parametrize(
    "fields",
    [
        '"density":1.10',
        '"density":1e3',
        '"density":0.1234567890123456789012',
        '"price":19.990',
        '"total":"1e3"',
        '"filledAt":"2025-10-16T14:30:31.892123456+02:00"',
        '"anything":{"a":[1.50]}',
        # The rest have drifted.
        '"state":"cracked"',
        '"sealed":null',
        '"serial":"12"',
        '"filledAt":"2025-10-16 14:30"',
        '"filledAt":"yesterday"',
        '"codes":["too long",7]',
        '"parent":{"lotCode":null,"new":{"a":1.0}}',
        '"parent":{}',
        '"parent":[1]',
        '"lot_code":"not the declared one"',
    ],
)
def test_what_came_goes_back_as_written(client, server, fields):
    server.reply(f'{{"id":1,"lotCode":"a",{fields}}}')
    received = client.echo_vial()
    for model in (
        received,
        copy.deepcopy(received),
        pickle.loads(pickle.dumps(received)),
    ):
        client.echo_vial(body=model)
        assert server.last.content.decode() == f'{{"lotCode":"a",{fields}}}'


def test_values_take_their_python_types(sdk):
    model = sdk.models.Vial.from_json(
        '{"id":1,"lotCode":"a","price":0.10000000000000000001,"total":"2.50",'
        '"filledAt":"2025-10-16T14:30:31.8Z","expires":"2026-01-02"}',
        strict=True,
    )
    assert model.price == Decimal("0.10000000000000000001")
    assert str(model.total) == "2.50"
    assert model.filled_at == dt.datetime(2025, 10, 16, 14, 30, 31, 800000, dt.UTC)
    model.filled_at += dt.timedelta(hours=1)
    model.expires = model.expires.replace(day=3)
    assert model.to_dict()["filledAt"] == "2025-10-16T15:30:31.800000Z"
    assert model.to_dict()["expires"] == "2026-01-03"


def test_drift_does_not_excuse_the_callers_own_changes(sdk, client, server):
    model = sdk.models.Vial.from_dict({"lotCode": "too long", "codes": ["too long"]})
    model.codes += ["ok"]
    client.echo_vial(body=model)
    assert server.last.json == {"lotCode": "too long", "codes": ["too long", "ok"]}
    model.codes.append("mine")
    with pytest.raises(sdk.errors.RequestValidationError) as caught:
        client.echo_vial(body=model)
    assert caught.value.fields == ["body.codes[2]"]
    with pytest.raises(sdk.errors.RequestValidationError, match="lot_code"):
        client.echo_vial(body=model.model_copy(update={"lot_code": "longer yet"}))


def test_strict_reading_names_each_path_and_no_value(sdk):
    data = {"lotCode": "secret-1", "doses": {"secret-2": "secret-3"}}
    with pytest.raises(ValueError) as caught:
        sdk.models.Vial.from_dict(data, strict=True)
    assert str(caught.value) == (
        "lotCode: must have at most 4 characters; "
        "doses.*: must be an integer, not str; id: is required"
    )


@pytest.mark.parametrize(
    "text", ["[]", "null", "<html>", '{"a":', "[" * 300 + "]" * 300]
)
def test_what_is_no_object_cannot_be_read(sdk, text):
    with pytest.raises(ValueError):
        sdk.models.Vial.from_json(text)


def test_nothing_private_is_shown(sdk):
    data = {"id": 1, "lotCode": "a", "arm": "Arm-Zeta-long", "password": "Arm-Zeta"}
    model = sdk.models.Vial.from_dict(data | {"new": "Arm-Zeta", "parent": [data]})
    assert repr(model) == (
        "Vial(id=1, lot_code='a', arm=<hidden>, password=<hidden>, parent=<hidden>, "
        "<1 undeclared>)"
    )
    with warnings.catch_warnings(action="error"):
        assert model.model_dump()["new"] == "Arm-Zeta"
        assert json.loads(model.model_dump_json())["parent"] == [data]
    with pytest.raises(ValueError) as caught:
        vial(sdk, arm="Arm-Zeta-long", doses={"Arm-Zeta": "Arm-Zeta"})
    assert "Zeta" not in f"{model} {caught.value} {caught.value.errors()}"


def test_additional_properties_are_typed(sdk, client, server):
    model = sdk.models.Open(firstName="a", age=3)
    model.height = 4
    client.echo_open(body=model)
    assert server.last.json == {"firstName": "a", "age": 3, "height": 4}
    with pytest.raises(ValueError, match="must be an integer"):
        model.weight = "heavy"
    with pytest.raises(ValueError, match="both of its names"):
        sdk.models.Open(firstName="a", first_name="b")
    assert sdk.models.Open.from_json('{"first_name": 1}').to_dict() == {"first_name": 1}


def test_a_model_is_an_ordinary_pydantic_model(sdk):
    data = {"lotCode": "a", "filledAt": "2025-10-16T14:30:31.8Z"}
    data = data | {"parent": data}
    model = sdk.models.Vial.model_validate_json(json.dumps(data))
    assert model.model_dump(mode="json", by_alias=True, exclude_unset=True) == data
    assert model.model_dump(include={"parent": {"lot_code"}}) == {
        "parent": {"lot_code": "a"}
    }
    assert model == sdk.models.Vial.from_dict(data) != vial(sdk)

    class Box(pydantic.BaseModel):
        vials: list[sdk.models.Vial]

    assert Box(vials=[data, model]).vials == [model, model]
    properties = Box.model_json_schema()["$defs"]["Vial"]["properties"]
    assert properties["lotCode"]["maxLength"] == 4
    assert properties["filledAt"]["format"] == "date-time"
    assert properties["parent"]["$ref"] == "#/$defs/Vial"
    assert "firstName" in sdk.models.Open.model_json_schema()["properties"]


def test_a_users_subclass_keeps_its_validators(sdk, client, server):
    class Shouted(sdk.models.Open):
        @pydantic.field_validator("first_name")
        @classmethod
        def shout(cls, value):
            return value.upper()

    client.echo_open(body=Shouted(first_name="a"))
    assert server.last.json == {"firstName": "A"}
