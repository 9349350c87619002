"""Puts pieces of Python source together. Each piece is source already."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from wirewright.emit.escaping import literal

T = TypeVar("T")


def call(function: str, *arguments: str | None, **keywords: str | None) -> str:
    """An argument that is None is left out."""
    named = (f"{name}={value}" for name, value in keywords.items() if value is not None)
    return f"{function}({', '.join([*filter(None, arguments), *named])})"


def unless(value: object, default: object = None) -> str | None:
    """Write a value, unless it is the default or an empty tuple."""
    if value == default or value == ():
        return None
    return literal(list(value) if isinstance(value, tuple) else value)


def each(render: Callable[[T], str], items: Iterable[T]) -> str:
    """Render each item, with commas between them."""
    return ", ".join(map(render, items))


def listed(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def mapped(items: Mapping[str, str] | Iterable[tuple[object, str]]) -> str:
    """Give a dict display. Its keys are values, not source."""
    pairs = items.items() if isinstance(items, Mapping) else items
    return f"{{{', '.join(f'{literal(key)}: {value}' for key, value in pairs)}}}"
