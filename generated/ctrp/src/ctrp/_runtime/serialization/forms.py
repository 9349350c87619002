# Copied from wirewright's runtime. Change that, not this file.
"""Bodies in application/x-www-form-urlencoded."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import parse_qs, quote, unquote

from ..errors import invalid_request
from ..faults import UnreadableError
from ..models.codec import Decoded
from ..models.files import is_file
from ..text.media_types import decode_text, parse_media_type
from . import styles
from .content import Content, Payload, json_field, text_bytes
from .uploads import Upload, open_file


@dataclass(frozen=True, kw_only=True)
class Encoding:
    """How one property of a form or a multipart body is written."""

    content_type: str | None = None
    style: str | None = None
    explode: bool | None = None
    allow_reserved: bool = False
    takes_file: bool = False
    """The schema calls it a URI, which is how an uploaded file reads back."""

    @property
    def is_styled(self) -> bool:
        """Whether a style is asked for, which then overrides the content type."""
        return self.style is not None or self.explode is not None or self.allow_reserved

    def pairs(
        self, name: str, data: object, escape: styles.Escape
    ) -> list[tuple[str, str]]:
        style = self.style or "form"
        explode = style == "form" if self.explode is None else self.explode
        return styles.pairs(name, data, style, explode, escape)


_NOT_ASCII = re.compile("(?:%[89A-F][0-9A-F])+")
_DEFAULT = Encoding()
_NESTED = Encoding(style="deepObject")


class FormContent(Content):
    """A form. An object in it is written with brackets, unless its encoding differs."""

    format = "form"
    fallback_type = "application/x-www-form-urlencoded"

    def __init__(
        self,
        annotation: object,
        media_type: str = fallback_type,
        encodings: Mapping[str, Encoding] | None = None,
    ) -> None:
        super().__init__(annotation, media_type)
        self._encodings = encodings or {}

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        data = self.codec.encode(value, "body", validate)
        if isinstance(data, str):
            return Payload(media_type, text_bytes(data, media_type))
        if not isinstance(data, dict):
            raise invalid_request("body", "a form must be a model or a dict")
        found = [
            pair for item in data.items() for pair in self._pairs(*item, media_type)
        ]
        text = "&".join(map("=".join, found)).replace("%20", "+")
        return Payload(media_type, text.encode("ascii"))

    def _pairs(self, name: str, data: object, media_type: str) -> list[tuple[str, str]]:
        if is_file(data):
            content = b"".join(Upload([open_file(data, f"body.{name}").data]))
            return [(styles.escape_all(name), quote(content, safe=""))]
        encoding = self._encodings.get(name, _DEFAULT)
        if not encoding.is_styled and data is not None:
            if "json" in (encoding.content_type or ""):
                data = json_field(data, f"body.{name}")
            elif isinstance(data, dict):
                encoding = _NESTED
        reserved = encoding.allow_reserved
        escape = styles.escape_reserved_query if reserved else styles.escape_all
        found = encoding.pairs(name, data, escape)
        if parse_media_type(media_type).charset in (None, "utf-8"):
            return found

        def recode(run: re.Match[str]) -> str:
            return quote(text_bytes(unquote(run[0]), media_type, f"body.{name}"), "")

        return [
            (_NOT_ASCII.sub(recode, k), _NOT_ASCII.sub(recode, v)) for k, v in found
        ]

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        text = decode_text(content, charset).strip()
        if "=" not in text:
            raise UnreadableError("it is not a form")
        members = getattr(self.codec.conversion.adapter, "by_wire_name", {})
        data: dict[str, object] = {}
        fields = parse_qs(text, keep_blank_values=True, encoding=charset or "utf-8")
        for name, texts in fields.items():
            adapter = members[name].adapter if name in members else None
            if item := getattr(adapter, "item", None):
                data[name] = [item.from_text(each) for each in texts]
            elif len(texts) > 1:
                data[name] = texts
            else:
                data[name] = adapter.from_text(texts[0]) if adapter else texts[0]
        return self.codec.decode_data(data)
