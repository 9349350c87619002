"""Reads and changes JSON data by path, without touching the original."""

import re
from collections.abc import Sequence
from typing import Any

Path = Sequence[str | int]

_LAST_DIGITS = re.compile(r"[0-9]{1,9}(?=[^0-9]*$)")


def value_at(data: Any, path: Sequence[str]) -> Any:
    for step in path:
        data = data.get(step) if isinstance(data, dict) else None
    return data


def with_value(data: Any, path: Path, value: Any) -> Any:
    """A number in the path leaves its list with that one item."""
    if not path:
        return value
    step, *rest = path
    if isinstance(step, int):
        item = data[step] if isinstance(data, list) and data[step:] else None
        return [with_value(item, rest, value)]
    holder = data if isinstance(data, dict) else {}
    return holder | {step: with_value(holder.get(step), rest, value)}


def without(data: Any, path: Path) -> Any:
    holder = data
    for step in path[:-1]:
        holder = holder[step]
    kept = {key: value for key, value in holder.items() if key != path[-1]}
    return with_value(data, path[:-1], kept)


def counted_on(value: Any, steps: int) -> Any:
    """A number or a text like this one, but different for each number of steps."""
    if isinstance(value, bool) or not isinstance(value, int | float | str) or not steps:
        return value
    if not isinstance(value, str):
        return value + steps
    if not (digits := _LAST_DIGITS.search(value)):
        return f"{value}{steps + 1}"
    number = str(int(digits[0]) + steps).zfill(len(digits[0]))
    return value[: digits.start()] + number + value[digits.end() :]


def words_of(name: str) -> list[str]:
    """`siteId` and `SITE_ID` both give `site` and `id`."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)]
