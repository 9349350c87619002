import gzip
import threading
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.calls import Kit, operation
from tests.support.server import Reply
from wirewright.runtime import errors
from wirewright.runtime.client.base import BaseClient
from wirewright.runtime.client.service import Service
from wirewright.runtime.operations.operation import Call
from wirewright.runtime.serialization.content import BinaryContent, JsonContent
from wirewright.runtime.settings import Limits, Settings
from wirewright.runtime.streaming import downloads
from wirewright.runtime.streaming.framing import (
    EventFramer,
    Frame,
    MessageFramer,
    RecordFramer,
)
from wirewright.runtime.streaming.streams import EventStreamContent, JsonLinesContent

EVENTS = operation(responses={"200": [EventStreamContent(Kit), JsonContent(Kit)]})
LINES = operation(responses={"200": [JsonLinesContent(Kit)]})
FILE = operation(
    responses={"200": [JsonContent(Kit), BinaryContent("application/pdf")]}
)


def lines(*chunks, **details):
    return Reply(iter(chunks), media_type="application/x-ndjson", **details)


@pytest.mark.parametrize(
    "framer, body, frames",
    [
        (
            lambda: EventFramer(99),
            (
                b"\xef\xbb\xbfid: 1\r\nretry: 5\r\ndata: a\r\ndata:\xc3\xa9\r\n\r\n"
                b"\xef\xbb\xbfdata: no\n: note\n\nevent: x\rdata\r\rdata: unfinished\n"
            ),
            [Frame("a\né".encode(), "message", "1", 5), Frame(b"", "x", "1", 5)],
        ),
        (lambda: RecordFramer(99, b"\n"), b"1\r\n\n[2]", [Frame(b"1"), Frame(b"[2]")]),
        (
            lambda: RecordFramer(99, b"\x1e"),
            b"\x1e[\n1]\n\x1e2\n",
            [Frame(b"[\n1]"), Frame(b"2")],
        ),
        (
            lambda: MessageFramer(99),
            b'{"a":{}}\r\n\n{\n "a": {\n }\n}\n{}',
            [Frame(b'{"a":{}}'), Frame(b'{\n "a": {\n }\n}'), Frame(b"{}")],
        ),
    ],
    ids=["events", "lines", "sequence", "messages"],
)
@settings(max_examples=50)
@given(cuts=st.lists(st.integers(0, 90)))
def test_frames_do_not_depend_on_chunks(framer, body, frames, cuts):
    cuts = [0, *sorted(cuts), len(body) + 90]
    chunks = [body[start:end] for start, end in pairwise(cuts)]
    feed = framer().feed
    assert [frame for chunk in [*chunks, None] for frame in feed(chunk)] == frames


def test_an_event_is_handed_over_before_the_next_is_sent(connect, server):
    first_seen = threading.Event()

    def body():
        yield b'event: kit\ndata: {"id": 1}\n\n'
        if first_seen.wait(5):
            yield b'data: {"id": 2}\n\ndata: [DONE]\n\n'

    server.reply(Reply(body(), media_type="text/event-stream"))
    caller = connect()
    events = caller.each(caller.send(EVENTS))
    first = next(events)
    first_seen.set()
    assert (first.event, first.data) == ("kit", Kit(id=1))
    assert [event.data for event in events] == [Kit(id=2)]


def test_the_content_type_decides_whether_it_is_a_stream(connect, server):
    server.reply({"id": 1}, Reply("<html>", media_type="text/html"), Reply(status=404))
    assert connect().send(EVENTS) == Kit(id=1)
    for error in (errors.ResponseDecodeError, errors.NotFoundError):
        with pytest.raises(error):
            connect().send(LINES)


@pytest.mark.parametrize(
    "ending, cut, error",
    [
        (b"x" * 50, False, errors.ResponseDecodeError),
        (b'{"id"\n', False, errors.ResponseDecodeError),
        (b'{"id": 1', True, errors.TransportError),
    ],
)
def test_a_stream_gives_all_before_its_failure(connect, server, ending, cut, error):
    server.reply(lines(b'{"id": 1}\n' * 20 + ending, cut=cut))
    caller, kits = connect(limits=Limits(max_response_bytes=20)), []
    with pytest.raises(error):
        kits.extend(caller.each(caller.send(LINES)))
    assert (len(kits), len(server.requests)) == (20, 1)


def test_a_closed_stream_ends(connect, server):
    server.reply(lines(b'{"id": 1}\n{"id": 2}\n'))
    caller = connect()
    stream = caller.send(LINES)
    next(caller.each(stream))
    caller.wait(stream.aclose() if caller.is_async else stream.close())
    assert list(caller.each(stream)) == []


def test_a_download_can_be_read_as_lines_or_events(connect, server):
    server.reply(lines(b"[1]\n[2", b"]\n"), lines(b"data: a\n\n"))
    caller = connect()
    assert list(caller.each(caller.download(FILE).json_lines())) == [[1], [2]]
    assert [one.data for one in caller.each(caller.download(FILE).events())] == ["a"]


def test_a_download_has_no_limit(connect, server, tmp_path):
    packed = gzip.compress(b"%PDF" * 1000)
    server.reply(Reply(packed, 200, "application/pdf", {"Content-Encoding": "gzip"}))
    caller = connect(limits=Limits(max_response_bytes=10))
    download = caller.download(FILE)
    caller.wait(download.write_to(tmp_path / "a.pdf"))
    assert (tmp_path / "a.pdf").read_bytes() == b"%PDF" * 1000
    assert server.last.headers["Accept"] == "application/pdf, */*;q=0.1"
    with pytest.raises(ValueError, match="already"):
        caller.wait(download.write_to(tmp_path / "a.pdf"))


@pytest.mark.parametrize(
    "reply, error",
    [
        (Reply(b"%PD", 200, "application/pdf", cut=True), errors.TransportError),
        (Reply("<html>Sign in", 200, "text/html"), errors.ResponseDecodeError),
        (Reply(status=404), errors.NotFoundError),
    ],
)
def test_a_failed_download_leaves_the_old_file(connect, server, tmp_path, reply, error):
    (tmp_path / "a.pdf").write_bytes(b"old")
    server.reply(reply)
    caller = connect()
    with pytest.raises(error):
        caller.wait(caller.download(FILE).write_to(tmp_path / "a.pdf"))
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    "reply", [Reply(status=304), Reply(status=204), Reply({}, 202)]
)
def test_a_response_with_no_file_leaves_the_old_one(connect, server, tmp_path, reply):
    (tmp_path / "a.pdf").write_bytes(b"old")
    server.reply(reply)
    caller = connect()
    for name in ("a.pdf", "b.pdf"):
        assert caller.wait(caller.download(FILE).write_to(tmp_path / name)) is False
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_download_that_is_closed_midway_is_not_saved(server, tmp_path):
    class Closing:
        async def read(self):
            download.close()

        async def close(self):
            pass

    server.reply(Reply(b"%PDF", media_type="application/pdf"))
    service = Service(package="depot", version="1")
    with BaseClient(service, Settings(base_url=server.url), None) as client:
        download = downloads.download(client._core, Call(FILE, {}))
        download._response.reader = Closing()
        with pytest.raises(ValueError, match="closed before"):
            download.write_to(tmp_path / "a.pdf")
    assert not list(tmp_path.iterdir())
