"""Says whether JSON data is of a type, and which member of a union it is."""

from typing import Any, Literal, TypeAlias

from wirewright.api.types import (
    ANY,
    Alias,
    Definitions,
    Discriminator,
    Enumeration,
    Field,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
)
from wirewright.samples import patterns
from wirewright.samples.scalars import scalar_fits

Direction: TypeAlias = Literal["request", "response"]
Concrete: TypeAlias = Scalar | Enumeration | ListOf | MapOf | Model


def travels(field: Field, direction: Direction | None) -> bool:
    if direction is None:
        return True
    return not (field.read_only if direction == "request" else field.write_only)


def fits(
    type: Type, value: Any, definitions: Definitions, direction: Direction | None = None
) -> bool:
    """Unlike a schema, a model rejects a key that it does not declare."""
    if isinstance(type, Scalar):
        return scalar_fits(type, value)
    for one in candidates(type, value, definitions):
        if _fits(one, value, definitions, direction):
            return True
    return False


def _fits(
    type: Concrete, value: Any, definitions: Definitions, direction: Direction | None
) -> bool:
    if isinstance(type, Scalar):
        return scalar_fits(type, value)
    if isinstance(type, Enumeration):
        return any(v == value and v.__class__ is value.__class__ for v in type.values)
    if not _is_container(type, value):
        return False
    if isinstance(type, Model):
        return _fits_model(type, value, definitions, direction)
    for keyword, limit in type.limits:
        if len(value) < limit if keyword.startswith("min") else len(value) > limit:
            return False
    if isinstance(type, MapOf):
        return all(
            fits(type_inside(type, key), item, definitions, direction)
            for key, item in value.items()
        )
    if type.unique and len(set(map(repr, value))) < len(value):
        return False
    return all(
        fits(type.type_at(index), item, definitions, direction)
        for index, item in enumerate(value)
    )


def _is_container(type: Concrete, value: Any) -> bool:
    return isinstance(value, list if isinstance(type, ListOf) else dict)


def _fits_model(
    model: Model,
    value: dict[str, Any],
    definitions: Definitions,
    direction: Direction | None,
) -> bool:
    ways: list[Direction] = [direction] if direction else ["request", "response"]
    declared = 0
    for field in model.fields:
        if field.wire_name in value:
            declared += 1
            if not travels(field, direction) or not fits(
                field.type, value[field.wire_name], definitions, direction
            ):
                return False
        elif field.required and all(travels(field, way) for way in ways):
            return False
    return declared == len(value) or (
        model.additional is not None
        and all(
            model.field(key)
            or fits(type_inside(model, key), item, definitions, direction)
            for key, item in value.items()
        )
    )


def candidates(type: Type, value: Any, definitions: Definitions) -> list[Concrete]:
    """Give what a value may be, through aliases, unions and discriminators."""
    if isinstance(type, Named):
        definition = definitions[type.name]
        if isinstance(definition, Alias):
            return candidates(definition.type, value, definitions)
        return [_tagged(definition.subclasses, value, definitions) or definition]
    if not isinstance(type, Union):
        return [type]
    if model := _tagged(type.tag, value, definitions):
        return [_tagged(model.subclasses, value, definitions) or model]
    return [one for m in type.members for one in candidates(m, value, definitions)]


def _tagged(
    tag: Discriminator | None, value: Any, definitions: Definitions
) -> Model | None:
    if tag is None or not isinstance(value, dict):
        return None
    said = value.get(tag.property)
    name = next((name for known, name in tag.members if known == said), tag.default)
    model = definitions[name] if name else None
    return model if isinstance(model, Model) else None


def narrow(type: Type, value: Any, definitions: Definitions) -> Concrete:
    """Give the first candidate that a value fits, or else the one that it is most like."""
    found = candidates(type, value, definitions)
    if len(found) == 1:
        return found[0]
    for one in found:
        if _fits(one, value, definitions, None):
            return one

    def likeness(one: Concrete) -> int:
        if isinstance(one, Model) and isinstance(value, dict):
            return 1 + sum(field.wire_name in value for field in one.fields)
        return isinstance(one, ListOf) == isinstance(value, list)

    return max(found, key=likeness)


def sole_fit(type: Type, value: Any, definitions: Definitions) -> Concrete | None:
    """Give what a value is, unless that is a matter of choice."""
    found = candidates(type, value, definitions)
    if found[1:]:
        found = [one for one in found if _fits(one, value, definitions, None)]
    return found[0] if len(found) == 1 else None


def type_inside(holder: Concrete, key: str | int) -> Type:
    """Give the type of a field, an entry or an item."""
    if isinstance(holder, Model):
        field = holder.field(str(key))
        return field.type if field else _entry(holder, holder.additional or ANY, key)
    if isinstance(holder, MapOf):
        return _entry(holder, holder.value, key)
    if isinstance(holder, ListOf):
        return holder.type_at(key) if isinstance(key, int) else holder.item
    return ANY


def _entry(holder: Model | MapOf, type: Type, key: str | int) -> Type:
    matches = (patterns.matches(one, str(key)) for one in holder.key_patterns)
    return type if not holder.key_patterns or any(matches) else ANY
