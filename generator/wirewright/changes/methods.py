"""Compares the names of methods and groups, and how a method behaves."""

from collections.abc import Iterator

from wirewright.api.naming.renaming import methods_of
from wirewright.api.paging_record import Paging
from wirewright.api.records import Operation
from wirewright.changes.arguments import argument_differences
from wirewright.changes.change import (
    BOTH,
    Difference,
    Direction,
    docs_differences,
    listed,
    prose_differences,
    quoted,
    within,
)
from wirewright.changes.contents import body_differences, response_differences
from wirewright.changes.pairing import Versions, route
from wirewright.changes.types import Types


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
    yield from _names(old, new, groups)
    if route(old) != route(new):
        yield Difference("route", f"now calls {request(new)}, not {request(old)}")
    yield from argument_differences(old, new, types)
    yield from body_differences(old, new, types)
    yield from response_differences(old, new, types)
    if old.paging and new.paging:
        yield from within(
            quoted(old.paging.method), _paging(old.paging, new.paging, types)
        )
    if old.is_idempotent and not new.is_idempotent:
        message = "no longer idempotent, so it may raise `OutcomeUnknownError`"
        yield Difference("retry", message, BOTH)
    elif new.is_idempotent and not old.is_idempotent:
        yield Difference("retry", "now idempotent, so it is sent again after a timeout")
    else:
        yield from prose_differences(old.outcome_check, new.outcome_check)
    if old.idempotency_key != new.idempotency_key:
        header = quoted(new.idempotency_key) if new.idempotency_key else "no header"
        yield Difference("retry", f"an idempotency key is now sent in {header}")
    yield from docs_differences(old.docs, new.docs)


def request(operation: Operation) -> str:
    return quoted(f"{operation.method} {operation.path}")


def _names(
    old: Operation, new: Operation, groups: dict[str, str]
) -> Iterator[Difference]:
    """Of the plain, `_iter` and `_stream` methods, and of their aliases."""
    before, after = methods_of(old), methods_of(new)
    has_moved = groups.get(old.group or "", old.group) != new.group
    is_renamed = has_moved or old.name not in after[""]
    if is_renamed:
        verb = "moved" if old.name == new.name else "renamed"
        yield Difference("method-renamed", f"{verb} to {quoted(new.call)}", BOTH)
    elif old.name != new.name:
        message = f"now called {quoted(new.call)}; the old name still works"
        yield Difference("method-renamed", message)
    for suffix in before | after:
        had, has = before.get(suffix, ()), after.get(suffix, ())
        if not had:
            yield Difference("method-added", f"new method {quoted(has[0])}")
        elif not has:
            yield Difference("method-removed", f"{quoted(had[0])} removed", BOTH)
        elif not is_renamed and (lost := [name for name in had if name not in has]):
            message = f"{listed(lost)} renamed to {quoted(has[0])}"
            yield Difference("method-renamed", message, BOTH)


def _paging(old: Paging, new: Paging, types: Types) -> Iterator[Difference]:
    if old.items != new.items:
        yield from within(
            "each item", types.compare(old.item, new.item, Direction.RECEIVED)
        )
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
        "body": ".".join(paging.body),
        "inside": ".".join(paging.inside),
        "first": "" if paging.first is None else paging.first,
        "items": ".".join(paging.items),
        "next": ".".join(paging.next),
        "header": paging.header or "",
        "last-item": ".".join(paging.last_item),
        "pages": ".".join(paging.pages),
        "more": ".".join(paging.more),
        "total": ".".join(paging.total),
    }
