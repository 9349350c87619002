# Copied from wirewright's runtime. Change that, not this file.
"""JSON to plain data and back, with no digit of a number lost."""

import json
import math
from collections.abc import Mapping
from decimal import Decimal
from json.encoder import encode_basestring
from typing import Any

from ..errors import RequestValidationError
from ..faults import Fault, UnreadableError
from .lossless import WrittenFloat

DEFAULT_MAX_DEPTH = 200

_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_DECODER = json.JSONDecoder(
    parse_float=WrittenFloat.parse, parse_constant=WrittenFloat.parse
)


def loads(content: bytes | str, max_depth: int = DEFAULT_MAX_DEPTH) -> Any:
    """Parse JSON, or raise `UnreadableError`."""
    try:
        if isinstance(content, bytes):
            content = content.decode(json.detect_encoding(content))
        if not _nests_beyond(content, max_depth):
            return _DECODER.decode(content)
        reason = f"the JSON nests deeper than the limit of {max_depth} levels"
    except json.JSONDecodeError as error:
        reason = f"not JSON at line {error.lineno}, column {error.colno}"
    except UnicodeDecodeError as error:
        reason = f"not {error.encoding} text at byte {error.start}"
    except ValueError:
        reason = "the JSON has a number with too many digits"
    except RecursionError:
        reason = "the JSON nests deeper than Python's recursion limit"
    # Raised out here, since the errors above hold the whole payload.
    raise UnreadableError(reason)


def _nests_beyond(text: str, limit: int) -> bool:
    if text.count("[") + text.count("{") <= limit:
        return False
    content = text.encode("utf-8", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = content.translate(_SQUARE, _NOT_STRUCTURE).replace(b'""', b"")
    brackets = b"".join(structure.split(b'"')[::2])
    for _ in range(limit):
        # Each round takes off the innermost level.
        shallower = brackets.replace(b"[]", b"")
        if len(shallower) == len(brackets):
            return b"[" * (limit + 1) in brackets
        brackets = shallower
    return bool(brackets)


def dumps(data: object) -> bytes:
    """Write plain data as compact UTF-8 JSON."""
    # A lone surrogate becomes its JSON escape.
    return _text(data).encode("utf-8", "backslashreplace")


def _text(data: object) -> str:
    if isinstance(data, str):
        return encode_basestring(data)
    if data is None:
        return "null"
    if isinstance(data, list | tuple):
        return f"[{','.join(map(_text, data))}]"
    if isinstance(data, Mapping):
        pairs = (f"{_text(str(key))}:{_text(value)}" for key, value in data.items())
        return f"{{{','.join(pairs)}}}"
    return scalar_text(data)


def scalar_text(value: object) -> str:
    """Spell a scalar as JSON would, but a string without its quotes."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return int.__repr__(value)
    if isinstance(value, WrittenFloat):
        return value.written
    if isinstance(value, float) and math.isfinite(value):
        return float.__repr__(value)
    if isinstance(value, Decimal) and value.is_finite():
        return format(value, "f") if abs(value.adjusted()) < 100 else str(value)
    reason = f"this {type(value).__name__} cannot be written as JSON or text"
    raise RequestValidationError([Fault("", reason)])
