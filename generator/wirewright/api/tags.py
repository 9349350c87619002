"""Works out which value of a discriminator means which model."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, component_of
from wirewright.api.scalars import as_type
from wirewright.api.types import Discriminator


class Candidate(NamedTuple):
    """A model that a discriminator may name."""

    name: str
    # The components that it stands for, the one that the union names first.
    keys: tuple[str, ...]
    merged: Merged


def tag_values(merged: Merged, property: str) -> list[Any]:
    """Give the values that a model allows for a property, if it lists them."""
    tag = merged.of_property(property)
    values = (as_type(value, tag.declared_types) for value in tag.enum or ())
    return [value for value in values if isinstance(value, str | int)]


def declared_tag(
    discriminator: dict[str, Any], candidates: list[Candidate]
) -> Discriminator | None:
    """Tag a union: by its mapping, else by each member's own values, else by name."""
    property = discriminator["propertyName"]
    by_key = {key: one for one in reversed(candidates) for key in one.keys}
    members: dict[Any, str] = {}
    for value, ref in discriminator.get("mapping", {}).items():
        if mapped := by_key.get(component_of(ref)):
            types = mapped.merged.of_property(property).types
            members[as_type(value, types or _types_of(mapped.merged, property))] = (
                mapped.name
            )
    default = by_key.get(component_of(discriminator.get("defaultMapping", "")))
    mapped_names = set(members.values())
    allowed = {one.name: tag_values(one.merged, property) for one in candidates}
    for one in candidates:
        others = [
            v for name, values in allowed.items() if name != one.name for v in values
        ]
        values = [value for value in allowed[one.name] if value not in others]
        if one.name not in mapped_names:
            values = values or _by_name(one, allowed[one.name])
            if not values and one is not default:
                return None
        members |= {value: one.name for value in values if value not in members}
    if {one.name for one in candidates if one is not default} - set(members.values()):
        return None
    return Discriminator(
        property, tuple(members.items()), default.name if default else None
    )


def _types_of(merged: Merged, property: str) -> list[str]:
    values = tag_values(merged, property)
    return ["integer", "boolean"] if values and not isinstance(values[0], str) else []


def _by_name(candidate: Candidate, allowed: list[Any]) -> list[Any]:
    return [key for key in candidate.keys[:1] if not allowed or key in allowed]


def inferred_tag(candidates: list[Candidate]) -> Discriminator | None:
    """Find a required property whose values alone tell the members apart."""
    for property in candidates[0].merged.required:
        if all(property in one.merged.required for one in candidates):
            allowed = [tag_values(one.merged, property) for one in candidates]
            members = {
                value: one.name
                for one, values in zip(candidates, allowed, strict=True)
                for value in values
            }
            if all(allowed) and len(members) == sum(map(len, allowed)):
                return Discriminator(property, tuple(members.items()))
    return None


def optional_tags(candidates: list[Candidate]) -> Iterator[tuple[str, str, str | int]]:
    """Yield each optional constant that sets a member apart: model, property, value."""
    for one in candidates if candidates[1:] else ():
        for property in one.merged.properties:
            if property in one.merged.required:
                continue
            if not (values := tag_values(one.merged, property)):
                continue
            default = one.merged.of_property(property).keywords.get("default")
            rivals = [
                tag_values(other.merged, property)
                for other in candidates
                if other is not one and property in other.merged.properties
            ]
            excluded = [rival for rival in rivals if rival and not {*rival} & {*values}]
            if values[1:]:
                if excluded and default is not None and default in values:
                    yield one.name, property, default
            # With no rival and no default, it is a switch such as `force: true`.
            elif excluded or (not rivals and default == values[0]):
                yield one.name, property, values[0]


def family_tag(key: str, catalogue: Catalogue) -> Discriminator | None:
    """Tag a component's subclasses, if it has or inherits a discriminator."""
    merged = catalogue.merged(key)
    discriminators = merged.values("discriminator")
    if not discriminators:
        return None
    discriminator = discriminators[-1]
    property = discriminator["propertyName"]
    is_root = "discriminator" in merged.written_keywords
    relatives = [key, *catalogue.descendants.get(key, ())]
    mapping = {
        value: catalogue.original(component_of(ref))
        for value, ref in discriminator.get("mapping", {}).items()
    }
    types = merged.of_property(property).types
    members = {
        as_type(value, types): target
        for value, target in mapping.items()
        if catalogue.is_model(target) and (is_root or target in relatives)
    }
    allowed = tag_values(merged, property)
    for relative in relatives[1:]:
        if catalogue.is_model(relative) and relative not in members.values():
            for value in _implicit_values(relative, property, allowed, catalogue):
                members.setdefault(value, relative)
    if not set(members.values()) - {key}:
        return None
    for value in _claimed_values(key, property, catalogue):
        members.setdefault(value, key)
    is_abstract = mapping or "oneOf" in merged.keywords or "anyOf" in merged.keywords
    for value in allowed or ([] if is_abstract and is_root else [key]):
        if is_root or key not in members.values():
            members.setdefault(value, key)
    default = component_of(discriminator.get("defaultMapping", ""))
    names = catalogue.names
    return Discriminator(
        property,
        tuple((value, names[target]) for value, target in members.items()),
        (
            names[default]
            if default in relatives and catalogue.is_model(default)
            else None
        ),
    )


def _claimed_values(key: str, property: str, catalogue: Catalogue) -> list[Any]:
    """Give the values that mean a parent itself, where its own mapping does not say."""
    merged = catalogue.merged(key)
    mapped = [
        value
        for discriminator in merged.values("discriminator")
        for value, ref in discriminator.get("mapping", {}).items()
        if discriminator["propertyName"] == property and component_of(ref) == key
    ]
    default = merged.of_property(property).keywords.get("default")
    return [*mapped, *_extension_values(merged)] or (
        [default] if isinstance(default, str) else []
    )


def _extension_values(merged: Merged) -> list[Any]:
    """Swagger 2.0 has no mapping, and its tools settled on these instead."""
    extensions = ("x-discriminator-value", "x-ms-discriminator-value")
    values = map(merged.written_keywords.get, extensions)
    return [value for value in values if isinstance(value, str)]


def _implicit_values(
    key: str, property: str, inherited: list[Any], catalogue: Catalogue
) -> list[Any]:
    merged = catalogue.merged(key)
    if values := _extension_values(merged):
        return values
    own = tag_values(merged, property)
    if own != inherited:
        return own
    return [key] if not inherited or key in inherited else []
