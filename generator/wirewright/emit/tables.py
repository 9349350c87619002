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
    # The annotation of its keyword in the row's constructor.
    value: str


@dataclass(frozen=True)
class TableView:
    name: str
    record: str
    columns: list[ColumnView]
    base: str
    table: Table


def emit_tables(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    tables = {o.table.name: o.table for o in sdk.api.operations if o.table}
    if not tables:
        return {}
    classes = [name + kind for name in tables for kind in ("Column", "Query", "Row")]
    scope = Scope(".", classes)
    views = [_table(table, scope) for table in tables.values()]
    text = renderer.python(
        "tables.py",
        names=export_order(classes),
        tables=views,
        enum=scope.use("enum", "StrEnum"),
        row=views[0].base,
        query=scope.runtime("tables.query", "Query"),
        type_checking=scope.typing("TYPE_CHECKING"),
        other_value=(
            scope.runtime("tables.rows", "TextValue")
            if any(table.is_open for table in tables.values())
            else ""
        ),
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
        sorted_by=unless(table.sorted_by),
        is_open=unless(table.is_open, False),
    )
    distinct = {column.wire_name: column for column in table.columns}
    columns = [_column(column, scope) for column in distinct.values()]
    base = scope.runtime("tables.rows", "OpenRow" if table.is_open else "Row")
    return TableView(table.name, record, columns, base, table)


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
        scope.runtime("tables.rows", f"{column.type.title()}Value"),
    )
