import io
from email import message_from_bytes
from typing import Any

import pytest

from tests.support.calls import Kit, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.operations.operation import Body
from wirewright.runtime.serialization.content import (
    BinaryContent,
    JsonContent,
    TextContent,
)
from wirewright.runtime.serialization.forms import Encoding, FormContent
from wirewright.runtime.serialization.multipart import MultipartContent
from wirewright.runtime.streaming.streams import JsonLinesContent


def put(*contents):
    return operation("PUT", body=Body(contents, required=True))


UPLOAD = put(BinaryContent())


class OneWay(io.BytesIO):
    def seekable(self):
        return False


def parts_of(request):
    head = f"Content-Type: {request.headers['Content-Type']}\r\n\r\n".encode()
    return [
        (
            part.get_param("name", header="Content-Disposition"),
            part.get_filename(),
            part["Content-Type"],
            part.get_payload(decode=True),
        )
        for part in message_from_bytes(head + request.content).get_payload()
    ]


def test_a_form_follows_its_encodings(connect, server):
    encodings = {
        "csv": Encoding(explode=False),
        "json": Encoding(content_type="application/json"),
        "flat": Encoding(style="form"),
    }
    body = {"a": "x y&é", "none": None, "list": [1, 2], "csv": [1, 2], "json": {"k": 1}}
    body |= {"flat": {"k": 1}, "deep": {"k": {"j": 1}}, "rows": [{"k": 1}]}
    connect().send(put(FormContent(Any, encodings=encodings)), body)
    assert server.last.content.startswith(b"a=x+y%26%C3%A9&list=1&list=2&csv=1,2&")
    assert server.last.form[4:] == [
        ("json", '{"k":1}'),
        ("k", "1"),
        ("deep[k][j]", "1"),
        ("rows[0][k]", "1"),
    ]


def test_multipart_parts(connect, server, tmp_path):
    (tmp_path / "scan.png").write_bytes(b"\x89PNG")
    encodings = {"raw": Encoding(content_type="image/jpeg, image/png")}
    files = [tmp_path / "scan.png", ('a"\r\nX: 1.txt', b"hi", "text/csv")]
    body = {"files": files, "raw": b"\xff", "meta": {"n": 1}, "flag": True}
    connect().send(put(MultipartContent(Any, encodings=encodings)), body)
    assert server.last.headers["Content-Length"] == str(len(server.last.content))
    assert parts_of(server.last) == [
        ("files", "scan.png", "image/png", b"\x89PNG"),
        ("files", "a%22%0D%0AX: 1.txt", "text/csv", b"hi"),
        ("raw", "raw", "image/jpeg", b"\xff"),
        ("meta", None, "application/json", b'{"n":1}'),
        ("flag", None, None, b"true"),
    ]


def test_a_file_is_read_in_pieces_and_rewound_for_a_retry(connect, server):
    class Watched(io.BytesIO):
        def read(self, size=-1):
            assert 0 < size < 1_000_000
            return super().read(size)

    file = Watched(b"skip" + b"x" * 1_000_000)
    file.seek(4)
    server.reply(Reply(status=503), Reply(status=204))
    connect().send(UPLOAD, file)
    assert [request.content for request in server.requests] == [b"x" * 1_000_000] * 2
    assert server.last.headers["Content-Length"] == "1000000"
    assert not file.closed


@pytest.mark.parametrize(
    "reply",
    [HANG_UP, Reply(status=429), Reply(status=307, headers={"Location": "/again"})],
    ids=["hang-up", "429", "307"],
)
def test_a_body_that_cannot_be_rewound_is_sent_once(connect, server, reply):
    server.reply(reply)
    with pytest.raises(errors.ApiError):
        connect().send(UPLOAD, OneWay(b"once"))
    assert [request.content for request in server.requests] == [b"once"]
    assert server.last.headers["Transfer-Encoding"] == "chunked"


def test_a_file_that_fails_midway_is_a_typed_error(connect, server):
    class Failing(io.BytesIO):
        def read(self, size=-1):
            raise OSError("disk")

    with pytest.raises(errors.TransportError, match="could not be read"):
        connect().send(UPLOAD, Failing(b"abc"))
    assert server.requests == []


def test_unusable_files_are_rejected_before_sending(connect, server, tmp_path):
    closed = io.BytesIO()
    closed.close()
    for body in (tmp_path / "no", tmp_path, closed, io.StringIO(), "text", None):
        with pytest.raises(errors.RequestValidationError, match="body: "):
            connect().send(UPLOAD, body)
    with pytest.raises(errors.RequestValidationError, match="content type"):
        connect().send(UPLOAD, ("a", b"", "a/b\r\nX: 1"))
    assert server.requests == []


@pytest.mark.parametrize(
    "content, body, content_type, sent",
    [
        (TextContent(str), "é", "text/plain; charset=utf-8", b"\xc3\xa9"),
        (TextContent(str, "text/csv; charset=latin-1"), "é", None, b"\xe9"),
        (JsonContent(Any, "*/*"), [1], "application/json", b"[1]"),
        (BinaryContent("image/*"), ("a.png", b"x"), "image/png", b"x"),
        (JsonLinesContent(Kit), [{"id": 1}, {"id": 2}], None, b'{"id":1}\n{"id":2}\n'),
        (JsonLinesContent(int, "application/json-seq"), (1,), None, b"\x1e1\n"),
    ],
)
def test_content_types_and_bytes(connect, server, content, body, content_type, sent):
    connect().send(put(content), body)
    assert server.last.headers["Content-Type"] == (content_type or content.media_type)
    assert server.last.content == sent


def test_a_bad_line_stops_all_lines(connect, server):
    with pytest.raises(errors.RequestValidationError, match=r"body\[1\].id"):
        connect().send(put(JsonLinesContent(Kit)), iter([{"id": 1}, {"id": "x"}]))
    assert server.requests == []


def test_the_format_is_the_one_asked_for_or_else_one_that_fits(connect, server):
    send = put(
        JsonContent(Any), FormContent(Any), MultipartContent(Any), BinaryContent()
    )
    caller = connect(media_type="application/x-www-form-urlencoded")
    caller.send(send, {"a": 1})
    for body in ({"a": 1}, {"a": io.BytesIO(b"x")}, b"x"):
        caller.send(send, body, {"media_type": "text/unheard-of"})
    assert [r.headers["Content-Type"].split(";")[0] for r in server.requests] == [
        "application/x-www-form-urlencoded",
        "application/json",
        "multipart/form-data",
        "application/octet-stream",
    ]


@pytest.mark.parametrize(
    ("body", "sent_as"),
    [
        (b"%PDF-1.7", "application/pdf"),
        (b"\xff\xd8\xff", "image/jpeg"),
        (("scan.JPG", b""), "image/jpeg"),
        (("kits.csv", b"a,b"), "text/csv"),
        (b"\x00\x01", "application/octet-stream"),
    ],
)
def test_a_file_goes_as_the_declared_type_that_it_has(connect, server, body, sent_as):
    types = ("application/pdf", "image/jpeg", "text/csv", "application/octet-stream")
    connect().send(put(JsonContent(Any), *map(BinaryContent, types)), body)
    assert server.last.headers["Content-Type"] == sent_as
