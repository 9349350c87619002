"""Drops what a framework added to a name. The long name stays, as an alias."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.naming.renaming import (
    definition_names,
    methods_of,
    with_definition_names,
    with_methods,
)
from wirewright.api.records import Api, Operation

# Fastify's key for a shared schema, whose own name goes into its title.
NUMBERED_KEY = re.compile(r"def-[0-9]+")
_CLASS_SUFFIXES = ("", "_controller", "_service", "_resource", "_api")


def with_short_names(api: Api, schemas: Mapping[str, Any]) -> Api:
    """`schemas` are the document's named schemas."""
    groups: defaultdict[str | None, list[Operation]] = defaultdict(list)
    for operation in api.operations:
        groups[operation.group].append(operation)
    on_client = {
        *names.CLIENT_ATTRIBUTES,
        *names.YIELDING_CLIENT_ATTRIBUTES,
        *(group.name for group in api.groups),
    }
    shortened = {}
    for group, operations in groups.items():
        for operation in _shortened(operations, set() if group else on_client):
            shortened[operation.method, operation.path] = operation
    listed = tuple(shortened[one.method, one.path] for one in api.operations)
    return _with_titles(replace(api, operations=listed), schemas)


def _shortened(operations: list[Operation], reserved: set[str]) -> list[Operation]:
    """A short name is given only where nothing else has it or could have it."""
    candidates = [_candidates(operation) for operation in operations]
    uses = Counter(reserved)
    for operation, shorter in zip(operations, candidates, strict=True):
        for suffix, given in methods_of(operation).items():
            uses.update({*given, *(name + suffix for name in shorter)})
    found = []
    for operation, shorter in zip(operations, candidates, strict=True):
        methods = methods_of(operation)
        for name in shorter:
            if all(uses[name + suffix] == 1 for suffix in methods):
                both = {
                    suffix: (name + suffix, *old) for suffix, old in methods.items()
                }
                operation = with_methods(operation, both)
                break
        found.append(operation)
    return found


def _candidates(operation: Operation) -> list[str]:
    """Give the shorter names of an operation, the shortest first."""
    if not operation.id or operation.docs.chosen_name:
        return []
    bare = _without_route(operation)
    texts = (_without_group(bare, operation.group), bare)
    found = dict.fromkeys("_".join(names.words(text)).lower() for text in texts)
    return [
        name
        for name in found
        if names.is_usable(name) and name != names.snake(operation.id)
    ]


def _without_route(operation: Operation) -> str:
    """FastAPI puts the route after the function's name, and Litestar before it."""
    path, text = operation.path, operation.id
    # The path may have gained the prefix under which the application is mounted.
    starts = [slash.start() for slash in re.finditer("/(?=.)|^/", path)]
    for start in starts:
        suffix = re.sub(r"\W", "_", f"{path[start:]}_{operation.method.lower()}")
        if text.endswith(suffix):
            return text.removesuffix(suffix)
    prefix = re.sub(r"[/{}_]", "", path.title())
    rest = text.removeprefix(prefix)
    return rest if rest[:1].isupper() and names.words(rest)[1:] else text


def _without_group(text: str, group: str | None) -> str:
    """Take `crates` off `crates/list`, `yard.crates.list` and `CratesController_list`."""
    if not group:
        return text
    stem = group.rstrip("_")
    holders = {stem + suffix for suffix in _CLASS_SUFFIXES}
    has_words_inside = any(letter.isupper() for letter in text)
    parts = re.split(r"[./:_]" if has_words_inside else r"[./:]", text)
    for index, part in enumerate(parts[:-1]):
        is_qualifier = index == 0 or "_" not in text
        if is_qualifier and names.snake(part) in holders:
            return " ".join(parts[index + 1 :])
    name = names.snake(text)
    return name.removeprefix(f"{stem}_") if name.startswith(f"{stem}_") else text


def _with_titles(api: Api, schemas: Mapping[str, Any]) -> Api:
    """Name a numbered schema by its title, and the models inside it likewise."""
    titles = {
        one.name: _class_name(title)
        for one in api.definitions.values()
        if NUMBERED_KEY.fullmatch(one.component or "")
        and not one.docs.chosen_name
        and isinstance(schema := schemas[one.component or ""], dict)
        and (title := str(schema.get("title", "")).strip())
    }
    taken = Counter([*api.definitions, *titles.values()])
    wanted = {
        name: titles[one.owner] + name.removeprefix(one.owner)
        for name, one in api.definitions.items()
        if one.owner in titles
        and taken[titles[one.owner]] == 1
        and name.startswith(one.owner)
        and one.docs.chosen_name != name
    }
    uses = Counter([*api.definitions, *wanted.values()])
    given = definition_names(api)
    for name, titled in wanted.items():
        if uses[titled] == 1 and names.is_usable(titled):
            given[name] = (titled, name)
    return with_definition_names(api, given)


def _class_name(title: str) -> str:
    """The title may be the schema's `$id`, which may be a URL."""
    last = title.rstrip("#/").rpartition("/")[2] if "://" in title else title
    return names.class_name(last.removesuffix(".json"))
