"""Which media type a body is sent and read as, from the document to the bytes."""

import io
import json
from urllib.parse import parse_qsl

import pytest

from tests.runtime.test_request_bodies import parts_of
from tests.support.server import Reply
from wirewright import media_types
from wirewright.runtime.text.media_types import parse_media_type

PATHS = """
x-parts:
  - &file {schema: {type: string, format: binary}}
  - &object {schema: {type: object}}
  - &crate {schema: ref(Crate)}
paths:
  /any:
    get: {operationId: any, responses: {"200": {description: OK, content: {application/json: {schema: {}}}}}}
  /union:
    get: {operationId: union, responses: {"200": {description: OK, content: {"*/*": {schema: ref(Load)}}}}}
    put: {operationId: putUnion, requestBody: {content: {"*/*": {schema: ref(Load)}}}}
  /string:
    get: {operationId: string, responses: {"200": {description: OK, content: {"*/*": {schema: {type: string}}}}}}
  /bytes:
    get: {operationId: bytes, responses: {"200": {description: OK, content: {"*/*": {schema: {type: string, format: byte}}}}}}
  /xhtml:
    get: {operationId: xhtml, responses: {"200": {description: OK, content: {application/xhtml+xml: *crate}}}}
  /scan:
    get: {operationId: scan, responses: {"200": {description: OK, content: {image/png: *file}}}}
    put:
      operationId: putScan
      requestBody:
        content:
          image/png: *file
          image/jpg: *file
          text/csv: {schema: {type: string}}
          application/octet-stream: *file
  /archive:
    get:
      operationId: archive
      responses: {"302": {description: Moved}, default: {description: No, content: {application/json: *crate}}}
  /editions:
    get:
      operationId: editions
      responses:
        "200": {description: OK, content: {application/json;v=1: *crate, application/json;v=2: {schema: ref(Drum)}}}
  /crates:
    post:
      operationId: add
      parameters: [{name: Yard-Version, in: header, required: true, schema: {const: "7"}}]
      responses: {"200": {description: OK, content: {application/json: *crate}}, "202": {description: Later}}
    patch:
      operationId: vaguePatch
      requestBody: {content: {application/json-patch+json: *object, application/merge-patch+json: *object}}
    put:
      operationId: merge
      requestBody: {content: {application/merge-patch+json: *crate}}
  /photos:
    post:
      operationId: addPhoto
      requestBody: {content: {application/json: {schema: ref(Photo)}, multipart/form-data: {schema: ref(Photo)}}}
  /latin:
    post:
      operationId: latin
      requestBody:
        content:
          application/json;charset=ISO-8859-1: *crate
          application/x-www-form-urlencoded;charset=ISO-8859-1: *crate
          multipart/form-data:
            schema: {properties: {label: {type: string}, note: {type: string}}}
            encoding: {label: {contentType: text/plain; charset=ISO-8859-1}, note: {contentType: application/json}}
  /ticks:
    post:
      operationId: ticks
      responses:
        "200":
          description: A successful response.(streaming responses)
          content: {application/json: {schema: {properties: {result: ref(Drum)}}}}
"""
SCHEMAS = """
Crate:
  required: [label]
  properties:
    label: {type: string}
    packedOn: {type: string, format: date}
    lid: ref(Drum)
    drums: {type: array, items: ref(Drum)}
Drum: {required: [litres], properties: {litres: {type: integer}}}
Load: {oneOf: [ref(Crate), ref(Drum), {type: string}]}
Photo: {properties: {caption: {type: string}, fullSize: {type: string, format: uri}}}
"""
PDF, PNG, JPEG = b"%PDF-1.7\n\xe2\xe3", b"\x89PNG\r\n", b"\xff\xd8\xff\xe0"
PAGE = "<!DOCTYPE html><html><body>Crates</body></html>"


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(PATHS, schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server):
    with sdk.Client(base_url=server.url) as client:
        yield client


@pytest.mark.parametrize(
    "media_type",
    [
        *("application/json", "text/json", "application/problem+json; v=1"),
        *("application/x-amz-json-1.1", "application/jsonl", "application/x-ndjson"),
        *("application/json-seq", "application/geo+json-seq", "application/xhtml+xml"),
        *("TEXT/XML", "image/svg+xml", "text/html", "text/csv", "*/*", "image/*", ""),
    ],
)
def test_the_generator_and_the_runtime_agree(media_type):
    parsed = parse_media_type(media_type)
    is_html = media_types.is_html(media_type)
    assert parsed.essence == media_types.essence(media_type)
    assert (parsed.family == "json") == media_types.is_json(media_type)
    assert (parsed.family == "html") == is_html
    assert (parsed.family == "xml") == (media_types.is_xml(media_type) and not is_html)
    assert parsed.covers("image/png") == media_types.covers(media_type, "image/png")


@pytest.mark.parametrize(
    "method, body, media_type, expected",
    [
        ("any", "1\n", "text/csv", "1\n"),
        ("any", "42", "text/plain", "42"),
        ("any", '{"a": 1}', "text/plain", {"a": 1}),
        ("any", '{"a": 1}', "application/octet-stream", b'{"a": 1}'),
        ("any", PAGE, "text/html", PAGE),
        ("any", PDF, None, PDF),
        ("any", "", "text/csv", ""),
        ("any", None, None, None),
        ("union", "plain", "text/plain", "plain"),
        ("union", PDF, "application/pdf", PDF),
        ("string", PDF, "application/octet-stream", PDF),
        ("string", "a: é", "application/yaml", "a: é"),
        ("string", "é".encode("utf-16-be"), "text/plain; charset=utf-16", "é"),
        ("bytes", b"\xe9,1", "text/csv", b"\xe9,1"),
        ("xhtml", PAGE, "application/xhtml+xml", PAGE),
        ("add", '{"job": 4}', "application/json", {"job": 4}),
        ("add", "Queued", "application/json", "Queued"),
        ("add", None, None, None),
    ],
)
def test_the_content_type_decides(client, server, method, body, media_type, expected):
    server.reply(Reply(body, 202 if method == "add" else 200, media_type))
    result = getattr(client, method)()
    assert (type(result), result) == (type(expected), expected)


def test_xml_text_is_read_in_the_encoding_that_it_declares(client, server):
    text = '<?xml version="1.0" encoding="KOI8-R"?><a>да</a>'
    server.reply(Reply(text.encode("koi8-r"), media_type="text/xml"))
    assert client.any() == text


@pytest.mark.parametrize(
    "method, reply, model",
    [
        ("union", Reply({"litres": 2}), "Drum"),
        ("editions", Reply({"litres": 2}, 200, 'application/json; V="2"'), "Drum"),
        (
            "xhtml",
            Reply("<Crate><label>a</label></Crate>", 200, "application/xhtml+xml"),
            "Crate",
        ),
        ("add", Reply({"label": "a"}, 202), "Crate"),
    ],
)
def test_a_model_is_found(sdk, client, server, method, reply, model):
    server.reply(reply)
    assert type(getattr(client, method)()) is getattr(sdk.models, model)


def test_a_file_behind_a_redirect_is_not_the_default_error(client, server):
    server.reply(Reply(status=302, headers={"Location": "/store"}), {"label": "a"})
    assert client.archive() == {"label": "a"}


def test_a_download_accepts_anything_unless_its_format_was_chosen(client, server):
    client.scan()
    client.scan(options={"media_type": "image/png"})
    client.bytes()
    assert [request.headers["Accept"] for request in server.requests] == [
        "image/png, */*;q=0.1",
        "image/png",
        "*/*",
    ]


@pytest.mark.parametrize(
    "file, media_type",
    [
        (("a.JPG", b"1"), "image/jpg"),
        (("a.csv", b"1"), "text/csv"),
        (("a.pdf", PDF), "application/octet-stream"),
        (("a.png", PNG, "image/apng"), "image/apng"),
        (("a", io.BytesIO(PNG)), "image/png"),
        (JPEG, "image/jpg"),
    ],
)
def test_a_file_goes_as_the_declared_type_that_it_has(client, server, file, media_type):
    client.put_scan(body=file)
    assert server.last.headers["Content-Type"] == media_type
    assert server.last.content in (b"1", PDF, PNG, JPEG)


def test_any_media_type_takes_a_model_or_a_file(client, server):
    client.put_union(body={"litres": 2})
    client.put_union(body=("a.pdf", PDF))
    assert [(one.headers["Content-Type"], one.content) for one in server.requests] == [
        ("application/json", b'{"litres":2}'),
        ("application/pdf", PDF),
    ]


def test_a_patch_goes_as_the_kind_that_it_is(client, server):
    client.vague_patch(body={"label": None})
    client.vague_patch(body=[{"op": "remove", "path": "/label"}])
    assert [request.headers["Content-Type"] for request in server.requests] == [
        "application/merge-patch+json",
        "application/json-patch+json",
    ]


def test_a_merge_patch_may_remove_or_leave_out_any_field(client, server):
    client.merge(body={"packed_on": None, "lid": {"litres": None}, "drums": None})
    assert server.last.json == {
        "packedOn": None,
        "lid": {"litres": None},
        "drums": None,
    }


@pytest.mark.parametrize(
    "body, field",
    [
        ({"lable": None}, "body.lable"),
        ({"label": 1}, "body.label"),
        ({"drums": [{}]}, "body.drums[0].litres"),
    ],
)
def test_a_merge_patch_is_still_checked(sdk, client, body, field):
    with pytest.raises(sdk.errors.RequestValidationError, match="validate") as caught:
        client.merge(body=body)
    assert caught.value.fields == [field]


def test_validate_is_not_suggested_where_it_would_not_help(sdk, client):
    with pytest.raises(sdk.errors.RequestValidationError) as caught:
        client.merge(body={"label": object()})
    assert "validate" not in str(caught.value)


def test_a_file_in_a_uri_field_picks_multipart(sdk, client, server):
    client.add_photo(body={"full_size": "https://example.test/a.png"})
    assert server.last.json == {"fullSize": "https://example.test/a.png"}
    client.add_photo(body={"full_size": ("a.png", PNG)})
    assert parts_of(server.last) == [("fullSize", "a.png", "image/png", PNG)]
    with pytest.raises(sdk.errors.RequestValidationError, match="body.caption"):
        client.add_photo(body={"caption": ("a.png", PNG)})


def test_a_header_with_one_value_is_filled_in(sdk, client, server):
    client.add()
    with sdk.Client(base_url=server.url, headers={"Yard-Version": "8"}) as newer:
        newer.add()
        newer.add(yard_version="7")
    assert [one.headers["Yard-Version"] for one in server.requests] == ["7", "8", "7"]


def test_text_is_written_in_the_charset_that_is_named(sdk, client, server):
    form = {"media_type": "application/x-www-form-urlencoded"}
    client.latin(body={"label": "Sø€😀"})
    assert json.loads(server.last.content.decode("latin-1")) == {"label": "Sø€😀"}
    client.latin(body={"label": "Sø &"}, options=form)
    assert parse_qsl(server.last.content.decode(), encoding="latin-1") == [
        ("label", "Sø &")
    ]
    client.latin(body={"label": "Sø"}, options={"media_type": "multipart/form-data"})
    assert parts_of(server.last)[0][3] == b"S\xf8"
    client.put_scan(
        body="Sø", options={"headers": {"content-type": "text/csv; charset=cp850"}}
    )
    assert server.last.content == b"S\x9b"
    with pytest.raises(sdk.errors.RequestValidationError, match="iso8859-1"):
        client.latin(body={"label": "€"}, options=form)


@pytest.mark.parametrize("note, sent", [("12", b'"12"'), ('{"a": 1}', b'{"a": 1}')])
def test_a_part_that_is_declared_as_json_is_json(client, server, note, sent):
    client.latin(body={"note": note}, options={"media_type": "multipart/form-data"})
    assert parts_of(server.last) == [("note", None, "application/json", sent)]


def test_json_of_any_shape_can_be_downloaded(client, server, tmp_path):
    server.reply(Reply(PAGE, media_type="text/html"))
    assert client.any_stream().write_to(tmp_path / "page")
    assert (tmp_path / "page").read_text() == PAGE
    assert server.last.headers["Accept"] == "application/json, */*;q=0.1"


def test_a_grpc_gateway_stream(sdk, client, server):
    server.reply(Reply('{"result":{"litres":1}}\n{"result":{"litres":2}}\n'))
    assert [message.result.litres for message in client.ticks_stream()] == [1, 2]
    with pytest.raises(sdk.errors.ResponseDecodeError, match="_stream"):
        client.ticks()


def test_only_a_star_is_a_wildcard():
    assert media_types.covers("text/*", "text/csv")
    assert not media_types.covers("text/?sv", "text/csv")
    assert not media_types.covers("text/[c]sv", "text/csv")
