# Copied from wirewright's runtime. Change that, not this file.
"""Multipart bodies, whose files are streamed."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..errors import invalid_request
from ..models.files import is_file
from ..text.media_types import parse_media_type
from .content import Content, Payload, json_field, recode_json, text_bytes, wire_text
from .forms import Encoding
from .uploads import Source, Upload, open_file

_DEFAULT = Encoding()
_ENDS_A_NAME = re.compile(r'["\\\x00-\x1f\x7f]')


class _Part(NamedTuple):
    name: str | None
    data: bytes | Source
    content_type: str | None = None
    filename: str | None = None

    def head(self) -> bytes:
        lines = []
        if self.name is not None:
            disposition = f'Content-Disposition: form-data; name="{_quoted(self.name)}"'
            if self.filename is not None:
                disposition += f'; filename="{_quoted(self.filename)}"'
            lines.append(disposition)
        if self.content_type:
            lines.append(f"Content-Type: {' '.join(self.content_type.split())}")
        return "\r\n".join([*lines, "", ""] if lines else ["", ""]).encode(
            "utf-8", "replace"
        )


class MultipartContent(Content):
    """A body with a part for each property, and for each item of a list."""

    format = "multipart"
    fallback_type = "multipart/form-data"
    carries_files = True

    def __init__(
        self,
        annotation: object,
        media_type: str = fallback_type,
        encodings: Mapping[str, Encoding] | None = None,
    ) -> None:
        super().__init__(annotation, media_type)
        self._encodings = encodings or {}
        self._uri_fields = {k for k, each in self._encodings.items() if each.takes_file}

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        if self._uri_fields:
            from .leniency import encode_with_files

            data = encode_with_files(self.codec, value, validate, self._uri_fields)
        else:
            data = self.codec.encode(value, "body", validate)
        if isinstance(data, dict):
            parts = [part for item in data.items() for part in self._parts(*item)]
        elif isinstance(data, list):
            parts = [_part(None, each, _DEFAULT) for each in data]
        elif is_file(data):
            parts = [_part("file", data, _DEFAULT)]
        else:
            raise invalid_request("body", "a multipart body must be a model or a dict")
        boundary = os.urandom(16).hex()
        mark = f"--{boundary}".encode("ascii")
        pieces: list[bytes | Source] = []
        for part in parts:
            pieces += [mark + b"\r\n" + part.head(), part.data, b"\r\n"]
        pieces.append(mark + b"--\r\n")
        content_type = re.sub(r"(?i);\s*boundary=[^;]*", "", media_type)
        content_type += f"; boundary={boundary}"
        fixed = [piece for piece in pieces if isinstance(piece, bytes)]
        return Payload(
            content_type, b"".join(fixed) if fixed == pieces else Upload(pieces)
        )

    def _parts(self, name: str, data: object) -> Iterator[_Part]:
        encoding = self._encodings.get(name, _DEFAULT)
        values = data if isinstance(data, list) else [data]
        if encoding.is_styled and not any(map(is_file, values)):
            for key, text in encoding.pairs(name, data, str):
                yield _Part(key, text.encode("utf-8"))
        else:
            yield from (
                _part(name, each, encoding) for each in values if each is not None
            )


def _part(name: str | None, value: object, encoding: Encoding) -> _Part:
    path = "body" if name is None else f"body.{name}"
    allowed = [
        each.strip() for each in (encoding.content_type or "").split(",") if each
    ]
    if is_file(value):
        file = open_file(value, path)
        content_type = file.content_type or file.guess_type(allowed)
        # Servers take a part without a filename for text.
        return _Part(name, file.data, content_type, file.name or name)
    declared = next((each for each in allowed if "*" not in each), "")
    if parse_media_type(declared).family == "json":
        utf8 = json_field(value, path).encode("utf-8")
        return _Part(name, recode_json(utf8, declared), declared)
    if isinstance(value, dict | list) and "json" not in declared:
        declared = "application/json"
    return _Part(name, text_bytes(wire_text(value, path), declared, path), declared)


def _quoted(name: str) -> str:
    """Escape as browsers do, so that a name cannot end its quotes or its line."""
    return _ENDS_A_NAME.sub(lambda found: f"%{ord(found[0]):02X}", name)
