"""Emits `tables.py`: each table's columns, typed row and query builder."""

from dataclasses import dataclass

from wirewright.api import names
from wirewright.api.table_record import Column, Table
from wirewright.emit import prose
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, unless
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order
from wirewright.emit.sdk import Sdk

_WHERE_KEYS = ("property", "column", "operator", "values")
_ORDER_KEYS = ("property", "column", "direction")


@dataclass(frozen=True)
class ColumnView:
    member: str
    attribute: str
    wire_name: str
    cell: str
    doc: str


@dataclass(frozen=True)
class TableView:
    name: str
    record: str
    columns: list[ColumnView]


def emit_tables(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    tables = {o.table.name: o.table for o in sdk.api.operations if o.table}
    if not tables:
        return {}
    classes = [name + kind for name in tables for kind in ("Column", "Query", "Row")]
    scope = Scope(".", classes)
    text = renderer.python(
        "tables.py",
        names=export_order(classes),
        tables=[_table(table, scope) for table in tables.values()],
        enum=scope.use("enum", "StrEnum"),
        row=scope.runtime("tables.rows", "Row"),
        query=scope.runtime("tables.query", "Query"),
        imports=scope.imports(),
    )
    return {sdk.source("tables.py"): text}


def _table(table: Table, scope: Scope) -> TableView:
    where = [literal(table.where[key]) for key in _WHERE_KEYS] if table.where else []
    order = [literal(table.order[key]) for key in _ORDER_KEYS] if table.order else []
    record = call(
        scope.runtime("tables.rows", "Table"),
        header=literal(list(table.header)),
        select=literal(table.select),
        where=call(scope.runtime("tables.rows", "Where"), *where) if where else None,
        order=call(scope.runtime("tables.rows", "Order"), *order) if order else None,
        stable_order=unless(table.stable_order),
    )
    distinct = {column.wire_name: column for column in table.columns}
    columns = [_column(column, scope) for column in distinct.values()]
    return TableView(table.name, record, columns)


def _column(column: Column, scope: Scope) -> ColumnView:
    cell = call(
        scope.runtime("tables.rows", f"{column.type.title()}Cell"),
        literal(column.wire_name),
        source_type=unless(column.source_type, ""),
        section=unless(column.section, ""),
        sensitive=unless(column.sensitive, False),
        description=unless(prose.one_line(column.docs), ""),
    )
    return ColumnView(
        names.constant_name(column.name),
        column.name,
        column.wire_name,
        cell,
        prose.described(column.docs),
    )
