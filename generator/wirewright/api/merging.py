"""Reads a schema together with all that it includes through `$ref` and `allOf`."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from wirewright.api.cached import cached_property
from wirewright.api.types import distinct

Schema = dict[str, Any]

_ANYTHING: Schema = {}
_PREFIX = "#/components/schemas/"
_INCLUDING = frozenset({"$ref", "allOf", "anyOf", "oneOf"})
_OBJECT_KEYWORDS = (
    "properties",
    "additionalProperties",
    "patternProperties",
    "required",
)
_IMPLIED_TYPES = {
    "object": (*_OBJECT_KEYWORDS, "discriminator"),
    "array": ("items", "prefixItems", "minItems", "maxItems"),
    "string": ("pattern", "minLength", "maxLength", "contentMediaType"),
    "number": ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"),
}
_STRING_FORMATS = ("date", "date-time", "binary")
_INTEGER_FORMAT = re.compile(r"u?int(?:8|16|32|64|128)")
_NUMBER_FORMATS = ("float", "double", "decimal")
_STRUCTURE = frozenset(
    {keyword for keywords in _IMPLIED_TYPES.values() for keyword in keywords}
    | {"enum", "const", "multipleOf", "uniqueItems"}
    | {"x-wirewright-epoch", "x-wirewright-xml-values"}
)


class Part(NamedTuple):
    """A schema, and where it stands."""

    schema: Schema
    # The Python name that types written inside it are named after.
    origin: str
    # The named schema or the operation that it is written in.
    owner: str
    # It is common to a union's members, so no single member lends it a name.
    is_shared: bool = False

    @classmethod
    def of(cls, schema: object, origin: str, owner: str) -> "Part":
        return cls(schema if isinstance(schema, dict) else _ANYTHING, origin, owner)

    def inner(self, schema: object) -> "Part":
        return Part.of(schema, self.origin, self.owner)


def component_of(ref: str) -> str:
    """Give the key under `components/schemas` that a ref points to."""
    return ref.removeprefix(_PREFIX).replace("~1", "/").replace("~0", "~")


class Merged:
    """The keywords of several schemas that all hold at once. Later parts win."""

    def __init__(self, parts: Iterable[Part], components: Mapping[str, Part]) -> None:
        self._components = components
        self.parts: list[Part] = []
        # The parts that are written in place, and the components that they name.
        self.written: list[Part] = []
        self.refs: list[str] = []
        self.ancestors: dict[str, None] = {}
        # For each union with null that was looked through, whether it is written here.
        self._null_beside: list[bool] = []
        given = list(parts)
        if len(given) == 1 and _INCLUDING.isdisjoint(given[0].schema):
            self.parts, self.written = given, given.copy()
            return
        # An explicit stack, since a chain of refs may be longer than Python's.
        waiting = [(part, True, False) for part in reversed(given)]
        while waiting:
            part, is_written, is_expanded = waiting.pop()
            if is_expanded:
                self.parts.append(part)
                self.written += [part] if is_written else []
                continue
            waiting.append((part, is_written, True))
            if wrapped := _wrapped(part.schema):
                waiting.append((part.inner(wrapped[0]), is_written, False))
                self._null_beside += [is_written] if wrapped[1:] else []
            for included in reversed(part.schema.get("allOf", ())):
                waiting.append((part.inner(included), is_written, False))
            if "$ref" in part.schema:
                key = component_of(part.schema["$ref"])
                if is_written and key not in self.refs:
                    self.refs.append(key)
                if key not in self.ancestors:
                    self.ancestors[key] = None
                    waiting.append((components[key], False, False))

    @cached_property
    def keywords(self) -> Mapping[str, Any]:
        if len(self.parts) == 1:
            return self.parts[0].schema
        return {k: v for part in self.parts for k, v in part.schema.items()}

    @property
    def written_keywords(self) -> Mapping[str, Any]:
        if len(self.written) == 1:
            return self.written[0].schema
        return {k: v for part in self.written for k, v in part.schema.items()}

    def rename(self, origin: str) -> None:
        """Name the types that are written inside after the model that this became."""
        written = {id(part.schema) for part in self.written if not part.is_shared}
        self.parts = [
            part._replace(origin=origin) if id(part.schema) in written else part
            for part in self.parts
        ]
        vars(self).pop("properties", None)

    def having(self, keyword: str) -> list[Part]:
        return [part for part in self.parts if keyword in part.schema]

    def values(self, keyword: str) -> list[Any]:
        return [part.schema[keyword] for part in self.parts if keyword in part.schema]

    @property
    def is_reference(self) -> bool:
        """Whether it names one component, and adds only notes to it."""
        return len(self.refs) == 1 and not any(
            adds_structure(part.schema) for part in self.written
        )

    @cached_property
    def declared_types(self) -> list[str]:
        """Where the parts contradict each other, the last is believed."""
        types: list[str] = []
        for listed in self.values("type"):
            listed = [listed] if isinstance(listed, str) else listed
            if "integer" in types and "number" in listed:
                listed = ["integer" if one == "number" else one for one in listed]
            allowed = [*types, "integer"] if "number" in types else types
            types = [one for one in listed if one in allowed] or listed
        return types

    @cached_property
    def types(self) -> list[str]:
        """Its JSON types but null: those declared, or the one that its keywords imply."""
        if types := [one for one in self.declared_types if one != "null"]:
            return types
        if self.is_number_or_text:
            return [
                "number" if self.keywords["format"] in _NUMBER_FORMATS else "integer"
            ]
        for implied, keywords in _IMPLIED_TYPES.items():
            if any(keyword in self.keywords for keyword in keywords):
                return [implied]
        return ["string"] if self.keywords.get("format") in _STRING_FORMATS else []

    @property
    def is_number_or_text(self) -> bool:
        """ASP.NET leaves out a number's `type`, and gives a pattern for it as text."""
        format = self.keywords.get("format", "")
        return "pattern" in self.keywords and (
            format in _NUMBER_FORMATS or bool(_INTEGER_FORMAT.fullmatch(format))
        )

    @property
    def is_nullable(self) -> bool:
        inherits_null = "null" in self.declared_types or bool(self._null_beside)
        adds_fields = bool(self.refs) and "properties" in self.written_keywords
        return (
            self.adds_null
            or None in (self.enum or ())
            or (inherits_null and not adds_fields)
        )

    @property
    def adds_null(self) -> bool:
        """Whether it allows null itself, whatever the components that it names do."""
        return any(self._null_beside) or "null" in self.written_keywords.get("type", ())

    @cached_property
    def enum(self) -> tuple[Any, ...] | None:
        values = None
        for part in self.parts:
            schema = part.schema
            listed = [schema["const"]] if "const" in schema else schema.get("enum")
            if listed:
                values = [v for v in listed if values is None or v in values] or listed
        return None if values is None else distinct(values)

    @cached_property
    def properties(self) -> dict[str, list[Part]]:
        """Each property's definitions. One that is `false` may not be there at all."""
        found: dict[str, list[Part]] = {}
        for part in self.having("properties"):
            for name, schema in part.schema["properties"].items():
                if schema is False:
                    found.pop(name, None)
                else:
                    found.setdefault(name, []).append(part.inner(schema))
        return found

    @cached_property
    def required(self) -> list[str]:
        return list(
            dict.fromkeys(n for names in self.values("required") for n in names)
        )

    def inside(self, keyword: str) -> list[Part]:
        """Give the schemas under a keyword such as `items`."""
        return [part.inner(part.schema[keyword]) for part in self.having(keyword)]

    def of_property(self, name: str) -> "Merged":
        return Merged(self.properties.get(name, ()), self._components)


def _wrapped(schema: Schema) -> list[Any]:
    """For a union of just one schema, give that schema and then any nulls beside it."""
    listed = schema.get("anyOf") or schema.get("oneOf")
    if (
        not listed
        or "discriminator" in schema
        or ("anyOf" in schema and "oneOf" in schema)
    ):
        return []
    nulls = [
        one
        for one in listed
        if isinstance(one, dict) and one.get("type") in ("null", ["null"])
    ]
    others = [one for one in listed if one not in nulls]
    return others + nulls if len(others) == 1 else []


def union_keywords(schema: Schema) -> list[str]:
    """Give those of `oneOf` and `anyOf` under which a schema offers a real choice."""
    if "oneOf" not in schema and "anyOf" not in schema:
        return []
    listed = [keyword for keyword in ("oneOf", "anyOf") if schema.get(keyword)]
    return [] if _wrapped(schema) else listed


def adds_structure(schema: Schema) -> bool:
    """Whether a schema's own keywords say more than a type's name and some notes."""
    return (
        "const" in schema
        or bool(union_keywords(schema))
        or any(
            keyword in _STRUCTURE and value is not False and value not in ({}, [])
            for keyword, value in schema.items()
        )
    )
