"""Compares two versions of a table."""

from collections.abc import Iterator

from wirewright.api.records import Operation
from wirewright.api.table_record import Column, Table
from wirewright.changes.change import (
    BOTH,
    NEITHER,
    Difference,
    docs_differences,
    listed,
    prose_differences,
    quoted,
    sensitivity_differences,
)
from wirewright.changes.models import Finding
from wirewright.changes.pairing import pair_up


def table_findings(old: Operation, new: Operation) -> Iterator[Finding]:
    if old.table and new.table:
        yield from _tables(old.table, new.table)
    elif old.table:
        yield f"tables.{old.table.name}Row", Difference(
            "table", "no longer yielded", BOTH
        )
    elif new.table and old.paging:
        message = "now yielded in place of lists of cells"
        yield f"tables.{new.table.name}Row", Difference("table", message, BOTH)


def _tables(old: Table, new: Table) -> Iterator[Finding]:
    row, query = f"tables.{old.name}Row", f"tables.{old.name}Query"
    if old.name != new.name:
        message = (
            f"renamed to {quoted(new.name + 'Row')}, with its column and query classes"
        )
        yield row, Difference("table", message, BOTH)
    for verb, had, has in (
        ("filter", old.where, new.where),
        ("sort", old.order, new.order),
    ):
        if had and not has:
            yield query, Difference("table", f"can no longer {verb}", BOTH)
        elif had != has:
            how = f"{verb}s with other properties" if had else f"can now {verb}"
            yield query, Difference("table", how)
    if (old.header, old.select) != (new.header, new.select):
        yield query, Difference("wire", "column names travel in another property")
    if old.stable_order != new.stable_order:
        order = listed(new.stable_order) or "nothing"
        yield query, Difference(
            "table", f"with no order given, rows are sorted by {order}"
        )
    if old.sorted_by != new.sorted_by:
        order = listed(new.sorted_by) or "nothing"
        yield query, Difference("table", f"the server sorts by {order} first")
    if old.is_open != new.is_open:
        when, breaks = ("now", NEITHER) if new.is_open else ("no longer", BOTH)
        yield query, Difference("table", f"{when} takes unlisted columns", breaks)
    columns = pair_up(old.columns, new.columns, lambda c: c.wire_name, lambda c: c.name)
    for column in columns.removed:
        yield f"{row}.{column.name}", Difference("column", "removed", BOTH)
    for column in columns.added:
        yield f"{row}.{column.name}", Difference("column", "new column")
    for before, after in columns.pairs:
        yield from ((f"{row}.{before.name}", one) for one in _column(before, after))


def _column(old: Column, new: Column) -> Iterator[Difference]:
    if (old.name, old.wire_name) != (new.name, new.wire_name):
        message = f"renamed to {quoted(new.name)} ({quoted(new.wire_name)})"
        yield Difference("column", message, BOTH)
    if old.type != new.type:
        yield Difference("column", f"type changed from {old.type} to {new.type}", BOTH)
    yield from sensitivity_differences(old.sensitive, new.sensitive)
    yield from prose_differences(*((c.source_type, c.section) for c in (old, new)))
    yield from docs_differences(old.docs, new.docs)
