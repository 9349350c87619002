"""Walks the schemas of two documents side by side, for what the typed records leave out."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from wirewright.api.records import Content, Operation
from wirewright.changes.change import BOTH, Difference, Direction, quoted, within
from wirewright.changes.pairing import pair_up
from wirewright.changes.rules import Rules, canonical
from wirewright.document.refs.references import schema_name
from wirewright.document.source.source_map import Node

_ONE_INSIDE = {"items": "each item", "additionalProperties": "each value"}


@dataclass(eq=False)
class SchemaPair:
    """What stands in one place in both documents, with `$ref` and `allOf` taken apart."""

    old: list[Node]
    new: list[Node]
    # The keys of the old named schemas that it is made of, the outermost first.
    components: list[str]
    # The named schema that it stands in, if any, and the way to it from there or from a call.
    owner: str | None
    place: str
    inside: list[tuple["SchemaPair", Direction]] = field(default_factory=list)

    def differences(self) -> Iterator[Difference]:
        return within(self.place, Rules(self.old).compared_with(Rules(self.new)))


class SchemaPairs:
    def __init__(self, old: Node, new: Node) -> None:
        self._old, self._new = (root["components"]["schemas"] for root in (old, new))
        self._known: dict[tuple[tuple[int, ...], ...], SchemaPair] = {}
        self._waiting: deque[SchemaPair] = deque()

    def of_call(
        self, old: Operation, new: Operation
    ) -> Iterator[tuple[SchemaPair, Direction]]:
        def sent(one: Any, other: Any, name: str) -> tuple[SchemaPair, Direction]:
            place = f"argument {quoted(name)}"
            return self._pair([one], [other], None, place), Direction.SENT

        for one, other in pair_up(
            old.parameters, new.parameters, lambda p: p.name
        ).pairs:
            yield sent(one.schema, other.schema, one.name)
        if old.body and new.body:
            for one, other in _schemas(old.body.contents, new.body.contents):
                yield sent(one, other, old.body_argument)
        responses = pair_up(old.responses, new.responses, lambda r: r.status)
        for before, after in responses.pairs:
            place = "result" if before.is_success else f"error {quoted(before.status)}"
            for one, other in _schemas(before.contents, after.contents):
                yield self._pair([one], [other], None, place), Direction.RECEIVED

    def add_component(self, old: str, new: str) -> None:
        pair = self._pair([self._old[old]], [self._new[new]], old, "")
        if old not in pair.components:
            pair.components.insert(0, old)

    def all(self) -> list[SchemaPair]:
        """Those that were asked for, and all that lie inside them."""
        while self._waiting:
            self._open(self._waiting.popleft())
        return list(self._known.values())

    def _pair(
        self, old: list[Any], new: list[Any], owner: str | None, place: str
    ) -> SchemaPair:
        (before, components), (after, _) = _parts(old, self._old), _parts(
            new, self._new
        )
        key = tuple(map(id, before)), tuple(map(id, after))
        if key not in self._known:
            if len(old) == 1 and isinstance(old[0], dict) and "$ref" in old[0]:
                owner, place = components[0], ""
            self._known[key] = SchemaPair(before, after, components, owner, place)
            self._waiting.append(self._known[key])
        pair = self._known[key]
        pair.components += [one for one in components if one not in pair.components]
        return pair

    def _open(self, pair: SchemaPair) -> None:
        before, after = _slots(pair.old), _slots(pair.new)
        inside = [(name, before[name], after[name]) for name in before if name in after]
        members = pair_up(
            _members(pair.old),
            _members(pair.new),
            lambda member: member.get("$ref"),
            canonical,
            lambda member: (
                str(member.get("type")),
                *sorted(member.get("properties", ())),
            ),
            lambda member: str(member.get("type")),
        )
        inside += [("", [one], [other]) for one, other in members.pairs]
        for name, old, new in inside:
            place = ": ".join(filter(None, (pair.place, name)))
            inner = self._pair(old, new, pair.owner, place)
            directions = BOTH
            for keyword, lost in (
                ("readOnly", Direction.SENT),
                ("writeOnly", Direction.RECEIVED),
            ):
                if any(part.get(keyword) is True for part in inner.new):
                    directions &= ~lost
            pair.inside.append((inner, directions))


def _schemas(old: Iterable[Content], new: Iterable[Content]) -> list[tuple[Any, Any]]:
    pairing = pair_up(old, new, lambda c: c.media_type, lambda c: c.format)
    return [(one.schema, other.schema) for one, other in pairing.pairs]


def _parts(schemas: list[Any], named: Node) -> tuple[list[Node], list[str]]:
    parts: dict[int, Node] = {}
    components: dict[str, None] = {}
    waiting = deque(schemas)
    while waiting:
        schema = waiting.popleft()
        if not isinstance(schema, dict) or id(schema) in parts:
            continue
        # A bare ref adds nothing, so every use of a named schema is one and the same pair.
        if schema.keys() != {"$ref"}:
            parts[id(schema)] = schema
        if "$ref" in schema and (key := schema_name(schema["$ref"])) not in components:
            components[key] = None
            waiting.append(named.get(key))
        waiting += schema.get("allOf", ())
    return list(parts.values()), list(components)


def _slots(parts: list[Node]) -> dict[str, list[Any]]:
    """The schemas of each property or item, by the words that name its place."""
    slots: dict[str, list[Any]] = {}
    for part in parts:
        found = [(name, part[key]) for key, name in _ONE_INSIDE.items() if key in part]
        for key in ("properties", "patternProperties"):
            found += [(quoted(name), one) for name, one in part.get(key, {}).items()]
        found += [
            (f"item {n}", one) for n, one in enumerate(part.get("prefixItems", ()))
        ]
        for name, schema in found:
            slots.setdefault(name, []).append(schema)
    return slots


def _members(parts: list[Node]) -> list[Node]:
    return [
        member
        for part in parts
        for keyword in ("oneOf", "anyOf")
        if not Rules.only_constrains(part.get(keyword, ()))
        for member in part[keyword]
        if isinstance(member, dict)
    ]
