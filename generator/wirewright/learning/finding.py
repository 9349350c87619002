"""Follows each observation into the document, and decides what would have to change."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

from wirewright import media_types
from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, Part
from wirewright.api.records import Api, Operation, Response
from wirewright.api.types import Model
from wirewright.diagnostics import Diagnostics
from wirewright.document import Document, operations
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
from wirewright.learning.observations import Observation
from wirewright.learning.shapes import Shape, property_of
from wirewright.runtime.models.departures import ANY_ITEM, json_type

_C = TypeVar("_C", bound=Correction)
_ABOUT_TYPES = ("status", "type", "undeclared", "unreadable")
_LIMITS = (
    "exclusiveMaximum", "exclusiveMinimum", "format", "maxItems", "maxLength",
    "maxProperties", "maximum", "minItems", "minLength", "minProperties", "minimum",
    "multipleOf", "pattern", "uniqueItems",
)  # fmt: skip


class _InexpressibleError(Exception):
    """Its message says why no overlay can describe an observation."""


class _Place(NamedTuple):
    # The definitions of one value. A subclass may repeat its base's property.
    parts: list[Part]
    subject: str


class CorrectionFinder:
    """An observation that the document already describes leaves no trace here."""

    def __init__(self, document: Document, api: Api) -> None:
        self._catalogue = Catalogue(document, Diagnostics())
        self._definitions = api.definitions
        self._operations = {f"{o.method} {o.path}": o for o in api.operations}
        self._nodes = {
            f"{m} {path}": node for path, m, node in operations(document.root)
        }
        self._corrections: dict[tuple[type, int], Any] = {}
        self.inexpressible: dict[Observation, str] = {}

    @property
    def corrections(self) -> list[Correction]:
        return list(self._corrections.values())

    def add(self, one: Observation) -> None:
        try:
            if not (operation := self._operations.get(one.operation)):
                raise _InexpressibleError("the document has no such operation")
            if one.rule == "cell":
                self._cell(one, operation)
            elif one.rule == "status" and not _declared(operation, one.status):
                self._status(one, operation)
            elif one.rule == "unreadable" and not media_types.is_json(one.media_type):
                sent = one.media_type or "no Content-Type"
                raise _InexpressibleError(f"the body ({sent}) could not be read")
            elif one.rule != "status" or media_types.is_json(one.media_type):
                self._follow(one, operation)
        except _InexpressibleError as error:
            self.inexpressible[one] = str(error)

    def _correct(
        self, kind: type[_C], node: Node, subject: str, one: Observation
    ) -> _C:
        found: _C = self._corrections.setdefault((kind, id(node)), kind(node, subject))
        found.observations.append(one)
        return found

    def _cell(self, one: Observation, operation: Operation) -> None:
        table = self._nodes[one.operation].get("x-wirewright-table", {})
        columns = [c for c in table.get("columns", ()) if (c["name"],) == one.place]
        if not (columns and operation.table):
            raise _InexpressibleError("the document has no such column")
        if columns[0]["type"] != "text":
            subject = f"{operation.table.name}Row.{one.place[0]}"
            self._correct(TextColumn, columns[0], subject, one)

    def _status(self, one: Observation, operation: Operation) -> None:
        node = self._nodes[one.operation]
        correction = self._correct(NewStatuses, node, one.operation, one)
        correction.operation = operation
        bodies = correction.bodies.setdefault(one.status, {})
        if one.seen != "nothing":
            bodies.setdefault(one.media_type, Shape()).add(one.place, one.seen, False)

    def _follow(self, one: Observation, operation: Operation) -> None:
        model = self._definitions.get(one.model)
        if isinstance(model, Model):
            parts = [Part.of(schema, "", "") for schema in model.schemas]
            place, steps = _Place(parts, model.name), one.place[one.model_depth :]
        elif body := _body(one, operation):
            place, steps = body, one.place
        else:
            return
        for index, step in enumerate(steps):
            kind = "array" if step == ANY_ITEM else "object"
            place = self._as_xml_shows_it(one, place, kind)
            holders = [m for m in self._members(place) if _allows(m, kind)]
            name = property_of(step, one.is_xml)[0]
            if one.rule == "required" and index == len(steps) - 1:
                return self._not_required(one, holders, name, place.subject)
            if not holders:
                return self._new_type(one, place, steps[index:])
            parts = next(filter(None, (self._inside(m, name) for m in holders)), [])
            if parts:
                joint = "" if step == ANY_ITEM else "."
                place = _Place(parts, place.subject + joint + name)
            elif closed := [m for m in holders if self._is_closed(m)]:
                return self._new_field(one, closed[0], place.subject, steps[index:])
            else:
                return None
        return self._arrive(one, self._as_xml_shows_it(one, place, one.seen))

    def _as_xml_shows_it(self, one: Observation, place: _Place, kind: str) -> _Place:
        """An element that came only once was logged as a value, and not as a list."""
        if one.is_xml and kind not in ("array", "null"):
            merged = self._catalogue.merge(place.parts)
            if merged.types == ["array"]:
                return _Place(merged.inside("items"), place.subject + ANY_ITEM)
        return place

    def _members(self, place: _Place) -> Iterator[Merged]:
        """A schema, or where it is a union, its members."""
        waiting, seen = [self._catalogue.merge(place.parts)], set()
        while waiting:
            merged = waiting.pop(0)
            listed = self._catalogue.branchings(merged)
            branches = [p for b in listed if not b.only_constrains for p in b.branches]
            if not branches or merged.properties:
                yield merged
            fresh = [part for part in branches if id(part.schema) not in seen]
            seen |= {id(part.schema) for part in fresh}
            waiting += [self._catalogue.merge([part]) for part in fresh]

    def _inside(self, holder: Merged, name: str) -> list[Part]:
        if name == ANY_ITEM:
            positions = [
                p.inner(s)
                for p in holder.having("prefixItems")
                for s in p.schema["prefixItems"]
            ]
            return [*positions, *holder.inside("items")]
        if name in holder.properties:
            return holder.properties[name]
        return [
            part.inner(schema)
            for part in holder.parts
            for schema in (
                part.schema.get("additionalProperties"),
                *part.schema.get("patternProperties", {}).values(),
            )
            if isinstance(schema, dict)
        ]

    def _is_closed(self, holder: Merged) -> bool:
        """Whether an undeclared key counts as drift."""
        is_open = holder.keywords.get("additionalProperties") is True
        return (
            holder.types == ["object"]
            and not is_open
            and self._catalogue.has_fields(holder)
        )

    def _new_field(
        self, one: Observation, holder: Merged, subject: str, steps: tuple[str, ...]
    ) -> None:
        if one.rule not in _ABOUT_TYPES:
            raise _InexpressibleError("the document has no such place")
        # The last is the model's own: those before it are its bases and mixins.
        own = (
            holder.parts
            if holder.is_reference and not holder.written[1:]
            else holder.written
        )
        part = ([part for part in own if "properties" in part.schema] or own)[-1]
        correction = self._correct(NewFields, part.schema, subject, one)
        correction.shape.add(steps, one.seen, one.is_xml)

    def _not_required(
        self, one: Observation, holders: list[Merged], name: str, subject: str
    ) -> None:
        for holder in holders:
            if holder.keywords.get("discriminator", {}).get("propertyName") == name:
                raise _InexpressibleError("a discriminator cannot be optional")
            definitions = holder.properties.get(name)
            for part in holder.having("required"):
                if name in part.schema["required"]:
                    correction = self._correct(NotRequired, part.schema, subject, one)
                    correction.properties[name] = (
                        definitions[-1].schema if definitions else None
                    )

    def _new_type(
        self, one: Observation, place: _Place, steps: tuple[str, ...]
    ) -> None:
        if one.rule not in (*_ABOUT_TYPES, "enum", "const"):
            raise _InexpressibleError("the document has no such place")
        kind = one.seen if not steps else "array" if steps[0] == ANY_ITEM else "object"
        # Each definition that says anything of the type has a veto.
        for part in place.parts:
            alone = _Place([part], place.subject)
            merged = self._catalogue.merge([part])
            if not any(_allows(m, kind) for m in self._members(alone)) or (
                kind == "null" and merged.types and not merged.is_nullable
            ):
                correction = self._correct(NewTypes, part.schema, place.subject, one)
                correction.shape.add(steps, one.seen, one.is_xml)

    def _arrive(self, one: Observation, place: _Place) -> None:
        members = [m for m in self._members(place) if _allows(m, one.seen)]
        if one.seen == "nothing":
            if one.rule != "status":
                raise _InexpressibleError("the body was empty")
        elif one.rule == "variant":
            raise _InexpressibleError("it is a member that the union does not have")
        elif not members:
            if not (
                one.seen == "null" and self._catalogue.merge(place.parts).is_nullable
            ):
                self._new_type(one, place, ())
        elif one.rule in ("enum", "const"):
            self._new_member(one, members, place.subject)
        elif one.rule in _LIMITS:
            for part in (part for m in members for part in m.having(one.rule)):
                self._remove(one, part, one.rule, place.subject)
        elif one.rule not in _ABOUT_TYPES:
            raise _InexpressibleError(f"it breaks the rule `{one.rule}`")

    def _new_member(
        self, one: Observation, members: list[Merged], subject: str
    ) -> None:
        if one.seen == "null" or any(
            m.enum is None or (one.member is not None and one.member in m.enum)
            for m in members
        ):
            return
        for part in members[0].parts:
            for keyword in ("enum", "const") & part.schema.keys():
                if one.member is None:
                    self._remove(one, part, keyword, subject)
                elif keyword == "const" or one.member not in part.schema["enum"]:
                    named = part.owner or subject
                    found = self._correct(NewMembers, part.schema, named, one).members
                    found += [] if one.member in found else [one.member]

    def _remove(self, one: Observation, part: Part, keyword: str, subject: str) -> None:
        if keyword == "enum" and "x-wirewright-xml-values" in part.schema:
            raise _InexpressibleError(
                "a sensitive enum has a new value, which is not logged"
            )
        found = self._correct(BrokenRules, part.schema, subject, one).keywords
        found += [] if keyword in found else [keyword]


def _allows(merged: Merged, seen: str) -> bool:
    types = merged.types or [json_type(value) for value in merged.enum or ()]
    if not types and not merged.declared_types:
        return True
    if seen == "null":
        return merged.is_nullable
    return seen in types or (seen == "integer" and "number" in types)


def _declared(operation: Operation, status: int) -> list[Response]:
    """The response that describes a status, if there is one."""
    by_status = {response.status: response for response in operation.responses}
    keys = (str(status), f"{status // 100}XX", "default")
    return [by_status[key] for key in keys if key in by_status][:1]


def _body(one: Observation, operation: Operation) -> _Place | None:
    declared = _declared(operation, one.status)
    is_success = 200 <= one.status < 300
    contents = declared[0].contents if declared else ()
    if is_success and not (declared and declared[0].is_success):
        contents = tuple(operation.results)
    fitting = [c for c in contents if media_types.covers(c.media_type, one.media_type)]
    for content in fitting or contents:
        if isinstance(content.schema, dict):
            subject = f"{one.operation} {one.status}"
            return _Place([Part.of(content.schema, "", "")], subject)
    return None
