"""From the text of a `$ref` to the node that it names."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote, urljoin

from wirewright.document.source import limits
from wirewright.document.source.files import Files, Unreachable
from wirewright.document.source.source_map import (
    Key,
    Node,
    Places,
    Source,
    did_you_mean,
)

SCHEMAS = "#/components/schemas/"


def schema_ref(name: str) -> str:
    return SCHEMAS + name.replace("~", "~0").replace("/", "~1")


def schema_name(ref: str) -> str:
    return ref.removeprefix(SCHEMAS).replace("~1", "/").replace("~0", "~")


def is_ref(value: Any) -> bool:
    return type(value) is dict and type(value.get("$ref")) is str


@dataclass(frozen=True)
class Target:
    value: Any
    source: Source
    pointer: tuple[str, ...]


class Resolver:
    """Raises Unreachable for a ref that leads nowhere, and InputError for an invalid file."""

    def __init__(self, files: Files, places: Places, entry: Source) -> None:
        self.files = files
        self.entry = entry
        self._places = places
        self._cache: dict[tuple[str, str], Target] = {}
        self._indexed: set[Source] = set()
        self._identified: dict[str, Target] = {}  # By `$id`, and by `base#anchor`.
        self._scopes: dict[int, str] = (
            {}
        )  # The base of each node that is under an `$id`.
        self._hops = 0

    def forget(self) -> None:
        """Drop what is known of the trees, which have been edited."""
        for known in (self._cache, self._indexed, self._identified, self._scopes):
            known.clear()

    def base(self, node: Node, key: str = "$ref") -> str:
        return (self._places.source(node, key) or self.entry).uri

    def address(self, node: Node, key: str = "$ref") -> str:
        """The absolute form of the URI in `node[key]`."""
        return _joined(self.base(node, key), node[key])

    def resolve(self, node: Node, key: str = "$ref") -> Target:
        source = self._places.source(node, key) or self.entry
        self._index(source)
        ref = node[key]
        if scope := self._scopes.get(id(node)):
            try:
                if found := self._by_identifier(_joined(scope, ref)):
                    return found
            except Unreachable:
                pass  # Many authors set `$id`, and still point from the file's root.
        if (source.uri, ref) not in self._cache:
            self._cache[source.uri, ref] = self._find(source.uri, ref)
        return self._cache[source.uri, ref]

    def _find(self, base: str, ref: str) -> Target:
        address = _joined(base, ref)
        if found := self._by_identifier(address):
            return found
        uri, _, fragment = address.partition("#")
        source = self.files.source(uri, base)
        self._index(source)
        if found := self._identified.get(f"{source.uri}#{unquote(fragment)}"):
            return found
        return self._descend(Target(source.root, source, ()), fragment)

    def _by_identifier(self, address: str) -> Target | None:
        uri, _, fragment = address.partition("#")
        if found := self._identified.get(f"{uri}#{unquote(fragment)}"):
            return found
        start = self._identified.get(uri)
        return self._descend(start, fragment) if start else None

    def _descend(self, start: Target, fragment: str) -> Target:
        value, source, pointer = start.value, start.source, start.pointer
        path = fragment.removeprefix("/")
        for raw in path.split("/") if path else ():
            forms = [schema_name(unquote(raw)), schema_name(raw)]
            passed = set()
            while (key := _key_in(value, forms)) is None:
                if not is_ref(value) or id(value) in passed:
                    raise _missing(value, pointer, forms[0], fragment)
                passed.add(id(value))
                through = self._through(value)
                value, source, pointer = through.value, through.source, through.pointer
            value, pointer = value[key], (*pointer, str(key))
        return Target(value, source, pointer)

    def _through(self, node: Node) -> Target:
        """Follow a ref that stands in the middle of a pointer."""
        if self._hops > limits.NESTING // 4:
            raise Unreachable("it leads back to itself", "Point it at a definition.")
        self._hops += 1
        try:
            return self.resolve(node)
        finally:
            self._hops -= 1

    def _index(self, source: Source) -> None:
        if source in self._indexed:
            return
        self._indexed.add(source)
        if not any(
            word in source.text for word in ("$id", "$anchor", "$dynamicAnchor")
        ):
            return
        stack: list[tuple[Any, tuple[str, ...], str]] = [(source.root, (), source.uri)]
        seen = set()
        while stack:
            node, pointer, base = stack.pop()
            if type(node) not in (dict, list) or id(node) in seen:
                continue
            seen.add(id(node))
            children: Iterable[tuple[Key, Any]] = enumerate(node)
            if type(node) is dict:
                base = self._note(Target(node, source, pointer), base)
                children = node.items()
            stack += [
                (child, (*pointer, str(key)), base)
                for key, child in children
                if type(child) in (dict, list) and key != "example"
            ]

    def _note(self, target: Target, base: str) -> str:
        node = target.value
        if isinstance(identifier := node.get("$id"), str):
            try:
                address = _joined(base, identifier).removesuffix("#")
            except Unreachable:
                return base
            if address != target.source.uri:
                self._identified.setdefault(address, target)
            base = address.partition("#")[0]
        for keyword in ("$anchor", "$dynamicAnchor"):
            if isinstance(node.get(keyword), str):
                for uri in (base, target.source.uri):
                    self._identified.setdefault(f"{uri}#{node[keyword]}", target)
        if base != target.source.uri:
            self._scopes[id(node)] = base
        return base


def _joined(base: str, ref: str) -> str:
    address, mark, fragment = ref.strip().partition("#")
    try:
        uri = urljoin(base, address.replace("\\", "/")) if address else base
    except ValueError:
        raise Unreachable("it is not a valid URI", "Check its spelling.") from None
    return uri + mark + fragment


def _key_in(value: Any, forms: list[str]) -> Key | None:
    if isinstance(value, dict):
        return next((key for key in forms if key in value), None)
    index = forms[0]
    if isinstance(value, list) and index.isdecimal() and len(index) < 10:
        return int(index) if int(index) < len(value) else None
    return None


def _missing(
    value: Any, pointer: tuple[str, ...], key: str, fragment: str
) -> Unreachable:
    where = f"`{'/'.join(pointer)}`" if pointer else "the file"
    choices = list(value) if isinstance(value, dict) else []
    hint = "Define it there, or correct the ref."
    if not pointer and key == "definitions" and "components" in choices:
        hint = f"OpenAPI 3 keeps schemas under `{SCHEMAS}`."
    elif not pointer and key == "components" and "definitions" in choices:
        hint = "Swagger 2.0 keeps schemas under `#/definitions/`."
    elif not fragment.startswith("/"):
        hint = "Start a pointer with `#/`, or define this `$anchor`."
    return Unreachable(f"{where} has no `{key}`", did_you_mean(key, choices, hint))
