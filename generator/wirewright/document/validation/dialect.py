"""Rewrites OpenAPI schemas as plain JSON Schema, for one direction of travel."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal

import jsonschema_rs

from wirewright.document.grammar import OBJECTS
from wirewright.document.normalize.schemas import JAVASCRIPT_LITERAL
from wirewright.document.refs.references import schema_name
from wirewright.document.source.source_map import Node
from wirewright.document.validation.violations import UNION

Direction = Literal["request", "response"]

_ASSERTIONS = {
    *("type", "enum", "const", "multipleOf", "uniqueItems", "dependentRequired"),
    *("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"),
    *("minLength", "maxLength", "minItems", "maxItems", "minContains", "maxContains"),
    *("minProperties", "maxProperties"),
}
_SUBSCHEMAS = {
    keyword: holds
    for keyword, holds in OBJECTS["schema"].items()
    if keyword not in ("additionalItems", "contentSchema", "dependencies")
}
_BASE = "-base"
_UNIONS = ("oneOf", "anyOf")
_ONE_WAY = {"request": "readOnly", "response": "writeOnly"}


@cache
def compiles(pattern: str) -> bool:
    try:
        jsonschema_rs.Draft202012Validator({"pattern": pattern})
    except ValueError:
        return False
    return True


class Dialect:
    """With no direction, a one-way property is neither required nor rejected.

    A parent has two forms. As a value's type it picks the subtype. Under a child's `allOf`
    it gives only its own constraints, which also cuts the cycle between the two.
    """

    def __init__(self, schemas: Node, direction: Direction | None) -> None:
        self._schemas = {n: s for n, s in schemas.items() if isinstance(s, dict)}
        self._all = schemas
        self.unions: list[list[Any]] = []
        self._direction = direction
        self._keys = {name: f"s{index}" for index, name in enumerate(schemas)}
        self._named = {key: name for name, key in self._keys.items()}
        self._names = {id(schema): name for name, schema in self._schemas.items()}
        self._children: dict[str, list[str]] = {}
        for name, schema in self._schemas.items():
            for part in self._parts(schema):
                if part is not schema and id(part) in self._names:
                    self._children.setdefault(self._names[id(part)], []).append(name)
        self._parents = {name for name in self._children if self._is_parent(name)}

    def definition(self, key: str) -> Any:
        """Rewrite the named schema to which others refer by this key."""
        name = self._named[key.removesuffix(_BASE)]
        return self._rewrite(self._all[name], name, base=key.endswith(_BASE))

    def rewrite(self, schema: Any) -> Any:
        name = self._names.get(id(schema))
        return self._rewrite(schema) if name is None else self._ref(name)

    def _ref(self, name: str, base: bool = False) -> Node:
        return {"$ref": f"#/$defs/{self._keys[name]}{_BASE if base else ''}"}

    def _parts(self, schema: Any) -> Iterator[Node]:
        """A schema and all that it takes in through `$ref` and `allOf`."""
        stack, seen = [schema], set()
        while stack:
            part = stack.pop()
            if isinstance(part, dict) and id(part) not in seen:
                seen.add(id(part))
                yield part
                stack += part.get("allOf", ())
                if "$ref" in part:
                    stack.append(self._schemas.get(schema_name(part["$ref"])))

    def _is_parent(self, name: str) -> bool:
        schema = self._schemas[name]
        if members := _members(schema):
            return any(
                part is schema for member in members for part in self._parts(member)
            )
        return "discriminator" in schema

    def _rewrite(
        self,
        schema: Any,
        owner: str | None = None,
        optional: frozenset[str] = frozenset(),
        base: bool = False,
    ) -> Any:
        """`owner` is the named schema that describes the same value as this one, if any."""
        if not isinstance(schema, dict):
            return schema
        if "required" in schema or "allOf" in schema or _members(schema):
            optional |= self._one_way_names(schema)
        picks = "discriminator" in schema and not base
        plain: Node = {}
        unions = []
        for keyword, value in schema.items():
            holds = _SUBSCHEMAS.get(keyword)
            if keyword in _ASSERTIONS:
                plain[keyword] = value
            elif keyword in _UNIONS and (base or picks):
                continue
            elif keyword == "allOf":
                plain[keyword] = [self._inherited(m, owner, optional) for m in value]
            elif keyword in _UNIONS:
                unions.append(self._union(keyword, value, owner, optional))
            elif holds == "schema":
                plain[keyword] = self._rewrite(value)
            elif holds == "[schema]":
                plain[keyword] = [self._rewrite(member) for member in value]
            elif holds == "{schema}":
                plain[keyword] = {
                    n: self._property(member) for n, member in value.items()
                }
        if "$ref" in schema:
            plain.update(self._ref(schema_name(schema["$ref"])))
        if "required" in schema:
            plain["required"] = [n for n in schema["required"] if n not in optional]
        if schema.get("format") in ("date", "date-time"):
            plain["format"] = schema["format"]
        pattern = schema.get("pattern")
        if pattern and compiles(pattern) and not JAVASCRIPT_LITERAL.fullmatch(pattern):
            plain["pattern"] = pattern
        if not all(map(compiles, plain.get("patternProperties", ()))):
            for keyword in (
                "patternProperties",
                "additionalProperties",
                "unevaluatedProperties",
            ):
                plain.pop(keyword, None)
        if picks:
            unions += self._choices(schema, owner, optional)
        if unions:
            plain["allOf"] = [*plain.get("allOf", ()), *unions]
        return plain

    def _union(
        self,
        keyword: str,
        members: list[Any],
        owner: str | None,
        optional: frozenset[str],
    ) -> Node:
        """A union that fails with one error, which says where to look up its members.

        Left bare, it would list the errors of all its members, and they of all theirs.
        """
        plain = [self._rewrite(member, owner, optional) for member in members]
        self.unions.append(plain)
        return {"if": {keyword: plain}, "else": {"not": {UNION: len(self.unions) - 1}}}

    def _inherited(
        self, member: Any, owner: str | None, optional: frozenset[str]
    ) -> Any:
        plain = self._rewrite(member, owner, optional)
        if owner is not None and isinstance(member, dict) and "$ref" in member:
            name = schema_name(member["$ref"])
            plain.update(self._ref(name, base=name in self._parents))
        return plain

    def _property(self, schema: Any) -> Any:
        if self._direction and self._is_one_way(schema):
            reason = "read-only" if self._direction == "request" else "write-only"
            return {"not": {"description": f"it is {reason}"}}
        return self._rewrite(schema)

    def _is_one_way(self, schema: Any) -> bool:
        flags = [_ONE_WAY[self._direction]] if self._direction else _ONE_WAY.values()
        for flag in flags:
            if next(
                (part[flag] for part in self._parts(schema) if flag in part), False
            ):
                return True
        return False

    def _one_way_names(self, schema: Node) -> frozenset[str]:
        return frozenset(
            name
            for part in self._parts(schema)
            for name, member in part.get("properties", {}).items()
            if self._is_one_way(member)
        )

    def _choices(
        self, schema: Node, owner: str | None, optional: frozenset[str]
    ) -> list[Node]:
        """One `if` for each subtype, and one for a value whose tag names none."""
        discriminator, members = schema["discriminator"], _members(schema)
        key = discriminator["propertyName"]
        choices: list[Node] = []
        known: list[Any] = []
        for name, tags in self._tags(schema).items():
            known += tags
            if name != owner:
                choices.append({"if": _tagged(key, tags), "then": self._ref(name)})
        other: Node = {}
        if "defaultMapping" in discriminator:
            name = schema_name(discriminator["defaultMapping"])
            other = self._ref(name) if name != owner else {}
        elif members:
            other = self._union("anyOf", members, owner, optional)
            if discriminator.get("mapping") and all(_is_named(m) for m in members):
                listed = {"properties": {key: {"enum": known}}}
                other = {"if": _tagged(key, None), "then": listed, "else": other}
        if other:
            choices.append(
                {"if": _tagged(key, known), "else": other} if known else other
            )
        return choices

    def _tags(self, schema: Node) -> dict[str, list[Any]]:
        """The tag values that pick each subtype."""
        discriminator = schema["discriminator"]
        tags: dict[str, list[Any]] = {}
        for tag, ref in discriminator.get("mapping", {}).items():
            tags.setdefault(schema_name(ref), []).extend(_readings(tag))
        members = _members(schema)
        names = [schema_name(member["$ref"]) for member in members if _is_named(member)]
        if not members and id(schema) in self._names:
            names = self._children.get(self._names[id(schema)], [])
        unmapped = {
            name: self._own_tags(name, discriminator["propertyName"], schema)
            for name in names
            if name not in tags
        }
        claimed = [tag for own in (*tags.values(), *unmapped.values()) for tag in own]
        for name, own in unmapped.items():
            if unique := [tag for tag in own if claimed.count(tag) == 1]:
                tags[name] = unique
        return tags

    def _own_tags(self, name: str, key: str, parent: Node) -> list[Any]:
        schema = self._schemas.get(name, {})
        for extension in ("x-discriminator-value", "x-ms-discriminator-value"):
            if extension in schema:
                return [schema[extension]]
        inherited = set(map(id, self._parts(parent)))
        for part in self._parts(schema):
            if id(part) not in inherited:
                for found in self._parts(part.get("properties", {}).get(key)):
                    if "const" in found or len(found.get("enum", ())) == 1:
                        return [
                            found["const"] if "const" in found else found["enum"][0]
                        ]
        return [name]


def key_of(ref: str) -> str:
    """The key under `$defs` to which a rewritten schema refers."""
    return ref.rpartition("/")[2]


def _members(schema: Node) -> list[Any]:
    return [*schema.get("oneOf", ()), *schema.get("anyOf", ())]


def _is_named(member: Any) -> bool:
    return isinstance(member, dict) and "$ref" in member


def _readings(tag: str) -> list[Any]:
    """A mapping's keys are text, even where the tag is a number or a boolean."""
    is_literal = tag in ("true", "false") or (
        tag.isascii() and tag.isdigit() and len(tag) < 19
    )
    return [tag, json.loads(tag.lstrip("0") or "0")] if is_literal else [tag]


def _tagged(key: str, tags: list[Any] | None) -> Node:
    test = {"type": "object", "required": [key]}
    return test if tags is None else {**test, "properties": {key: {"enum": tags}}}
