"""Turns schemas into types. An object with fields is named here, and filled in later."""

from collections import deque
from collections.abc import Sequence

from wirewright.api import names, scalars
from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, Part, adds_structure
from wirewright.api.schema_reader import PendingModel
from wirewright.api.types import (
    ANY,
    NULL,
    Discriminator,
    ListOf,
    MapOf,
    Named,
    Type,
    or_null,
    union_of,
)
from wirewright.api.unions import union_type

_NOT_CHECKED = (
    "$dynamicRef",
    "contains",
    "dependencies",
    "dependentRequired",
    "dependentSchemas",
    "if",
    "not",
    "propertyNames",
    "unevaluatedItems",
)


class Schemas:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.pending_models: dict[str, PendingModel] = {}
        self.waiting: deque[PendingModel] = deque()
        self.nesting = 0
        # The discriminator of every union, from which models learn their own tags.
        self.tags: list[Discriminator] = []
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
        self._report_unchecked(merged)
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
        members = []
        for kind in merged.types:
            if kind == "object":
                members.append(self._object(merged, hint, owner, key))
            elif kind == "array":
                members.append(self._list(merged, hint))
            else:
                members.append(scalars.scalar_of(kind, merged, self.catalogue))
        return union_of(*members)

    def _list(self, merged: Merged, hint: str) -> Type:
        item = self.type_of(self.narrowest(merged.inside("items")), f"{hint}Item")
        for part in merged.having("prefixItems")[-1:]:
            self.catalogue.warn(
                part.schema,
                "prefixItems",
                "each item may be of any of these types: positions are not checked",
                "Nothing needs mending; the server still checks them.",
                "prefixItems",
            )
            listed = map(part.inner, part.schema["prefixItems"])
            others = [item] if merged.keywords.get("items") else []
            item = union_of(
                *(self.type_of([one], f"{hint}Item") for one in listed), *others
            )
        limits = scalars.limits_of(merged, "minItems", "maxItems")
        return ListOf(item, limits, any(merged.values("uniqueItems")))

    def _object(self, merged: Merged, hint: str, owner: str, key: str | None) -> Type:
        if not self.catalogue.has_fields(merged, key):
            limits = scalars.limits_of(merged, "minProperties", "maxProperties")
            return MapOf(self.additional(merged, hint) or ANY, limits)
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
        for part in merged.having("patternProperties"):
            self.catalogue.warn(
                part.schema,
                "patternProperties",
                "the values of these properties are checked, but their names are not",
                "Nothing needs mending; the server still checks them.",
                "patternProperties",
            )
            for schema in part.schema["patternProperties"].values():
                types.append(self.type_of([part.inner(schema)], f"{hint}Value"))
        for keyword in ("additionalProperties", "unevaluatedProperties"):
            if merged.keywords.get(keyword, False) is not False:
                part = merged.inside(keyword)[-1]
                origin = part.origin if merged.properties else hint
                types.append(self.type_of([part], f"{origin}Value"))
        return union_of(*types) if types else None

    def _report_unchecked(self, merged: Merged) -> None:
        for part in merged.written:
            for keyword in _NOT_CHECKED:
                if part.schema.get(keyword, {}) not in ({}, {"type": "string"}):
                    self.report_unchecked(part, keyword)

    def report_unchecked(self, part: Part, keyword: str) -> None:
        self.catalogue.warn(
            part.schema,
            keyword,
            f"the SDK does not check values against this `{keyword}`",
            "Nothing needs mending; the server still checks it.",
            f"unchecked {keyword}",
        )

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
