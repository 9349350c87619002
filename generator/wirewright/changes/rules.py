"""Compares the rules of a schema that no type holds. The server enforces them all the same."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from wirewright.changes.change import BOTH, LOOSER, NEITHER, TIGHTER, Difference, quoted
from wirewright.document.source.source_map import Node

_NEVER_TYPED = (
    "contains", "dependentSchemas", "else", "if", "maxContains", "minContains", "not",
    "propertyNames", "then", "unevaluatedItems", "unevaluatedProperties",
)  # fmt: skip
_OF_OBJECTS = ("minProperties", "maxProperties")
_OF_TEXT = ("minLength", "maxLength", "pattern")
# These become Python types that keep no limits on their text.
_CONVERTED_FORMATS = ("binary", "date", "date-time")
_GIVES_A_SHAPE = (
    "$ref",
    "allOf",
    "anyOf",
    "oneOf",
    "properties",
    "items",
    "enum",
    "const",
)
_ANNOTATIONS = (
    "$comment", "default", "deprecated", "description", "example", "examples",
    "externalDocs", "title",
)  # fmt: skip
_CLOSED = "additionalProperties"


class Rules:
    """Those of the parts of one schema."""

    def __init__(self, parts: Sequence[Node]) -> None:
        self._properties = {name for p in parts for name in p.get("properties", ())}
        self._is_converted = any(p.get("format") in _CONVERTED_FORMATS for p in parts)
        self._rules: dict[str, list[Any]] = {}
        for part in parts:
            for name, value in self._of(part):
                self._rules.setdefault(name, []).append(value)

    @staticmethod
    def only_constrains(members: Sequence[Any]) -> bool:
        """Whether a union only says such things as which properties are required."""
        return all(
            isinstance(member, dict)
            and member.get("type", "object") == "object"
            and not any(member.get(keyword) for keyword in _GIVES_A_SHAPE)
            for member in members
        )

    def _of(self, part: Node) -> Iterator[tuple[str, Any]]:
        keywords = [*_NEVER_TYPED]
        keywords += _OF_OBJECTS if self._properties else ()
        keywords += _OF_TEXT if self._is_converted else ()
        keywords += [
            k for k in ("oneOf", "anyOf") if self.only_constrains(part.get(k, ()))
        ]
        yield from ((keyword, part[keyword]) for keyword in keywords if keyword in part)
        if part.get(_CLOSED) is False and self._properties:
            yield _CLOSED, False
        for name in part.get("required", ()):
            if name not in self._properties:
                yield f"required: {name}", None
        for keyword in ("dependentRequired", "dependencies"):
            for name, needs in _entries(part.get(keyword)):
                if isinstance(needs, list):
                    for needed in needs:
                        yield f"dependentRequired: {name} needs {needed}", None
                else:
                    yield f"{keyword}: {name}", needs

    def compared_with(self, new: "Rules") -> Iterator[Difference]:
        # A required property that gains or loses its schema is reported as a field.
        as_fields = {f"required: {name}" for name in self._properties | new._properties}
        for name in self._rules | new._rules:
            old_values, new_values = self._rules.get(name, []), new._rules.get(name, [])
            before, after = (
                _shown(name, values) for values in (old_values, new_values)
            )
            if before == after or name in as_fields:
                continue
            was, now = (", ".join(map(quoted, sorted(one))) for one in (before, after))
            if not before:
                message, breaks = f"new rule {now}", TIGHTER
            elif not after:
                message, breaks = f"rule {was} removed", LOOSER
            else:
                message = f"rule changed from {was} to {now}"
                breaks = (
                    TIGHTER if before < after else LOOSER if after < before else BOTH
                )
                if name[:3] in ("min", "max") and _are_numbers(old_values + new_values):
                    rose = max(new_values) > max(old_values)
                    breaks = TIGHTER if rose == name.startswith("min") else LOOSER
            # The SDK never sends an undeclared field, and keeps one that it receives.
            breaks = NEITHER if name in (_CLOSED, "unevaluatedProperties") else breaks
            yield Difference("rule", message, breaks, origin=message)


def canonical(schema: Any) -> str:
    """One text for a schema, whatever its documentation and the order of its keys."""
    return json.dumps(_bare(schema), ensure_ascii=False, sort_keys=True, default=str)


def _bare(value: Any, holds_names: bool = False) -> Any:
    if isinstance(value, list):
        return sorted(map(_bare, value), key=repr)
    if not isinstance(value, dict):
        return value
    return {
        key: _bare(inner, not holds_names and key.endswith(("roperties", "Schemas")))
        for key, inner in sorted(value.items())
        if holds_names or not (key in _ANNOTATIONS or key.startswith("x-"))
    }


def _shown(name: str, values: list[Any]) -> set[str]:
    return {name if one is None else f"{name}: {canonical(one)}" for one in values}


def _entries(value: Any) -> list[tuple[str, Any]]:
    return list(value.items()) if isinstance(value, dict) else []


def _are_numbers(values: list[Any]) -> bool:
    return all(isinstance(value, int | float) for value in values)
