"""Spells the statements of a test: the reply, the call, and what must have been sent."""

import re
from collections.abc import Sequence
from typing import Any

from wirewright.api.records import Api, Content, Operation
from wirewright.api.types import FILE, STRING, ListOf, Named, Type, without_null
from wirewright.emit import expressions
from wirewright.emit.escaping import literal
from wirewright.emit.testing import media, wire
from wirewright.emit.testing.exchanges import (
    TRANSPORT_HEADERS,
    Call,
    Payload,
    successes_of,
)
from wirewright.emit.testing.module import TestModule
from wirewright.samples.xml_text import plain_text

_COMPARES_XML = re.compile(r"assert \S+\.xml == parse_xml\(")
_CHARSET = re.compile(r""";\s*charset\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)
_CHARSET_PARAMETER = re.compile(r"\s*;\s*charset\s*=[^;]*", re.IGNORECASE)
_BOUNDARY = re.compile(r";\s*boundary=[^;]*", re.IGNORECASE)


class Statements:
    """Those of one operation."""

    def __init__(self, module: TestModule, api: Api, operation: Operation) -> None:
        self.module = module
        self.api = api
        self.operation = operation

    def add(
        self, name: str, blocks: list[list[str]], *decorators: str, columns: str = ""
    ) -> None:
        lines = [line for block in blocks for line in block]
        fixtures = ["client", "server"]
        if any(line.startswith("assert as_data(") for line in lines):
            fixtures.append("as_data")
        if any(_COMPARES_XML.match(line) for line in lines):
            fixtures.append("parse_xml")
        fixtures += [columns] if columns else []
        if self.operation.docs.deprecated:
            mark = f'{self.module.pytest}.mark.filterwarnings("ignore::DeprecationWarning")'
            decorators = (mark, *decorators)
        self.module.add(name, ", ".join(fixtures), blocks, *decorators)

    def hint(self, type: Type) -> str:
        """Name a constant after its type, since other operations may share it."""
        type = without_null(type)
        if isinstance(type, ListOf) and isinstance(type.item, Named):
            return f"{type.item.name}_list"
        if isinstance(type, Named):
            return type.name
        return "text" if type == STRING else "payload"

    def named(self, type: Type, source: str) -> str:
        return self.module.constant(self.hint(type), source)

    def content(self, payload: Payload) -> str:
        """Spell a body for `server.reply`, which writes all but text and bytes as JSON."""
        content, data = payload.content, payload.data
        if content.format == "xml":
            return self.module.xml(self.hint(content.type), payload.xml)
        if content.format in ("text", "binary", "events", "json-lines"):
            data = _as_text(payload)
            if not data.isascii() and _CHARSET.search(payload.media_type):
                data = _as_bytes(payload)
        elif data is None or isinstance(data, str):
            data = wire.json_text(data)
        return self.named(content.type, literal(data))

    def reply(self, status: int, payload: Payload | None, **keywords: str) -> str:
        body = (literal(payload.media_type), self.content(payload)) if payload else ()
        return expressions.call("server.reply", str(status), *body, **keywords)

    def call(self, call: Call, method: str | None = None) -> str:
        values = self.module.values
        spelt = [(p, values.argument(p.type, value)) for p, value in call.arguments]
        path = ["client", self.operation.group, method or self.operation.name]
        options = literal({"media_type": call.wanted}) if call.wanted else None
        return expressions.call(
            ".".join(filter(None, path)),
            *(source for p, source in spelt if p.location == "path"),
            *(f"{p.name}={source}" for p, source in spelt if p.location != "path"),
            body=self._body(call.body) if call.body else None,
            options=options,
        )

    def _body(self, body: Payload) -> str:
        content, files = body.content, None
        if content.format == "binary":
            return literal(body.data.encode())
        if content.format == "multipart" and content.type == FILE:
            return literal(wire.upload(body.data, None))
        if content.format == "multipart":
            files = wire.multipart_of(content, body.data, self.api.definitions)[1]
        source = self.module.values.argument(content.type, body.data, files)
        return f"[{source}]" if content.format == "json-lines" else source

    def head(self, call: Call, acceptable: Sequence[Content] = ()) -> wire.Head:
        head = wire.head_of(self.operation, call.arguments, self.api.schemes)
        headers = {}
        if acceptable := acceptable or successes_of(self.operation):
            accepted = media.chosen(acceptable, call.wanted)[1]
            headers["accept"] = _CHARSET_PARAMETER.sub("", accepted).strip()
        if call.body:
            headers["content-type"] = _label(call.body)
        head.headers = {
            name: value
            for name, value in sorted((headers | head.headers).items())
            if name not in TRANSPORT_HEADERS and (name, value) != ("accept", "*/*")
        }
        return head

    def sent(self, call: Call, acceptable: Sequence[Content] = ()) -> list[str]:
        head = self.head(call, acceptable)
        return [
            "(request,) = server.requests",
            f"assert request.method == {literal(self.operation.method)}",
            f"assert request.url == {literal(head.url)}",
            f"assert request.query == {literal(head.query)}",
            f"assert request.headers == {literal(head.headers)}",
            self.sent_body("request", call.body),
        ]

    def sent_body(self, request: str, body: Payload | None) -> str:
        if body is None:
            return f'assert {request}.content == b""'
        content, data = body.content, body.data
        if content.format == "xml":
            text = self.module.xml(self.hint(content.type), body.xml)
            return f"assert {request}.xml == parse_xml({text})"
        view: tuple[str, Any]
        if content.format == "json" and not isinstance(data, bool | None):
            view = "json", data
        elif content.format == "form":
            view = "form", wire.form_of(content, data)
        elif content.format == "multipart":
            view = "parts", wire.multipart_of(content, data, self.api.definitions)[0]
        else:
            view = "content", _as_bytes(body)
        return f"assert {request}.{view[0]} == {literal(view[1])}"


def _as_text(payload: Payload) -> str | bytes:
    format, data = payload.content.format, payload.data
    if format == "json-lines":
        start = "\x1e" if "json-seq" in payload.media_type else ""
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
    named = _CHARSET.search(payload.media_type)
    try:
        return text.encode(named[1] if named else "utf-8")
    except LookupError:
        return text.encode()


def _label(body: Payload) -> str:
    """Give a request's Content-Type, less a multipart boundary."""
    media_type = body.media_type
    if body.content.format == "multipart":
        return _BOUNDARY.sub("", media_type)
    is_text = body.content.format == "text" and not _CHARSET.search(media_type)
    if is_text and not plain_text(body.data).isascii():
        return f"{media_type}; charset=utf-8"
    return media_type
