"""What the manifest remembers of an SDK's names.

A memory has one section for the client, and one for each operation, model, table and
security scheme. A section maps what the document calls something to its Python names,
separated by spaces. It also says which inline models stand in which place, since those
have no key in the document to be known by.
"""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypeAlias

from wirewright.api.naming.renaming import Names, definition_names, methods_of
from wirewright.api.naming.short_names import NUMBERED_KEY
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Api, Group, Operation
from wirewright.api.types import (
    Alias,
    Definition,
    Definitions,
    Docs,
    Enumeration,
    Field,
    Model,
    Named,
    Type,
    walk,
)

Section: TypeAlias = Mapping[str, str]
Memory: TypeAlias = Mapping[str, Section]
Places: TypeAlias = dict[str, list[str]]

MODEL = "model "
FIELD = "field "
PLACE = "in "


def remember(api: Api) -> dict[str, dict[str, str]]:
    memory = {
        "client": {group_key(g): _unless_chosen(g.name, g.docs) for g in api.groups}
    }
    for scheme in api.schemes:
        if not scheme.docs.chosen_name:
            memory[f"scheme {scheme.name}"] = dict(scheme.keywords)
    shapes = Shapes(api.definitions)
    for operation in api.operations:
        memory[route_of(operation)] = _operation(operation, api.definitions)
        if table := operation.table:
            memory[f"table {table.name}"] = {c.wire_name: c.name for c in table.columns}
    for name, given in definition_names(api).items():
        memory[MODEL + name] = _definition(given, api.definitions, shapes)
    return {key: section for key, section in memory.items() if section}


def names_in(section: Section, key: str) -> Names:
    return tuple(section.get(key, "").split())


def route_of(operation: Operation) -> str:
    return f"{operation.method} {operation.path}"


def group_key(group: Group) -> str:
    return f"group {group.docs.chosen_name or group.name.rstrip('_')}"


def parameter_key(parameter: Parameter) -> str:
    # A header's name is not case-sensitive.
    name = parameter.wire_name
    return f"{parameter.location} {name.lower() if parameter.location == 'header' else name}"


def schema_key(definition: Definition, given: Names) -> str | None:
    """A number shifts when a schema is added before it, and a title does not."""
    if given[1:] and NUMBERED_KEY.fullmatch(definition.component or ""):
        return f"title {given[0]}"
    return definition.component


def _unless_chosen(name: str, docs: Docs) -> str:
    """A name that the document chose lasts only while the document chooses it."""
    return "" if docs.chosen_name == name else name


def _operation(operation: Operation, definitions: Definitions) -> dict[str, str]:
    facts = {
        "id": operation.id,
        "chosen": operation.docs.chosen_name,
        "group": operation.group,
    }
    section = {key: value for key, value in facts.items() if value}
    for suffix, given in methods_of(operation).items():
        section[f"call{suffix}"] = " ".join(given)
    for one in operation.parameters:
        section[parameter_key(one)] = _unless_chosen(one.name, one.docs)
    if operation.body:
        section["body"] = operation.body_argument
    return section | _written(operation_places(operation, definitions))


def _definition(
    given: Names, definitions: Definitions, shapes: "Shapes"
) -> dict[str, str]:
    definition = definitions[given[0]]
    facts = {
        "schema": schema_key(definition, given),
        "chosen": "yes" if definition.docs.chosen_name == definition.name else "",
        "aliases": " ".join(given[1:]),
    }
    if isinstance(definition, Model) and not definition.component:
        facts |= {"shape": shapes.of(definition.name), "tags": tags_of(definition)}
    section = {key: value for key, value in facts.items() if value}
    for field in own_fields(definition, definitions):
        section[FIELD + field.wire_name] = _unless_chosen(field.name, field.docs)
    return section | _written(definition_places(definition, definitions))


def _written(places: Places) -> dict[str, str]:
    return {PLACE + place: " ".join(inside) for place, inside in places.items()}


def own_fields(definition: Definition, definitions: Definitions) -> list[Field]:
    """Give the fields that a model does not inherit as they are."""
    if isinstance(definition, Alias):
        return []
    base = definitions[definition.base] if definition.base else None
    inherited = {f.wire_name: f for f in base.fields} if isinstance(base, Model) else {}
    return [f for f in definition.fields if f != inherited.get(f.wire_name)]


def operation_places(operation: Operation, definitions: Definitions) -> Places:
    types: list[tuple[str, Type | None]] = [
        (parameter_key(one), one.type) for one in operation.parameters
    ]
    if operation.body:
        types += [(f"body {c.media_type}", c.type) for c in operation.body.contents]
    for response in operation.responses:
        types += [
            (f"{response.status} {c.media_type}", c.type) for c in response.contents
        ]
    if operation.envelope:
        types.append(("envelope", operation.envelope.type))
    return _inline_models(types, definitions)


def definition_places(definition: Definition, definitions: Definitions) -> Places:
    if isinstance(definition, Alias):
        return _inline_models([("itself", definition.type)], definitions)
    types = [(FIELD + f.wire_name, f.type) for f in own_fields(definition, definitions)]
    return _inline_models([*types, ("others", definition.additional)], definitions)


def _inline_models(
    types: Iterable[tuple[str, Type | None]], definitions: Definitions
) -> Places:
    found = {
        place: [
            part.name
            for part in walk(type)
            if isinstance(part, Named) and not definitions[part.name].component
        ]
        for place, type in types
        if type
    }
    return {
        place: list(dict.fromkeys(inside)) for place, inside in found.items() if inside
    }


def tags_of(model: Model) -> str:
    """Give the constants that tell a member of a union from the others."""
    return " ".join(
        sorted(
            f"{field.wire_name}={field.type.values[0]}"
            for field in model.fields
            if isinstance(field.type, Enumeration) and len(field.type.values) == 1
        )
    )


class Shapes:
    """Digests of inline models, which depend on neither Python names nor order."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._at_depth = cache(self._digest)

    def of(self, name: str) -> str:
        return self._at_depth(name, 3)

    def _digest(self, name: str, depth: int) -> str:
        model = self._definitions[name]
        if model.component or not depth or isinstance(model, Alias):
            return model.component or ""
        outline = sorted(
            (one.wire_name, one.required, sorted(self._parts(one.type, depth - 1)))
            for one in model.fields
        )
        return hashlib.sha256(ascii(outline).encode()).hexdigest()[:8]

    def _parts(self, type: Type, depth: int) -> Iterable[str]:
        for part in walk(type):
            if isinstance(part, Named):
                yield self._at_depth(part.name, depth)
            elif isinstance(part, Enumeration):
                yield from map(ascii, part.values)
            else:
                yield getattr(part, "kind", part.__class__.__name__)
