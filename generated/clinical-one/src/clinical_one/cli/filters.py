# Copied by wirewright. Change the module beside the API's document instead.
"""Builds the query from the flags. A value may be sensitive, so no message repeats it."""

import re
from collections.abc import Iterable
from typing import Any

from .. import errors
from ..export.datasets import Dataset, hex_id
from ..export.reading import column_names
from ..toolkit import Cell, Query, Table, invalid_request

_OPERATOR = (
    r"(?:\s*(?:<=|>=|<>|!=|==?|<|>)(?![<>=])"
    r"|\s+(?:(?:NOT\s+)?(?:IN|LIKE|BETWEEN)|IS(?:\s+NOT)?)\b)"
)
_FILTER = re.compile(rf"\s*(\w+)({_OPERATOR})(.*)", re.IGNORECASE | re.DOTALL)
_ANOTHER_FILTER = re.compile(rf"\s(?:AND|OR)\s+(\w+){_OPERATOR}", re.IGNORECASE)
# Word processors and mail programs turn straight quotes into these, not always in pairs.
_SINGLE, _DOUBLE = "\u2018\u2019\u201a\u2039\u203a", "\u201c\u201d\u201e\xab\xbb"
_QUOTES = f"'\"{_SINGLE}{_DOUBLE}"
# A curly apostrophe before a letter is part of the value.
_QUOTED = re.compile(
    r"""'(?:[^']|'')*'|"(?:[^"]|"")*\""""
    rf"|[{_SINGLE}].*?[{_SINGLE}](?!\w)|[{_DOUBLE}].*?[{_DOUBLE}]",
    re.DOTALL,
)
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_COMMA = re.compile(r"\s*,\s*")
_AND = re.compile(r"\s+AND\s+|\s*,\s*", re.IGNORECASE)


def query_of(
    dataset: Dataset, columns: list[str], filters: list[str], current: bool
) -> Query[Any]:
    query = dataset.query()
    if columns:
        query = query.select(columns_named(dataset, columns, "columns"))
    elif dataset.table.is_open:
        raise invalid_request(
            "columns",
            f"is needed, as we do not have the whole list for {dataset.name}."
            f" `clinical-one columns {dataset.name}` shows those that we know",
        )
    for text in filters:
        query = _filtered(dataset, query, _INVISIBLE.sub("", text))
    return query.where("IS_CURRENT", "=", "Y") if current else query


def columns_named(dataset: Dataset, texts: Iterable[str], argument: str) -> list[str]:
    names = []
    for text in texts:
        found = _INVISIBLE.sub("", text).replace(",", " ").split()
        if not found:
            raise invalid_request(argument, "name at least one column")
        names += [name.strip(_QUOTES) for name in found]
    for name in names:
        if not re.fullmatch(r"[\w$#]+", name):
            raise invalid_request(argument, f"{name[:100]!r} is not a column's name")
    return column_names(dataset, names, argument)


def _filtered(dataset: Dataset, query: Query[Any], text: str) -> Query[Any]:
    # Bytes that the locale cannot decode arrive as halves of surrogate pairs.
    if re.search(r"[\ud800-\udfff]", text):
        raise _mistake("is not valid Unicode; check the terminal's encoding")
    if not (match := _FILTER.fullmatch(text)):
        raise _mistake(
            "write a column, an operator and its values, in straight quotes, as in"
            ' "CITY = Lyon"'
        )
    if not (column := dataset.table.find(match[1])):
        raise _mistake(dataset.table.explain_unknown(match[1]))
    operator: Any = " ".join(match[2].upper().split()).replace("==", "=")
    values = _values(dataset.table, column, operator, match[3].strip())
    try:
        filtered: Query[Any] = query.where(column.name, operator, *values)
    except errors.RequestValidationError as error:
        raise _mistake(f"{column.name}: {error.faults[0].reason}") from None
    return filtered


def _mistake(reason: str) -> Exception:
    return invalid_request("where", reason)


def _values(table: Table, column: Cell[Any], operator: str, text: str) -> list[Any]:
    if operator.startswith("IS"):
        return [text.upper()]
    if operator.endswith("IN"):
        if text.startswith("(") and text.endswith(")"):
            text = text[1:-1].strip()
        parts = _split(text, _COMMA)
    else:
        parts = _split(text, _AND if operator.endswith("BETWEEN") else None)
    texts = [_unquoted(table, part) for part in parts]
    if operator.endswith("LIKE"):
        return texts
    if column.source_type.startswith("RAW") or (
        table.is_open and column.name.endswith("_ID")
    ):
        return [hex_id(one) or one for one in texts]
    values = [column.read(one) for one in texts]
    if column.kind != "text" and any(isinstance(value, str) for value in values):
        raise _mistake(f"{column.name} takes {column.kind} values")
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
            raise _mistake("a value is missing")
        values.append(value)
    return values


def _unquoted(table: Table, value: str) -> str:
    quote, quoted = value[0], _QUOTED.match(value)
    if quoted and quoted.end() == len(value):
        if quote in "'\"":
            return value[1:-1].replace(quote * 2, quote)
        # French typography pads its quotes with spaces that do not break.
        return value[1:-1].strip("\xa0\u202f")
    if any(map(table.find, _ANOTHER_FILTER.findall(value))):
        raise _mistake("give each filter its own --where; a row must pass all")
    if quote in _QUOTES:
        raise _mistake("a quoted value must end with its quote")
    return value
