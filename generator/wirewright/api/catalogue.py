"""The document's named schemas: their Python names, and how they are related."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from wirewright.api import names
from wirewright.api.merging import Merged, Part, component_of, union_keywords
from wirewright.diagnostics import Diagnostics
from wirewright.document import Document

_GIVES_A_SHAPE = (
    "$ref",
    "allOf",
    "oneOf",
    "anyOf",
    "properties",
    "items",
    "enum",
    "const",
)


class Branching(NamedTuple):
    """One `oneOf` or `anyOf`."""

    part: Part
    keyword: str

    @property
    def branches(self) -> list[Part]:
        listed = self.part.schema[self.keyword]
        return [self.part.inner(branch) for branch in listed if branch is not False]

    @property
    def components(self) -> list[str]:
        refs = (branch.schema.get("$ref") for branch in self.branches)
        return [component_of(ref) for ref in refs if ref]

    @property
    def only_constrains(self) -> bool:
        """Whether its branches only say such things as which properties are required."""
        return all(
            branch.schema.get("type", "object") == "object"
            and not any(branch.schema.get(keyword) for keyword in _GIVES_A_SHAPE)
            and not branch.schema.get("additionalProperties")
            for branch in self.branches
        )


class Catalogue:
    def __init__(self, document: Document, diagnostics: Diagnostics) -> None:
        self.document = document
        self.diagnostics = diagnostics
        schemas: dict[str, Any] = document.root.get("components", {}).get("schemas", {})
        chosen = {
            key: schema["x-wirewright-name"]
            for key, schema in schemas.items()
            if isinstance(schema, dict) and "x-wirewright-name" in schema
        }
        self.namespace = names.Namespace()
        self.names = self.namespace.claim_all(schemas, names.class_name, chosen)
        self.components = {
            key: Part.of(schemas[key], name, name) for key, name in self.names.items()
        }
        self._merged: dict[str, Merged] = {}
        self._is_model: dict[str, bool] = {}
        self._originals: dict[str, str] = {}

    def merge(self, parts: Iterable[Part]) -> Merged:
        return Merged(parts, self.components)

    def merged(self, key: str) -> Merged:
        if key not in self._merged:
            self._merged[key] = self.merge([self.components[key]])
        return self._merged[key]

    def warn(self, node: Any, key: Any, message: str, hint: str, kind: str) -> None:
        self.diagnostics.warning(self.document.position(node, key), message, hint, kind)

    def original(self, key: str) -> str:
        """Follow components that are only another name for one."""
        if key not in self._originals:
            self._originals[key] = self._follow(key)
        return self._originals[key]

    def _follow(self, key: str) -> str:
        seen = {key}
        while self.merged(key).is_reference and not self._extends(key):
            if (key := self.merged(key).refs[0]) in seen:
                break
            seen.add(key)
        return key

    def _extends(self, key: str) -> bool:
        return "allOf" in self.merged(key).written_keywords

    @cached_property
    def descendants(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for key in self.components:
            if self.original(key) == key:
                for ancestor in self.merged(key).ancestors:
                    if ancestor != key:
                        found.setdefault(ancestor, []).append(key)
        return found

    def branchings(self, merged: Merged, key: str | None = None) -> list[Branching]:
        """Give the `oneOf` and `anyOf` lists that make a schema a union.

        A parent may list its own children. That is inheritance: for a child, and for a
        parent with a discriminator, the list is no union.
        """
        found = []
        for part in merged.parts:
            for keyword in union_keywords(part.schema):
                branching = Branching(part, keyword)
                if not self._is_inheritance(branching, merged, key):
                    found.append(branching)
        return found

    def _is_inheritance(
        self, branching: Branching, merged: Merged, key: str | None
    ) -> bool:
        listed = branching.components
        parents = [
            p for p in (key, *merged.ancestors) if p and self._holds(p, branching)
        ]
        children = [child for p in parents for child in self.descendants.get(p, ())]
        if any(c in children and (c == key or c in merged.ancestors) for c in listed):
            return True
        return (
            "discriminator" in merged.keywords
            and len(listed) == len(branching.branches)
            and all(child in children or child in parents for child in listed)
        )

    def _holds(self, key: str, branching: Branching) -> bool:
        return any(p.schema is branching.part.schema for p in self.merged(key).written)

    def is_model(self, key: str) -> bool:
        """Whether a component becomes a class."""
        if key not in self._is_model:
            merged = self.merged(key)
            self._is_model[key] = (
                self.original(key) == key
                and merged.types == ["object"]
                and self.has_fields(merged, key)
            )
        return self._is_model[key]

    def has_fields(self, merged: Merged, key: str | None = None) -> bool:
        """Whether an object is a model, rather than a map or a union."""
        branchings = [b for b in self.branchings(merged, key) if not b.only_constrains]
        if branchings:
            return self.is_flattened(merged, branchings)
        is_closed = merged.keywords.get("additionalProperties") is False
        return merged.enum is None and bool(
            merged.properties
            or "discriminator" in merged.keywords
            or (is_closed and "patternProperties" not in merged.keywords)
        )

    def is_flattened(self, merged: Merged, branchings: list[Branching]) -> bool:
        """Whether the branches' fields all go into one model, as optional ones.

        That is the nearest thing to several unions at once, or to an `anyOf` that adds
        to common fields.
        """
        if merged.types != ["object"] or "discriminator" in merged.keywords:
            return False
        if len(branchings) > 1:
            return True
        [branching] = branchings
        branches = [self.merge([branch]) for branch in branching.branches]
        return (
            bool(merged.properties)
            and all(branch.types in ([], ["object"]) for branch in branches)
            and (
                branching.keyword == "anyOf" or not any(b.properties for b in branches)
            )
        )
