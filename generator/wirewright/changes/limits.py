"""Whether a limit has become tighter or looser."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from wirewright.api.types import ListOf, MapOf, Scalar
from wirewright.changes.change import (
    BOTH,
    LOOSER,
    TIGHTER,
    Difference,
    Direction,
    listed,
    quoted,
)

# Each keyword's bound, and 1 where a larger value is tighter.
_BOUNDS = {
    "minimum": ("minimum", 1),
    "exclusiveMinimum": ("minimum", 1),
    "maximum": ("maximum", -1),
    "exclusiveMaximum": ("maximum", -1),
    "minLength": ("minLength", 1),
    "maxLength": ("maxLength", -1),
    "minItems": ("minItems", 1),
    "maxItems": ("maxItems", -1),
    "minProperties": ("minProperties", 1),
    "maxProperties": ("maxProperties", -1),
}
# These rule out nothing, or are reported as a type or as sensitivity.
_IDLE_FORMATS = (None, "int64", "double", "decimal", "password")

Limited = Scalar | ListOf | MapOf


def limit_differences(old: Limited, new: Limited) -> Iterator[Difference]:
    are_whole = all(isinstance(t, Scalar) and t.kind == "integer" for t in (old, new))
    before, after = _limits(old, are_whole), _limits(new, are_whole)
    for name in before | after:
        if name not in before:
            yield Difference("limit", f"new limit {after[name][1]}", TIGHTER)
        elif name not in after:
            yield Difference("limit", f"limit {before[name][1]} removed", LOOSER)
        elif before[name][0] != after[name][0]:
            message = f"limit changed from {before[name][1]} to {after[name][1]}"
            breaks = _effect(name, before[name][0], after[name][0])
            yield Difference("limit", message, breaks)


def key_differences(old: Sequence[str], new: Sequence[str]) -> Iterator[Difference]:
    """Compare the patterns of the keys whose values have a type."""
    if set(old) != set(new):
        was, now = (listed(patterns) or "all keys" for patterns in (old, new))
        yield Difference("limit", f"the typed keys changed from {was} to {now}", BOTH)


def _limits(type: Limited, is_whole: bool) -> dict[str, tuple[Any, str]]:
    """Each limit as a value to compare, and as it is shown."""
    written = dict(type.limits)
    if isinstance(type, ListOf) and type.unique:
        written["uniqueItems"] = "true"
    if isinstance(type, Scalar) and type.format not in _IDLE_FORMATS:
        written["format"] = type.format
    if isinstance(type, Scalar) and type.encoding and "format" not in written:
        written["contentEncoding"] = type.encoding
    found: dict[str, tuple[Any, str]] = {}
    for keyword, value in written.items():
        text = quoted(f"{keyword}: {value}")
        if keyword not in _BOUNDS:
            found[keyword] = value, text
            continue
        name, sign = _BOUNDS[keyword]
        excludes = keyword.startswith("exclusive")
        tightness = (
            (sign * value + excludes, False) if is_whole else (sign * value, excludes)
        )
        if name not in found or tightness > found[name][0]:
            found[name] = tightness, text
    return found


def _effect(name: str, old: Any, new: Any) -> Direction:
    if name in _BOUNDS:
        return TIGHTER if new > old else LOOSER
    if name == "multipleOf" and math.inf not in (old, new):
        ratio = Fraction(str(new)) / Fraction(str(old))
        if 1 in (ratio.denominator, ratio.numerator):
            return TIGHTER if ratio.denominator == 1 else LOOSER
    return BOTH


def admits(type: Scalar, value: Any) -> bool:
    """Whether a member of an enum is a value of this type."""
    import jsonschema_rs

    if type.kind not in ("boolean", "integer", "number", "string"):
        return False
    try:
        return jsonschema_rs.is_valid({"type": type.kind, **dict(type.limits)}, value)
    except ValueError:
        return False
