# Copied from wirewright's runtime. Change that, not this file.
"""Headers and cookies, checked so that no value can add another."""

import re
from collections.abc import Iterable
from typing import TypeAlias

HeaderTable: TypeAlias = dict[bytes, tuple[bytes, bytes]]
"""Names and values by lower-case name, so that a later one replaces an earlier."""

_TOKEN = re.compile(r"[-!#$%&'*+.^_`|~0-9A-Za-z]+")
_FORBIDDEN = re.compile("[\x00-\x08\x0a-\x1f\x7f\x85\u2028\u2029\ud800-\udfff]")
# A wrong length would let the rest of a body pass for another request.
_FRAMING = (b"content-length", b"transfer-encoding")


class HeaderError(ValueError):
    """A header or a cookie cannot be sent. The message does not hold its value."""


def header_table(headers: Iterable[tuple[str, str]]) -> HeaderTable:
    """Check and encode headers."""
    table: HeaderTable = {}
    for name, value in headers:
        if not isinstance(name, str) or not _TOKEN.fullmatch(name):
            raise HeaderError("a header's name holds a character that is not allowed")
        if not isinstance(value, str):
            raise HeaderError(f"the header {name} must be a string")
        if _FORBIDDEN.search(value):
            raise HeaderError(f"the header {name} cannot hold a control character")
        key = name.encode("ascii")
        if key.lower() not in _FRAMING:
            table[key.lower()] = key, value.strip(" \t").encode("utf-8")
    return table


def cookie(name: str, value: str) -> bytes:
    """Check and encode one cookie."""
    if not name or re.search(r"[;=,\s]", name) or _FORBIDDEN.search(name):
        raise HeaderError("a cookie's name holds a character that is not allowed")
    if ";" in value or _FORBIDDEN.search(value):
        raise HeaderError("a cookie cannot hold a semicolon or a control character")
    return f"{name}={value}".strip().encode()
