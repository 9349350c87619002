# Copied from wirewright's runtime. Change that, not this file.
"""Runs a table's query on rows in memory, as a server would, for a sandbox."""

import operator
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from fnmatch import fnmatchcase
from functools import partial
from typing import Any, TypeAlias

from .rows import Cell, Table
from .values import in_utc

Texts: TypeAlias = Mapping[str, str | None]

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_LIKE_AS_GLOB = str.maketrans({"%": "*", "_": "?", "*": "[*]", "?": "[?]", "[": "[[]"})


class QueryError(ValueError):
    """A query that a server would reject. The message holds no filter value."""


def run_query(
    table: Table, query: Mapping[str, Any], rows: Iterable[Texts]
) -> tuple[list[str], list[list[str | None]]]:
    """Give the selected columns' names, and the cells of the matching rows, sorted.

    `query` is by wire names. A row is text by column name; what it lacks is null.
    """
    asked = _listed(query, table.select) or list(table.columns)
    names = [_column(table, name, table.select).name for name in asked]
    found = list(rows)
    if where := table.where:
        for clause in _listed(query, where.property):
            column = _column(table, _at(clause, where.column), where.property)
            sign = str(_at(clause, where.operator) or "=")
            passes = _test(column, sign, _listed(clause, where.values))
            found = [row for row in found if passes(row.get(column.name))]
    for column, is_descending in reversed(_sort_keys(table, query)):
        found.sort(key=partial(_sort_key, column), reverse=is_descending)
    return names, [[row.get(name) for name in names] for row in found]


def _at(holder: object, key: str) -> Any:
    return holder.get(key) if isinstance(holder, Mapping) else None


def _listed(holder: object, key: str) -> list[Any]:
    found = _at(holder, key)
    return found if isinstance(found, list) else [] if found is None else [found]


def _column(table: Table, name: object, place: str) -> Cell[Any]:
    if column := table.find(str(name)):
        return column
    raise QueryError(f"in `{place}`, {table.explain_unknown(str(name))}")


def _sort_keys(table: Table, query: Mapping[str, Any]) -> list[tuple[Cell[Any], bool]]:
    given: dict[str, tuple[Cell[Any], bool]] = {}
    if order := table.order:
        for clause in _listed(query, order.property):
            column = _column(table, _at(clause, order.column), order.property)
            if column.name in given:
                raise QueryError(
                    f"`{order.property}` has the column {column.name} twice"
                )
            direction = str(_at(clause, order.direction)).upper()
            given[column.name] = column, direction.startswith("DESC")
    first = [(table.columns[name], False) for name in table.sorted_by]
    return [*first, *given.values()]


def _sort_key(column: Cell[Any], row: Texts) -> tuple[bool, Any]:
    text = row.get(column.name)
    value = None if text is None else _value(column, text)
    return (True, 0) if value is None else (False, value)


def _value(column: Cell[Any], text: str) -> Any:
    """Read text as the column's type, or give None if it is not of that type."""
    value = column.read(text)
    try:
        value = in_utc(value) if isinstance(value, datetime) else value
    except OverflowError:
        return None
    return None if isinstance(value, str) and column.kind != "text" else value


def _test(
    column: Cell[Any], sign: str, given: list[Any]
) -> Callable[[str | None], bool]:
    """As in SQL, a null cell passes no test but `IS NULL`."""
    sign, texts = " ".join(sign.upper().split()), [str(one) for one in given]
    place = f"the filter `{sign}` on {column.name}"
    if sign in ("IS", "IS NOT"):
        if [text.upper() for text in texts] != ["NULL"]:
            raise QueryError(f"{place} takes the one value NULL")
        return lambda cell: (cell is None) == (sign == "IS")
    positive = sign.removeprefix("NOT ")
    if positive not in (*_COMPARISONS, "IN", "BETWEEN", "LIKE"):
        raise QueryError(f"{place} has an unknown operator")
    wanted = {"IN": len(texts) or 1, "BETWEEN": 2}.get(positive, 1)
    if len(texts) != wanted:
        amount = "two values" if wanted == 2 else "one value"
        raise QueryError(f"{place} takes {amount}, not {len(texts)}")
    values = [_value(column, text) for text in texts]
    if positive != "LIKE" and None in values:
        raise QueryError(f"{place} needs values of the type {column.kind}")

    def passes(cell: str | None) -> bool:
        if cell is None or (value := _value(column, cell)) is None:
            return False
        if positive == "LIKE":
            holds = fnmatchcase(cell, texts[0].translate(_LIKE_AS_GLOB))
        elif positive == "IN":
            holds = value in values
        elif positive == "BETWEEN":
            holds = values[0] <= value <= values[1]
        else:
            holds = _COMPARISONS[positive](value, values[0])
        return holds == (positive == sign)

    return passes
