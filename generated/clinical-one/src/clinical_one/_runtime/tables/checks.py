# Copied from wirewright's runtime. Change that, not this file.
"""Checks a table's query, and puts its names and values in the server's terms."""

from collections.abc import Sequence
from typing import Any

from ..errors import RequestValidationError
from ..faults import Fault
from .rows import Cell, Order, Table, Where
from .values import filter_text

NULL_TESTS = ("IS", "IS NOT")
_LISTS = ("IN", "NOT IN")
_RANGES = ("BETWEEN", "NOT BETWEEN")
_COMPARISONS = ("=", "!=", "<>", "<", "<=", ">", ">=", "LIKE", "NOT LIKE")


class QueryCheck:
    """Rewrites a query's wire data in place. Its structure is left to its schema."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.faults: list[Fault] = []

    def run(self, query: dict[str, Any]) -> None:
        table = self._table
        if isinstance(names := query.get(table.select), list):
            self._selection(names, f"body.{table.select}")
        if table.where:
            for path, entry in _entries(query, table.where.property):
                self._filter(entry, table.where, path)
        if table.order:
            self._order(query, table.order)

    def raise_faults(self, advice: str = "") -> None:
        if self.faults:
            raise RequestValidationError(self.faults, advice)

    def _column(self, holder: Any, key: str | int, path: str) -> Cell[Any] | None:
        name = holder.get(key) if isinstance(holder, dict) else holder[key]
        if not isinstance(name, str):
            return None
        if column := self._table.find(name):
            holder[key] = column.name
        else:
            self.faults.append(Fault(path, self._table.explain_unknown(str(name))))
        return column

    def _selection(self, names: list[Any], path: str) -> None:
        if not names:
            self.faults.append(Fault(path, "must name at least one column"))
        for index in range(len(names)):
            self._column(names, index, f"{path}[{index}]")

    def _filter(self, entry: dict[str, Any], keys: Where, path: str) -> None:
        column = self._column(entry, keys.column, f"{path}.{keys.column}")
        if not isinstance(values := entry.get(keys.values), list):
            return
        path, operator = f"{path}.{keys.values}", str(entry.get(keys.operator)).upper()
        is_timestamp = column is not None and column.kind == "timestamp"
        for index, value in enumerate(values):
            if operator in NULL_TESTS and (value is None or value == "null"):
                values[index] = "NULL"
            elif (text := filter_text(value, is_timestamp)) is not None:
                values[index] = text
            else:
                reason = "must be text, a finite number, a date or a datetime"
                hint = "; test for null with IS or IS NOT" if value is None else ""
                self.faults.append(Fault(f"{path}[{index}]", reason + hint))
        if wanted := _values_wanted(operator, values):
            self.faults.append(Fault(path, f"{operator} takes {wanted}"))

    def _order(self, query: dict[str, Any], keys: Order) -> None:
        seen: set[str] = set()
        for path, entry in _entries(query, keys.property):
            path += f".{keys.column}"
            if column := self._column(entry, keys.column, path):
                if column.name in seen:
                    self.faults.append(Fault(path, f"repeats {column.name}"))
                seen.add(column.name)


def _entries(query: dict[str, Any], key: str) -> list[tuple[str, dict[str, Any]]]:
    entries = query.get(key)
    return [
        (f"body.{key}[{index}]", entry)
        for index, entry in enumerate(entries if isinstance(entries, list) else [])
        if isinstance(entry, dict)
    ]


def _values_wanted(operator: str, values: Sequence[object]) -> str | None:
    """Say what an operator takes, if it was given something else."""
    if operator in NULL_TESTS and list(values) != ["NULL"]:
        return "just NULL"
    if operator in _LISTS and not values:
        return "one value or more"
    if operator in _RANGES and len(values) != 2:
        return f"two values, not {len(values)}"
    if operator in _COMPARISONS and len(values) != 1:
        return f"one value, not {len(values)}"
    return None
