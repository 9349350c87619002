"""A document as its author sees it: what it pulls in from other files stands in place."""

from typing import Any

from wirewright.diagnostics import InputError
from wirewright.document import limits
from wirewright.document.files import Unreachable
from wirewright.document.places import Key, Node, Places
from wirewright.document.references import Resolver, is_ref

_NAMING = {"properties", "schemas", "definitions", "$defs", "headers", "parameters"}
_DATA = {"example", "value", "dataValue", "description", "const"}


def is_data(parent_key: Key, key: Key) -> bool:
    """Whether what is under a key is not OpenAPI, so that no file is read for its refs."""
    if parent_key in _NAMING or not isinstance(key, str):
        return False
    return key in _DATA or (key.startswith("x-") and key != "x-ms-paths")


def mounted(node: Node, resolver: Resolver) -> Any:
    """The container in another file that a ref leads to, or None."""
    found = None
    passed = set()
    while is_ref(node) and id(node) not in passed and (found is None or len(node) == 1):
        passed.add(id(node))
        if node["$ref"].startswith("#") and resolver.base(node) == resolver.entry.uri:
            break
        try:
            target = resolver.resolve(node)
        except (Unreachable, InputError):
            break  # Linking reports it, unless an overlay mends it first.
        if target.source is resolver.entry or type(target.value) not in (dict, list):
            break
        found = node = target.value
    return found


def bundled_copy(root: Node, resolver: Resolver, places: Places) -> Node:
    """A deep copy, with each part of another file in place of the first ref to it."""
    placed: set[int] = set()

    def copy(value: Any, key: Key, depth: int) -> Any:
        if "$ref" in value and depth < limits.NESTING // 2 and is_ref(value):
            target = mounted(value, resolver)
            if target is not None and id(target) not in placed:
                placed.add(id(target))
                value = target
        new = value.copy()
        for name, child in value.items() if type(value) is dict else enumerate(value):
            if type(child) is dict or type(child) is list:
                data = is_data(key, name)
                new[name] = places.copy(child) if data else copy(child, name, depth + 1)
        return places.like(new, value)

    bundled: Node = copy(root, "", 0)
    return bundled
