# Copied from wirewright's runtime. Change that, not this file.
"""One parameter of an operation, and how its value is written into a request."""

from collections.abc import Iterable

from ..errors import invalid_request
from ..models.codec import Codec
from ..text.headers import HeaderError, HeaderTable, cookie, header_table
from ..text.media_types import parse_media_type
from . import styles
from .content import json_bytes, texts_in, wire_text

_NOT_A_SEGMENT = ("", ".", "..")


class Parts:
    """What a call's parameters come to, already encoded."""

    __slots__ = ("cookies", "headers", "path", "query")

    def __init__(self) -> None:
        self.path: dict[str, str] = {}
        self.query: list[str] = []
        self.headers: HeaderTable = {}
        self.cookies: list[bytes] = []


class Parameter:
    """A parameter by its wire name; `argument` is its name in Python."""

    def __init__(
        self,
        name: str,
        location: str,
        annotation: object,
        *,
        argument: str | None = None,
        required: bool = False,
        style: str | None = None,
        explode: bool | None = None,
        allow_reserved: bool = False,
        media_type: str | None = None,
        constant: object = None,
    ) -> None:
        self.name = name
        self.location = location
        self.codec = Codec(annotation)
        self.argument = argument or name
        self.required = constant is None and (required or location == "path")
        self.constant = constant
        self._style = style or ("simple" if location in ("path", "header") else "form")
        self._explode = (
            self._style in ("form", "cookie") if explode is None else explode
        )
        self._allow_reserved = allow_reserved
        self._media = parse_media_type(media_type) if media_type else None
        self._write = {
            "path": self._write_path,
            "query": self._write_query,
            "querystring": self._write_querystring,
            "header": self._write_header,
            "cookie": self._write_cookie,
        }[location]

    def write(self, value: object, parts: Parts, validate: bool) -> None:
        """Check a value and add it to `parts`, or raise RequestValidationError."""
        if value is None:
            if self.required and (validate or self.location == "path"):
                raise invalid_request(self.argument, "is required")
            return
        # An int or a str with no rules is its own wire data.
        is_plain = type(value) in (int, str) and type(value) is self.codec.annotation
        data = value if is_plain else self.codec.encode(value, self.argument, validate)
        try:
            return self._write(self._as_media(data) if self._media else data, parts)
        except HeaderError as error:
            reason = str(error)
        except UnicodeError:
            reason = "is not valid Unicode"
        raise invalid_request(self.argument, reason)

    def sensitive_texts(self, value: object) -> Iterable[str]:
        """The texts in a value that must not be shown: all, if the whole is sensitive."""
        from ..models.markers import Sensitive

        notes = getattr(self.codec.annotation, "__metadata__", ())
        if not any(isinstance(note, Sensitive) for note in notes):
            return self.codec.sensitive_texts(value)
        return texts_in(self.codec.encode(value, self.argument, validate=False))

    def _as_media(self, data: object) -> object:
        assert self._media
        if self._media.family == "json":
            return json_bytes(data, self.argument).decode("utf-8")
        is_form = self._media.essence == "application/x-www-form-urlencoded"
        return data if is_form else wire_text(data, self.argument)

    def _write_path(self, data: object, parts: Parts) -> None:
        if type(data) is int and self._style == "simple":
            parts.path[self.name] = str(data)
            return
        reserved = self._allow_reserved
        escape = styles.escape_reserved_path if reserved else styles.escape_all
        text = styles.joined(self.name, data, self._style, self._explode, escape)
        if text in _NOT_A_SEGMENT or data in _NOT_A_SEGMENT:
            raise invalid_request(
                self.argument, 'a path value cannot be empty, "." or ".."'
            )
        parts.path[self.name] = text

    def _write_query(self, data: object, parts: Parts) -> None:
        reserved = self._allow_reserved
        escape = styles.escape_reserved_query if reserved else styles.escape_all
        found = styles.pairs(self.name, data, self._style, self._explode, escape)
        parts.query += map("=".join, found)

    def _write_querystring(self, data: object, parts: Parts) -> None:
        if isinstance(data, dict):
            self._write_query(data, parts)
        elif text := wire_text(data, self.argument):
            parts.query.append(styles.escape_all(text))

    def _write_header(self, data: object, parts: Parts) -> None:
        text = styles.joined(self.name, data, self._style, self._explode, str)
        parts.headers |= header_table([(self.name, text)])

    def _write_cookie(self, data: object, parts: Parts) -> None:
        escape: styles.Escape = str if self._style == "cookie" else styles.escape_cookie
        found = styles.pairs(self.name, data, "form", self._explode, escape)
        parts.cookies += (cookie(name, text) for name, text in found)
