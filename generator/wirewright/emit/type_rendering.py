"""Renders types as Python annotations."""

from collections.abc import Callable

from wirewright.api.types import (
    Definitions,
    Enumeration,
    ListOf,
    MapOf,
    Named,
    Scalar,
    Type,
    Union,
    Xml,
    without_null,
)
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, listed, mapped, unless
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
        """Render a type with all that the runtime checks it by."""
        return self.annotated(self.outline(type, self.checked), self.notes(type))

    def plain(self, type: Type) -> str:
        """Render a type for a signature, where limits would be noise."""
        return self.outline(type, self.plain)

    def outline(self, type: Type, inner: Callable[[Type], str]) -> str:
        """Render the outermost level of a type, and its parts with `inner`."""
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
        is_implied = isinstance(type, Scalar | ListOf | MapOf) and type.is_implied
        return self._own_markers(type) + (
            [self.marker("Implied")] if is_implied else []
        )

    def _own_markers(self, type: Type) -> list[str]:
        match type:
            case Scalar("decimal-text"):
                return [self.marker("Quoted")]
            case Scalar(epoch=str(unit)):
                return [self.marker("Epoch", literal(unit))]
            case Enumeration(values) if not is_literal(type):
                return [self.marker("Choices", literal(list(values)))]
            case Enumeration(_, spellings) if spellings:
                return [self.marker("XmlSpelling", literal(dict(spellings)))]
            case Scalar(encoding=str(encoding)):
                url_safe = unless(encoding == "base64url", False)
                return [self.marker("Base64", url_safe=url_safe)]
            case Scalar(time_pattern=str(pattern)):
                return [self.marker("TimePattern", literal(pattern))]
            case MapOf(key_patterns=patterns) if patterns:
                return [self.marker("KeyPatterns", literal(list(patterns)))]
            case ListOf(unique=unique, positions=positions):
                notes = [self.marker("Unique")] if unique else []
                if positions:
                    notes.append(
                        self.marker("Positions", listed(map(self.checked, positions)))
                    )
                return notes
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
