"""Reads `x-wirewright-table`."""

from typing import Any

from wirewright.api import names
from wirewright.api.docs import evidence_of
from wirewright.api.lookup import Lookup, path_of
from wirewright.api.records import Operation
from wirewright.api.table_record import Column, Table
from wirewright.api.types import (
    ANY,
    Docs,
    ListOf,
    resolve,
)


def table_of(
    lookup: Lookup, operation: Operation, node: dict[str, Any], tables: dict[str, Table]
) -> Table:
    """`tables` holds those read so far, by name, and gains this one."""
    if not operation.paging or not operation.body:
        lookup.diagnostics.error(
            lookup.document.position(node),
            "a table needs an operation with pagination and a request body",
            "Add `x-wirewright-paging` and a `requestBody`.",
        )
    lookup.follow(lookup.result(operation), node, "header")
    query = operation.body.contents[0].type if operation.body else ANY
    lookup.follow(query, node, "select")
    for clause in filter(None, (node.get("where"), node.get("order"))):
        entries = resolve(lookup.follow(query, clause, "property"), lookup.definitions)
        for key in clause:
            if key != "property" and isinstance(entries, ListOf):
                lookup.follow(entries.item, clause, key)
    listed = [column["name"] for column in node["columns"]]
    for key in ("stable-order", "sorted-by"):
        for index, name in enumerate(node.get(key, ())):
            if name not in listed:
                lookup.unknown(node[key], index, "column", name, listed)
    if (
        node.get("sorted-by")
        and operation.paging
        and operation.paging.style != "offset"
    ):
        lookup.diagnostics.error(
            lookup.document.position(node, "sorted-by"),
            "`sorted-by` needs pagination by offset",
            "Remove it: only pages that start at an offset can overlap.",
        )
    given = names.Namespace(names.ROW_ATTRIBUTES).claim_all(
        listed,
        lambda name: names.snake(name.lower() if name.isupper() else name, "column"),
    )
    table = Table(
        name=names.class_name(node["name"]),
        columns=tuple(_column(one, given[one["name"]]) for one in node["columns"]),
        header=path_of(node, "header"),
        select=node["select"],
        where=node.get("where"),
        order=node.get("order"),
        stable_order=tuple(node.get("stable-order", ())),
        sorted_by=tuple(node.get("sorted-by", ())),
        is_open=node.get("open", False),
    )
    if tables.setdefault(table.name, table) != table:
        lookup.diagnostics.error(
            lookup.document.position(node, "name"),
            f"another table is also named {table.name}",
            "Give each table a name of its own.",
        )
    return table


def _column(node: dict[str, Any], name: str) -> Column:
    return Column(
        name=name,
        wire_name=node["name"],
        type=node["type"],
        source_type=node.get("source-type", ""),
        section=node.get("section", ""),
        sensitive=node.get("sensitive", False),
        docs=Docs(
            description=node.get("description", "").strip(),
            evidence=evidence_of(node.get("evidence")),
            examples=(node["example"],) if "example" in node else (),
        ),
    )
