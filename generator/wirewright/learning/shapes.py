"""The JSON types that were seen at a place and inside it, and the schema for them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from wirewright.document.source.source_map import Node
from wirewright.runtime.models.departures import ANY_ITEM, ANY_KEY

EVIDENCE, SENSITIVE = "x-wirewright-evidence", "x-wirewright-sensitive"
_XML_KEY = re.compile(r"(@?)(?:\{([^{}]*)\})?(.*)", re.DOTALL)


def observed(note: str = "") -> Node:
    return {"basis": "observed"} | ({"note": note} if note else {})


def property_of(key: str, is_xml: bool) -> tuple[str, Node]:
    """The name of the property for a logged key, and what places it in XML."""
    if not is_xml or not (parts := _XML_KEY.fullmatch(key)):
        return key, {}
    if key == "#text":
        return "text", {"x-wirewright-xml-text": True}
    xml: Node = {"attribute": True} if parts[1] else {}
    xml |= {} if parts[2] is None else {"namespace": parts[2]}
    return parts[3], {"xml": xml} if xml else {}


@dataclass
class Shape:
    json_types: set[str] = field(default_factory=set)
    # XML shows only text and repeated elements, so these count where JSON showed nothing.
    xml_types: set[str] = field(default_factory=set)
    xml_keywords: Node = field(default_factory=dict)
    inside: dict[str, "Shape"] = field(default_factory=dict)

    def add(self, place: Sequence[str], seen: str, is_xml: bool) -> None:
        shape = self
        for step in place:
            shape._saw("array" if step == ANY_ITEM else "object", is_xml)
            name, keywords = property_of(step, is_xml)
            shape = shape.inside.setdefault(name, Shape())
            shape.xml_keywords |= keywords
        shape._saw(seen, is_xml)

    def _saw(self, seen: str, is_xml: bool) -> None:
        if seen != "nothing":
            (self.xml_types if is_xml else self.json_types).add(seen)

    @property
    def is_nullable(self) -> bool:
        return "null" in self.json_types | self.xml_types

    @property
    def types(self) -> list[str]:
        """All but null."""
        types = self.json_types - {"null"}
        if not types:
            # One element is a list of one, and an empty element is an empty object.
            widest = (kind for kind in ("array", "object") if kind in self.xml_types)
            types = {next(widest, "")} - {""} or self.xml_types - {"null"}
        return sorted(types - ({"integer"} if "number" in types else set()))

    def __str__(self) -> str:
        return " or ".join(self.types + ["null"] * self.is_nullable) or "any value"

    def schema(self, version: str) -> Node:
        """As this version of OpenAPI writes it. Null alone says nothing of the type."""
        members = self.members(version)
        if not members or (members[1:] and version == "2.0"):
            return {}
        schema = {"anyOf": members} if members[1:] else members[0]
        if not self.is_nullable:
            return schema
        if flag := null_flag(version):
            return schema | {flag: True}
        if members[1:]:
            return {"anyOf": [*members, {"type": "null"}]}
        return schema | {"type": [schema["type"], "null"]}

    def members(self, version: str) -> list[Node]:
        return [{"type": kind, **self.keywords(kind, version)} for kind in self.types]

    def keywords(self, kind: str, version: str) -> Node:
        """What describes the contents of an array or an object."""
        if kind == "array":
            return {"items": self._items().schema(version)}
        fields = {name: one for name, one in self.inside.items() if name != ANY_ITEM}
        if kind != "object" or not fields:
            return {}
        if ANY_KEY in fields:
            # If some of an object's keys are data, the others may be too.
            values = _joined(list(fields.values()))
            return {"additionalProperties": values.as_field(version)}
        return {"properties": {n: fields[n].as_field(version) for n in sorted(fields)}}

    def as_field(self, version: str) -> Node:
        marks: dict[str, Any] = {SENSITIVE: True, EVIDENCE: observed()}
        return self.schema(version) | self.xml_keywords | marks

    def _items(self) -> "Shape":
        items = self.inside.get(ANY_ITEM, Shape())
        if "object" in self.json_types:
            return items
        # An element that came only once is an item too.
        inside = {name: one for name, one in self.inside.items() if name != ANY_ITEM}
        return _joined([items, Shape(set(), self.xml_types - {"array"}, {}, inside)])


def _joined(shapes: list[Shape]) -> Shape:
    joined = Shape()
    for shape in shapes:
        joined.json_types |= shape.json_types
        joined.xml_types |= shape.xml_types
        joined.xml_keywords |= shape.xml_keywords
    for name in {name for shape in shapes for name in shape.inside}:
        joined.inside[name] = _joined(
            [s.inside[name] for s in shapes if name in s.inside]
        )
    return joined


def null_flag(version: str) -> str | None:
    """The keyword that allows null, in a version that has no type for it."""
    return {"2.0": "x-nullable", "3.0": "nullable"}.get(version[:3])
