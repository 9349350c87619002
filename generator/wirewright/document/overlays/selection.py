"""JSONPath (RFC 9535) over a document and the files that it pulls in."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import jsonpath_rfc9535 as jsonpath

from wirewright.document.refs.bundling import is_data, mounted
from wirewright.document.refs.references import Resolver, is_ref
from wirewright.document.source import limits
from wirewright.document.source.source_map import Key, Node


class _Environment(jsonpath.JSONPathEnvironment):
    max_recursion_depth = 3 * limits.NESTING


@dataclass(frozen=True)
class Match:
    """A selected value, as `parent[key]`. The root has no parent."""

    parent: Any
    key: Key
    value: Any
    location: tuple[Key, ...]


class Selector:
    def __init__(self, root: Node, resolver: Resolver) -> None:
        self._root = root
        self._resolver = resolver
        self._environment = _Environment()
        self._descends = False
        self._claims: dict[int, int] = {}

    def select(self, query: str) -> list[Match]:
        """Each selected place once. Raises JSONPathError for an invalid query."""
        self._descends = ".." in query
        self._claims = {}
        view = self.view(self._root, "", 0)
        matches = {}
        for node in self._environment.compile(query).finditer(view):
            if node.parent is None or not node.location:
                return [Match(None, "", self._root, ())]
            key, holder = node.location[-1], node.parent.value
            parent: Any = holder.owner(key) if isinstance(holder, _Object) else holder
            parent = parent.real if isinstance(parent, _Array) else parent
            matches[id(parent), key] = Match(parent, key, parent[key], node.location)
        return list(matches.values())

    def view(self, value: Any, key: Key, depth: int) -> Any:
        if type(value) is dict:
            target = self._target(value, depth) if is_ref(value) else None
            if type(target) is not list:
                return _Object(self, value, target or {}, key, depth)
            value = target
        return _Array(self, value, depth) if type(value) is list else value

    def _target(self, node: Node, depth: int) -> Any:
        target = mounted(node, self._resolver) if depth < limits.NESTING else None
        # Files may refer to each other, so `..` enters each part through one ref only.
        if self._descends and self._claims.setdefault(id(target), id(node)) != id(node):
            return None
        return target


class _Object(dict[str, Any]):
    """A node together with what its `$ref` pulls in. Children are viewed on demand."""

    def __init__(
        self, selector: Selector, real: Node, target: Node, key: Key, depth: int
    ) -> None:
        super().__init__({**target, **real})
        self._selector, self._real, self._target = selector, real, target
        self._key, self._depth = key, depth

    def owner(self, key: Key) -> Node:
        return self._real if key in self._real else self._target

    def __getitem__(self, key: str) -> Any:
        value = super().__getitem__(key)
        if is_data(self._key, key):
            return value
        return self._selector.view(value, key, self._depth + 1)

    def items(self) -> Iterator[tuple[str, Any]]:  # type: ignore[override]
        return ((key, self[key]) for key in self)


class _Array(list[Any]):
    def __init__(self, selector: Selector, real: list[Any], depth: int) -> None:
        super().__init__(selector.view(item, "", depth + 1) for item in real)
        self.real = real
