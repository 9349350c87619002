"""What real documents do, from the document to the bytes."""

import inspect

import pytest

from tests.runtime.test_request_bodies import parts_of
from tests.support.sdks import api_of, import_sdk, write_document
from tests.support.server import Reply

PATHS = """
paths:
  /report:
    get: {operationId: read, responses: {"200": {description: OK}}}
    post: {operationId: touch, responses: {"200": {description: OK}}}
    put:
      operationId: load
      requestBody:
        content:
          application/json: {schema: ref(Van)}
          text/csv: {schema: {type: string}}
    patch:
      operationId: change
      requestBody:
        content:
          application/merge-patch+json: {schema: ref(Van)}
          application/json-patch+json: {schema: {type: array, items: {type: object}}}
          "*/*": {schema: {type: object}}
  /find?v={version}:
    get:
      operationId: find
      parameters:
        - {name: version, in: query, schema: {type: integer}}
        - {name: q, in: query, schema: {type: string}}
  /fleet:
    get:
      operationId: fleet
      responses:
        "200":
          description: OK
          content:
            application/json; charset=utf-8; version=1: {schema: ref(Car)}
            application/json; version=2: {schema: ref(Van)}
  /logs/drains: {get: {}}
  /logs/{appId}/drains: {get: {}}
  /notes:
    post:
      operationId: note
      parameters:
        - {name: as, in: query, schema: {type: array, items: {type: string}, enum: [a, b]}}
      requestBody:
        content: {application/x-www-form-urlencoded: {schema: {type: string}}}
    put:
      operationId: attach
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {properties: {scan: {type: string, format: binary}}}
  /scans:
    put:
      operationId: rescan
      requestBody: {content: {multipart/form-data: {schema: {type: string}}}}
    post:
      operationId: scan
      requestBody:
        content:
          multipart/form-data:
            schema:
              properties:
                pages: {type: array, items: {contentMediaType: image/png}}
                index: {type: string, contentMediaType: text/csv}
                van: ref(Van)
            encoding: {van: {contentType: application/xml}}
"""
VEHICLES = """
Bike: {properties: {kind: {type: string}}}
Car: {properties: {kind: {type: string}, seats: {type: integer}}}
Van: {properties: {kind: {type: string}, seats: {type: integer}}}
Other: {properties: {kind: {type: string}}, additionalProperties: true}
Motor:
  oneOf: [ref(Car), ref(Van)]
  discriminator: {propertyName: kind, mapping: {car: Car, van: Van}}
Vehicle:
  oneOf: [ref(Bike), ref(Motor)]
  discriminator: {propertyName: kind, mapping: {bike: Bike, car: Motor, van: Motor}}
Anything: {oneOf: [ref(Other), ref(Motor)]}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(PATHS, schemas=VEHICLES)


@pytest.fixture
def client(sdk, server):
    with sdk.Client(base_url=server.url) as client:
        yield client


@pytest.mark.parametrize(
    "reply, expected",
    [
        (Reply({"rows": [1]}), {"rows": [1]}),
        (Reply("a,b", media_type="text/csv"), "a,b"),
        (Reply(b"%PDF", media_type="application/pdf"), b"%PDF"),
        (Reply(), None),
    ],
)
def test_a_response_that_is_not_described_is_returned(client, server, reply, expected):
    server.reply(reply)
    assert client.read() == expected
    assert client.touch() == expected
    assert inspect.signature(client.read).return_annotation == "Any"


def test_a_text_body_may_come_from_a_file(client, server, tmp_path):
    (tmp_path / "rows.csv").write_bytes(b"a,\xe9")
    client.load(body=tmp_path / "rows.csv")
    assert server.last.headers["Content-Type"] == "text/csv"
    assert server.last.content == b"a,\xe9"


def test_the_kind_of_body_picks_the_media_type(sdk, client, server):
    client.change(body={"seats": 2})
    client.change(body=[{"op": "remove"}])
    client.load(body="a,b")
    assert [request.headers["Content-Type"] for request in server.requests] == [
        "application/merge-patch+json",
        "application/json-patch+json",
        "text/csv",
    ]
    with pytest.raises(sdk.errors.RequestValidationError, match="body.saets"):
        client.change(body={"saets": 2})


def test_a_media_type_keeps_its_version(sdk, client, server):
    server.reply({"seats": 2})
    assert type(client.fleet()) is sdk.models.Car
    assert server.last.headers["Accept"] == "application/json; version=1"
    second = client.fleet(options={"media_type": "application/json;version=2"})
    assert type(second) is sdk.models.Van
    assert server.last.headers["Accept"] == "application/json; version=2"


def test_a_query_parameter_that_stands_in_the_path_is_sent_once(client, server):
    client.find(2, q="a")
    assert server.last.target == "/find?v=2&q=a"


def test_routes_that_differ_by_a_variable_are_named_by_it(client, server):
    client.get_logs_drains()
    client.get_logs_by_app_id_drains("7")
    assert [one.path for one in server.requests] == ["/logs/drains", "/logs/7/drains"]


def test_an_enum_on_a_list_is_that_of_its_items(sdk, client, server):
    client.note(as_=["a", "b"])
    assert server.last.target == "/notes?as=a&as=b"
    with pytest.raises(sdk.errors.RequestValidationError, match="one of 'a', 'b'"):
        client.note(as_=["c"])


def test_a_form_that_is_a_string_is_sent_as_it_is(client, server):
    client.note(body="a=1+2")
    assert server.last.headers["Content-Type"] == "application/x-www-form-urlencoded"
    assert server.last.content == b"a=1+2"


def test_a_file_in_a_form_is_percent_encoded(client, server, tmp_path):
    (tmp_path / "scan").write_bytes(b"\xff &")
    for file in (b"\xff &", tmp_path / "scan"):
        client.attach(body={"scan": file})
        assert server.last.content == b"scan=%FF+%26"


def test_a_part_has_its_content_media_type(client, server):
    client.scan(body={"pages": [b"1"], "index": "a,b"})
    assert parts_of(server.last) == [
        ("pages", "pages", "image/png", b"1"),
        ("index", None, "text/csv", b"a,b"),
    ]


def test_a_multipart_body_that_names_no_parts_takes_any(client, server):
    client.rescan(body={"note": "a"})
    assert parts_of(server.last) == [("note", None, None, b"a")]


def test_an_object_part_that_cannot_take_its_format_is_reported(tmp_path):
    _, warnings = api_of(write_document(tmp_path, PATHS, schemas=VEHICLES))
    assert any("not as application/xml" in one.message for one in warnings)


def test_swagger_delimiters_apply_in_a_path_and_a_header(tmp_path, server):
    spec = tmp_path / "api.yaml"
    spec.write_text(
        """
        swagger: "2.0"
        info: {title: Test, version: "1"}
        paths:
          /kits/{ids}:
            get:
              operationId: kits
              parameters:
                - {name: ids, in: path, type: array, collectionFormat: pipes}
                - {name: lots, in: header, type: array, collectionFormat: ssv}
        """,
        encoding="utf-8",
    )
    with import_sdk(spec, tmp_path).Client(base_url=server.url) as client:
        client.kits([1, 2], lots=["a", "b"])
    assert (server.last.target, server.last.headers["lots"]) == ("/kits/1%7C2", "a b")


def test_inline_types_of_namesakes_are_named_after_their_groups(tmp_path):
    text = """
        paths:
          /a: {put: {tags: [vans], operationId: load, requestBody: BODY}}
          /b: {put: {tags: [cars], operationId: load, requestBody: BODY}}
    """.replace(
        "BODY", "{content: {application/json: {schema: {properties: {n: {}}}}}}"
    )
    api, _ = api_of(write_document(tmp_path, text))
    assert list(api.definitions) == ["VansLoadRequest", "CarsLoadRequest"]


def test_an_inline_type_keeps_its_name_when_a_ref_points_to_it(tmp_path):
    schemas = """
        Van: {properties: {door: {properties: {width: {type: integer}}}}}
        Car: {properties: {door: ref(Van/properties/door)}}
    """
    api, _ = api_of(write_document(tmp_path, schemas=schemas))
    assert set(api.definitions) == {"Van", "Car", "VanDoor"}


def test_a_union_inside_a_union_still_decides(make_sdk, server):
    sdk = make_sdk(schemas=VEHICLES)
    server.respond = lambda request: Reply(request.json)
    with sdk.Client(base_url=server.url) as client:
        for name in ("Bike", "Car", "Van"):
            cls = getattr(sdk.models, name)
            assert type(client.echo_vehicle(body=cls())) is cls
            assert server.last.json == {"kind": name.lower()}
        van = client.echo_anything(body={"kind": "van", "seats": 2})
        assert type(van) is sdk.models.Van
