"""Cuts an API down to some of its operations, and the models that they need.

The whole document is named first, so a part has the names that the whole has.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields, is_dataclass, replace

from wirewright.api.records import Api, Operation
from wirewright.api.types import (
    Alias,
    Definition,
    Definitions,
    Discriminator,
    Model,
    Named,
)
from wirewright.diagnostics import Diagnostics, InputError, suggestion
from wirewright.document import Document, operations

_MOST_LISTED = 20


def select(
    api: Api, document: Document, tags: Sequence[str], names: Sequence[str]
) -> Api:
    """Keep each operation that has one of the tags or one of the names."""
    if not (tags or names):
        return api
    nodes = {(method, path): node for path, method, node in operations(document.root)}
    by_tag: dict[str, set[str]] = {}
    by_name: dict[str, set[str]] = {}
    for operation in api.operations:
        node = nodes[operation.method, operation.path]
        route = f"{operation.method} {operation.path}"
        for tag in (*node.get("tags", ()), operation.group):
            if tag:
                by_tag.setdefault(tag, set()).add(operation.call)
        prefix = operation.call.removesuffix(operation.name)
        former = [prefix + alias for alias, _ in operation.aliases]
        for name in (node.get("operationId"), operation.call, route, *former):
            if name:
                by_name.setdefault(name, set()).add(operation.call)
    errors = Diagnostics()
    calls = _calls(tags, by_tag, "tag", errors)
    calls |= _calls(names, by_name, "operation", errors)
    if errors.has_errors:
        raise InputError(errors)
    kept = tuple(one for one in api.operations if one.call in calls)
    groups = {operation.group for operation in kept}
    return replace(
        api,
        operations=kept,
        groups=tuple(group for group in api.groups if group.name in groups),
        definitions=_needed(kept, api.definitions),
    )


def _calls(
    wanted: Sequence[str], known: dict[str, set[str]], noun: str, errors: Diagnostics
) -> set[str]:
    for name in wanted:
        if name not in known:
            errors.error(
                None, f"the document has no {noun} {name!r}", _hint(name, known)
            )
    return {call for name in wanted for call in known.get(name, ())}


def _hint(name: str, known: Collection[str]) -> str:
    if close := suggestion(name, known):
        return f"Did you mean {close!r}?"
    if not known:
        return "It has none at all."
    more = ", ..." if len(known) > _MOST_LISTED else "."
    return f"There are: {', '.join(list(known)[:_MOST_LISTED])}{more}"


def _needed(kept: Sequence[Operation], definitions: Definitions) -> Definitions:
    # A base that is only inherited from does not need its other subclasses.
    used: set[str] = set()
    needed: set[str] = set()
    waiting = list(_names_in(tuple(kept)))
    while waiting:
        if (name := waiting.pop()) in used:
            continue
        used.add(name)
        definition = definitions[name]
        if isinstance(definition, Model):
            waiting += _names_in(definition.subclasses)
        while definition.name not in needed:
            needed.add(definition.name)
            if isinstance(definition, Model):
                waiting += _names_in(replace(definition, subclasses=None))
                definition = definitions[definition.base or definition.name]
            else:
                waiting += _names_in(definition)
    needed.update(
        one.name
        for one in definitions.values()
        if isinstance(one, Alias) and one.is_former_name
        if needed.issuperset(_names_in(one))
    )
    return {
        name: _with_subclasses_among(definition, needed)
        for name, definition in definitions.items()
        if name in needed
    }


def _names_in(record: object) -> Iterator[str]:
    """Walks any record, so that a new field that holds a type cannot be missed."""
    if isinstance(record, Named):
        yield record.name
    elif isinstance(record, Discriminator):
        yield from (name for _, name in record.members)
        yield from filter(None, [record.default])
    elif isinstance(record, tuple):
        for item in record:
            yield from _names_in(item)
    elif is_dataclass(record):
        for field in fields(record):
            yield from _names_in(getattr(record, field.name))


def _with_subclasses_among(definition: Definition, names: set[str]) -> Definition:
    if not isinstance(definition, Model) or not (tag := definition.subclasses):
        return definition
    members = tuple(member for member in tag.members if member[1] in names)
    default = tag.default if tag.default in names else None
    return replace(
        definition, subclasses=replace(tag, members=members, default=default)
    )
