"""Keeps the tree free of cycles while refs are replaced by their targets."""

from typing import Any


class Contents:
    """What each target holds, worked out once for all the refs to it."""

    def __init__(self) -> None:
        self._inside: dict[int, set[int]] = {}
        self._covered: set[int] = set()

    def would_loop(self, parent: Any, target: Any) -> bool:
        """Whether `target`, which is about to be put into `parent`, holds that parent."""
        if id(target) not in self._inside:
            self._inside[id(target)] = found = _containers(target)
            self._covered |= found
        loops = id(parent) in self._inside[id(target)]
        if id(parent) in self._covered:
            # Whatever holds the parent is about to hold more.
            self._inside.clear()
            self._covered.clear()
        return loops


def _containers(value: Any) -> set[int]:
    found = set()
    stack = [value]
    while stack:
        value = stack.pop()
        if (type(value) is dict or type(value) is list) and id(value) not in found:
            found.add(id(value))
            stack += value.values() if type(value) is dict else value
    return found
