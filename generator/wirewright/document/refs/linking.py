"""Follows every ref: other objects take their ref's place, and schemas are noted."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from wirewright.diagnostics import InputError
from wirewright.document.grammar import SCALARS, fields_of, is_extension
from wirewright.document.refs.contents import Contents
from wirewright.document.refs.ref_repair import holder_for, is_in_schema, schema_inside
from wirewright.document.refs.references import Resolver, Target, is_ref, schema_ref
from wirewright.document.source import limits
from wirewright.document.source.files import Unreachable
from wirewright.document.source.source_map import Key, Node, Report, shown

# No SDK code depends on these, so a broken ref in one is only a warning.
_OPTIONAL = {
    "examples",
    "links",
    "callbacks",
    "webhooks",
    "externalDocs",
    "tags",
    "info",
}
_OPTIONAL_AT_TOP = {"parameters", "responses", "requestBodies", "headers"}
_OPTIONAL_AT_TOP |= {"pathItems", "mediaTypes"}
_SCHEMA_MAPS = ("schemas", "definitions", "properties")


@dataclass
class Links:
    """The refs to schemas, as (node, key, target), and the schemas kept under `$defs`."""

    refs: list[tuple[Node, str, Target]] = field(default_factory=list)
    definitions: list[Target] = field(default_factory=list)
    schemas: list[Node] = field(default_factory=list)


class Linker:
    def __init__(self, resolver: Resolver, report: Report) -> None:
        self._resolver = resolver
        self._report = report
        self._places = report.places
        self._links = Links()
        self._seen: set[int] = set()
        self._objects: set[int] = set()
        self._maps: set[int] = set()
        self._kinds: dict[int, tuple[str, Any]] = {}
        self._contents = Contents()
        self._depth = 0
        self._schemas: deque[Any] = deque()
        self._mappings: list[Node] = []
        self._later: deque[tuple[Node, str, str, str]] = deque()
        self._broken: dict[tuple[int, Key], Any] = {}
        self._essential = True

    def link(self, root: Node) -> Links:
        self._maps.add(id(root))
        self._object(root, "root")
        self._drain(root)
        self._essential = False
        while self._later:
            self._field(*self._later.popleft())
            self._drain(root)
        self._redirect_mistaken()
        # Only now, so that pointers into lists keep their meaning until the end.
        for (_, key), container in reversed(self._broken.items()):
            if isinstance(container, list):
                kept = [index for index in range(len(container)) if index != key]
                self._places.keep(container, kept)
            else:
                container.pop(key, None)
        return self._links

    def _redirect_mistaken(self) -> None:
        """Hoisting would tear out an object that is not a schema."""
        refs = []
        meant: dict[int, Target | None] = {}
        for node, key, target in self._links.refs:
            identity = id(target.value)
            if identity in self._maps:
                self._unresolved(
                    node, key, "it is not a schema", "Point it at one.", True
                )
                self._broken[id(node), key] = node
            elif identity not in self._objects:
                refs.append((node, key, target))
            else:
                if identity not in meant:
                    meant[identity] = schema_inside(target, self._places)
                if inner := meant[identity]:
                    refs.append((node, key, inner))
                else:
                    self._broken[id(node), key] = node
                outcome = (
                    "the schema in it is used" if inner else "any value is accepted"
                )
                message = f"`{node[key]}` is not a schema; {outcome}"
                hint = "Point the ref at a schema."
                self._report.warning(node, key, message, hint, "mistaken-ref")
        self._links.refs = refs

    def _drain(self, root: Node) -> None:
        while self._schemas or self._mappings:
            while self._schemas:
                self._schema(self._schemas.popleft())
            if self._mappings:
                self._discriminator(self._mappings.pop(), root)

    def _object(self, node: Node, kind: str) -> None:
        self._objects.add(id(node))
        self._depth += 1
        fields = fields_of(kind, node)
        for key in node:
            inner = fields.get(key)
            if inner is None:
                self._other(node, key)
            elif self._essential and (
                key in _OPTIONAL
                or (key in _OPTIONAL_AT_TOP and kind in ("root", "components"))
            ):
                self._later.append((node, key, inner, kind))
            else:
                self._field(node, key, inner, kind)
        self._depth -= 1

    def _field(self, node: Node, key: str, kind: str, owner: str) -> None:
        if kind in SCALARS:
            if is_ref(node[key]):
                self._scalar(node, key)
        elif kind[0] not in "[{":
            self._slot(node, key, kind)
        elif (
            kind[0] == "[" and is_ref(node[key]) and not self._leads_to_list(node[key])
        ):
            node[key] = self._places.made([node[key]], node, key)
            self._slot(node[key], 0, kind[1:-1])
        elif isinstance(value := self._inline(node, key, kind), list):
            for index in range(len(value)):
                self._slot(value, index, kind[1:-1])
        elif isinstance(value, dict) and kind[0] == "[":
            self._slot(node, key, kind[1:-1])
        elif isinstance(value, dict):
            self._maps.add(id(value))
            for name in value:
                if not is_extension(owner, key, name):
                    self._slot(value, name, kind[1:-1])

    def _leads_to_list(self, node: Node) -> bool:
        try:
            return isinstance(self._resolver.resolve(node).value, list)
        except (Unreachable, InputError):
            return False

    def _slot(self, parent: Any, key: Key, kind: str) -> None:
        if kind == "schema":
            self._schemas.append(parent[key])
            return
        value = self._inline(parent, key, kind)
        if self._depth > limits.NESTING:
            raise limits.too_deep(self._places.position(parent, key))
        if type(value) is dict and id(value) not in self._objects:
            self._object(value, kind)

    def _inline(self, parent: Any, key: Key, kind: str) -> Any:
        """Put a ref's target in its place. Keys beside the ref override the target's."""
        value = written = parent[key]
        chain: dict[int, Node] = {}
        while is_ref(value):
            target = None
            if id(value) in chain:
                hint = "Point it at a definition."
                self._unresolved(value, "$ref", "it leads back to itself", hint)
            else:
                chain[id(value)] = value
                target = self._resolve(value, "$ref")
            if target and self._contents.would_loop(parent, target.value):
                hint = "Only a ref to a schema may recur."
                self._unresolved(written, "$ref", "it contains itself", hint)
                target = None
            if target is None:
                self._broken[id(parent), key] = parent
                return None
            value = self._as_kind(kind, value, target)
        is_container = type(value) in (dict, list)
        if is_container and self._kinds.setdefault(id(value), (kind, value))[0] != kind:
            # Each kind is repaired in its own way, so two kinds cannot share a node.
            value = self._places.snapshot(value, parent)
        for node in reversed(chain.values()):
            if len(node) > 1 and type(value) is dict:
                beside = (name for name in node if name != "$ref")
                value = self._places.merged(value, node, beside)
        parent[key] = value
        return value

    def _as_kind(self, kind: str, ref: Node, target: Target) -> Any:
        if not is_in_schema(target) or target.pointer[-1] in _SCHEMA_MAPS:
            return target.value
        if holder := holder_for(kind, ref, target.value, self._places):
            message = (
                f"`{ref['$ref']}` is a schema; it is read as this object's `schema`"
            )
            hint = "Move the ref under `schema`."
            self._report.warning(ref, "$ref", message, hint, "mistaken-ref")
            return holder
        # It will be repaired as a schema too, so the two must not share anything.
        return self._places.snapshot(target.value, ref)

    def _schema(self, node: Any) -> None:
        if type(node) is list:
            self._schemas += node
        if type(node) is not dict or id(node) in self._seen:
            return
        self._seen.add(id(node))
        self._links.schemas.append(node)
        fields = fields_of("schema", node)
        for key, value in node.items():
            if type(value) is not dict and type(value) is not list:
                continue
            kind = fields.get(key)
            if kind == "{schema}" and type(value) is dict:
                if type(value := self._inline(node, key, kind)) is dict:
                    self._maps.add(id(value))
                    self._schemas += value.values()
            elif kind:
                self._schemas.append(value)
            elif key in ("$defs", "definitions") and type(value) is dict:
                self._definitions(value)
            elif key == "discriminator" and type(value) is dict:
                self._mappings.append(value)
            elif key in ("description", "enum") and is_ref(value):
                self._scalar(node, key)
            else:
                self._other(node, key)
        if type(node.get("$dynamicRef")) is str and "$ref" not in node:
            self._report.warning(
                node,
                "$dynamicRef",
                "`$dynamicRef` is read as a plain `$ref`",
                "Write a schema of its own for each type that it may stand for.",
            )
            node["$ref"] = node.pop("$dynamicRef")
            self._places.move(node, "$ref", node, "$dynamicRef")
        if "$ref" in node:
            self._schema_ref(node, "$ref", self._essential)

    def _definitions(self, definitions: Node) -> None:
        source = self._places.source(definitions) or self._resolver.entry
        for name, schema in definitions.items():
            if type(schema) is dict:
                pointer = (*self._places.pointer(definitions), name)
                self._links.definitions.append(Target(schema, source, pointer))
                self._schemas.append(schema)

    def _schema_ref(self, node: Node, key: str, essential: bool) -> None:
        target = None
        if type(node[key]) is str:
            target = self._resolve(node, key, essential)
        else:
            hint = "Quote it: in YAML, a bare `#` starts a comment."
            self._unresolved(node, key, "a ref must be text", hint, essential)
        if target and not isinstance(target.value, dict | bool):
            reason = f"it leads to {shown(target.value)}, not to a schema"
            self._unresolved(node, key, reason, "Point it at a schema.", essential)
        elif target:
            self._links.refs.append((node, key, target))
            self._schemas.append(target.value)
            return
        self._broken[id(node), key] = node

    def _discriminator(self, discriminator: Node, root: Node) -> None:
        mapping = discriminator.get("mapping")
        sites = [(mapping, tag) for tag in mapping] if type(mapping) is dict else []
        if "defaultMapping" in discriminator:
            sites.append((discriminator, "defaultMapping"))
        for node, key in sites:
            name = node[key]
            if type(name) is str and not any(mark in name for mark in "/#"):
                if found := self._named_schema(name, root):
                    self._links.refs.append((node, key, found))
                    continue
                if not name.endswith((".json", ".yaml", ".yml")):
                    node[key] = schema_ref(name)
            self._schema_ref(node, key, essential=False)

    def _named_schema(self, name: str, root: Node) -> Target | None:
        for pointer in (("components", "schemas", name), ("definitions", name)):
            value: Any = root
            for key in pointer:
                value = value.get(key) if type(value) is dict else None
            if isinstance(value, dict | bool):
                return Target(value, self._resolver.entry, pointer)
        return None

    def _scalar(self, node: Node, key: str) -> None:
        """A description kept in a file of its own, or another value that is shared."""
        ref = node[key]
        if "#" in ref["$ref"] or key == "enum":
            target = self._resolve(ref, "$ref", key == "enum" and self._essential)
            if target:
                node[key] = self._places.snapshot(target.value, ref)
                return
        else:
            try:
                address = self._resolver.address(ref)
                node[key] = self._resolver.files.text(address, self._resolver.base(ref))
                return
            except Unreachable as error:
                self._unresolved(
                    ref, "$ref", error.message, error.hint, essential=False
                )
        self._broken[id(node), key] = node

    def _other(self, node: Node, key: str) -> None:
        value = node[key]
        if key in ("example", "value", "dataValue"):
            # To the letter this is data, but a lone `$ref` is meant to be followed.
            lone = is_ref(value) and len(value) == 1
            if lone and (target := self._resolve(value, "$ref", essential=False)):
                found = target.value
                if target.pointer[-2:-1] == ("examples",) and type(found) is dict:
                    found = found.get("value", found)
                node[key] = self._places.snapshot(found, value)
        elif key.startswith("x-") and type(value) in (dict, list):
            self._check_extension(value)

    def _check_extension(self, value: Any) -> None:
        """Refs in other tools' extensions stay as they are, and no file is read for them."""
        stack = [value]
        while stack:
            value = stack.pop()
            if type(value) is list:
                stack += value
            elif type(value) is dict:
                stack += value.values()
                if is_ref(value) and value["$ref"].startswith("#/"):
                    self._resolve(value, "$ref", essential=False)

    def _resolve(
        self, node: Node, key: str, essential: bool | None = None
    ) -> Target | None:
        try:
            return self._resolver.resolve(node, key)
        except Unreachable as error:
            self._unresolved(node, key, error.message, error.hint, essential)
        except InputError as error:
            report = self._report.found
            needed = self._essential if essential is None else essential
            for found in error.diagnostics:
                add = report.error if needed else report.warning
                add(found.position, found.message, found.hint)
        return None

    def _unresolved(
        self,
        node: Node,
        key: str,
        reason: str,
        hint: str,
        essential: bool | None = None,
    ) -> None:
        needed = self._essential if essential is None else essential
        ref = node.get(key)
        name = f"`{ref[:200]}`" if isinstance(ref, str) else "this ref"
        add = self._report.error if needed else self._report.warning
        kind = "" if needed else "ignored-ref"
        add(node, key, f"cannot follow {name}: {reason}", hint, kind)
