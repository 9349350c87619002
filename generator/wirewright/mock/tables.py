"""A table's rows, and the query that selects, filters and sorts them."""

import operator
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from wirewright.api.records import Operation
from wirewright.api.table_record import Column, Table
from wirewright.diagnostics import suggestion
from wirewright.mock.checking import Call
from wirewright.mock.data import counted_on, value_at, words_of
from wirewright.mock.messages import ErrorResponse
from wirewright.mock.shapes import as_text

Row = dict[str, str | None]

_WITHOUT_EXAMPLE = {
    "integer": "1",
    "decimal": "1.5",
    "timestamp": "2026-01-01T00:00:00.000Z",
}
_OPPOSITES = {"Y": "N", "N": "Y", "true": "false", "false": "true"}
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


class Rows:
    """`shown` holds the rows of the document's example page."""

    def __init__(
        self, operation: Operation, table: Table, shown: list[Row], count: int
    ) -> None:
        self._table = table
        self._columns = {column.wire_name.upper(): column for column in table.columns}
        self._in_path = [p for p in operation.parameters if p.location == "path"]
        cells = {c.wire_name: self._cells(c, shown, count) for c in table.columns}
        self._rows: list[Row] = [
            {name: column[index] for name, column in cells.items()}
            for index in range(count)
        ]

    def _cells(self, column: Column, shown: list[Row], count: int) -> list[str | None]:
        name, words = column.wire_name, words_of(column.wire_name)
        seen = [row[name] for row in shown if name in row]
        known = [*column.docs.examples, *seen, _WITHOUT_EXAMPLE.get(column.type, name)]
        first = next(
            as_text(one)
            for one in known
            if one is not None and _parsed(column, as_text(one)) is not None
        )
        is_key = (
            name == (self._table.stable_order or [self._table.columns[0].wire_name])[-1]
        )
        # Under /shops/{shopId}, every row is about the same shop.
        if not is_key and any(
            words[:1] == words_of(p.wire_name)[:1] for p in self._in_path
        ):
            return [first] * count
        if column.type == "timestamp":
            return [_days_before(first, count - 1 - index) for index in range(count)]
        if column.type != "text":
            return [str(Decimal(first) + index) for index in range(count)]
        if is_key or "id" in words or first == name:
            return [counted_on(first, index) for index in range(count)]
        if first in _OPPOSITES:
            seen = [first, first, first, _OPPOSITES[first]]
        return [seen[index % len(seen)] if seen else first for index in range(count)]

    def query(self, call: Call) -> tuple[list[str], list[list[str | None]]]:
        """The names of the columns that were asked for, and the matching rows."""
        table = self._table
        asked = _listed(call.body, table.select) or list(self._columns)
        columns = [self._column(name, table.select) for name in asked]
        rows = self._with_path_values(call)
        if where := table.where:
            for clause in _listed(call.body, where["property"]):
                column = self._column(_part(clause, where, "column"), where["property"])
                sign = as_text(_part(clause, where, "operator") or "=")
                test = _test(column, sign, _listed(clause, where.get("values", "")))
                rows = [row for row in rows if test(_cell(column, row))]
        if table.order:
            rows = self._sorted(rows, call.body, table.order)
        names = [column.wire_name for column in columns]
        return names, [[_cell(column, row) for column in columns] for row in rows]

    def _with_path_values(self, call: Call) -> list[Row]:
        given: Row = {
            column.wire_name: text
            for parameter in self._in_path
            for column in self._table.columns
            if words_of(column.wire_name) == words_of(parameter.wire_name)
            and _parsed(column, text := as_text(call.arguments[parameter.name]))
            is not None
        }
        return [row | given for row in self._rows]

    def _sorted(
        self, rows: list[Row], body: Any, order: Mapping[str, str]
    ) -> list[Row]:
        place = order["property"]
        keys: dict[str, tuple[Column, bool]] = {}
        for clause in _listed(body, place):
            column = self._column(_part(clause, order, "column"), place)
            if column.wire_name in keys:
                raise ErrorResponse(
                    400, f"`{place}` has the column {column.wire_name} twice"
                )
            direction = as_text(_part(clause, order, "direction"))
            keys[column.wire_name] = column, direction.upper().startswith("DESC")
        for column, is_descending in reversed(keys.values()):
            rows = sorted(rows, key=partial(_sort_key, column), reverse=is_descending)
        return rows

    def _column(self, name: Any, place: str) -> Column:
        name = as_text(name)
        if column := self._columns.get(name.upper()):
            return column
        if self._table.is_open and name:
            return Column(name=name, wire_name=name.upper(), type="text")
        close = suggestion(name, (column.wire_name for column in self._table.columns))
        hint = f". Did you mean {close}?" if close else ""
        raise ErrorResponse(
            400, f"in `{place}`, there is no column `{name[:100]}`{hint}"
        )


def _listed(data: Any, path: str) -> list[Any]:
    found = value_at(data, path.split("."))
    return found if isinstance(found, list) else [] if found is None else [found]


def _part(clause: Any, keys: Mapping[str, str], role: str) -> Any:
    return value_at(clause, keys.get(role, "").split("."))


def _cell(column: Column, row: Row) -> str | None:
    """Each cell of a column that an open table does not list is the column's name."""
    return row.get(column.wire_name, column.wire_name)


def _sort_key(column: Column, row: Row) -> tuple[bool, Any]:
    cell = _cell(column, row)
    return (True, 0) if cell is None else (False, _parsed(column, cell))


def _parsed(column: Column, text: str) -> Any:
    """Text as a value of the column's type, or None if it is none."""
    try:
        if column.type == "timestamp":
            moment = datetime.fromisoformat(text)
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        if column.type == "integer":
            return int(text)
        if column.type == "decimal":
            return number if (number := Decimal(text)).is_finite() else None
    except (ValueError, ArithmeticError):
        return None
    return text


def _days_before(text: str, days: int) -> str:
    """Only the date changes, so the example's way of writing a time is kept."""
    day = datetime.fromisoformat(text).date()
    earlier = day - timedelta(min(days, day.toordinal() - 1))
    return text.replace(day.isoformat(), earlier.isoformat(), 1)


def _test(column: Column, sign: str, given: list[Any]) -> Callable[[str | None], bool]:
    """As in SQL, a null cell passes no test but `IS NULL`. Values are never quoted."""
    sign, texts = " ".join(sign.upper().split()), [as_text(one) for one in given]
    place = f"the filter `{sign}` on {column.wire_name}"
    if sign in ("IS", "IS NOT"):
        if [text.upper() for text in texts] != ["NULL"]:
            raise ErrorResponse(400, f"{place} takes the one value NULL")
        return lambda cell: (cell is None) == (sign == "IS")
    positive = sign.removeprefix("NOT ")
    if positive not in (*_COMPARISONS, "IN", "BETWEEN", "LIKE"):
        raise ErrorResponse(400, f"{place} has an operator that the mock does not know")
    wanted = {"IN": len(texts) or 1, "BETWEEN": 2}.get(positive, 1)
    if len(texts) != wanted:
        amount = "two values" if wanted == 2 else "one value"
        raise ErrorResponse(400, f"{place} takes {amount}, not {len(texts)}")
    values = [_parsed(column, text) for text in texts]
    if positive != "LIKE" and None in values:
        raise ErrorResponse(400, f"{place} needs values of the type {column.type}")

    def holds(cell: str) -> bool:
        if positive == "LIKE":
            return fnmatchcase(cell, texts[0].translate(_LIKE_AS_GLOB))
        value = _parsed(column, cell)
        if positive == "IN":
            return value in values
        if positive == "BETWEEN":
            return bool(values[0] <= value <= values[1])
        return _COMPARISONS[positive](value, values[0])

    return lambda cell: cell is not None and holds(cell) == (positive == sign)
