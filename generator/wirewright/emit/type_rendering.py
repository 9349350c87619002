"""Spells types as Python annotations."""

from collections.abc import Callable

from wirewright.api.types import (
    ANY,
    NULL,
    Alias,
    Definitions,
    Enumeration,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
    Xml,
    walk,
    without_null,
)
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, mapped, unless
from wirewright.emit.scope import Scope

_BUILTINS = {"boolean": "bool", "integer": "int", "number": "float", "string": "str"}
_FIELD_KEYWORDS = {
    "exclusiveMaximum": "lt",
    "exclusiveMinimum": "gt",
    "maxItems": "max_length",
    "maxLength": "max_length",
    "maxProperties": "max_length",
    "maximum": "le",
    "minItems": "min_length",
    "minLength": "min_length",
    "minProperties": "min_length",
    "minimum": "ge",
    "multipleOf": "multiple_of",
    "pattern": "pattern",
}


class TypeRenderer:
    def __init__(
        self,
        scope: Scope,
        definitions: Definitions,
        name_of: Callable[[str], str] | None = None,
    ) -> None:
        """`name_of` says how to reach a model or an alias: by default, as `models.X`."""
        self.scope = scope
        self.definitions = definitions
        self.name_of = name_of or (lambda name: f"{scope.own('', 'models')}.{name}")

    def checked(self, type: Type) -> str:
        """Spell a type with all that the runtime checks it by."""
        return self.annotated(self.outline(type, self.checked), self.notes(type))

    def plain(self, type: Type) -> str:
        """Spell a type for a signature, where limits would be noise."""
        return self.outline(type, self.plain)

    def accepted(self, type: Type, inside: frozenset[str] = frozenset()) -> str:
        """Spell what a caller may pass: a dict for a model, any sequence for a list."""
        return " | ".join(_without_repeats(self._accepted(type, inside)))

    def _accepted(self, type: Type, inside: frozenset[str]) -> list[str]:
        if isinstance(type, Union):
            return [
                one for member in type.members for one in self._accepted(member, inside)
            ]
        if isinstance(type, ListOf):
            return [f"{self._abstract('Sequence')}[{self.accepted(type.item, inside)}]"]
        if isinstance(type, MapOf):
            return [self._mapping(self.accepted(type.value, inside))]
        if isinstance(type, Named):
            definition = self.definitions[type.name]
            if isinstance(definition, Model):
                return [self.name_of(type.name), self._mapping(self.plain(ANY))]
            if (
                type.name not in inside
                and len(inside) < 3
                and self._holds_names(definition)
            ):
                return self._accepted_for_alias(definition, inside | {type.name})
        return [self.plain(type)]

    def _accepted_for_alias(self, alias: Alias, inside: frozenset[str]) -> list[str]:
        members = alias.type.members if isinstance(alias.type, Union) else ()
        if members and all(
            self._is_model(member) for member in members if member != NULL
        ):
            return [self.name_of(alias.name), self._mapping(self.plain(ANY))]
        return self._accepted(alias.type, inside)

    def _is_model(self, type: Type) -> bool:
        return isinstance(type, Named) and isinstance(
            self.definitions[type.name], Model
        )

    @staticmethod
    def _holds_names(alias: Alias) -> bool:
        return any(isinstance(part, Named) for part in walk(alias.type))

    def _abstract(self, name: str) -> str:
        return self.scope.use("collections.abc", name)

    def _mapping(self, value: str) -> str:
        return f"{self._abstract('Mapping')}[{self.scope.builtin('str')}, {value}]"

    def outline(self, type: Type, inner: Callable[[Type], str]) -> str:
        """Spell the outermost level of a type, and its parts with `inner`."""
        builtin = self.scope.builtin
        match type:
            case Named(name):
                return self.name_of(name)
            case ListOf(item):
                return f"{builtin('list')}[{inner(item)}]"
            case MapOf(value):
                return f"{builtin('dict')}[{builtin('str')}, {inner(value)}]"
            case Union(members):
                return " | ".join(dict.fromkeys(map(inner, members)))
            case Enumeration(values) if is_literal(type):
                return (
                    f"{self.scope.typing('Literal')}[{', '.join(map(literal, values))}]"
                )
            case Enumeration(values):
                numbers = all(isinstance(value, int | float) for value in values)
                return builtin("float") if numbers else self.scope.typing("Any")
            case Scalar():
                return self._scalar(type)

    def _scalar(self, type: Scalar) -> str:
        match type.kind:
            case "any":
                return self.scope.typing("Any")
            case "null":
                return "None"
            case "file":
                return self.scope.runtime("models.files", "File")
            case "decimal" | "decimal-text":
                return self.scope.use("decimal", "Decimal")
            case "date" | "date-time":
                return f"{self.scope.module('datetime', 'dt')}.{type.kind.replace('-', '')}"
        return self.scope.builtin(_BUILTINS[type.kind])

    def annotated(self, annotation: str, notes: list[str]) -> str:
        if not notes:
            return annotation
        return f"{self.scope.typing('Annotated')}[{', '.join([annotation, *notes])}]"

    def notes(self, type: Type) -> list[str]:
        return self.field(self.limits(type)) + self.markers(type)

    def field(self, keywords: dict[str, str]) -> list[str]:
        return (
            [call(self.scope.use("pydantic", "Field"), **keywords)] if keywords else []
        )

    def limits(self, type: Type) -> dict[str, str]:
        return {_FIELD_KEYWORDS[k]: literal(v) for k, v in getattr(type, "limits", ())}

    def markers(self, type: Type) -> list[str]:
        """Give what the runtime must know of a type, beyond its annotation and limits."""
        match type:
            case Scalar("decimal-text"):
                return [self.marker("Quoted")]
            case Scalar(epoch=str(unit)):
                return [self.marker("Epoch", literal(unit))]
            case Enumeration(values) if not is_literal(type):
                return [self.marker("Choices", literal(list(values)))]
            case Enumeration(_, spellings) if spellings:
                return [self.marker("XmlSpelling", literal(dict(spellings)))]
            case ListOf(unique=True):
                return [self.marker("Unique")]
            case Union(_, tag) if tag:
                members = mapped(
                    (value, self.name_of(name)) for value, name in tag.members
                )
                default = self.name_of(tag.default) if tag.default else None
                return [
                    self.marker(
                        "Tagged", literal(tag.property), members, default=default
                    )
                ]
            case Union(combinable=True) if isinstance(without_null(type), Union):
                return [self.marker("AnyOf")]
        return []

    def marker(
        self, marker: str, /, *arguments: str | None, **keywords: str | None
    ) -> str:
        return call(
            self.scope.runtime("models.markers", marker), *arguments, **keywords
        )

    def xml(self, place: Xml | None) -> str | None:
        if place is None or place == Xml():
            return None
        return self.marker(
            "Xml",
            unless(place.name),
            namespace=unless(place.namespace),
            prefix=unless(place.prefix),
            attribute=unless(place.attribute, False),
            text=unless(place.text, False),
            wrapper=self.xml(place.wrapper),
        )


def is_literal(choice: Enumeration) -> bool:
    return all(isinstance(value, str | int) for value in choice.values)


def _without_repeats(members: list[str]) -> list[str]:
    """Null goes last. A type checker takes an int for a float."""
    unique = dict.fromkeys(members)
    if "float" in unique:
        unique.pop("int", None)
    return sorted(unique, key=lambda member: member == "None")
