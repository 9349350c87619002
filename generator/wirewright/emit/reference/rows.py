"""The rows of the reference's tables, with links from their types to the models."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from wirewright.api.types import Alias, Definitions, Docs, ListOf, Type, Union
from wirewright.emit import prose
from wirewright.emit.escaping import code
from wirewright.emit.scope import Scope
from wirewright.emit.type_rendering import TypeRenderer

# Stands around a model's name. No other source holds it: control characters are escaped.
_MARK = "\0"


class Types:
    def __init__(self, definitions: Definitions) -> None:
        self.renderer = TypeRenderer(
            Scope("."), definitions, name_of=lambda name: _MARK + name + _MARK
        )
        self.linked = lru_cache(4096)(self._linked)
        self.listed = sorted(
            name
            for name, one in definitions.items()
            if not (isinstance(one, Alias) and one.is_former_name)
        )
        self._anchors = {}
        # A second heading that differs only in case gets a number.
        seen: Counter[str] = Counter()
        for name in self.listed:
            anchor = name.lower()
            self._anchors[name] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
            seen[anchor] += 1

    def link(self, name: str, page: str) -> str:
        return f"[`{name}`]({page}#{self._anchors.get(name, '')})"

    def _linked(self, annotation: str, page: str) -> str:
        """Give one of `renderer`'s annotations as Markdown. `page` lists the models."""
        return "".join(
            self.link(part, page) if index % 2 else code(part)
            for index, part in enumerate(annotation.split(_MARK))
            if part
        )

    def row(self, name: str, wire: str, annotation: str, text: str, page: str) -> "Row":
        return Row(
            name, wire, unlinked(annotation), self.linked(annotation, page), text
        )


@dataclass(frozen=True)
class Row:
    """An argument, a field or a response."""

    name: str
    wire: str
    type: str
    # The type as Markdown.
    linked_type: str
    text: str


def unlinked(annotation: str) -> str:
    return annotation.replace(_MARK, "")


def description(docs: Docs, type: Type | None, *traits: str | bool) -> str:
    """Give the traits that hold and the type's limits, and then the document's text."""
    notes = [trait for trait in traits if isinstance(trait, str)]
    listed = ", ".join(dict.fromkeys([*notes, *_limits(type)]))
    text = prose.one_line(prose.unmarked(docs))
    return " ".join(filter(None, [listed and f"({listed})", text]))


def _limits(type: Type | None) -> Iterator[str]:
    for keyword, value in getattr(type, "limits", ()):
        if keyword != "pattern":
            yield f"`{keyword}: {value}`"
    if isinstance(type, Union):
        for member in type.members:
            yield from _limits(member)
    elif isinstance(type, ListOf):
        yield from (f"each {limit}" for limit in _limits(type.item))
