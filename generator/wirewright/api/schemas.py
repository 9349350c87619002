"""Turns schemas into types. An object with fields is named here, and filled in later."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from wirewright.api import names, scalars, unchecked
from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, Part, adds_structure
from wirewright.api.schema_reader import PendingModel
from wirewright.api.types import (
    ANY,
    FILE,
    NULL,
    Discriminator,
    ListOf,
    MapOf,
    Named,
    Scalar,
    Type,
    or_null,
    union_of,
)
from wirewright.api.unions import union_type

_OTHER_PROPERTIES = ("additionalProperties", "unevaluatedProperties")


def key_patterns(merged: Merged) -> tuple[str, ...]:
    """Give the patterns of `patternProperties`, if other keys may have any value."""
    if any(keyword in merged.keywords for keyword in _OTHER_PROPERTIES):
        return ()
    found = (key for listed in merged.values("patternProperties") for key in listed)
    return tuple(filter(scalars.is_usable, dict.fromkeys(found)))


def _at_position(merged: Merged, index: int) -> list[Part]:
    """Give the schemas that hold for one position of a tuple."""
    found = []
    for part in merged.parts:
        if index < len(listed := part.schema.get("prefixItems", ())):
            found.append(part.inner(listed[index]))
        elif "items" in part.schema:
            found.append(part.inner(part.schema["items"]))
    return found


class Schemas:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.pending_models: dict[str, PendingModel] = {}
        self.waiting: deque[PendingModel] = deque()
        self.nesting = 0
        # The discriminator of every union, from which models learn their own tags.
        self.tags: list[Discriminator] = []
        # The optional constants that tell members apart: model, property, value.
        self.optional_tags: list[tuple[str, str, str | int]] = []
        # The parts are held so that their ids stay theirs.
        self._known: dict[tuple[object, ...], tuple[Type, Sequence[Part]]] = {}
        self._entered: set[tuple[int, ...]] = set()

    def type_of(self, parts: Sequence[Part], hint: str) -> Type:
        """Give the type that satisfies all the parts. An inline model is named `hint`."""
        if not parts:
            return ANY
        ids = tuple(id(part.schema) for part in parts)
        if (hint, ids) not in self._known:
            # Only an alias can hold itself, and a merged type has no name.
            if ids in self._entered:
                return ANY
            self._entered.add(ids)
            merged = self.catalogue.merge(parts)
            self._known[hint, ids] = self.lower(merged, hint, parts[-1].owner), parts
            self._entered.remove(ids)
        return self._known[hint, ids][0]

    def narrowest(self, definitions: list[Part]) -> list[Part]:
        """Of several definitions of one thing, drop those that a later one replaces.

        One that names a component or lists a union's members stands by itself.
        """
        for index in range(len(definitions) - 1, 0, -1):
            merged = self.catalogue.merge([definitions[index]])
            if merged.refs or self.catalogue.branchings(merged):
                return definitions[index:]
        return definitions

    def reference(self, key: str) -> Type:
        named = Named(self.catalogue.names[key])
        key = self.catalogue.original(key)
        if self.catalogue.merged(key).declared_types == ["null"]:
            return NULL
        # A class cannot hold its own `| None`, as an alias can.
        is_nullable = (
            self.catalogue.is_model(key) and self.catalogue.merged(key).is_nullable
        )
        return or_null(named) if is_nullable else named

    def lower(
        self, merged: Merged, hint: str, owner: str, key: str | None = None
    ) -> Type:
        """`key` is the component that is being defined, if one is."""
        unchecked.report_keywords(self.catalogue, merged)
        if merged.is_reference and not (key and self.catalogue.is_model(key)):
            type = self.reference(merged.refs[0])
            return or_null(type) if merged.adds_null else type
        type = union_type(self, merged, hint, owner, key) or self._plain(
            merged, hint, owner, key
        )
        return or_null(type) if merged.is_nullable else type

    def _plain(self, merged: Merged, hint: str, owner: str, key: str | None) -> Type:
        if merged.enum and (choice := scalars.choice_of(merged, self.catalogue)):
            return choice
        if merged.declared_types == ["null"] and not merged.types:
            return NULL
        is_model = "object" in merged.types and self.catalogue.has_fields(merged, key)
        unchecked.report_plain(self.catalogue, merged, is_model)
        members = []
        for kind in merged.types:
            if kind == "object":
                members.append(self._object(merged, hint, owner, key))
            elif kind == "array":
                members.append(self._list(merged, hint))
            else:
                members.append(scalars.scalar_of(kind, merged, self.catalogue))
        type = union_of(*members)
        is_implied = not merged.declared_types and type not in (ANY, FILE)
        if is_implied and isinstance(type, Scalar | ListOf | MapOf):
            return replace(type, is_implied=True)
        return type

    def _list(self, merged: Merged, hint: str) -> Type:
        hint = f"{hint}Item"
        further = self.type_of(self.narrowest(merged.inside("items")), hint)
        limits = dict(scalars.limits_of(merged, "minItems", "maxItems"))
        for part in merged.having("items"):
            if part.schema["items"] is False:
                length = len(part.schema.get("prefixItems", ()))
                limits["maxItems"] = min(length, limits.get("maxItems", length))
        unique = any(merged.values("uniqueItems"))
        positions = [
            self.type_of(self.narrowest(_at_position(merged, index)), hint)
            for index in range(max(map(len, merged.values("prefixItems")), default=0))
        ]
        if not positions:
            return ListOf(further, tuple(limits.items()), unique)
        item = union_of(
            *positions, *([further] if merged.keywords.get("items") else [])
        )
        return ListOf(item, tuple(limits.items()), unique, (*positions, further))

    def _object(self, merged: Merged, hint: str, owner: str, key: str | None) -> Type:
        if not self.catalogue.has_fields(merged, key):
            limits = scalars.limits_of(merged, "minProperties", "maxProperties")
            value = self.additional(merged, hint) or ANY
            return MapOf(value, limits, key_patterns(merged) if value != ANY else ())
        if key and self.catalogue.is_model(key):
            name = hint
        else:
            chosen = merged.written_keywords.get("x-wirewright-name", "")
            # On a property, a name in lower case is the field's.
            wanted = chosen if chosen[:1].isupper() and not key else hint
            name = self.catalogue.namespace.claim(f"{wanted}Object" if key else wanted)
            merged.rename(name.rstrip("_"))
            key = None
        self.pending_models[name] = PendingModel(name, owner, merged, key)
        self.waiting.append(self.pending_models[name])
        return Named(name)

    def additional(self, merged: Merged, hint: str) -> Type | None:
        """Give the type of undeclared properties, or None if the schema has none."""
        types = []
        is_exact = len(key_patterns(merged)) == 1
        for part in merged.having("patternProperties"):
            listed = part.schema["patternProperties"]
            if listed and (
                not is_exact or merged.properties or False in listed.values()
            ):
                self.catalogue.warn(
                    part.schema,
                    "patternProperties",
                    "the values of these properties are checked, but their names are not",
                    "Nothing needs fixing; the server still checks them.",
                    "patternProperties",
                )
            for pattern, schema in listed.items():
                type = self.type_of([part.inner(schema)], f"{hint}Value")
                types.append(type if scalars.is_usable(pattern) else ANY)
        for keyword in _OTHER_PROPERTIES:
            if merged.keywords.get(keyword, False) is not False:
                part = merged.inside(keyword)[-1]
                origin = part.origin if merged.properties else hint
                types.append(self.type_of([part], f"{origin}Value"))
        # What an inner part lets through is evaluated, so an outer rule does not see it.
        if any(
            inner in (True, {}) for inner in merged.values("unevaluatedProperties")[:-1]
        ):
            types.append(ANY)
        return union_of(*types) if types else None

    def property_type(self, wire_name: str, definitions: list[Part]) -> Type:
        """Give a property's type, which is named after the schema that last shaped it."""
        parts = self.narrowest(definitions)
        while parts[1:] and self._only_annotates(parts[-1], parts[:-1]):
            parts = parts[:-1]
        return self.type_of(
            parts, parts[-1].origin + (names.pascal(wire_name) or "Value")
        )

    def _only_annotates(self, part: Part, earlier: list[Part]) -> bool:
        merged = self.catalogue.merge([part])
        types = self.catalogue.merge(earlier).declared_types
        return not (
            merged.refs
            or "format" in merged.keywords
            or merged.declared_types not in ([], types)
            or any(adds_structure(one.schema) for one in merged.parts)
        )
