# Copied from wirewright's runtime. Change that, not this file.
"""How a body is written and read in one media type: JSON, text and binary."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from ..errors import invalid_request
from ..faults import UnreadableError
from ..models.codec import Codec, Decoded
from ..models.files import is_file
from ..text.json_text import dumps, loads
from ..text.media_types import decode_text, marked_charset, parse_media_type
from .uploads import Upload, open_file

OCTET_STREAM = "application/octet-stream"

Format: TypeAlias = Literal[
    "json", "form", "multipart", "xml", "text", "json-lines", "events", "binary"
]


class Payload(NamedTuple):
    """A request body that is ready to send."""

    content_type: str
    data: bytes | Upload


class Content:
    """One media type of a request or a response. Subclasses encode and decode it."""

    format: ClassVar[Format]
    family: ClassVar[str] = ""
    """json, xml or text, if it is one: any label of that family may be read with it."""
    fallback_type: ClassVar[str] = OCTET_STREAM
    """What a request is labelled where the document gives a range."""
    carries_files: ClassVar[bool] = False
    is_streamed: ClassVar[bool] = False

    def __init__(self, annotation: object, media_type: str) -> None:
        self.annotation = annotation
        self.codec = Codec(annotation)
        self.media_type = media_type
        self.media = parse_media_type(media_type)

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        """Check and write `body=`, labelled `media_type`; or raise RequestValidationError."""
        raise invalid_request("body", f"cannot be sent as {self.media_type}")

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        """Read a whole body, whose label named `charset`; or raise UnreadableError."""
        raise UnreadableError(f"{self.media_type} cannot be read")

    def sensitive_texts(self, value: object) -> Iterable[str]:
        """The text of each sensitive field in a body."""
        return self.codec.sensitive_texts(value)


class JsonContent(Content):
    """JSON, under any of its media types."""

    format = "json"
    family = "json"
    fallback_type = "application/json"

    def __init__(self, annotation: object, media_type: str = fallback_type) -> None:
        super().__init__(annotation, media_type)

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        return Payload(
            media_type, json_bytes(self.codec.encode(value, "body", validate))
        )

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        return self.codec.decode_json(as_utf8(content, charset), max_depth)


class TextContent(Content):
    """Text, or one scalar written as text. Free text may also be sent from a file."""

    format = "text"
    family = "text"
    fallback_type = "text/plain"

    def __init__(self, annotation: object, media_type: str = fallback_type) -> None:
        super().__init__(annotation, media_type)

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        if self.annotation is str and is_file(value):
            return BinaryContent(self.media_type).encode(value, media_type, validate)
        text = wire_text(self.codec.encode(value, "body", validate))
        charset = parse_media_type(media_type).charset
        if not charset and not text.isascii():
            media_type += "; charset=utf-8"
        try:
            return Payload(media_type, text.encode(charset or "utf-8"))
        except UnicodeError:
            pass
        raise invalid_request("body", f"cannot be written in {charset or 'utf-8'}")

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        text = decode_text(content, charset)
        if self.annotation is str:
            return Decoded(text, ())
        return self.codec.decode_text(text.strip())


class BinaryContent(Content):
    """Bytes. A path or an open file is streamed."""

    format = "binary"
    carries_files = True

    def __init__(self, media_type: str = OCTET_STREAM) -> None:
        super().__init__(bytes, media_type)

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        if isinstance(value, str) and not validate:
            value = value.encode("utf-8", "replace")
        if not is_file(value):
            raise invalid_request(
                "body", "must be bytes, a Path or a file opened for bytes"
            )
        file = open_file(value, "body")
        if file.content_type:
            media_type = file.content_type
        elif media_type == OCTET_STREAM and self.media.is_range:
            media_type = file.guess_type([self.media_type])
        data = file.data
        return Payload(media_type, data if isinstance(data, bytes) else Upload([data]))

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        return Decoded(content, ())


def as_utf8(content: bytes, charset: str | None) -> bytes:
    """Recode JSON. Valid UTF-8 is believed over a label, which is often a mere default."""
    if charset is not None and charset.startswith(("utf-16", "utf-32")):
        return decode_text(content, charset).encode("utf-8")
    if marked_charset(content) is None:
        # Where nothing else is on offer, the parser finds any bad byte by itself.
        if charset in (None, "utf-8") or content.isascii():
            return content
        with suppress(UnicodeError):
            content.decode("utf-8")
            return content
    return decode_text(content, charset).encode("utf-8")


def parse_json(content: bytes, charset: str | None, max_depth: int) -> Any:
    """Read JSON as plain data."""
    return loads(as_utf8(content, charset), max_depth)


def json_bytes(data: object, name: str = "body") -> bytes:
    """Write wire data as JSON, or say that the argument `name` holds something else."""
    try:
        return dumps(data)
    except (ValueError, RecursionError):
        pass
    raise invalid_request(name, "holds a value that JSON cannot carry")


def wire_text(data: object, name: str = "body") -> str:
    """Write wire data as text: a scalar bare, null as nothing, anything else as JSON."""
    if isinstance(data, str):
        return data
    if data is None:
        return ""
    if type(data) is int:
        return str(data)
    return json_bytes(data, name).decode("utf-8")
