"""Spells out a model's constructor, where it takes more than its fields' own types.

A field that holds a `str` may also take a `UUID` or `bytes`, which a type checker cannot
tell from the field's annotation.
"""

from wirewright.api.types import (
    Alias,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    is_nullable,
    walk,
)
from wirewright.emit.type_rendering import TypeRenderer


def constructor_parameters(model: Model, types: TypeRenderer) -> list[str]:
    """Give the parameters, or none if the fields' annotations say it all."""
    wider = {
        field.name
        for field in model.fields
        if not field.read_only and _takes_more(field.type, types)
    }
    if not wider:
        return []
    taken = {field.name for field in model.fields}
    parameters = ["_self" if "self" in taken else "self", "*"]
    for field in model.fields:
        if field.name in wider:
            annotation = _accepted(field.type, types)
        else:
            annotation = types.plain(field.type)
        if not (field.required or is_nullable(field.type, types.definitions)):
            annotation += " | None"
        is_needed = field.required and not field.read_only and field.constant is None
        parameters.append(f"{field.name}: {annotation}{'' if is_needed else ' = ...'}")
    return parameters


def _takes_more(type: Type, types: TypeRenderer) -> bool:
    return any(
        isinstance(inner, Scalar) and _other_form(inner)
        for part in walk(type)
        for inner in walk(_written_out(part, types))
    )


def _other_form(type: Scalar) -> str | None:
    if type.kind != "string":
        return None
    return "bytes" if type.encoding else "UUID" if type.format == "uuid" else None


def _written_out(type: Type, types: TypeRenderer) -> Type:
    """Give the type behind an alias that names no other."""
    if (
        isinstance(type, Named)
        and isinstance(alias := types.definitions[type.name], Alias)
        and not any(isinstance(part, Named) for part in walk(alias.type))
    ):
        return alias.type
    return type


def _accepted(type: Type, types: TypeRenderer) -> str:
    if not _takes_more(type, types):
        return types.plain(type)
    scope, text = types.scope, types.scope.builtin("str")
    match type := _written_out(type, types):
        case Scalar() if _other_form(type) == "bytes":
            return f"{text} | {scope.builtin('bytes')}"
        case Scalar():
            return f"{text} | {scope.use('uuid', 'UUID')}"
        # A `list[str]` is no `list[str | UUID]`, but it is a sequence of them.
        case ListOf(item):
            sequence = scope.use("collections.abc", "Sequence")
            return f"{sequence}[{_accepted(item, types)}]"
        case MapOf(value):
            mapping = scope.use("collections.abc", "Mapping")
            return f"{mapping}[{text}, {_accepted(value, types)}]"
    return types.outline(type, lambda member: _accepted(member, types))
