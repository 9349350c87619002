"""Server-sent events and JSON Lines, read as they arrive."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Generic, Self, TypeVar

from ..errors import invalid_request
from ..faults import UnreadableError
from ..models.codec import Decoded
from ..serialization.content import Payload, as_utf8, json_bytes, recode_json
from ..text.json_text import loads
from ..transport.io import run_sync
from ..transport.raw_response import RawResponse
from ..transport.streamed import Report, StreamedContent
from .framing import (
    RECORD_SEPARATOR,
    EventFramer,
    Frame,
    Framer,
    MessageFramer,
    RecordFramer,
)

T = TypeVar("T")


@dataclass(frozen=True)
class ServerSentEvent(Generic[T]):
    """One event. `id` and `retry` are the latest that the server has given."""

    event: str
    data: T = field(repr=False)
    id: str | None = None
    retry: int | None = None


class FramedContent(StreamedContent):
    @abstractmethod
    def framer(self, limit: int) -> Framer: ...

    @abstractmethod
    def decode_frame(self, frame: Frame, max_depth: int) -> Decoded | None:
        """Decode one frame, or give None for one that holds nothing."""

    def stream(self, response: RawResponse, report: Report, is_async: bool) -> object:
        return (AsyncStream if is_async else Stream)(self, response, report)


class EventStreamContent(FramedContent):
    """Server-sent events, whose data is text if the annotation is `str`, else JSON."""

    format = "events"

    def __init__(
        self, annotation: object, media_type: str = "text/event-stream"
    ) -> None:
        super().__init__(annotation, media_type)

    def framer(self, limit: int) -> Framer:
        return EventFramer(limit)

    def decode_frame(self, frame: Frame, max_depth: int) -> Decoded | None:
        if self.annotation is str:
            data = Decoded(frame.data.decode("utf-8", "replace"))
        elif frame.data.strip() in (b"", b"[DONE]"):
            # Keep-alives, and the usual mark at the end of a stream of JSON.
            return None
        else:
            data = self.codec.decode_json(frame.data, max_depth)
        event = ServerSentEvent(frame.event, data.value, frame.id, frame.retry)
        return Decoded(event, data.drift)


class JsonLinesContent(FramedContent):
    """JSON Lines or a JSON text sequence. As a request body, any iterable of items."""

    format = "json-lines"
    fallback_type = "application/jsonl"

    def __init__(self, annotation: object, media_type: str = fallback_type) -> None:
        super().__init__(annotation, media_type)
        self._is_sequence = self.media.essence.endswith("json-seq")

    def framer(self, limit: int) -> Framer:
        if self.media.family == "json":
            return MessageFramer(limit)
        return RecordFramer(limit, RECORD_SEPARATOR if self._is_sequence else b"\n")

    def decode_frame(self, frame: Frame, max_depth: int) -> Decoded | None:
        return self.codec.decode_json(frame.data, max_depth)

    def takes_file(self) -> bool:
        return True

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        is_one = isinstance(value, str | Mapping) or hasattr(value, "__wire__")
        if is_one or not isinstance(value, Iterable):
            raise invalid_request(
                "body", "must be a list, or another iterable of items"
            )
        # Every item is checked before the first one leaves.
        start = RECORD_SEPARATOR if self._is_sequence else b""
        lines = [
            start + json_bytes(self.codec.encode(item, f"body[{n}]", validate)) + b"\n"
            for n, item in enumerate(value)
        ]
        return Payload(media_type, recode_json(b"".join(lines), media_type))

    def sensitive_texts(self, value: object) -> Iterable[str]:
        of_one = super().sensitive_texts
        if isinstance(value, bytes):
            value = _records_in(value)
        if not isinstance(value, Iterable):
            return of_one(value)
        return [text for item in value for text in of_one(item)]


def _records_in(content: bytes) -> Iterator[object]:
    for line in content.splitlines():
        with suppress(UnreadableError):
            yield loads(line.removeprefix(RECORD_SEPARATOR))


class _BaseStream:
    def __init__(
        self, content: FramedContent, response: RawResponse, report: Report
    ) -> None:
        self.status_code = response.status_code
        self.headers = response.headers
        self._content = content
        self._response = response
        self._report = report
        self._framer = content.framer(response.max_bytes)
        self._frames: Iterator[Frame] = iter(())
        # By their standard, events are UTF-8 whatever the Content-Type says.
        is_events = content.format == "events"
        self._charset = None if is_events else response.content_type.charset

    async def _advance(self) -> Decoded | None:
        """Decode the next item. The connection is closed at the end, or on any error."""
        try:
            while (item := self._decode_next()) is None and self._response.reader:
                self._frames = self._framer.feed(await self._response.next_chunk())
        except BaseException:
            await self._close()
            raise
        return item

    def _decode_next(self) -> Decoded | None:
        data = b""
        try:
            for frame in self._frames:
                data = frame.data
                if charset := self._charset:
                    frame = frame._replace(data=as_utf8(data, charset))
                if item := self._content.decode_frame(frame, self._response.max_depth):
                    self._report(self._response, item.drift, data)
                    return item
        except UnreadableError as error:
            reason = str(error)
        else:
            return None
        raise self._response.unreadable(reason, data)

    async def _close(self) -> None:
        self._frames = iter(())
        await self._response.close()


class Stream(_BaseStream, Generic[T]):
    """Items as they arrive. Use it in a `with` block if you may stop early."""

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> T:
        item = run_sync(self._advance())
        if item is None:
            raise StopIteration
        value: T = item.value
        return value

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop reading, and give up the connection."""
        run_sync(self._close())


class AsyncStream(_BaseStream, Generic[T]):
    """Items as they arrive. Use it in an `async with` block if you may stop early."""

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> T:
        item = await self._advance()
        if item is None:
            raise StopAsyncIteration
        value: T = item.value
        return value

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Stop reading, and give up the connection."""
        await self._close()
