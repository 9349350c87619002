"""Holds values to schemas, and so a document's examples."""

from collections.abc import Iterator
from typing import Any

from wirewright import media_types
from wirewright.diagnostics import Diagnostic, Position
from wirewright.document.grammar import walk
from wirewright.document.model import Document
from wirewright.document.source.source_map import Key, Node
from wirewright.document.validation.dialect import Dialect, Direction
from wirewright.document.validation.validators import TooComplexError, Validators
from wirewright.document.validation.violations import Violation

__all__ = ["SchemaChecker", "Violation", "check_examples", "position_of"]

_DIRECTIONS: dict[str, Direction] = {
    "parameter": "request",
    "body": "request",
    "response": "response",
    "header": "response",
}


class SchemaChecker:
    """Checks JSON values against the schemas of one document. Nothing is ever fetched."""

    def __init__(self, document: Document) -> None:
        self._schemas = document.root["components"]["schemas"]
        self._compiled: dict[Direction | None, Validators] = {}

    def violations(
        self, schema: Any, value: Any, direction: Direction | None
    ) -> list[Violation]:
        """A request may not hold what is `readOnly`, nor a response what is `writeOnly`.

        With no direction, such properties are optional.
        """
        try:
            return self._validators(direction).violations(schema, value)
        except TooComplexError:
            reason = "cannot be checked: its schema is past the validator's limits"
            return [Violation((), reason)]
        except (ValueError, RecursionError):
            return [Violation((), "is not JSON data, or is nested too deeply")]

    def is_valid(self, schema: Any, value: Any, direction: Direction | None) -> bool:
        """Much cheaper than `violations` for a value that has some."""
        try:
            return self._validators(direction).is_valid(schema, value)
        except (TooComplexError, ValueError, RecursionError):
            return False

    def _validators(self, direction: Direction | None) -> Validators:
        if direction not in self._compiled:
            self._compiled[direction] = Validators(Dialect(self._schemas, direction))
        return self._compiled[direction]


def check_examples(document: Document) -> list[Diagnostic]:
    """A warning at each place where an example breaks its schema."""
    checker = SchemaChecker(document)
    found = []
    for schema, holder, key, direction in _examples(document.root):
        for violation in checker.violations(schema, holder[key], direction):
            found.append(
                Diagnostic(
                    "warning",
                    f"the example breaks its schema: {'' if violation.path else 'it '}{violation}",
                    position_of(document, holder, (key, *violation.path)),
                    "Correct the example, or the schema if the example is right.",
                    f"example-{violation.keyword}",
                )
            )
    return list(dict.fromkeys(found))


def position_of(
    document: Document, start: Any, path: tuple[Key, ...]
) -> Position | None:
    """The place of the value that a violation's path leads to."""
    holder, key, value = start, None, start
    for step in path:
        # The validator gives a key of digits as a number.
        step = str(step) if isinstance(value, dict) else step
        try:
            holder, key, value = value, step, value[step]
        except (LookupError, TypeError):
            break
    return document.position(holder, key)


def _examples(root: Node) -> Iterator[tuple[Any, Any, Key, Direction | None]]:
    """Each example as `holder[key]`, with its schema and direction."""
    objects = list(walk(root))
    # In callbacks and webhooks it is the server that sends the request.
    turned = {"webhooks": root.get("webhooks", {})}
    callbacks = {
        str(n): node for n, (kind, node) in enumerate(objects) if kind == "callback"
    }
    inbound = {
        id(node) for _, node in walk({**turned, "components": {"callbacks": callbacks}})
    }
    for kind, node in objects:
        if kind == "schema":
            if "example" in node:
                yield from _of_schema(node, node, "example")
            for index in range(len(node.get("examples", ()))):
                yield from _of_schema(node, node["examples"], index)
        elif kind in _DIRECTIONS:
            direction = None if id(node) in inbound else _DIRECTIONS[kind]
            holders = [("", node), *node.get("content", {}).items()]
            for media_type, holder in (
                holders if kind in ("parameter", "header") else holders[1:]
            ):
                for schema, example in _of_holder(holder, media_type):
                    yield schema, example, "value", direction


def _of_schema(
    schema: Node, holder: Any, key: Key
) -> Iterator[tuple[Any, Any, Key, None]]:
    value = holder[key]
    is_xml = isinstance(value, str) and value.lstrip().startswith("<")
    if not (is_xml and schema.get("type") in ("object", "array")):
        yield schema, holder, key, None


def _of_holder(holder: Node, media_type: str) -> Iterator[tuple[Any, Node]]:
    is_json = media_types.is_json(media_type)
    schema = holder.get("schema")
    for example in holder.get("examples", {}).values():
        if "value" not in example:
            continue
        value = example["value"]
        if isinstance(value, str):
            # Such text is the body as it travels, not the data that the schema describes.
            is_wire_form = (
                value == example.get("serializedValue") and "dataValue" not in example
            )
            is_wire_form |= bool(media_type) and (
                not is_json or "externalValue" in example
            )
            if is_wire_form and not (
                isinstance(schema, dict) and schema.get("type") == "string"
            ):
                continue
        if schema is not None:
            yield schema, example
        if "itemSchema" in holder and isinstance(value, list):
            yield {"items": holder["itemSchema"]}, example
