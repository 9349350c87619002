"""Reads `x-wirewright-paging`."""

from typing import Any

from wirewright.api.lookup import Lookup, path_of
from wirewright.api.paging_record import OUR_EXTENSION, Paging
from wirewright.api.records import Operation
from wirewright.api.types import ANY, ListOf, resolve


def declared_paging(
    lookup: Lookup, operation: Operation, node: dict[str, Any]
) -> Paging:
    result = lookup.result(operation)
    for key in ("next", "more", "total", "pages"):
        lookup.follow(result, node, key)
    items = resolve(lookup.follow(result, node, "items"), lookup.definitions)
    if not isinstance(items, ListOf) and items != ANY:
        lookup.diagnostics.error(
            lookup.document.position(node, "items" if "items" in node else None),
            "the items of a page must be a list",
            "Set `items` to the path of the list in the response.",
        )
    item = items.item if isinstance(items, ListOf) else ANY
    lookup.follow(item, node, "last-item")
    if operation.body:
        lookup.follow(operation.body.contents[0].type, node, "body")
    elif "body" in node:
        lookup.diagnostics.error(
            lookup.document.position(node, "body"),
            "the operation has no request body to take the position",
            "Name a `parameter` instead.",
        )
    return Paging(
        source=OUR_EXTENSION,
        style=node["style"],
        item=item,
        items=path_of(node, "items"),
        parameter=lookup.parameter(operation, node, "parameter"),
        body=path_of(node, "body"),
        size=lookup.parameter(operation, node, "size"),
        default_size=node.get("default-size"),
        first=node.get("first", 1),
        next=path_of(node, "next"),
        header=node.get("header"),
        last_item=path_of(node, "last-item"),
        more=path_of(node, "more"),
        total=path_of(node, "total"),
        pages=path_of(node, "pages"),
    )
