"""A document as its author sees it: what it pulls in from other files stands in place."""

from typing import Any
from urllib.parse import quote

from wirewright.diagnostics import InputError
from wirewright.document.refs.references import Resolver, is_ref
from wirewright.document.source import limits
from wirewright.document.source.files import Unreachable
from wirewright.document.source.source_map import Key, Node, Places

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
            break  # Linking reports it, unless an overlay fixes it first.
        if target.source is resolver.entry or type(target.value) not in (dict, list):
            break
        found = node = target.value
    return found


def bundled_copy(root: Node, resolver: Resolver, places: Places) -> Node:
    """A deep copy, with each part of another file in place of the first ref to it.

    Later refs to that part, and refs back to the root document, point into the copy.
    """
    placed: dict[int, tuple[Key, ...]] = {}

    def copy(value: Any, path: tuple[Key, ...]) -> Any:
        pointer = None
        if "$ref" in value and is_ref(value):
            target = mounted(value, resolver)
            if target is None:
                pointer = _way_back(value, resolver)
            elif id(target) in placed:
                pointer = placed[id(target)]
            elif len(path) < limits.NESTING // 2:
                placed[id(target)] = path
                value = target
                pointer = _way_back(value, resolver) if is_ref(value) else None
        new = value.copy()
        for name, child in value.items() if type(value) is dict else enumerate(value):
            if type(child) is dict or type(child) is list:
                data = is_data(path[-1] if path else "", name)
                new[name] = places.copy(child) if data else copy(child, (*path, name))
        if pointer is not None:
            steps = (str(key).replace("~", "~0").replace("/", "~1") for key in pointer)
            new["$ref"] = "#" + "".join(
                f"/{quote(step, errors='replace')}" for step in steps
            )
        return places.like(new, value)

    bundled: Node = copy(root, ())
    return bundled


def _way_back(node: Node, resolver: Resolver) -> tuple[Key, ...] | None:
    """The keys that a ref leads to in the root document, unless it names them already."""
    if node["$ref"].startswith("#/") and resolver.base(node) == resolver.entry.uri:
        return None
    try:
        target = resolver.resolve(node)
    except (Unreachable, InputError):
        return None
    return target.pointer if target.source is resolver.entry else None
