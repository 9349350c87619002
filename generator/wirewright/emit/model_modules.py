"""Shares the models out among modules, so that using one imports only what it needs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from wirewright.api import names
from wirewright.api.types import Alias, Definition, Definitions, Named, walk

# Each level of imports takes several of Python's thousand stack frames.
_DEEPEST_IMPORT = 30


@dataclass(frozen=True)
class ModelModule:
    name: str
    # In an order in which Python can run them.
    definitions: tuple[Definition, ...]
    # The aliases that hold themselves, and so cannot be evaluated where they stand.
    recursive: frozenset[str]


def names_used(definition: Definition) -> list[str]:
    if isinstance(definition, Alias):
        types, used = [definition.type], []
    else:
        types = [field.type for field in definition.fields]
        types += [definition.additional] if definition.additional else []
        used = [definition.base] if definition.base else []
    used += [
        part.name for type in types for part in walk(type) if isinstance(part, Named)
    ]
    return list(dict.fromkeys(used))


def model_modules(definitions: Definitions) -> list[ModelModule]:
    """Give one module to each owner. Owners that need each other share one."""
    uses = {name: names_used(definition) for name, definition in definitions.items()}
    owners: dict[str, list[str]] = {}
    for name, definition in definitions.items():
        owners.setdefault(definition.owner, []).extend(
            definitions[n].owner for n in uses[name]
        )
    namespace = names.Namespace(definitions)
    module_of: dict[str, str] = {}
    for cycle in sorted(_shallow(list(cycles(owners)), owners), key=min):
        module_of |= dict.fromkeys(
            cycle, namespace.claim(names.module_name(min(cycle)))
        )
    alias_uses = {
        name: [used for used in uses[name] if isinstance(definitions[used], Alias)]
        for name, definition in definitions.items()
        if isinstance(definition, Alias)
    }
    alias_cycles = list(cycles(alias_uses))
    recursive = frozenset(
        name
        for cycle in alias_cycles
        for name in cycle
        if cycle[1:] or name in uses[name]
    )
    # Within a cycle come classes, each after its base, and then aliases.
    runnable = [name for name in definitions if name not in alias_uses]
    runnable += [name for cycle in alias_cycles for name in cycle]
    rank = {name: index for index, name in enumerate(runnable)}
    contents: dict[str, list[Definition]] = {}
    for cycle in cycles(uses):
        for name in sorted(cycle, key=rank.__getitem__):
            definition = definitions[name]
            contents.setdefault(module_of[definition.owner], []).append(definition)
    return [
        ModelModule(name, tuple(inside), recursive)
        for name, inside in sorted(contents.items())
    ]


def _shallow(
    groups: list[list[str]], graph: Mapping[str, Sequence[str]]
) -> list[list[str]]:
    """Merge the groups at the top of an overlong chain of imports into one."""
    depths: dict[str, int] = {}
    for group in groups:
        below = (depths.get(used, 0) for node in group for used in graph[node])
        depths |= dict.fromkeys(group, 1 + max(below, default=0))
    deep = [node for node, depth in depths.items() if depth > _DEEPEST_IMPORT]
    return [g for g in groups if depths[g[0]] <= _DEEPEST_IMPORT] + (
        [deep] if deep else []
    )


def cycles(graph: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Yield the strongly connected components, each after those that it points to.

    This is Tarjan's algorithm, with a stack of its own in place of recursion.
    """
    order: dict[str, int] = {}
    lowest: dict[str, int] = {}
    unfinished: list[str] = []
    for start in graph:
        path = [] if start in order else [(start, iter(graph[start]))]
        while path:
            node, onward = path[-1]
            if node not in order:
                order[node] = lowest[node] = len(order)
                unfinished.append(node)
            if (following := next(onward, None)) is not None:
                if following not in order:
                    path.append((following, iter(graph[following])))
                elif following in lowest:
                    lowest[node] = min(lowest[node], order[following])
                continue
            path.pop()
            if path:
                lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
            if lowest[node] == order[node]:
                cycle = [unfinished.pop()]
                while cycle[-1] != node:
                    cycle.append(unfinished.pop())
                for member in cycle:
                    del lowest[member]
                yield cycle
