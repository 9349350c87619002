"""Completes an operation once all types are known: unwrapping, streams, pages, tables."""

from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.lookup import Lookup
from wirewright.api.paging import paging_of
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Content, Operation
from wirewright.api.table_record import Table
from wirewright.api.tables import table_of
from wirewright.api.types import (
    Definitions,
    Enumeration,
    ListOf,
    Model,
    Type,
    or_null,
    resolve,
    without_null,
)
from wirewright.diagnostics import Diagnostics
from wirewright.document import Document


class Results:
    def __init__(
        self, document: Document, definitions: Definitions, diagnostics: Diagnostics
    ) -> None:
        self.definitions = definitions
        self._lookup = Lookup(document, definitions, diagnostics)
        self._tables: dict[str, Table] = {}

    def complete(
        self, operation: Operation, node: dict[str, Any], methods: names.Namespace
    ) -> Operation:
        """`methods` are the names in use beside the operation's own."""
        operation = replace(
            operation,
            parameters=tuple(self._filled(p, operation) for p in operation.parameters),
            unwrap=self._unwrap(operation, node),
        )
        operation = replace(operation, messages=_messages(operation))
        if operation.downloadable:
            download = methods.claim(_download_name(operation, methods))
            operation = replace(operation, download=download)
        paging = paging_of(self._lookup, operation, node, methods)
        operation = replace(operation, paging=paging)
        if extension := node.get("x-wirewright-table"):
            table = table_of(self._lookup, operation, extension, self._tables)
            operation = replace(operation, table=table)
        return operation

    def _filled(self, parameter: Parameter, operation: Operation) -> Parameter:
        """A required header whose value the SDK knows need not be passed."""
        if parameter.location != "header" or not parameter.required:
            return parameter
        if parameter.wire_name.lower() == (operation.idempotency_key or "").lower():
            return replace(parameter, required=False)
        match resolve(parameter.type, self.definitions):
            case Enumeration([str(value)]) if value.isprintable():
                return replace(parameter, constant=value)
            case Enumeration([int() | float() as value]):
                return replace(parameter, constant=value)
        return parameter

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
            self._lookup.unknown(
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


def _messages(operation: Operation) -> Content | None:
    """grpc-gateway declares one message, and marks the stream only in prose."""
    for response in operation.responses:
        if response.is_success and "(streaming responses)" in response.docs.description:
            for content in response.contents:
                if content.format == "json":
                    return replace(content, format="json-lines", examples=())
    return None


def _download_name(operation: Operation, methods: names.Namespace) -> str:
    stem = operation.name.rstrip("_")
    has_file = any(content.traits.is_file for content in operation.results)
    # Between namesakes, one that declares a file has the first claim.
    gives_way = not has_file and f"{stem}_" in methods
    return f"{operation.name}_stream_" if gives_way else f"{stem}_stream"
