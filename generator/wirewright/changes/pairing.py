"""Which old thing is which new one."""

import re
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from wirewright.api.records import Api, Operation
from wirewright.api.types import (
    Alias,
    Definition,
    Definitions,
    Model,
    Named,
    Type,
    walk,
)

_T = TypeVar("_T")


@dataclass(frozen=True)
class Pairing(Generic[_T]):
    pairs: list[tuple[_T, _T]]
    removed: list[_T]
    added: list[_T]


def pair_up(
    old: Iterable[_T], new: Iterable[_T], *keys: Callable[[_T], Hashable]
) -> Pairing[_T]:
    """Try each key on what is still unpaired. A key of None, or a shared one, pairs nothing."""
    removed, added = dict(enumerate(old)), dict(enumerate(new))
    pairs = {}
    for key in keys:
        candidates = _by_unique_key(added, key)
        for value, index in _by_unique_key(removed, key).items():
            if value in candidates:
                pairs[index] = removed.pop(index), added.pop(candidates[value])
    in_order = [pairs[index] for index in sorted(pairs)]
    return Pairing(in_order, list(removed.values()), list(added.values()))


def _by_unique_key(
    items: dict[int, _T], key: Callable[[_T], Hashable]
) -> dict[Hashable, int]:
    values = {index: key(item) for index, item in items.items()}
    counts = Counter(values.values())
    return {v: index for index, v in values.items() if v is not None and counts[v] == 1}


def route(operation: Operation) -> str:
    """Without the names of its variables, which the wire does not carry."""
    return f"{operation.method} {re.sub(r'{[^{}]*}', '{}', operation.path)}"


def pair_operations(old: Api, new: Api) -> Pairing[Operation]:
    return pair_up(
        old.operations,
        new.operations,
        lambda operation: (operation.call, route(operation)),
        route,
        lambda operation: operation.call,
    )


def original(name: str, definitions: Definitions) -> str:
    """The model that an alias is only another name for, or else the name itself."""
    found = definitions[name]
    while isinstance(found, Alias) and isinstance(found.type, Named):
        found = definitions[found.type.name]
    return found.name if isinstance(found, Model) else name


class Versions:
    """Two versions of an API, and what has become of each model and alias."""

    def __init__(self, old: Api, new: Api) -> None:
        self.old, self.new = old, new
        self.operations = pair_operations(old, new)
        self.uses_xml = old.uses_xml and new.uses_xml
        self.successors = {n: n for n in old.definitions if n in new.definitions}
        self.gone = {
            n: d for n, d in old.definitions.items() if n not in new.definitions
        }
        self.come = {
            n: d for n, d in new.definitions.items() if n not in old.definitions
        }
        for name in self.successors:
            # A class that lives on under another name is compared with that.
            if isinstance(old.definitions[name], Model):
                self.successors[name] = original(name, new.definitions)
                self.come.pop(self.successors[name], None)
        if self.gone and self.come:
            self._find_renames()

    def is_same(self, old: Type, new: Type) -> bool:
        """Whether both name one model or alias."""
        return (
            isinstance(old, Named)
            and isinstance(new, Named)
            and self.successors.get(old.name) == new.name
        )

    def _find_renames(self) -> None:
        """A name that has gone is renamed if a like thing with a new name has its place."""
        self._waiting = deque(
            (self.old.definitions[name], self.new.definitions[successor])
            for name, successor in self.successors.items()
        )
        self._rename_by(lambda definition: definition.component)
        for old, new in self.operations.pairs:
            self._match_places(_operation_places(old), _operation_places(new))
        self._follow()
        self._rename_by(_outline)
        self._follow()

    def _follow(self) -> None:
        while self._waiting:
            old, new = self._waiting.popleft()
            self._match_places(_definition_places(old), _definition_places(new))

    def _rename_by(self, key: Callable[[Definition], Hashable]) -> None:
        for old, new in pair_up(self.gone.values(), self.come.values(), key).pairs:
            self._rename(old, new)

    def _match_places(
        self, old: dict[Hashable, list[str]], new: dict[Hashable, list[str]]
    ) -> None:
        for place, names in old.items():
            rivals = [
                (_likeness(self.gone[before], self.come[after]), before, after)
                for before in names
                if before in self.gone
                for after in new.get(place, ())
                if after in self.come
            ]
            for likeness, before, after in sorted(rivals, key=lambda one: -one[0]):
                if likeness >= 0.5 and before in self.gone and after in self.come:
                    self._rename(self.gone[before], self.come[after])

    def _rename(self, old: Definition, new: Definition) -> None:
        self.successors[old.name] = new.name
        del self.gone[old.name], self.come[new.name]
        self._waiting.append((old, new))


def _names(*types: Type) -> list[str]:
    return [one.name for type in types for one in walk(type) if isinstance(one, Named)]


def _operation_places(operation: Operation) -> dict[Hashable, list[str]]:
    def places() -> Iterator[tuple[Hashable, list[str]]]:
        for parameter in operation.parameters:
            yield ("argument", parameter.name), _names(parameter.type)
        if operation.body:
            yield "body", _names(*(one.type for one in operation.body.contents))
        yield "result", _names(*(one.type for one in operation.results))
        for response in operation.responses:
            yield response.status, _names(*(one.type for one in response.contents))

    return dict(places())


def _definition_places(definition: Definition) -> dict[Hashable, list[str]]:
    if isinstance(definition, Alias):
        return {"type": _names(definition.type)}
    places: dict[Hashable, list[str]] = {
        ("field", field.wire_name): _names(field.type) for field in definition.fields
    }
    if definition.base:
        places["base"] = [definition.base]
    if definition.additional:
        places["additional"] = _names(definition.additional)
    if definition.subclasses:
        places["subclasses"] = [name for _, name in definition.subclasses.members]
    return places


def _outline(definition: Definition) -> str:
    if isinstance(definition, Alias):
        return repr(definition.type)
    return repr(sorted(_traits(definition)))


def _traits(model: Model) -> set[str]:
    return {f"{field.wire_name}={field.constant}" for field in model.fields}


def _likeness(old: Definition, new: Definition) -> float:
    if isinstance(old, Model) and isinstance(new, Model):
        constants = {field.wire_name: field.constant for field in new.fields}
        for field in old.fields:
            both = {field.constant, constants.get(field.wire_name)}
            if None not in both and len(both) > 1:
                return 0  # Two variants of a union, however many fields they share.
        before, after = _traits(old), _traits(new)
        total = len(before) + len(after)
        return 2 * len(before & after) / total if total else 1
    if isinstance(old, Alias) and isinstance(new, Alias):
        return 1 if old.type == new.type else 0.5 * (type(old.type) is type(new.type))
    return 0
