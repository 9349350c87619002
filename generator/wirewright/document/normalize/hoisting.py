"""Gives each schema that is pointed at a name under `components/schemas`."""

import hashlib
import posixpath
import re
from collections import Counter
from urllib.parse import unquote

from wirewright.document.normalize.schemas import is_annotation
from wirewright.document.refs.linking import Links
from wirewright.document.refs.references import Target, schema_ref
from wirewright.document.source.source_map import Node, Report, Source

_DEFINITIONS = ("schemas", "definitions", "$defs")
_SCAFFOLDING = {*_DEFINITIONS, "components", "properties", "paths", "content", "schema"}
_IDENTITY = ("$defs", "definitions", "$id", "$anchor", "$dynamicAnchor", "$schema")
# These describe a property, not its type, so they stay where the property is.
_OF_THE_PROPERTY = ("x-wirewright-name", "x-wirewright-xml-text")


def hoist(root: Node, links: Links, entry: Source, report: Report) -> None:
    _Hoister(_components(root, report), links, entry, report).run()


def _components(root: Node, report: Report) -> Node:
    """The document's named schemas, wherever its version keeps them."""
    parent = root
    for key in ("components", "schemas"):
        if not isinstance(parent.get(key), dict):
            if parent.get(key):
                message = f"`{key}` must be an object; it is ignored"
                report.warning(parent, key, message, "Write it as names and values.")
            parent[key] = report.places.made({}, parent)
        parent = parent[key]
    if isinstance(definitions := root.pop("definitions", None), dict):
        for name, schema in definitions.items():
            if name not in parent:
                parent[name] = schema
                report.places.move(parent, name, definitions, name)
    return parent


class _Hoister:
    def __init__(
        self, schemas: Node, links: Links, entry: Source, report: Report
    ) -> None:
        self._schemas = schemas
        self._links = links
        self._entry = entry
        self._report = report
        self._names = {id(s): name for name, s in schemas.items() if type(s) is dict}
        self._next = {id(n): target for n, key, target in links.refs if key == "$ref"}

    def run(self) -> None:
        if self._report_cycles():
            return
        for schema in self._links.schemas:
            for keyword in _IDENTITY:
                schema.pop(keyword, None)
        adopted = self._adopt()
        refs = [(node, key, self._end(to)) for node, key, to in self._links.refs]
        wanted = [target for _, _, target in refs]
        wanted += [self._end(target) for target in self._links.definitions]
        homeless = {_identity(t): t for t in wanted if self._own_name(t) is None}
        names = self._choose_names(homeless)
        for node, key, target in refs:
            name = self._own_name(target)
            node[key] = schema_ref(names[_identity(target)] if name is None else name)
        for name, target in adopted.items():
            self._move(target, name, self._schemas[name])
        for identity, target in homeless.items():
            self._move(target, names[identity], {})

    def _report_cycles(self) -> bool:
        found = False
        done: set[int] = set()
        for node, _, _ in self._links.refs:
            trail: set[int] = set()
            while id(node) in self._next and id(node) not in done:
                done.add(id(node))
                trail.add(id(node))
                node = self._next[id(node)].value
            if id(node) in trail:
                found = True
                message = f"cannot follow `{node['$ref']}`: it leads back to itself"
                hint = (
                    "Give one schema of this cycle a definition in place of its `$ref`."
                )
                self._report.error(node, "$ref", message, hint)
        return found

    def _end(self, target: Target) -> Target:
        """Pass through nameless schemas that only point on."""
        while id(target.value) in self._next and len(target.value) == 1:
            if id(target.value) in self._names:
                break
            target = self._next[id(target.value)]
        return target

    def _own_name(self, target: Target) -> str | None:
        if type(target.value) is dict:
            return self._names.get(id(target.value))
        named = target.pointer[:-1] in (("components", "schemas"), ("definitions",))
        return target.pointer[-1] if named and target.source is self._entry else None

    def _adopt(self) -> dict[str, Target]:
        """A component that only points to another file lends that schema its name."""
        adopted = {}
        for name, schema in self._schemas.items():
            if id(schema) in self._next and all(
                key == "$ref" or is_annotation(key) for key in schema
            ):
                target = self._end(self._next[id(schema)])
                foreign = (
                    target.source is not self._entry and type(target.value) is dict
                )
                if foreign and id(target.value) not in self._names:
                    self._names[id(target.value)] = name
                    adopted[name] = target
        return adopted

    def _choose_names(self, homeless: dict[object, Target]) -> dict[object, str]:
        """The shortest name that nothing else could claim, whatever the order of the refs."""
        taken = {_folded(name) for name in self._schemas}
        options = {key: self._candidates(target) for key, target in homeless.items()}
        names: dict[object, str] = {}
        while options:
            claims = Counter(_folded(choices[0]) for choices in options.values())
            for key, choices in list(options.items()):
                name = choices.pop(0)
                free = claims[_folded(name)] == 1 and _folded(name) not in taken
                if free or not choices:
                    while name in self._schemas or (
                        not free and name in names.values()
                    ):
                        name += "_"
                    names[key] = name
                    taken.add(_folded(name))
                    del options[key]
        return names

    def _candidates(self, target: Target) -> list[str]:
        pointer = target.pointer
        start = max(
            (at + 1 for at, key in enumerate(pointer[:-1]) if key in _DEFINITIONS),
            default=0,
        )
        words = _words(pointer[start:])
        file = self._file_words(target.source)
        context = _words(pointer[:start])
        if target.source is not self._entry:
            context = file + context
        if not words or (not start and pointer[0] in ("properties", "items", "allOf")):
            words, context = file[-1:] + words, context[:-1]
        context = context or file[-1:]
        # With dots, a key is no identifier, so its class is named like an inline type's.
        names = [".".join(context[at:] + words) for at in range(len(context), -1, -1)]
        digest = hashlib.sha256(repr((file, pointer)).encode()).hexdigest()[:6]
        return [*names, f"{names[0]}.{digest}"]

    def _file_words(self, source: Source) -> list[str]:
        """Folders and stem, from the document's own folder so that moving it changes nothing."""
        path = source.uri.partition("://")[2]
        if source.uri.startswith("file:"):
            folder = posixpath.dirname(self._entry.uri.partition("://")[2])
            path = posixpath.relpath(path, folder)
        stem = re.sub(r"(\.schema)?\.\w+$", "", unquote(path))
        return [word for part in stem.split("/") if (word := _word(part))] or ["schema"]

    def _move(self, target: Target, name: str, beside: Node) -> None:
        schema = target.value
        if type(schema) is not dict:
            self._schemas[name] = schema
            return
        places = self._report.places
        moved = places.merged(schema, beside, (key for key in beside if key != "$ref"))
        self._schemas[name] = moved
        schema.clear()
        schema["$ref"] = schema_ref(name)
        if target.pointer[-2:-1] == ("properties",):
            schema.update(
                {key: moved.pop(key) for key in _OF_THE_PROPERTY if key in moved}
            )


def _identity(target: Target) -> object:
    is_node = type(target.value) is dict
    return id(target.value) if is_node else (target.source.uri, target.pointer)


def _words(pointer: tuple[str, ...]) -> list[str]:
    words = []
    is_name = True  # A property may well be called `content` or `schema`.
    for index, key in enumerate(pointer):
        is_name = index > 0 and not is_name and pointer[index - 1] == "properties"
        if is_name or not (key in _SCAFFOLDING or pointer[index - 1] == "content"):
            words.append(_word(key))
    return [word for word in words if word]


def _word(text: str) -> str:
    return re.sub(r"[^\w.-]+", "_", text).strip("_.")


def _folded(name: str) -> str:
    """Names that differ only in case or punctuation would be one class."""
    return re.sub(r"[\W_]", "", name).casefold()
