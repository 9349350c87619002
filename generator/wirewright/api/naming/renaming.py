"""Reads and replaces the names in an API's records."""

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeAlias, TypeVar

from wirewright.api.records import Api, Operation
from wirewright.api.types import Alias, Definition, Discriminator, Docs, Model, Named

Names: TypeAlias = tuple[str, ...]
"""The name of something, and then its aliases."""

_Record = TypeVar("_Record")


def rewritten(record: _Record, change: Callable[[Any], Any]) -> _Record:
    """Pass a record through `change`, and before that each record inside it."""
    value: Any = record
    if type(value) is tuple:
        value = tuple(rewritten(item, change) for item in value)
    elif is_dataclass(value) and not isinstance(value, type | Docs):
        inside = {
            field.name: rewritten(getattr(value, field.name), change)
            for field in fields(value)
            if field.init
        }
        value = change(replace(value, **inside))
    result: _Record = value
    return result


def methods_of(operation: Operation) -> dict[str, Names]:
    """Give an operation's methods by their suffix, which is empty for the plain one."""
    found = {
        "": operation.name,
        "_iter": operation.paging.method if operation.paging else None,
        "_stream": operation.download,
    }
    return {
        suffix: (name, *(alias for alias, of in operation.aliases if of == name))
        for suffix, name in found.items()
        if name
    }


def with_methods(operation: Operation, methods: Mapping[str, Names]) -> Operation:
    paging = operation.paging
    return replace(
        operation,
        name=methods[""][0],
        paging=replace(paging, method=methods["_iter"][0]) if paging else None,
        download=methods["_stream"][0] if operation.download else None,
        aliases=tuple(
            (alias, name) for name, *aliases in methods.values() for alias in aliases
        ),
    )


def definition_names(api: Api) -> dict[str, Names]:
    """Give each model and type alias, with its former names."""
    found: dict[str, Names] = {
        name: (name,) for name, one in api.definitions.items() if not _stands_for(one)
    }
    for name, one in api.definitions.items():
        if current := _stands_for(one):
            found[current] += (name,)
    return found


def _stands_for(definition: Definition) -> str | None:
    match definition:
        case Alias(type=Named(name), is_former_name=True):
            return name
    return None


def with_definition_names(api: Api, given: Mapping[str, Names]) -> Api:
    """`given` has new names for all that `definition_names` lists."""
    if given == definition_names(api):
        return api

    def renamed(name: str) -> str:
        return given[name][0] if name in given else name

    def change(record: Any) -> Any:
        match record:
            case Named(name):
                return Named(renamed(name))
            case Discriminator(_, members, default):
                members = tuple((value, renamed(name)) for value, name in members)
                return replace(
                    record, members=members, default=default and renamed(default)
                )
            case Model() | Alias():
                record = _with_element_name(record, renamed(record.name))
                return replace(
                    record, name=renamed(record.name), owner=renamed(record.owner)
                )
        return record

    definitions: dict[str, Definition] = {}
    for name, definition in api.definitions.items():
        if name in given:
            one = rewritten(definition, change)
            if isinstance(one, Model) and one.base:
                one = replace(one, base=renamed(one.base))
            definitions[one.name] = one
    for name, *former in given.values():
        owner = definitions[name].owner
        for alias in former:
            definitions[alias] = Alias(alias, owner, Named(name), is_former_name=True)
    return replace(
        api, definitions=definitions, operations=rewritten(api.operations, change)
    )


def _with_element_name(definition: Definition, new_name: str) -> Definition:
    """A named schema's XML element is called after its key, whatever the class is."""
    if not (isinstance(definition, Model) and definition.component):
        return definition
    element = definition.xml.name or definition.name
    xml = replace(definition.xml, name=None if element == new_name else element)
    return replace(definition, xml=xml)
