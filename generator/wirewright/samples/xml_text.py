"""How XML writes a single value."""

import datetime as dt
import json
import math
import re
from typing import Any

from wirewright.api.types import Definitions, Enumeration, ListOf, Scalar, Type
from wirewright.samples.fitting import Concrete, candidates, narrow
from wirewright.samples.scalars import EPOCH, scalar_fits, unit_of

_INTEGER = re.compile(r"[+-]?[0-9]{1,4000}")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_DATE = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(Z|[+-][0-9]{2}:[0-9]{2})?")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def plain_text(value: Any) -> str:
    """Write text as it is, and anything else as compact JSON."""
    if isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def day_of(count: int, type: Scalar) -> dt.date:
    """Give the day whose midnight, in a zone within 12 hours of UTC, a count is."""
    return (EPOCH + count * unit_of(type) + dt.timedelta(hours=12)).date()


def to_text(value: Any, type: Type, definitions: Definitions, utc: str = "Z") -> str:
    """`utc` is the zone of an epoch date that is midnight in UTC."""
    found = narrow(type, value, definitions)
    if isinstance(value, list) and isinstance(found, ListOf):
        return " ".join(to_text(item, found.item, definitions, utc) for item in value)
    if isinstance(found, Scalar) and found.epoch and scalar_fits(found, value):
        time: dt.datetime = EPOCH + value * unit_of(found)
        if found.kind == "date-time":
            return time.isoformat().replace("+00:00", "Z")
        midnight = dt.datetime.combine(day_of(value, found), dt.time(), dt.UTC)
        zone = dt.timezone(
            dt.timedelta(minutes=(midnight - time).total_seconds() // 60)
        )
        day = midnight.replace(tzinfo=zone).isoformat()
        return day.replace("T00:00:00", "").replace("+00:00", utc)
    text = plain_text(value)
    spellings = dict(found.xml_spellings) if isinstance(found, Enumeration) else {}
    return spellings.get(text, text)


def from_text(text: str, type: Type, definitions: Definitions) -> Any:
    """What cannot be read as its type stays text, for a checker to reject."""
    for one in candidates(type, None, definitions):
        if (value := _read(text, one, definitions)) is not None:
            return value
    return text


def _read(text: str, type: Concrete, definitions: Definitions) -> Any:
    word = text.strip()
    if isinstance(type, ListOf):
        return [from_text(item, type.item, definitions) for item in text.split()]
    if isinstance(type, Enumeration):
        spellings = dict(type.xml_spellings)
        for value in type.values:
            if spellings.get(plain_text(value), plain_text(value)) in (text, word):
                return value
        # JSON's spelling of a member is no member in XML.
        return f"{word} (as JSON writes it)" if word in spellings else None
    if not isinstance(type, Scalar):
        return None
    if type.epoch:
        return _count(word, type)
    if type.kind == "boolean":
        return _BOOLEANS.get(word)
    if type.kind in ("integer", "number", "decimal"):
        if _INTEGER.fullmatch(word):
            return int(word)
        is_number = _NUMBER.fullmatch(word) and math.isfinite(float(word))
        return float(word) if is_number else None
    text = word if type.kind in ("date", "date-time") else text
    return text if scalar_fits(type, text) else None


def _count(text: str, type: Scalar) -> int | None:
    if type.kind == "date":
        match = _DATE.fullmatch(text)
        text = f"{match[1]}T00:00{match[2] or 'Z'}" if match else ""
    try:
        time = dt.datetime.fromisoformat(text)
    except ValueError:
        return None
    return (time.replace(tzinfo=time.tzinfo or dt.UTC) - EPOCH) // unit_of(type)
