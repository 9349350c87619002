"""Where each node of the tree was written, however it has been moved since."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from wirewright.diagnostics import Diagnostics, Position, suggestion
from wirewright.document.source import limits

Node = dict[str, Any]
Container = Node | list[Any]
Key = str | int
_C = TypeVar("_C", bound=Container)


class Source(ABC):
    """One parsed file."""

    def __init__(self, name: str, uri: str, text: str) -> None:
        self.name = name
        self.uri = uri  # What the refs written in this file are relative to.
        self.text = text
        self.root: Any = None

    @abstractmethod
    def locate(self, container: Container, key: Key) -> Position | None:
        """Where a key or an item stood in a container as it was parsed."""

    @abstractmethod
    def spelling(self, container: Container, key: Key) -> str | None:
        """The text that a number, a boolean or null was written as."""

    def position_at(self, offset: int) -> Position:
        line = self.text.count("\n", 0, offset) + 1
        return Position(self.name, line, offset - self.text.rfind("\n", 0, offset))


# A container (held so that its id stays its own), its file, the parsed container whose
# keys it has, and that one's parent and key.
Record = tuple[Container, Source, Container | None, Container | None, Key]
_Spot = tuple[Source, Container | None, Key]


class Places:
    """Positions by the identity of containers, so that the tree stays plain dicts and lists.

    A container stands where the key or the list item that holds it does.
    """

    def __init__(self) -> None:
        self.records: dict[int, Record] = {}
        self._moved: dict[int, dict[Key, _Spot]] = {}

    def position(self, container: Any, key: Key | None = None) -> Position | None:
        child = _child(container, key)
        if isinstance(container, list) and id(child) in self.records:
            return self.position(child)
        spot = self._spot(container, key)
        if spot is None:
            return self.position(child) if id(child) in self.records else None
        source, parsed, key = spot
        while parsed is not None:
            if found := source.locate(parsed, key):
                return found
            if id(child) in self.records:
                return self.position(child)
            parsed, key = self.records[id(parsed)][3:]
        return Position(source.name, 1, 1)

    def source(self, container: Container, key: Key | None = None) -> Source | None:
        spot = self._spot(container, key)
        return spot[0] if spot else None

    def pointer(self, container: Container) -> tuple[str, ...]:
        """The keys that led to a container in its file."""
        keys = []
        record = self.records.get(id(container))
        while record and record[3] is not None:
            keys.append(str(record[4]))
            record = self.records[id(record[3])]
        return tuple(reversed(keys))

    def text(self, container: Any, key: Key) -> str:
        """A scalar as its author wrote it: `1.10` is not `1.1`."""
        value = container[key]
        if isinstance(value, str):
            return value
        spot = self._spot(container, key)
        if (
            spot
            and spot[1] is not None
            and (text := spot[0].spelling(spot[1], spot[2]))
        ):
            return text
        return "null" if value is None else str(value).lower()

    def made(self, new: _C, at: Container, key: Key | None = None) -> _C:
        """Place a new container, and all its keys, at a container or at one of its keys."""
        if spot := self._spot(at, key):
            self.records[id(new)] = (new, spot[0], None, spot[1], spot[2])
        return new

    def like(self, new: _C, old: Container) -> _C:
        """Place a new container where `old` is, key for key."""
        if record := self.records.get(id(old)):
            self.records[id(new)] = (new, record[1], record[2], record[3], record[4])
            if id(old) in self._moved:
                self._moved[id(new)] = dict(self._moved[id(old)])
        return new

    def move(self, new: Container, key: Key, old: Container, old_key: Key) -> None:
        """Note that `new[key]` was written as `old[old_key]`."""
        if spot := self._spot(old, old_key):
            if id(new) not in self.records:
                self.made(new, old)
            self._moved.setdefault(id(new), {})[key] = spot

    def merged(self, base: Node, over: Node, keys: Iterable[str]) -> Node:
        """A shallow copy of `base`, with these keys of `over`."""
        result = self.like(dict(base), base)
        for key in keys:
            result[key] = over[key]
            self.move(result, key, over, key)
        return result

    def keep(self, items: list[Any], indexes: Iterable[int]) -> None:
        """Cut a list down to these items, each of which keeps its place."""
        before = self.like(list(items), items)
        items.clear()
        for new, old in enumerate(indexes):
            items.append(before[old])
            self.move(items, new, before, old)

    def copy(self, value: Any) -> Any:
        """A deep copy in which everything keeps its place."""
        if type(value) is dict:
            new: Any = value.copy()
            children: Iterable[tuple[Key, Any]] = value.items()
        elif type(value) is list:
            new, children = value.copy(), enumerate(value)
        else:
            return value
        for key, child in children:
            if type(child) is dict or type(child) is list:
                new[key] = self.copy(child)
        return self.like(new, value)

    def snapshot(self, value: Any, at: Container) -> Any:
        """A deep copy of what may recur or multiply, rejected where it passes a limit."""
        measure(value, lambda: self.position(at))
        return self.copy(value)

    def _spot(self, container: Any, key: Key | None) -> _Spot | None:
        record = self.records.get(id(container))
        if record is None:
            return None
        _, source, parsed, parent, parent_key = record
        if key is not None:
            if (moved := self._moved.get(id(container))) and key in moved:
                return moved[key]
            if parsed is not None:
                return source, parsed, key
        return source, parent, parent_key


def measure(value: Any, where: Callable[[], Position | None]) -> int:
    """How many values this holds when written out. Raises InputError past a limit."""
    size, level = 0, [value]
    for _ in range(limits.NESTING + 1):
        size += len(level)
        inner: list[Any] = []
        for item in level:
            if type(item) is dict or type(item) is list:
                inner += item.values() if type(item) is dict else item
                if size + len(inner) > limits.EXPANSION:
                    raise limits.too_many(where())
        if not (level := inner):
            return size
    raise limits.too_deep(where())


def _child(container: Any, key: Key | None) -> Any:
    try:
        return container[key]
    except (LookupError, TypeError):
        return None


class Report:
    """Diagnostics addressed by node and key."""

    def __init__(self) -> None:
        self.places = Places()
        self.found = Diagnostics()

    def warning(
        self, at: Any, key: Key | None, message: str, hint: str, kind: str = ""
    ) -> None:
        self.found.warning(self.places.position(at, key), message, hint, kind)

    def error(
        self, at: Any, key: Key | None, message: str, hint: str, kind: str = ""
    ) -> None:
        self.found.error(self.places.position(at, key), message, hint, kind)


def did_you_mean(word: str, choices: Iterable[str], otherwise: str) -> str:
    close = suggestion(word, choices)
    return f"Did you mean `{close}`?" if close else otherwise


def shown(value: Any) -> str:
    """A value in a few words, for a message."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list):
        return "a list" if value else "an empty list"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= 60 else f'"{value[:57]}..."'
    return "null" if value is None else str(value).lower()[:60]
