"""What people pass is taken: bytes, tuples, times, patches and other models."""

import datetime as dt

import pytest

from tests.support.server import Reply

SCHEMAS = r"""
Parcel:
  type: object
  properties:
    seal: {type: string, format: byte}
    key: {type: string, contentEncoding: base64url, pattern: '^[\w-]+$'}
    due: {type: array, prefixItems: [{type: string, format: date}, {type: string}], items: false}
    row: {type: array, prefixItems: [{type: string}]}
    notes: {type: object, patternProperties: {'^note': {type: string}}}
    sentAt: {type: string, format: date-time}
    stamp: {type: string, format: date-time, pattern: '^[\dT:-]+\.\d{3}Z$'}
    day: {type: string, format: date, pattern: '^\d{8}$'}
    week: {type: string, format: date, pattern: '^W\d+$'}
    grams: {format: int32, pattern: '^-?\d+$'}
    least: {minimum: 3}
    steps: {type: array, items: {anyOf: [ref(Wait), ref(Halt)]}}
Wait: {type: object, properties: {verb: {const: wait}, hours: {type: integer}}}
Halt: {type: object, properties: {verb: {const: halt}, force: {enum: [true]}}}
Nested: {anyOf: [{anyOf: [ref(Wait), ref(Halt)]}, ref(Skip)]}
Skip: {type: object, properties: {verb: {const: skip}}}
Glaze: {type: object, required: [kind], properties: {kind: {enum: [matte, null]}}}
Crate: {type: object, properties: {form: {type: string}}}
Drum: {type: object, properties: {form: {type: string}, litres: {type: integer}}}
Inbound:
  oneOf: &goods [ref(Crate), ref(Drum)]
  discriminator: {propertyName: form, mapping: {in: '#/components/schemas/Crate'}}
Outbound:
  oneOf: *goods
  discriminator: {propertyName: form, mapping: {out: '#/components/schemas/Crate'}}
Order:
  type: object
  properties:
    id: {type: integer, readOnly: true}
    state: {enum: [open]}
    note: {type: [string, "null"]}
    placed: {type: string, format: date}
    total: {type: integer}
    lines: {type: array, items: {type: object, properties: {sku: {type: string}, price: {type: number}}}}
OrderChange:
  type: object
  required: [reason]
  properties:
    reason: {type: string}
    state: {enum: [open]}
    note: {type: string}
    placed: {type: string}
    lines: {type: array, items: {type: object, properties: {sku: {type: string, maxLength: 3}}}}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server):
    server.respond = lambda request: Reply(request.content)
    with sdk.Client(base_url=server.url) as client:
        yield client


@pytest.mark.parametrize(
    "field, value, sent",
    [
        ("seal", b"\x00\xff", "AP8="),
        ("seal", "AP8=", "AP8="),
        ("key", b"\xfb\xff", "-_8"),
        ("due", (dt.date(2031, 1, 2), "soon"), ["2031-01-02", "soon"]),
        ("row", ["a", 1, True], ["a", 1, True]),
        ("notes", {"note1": "a", "count": 3}, {"note1": "a", "count": 3}),
        ("sentAt", "1998-12-31T15:59:60-08:00", "1998-12-31T15:59:60-08:00"),
        ("stamp", dt.datetime(2031, 1, 2, tzinfo=dt.UTC), "2031-01-02T00:00:00.000Z"),
        ("stamp", "2031-01-02T01:00:00.250001+01:00", "2031-01-02T00:00:00.250Z"),
        ("day", dt.date(2031, 1, 2), "20310102"),
        ("week", "W12", "W12"),
        ("grams", 120, 120),
        ("grams", "120", "120"),
        ("least", "many", "many"),
        ("steps", [{"hours": 2}], [{"verb": "wait", "hours": 2}]),
        ("steps", [{}], [{}]),
    ],
)
def test_a_value_is_taken(sdk, client, server, field, value, sent):
    for body in {field: value}, sdk.models.Parcel(**{field: value}):
        client.echo_parcel(body=body)
        assert server.last.json == {field: sent}


@pytest.mark.parametrize(
    "field, value, reason",
    [
        ("due", ["soon", "2031-01-02"], r"due\[0\]: must be a date"),
        ("due", ["2031-01-02", "a", "b"], "at most 2 items"),
        ("notes", {"note1": 3}, "must be a string"),
        ("sentAt", "1998-12-31T23:58:60Z", "must be a time"),
        ("sentAt", dt.datetime.fromisoformat("2031-01-02"), "time zone"),
        ("week", dt.date(2031, 1, 2), "must match"),
        ("least", 2, "at least 3"),
    ],
)
def test_a_value_is_rejected(sdk, client, field, value, reason):
    with pytest.raises(sdk.errors.RequestValidationError, match=reason):
        client.echo_parcel(body={field: value})


def test_each_position_of_a_tuple_is_read_as_its_own_type(sdk):
    parcel = sdk.models.Parcel.from_json('{"due": ["2031-01-02", "2031-03-04"]}')
    assert parcel.due == [dt.date(2031, 1, 2), "2031-03-04"]


def test_a_time_needs_no_zone_where_the_server_gave_none(sdk, client, server):
    parcel = sdk.models.Parcel.from_dict({"sentAt": "2031-01-02T03:04:05"})
    later = parcel.sent_at + dt.timedelta(days=1)
    client.echo_parcel(body={"sent_at": later})
    assert server.last.json == {"sentAt": "2031-01-03T03:04:05"}
    parcel.sent_at = dt.datetime.fromisoformat("2032-01-01")
    client.echo_parcel(body=parcel)
    assert server.last.json == {"sentAt": "2032-01-01T00:00:00"}


def test_an_optional_tag_is_sent_and_a_switch_is_not(sdk, client, server):
    client.echo_parcel(body={"steps": [sdk.models.Halt(), sdk.models.Wait()]})
    assert server.last.json == {"steps": [{"verb": "halt"}, {"verb": "wait"}]}


def test_a_tag_also_tells_a_member_from_those_of_an_inner_union(sdk, client, server):
    client.echo_nested(body=sdk.models.Skip())
    assert server.last.json == {"verb": "skip"}


def test_a_required_constant_may_be_null_where_its_enum_says_so(sdk):
    assert sdk.models.Glaze(kind=None).to_dict() == {"kind": None}
    assert sdk.models.Glaze().to_dict() == {"kind": "matte"}
    with pytest.raises(ValueError, match="required"):
        sdk.models.Glaze.from_dict({}, strict=True)


def test_a_member_of_two_unions_gets_the_tag_of_the_one_it_is_sent_in(
    sdk, client, server
):
    crate = sdk.models.Crate()
    client.echo_inbound(body=crate)
    client.echo_outbound(body=crate)
    assert [each.json for each in server.requests] == [{"form": "in"}, {"form": "out"}]
    assert crate.form is None


def test_a_model_of_a_merge_patch_holds_a_null_that_only_a_patch_sends(
    make_sdk, server
):
    paths = """
    paths:
      /bin:
        put: {operationId: put, requestBody: {content: {application/json: &bin {schema: ref(Bin)}}}, responses: &none {"204": {description: ""}}}
        patch: {operationId: patch, requestBody: {content: {application/merge-patch+json: *bin}}, responses: *none}
    """
    schemas = """
    Bin: {type: object, properties: {note: {type: string}, lid: ref(Lid)}}
    Lid: {type: object, properties: {marks: {additionalProperties: {type: string}}}}
    """
    sdk = make_sdk(paths, schemas=schemas)
    model = sdk.models.Bin(note="a", lid={"marks": {"top": None}})
    model.note = None
    with sdk.Client(base_url=server.url) as client:
        client.patch(body=model)
        with pytest.raises(sdk.errors.RequestValidationError, match="note"):
            client.put(body=model)
    assert server.last.json == {"note": None, "lid": {"marks": {"top": None}}}


@pytest.fixture
def order(sdk):
    return sdk.models.Order.from_json("""{"id": 1, "state": "held", "note": null,
        "placed": "2031-01-02", "total": 5, "new": 1,
        "lines": [{"sku": "a", "price": 1.5}]}""")


def test_from_model_takes_the_shared_fields_and_the_servers_drift(
    sdk, client, server, order
):
    client.echo_order_change(body=sdk.models.OrderChange.from_model(order, reason="r"))
    assert server.last.json == {
        "reason": "r",
        "state": "held",
        "placed": "2031-01-02",
        "lines": [{"sku": "a"}],
    }


def test_from_model_names_what_the_target_cannot_take(sdk, order):
    order.note = None
    order.lines[0].sku = "long"
    with pytest.raises(ValueError) as caught:
        sdk.models.OrderChange.from_model(order)
    places = [error["loc"] for error in caught.value.errors()]
    assert places == [("note",), ("lines", 0, "sku"), ("reason",)]


def test_the_error_for_a_wrong_model_suggests_from_model(sdk, client, order):
    with pytest.raises(ValueError, match=r"OrderChange\.from_model"):
        client.echo_order_change(body=order)
