"""Looks up the properties and parameters that an extension names."""

from typing import Any

from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.api.types import (
    ANY,
    Definitions,
    ListOf,
    MapOf,
    Model,
    Type,
    resolve,
)
from wirewright.diagnostics import Diagnostics, suggestion
from wirewright.document import Document


class Lookup:
    def __init__(
        self, document: Document, definitions: Definitions, diagnostics: Diagnostics
    ) -> None:
        self.document = document
        self.definitions = definitions
        self.diagnostics = diagnostics

    def unknown(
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

    def result(self, operation: Operation) -> Type:
        if operation.unwrap:
            return operation.unwrap[1]
        return next((content.type for content in operation.results), ANY)

    def follow(self, type: Type, node: Any, key: str) -> Type:
        """Give the type at the path under `key`, and report a step that is not there."""
        for step in path_of(node, key):
            holder = resolve(type, self.definitions)
            if isinstance(holder, MapOf):
                type = holder.value
            elif not isinstance(holder, Model):
                if isinstance(holder, ListOf):
                    self.unknown(node, key, "property of a list", step, [])
                return ANY
            elif field := holder.field(step):
                type = field.type
            elif holder.additional:
                type = holder.additional
            else:
                known = [field.wire_name for field in holder.fields]
                self.unknown(node, key, f"property of {holder.name}", step, known)
                return ANY
        return type

    def parameter(self, operation: Operation, node: Any, key: str) -> Parameter | None:
        by_name = {parameter.wire_name: parameter for parameter in operation.parameters}
        if key in node and node[key] not in by_name:
            self.unknown(node, key, "parameter", node[key], list(by_name))
        return by_name.get(node.get(key))


def path_of(node: dict[str, Any], key: str) -> tuple[str, ...]:
    return tuple(node[key].split(".")) if node.get(key) else ()
