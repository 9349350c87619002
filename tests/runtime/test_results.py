import gzip
import tracemalloc
from typing import Any, Literal

import pytest

from tests.support.calls import READ, Kit, operation
from tests.support.server import Reply
from wirewright.runtime import errors
from wirewright.runtime.client.envelope import Envelope
from wirewright.runtime.models.model import Model
from wirewright.runtime.serialization.content import (
    BinaryContent,
    JsonContent,
    TextContent,
)
from wirewright.runtime.serialization.forms import FormContent
from wirewright.runtime.settings import Limits
from wirewright.runtime.xml.content import XmlContent

KIT, PDF = JsonContent(Kit), BinaryContent("application/pdf")
WORD, TEXT = TextContent(Literal["ON", "OFF"]), TextContent(str)
PARQUET = b"PAR1\x15\x00\xff"
PAGE = "<!DOCTYPE html><html><body>Sign in</body></html>"


def get(*contents, **details):
    return operation(responses={"200": contents}, **details)


@pytest.mark.parametrize(
    "contents, body, content_type, expected",
    [
        ([KIT, PDF], b"%PDF", "application/pdf", b"%PDF"),
        ([PDF, KIT], '{"id":1}', "application/vnd.kit+json", Kit(id=1)),
        ([KIT], '{"id":1}', None, Kit(id=1)),
        ([KIT], '{"id":1}', "text/html", Kit(id=1)),
        ([XmlContent(Kit), KIT], '{"id":1}', "text/plain", Kit(id=1)),
        (
            [KIT, XmlContent(Kit)],
            "<Kit><id>1</id></Kit>",
            "application/json",
            Kit(id=1),
        ),
        ([JsonContent(Any)], b'"\xe9"', "application/json; charset=ISO-8859-1", "é"),
        ([JsonContent(Any)], '"é"', "application/json; charset=ISO-8859-1", "é"),
        ([JsonContent(Any)], '"é"'.encode("utf-16"), "application/json", "é"),
        ([JsonContent(Any)], '"é"'.encode("utf-8-sig"), "application/json", "é"),
        ([JsonContent(dict[str, Any], "*/*")], "Removed.", "text/plain", "Removed."),
        ([JsonContent(str)], "bare", "text/plain", "bare"),
        ([TEXT], b"\xe9", "text/plain; charset=latin-1", "é"),
        ([TEXT], " é\n", "text/plain; charset=nonsense", " é\n"),
        ([TEXT], "", "text/plain", ""),
        ([TEXT], b"caf\xe9\n", "text/plain; charset=utf-8", "café\n"),
        *(
            (contents, PARQUET, "text/plain; charset=utf-8", PARQUET)
            for contents in ([], [TEXT], [JsonContent(Any)], [TextContent(str, "*/*")])
        ),
        ([TextContent(str, "text/html")], PAGE, "text/html", PAGE),
        ([WORD], "ON\n", "text/plain", "ON"),
        ([WORD], '"ON"', "application/json", "ON"),
        ([PDF], b"", "application/pdf", b""),
        ([FormContent(Kit)], "id=1", "application/x-www-form-urlencoded", Kit(id=1)),
        ([], '{"id":1}', "application/json", {"id": 1}),
    ],
)
def test_the_only_sensible_reading(
    connect, server, contents, body, content_type, expected
):
    server.reply(Reply(body, media_type=content_type))
    assert connect().send(get(*contents)) == expected


@pytest.mark.parametrize(
    "content, body, content_type",
    [
        *(
            (each, PAGE, "text/html")
            for each in (KIT, XmlContent(Kit), WORD, TEXT, PDF)
        ),
        (JsonContent(Kit, "*/*"), PAGE, "text/html"),
        (XmlContent(Kit), PAGE, "application/xml"),
        (WORD, PAGE, "text/plain"),
        (WORD, '{"Sign": "in"}', "application/json"),
        (WORD, "", "text/plain"),
        (KIT, "", "application/json"),
        (KIT, '{"id": 1, "Sign', "application/json"),
        (KIT, '["Sign"]', "application/json"),
        (JsonContent(Any), "[" * 300 + "]" * 300, "application/json"),
    ],
    ids=lambda value: str(getattr(value, "media_type", value))[:20],
)
def test_an_unreadable_success_keeps_its_bytes(
    connect, server, content, body, content_type
):
    server.reply(Reply(body, media_type=content_type))
    with pytest.raises(errors.ResponseDecodeError) as caught:
        connect().send(get(content))
    assert (caught.value.status_code, caught.value.content) == (200, body.encode())
    assert "Sign" not in str(caught.value) and caught.value.__context__ is None


@pytest.mark.parametrize("annotation", [list[str], Any])
@pytest.mark.parametrize("charset", ["", "; charset=utf-8"])
@pytest.mark.parametrize("bad", [b"\xe9", b"\xed\xa0\x80", b"\xc0\xaf"])
def test_bad_utf8_is_not_guessed_at(connect, server, annotation, charset, bad):
    body = b'["a' + bad + b'"]'
    server.reply(Reply(body, media_type="application/json" + charset))
    with pytest.raises(
        errors.ResponseDecodeError, match="utf-8 text at byte 3"
    ) as caught:
        connect().send(get(JsonContent(annotation)))
    assert caught.value.content == body


@pytest.mark.parametrize(
    "responses, reply, expected",
    [
        ({"200": [KIT]}, Reply(status=204), None),
        ({"200": [KIT]}, Reply(status=304), None),
        ({"200": [KIT], "default": [TEXT]}, Reply({"id": 1}, 201), Kit(id=1)),
        ({"200": [TEXT], "2XX": [KIT]}, Reply({"id": 1}, 206), Kit(id=1)),
        ({"200": [KIT], "204": []}, Reply(status=202), None),
        ({"204": []}, Reply({"removed": 1}), {"removed": 1}),
        ({"default": [KIT]}, Reply({"id": 1}), Kit(id=1)),
        ({"200": [KIT], "302": []}, Reply(status=302), None),
    ],
)
def test_statuses(connect, server, responses, reply, expected):
    server.reply(reply)
    assert connect().send(operation(responses=responses)) == expected


def test_head_has_no_body(connect, server):
    server.reply({"id": 1})
    assert connect().send(operation("HEAD", responses={"200": [KIT]})) is None


def test_accept_is_one_bare_type(connect, server):
    report = get(
        JsonContent(Kit, "application/json; charset=utf-8"), BinaryContent("image/*")
    )
    for wanted in (None, "image/png", "application/xml"):
        connect(media_type=wanted).send(report)
    accepted = [request.headers["Accept"] for request in server.requests]
    assert accepted == ["application/json", "image/png", "application/json"]


def test_a_compressed_response_is_measured_inflated(connect, server):
    packed = {"Content-Encoding": "gzip"}
    caller = connect(limits=Limits(max_response_bytes=100_000))
    bomb = gzip.compress(b"0" * 30_000_000, 5)
    server.reply(
        Reply(gzip.compress(b"[1]"), headers=packed), Reply(bomb, headers=packed)
    )
    assert caller.send(READ) == [1]
    tracemalloc.start()
    try:
        with pytest.raises(errors.ResponseDecodeError, match="max_response_bytes"):
            caller.send(READ)
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_an_endless_response_is_cut_off(connect, server):
    server.reply(Reply(iter(lambda: b"0" * 1000, None)))
    with pytest.raises(errors.ResponseDecodeError, match="max_response_bytes"):
        connect(limits=Limits(max_response_bytes=5000)).send(READ)


def test_broken_compression_keeps_the_bytes_as_sent(connect, server):
    server.reply(Reply(b'{"id": 1}', headers={"Content-Encoding": "gzip"}))
    with pytest.raises(errors.ResponseDecodeError) as caught:
        connect().send(READ)
    assert caught.value.content == b'{"id": 1}'


def test_strict_responses_reject_drift(connect, server):
    server.reply({"status": "new"})
    assert connect().send(get(KIT)).status == "new"
    with pytest.raises(errors.ResponseDecodeError, match=" id: "):
        connect(strict_responses=True).send(get(KIT))


def test_unwrapping(connect, server):
    server.reply({"kits": [1]}, {"kits": None})
    kits, caller = get(JsonContent(Any), unwrap="kits", unwrap_list=True), connect()
    assert [caller.send(kits), caller.send(kits)] == [[1], []]


class Problem(Model):
    code: str | None = None
    message: str | None = None


class Wrapper(Model):
    problem: Problem | None = None
    status: str | None = None
    version: int | None = None


ENVELOPE = Envelope(
    result="result", error="problem", status="status", success=["success"], type=Wrapper
)


@pytest.mark.parametrize(
    "body",
    [
        {"id": 1, "status": "failed"},
        {"status": "SUCCESS", "result": {"id": 1, "status": "failed"}, "problem": None},
        {"result": {"id": 1, "status": "failed"}, "problem": {"code": None}},
        {"status": None, "result": {"id": 1, "status": "failed"}},
    ],
)
def test_a_result_bare_or_in_an_envelope(connect, server, body):
    server.reply(body)
    assert connect().send(get(KIT, envelope=ENVELOPE)) == Kit(id=1, status="failed")


@pytest.mark.parametrize("contents", [[KIT], []])
@pytest.mark.parametrize(
    "body",
    [
        {"status": "failed", "version": 1},
        {"status": "failed", "result": {"id": 1}},
        {"status": "failed", "problem": None},
        {"status": "success", "problem": {"message": "No stock"}, "id": 4},
    ],
)
def test_a_failed_envelope_is_never_a_success(connect, server, contents, body):
    server.reply(body)
    with pytest.raises(errors.StatusError) as caught:
        connect().send(get(*contents, envelope=ENVELOPE))
    assert caught.value.body.status == body["status"]
    assert ("No stock" in str(caught.value)) == bool(body.get("problem"))


def test_an_envelope_with_no_result_is_unreadable(connect, server):
    server.reply({"status": "success", "version": 1})
    with pytest.raises(errors.ResponseDecodeError):
        connect().send(get(KIT, envelope=ENVELOPE))


def test_an_error_without_its_envelope_is_never_a_success(connect, server):
    server.reply({"code": "C1", "message": "No stock"}, {"id": 1, "message": "Fine"})
    kit, caller = get(KIT, envelope=ENVELOPE), connect()
    with pytest.raises(errors.StatusError, match="C1 - No stock"):
        caller.send(kit)
    assert caller.send(kit).id == 1
