"""Annotates what a caller may pass, which is more than what a call returns."""

from collections.abc import Callable

from wirewright.api.types import (
    ANY,
    NULL,
    Alias,
    Definitions,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
    walk,
)
from wirewright.emit.type_rendering import TypeRenderer

# Beyond these, an annotation would be too long to read.
_DEEPEST_ALIAS = 3
_MOST_SUBCLASSES = 12


class AcceptedTypes:
    def __init__(
        self,
        types: TypeRenderer,
        dict_of: Callable[[str], str] | None = None,
        deepest_alias: int = _DEEPEST_ALIAS,
    ) -> None:
        """`dict_of` says how to reach a TypedDict. Without it, any dict will do."""
        self.types = types
        self._scope = types.scope
        self._definitions = types.definitions
        self._dict_of = dict_of
        self._deepest_alias = deepest_alias

    def of(self, type: Type, inside: frozenset[str] = frozenset()) -> str:
        """`inside` are the aliases that are being written out."""
        members = dict.fromkeys(self._members(type, inside))
        # A type checker takes an int for a float.
        if "float" in members:
            members.pop("int", None)
        if any(member.endswith("Any]") for member in members):
            members = {m: None for m in members if not self._is_covered(m, members)}
        return " | ".join(
            sorted(members, key=lambda one: (one == "None", one.endswith("Never]")))
        )

    @staticmethod
    def _is_covered(member: str, members: dict[str, None]) -> bool:
        return member.endswith("Never]") and f"{member[:-6]}Any]" in members

    def _members(self, type: Type, inside: frozenset[str]) -> list[str]:
        match type:
            case Union(members):
                found = [one for m in members for one in self._members(m, inside)]
                return found + [self._any_dict()] if type.combinable else found
            case ListOf(item, positions=positions):
                sequence = self._scope.use("collections.abc", "Sequence")
                item = ANY if ANY in positions else item
                return [f"{sequence}[{self.of(item, inside)}]"]
            case MapOf(value, key_patterns=patterns):
                value = ANY if patterns else value
                return [self._mapping(self.of(value, inside))]
            case Named(name):
                definition = self._definitions[name]
                if isinstance(definition, Model):
                    return [self.types.name_of(name), *self._dicts(definition)]
                return self._alias(definition, inside)
            case Scalar():
                return [self.types.plain(type), *self._other_forms(type)]
        return [self.types.plain(type)]

    def _dicts(self, model: Model) -> list[str]:
        family = family_of(model, self._definitions)
        if not self._dict_of:
            return [self._any_dict()]
        if len(family) > _MOST_SUBCLASSES:
            return [self._dict_of(model.name), self._any_dict()]
        dicts = [self._dict_of(one.name) for one in family]
        # mypy cannot let a TypedDict have keys beyond its own.
        if any(one.additional for one in family):
            return [*dicts, self._any_dict()]
        # A literal never fits this, so it is checked. A `dict[str, Any]` does fit.
        return [*dicts, self._mapping(self._scope.typing("Never"))]

    def _alias(self, alias: Alias, inside: frozenset[str]) -> list[str]:
        name = self.types.name_of(alias.name)
        if not has_dict_form(alias):
            is_wider = any(map(_has_other_forms, walk(alias.type)))
            return self._members(alias.type, inside) if is_wider else [name]
        is_too_deep = alias.name in inside or len(inside) >= self._deepest_alias
        if not (is_too_deep or self._is_union_of_models(alias.type)):
            return self._members(alias.type, inside | {alias.name})
        if self._dict_of:
            return [name, self._dict_of(alias.name)]
        return [name] if is_too_deep else [name, self._any_dict()]

    def _is_union_of_models(self, type: Type) -> bool:
        return isinstance(type, Union) and all(
            isinstance(one, Named) and isinstance(self._definitions[one.name], Model)
            for one in type.members
            if one != NULL
        )

    def _other_forms(self, type: Scalar) -> list[str]:
        builtin = self._scope.builtin
        if not _has_other_forms(type):
            return []
        if type.kind == "string":
            return [
                builtin("bytes") if type.encoding else self._scope.use("uuid", "UUID")
            ]
        if type.kind == "decimal":
            return [builtin("float")]
        if type.kind == "decimal-text":
            return [builtin("float"), builtin("str")]
        return [builtin("int"), builtin("str")] if type.epoch else [builtin("str")]

    def _any_dict(self) -> str:
        return self._mapping(self.types.plain(ANY))

    def _mapping(self, value: str) -> str:
        mapping = self._scope.use("collections.abc", "Mapping")
        return f"{mapping}[{self._scope.builtin('str')}, {value}]"


def has_dict_form(alias: Alias) -> bool:
    """Whether `params` has an alias of the same name, which also takes dicts."""
    return any(isinstance(part, Named) for part in walk(alias.type))


def family_of(model: Model, definitions: Definitions) -> list[Model]:
    """Give a model, and the subclasses that its discriminator can name."""
    members = model.subclasses.members if model.subclasses else ()
    listed = dict.fromkeys([model.name, *(name for _, name in members)])
    return [one for name in listed if isinstance(one := definitions[name], Model)]


def is_taken_as_it_is(type: Type) -> bool:
    """Whether a scalar is passed as just the Python type of its JSON type."""
    return (
        isinstance(type, Scalar)
        and type.kind in ("boolean", "integer", "number", "string")
        and not _has_other_forms(type)
    )


def _has_other_forms(type: Type) -> bool:
    if not isinstance(type, Scalar):
        return False
    if type.kind == "string":
        return bool(type.encoding) or type.format == "uuid"
    return type.kind in ("date", "date-time", "decimal", "decimal-text")
