# Copied from wirewright's runtime. Change that, not this file.
"""Holds a stub's result to the document, and writes it as a server would."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, assert_never

import httpx2

from ..errors import RequestValidationError
from ..faults import UnreadableError
from ..models.adapter import Mode, Purpose, Walk
from ..models.codec import Codec, declared_fields
from ..models.files import is_file
from ..operations.operation import Operation
from ..serialization.content import OCTET_STREAM, Content, wire_text
from ..serialization.uploads import Upload, open_file
from ..text.json_text import dumps
from ..text.media_types import without_charset
from ..transport.negotiation import choose
from .replies import ErrorResponse, Reply

XmlWriter: TypeAlias = Callable[[Content, object], bytes]

_ANY = Codec(Any)
_BODILESS = (204, 205, 304)
_MESSAGE_FIELDS = (
    *("message", "errormessage", "detail", "msg", "errordescription", "error"),
    *("errordata", "description", "reason", "title"),
)


@dataclass(frozen=True, kw_only=True)
class PartialReply(Reply):
    """A result of which only the part at these wire names is held to the document."""

    checked: tuple[str, ...] = ()


class _Body(NamedTuple):
    content_type: str | None
    data: bytes


_NO_BODY = _Body(None, b"")


class _Mismatch(Exception):
    """A value is not what one content of the document describes."""


class ResponseWriter:
    """Writes the responses of one operation."""

    def __init__(self, operation: Operation[Any], write_xml: XmlWriter | None) -> None:
        self._operation = operation
        self._write_xml = write_xml

    def write(self, outcome: object, accept: str = "") -> httpx2.Response:
        """Write a result, a `Reply` or an `ErrorResponse`; or raise ValueError."""
        wanted = accept.partition(",")[0] or None
        if not isinstance(outcome, Reply | ErrorResponse):
            outcome = Reply(outcome)
        try:
            if isinstance(outcome, Reply):
                status, body = self._success(outcome, wanted)
            else:
                status, body = outcome.status, self._error(outcome, wanted)
        except (_Mismatch, RequestValidationError) as error:
            raise ValueError(
                f"The stub of {self._operation.name} departs from the document: "
                f"{error}. To send it anyway, give Reply(..., validate=False)."
            ) from None
        headers = httpx2.Headers({"Content-Length": str(len(body.data))})
        if body.content_type:
            headers["Content-Type"] = body.content_type
        headers.update(outcome.headers)
        stream = httpx2.ByteStream(body.data)
        return httpx2.Response(status, headers=headers, stream=stream)

    def _success(self, reply: Reply, wanted: str | None) -> tuple[int, _Body]:
        """Use the first declared success that can carry the result."""
        mismatches = []
        for status, contents in self._successes(reply):
            if not contents:
                with suppress(_Mismatch):
                    return status, self._undescribed(reply, status)
            for content, media_type in _in_order(contents, wanted):
                try:
                    return status, self._result(reply, content, media_type)
                except _Mismatch as mismatch:
                    mismatches.append(mismatch)
        raise mismatches[0] if mismatches else _Mismatch("the response has no body")

    def _successes(self, reply: Reply) -> list[tuple[int, Sequence[Content]]]:
        operation = self._operation
        if reply.status in _BODILESS and reply.status:
            return [(reply.status, ())]
        if reply.status:
            declared = operation.declared(reply.status)
            contents = operation.success_contents if declared is None else declared
            return [(reply.status, contents)]
        found = [
            (int(status.replace("X", "0")), contents)
            for status, contents in sorted(operation.responses.items())
            if status.startswith("2")
        ]
        if reply.result is None:
            found.sort(key=lambda success: bool(success[1]))
        return found or [(200, operation.success_contents)]

    def _undescribed(self, reply: Reply, status: int) -> _Body:
        is_described = status in _BODILESS or self._operation.success_contents
        if is_described and reply.result is not None and reply.validate:
            raise _Mismatch
        return _by_its_type(reply.result)

    def _result(self, reply: Reply, content: Content, media_type: str) -> _Body:
        result, key = reply.result, self._operation.unwrap
        if not reply.validate and (result is None or isinstance(result, bytes)):
            return _Body(media_type, result or b"")
        under = reply.checked if isinstance(reply, PartialReply) else ()
        if key and key in declared_fields(content.annotation):
            result, under = {key: result}, (key, *under)
        return self._body(result, content, media_type, reply.validate, under)

    def _error(self, error: ErrorResponse, wanted: str | None) -> _Body:
        operation, body = self._operation, error.body
        contents = operation.declared(error.status) or operation.responses.get(
            "default"
        )
        if not contents or body is None or isinstance(body, bytes):
            return _by_its_type(body)
        for content, media_type in _in_order(contents, wanted):
            if content.format in ("json", "xml"):
                if not isinstance(body, str):
                    return self._body(body, content, media_type, validate=True)
                if data := _with_message(content.annotation, body):
                    return self._body(data, content, media_type, validate=False)
        return _by_its_type(body)

    def _body(
        self,
        value: Any,
        content: Content,
        media_type: str,
        validate: bool,
        under: tuple[str, ...] = (),
    ) -> _Body:
        def load(item: object) -> tuple[object, Any]:
            return _load(content.codec, item, validate, under)

        match content.format:
            case "json":
                if is_file(value) and content.annotation is Any:
                    return _by_its_type(value)
                data = dumps(load(value)[1])
            case "xml":
                assert self._write_xml
                data = self._write_xml(content, load(value)[0])
            case "text":
                data = wire_text(load(value)[1]).encode("utf-8")
                media_type += "; charset=utf-8"
            case "form" | "multipart":
                media_type, encoded = content.encode(value, media_type, validate)
                data = encoded if isinstance(encoded, bytes) else b"".join(encoded)
            case "binary":
                if not is_file(value):
                    raise _Mismatch("it must be bytes")
                data = _by_its_type(value).data
            case "json-lines":
                start = b"\x1e" if media_type.endswith("json-seq") else b""
                lines = (dumps(load(item)[1]) for item in _items(value))
                data = b"".join(start + line + b"\n" for line in lines)
            case "events":
                data = b"".join(_event(item, content, load) for item in _items(value))
            case _:
                assert_never(content.format)
        return _Body(media_type, data)


def _in_order(
    contents: Sequence[Content], wanted: str | None
) -> Iterator[tuple[Content, str]]:
    """Yield each content with its Content-Type, the one that was asked for first."""
    chosen = choose(contents, wanted)[0] if contents else None
    for content in sorted(contents, key=lambda each: each is not chosen):
        is_range = content.media.is_range
        named = content.fallback_type if is_range else content.media_type
        if is_range and not content.media.covers(named):
            named = content.media.essence.replace("*", "x-fake")
        yield content, without_charset(named)


def _load(
    codec: Codec, value: object, validate: bool, under: tuple[str, ...] = ()
) -> tuple[object, Any]:
    """Give a value as models, and as wire data that the client would find no drift in."""
    adapter = codec.conversion.adapter
    loaded = adapter.load(value, Walk(Mode.BUILD))
    data = adapter.dump(loaded, Purpose.WHOLE)
    if validate:
        walk = Walk(Mode.RECEIVE)
        adapter.load(data, walk)
        if found := [p for p in walk.problems if p.path[: len(under)] == under]:
            raise _Mismatch("; ".join(str(problem.fault()) for problem in found))
    return loaded, data


def _by_its_type(value: object) -> _Body:
    if value is None:
        return _NO_BODY
    if isinstance(value, str):
        return _Body("text/plain; charset=utf-8", value.encode("utf-8"))
    if is_file(value):
        return _Body(OCTET_STREAM, b"".join(Upload([open_file(value, "result").data])))
    return _Body("application/json", dumps(_load(_ANY, value, validate=False)[1]))


def _with_message(annotation: object, message: str, depth: int = 3) -> dict[str, Any]:
    """Put a message into the field of an error model that is meant for one."""
    fields = declared_fields(annotation) if depth else {}
    names = {name.lower().replace("_", ""): name for name in fields}
    for name in filter(None, map(names.get, _MESSAGE_FIELDS)):
        if inner := _with_message(fields[name], message, depth - 1):
            return {name: inner}
        with suppress(_Mismatch, UnreadableError):
            _load(Codec(annotation), {name: message}, validate=True, under=(name,))
            return {name: message}
    return {}


def _items(value: object) -> Iterable[object]:
    is_one = isinstance(value, str | bytes | Mapping) or hasattr(value, "__wire__")
    if is_one or not isinstance(value, Iterable):
        raise _Mismatch("a stream must be a list of its items")
    return value


def _event(
    item: Any, content: Content, load: Callable[[object], tuple[object, Any]]
) -> bytes:
    """Write a `ServerSentEvent`, or an event with this data."""
    lines = []
    if type(item).__name__ == "ServerSentEvent":
        named = ((name, getattr(item, name)) for name in ("event", "id", "retry"))
        lines = [f"{name}: {value}".encode() for name, value in named if value]
        item = item.data
    data = load(item)[1]
    text = wire_text(data).encode() if content.annotation is str else dumps(data)
    lines += [b"data: " + line for line in text.splitlines() or [b""]]
    return b"\n".join([*lines, b"", b""])
