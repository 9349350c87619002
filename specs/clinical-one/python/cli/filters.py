"""Reads the text of `--where`. A value may be sensitive, so no message repeats it."""

import re
from argparse import ArgumentTypeError
from typing import Any, NamedTuple

from .._runtime.errors import RequestValidationError
from .._runtime.tables.rows import Cell
from ..tables import SiteQuery, SiteRow

_OPERATOR = (
    r"(?:\s*(?:<=|>=|<>|!=|==?|<|>)(?![<>=])"
    r"|\s+(?:(?:NOT\s+)?(?:IN|LIKE|BETWEEN)|IS(?:\s+NOT)?)\b)"
)
_FILTER = re.compile(rf"\s*(\w+)({_OPERATOR})(.*)", re.IGNORECASE | re.DOTALL)
_ANOTHER_FILTER = re.compile(rf"\s(?:AND|OR)\s+(\w+){_OPERATOR}", re.IGNORECASE)
_QUOTED = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*\"""")
_COMMA = re.compile(r"\s*,\s*")
_AND = re.compile(r"\s+AND\s+|\s*,\s*", re.IGNORECASE)


class Filter(NamedTuple):
    column: str
    operator: Any
    values: list[Any]


def column_named(name: str) -> Cell[Any]:
    if column := SiteRow.__table__.find(name):
        return column
    raise ArgumentTypeError(SiteRow.__table__.explain_unknown(name))


def parse_filter(text: str) -> Filter:
    # Bytes that the locale cannot decode arrive as halves of surrogate pairs.
    if re.search(r"[\ud800-\udfff]", text):
        raise ArgumentTypeError("is not valid Unicode; check the terminal's encoding")
    if not (match := _FILTER.fullmatch(text)):
        raise ArgumentTypeError(
            'write a column, an operator and its values, as in "CITY = Lyon"'
        )
    column = column_named(match[1])
    operator = " ".join(match[2].upper().split()).replace("==", "=")
    values = _values(column, operator, match[3].strip())
    found = Filter(column.name, operator, values)
    try:
        SiteQuery().where(found.column, found.operator, *found.values)
    except RequestValidationError as error:
        raise ArgumentTypeError(f"{column.name}: {error.faults[0].reason}") from None
    return found


def _values(column: Cell[Any], operator: str, text: str) -> list[Any]:
    if operator.startswith("IS"):
        return [text.upper()]
    if operator.endswith("IN"):
        if text.startswith("(") and text.endswith(")"):
            text = text[1:-1].strip()
        texts = _split(text, _COMMA)
    else:
        texts = _split(text, _AND if operator.endswith("BETWEEN") else None)
    if operator.endswith("LIKE") or column.kind == "text":
        return texts
    values = [column.read(one) for one in texts]
    if any(isinstance(value, str) for value in values):
        raise ArgumentTypeError(f"{column.name} takes {column.kind} values")
    return values


def _split(text: str, separator: re.Pattern[str] | None) -> list[str]:
    """Cut text into values. A quoted one may hold anything, its quote doubled."""
    values = []
    while text:
        quoted = _QUOTED.match(text)
        gap = (
            separator.search(text, quoted.end() if quoted else 0) if separator else None
        )
        value, text = (text[: gap.start()], text[gap.end() :]) if gap else (text, "")
        if not value or (gap and not text):
            raise ArgumentTypeError("a value is missing")
        values.append(_unquoted(value))
    return values


def _unquoted(value: str) -> str:
    quote = value[0]
    if _QUOTED.fullmatch(value):
        return value[1:-1].replace(quote * 2, quote)
    if any(map(SiteRow.__table__.find, _ANOTHER_FILTER.findall(value))):
        raise ArgumentTypeError("give each filter its own --where; a row must pass all")
    if quote in "'\"":
        raise ArgumentTypeError("a quoted value must end with its quote")
    return value
