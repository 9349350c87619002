"""Compares the names of methods and groups, and how a method behaves."""

from collections.abc import Iterator

from wirewright.api.paging_record import Paging
from wirewright.api.records import Operation
from wirewright.api.table_record import Column, Table
from wirewright.changes.arguments import argument_differences
from wirewright.changes.change import (
    BOTH,
    Difference,
    Way,
    docs_differences,
    listed,
    prose_differences,
    quoted,
    sensitivity_differences,
    within,
)
from wirewright.changes.contents import body_differences, response_differences
from wirewright.changes.models import Finding
from wirewright.changes.pairing import Versions, pair_up, route
from wirewright.changes.types import Types
from wirewright.emit.prose import is_repeatable


def renamed_groups(versions: Versions) -> dict[str, str]:
    """A group is renamed if it has gone, and what is left of it is all in one new group."""
    before = [group.name for group in versions.old.groups]
    after = [group.name for group in versions.new.groups]
    homes: dict[str | None, set[str | None]] = {}
    for old, new in versions.operations.pairs:
        homes.setdefault(old.group, set()).add(new.group)
    return {
        old: new
        for old in before
        if old not in after
        for new in after
        if new not in before and homes.get(old) == {new}
    }


def method_differences(
    old: Operation, new: Operation, types: Types, groups: dict[str, str]
) -> Iterator[Difference]:
    if (groups.get(old.group or "", old.group), old.name) != (new.group, new.name):
        verb = "moved" if old.name == new.name else "renamed"
        yield Difference("method-renamed", f"{verb} to {quoted(new.call)}", BOTH)
    if route(old) != route(new):
        yield Difference("route", f"now calls {request(new)}, not {request(old)}")
    yield from argument_differences(old, new, types)
    yield from body_differences(old, new, types)
    yield from response_differences(old, new, types)
    iterating = [one.paging.method if one.paging else None for one in (old, new)]
    for before, after in (iterating, [old.download, new.download]):
        yield from _companion(before, after, old.name == new.name)
    if old.paging and new.paging:
        yield from within(
            quoted(old.paging.method), _paging(old.paging, new.paging, types)
        )
    if is_repeatable(old) and not is_repeatable(new):
        message = "no longer safe to repeat, so it may raise `OutcomeUnknownError`"
        yield Difference("retry", message, BOTH)
    elif is_repeatable(new) and not is_repeatable(old):
        yield Difference(
            "retry", "now safe to repeat, so it is sent again after a timeout"
        )
    else:
        yield from prose_differences(old.outcome_check, new.outcome_check)
    yield from docs_differences(old.docs, new.docs)


def request(operation: Operation) -> str:
    return quoted(f"{operation.method} {operation.path}")


def _companion(
    old: str | None, new: str | None, kept_name: bool
) -> Iterator[Difference]:
    """An `_iter` or `_stream` method. Its name follows that of the plain method."""
    if old and not new:
        yield Difference("method-removed", f"{quoted(old)} removed", BOTH)
    elif new and not old:
        yield Difference("method-added", f"new method {quoted(new)}")
    elif old and new and old != new and kept_name:
        yield Difference(
            "method-renamed", f"{quoted(old)} renamed to {quoted(new)}", BOTH
        )


def _paging(old: Paging, new: Paging, types: Types) -> Iterator[Difference]:
    if old.items != new.items:
        yield from within("each item", types.compare(old.item, new.item, Way.RECEIVED))
    before, after = _paging_settings(old), _paging_settings(new)
    for key, value in after.items():
        if before[key] != value:
            was, now = (
                quoted(str(v)) if v != "" else "none" for v in (before[key], value)
            )
            yield Difference("paging", f"`{key}` changed from {was} to {now}")


def _paging_settings(paging: Paging) -> dict[str, object]:
    return {
        "style": paging.style,
        "parameter": paging.parameter.name if paging.parameter else "",
        "size": paging.size.name if paging.size else "",
        "default-size": paging.default_size or "",
        "first": paging.first,
        "items": ".".join(paging.items),
        "next": ".".join(paging.next),
        "more": ".".join(paging.more),
        "total": ".".join(paging.total),
    }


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
