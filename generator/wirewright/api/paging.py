"""Reads how an operation is paginated."""

from typing import Any

from wirewright.api import names
from wirewright.api.lookup import Lookup, path_of
from wirewright.api.paging_record import Paging
from wirewright.api.records import Operation
from wirewright.api.types import (
    ANY,
    ListOf,
    resolve,
)


def paging_of(
    lookup: Lookup, operation: Operation, node: dict[str, Any], methods: names.Namespace
) -> Paging | None:
    """`node` is the operation's, and `methods` the names in use beside its own."""
    if not (extension := node.get("x-wirewright-paging")):
        return None
    method = methods.claim(f"{operation.name.rstrip('_')}_iter")
    return _declared(lookup, operation, extension, method)


def _declared(
    lookup: Lookup, operation: Operation, node: dict[str, Any], method: str
) -> Paging:
    result = lookup.result(operation)
    for key in ("next", "more", "total"):
        lookup.follow(result, node, key)
    items = resolve(lookup.follow(result, node, "items"), lookup.definitions)
    if not isinstance(items, ListOf) and items != ANY:
        lookup.diagnostics.error(
            lookup.document.position(node, "items" if "items" in node else None),
            "the items of a page must be a list",
            "Set `items` to the path of the list in the answer.",
        )
    return Paging(
        method=method,
        style=node["style"],
        item=items.item if isinstance(items, ListOf) else ANY,
        parameter=lookup.parameter(operation, node, "parameter"),
        size=lookup.parameter(operation, node, "size"),
        default_size=node.get("default-size"),
        first=node.get("first", 1),
        items=path_of(node, "items"),
        next=path_of(node, "next"),
        more=path_of(node, "more"),
        total=path_of(node, "total"),
    )
