"""Cuts a body that is still arriving into events or records."""

import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from ..faults import UnreadableError
from ..text.json_text import loads

RECORD_SEPARATOR = b"\x1e"

_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_LINE_END = re.compile(rb"\r\n|\r|\n")


class Frame(NamedTuple):
    """One event or record. Only a server-sent event has more than its data."""

    data: bytes
    event: str = "message"
    id: str | None = None
    retry: int | None = None


class Framer(Protocol):
    """Holds back what is incomplete, up to a limit of size."""

    def feed(self, chunk: bytes | None) -> Iterator[Frame]:
        """Yield the frames that a chunk completes. None ends the body."""


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        reason = f"an event is larger than Limits.max_response_bytes ({limit})"
        raise UnreadableError(reason)


class RecordFramer:
    """JSON Lines, and JSON text sequences, whose records may span lines."""

    def __init__(self, limit: int, separator: bytes) -> None:
        self._limit = limit
        self._separator = separator
        self._pending = bytearray()

    def feed(self, chunk: bytes | None) -> Iterator[Frame]:
        *ends, rest = (self._separator if chunk is None else chunk).split(
            self._separator
        )
        for end in ends:
            self._add(end)
            yield from self._take()
        self._add(rest)
        # A sequence's separator comes only with the next record, which may be long in coming.
        if rest.endswith(b"\n") and self._is_whole():
            yield from self._take()

    def _add(self, piece: bytes) -> None:
        self._pending += piece
        _check_size(len(self._pending), self._limit)

    def _take(self) -> Iterator[Frame]:
        record = bytes(self._pending).removeprefix(_BYTE_ORDER_MARK).strip()
        self._pending.clear()
        if record:
            yield Frame(record)

    def _is_whole(self) -> bool:
        try:
            loads(bytes(self._pending))
        except UnreadableError:
            return False
        return True


class MessageFramer(RecordFramer):
    """JSON objects one after another, each on a line or indented over several."""

    def __init__(self, limit: int) -> None:
        super().__init__(limit, b"\n")

    def feed(self, chunk: bytes | None) -> Iterator[Frame]:
        *ends, rest = (chunk or b"").split(b"\n")
        for end in ends:
            self._add(end)
            line = self._pending[self._pending.rfind(b"\n") + 1 :]
            if line.startswith((b"{", b"}")) and line.rstrip().endswith(b"}"):
                yield from self._take()
            elif self._pending:
                self._add(b"\n")
        self._add(rest)
        if chunk is None:
            yield from self._take()


class EventFramer:
    """Server-sent events. As their standard says, an unfinished last one is dropped."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._line = bytearray()
        self._mark = _BYTE_ORDER_MARK
        self._after_return = False
        self._data: bytearray | None = None
        self._event = ""
        self._id: str | None = None
        self._retry: int | None = None

    def feed(self, chunk: bytes | None) -> Iterator[Frame]:
        if not chunk:
            return
        if self._after_return:
            chunk = chunk.removeprefix(b"\n")
        self._after_return = chunk.endswith(b"\r")
        *ends, rest = _LINE_END.split(chunk)
        for end in ends:
            self._add(end)
            line, self._mark = bytes(self._line).removeprefix(self._mark), b""
            self._line.clear()
            if line:
                self._read_field(line)
            else:
                yield from self._dispatch()
        self._add(rest)

    def _add(self, piece: bytes) -> None:
        self._line += piece
        _check_size(len(self._line) + len(self._data or b""), self._limit)

    def _read_field(self, line: bytes) -> None:
        name, _, value = line.partition(b":")
        value = value.removeprefix(b" ")
        if name == b"data" and self._data is None:
            self._data = bytearray(value)
        elif name == b"data" and self._data is not None:
            self._data += b"\n" + value
        elif name == b"event":
            self._event = value.decode("utf-8", "replace")
        elif name == b"id" and b"\0" not in value:
            self._id = value.decode("utf-8", "replace")
        elif name == b"retry" and value.isdigit() and len(value) < 20:
            self._retry = int(value)

    def _dispatch(self) -> Iterator[Frame]:
        data, event = self._data, self._event
        self._data, self._event = None, ""
        if data is not None:
            yield Frame(bytes(data), event or "message", self._id, self._retry)
