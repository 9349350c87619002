"""What the document stage hands on."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from wirewright.diagnostics import Diagnostic, Position
from wirewright.document.refs.references import schema_name
from wirewright.document.source.source_map import Key, Node, Places


@dataclass(eq=False)
class Document:
    """One OpenAPI 3.1 tree, in which only schemas are still behind refs."""

    root: Node = field(repr=False)
    inputs: dict[Path, str]
    uses_remote: bool
    """Whether anything came from a URL or from standard input."""
    version: str
    """The version that the document declares, such as `2.0` or `3.0.3`."""
    as_written: Node = field(repr=False)
    """The document after overlays, and before anything was repaired or converted."""
    reported: tuple[Diagnostic, ...] = field(repr=False)
    """What loading has already said."""
    places: Places = field(repr=False)

    def position(self, container: Any, key: Key | None = None) -> Position | None:
        """Where a dict or list of the tree was written, or one of its keys or items."""
        while (found := self.places.position(container, key)) is None:
            if id(container) not in self._parents:
                return None
            container, key = self._parents[id(container)]
        return found

    def schema(self, ref: str) -> Node:
        """The target of a schema's `$ref`. A boolean schema comes as its equivalent."""
        schema = self.root["components"]["schemas"][schema_name(ref)]
        if isinstance(schema, dict):
            return schema
        return {} if schema else {"not": {}}

    @cached_property
    def _parents(self) -> dict[int, tuple[Any, Key]]:
        parents: dict[int, tuple[Any, Key]] = {}
        stack: list[Any] = [self.root]
        while stack:
            node = stack.pop()
            for key, child in node.items() if type(node) is dict else enumerate(node):
                if type(child) in (dict, list) and id(child) not in parents:
                    parents[id(child)] = node, key
                    stack.append(child)
        return parents
