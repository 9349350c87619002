# Copied from wirewright's runtime. Change that, not this file.
"""A request as the fake API sees it: decoded from what the client sent."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, assert_never

import httpx2

from ..faults import UnreadableError
from ..models.codec import Codec
from ..models.files import is_file
from ..operations.operation import Call
from ..serialization.content import Content
from ..text.json_text import DEFAULT_MAX_DEPTH
from ..text.media_types import parse_media_type
from ..transport.negotiation import choose


@dataclass(frozen=True, repr=False)
class FakeCall:
    """One request that reached the fake API. A retry is a call of its own."""

    operation: str
    """The method's name, such as `kits.get_kit`."""
    arguments: dict[str, Any]
    """The parameters that were sent, by their Python names."""
    body: Any
    """A model or other value, as a server would decode it. A file is its bytes."""
    request: httpx2.Request

    def __repr__(self) -> str:
        return f"<FakeCall {self.operation}({', '.join(self.arguments)})>"


def decode_call(call: Call[Any], request: httpx2.Request) -> FakeCall:
    arguments = {
        parameter.argument: _as_received(parameter.codec, value)
        for parameter in call.operation.parameters
        if (value := call.arguments.get(parameter.argument)) is not None
    }
    return FakeCall(call.operation.name, arguments, _body(call, request), request)


def _as_received(codec: Codec, value: object) -> object:
    data = codec.encode(value, "", validate=False)
    try:
        return codec.decode_data(data).value
    except UnreadableError:
        return data


def _body(call: Call[Any], request: httpx2.Request) -> object:
    declared, content_type = call.operation.body, request.headers.get("Content-Type")
    if not (declared and declared.contents and content_type):
        return request.content or None
    content = choose(declared.contents, content_type)[0]
    try:
        return _decode(content, content_type, call.body, request.content)
    except UnreadableError:
        return request.content


def _decode(content: Content, content_type: str, given: object, sent: bytes) -> object:
    match content.format:
        case "json" | "xml" | "text" | "form" | "binary":
            charset = parse_media_type(content_type).charset
            return content.decode(sent, charset, DEFAULT_MAX_DEPTH).value
        case "json-lines":
            records = sent.replace(b"\x1e", b"").splitlines()
            return [content.codec.decode_json(each).value for each in records if each]
        case "multipart":
            data = content.codec.encode(given, "body", validate=False)
            data = _with_files(data, _uploads(content_type, sent))
            return content.codec.check(data, "body", validate=False)
        case "events":
            return sent
        case _:
            assert_never(content.format)


def _uploads(content_type: str, sent: bytes) -> Iterator[bytes]:
    """Yield the content of each part that holds a file."""
    boundary = content_type.rpartition("boundary=")[2].encode("ascii")
    for part in (b"\r\n" + sent).split(b"\r\n--" + boundary)[1:-1]:
        head, _, data = part.partition(b"\r\n\r\n")
        if b"; filename=" in head:
            yield data


def _with_files(data: object, uploads: Iterator[bytes]) -> object:
    """Sending has used up any open file, so its bytes are taken from the request."""
    if is_file(data):
        return next(uploads, data)
    if isinstance(data, dict):
        return {name: _with_files(value, uploads) for name, value in data.items()}
    if isinstance(data, list):
        return [_with_files(value, uploads) for value in data]
    return data
