# Copied from wirewright's runtime. Change that, not this file.
"""Describes drift by places and JSON types, so that it can be shared without the data."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..faults import Fault

ANY_ITEM, ANY_KEY = "[]", "*"
"""The steps of a place that stand for a list's index, and for a key that is data."""

_DEEPEST = 12
_MOST_FIELDS = 60
_XML_MARKS = re.compile(r"@?(?:\{[^{}]*\})?")
_NAME = re.compile(r"[#$_]{0,2}[A-Za-z][A-Za-z0-9_-]{0,47}")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_STANDARDS = re.compile(
    r"(?i)sha_?(?:256|384|512)|(?:base|int)(?:32|64)|x509|icd_?1[01]"
)
_NO_WORD = re.compile(r"(?i)[^aeiouy]{6,}|[a-f]{8,}|.{21,}")


class Departure(NamedTuple):
    """One way in which a response departed from the document."""

    place: tuple[str, ...]
    rule: str
    """`undeclared`, `variant`, or the JSON Schema keyword that was broken."""

    seen: str
    """The JSON type that was there, or `nothing`."""

    model: str = ""
    """The innermost model around the place."""

    model_depth: int = 0
    """How many steps of the place lead to that model."""

    member: str | int | float | None = None
    """The new member of an enum that is not sensitive."""


class DriftFault(Fault):
    """A fault that also knows how the drift log describes it."""

    departures: tuple[Departure, ...] = ()


def json_type(value: object) -> str:
    """Name a value's type as JSON Schema does."""
    kinds: dict[type, str] = {
        type(...): "nothing",
        type(None): "null",
        bool: "boolean",
        int: "integer",
        float: "number",
        list: "array",
        dict: "object",
    }
    return next((n for kind, n in kinds.items() if isinstance(value, kind)), "string")


def is_field_name(key: str, capitals: bool) -> bool:
    """Tell a field's name from a key that may be data, such as an ID or a surname.

    `capitals` says whether the names around it begin with a capital.
    """
    marks = _XML_MARKS.match(key)
    name = _STANDARDS.sub("", key[marks.end() if marks else 0 :]) or "a"
    if not _NAME.fullmatch(name) or (name[0].isupper() and not capitals):
        return False
    words = _WORD.findall(name)
    return (
        sum(map(str.isdigit, name)) < 2
        and sum(len(word) < 3 and not word.islower() for word in words) < 3
        and not any(map(_NO_WORD.fullmatch, words))
    )


def structure_of(
    value: object, capitals: bool, place: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yield each place in undeclared data, with the JSON type that is there."""
    yield place, json_type(value)
    if len(place) >= _DEEPEST:
        return
    if isinstance(value, list):
        for item in value:
            yield from structure_of(item, capitals, (*place, ANY_ITEM))
    elif isinstance(value, dict):
        is_map = _is_map(value, capitals)
        for key, item in value.items():
            yield from structure_of(
                item, capitals, (*place, ANY_KEY if is_map else key)
            )


def _is_map(data: Mapping[str, object], capitals: bool) -> bool:
    """Keys are data if one of them looks it, or if all lead to records of one kind."""
    if len(data) > _MOST_FIELDS or not all(is_field_name(k, capitals) for k in data):
        return True
    kinds = {frozenset(v) if isinstance(v, dict) else None for v in data.values()}
    return len(data) > 1 and len(kinds) == 1 and None not in kinds
