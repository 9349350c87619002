# Copied from wirewright's runtime. Change that, not this file.
"""How a body is written and read in one media type: JSON, text and binary."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self, TypeAlias

from ..errors import invalid_request
from ..faults import UnreadableError
from ..models.codec import Codec, Decoded
from ..models.files import is_file
from ..models.markers import Sensitive
from ..text.json_text import dumps, loads
from ..text.media_types import (
    decode_text,
    marked_charset,
    parse_media_type,
    without_charset,
)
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
    """json, xml or text, if it is one: any Content-Type of that family may be read with it."""
    fallback_type: ClassVar[str] = OCTET_STREAM
    """The Content-Type of a request where the document gives a range."""
    carries_files: ClassVar[bool] = False
    is_streamed: ClassVar[bool] = False
    is_any_json = False
    """JSON of any shape, which is also how frameworks declare files and streams."""
    is_sensitive = False

    def __init__(self, annotation: object, media_type: str) -> None:
        self.annotation = annotation
        self.codec = Codec(annotation)
        self.media_type = media_type
        self.media = parse_media_type(media_type)

    def as_sensitive(self) -> Self:
        """Mark the body as secret as a whole, rather than field by field."""
        self.is_sensitive = True
        self.codec = Codec(Annotated[self.annotation, Sensitive()])
        return self

    def takes_file(self) -> bool:
        """Tell whether `body=` may be a file, which is then sent as it is."""
        return False

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        """Check and write `body=` as `media_type`; or raise RequestValidationError."""
        raise invalid_request("body", f"cannot be sent as {self.media_type}")

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        """Read a whole body, whose Content-Type named `charset`; or raise UnreadableError."""
        raise UnreadableError(f"{self.media_type} cannot be read")

    def sensitive_texts(self, value: object) -> Iterable[str]:
        """The texts in a body that must not be shown."""
        if not self.is_sensitive:
            return self.codec.sensitive_texts(value)
        if isinstance(value, bytes):
            text = decode_text(value, None)
            return [text, *text.splitlines()]
        return texts_in(self.codec.encode(value, "", validate=False))


class JsonContent(Content):
    """JSON, under any of its media types."""

    format = "json"
    family = "json"
    fallback_type = "application/json"

    def __init__(self, annotation: object, media_type: str = fallback_type) -> None:
        super().__init__(annotation, media_type)
        self.is_any_json = annotation is Any
        self._is_merge_patch = self.media.essence.endswith("merge-patch+json")

    def takes_file(self) -> bool:
        return self.media.is_range

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        if self._is_merge_patch:
            from .leniency import encode_merge_patch

            data = encode_merge_patch(self.codec, value, validate)
        else:
            data = self.codec.encode(value, "body", validate)
        return Payload(media_type, recode_json(json_bytes(data), media_type))

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        return self.codec.decode_json(as_utf8(content, charset), max_depth)


class TextContent(Content):
    """Text, or one scalar written as text. Free text may also be sent from a file."""

    format = "text"
    family = "text"
    fallback_type = "text/plain"

    def __init__(self, annotation: object, media_type: str = fallback_type) -> None:
        super().__init__(annotation, media_type)

    def takes_file(self) -> bool:
        return self.annotation is str

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        text = wire_text(self.codec.encode(value, "body", validate))
        if not parse_media_type(media_type).charset and not text.isascii():
            media_type = f"{without_charset(media_type)}; charset=utf-8"
        return Payload(media_type, text_bytes(text, media_type))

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

    def takes_file(self) -> bool:
        return True

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        if isinstance(value, str) and not validate:
            value = value.encode("utf-8", "replace")
        if not is_file(value):
            raise invalid_request(
                "body", "must be bytes, a Path or a file opened for bytes"
            )
        return file_payload(value, self, media_type)

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        return Decoded(content, ())


def file_payload(value: object, content: Content, media_type: str) -> Payload:
    """Send a file as it is. Within a range, its own type is used."""
    file = open_file(value, "body")
    if file.content_type:
        media_type = file.content_type
    elif parse_media_type(media_type).is_range:
        found = file.type_among([media_type])
        is_text = content.family == "text"
        media_type = found or (content.fallback_type if is_text else OCTET_STREAM)
    data = file.data
    return Payload(media_type, data if isinstance(data, bytes) else Upload([data]))


def text_bytes(text: str, media_type: str, name: str = "body") -> bytes:
    """Write text in the charset that a media type names, or else in UTF-8."""
    charset = parse_media_type(media_type).charset or "utf-8"
    with suppress(UnicodeError):
        return text.encode(charset)
    raise invalid_request(name, f"cannot be written in {charset}")


def recode_json(utf8: bytes, media_type: str) -> bytes:
    """Put JSON into the charset that a media type names. Escapes serve in any."""
    if parse_media_type(media_type).charset in (None, "utf-8"):
        return utf8
    text = re.sub(r"[^\0-\x7f]+", lambda run: json.dumps(run[0])[1:-1], utf8.decode())
    return text_bytes(text, media_type)


def as_utf8(content: bytes, charset: str | None) -> bytes:
    """Recode JSON. Valid UTF-8 is trusted over `charset`, which is often a mere default."""
    if charset is not None and charset.startswith(("utf-16", "utf-32", "iso2022")):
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


def json_field(data: object, name: str) -> str:
    """Write a field that is declared as JSON. Text that already is JSON stays as it is."""
    if isinstance(data, str) and data.lstrip().startswith(("{", "[", '"')):
        with suppress(UnreadableError):
            loads(data)
            return data
    return json_bytes(data, name).decode("utf-8")


def texts_in(data: object) -> Iterator[str]:
    """Yield the text of each string and number in wire data."""
    waiting = [data]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list):
            waiting += value.values() if isinstance(value, dict) else value
        elif not (value is None or isinstance(value, bool) or is_file(value)):
            yield str(getattr(value, "written", value))


def wire_text(data: object, name: str = "body") -> str:
    """Write wire data as text: a scalar bare, null as nothing, anything else as JSON."""
    if isinstance(data, str):
        return data
    if data is None:
        return ""
    if type(data) is int:
        return str(data)
    return json_bytes(data, name).decode("utf-8")
