# Copied from wirewright's runtime. Change that, not this file.
"""OpenAPI's ways of writing a value in a path, a query, a form, a header or a cookie."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias
from urllib.parse import quote, unquote

from .content import wire_text

Escape: TypeAlias = Callable[[str], str]

_DELIMITERS = {"spaceDelimited": "%20", "pipeDelimited": "%7C", "tabDelimited": "%09"}
_ESCAPED_PERCENT = re.compile("%25(?=[0-9A-Fa-f]{2})")


def escape_all(text: str) -> str:
    """Percent-encode all but the unreserved characters."""
    return text if text.isascii() and text.isalnum() else quote(text, safe="")


def escape_reserved_query(text: str) -> str:
    """For allowReserved: encode only what would end the value or change its meaning."""
    return _ESCAPED_PERCENT.sub("%", quote(text, safe=":/?@!$'()*,;="))


def escape_reserved_path(text: str) -> str:
    """For allowReserved: encode only what would change the route."""
    return quote(text, safe=":@!$&'()*+,=")


def escape_cookie(text: str) -> str:
    """Percent-encode what a cookie's value cannot hold."""
    return quote(text, safe="!#$&'()*+/:<=>?@[]^`{|}")


def joined(name: str, data: object, style: str, explode: bool, escape: Escape) -> str:
    """Write a value in the simple, label, matrix or delimited styles."""
    if style == "simple" and isinstance(data, (str, int)):
        return escape(wire_text(data, name))
    if style == "matrix":
        found = pairs(name, data, "form", explode, escape)
        return "".join(f";{key}={text}" if text else f";{key}" for key, text in found)
    if explode and isinstance(data, dict):
        texts = [
            f"{key}={text}" for key, text in pairs(name, data, "form", True, escape)
        ]
    else:
        texts = _texts(name, data, escape)
    if style == "label":
        return "." + ("." if explode else ",").join(texts)
    return _delimiter(style, escape).join(texts)


def _delimiter(style: str, escape: Escape) -> str:
    delimiter = _DELIMITERS.get(style, ",")
    return unquote(delimiter) if escape is str else delimiter


def pairs(
    name: str, data: object, style: str, explode: bool, escape: Escape
) -> list[tuple[str, str]]:
    """Write a value as names and texts, in the form, delimited or deepObject styles.

    With `str` for `escape`, names and delimiters are not encoded either.
    """
    key = escape if escape is str else escape_all
    if style == "deepObject":
        found = _bracketed(name, data)
    elif not explode:
        texts = _texts(name, data, escape)
        return [(key(name), _delimiter(style, escape).join(texts))] if texts else []
    elif isinstance(data, dict):
        found = (pair for k, value in data.items() for pair in _repeated(str(k), value))
    else:
        found = _repeated(name, data)
    return [(key(each), escape(wire_text(value, name))) for each, value in found]


def _texts(name: str, data: object, escape: Escape) -> list[str]:
    if isinstance(data, dict):
        data = [each for pair in data.items() if pair[1] is not None for each in pair]
    values = data if isinstance(data, list) else [data]
    return [escape(wire_text(each, name)) for each in values if each is not None]


def _repeated(name: str, data: object) -> Iterator[tuple[str, object]]:
    """Repeat the name for a flat list. What is nested has no form but brackets."""
    if isinstance(data, list) and not any(isinstance(x, dict | list) for x in data):
        return ((name, each) for each in data if each is not None)
    return _bracketed(name, data)


def _bracketed(name: str, data: object) -> Iterator[tuple[str, object]]:
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _bracketed(f"{name}[{key}]", value)
    elif data is not None:
        yield name, data
