"""What the extensions make of an operation's result: unwrapping, pages and tables."""

from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.docs import evidence_of
from wirewright.api.records import Column, Operation, Paging, Parameter, Table
from wirewright.api.types import (
    ANY,
    Definitions,
    Docs,
    ListOf,
    MapOf,
    Model,
    Type,
    or_null,
    resolve,
    without_null,
)
from wirewright.diagnostics import Diagnostics, suggestion
from wirewright.document import Document


class Results:
    def __init__(
        self, document: Document, definitions: Definitions, diagnostics: Diagnostics
    ) -> None:
        self.document = document
        self.definitions = definitions
        self.diagnostics = diagnostics
        self._tables: dict[str, Table] = {}

    def complete(
        self, operation: Operation, node: dict[str, Any], methods: names.Namespace
    ) -> Operation:
        """`methods` are the names in use beside the operation's own."""
        operation = replace(operation, unwrap=self._unwrap(operation, node))
        if any(content.format == "binary" for content in operation.results):
            download = methods.claim(f"{operation.name.rstrip('_')}_stream")
            operation = replace(operation, download=download)
        if extension := node.get("x-wirewright-paging"):
            method = methods.claim(f"{operation.name.rstrip('_')}_iter")
            operation = replace(
                operation, paging=self._paging(operation, extension, method)
            )
        if extension := node.get("x-wirewright-table"):
            operation = replace(operation, table=self._table(operation, extension))
        return operation

    def _unknown(
        self, node: Any, key: Any, what: str, name: str, known: list[str]
    ) -> None:
        nearest = suggestion(name, known)
        self.diagnostics.error(
            self.document.position(node, key),
            f"there is no {what} named {name}",
            (
                f"Did you mean {nearest}?"
                if nearest
                else f"Choose from: {', '.join(known)}."
            ),
        )

    def _unwrap(
        self, operation: Operation, node: dict[str, Any]
    ) -> tuple[str, Type] | None:
        types = [content.type for content in operation.results]
        if not types or any(type != types[0] for type in types):
            return None
        model = resolve(types[0], self.definitions)
        if not isinstance(model, Model) or model.unwrap is None:
            return None
        if not (field := model.field(model.unwrap)):
            known = [field.wire_name for field in model.fields]
            self._unknown(
                node,
                "responses",
                f"property of {model.name} to unwrap",
                model.unwrap,
                known,
            )
            return None
        if isinstance(resolve(field.type, self.definitions), ListOf):
            return model.unwrap, without_null(field.type)
        return model.unwrap, field.type if field.required else or_null(field.type)

    def _result(self, operation: Operation) -> Type:
        if operation.unwrap:
            return operation.unwrap[1]
        return next((content.type for content in operation.results), ANY)

    def _follow(self, type: Type, node: Any, key: str) -> Type:
        """Give the type at the path under `key`, and report a step that is not there."""
        for step in _path(node, key):
            holder = resolve(type, self.definitions)
            if isinstance(holder, MapOf):
                type = holder.value
            elif not isinstance(holder, Model):
                if isinstance(holder, ListOf):
                    self._unknown(node, key, "property of a list", step, [])
                return ANY
            elif field := holder.field(step):
                type = field.type
            elif holder.additional:
                type = holder.additional
            else:
                known = [field.wire_name for field in holder.fields]
                self._unknown(node, key, f"property of {holder.name}", step, known)
                return ANY
        return type

    def _parameter(self, operation: Operation, node: Any, key: str) -> Parameter | None:
        by_name = {parameter.wire_name: parameter for parameter in operation.parameters}
        if key in node and node[key] not in by_name:
            self._unknown(node, key, "parameter", node[key], list(by_name))
        return by_name.get(node.get(key))

    def _paging(
        self, operation: Operation, node: dict[str, Any], method: str
    ) -> Paging:
        result = self._result(operation)
        for key in ("next", "more", "total"):
            self._follow(result, node, key)
        items = resolve(self._follow(result, node, "items"), self.definitions)
        if not isinstance(items, ListOf) and items != ANY:
            self.diagnostics.error(
                self.document.position(node, "items" if "items" in node else None),
                "the items of a page must be a list",
                "Set `items` to the path of the list in the answer.",
            )
        return Paging(
            method=method,
            style=node["style"],
            item=items.item if isinstance(items, ListOf) else ANY,
            parameter=self._parameter(operation, node, "parameter"),
            size=self._parameter(operation, node, "size"),
            default_size=node.get("default-size"),
            first=node.get("first", 1),
            items=_path(node, "items"),
            next=_path(node, "next"),
            more=_path(node, "more"),
            total=_path(node, "total"),
        )

    def _table(self, operation: Operation, node: dict[str, Any]) -> Table:
        if not operation.paging or not operation.body:
            self.diagnostics.error(
                self.document.position(node),
                "a table needs an operation with paging and a request body",
                "Add `x-wirewright-paging` and a `requestBody`.",
            )
        self._follow(self._result(operation), node, "header")
        query = operation.body.contents[0].type if operation.body else ANY
        self._follow(query, node, "select")
        for clause in filter(None, (node.get("where"), node.get("order"))):
            entries = resolve(self._follow(query, clause, "property"), self.definitions)
            for key in clause:
                if key != "property" and isinstance(entries, ListOf):
                    self._follow(entries.item, clause, key)
        listed = [column["name"] for column in node["columns"]]
        for index, name in enumerate(node.get("stable-order", ())):
            if name not in listed:
                self._unknown(node["stable-order"], index, "column", name, listed)
        given = names.Namespace(names.ROW_ATTRIBUTES).claim_all(
            listed,
            lambda name: names.snake(
                name.lower() if name.isupper() else name, "column"
            ),
        )
        table = Table(
            name=names.class_name(node["name"]),
            columns=tuple(_column(one, given[one["name"]]) for one in node["columns"]),
            header=_path(node, "header"),
            select=node["select"],
            where=node.get("where"),
            order=node.get("order"),
            stable_order=tuple(node.get("stable-order", ())),
        )
        if self._tables.setdefault(table.name, table) != table:
            self.diagnostics.error(
                self.document.position(node, "name"),
                f"another table is also named {table.name}",
                "Give each table a name of its own.",
            )
        return table


def _path(node: dict[str, Any], key: str) -> tuple[str, ...]:
    return tuple(node[key].split(".")) if node.get(key) else ()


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
