"""The views of a test's steps: the response, the call, the request and the result."""

from typing import Any, assert_never

from wirewright import media_types
from wirewright.api import negotiation
from wirewright.api.records import Api, Operation
from wirewright.api.types import FILE, STRING, ListOf, Model, Named, Type, without_null
from wirewright.emit.escaping import literal
from wirewright.emit.sample_calls.calls import CallView, call_view
from wirewright.emit.sample_calls.planner import (
    TRANSPORT_HEADERS,
    Call,
    Payload,
    successes_of,
)
from wirewright.emit.testing import wire
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.views import (
    BodyView,
    RequestView,
    ResponseView,
    ResultView,
)
from wirewright.samples.fitting import sole_fit
from wirewright.samples.xml_text import plain_text

_MOST_ATTRIBUTES = 3
_LONGEST_SHOWN = 40


class Steps:
    """Those of one operation."""

    def __init__(self, module: TestModule, api: Api, operation: Operation) -> None:
        self.module = module
        self.api = api
        self.operation = operation

    def named(self, type: Type, source: str) -> str:
        return self.module.constant(_hint(type), source)

    def content(self, payload: Payload) -> str:
        """Render a body for `server.reply`, which writes all but text and bytes as JSON."""
        content, data = payload.content, payload.data
        match content.format:
            case "xml":
                return self.module.xml(_hint(content.type), payload.xml)
            case "text" | "binary" | "events" | "json-lines":
                data = _as_text(payload)
                if not data.isascii() and _charset(payload.media_type):
                    data = _as_bytes(payload)
            case "json" | "form" | "multipart":
                if data is None or isinstance(data, str):
                    data = wire.json_text(data)
            case _:
                assert_never(content.format)
        return self.named(content.type, literal(data))

    def response(
        self,
        status: int,
        payload: Payload | None,
        headers: dict[str, str] | None = None,
    ) -> ResponseView:
        if payload is None:
            return ResponseView(status, headers=headers)
        return ResponseView(status, payload.media_type, self.content(payload), headers)

    def call(self, call: Call, method: str | None = None) -> CallView:
        return call_view(call, self.module.values, method)

    def request(
        self, call: Call, *, with_body: bool = True, is_download: bool = False
    ) -> RequestView:
        operation = self.operation
        head = wire.head_of(operation, call.arguments, self.api.schemes)
        implied = {}
        offered = operation.downloadable if is_download else successes_of(operation)
        if offered:
            implied["accept"] = negotiation.accept_header(
                operation, offered, call.wanted, is_download
            )
        if call.body:
            implied["content-type"] = _content_type(call.body)
        headers = {
            name: value
            for name, value in sorted((implied | head.headers).items())
            if name not in TRANSPORT_HEADERS and (name, value) != ("accept", "*/*")
        }
        body = self._sent_body(call.body) if with_body else None
        key = (operation.idempotency_key or "").lower()
        made = key if key and key not in headers else None
        return RequestView(operation.method, head.url, head.query, headers, body, made)

    def _sent_body(self, body: Payload | None) -> BodyView:
        if body is None:
            return BodyView("content", 'b""')
        content, data = body.content, body.data
        match content.format:
            case "xml":
                return BodyView("xml", self.module.xml(_hint(content.type), body.xml))
            case "json" if not isinstance(data, bool | None):
                return BodyView("json", literal(data))
            case "form":
                return BodyView("form", literal(wire.form_of(content, data)))
            case "multipart":
                parts = wire.multipart_of(content, data, self.api.definitions)
                return BodyView("parts", literal(parts))
            case "json" | "text" | "binary" | "events" | "json-lines":
                return BodyView("content", literal(_as_bytes(body)))
            case _:
                assert_never(content.format)

    def result(self, type: Type, value: Any) -> ResultView:
        """Expect a result's class, a few attributes, and all of its data."""
        values, definitions = self.module.values, self.api.definitions
        expected = self.named(type, values.decoded(type, value))
        if not isinstance(value, dict | list):
            return ResultView(expected)
        found, is_list = sole_fit(type, value, definitions), False
        if isinstance(found, ListOf) and isinstance(value, list) and value:
            value, is_list = value[0], True
            found = sole_fit(found.type_at(0), value, definitions)
        if not isinstance(found, Model):
            return ResultView(expected, is_compound=True)
        attributes = self._attributes(found, value)
        return ResultView(expected, True, values.model(found), is_list, attributes)

    def _attributes(self, model: Model, value: Any) -> tuple[tuple[str, str], ...]:
        found = []
        for field in model.fields:
            item = value.get(field.wire_name)
            if isinstance(item, dict | list | None) or len(str(item)) > _LONGEST_SHOWN:
                continue
            if sole_fit(field.type, item, self.api.definitions) not in (None, FILE):
                found.append((field.name, self.module.values.decoded(field.type, item)))
            if len(found) == _MOST_ATTRIBUTES:
                break
        return tuple(found)


def _hint(type: Type) -> str:
    """Name a constant after its type, since other operations may share it."""
    type = without_null(type)
    if isinstance(type, ListOf) and isinstance(type.item, Named):
        return f"{type.item.name}_list"
    if isinstance(type, Named):
        return type.name
    return "text" if type == STRING else "payload"


def _as_text(payload: Payload) -> str | bytes:
    format, data = payload.content.format, payload.data
    if format == "json-lines":
        start = "\x1e" if media_types.is_json_sequence(payload.media_type) else ""
        return f"{start}{wire.json_text(data)}\n"
    if format == "events":
        is_text = payload.content.type == STRING
        lines = (data if is_text else wire.json_text(data)).split("\n")
        return "".join(f"data: {line}\n" for line in lines) + "\n"
    return plain_text(data).encode() if format == "binary" else plain_text(data)


def _as_bytes(payload: Payload) -> bytes:
    text = _as_text(payload)
    if isinstance(text, bytes):
        return text
    try:
        return text.encode(_charset(payload.media_type) or "utf-8")
    except LookupError:
        return text.encode()


def _charset(media_type: str) -> str | None:
    return media_types.parameter(media_type, "charset") if ";" in media_type else None


def _content_type(body: Payload) -> str:
    """Give a request's Content-Type, less a multipart boundary."""
    media_type = body.media_type
    if body.content.format == "multipart":
        return media_types.without_parameter(media_type, "boundary")
    is_text = body.content.format == "text" and not _charset(media_type)
    if is_text and not plain_text(body.data).isascii():
        return f"{media_type}; charset=utf-8"
    return media_type
