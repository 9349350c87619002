"""Builds and checks single values: text, numbers and dates."""

import base64
import datetime as dt
import math
import re
import sys
from fractions import Fraction
from typing import Any

import jsonschema_rs

from wirewright.api.types import Scalar
from wirewright.samples import patterns

EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_FIRST_TIME = dt.datetime(2024, 1, 15, 9, 30, tzinfo=dt.UTC)
_TIME_ENDINGS = [
    fraction + zone
    for zone in ("Z", "+00:00", "")
    for fraction in ("", ".000", ".000000")
]
_LONGEST_TEXT = 100_000
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
_FORMATS = {
    "duration": "P{}D",
    "email": "user{}@example.com",
    "guid": "00000000-0000-4000-8000-{:012}",
    "hostname": "host{}.example.com",
    "idn-email": "user{}@example.com",
    "idn-hostname": "host{}.example.com",
    "int32": "{}",
    "int64": "{}",
    "iri": "https://example.com/{}",
    "iri-reference": "/things/{}",
    "json-pointer": "/things/{}",
    "uint64": "{}",
    "uri": "https://example.com/{}",
    "uri-reference": "/things/{}",
    "uri-template": "https://example.com/{}/{{id}}",
    "url": "https://example.com/{}",
    "uuid": "00000000-0000-4000-8000-{:012}",
}
_CALENDAR = {
    kind: jsonschema_rs.Draft202012Validator(
        {"type": "string", "format": kind}, validate_formats=True
    )
    for kind in ("date", "date-time")
}


class NoSample(Exception):
    """No value could be built. The message says why."""


def build_scalar(type: Scalar, name: str, variant: int) -> Any:
    """`name` is that of the field or parameter. Text repeats it, to be told apart."""
    if type.kind == "null":
        return None
    if type.kind == "boolean":
        return variant % 2 == 0
    if type.kind in _CALENDAR:
        return _time(type, variant)
    if type.kind in ("integer", "number", "decimal"):
        return _number(dict(type.limits), type.kind == "integer", variant)
    if type.kind == "file":
        return f"file content {variant + 1}" if variant else "file content"
    return _text(type, name, variant)


def unit_of(type: Scalar) -> dt.timedelta:
    """Give the unit in which an epoch date counts."""
    return dt.timedelta(**{type.epoch or "seconds": 1})


def _time(type: Scalar, variant: int) -> str | int:
    time = _FIRST_TIME + dt.timedelta(days=variant % 100_000)
    if type.kind == "date":
        time = time.replace(hour=0, minute=0)
    if type.epoch:
        return (time - EPOCH) // unit_of(type)
    if type.kind == "date":
        return time.strftime("%Y-%m-%d")
    texts = [time.strftime(f"%Y-%m-%dT%H:%M:%S{ending}") for ending in _TIME_ENDINGS]
    return next((text for text in texts if _fits_time_pattern(type, text)), texts[0])


def _fits_time_pattern(type: Scalar, text: str) -> bool:
    return not type.time_pattern or patterns.matches(type.time_pattern, text)


def _number(limits: dict[str, Any], is_whole: bool, variant: int) -> int | float:
    if not limits:
        return variant + (1 if is_whole else 1.5)
    exact = {keyword: Fraction(str(value)) for keyword, value in limits.items()}
    if step := exact.get("multipleOf"):
        steps = [Fraction(step.numerator) if is_whole else step]
    else:
        steps = [Fraction(1, 2**n) for n in range(1 if is_whole else 60)]
    for step in steps:
        first, last = -(10**400), 10**400
        if "minimum" in exact:
            first = math.ceil(exact["minimum"] / step)
        if "exclusiveMinimum" in exact:
            first = max(first, math.floor(exact["exclusiveMinimum"] / step) + 1)
        if "maximum" in exact:
            last = math.floor(exact["maximum"] / step)
        if "exclusiveMaximum" in exact:
            last = min(last, math.ceil(exact["exclusiveMaximum"] / step) - 1)
        if first <= last:
            start = min(max(first, math.ceil(1 / step)), last)
            offset = variant % (last - first + 1)
            value = step * (start + offset if start + offset <= last else last - offset)
            return int(value) if value.denominator == 1 else float(value)
    raise NoSample("no number lies within its bounds")


def _text(type: Scalar, name: str, variant: int) -> str:
    limits = dict(type.limits)
    shortest = limits.get("minLength", 0)
    longest = limits.get("maxLength", sys.maxsize)
    if shortest > min(longest, _LONGEST_TEXT):
        raise NoSample(f"a text of at least {shortest} characters cannot be built")
    text = _plausible(type, name, variant)
    if len(text) > longest:
        # Keep the end, which tells the variants apart.
        text = text[len(text) - longest :] if variant else text[:longest]
    text = text.ljust(shortest, "0" if type.kind == "decimal-text" else "x")
    pattern = limits.get("pattern")
    if pattern is None or patterns.matches(pattern, text):
        return text
    found = patterns.matching(pattern, shortest, longest, variant)
    if found is None:
        raise NoSample(f"no text was found that matches the pattern {pattern}")
    return found


def _plausible(type: Scalar, name: str, variant: int) -> str:
    number, words = variant + 1, [word.lower() for word in _WORD.findall(name)]
    if type.kind == "decimal-text":
        return f"{number}.50"
    format = type.format or (words[-1] if words and words[-1] != "duration" else "")
    if format in _FORMATS:
        return _FORMATS[format].format(number)
    if format == "ipv4":
        return f"192.0.2.{variant % 254 + 1}"
    if format == "ipv6":
        return f"2001:db8::{variant % 0xFFFF + 1:x}"
    if type.format == "time":
        return f"09:{(30 + variant) % 60:02}:00Z"
    text = "-".join(words[-3:] or ["text"]) + (f"-{number}" if variant else "")
    if type.encoding or type.format in ("byte", "base64"):
        return base64.b64encode(text.encode("ascii")).decode("ascii")
    return text


def scalar_fits(type: Scalar, value: Any) -> bool:
    kind = type.kind
    if isinstance(value, str) and not value.isascii() and _SURROGATE.search(value):
        return False
    if kind == "any":
        return True
    if kind == "null":
        return value is None
    if kind == "boolean" or isinstance(value, bool):
        return kind == "boolean" and isinstance(value, bool)
    if kind in _CALENDAR:
        if type.epoch:
            per_second = dt.timedelta(seconds=1) / unit_of(type)
            # These bounds lie within the years that Python can hold.
            return isinstance(value, int) and -6e10 < value // int(per_second) < 2e11
        if type.time_pattern and isinstance(value, str):
            return _fits_time_pattern(type, value) and _is_on_the_calendar(value)
        return _CALENDAR[kind].is_valid(value) and _is_on_the_calendar(value)
    if kind in ("integer", "number", "decimal"):
        is_fraction = isinstance(value, float) and math.isfinite(value)
        if not (isinstance(value, int) or (is_fraction and kind != "integer")):
            return False
    elif not isinstance(value, str) or (
        kind == "decimal-text" and not _DECIMAL.fullmatch(value)
    ):
        return False
    return not type.limits or all(_holds(*limit, value) for limit in type.limits)


def _is_on_the_calendar(text: str) -> bool:
    """RFC 3339 allows a leap second and the year 0, which Python cannot hold."""
    try:
        dt.datetime.fromisoformat(text.upper())
    except ValueError:
        return False
    return True


def _holds(keyword: str, limit: Any, value: Any) -> bool:
    if keyword == "pattern":
        return patterns.matches(limit, value)
    if keyword == "multipleOf":
        return Fraction(str(value)) % Fraction(str(limit)) == 0
    size = len(value) if isinstance(value, str) else value
    if keyword.startswith("exclusive"):
        return bool(size > limit if keyword == "exclusiveMinimum" else size < limit)
    return bool(size >= limit if keyword.startswith("min") else size <= limit)
