"""Writes corrections as the actions of an overlay, in the document's version of OpenAPI."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import singledispatchmethod
from typing import Any

from wirewright import media_types
from wirewright.api.merging import component_of
from wirewright.document import Document
from wirewright.document.source.source_map import Node
from wirewright.learning.corrections import (
    BrokenRules,
    Correction,
    NewFields,
    NewMembers,
    NewStatuses,
    NewTypes,
    NotRequired,
    TextColumn,
)
from wirewright.learning.shapes import EVIDENCE, SENSITIVE, Shape, null_flag, observed
from wirewright.learning.written import Location, Written, jsonpath_literal
from wirewright.runtime.models.departures import ANY_KEY, json_type

_CONTAINERS = {"array", "object"}


@dataclass
class Edit:
    """The actions of one correction, and what they do in plain words."""

    correction: Correction
    summary: list[str] = field(default_factory=list)
    actions: list[Node] = field(default_factory=list)
    # Where it is marked as observed, and with which note.
    marks: list[tuple[Location, str, str]] = field(default_factory=list)

    def update(self, target: str, value: Any) -> None:
        self.actions.append({"target": target, "update": value})

    def remove(self, target: str) -> None:
        self.actions.append({"target": target, "remove": True})

    def replace(self, at: Location, key: str, value: Any) -> None:
        """An update merges, so a value of another kind has to go first."""
        if key in at.node:
            self.remove(at.target(key))
        self.update(at.target(), {key: value})


class Editor:
    def __init__(self, document: Document) -> None:
        self._version = document.version
        self._written = Written(document)

    def edits(self, corrections: list[Correction]) -> list[Edit]:
        """In an order in which no action moves the target of a later one.

        A correction is left out if the document is written in a way that none can change.
        """

        def turn(one: Correction) -> tuple[int, int]:
            if isinstance(one, NewTypes):
                found = self._written.locations(one.node)
                return 1, -max((len(at.path) for at in found), default=0)
            # A copy of a response has to have its corrections.
            return 2 if isinstance(one, NewStatuses) else 0, 0

        edits = map(self._edit, sorted(corrections, key=turn))
        return [edit for edit in edits if edit.actions]

    def _edit(self, correction: Correction) -> Edit:
        edit = Edit(correction)
        for at in self._written.locations(correction.node):
            self._write(correction, at, edit)
        edit.summary = list(dict.fromkeys(edit.summary))
        return edit

    @singledispatchmethod
    def _write(self, correction: Correction, at: Location, edit: Edit) -> None:
        raise NotImplementedError(type(correction))

    @_write.register
    def _fields(self, one: NewFields, at: Location, edit: Edit) -> None:
        fields = one.shape.inside
        named = {name: fields[name] for name in sorted(fields) if name != ANY_KEY}
        if named:
            schemas = {n: shape.as_field(self._version) for n, shape in named.items()}
            edit.update(at.target(), {"properties": schemas})
            edit.summary += [
                f"{one.subject}.{n}: new field ({s})" for n, s in named.items()
            ]
        if values := fields.get(ANY_KEY):
            edit.replace(at, "additionalProperties", values.as_field(self._version))
            edit.summary.append(
                f"{one.subject}: has keys that look like data ({values})"
            )

    @_write.register
    def _not_required(self, one: NotRequired, at: Location, edit: Edit) -> None:
        listed = at.node.get("required")
        listed = listed if isinstance(listed, list) else []
        if listed and all(name in one.properties for name in listed):
            # Before 3.1, the list may not be empty.
            edit.remove(at.target("required"))
        elif names := [name for name in listed if name in one.properties]:
            tests = " || ".join(f"@ == {jsonpath_literal(name)}" for name in names)
            edit.remove(f"{at.target('required')}[?{tests}]")
        for name, schema in one.properties.items():
            edit.summary.append(f"{one.subject}.{name}: no longer required")
            for spot in self._written.locations(schema or {}):
                edit.marks.append((spot, EVIDENCE, "A response left it out."))
                if spot.node.get("required") is True:
                    edit.remove(spot.target("required"))
            if schema is None and name in listed:
                # Only `required` declared it, and now something else has to.
                edit.update(at.target(), {"properties": {name: {EVIDENCE: observed()}}})

    @_write.register
    def _members(self, one: NewMembers, at: Location, edit: Edit) -> None:
        added = one.members
        if "const" in at.node:
            edit.remove(at.target("const"))
            added = [at.node.pop("const"), *added]
        edit.update(at.target(), {"enum": added})
        # A later edit may move what is written here.
        at.node["enum"] = [*at.node.get("enum", ()), *added]
        listed = ", ".join(json.dumps(m, ensure_ascii=False) for m in one.members)
        edit.summary.append(f"{one.subject}: new enum value {listed}")
        edit.marks.append((at, EVIDENCE, f"Responses also had {listed}."))

    @_write.register
    def _rules(self, one: BrokenRules, at: Location, edit: Edit) -> None:
        for keyword in one.keywords:
            written = [keyword]
            if isinstance(at.node.get(keyword), bool) and "exclusive" in keyword:
                written.append(keyword.removeprefix("exclusive").lower())
            for key in filter(at.node.__contains__, written):
                edit.remove(at.target(key))
                del at.node[key]
            edit.summary.append(
                f"{one.subject}: `{keyword}` does not hold, and is removed"
            )
            edit.marks.append((at, EVIDENCE, f"A response broke its `{keyword}`."))
            if keyword == "enum" and "type" not in at.node:
                kinds = {json_type(value) for value in one.node["enum"]}
                if len(kinds) == 1:
                    at.node["type"] = kinds.pop()
                    edit.update(at.target(), {"type": at.node["type"]})

    @_write.register
    def _column(self, one: TextColumn, at: Location, edit: Edit) -> None:
        # By name, since columns come and go.
        columns = Location(at.path[:-1], {}).target()
        target = f"{columns}[?@.name == {jsonpath_literal(one.node['name'])}]"
        edit.update(target, {"type": "text"})
        edit.summary.append(f"{one.subject}: holds text that is no {one.node['type']}")
        edit.marks.append(
            (at, "evidence", f"A cell held text that is no {one.node['type']}.")
        )

    @_write.register
    def _types(self, one: NewTypes, at: Location, edit: Edit) -> None:
        shape, flag = one.shape, null_flag(self._version)
        members = shape.members(self._version)
        if shape.is_nullable and flag:
            edit.update(at.target(), {flag: True})
        elif shape.is_nullable:
            members.append({"type": "null"})
        if members and not self._widen(one, members, at, edit):
            edit.actions.clear()
            return
        if (
            shape.is_nullable
            and isinstance(at.node.get("enum"), list)
            and not shape.types
        ):
            edit.update(at.target(), {"enum": [None]})
        if _CONTAINERS & {*shape.types}:
            edit.update(at.target(), {SENSITIVE: True})
        edit.summary.append(f"{one.subject}: may also be {shape}")
        edit.marks.append((at, EVIDENCE, f"A response had {shape} here."))

    def _widen(
        self, one: NewTypes, members: list[Node], at: Location, edit: Edit
    ) -> bool:
        node, kinds = at.node, [member["type"] for member in members]
        declared = node.get("type")
        types = declared if isinstance(declared, list) else [declared]
        is_plain = declared and not node.keys() & {
            "$ref",
            "allOf",
            "anyOf",
            "oneOf",
            "const",
        }
        if (
            is_plain
            and types == ["integer"]
            and kinds == ["number"]
            and "enum" not in node
        ):
            edit.update(at.target(), {"type": "number"})
            if node.get("format") in ("int32", "int64"):
                edit.remove(at.target("format"))
        elif is_plain and kinds == ["null"]:
            edit.replace(at, "type", [*types, "null"])
        elif self._version == "2.0":
            # It has no unions.
            if not is_plain or _CONTAINERS & {*types}:
                return False
            for key in sorted(node.keys() & {"type", "format"}):
                edit.remove(at.target(key))
        elif not declared and (unions := node.keys() & {"anyOf", "oneOf"}):
            edit.update(at.target(), {min(unions): members})
        elif own := self._as_member(one.node, node):
            for key in sorted(node.keys() & {*own, "$ref", "allOf"} - {"items"}):
                edit.remove(at.target(key))
            edit.update(at.target(), {"anyOf": [own, *members]})
        else:
            return False
        return True

    def _as_member(self, schema: Node, written: Node) -> Node | None:
        """What a schema says of its type, to be moved into a union."""
        if "$ref" in written or len(written.get("allOf", ())) == 1:
            while "$ref" not in schema and (
                inner := schema.get("allOf") or schema.get("anyOf")
            ):
                schema = inner[0]
            ref = "$ref" in schema and self._written.ref_to(
                component_of(schema["$ref"])
            )
            return {"$ref": ref} if ref and "properties" not in written else None
        if written.keys() & {"allOf", "anyOf", "oneOf"}:
            return None
        keys = (
            "type",
            "format",
            "enum",
            "const",
            "x-wirewright-epoch",
            "x-wirewright-xml-values",
        )
        own = {key: written[key] for key in keys if key in written}
        if own.get("type") == "array":
            # Its `items` stay where they are, but 3.0 wants some beside the type.
            own |= {"items": {}} if self._version.startswith("3.0") else {}
        return own or {"type": "object" if "properties" in written else "array"}

    @_write.register
    def _statuses(self, one: NewStatuses, at: Location, edit: Edit) -> None:
        assert one.operation
        successes = [
            r.status for r in one.operation.responses if r.is_success and r.contents
        ]
        for status, bodies in sorted(one.bodies.items()):
            response: Node = {"description": f"Status {status}.", EVIDENCE: observed()}
            target = at.target("responses", str(status))
            edit.summary.append(f"{one.subject}: new status {status}")
            if (
                200 <= status < 300
                and status not in (204, 205)
                and successes
                and bodies
            ):
                # The SDK has read it as it reads the first declared success.
                edit.update(at.target(), {"responses": {str(status): {}}})
                source = at.target("responses", min(successes))
                edit.actions.append({"target": target, "copy": source})
                edit.update(target, {"description": response["description"]})
                declared = at.node["responses"].get(min(successes), {})
                spot = Location((*at.path, "responses", str(status)), declared)
                edit.marks.append((spot, EVIDENCE, ""))
            else:
                response |= self._contents(bodies)
                edit.update(at.target(), {"responses": {str(status): response}})

    def _contents(self, bodies: dict[str, Shape]) -> Node:
        schemas = {
            media_type: shape.schema(self._version)
            for media_type, shape in sorted(bodies.items())
            # A gateway's error page is not part of the API.
            if media_types.is_json(media_type)
        }
        if not schemas:
            return {}
        if self._version == "2.0":
            return {"schema": next(iter(schemas.values()))}
        return {"content": {name: {"schema": one} for name, one in schemas.items()}}


def actions_of(edits: list[Edit]) -> Iterator[Node]:
    marks: dict[str, Any] = {}
    for edit in edits:
        whole = Edit(edit.correction, actions=list(edit.actions))
        for at, key, note in edit.marks:
            _mark(whole, at, key, observed(note), marks)
        first, *rest = _joined(whole.actions)
        yield {"description": "\n".join(edit.summary), **first}
        yield from rest


def _mark(
    edit: Edit, at: Location, key: str, mark: Node, marks: dict[str, Any]
) -> None:
    """Marks that are there already stay. One mark becomes a list when a second joins it."""
    if not at.can_be_marked:
        return
    known = marks.get(at.target(key), at.node.get(key))
    if isinstance(known, dict):
        edit.remove(at.target(key))
    value = (
        mark if known is None else [mark] if isinstance(known, list) else [known, mark]
    )
    edit.update(at.target(), {key: value})
    marks[at.target(key)] = value


def _joined(actions: list[Node]) -> list[Node]:
    """Updates of one target that follow each other, as one."""
    joined: list[Node] = []
    for action in actions:
        last = joined[-1] if joined else {}
        if (
            last.get("target") == action["target"]
            and "update" in last.keys() & action.keys()
            and not last["update"].keys() & action["update"].keys()
        ):
            joined[-1] = last | {"update": last["update"] | action["update"]}
        else:
            joined.append(action)
    return joined
