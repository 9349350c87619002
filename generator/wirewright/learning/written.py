"""Finds where a node of the normalised tree stands in the document as it is written.

An overlay applies to the document before anything is converted, so only there do its
targets mean anything.
"""

import json
import posixpath
import re
from typing import Any, NamedTuple
from urllib.parse import quote

from wirewright.document import Document
from wirewright.document.source.source_map import Key, Node
from wirewright.learning.shapes import EVIDENCE

_PLAIN_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


class Location(NamedTuple):
    path: tuple[Key, ...]
    # What is written there. Of a ref to another file, only that it is a ref.
    node: Node
    # An update of a ref to another file would reach into the marks that it finds there.
    can_be_marked: bool = True

    def target(self, *keys: Key) -> str:
        """A JSONPath to here, or to these keys inside."""
        return "$" + "".join(map(_segment, (*self.path, *keys)))


def _segment(key: Key) -> str:
    if isinstance(key, str) and _PLAIN_NAME.fullmatch(key):
        return f".{key}"
    return f"[{jsonpath_literal(key)}]"


def jsonpath_literal(value: Key) -> str:
    text = json.dumps(value, ensure_ascii=False)
    is_plain = isinstance(value, str) and "'" not in text and "\\" not in text
    return f"'{text[1:-1]}'" if is_plain else text


class Written:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._records = document.places.records
        # By the container that the parser made, which every later copy remembers.
        self._locations: dict[int, list[Location]] = {}
        waiting: list[tuple[tuple[Key, ...], Any]] = [((), document.as_written)]
        while waiting:
            path, node = waiting.pop()
            if (record := self._records.get(id(node))) and record[2] is not None:
                found = self._locations.setdefault(id(record[2]), [])
                found.insert(0, Location(path, node))
            children = node.items() if isinstance(node, dict) else enumerate(node)
            waiting += [((*path, k), v) for k, v in children if type(v) in (dict, list)]

    def locations(self, node: Node) -> list[Location]:
        """Several where an overlay or a YAML alias repeats it; none if nobody wrote it."""
        if not (record := self._records.get(id(node))) or record[2] is None:
            return []
        _, _, parsed, parent, key = record
        if found := self._locations.get(id(parsed)):
            return found
        # A ref to another file has given way to what it refers to.
        around = self._locations.get(id(parent), [])
        holders: list[tuple[tuple[Key, ...], Any]] = [(o.path, o.node) for o in around]
        return [
            Location((*path, key), {"$ref": ""}, EVIDENCE not in {*node, *holder[key]})
            for path, holder in holders
            if key in (holder if isinstance(holder, dict) else range(len(holder)))
        ]

    def ref_to(self, component: str) -> str | None:
        """The `$ref` by which an overlay names a schema, wherever that is written."""
        places, root = self._document.places, self._document.root
        schema = root["components"]["schemas"][component]
        source, entry = places.source(schema), places.source(root)
        if not (source and entry and (found := self.locations(schema))):
            return None
        if source.uri == entry.uri:
            return _fragment(found[0].path)
        file = source.uri
        if file.startswith("file:") and entry.uri.startswith("file:"):
            folder = posixpath.dirname(entry.uri.removeprefix("file://"))
            file = posixpath.relpath(file.removeprefix("file://"), folder)
        return file + _fragment(places.pointer(schema)).removesuffix("#")


def _fragment(path: tuple[Key, ...]) -> str:
    steps = (str(key).replace("~", "~0").replace("/", "~1") for key in path)
    return "#" + "".join(f"/{quote(step, safe='$')}" for step in steps)
