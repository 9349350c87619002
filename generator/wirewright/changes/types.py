"""Compares two types. A model or an alias that both name is noted, and compared elsewhere."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from wirewright.api.types import (
    ANY,
    NULL,
    Alias,
    Definitions,
    Discriminator,
    Enumeration,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
    union_of,
    walk,
)
from wirewright.changes.change import (
    BOTH,
    LOOSER,
    NEITHER,
    TIGHTER,
    Difference,
    Direction,
    listed,
    literal,
    quoted,
    within,
)
from wirewright.changes.limits import (
    Limited,
    admits,
    key_differences,
    limit_differences,
)
from wirewright.changes.pairing import Versions, pair_up

_PYTHON_TYPES = {
    "any": "Any",
    "boolean": "bool",
    "date": "date",
    "date-time": "datetime",
    "decimal": "Decimal",
    "decimal-text": "Decimal (as text)",
    "file": "bytes",
    "integer": "int",
    "null": "None",
    "number": "float",
    "string": "str",
}
_AS_IN_JSON = ("any", "boolean", "integer", "null", "number", "string")


def rendered(type: Type) -> str:
    match type:
        case Scalar():
            return _PYTHON_TYPES[type.kind]
        case Enumeration():
            return f"Literal[{', '.join(map(literal, type.values))}]"
        case ListOf():
            return f"list[{rendered(type.item)}]"
        case MapOf():
            return f"dict[str, {rendered(type.value)}]"
        case Union():
            return _joined(type.members)
    return type.name


def _joined(types: Iterable[Type]) -> str:
    return " | ".join(dict.fromkeys(map(rendered, types)))


def ancestors(name: str, definitions: Definitions) -> list[str]:
    found = []
    while isinstance(model := definitions[name], Model) and model.base:
        found.append(name := model.base)
    return found


@dataclass
class _Members:
    """What a value may be, with unions taken apart."""

    definitions: Definitions
    types: list[Type] = field(default_factory=list)
    unions: list[Union] = field(default_factory=list)
    opened: set[str] = field(default_factory=set)

    def add(self, type: Type) -> "_Members":
        if isinstance(type, Union):
            self.unions.append(type)
            for member in type.members:
                self.add(member)
        elif not (isinstance(type, Named) and type.name in self.opened):
            self.types.append(type)
        return self

    def open_aliases(self) -> bool:
        """Put each alias's own members in its place. False if there was none."""
        types, self.types, count = self.types, [], len(self.opened)
        for type in types:
            alias = self.definitions[type.name] if isinstance(type, Named) else None
            if not isinstance(alias, Alias):
                self.types.append(type)
            elif alias.name not in self.opened:
                self.opened.add(alias.name)
                self.add(alias.type)
        return len(self.opened) > count

    def merged(self) -> list[Type]:
        """With all enums as one, and nothing twice."""
        choices = [one for one in self.types if isinstance(one, Enumeration)]
        others = {
            repr(one): one for one in self.types if not isinstance(one, Enumeration)
        }
        return [*([union_of(*choices)] if choices else []), *others.values()]


def _every_member(type: Type, definitions: Definitions) -> list[Type]:
    members = _Members(definitions).add(type)
    while members.open_aliases():
        pass
    return members.merged()


class Types:
    """Compares the types in one operation, model or alias."""

    def __init__(self, versions: Versions) -> None:
        self.versions = versions
        # The old names of the definitions that were met, and the directions they travel.
        self.uses: dict[str, Direction] = {}
        self._open: set[tuple[int, int]] = set()

    def compare(
        self, old: Type, new: Type, directions: Direction = BOTH
    ) -> list[Difference]:
        # A recursive alias, met again, has nothing more to show.
        if (key := (id(old), id(new))) in self._open:
            return []
        self._open.add(key)
        found = list(within("", self._differences(old, new, directions), directions))
        self._open.remove(key)
        return found

    def use(self, name: str, directions: Direction) -> None:
        self.uses[name] = self.uses.get(name, NEITHER) | directions

    def _differences(
        self, old: Type, new: Type, directions: Direction
    ) -> Iterator[Difference]:
        before = _Members(self.versions.old.definitions).add(old)
        after = _Members(self.versions.new.definitions).add(new)
        self._take_shared_names(before, after, directions)
        while before.open_aliases() | after.open_aliases():
            self._take_shared_names(before, after, directions)
        if before.unions and after.unions:
            yield from self._unions(before.unions[0], after.unions[0])
        pairing = pair_up(before.merged(), after.merged(), repr, rendered, _family)
        for one, other in pairing.pairs:
            yield from self._like_members(one, other, directions)
        if pairing.removed or pairing.added:
            yield from self._other_members(old, new, pairing.removed, pairing.added)

    def _take_shared_names(
        self, before: _Members, after: _Members, directions: Direction
    ) -> None:
        for old in [one for one in before.types if isinstance(one, Named)]:
            new = Named(self.versions.successors.get(old.name, ""))
            if new in after.types:
                self.use(old.name, directions)
                for members, name in ((before, old), (after, new)):
                    members.types = [one for one in members.types if one != name]
                    members.opened.add(name.name)

    def _unions(self, old: Union, new: Union) -> Iterator[Difference]:
        if old.combinable != new.combinable:
            when, breaks = ("now", LOOSER) if new.combinable else ("no longer", TIGHTER)
            yield Difference("union", f"may {when} combine several members", breaks)
        yield from self.tags(old.tag, new.tag)

    def tags(
        self, old: Discriminator | None, new: Discriminator | None, parent: str = ""
    ) -> Iterator[Difference]:
        """What a discriminator says of the models that both versions have."""
        if old is None or new is None:
            if tag := old or new:
                when = "now" if new else "no longer"
                message = f"{when} told apart by {quoted(tag.property)}"
                yield Difference("discriminator", message, TIGHTER if new else LOOSER)
            return
        if old.property != new.property:
            message = (
                f"told apart by {quoted(new.property)}, not {quoted(old.property)}"
            )
            yield Difference("discriminator", message, BOTH)
        successors = self.versions.successors
        if old.default and successors.get(old.default) != new.default:
            message = f"an unknown tag no longer stands for {quoted(old.default)}"
            yield Difference("discriminator", message, BOTH)
        before, after = _tag_values(old), _tag_values(new)
        for name, values in before.items():
            others = after.get(successors.get(name, ""), values)
            # A lone value is the model's constant, and is reported with its field.
            if name == parent or len(values) > 1 or len(others) > 1:
                yield from within(f"tag of {quoted(name)}", _values(values, others))

    def _like_members(
        self, old: Type, new: Type, directions: Direction
    ) -> Iterator[Difference]:
        if isinstance(old, Enumeration) and isinstance(new, Enumeration):
            before, after = (list(map(literal, one.values)) for one in (old, new))
            yield from _values(before, after)
            spellings = set(old.xml_spellings) ^ set(new.xml_spellings)
            kept = [
                v for v, _ in sorted(spellings) if v in old.values and v in new.values
            ]
            if kept and self.versions.uses_xml:
                message = f"XML spells {listed(dict.fromkeys(kept))} another way"
                yield Difference("xml", message)
        elif isinstance(old, ListOf) and isinstance(new, ListOf):
            yield from self._items(old, new, directions)
        elif isinstance(old, MapOf) and isinstance(new, MapOf):
            yield from within(
                "each value", self.compare(old.value, new.value, directions)
            )
            yield from key_differences(old.key_patterns, new.key_patterns)
        elif isinstance(old, Scalar) and isinstance(new, Scalar):
            if old.kind != new.kind:
                breaks = TIGHTER if new.kind == "integer" else LOOSER
                yield _type_changed(old, new, breaks)
            if old.epoch != new.epoch:
                form = f"{new.epoch} since 1970" if new.epoch else "text"
                yield Difference("wire", f"now travels as {form}")
        if isinstance(old, Limited) and isinstance(new, Limited):
            yield from limit_differences(old, new)

    def _items(
        self, old: ListOf, new: ListOf, directions: Direction
    ) -> Iterator[Difference]:
        count = max(len(old.positions), len(new.positions), 1)
        for index in range(count):
            place = f"item {index}" if index < count - 1 else "each item"
            differences = self.compare(
                old.type_at(index), new.type_at(index), directions
            )
            yield from within(place, differences)

    def _other_members(
        self, old: Type, new: Type, removed: list[Type], added: list[Type]
    ) -> Iterator[Difference]:
        before = _every_member(old, self.versions.old.definitions)
        after = _every_member(new, self.versions.new.definitions)
        if ANY not in (*before, *after):
            if NULL in added and NULL not in before:
                yield Difference("nullability", "may now be `None`", LOOSER)
            if NULL in removed and NULL not in after:
                yield Difference("nullability", "may no longer be `None`", TIGHTER)
            removed, added = ([t for t in ts if t != NULL] for ts in (removed, added))
        breaks = NEITHER
        if not all(any(self._still_fits(t, wide) for wide in after) for t in removed):
            breaks |= TIGHTER
        if not all(any(self._was_foreseen(t, wide) for wide in before) for t in added):
            breaks |= LOOSER
        if removed and added:
            yield _type_changed(Union(tuple(removed)), Union(tuple(added)), breaks)
        elif removed:
            yield Difference(
                "union", f"may no longer be {quoted(_joined(removed))}", breaks
            )
        elif added:
            yield Difference("union", f"may now be {quoted(_joined(added))}", breaks)

    def _still_fits(self, old: Type, new: Type) -> bool:
        """Whether what callers pass today is still accepted."""
        if isinstance(old, Named) and isinstance(new, Named):
            name = self.versions.successors.get(old.name)
            return name is not None and self._is_a(name, new.name)
        return new == ANY or _holds(new, old)

    def _was_foreseen(self, new: Type, old: Type) -> bool:
        """Whether code that handles the old type handles the new one."""
        if isinstance(old, Named) and isinstance(new, Named):
            return self._is_a(new.name, self.versions.successors.get(old.name))
        if old == ANY:
            # Code that was handed plain JSON cannot read a model or a date.
            return _is_plain_json(new, self.versions.new.definitions, set())
        return _holds(old, new)

    def _is_a(self, name: str, base: str | None) -> bool:
        return base in (name, *ancestors(name, self.versions.new.definitions))


def _is_plain_json(type: Type, definitions: Definitions, seen: set[str]) -> bool:
    for part in walk(type):
        if isinstance(part, Scalar) and part.kind not in _AS_IN_JSON:
            return False
        if isinstance(part, Named) and part.name not in seen:
            seen.add(part.name)
            alias = definitions[part.name]
            if not (
                isinstance(alias, Alias)
                and _is_plain_json(alias.type, definitions, seen)
            ):
                return False
    return True


def kinds_of(type: Type, definitions: Definitions) -> set[str]:
    """The kinds of Python value, by which a call chooses among a body's media types."""
    kinds = set()
    for member in _every_member(type, definitions):
        if isinstance(member, Enumeration):
            kinds |= {value.__class__.__name__ for value in member.values}
        elif isinstance(member, Scalar):
            kinds.add(_PYTHON_TYPES[member.kind])
        else:
            kinds.add("list" if isinstance(member, ListOf) else "dict")
    return kinds - {"None", "NoneType"}


def _holds(wide: Type, narrow: Type) -> bool:
    if isinstance(narrow, Enumeration):
        if isinstance(wide, Enumeration):
            return set(map(literal, narrow.values)) <= set(map(literal, wide.values))
        return isinstance(wide, Scalar) and all(admits(wide, v) for v in narrow.values)
    if not (isinstance(wide, Scalar) and isinstance(narrow, Scalar)):
        return wide == narrow and not any(isinstance(t, Named) for t in walk(wide))
    return (
        wide.kind == narrow.kind or (wide.kind, narrow.kind) == ("number", "integer")
    ) and not any(TIGHTER in one.breaks for one in limit_differences(narrow, wide))


def _family(type: Type) -> str | None:
    if isinstance(type, Scalar):
        return "number" if type.kind == "integer" else type.kind
    return None if isinstance(type, Named) else type.__class__.__name__


def _type_changed(old: Type, new: Type, breaks: Direction) -> Difference:
    message = f"type changed from {quoted(rendered(old))} to {quoted(rendered(new))}"
    return Difference("type", message, breaks)


def _values(old: list[str], new: list[str]) -> Iterator[Difference]:
    if removed := sorted(set(old) - set(new)):
        message = f"may no longer be {listed(removed)}"
        yield Difference("enum", message, TIGHTER, origin=f"{sorted(old)} {message}")
    if added := sorted(set(new) - set(old)):
        message = f"may now be {listed(added)}"
        yield Difference("enum", message, LOOSER, origin=f"{sorted(old)} {message}")


def _tag_values(tag: Discriminator) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for value, name in tag.members:
        values.setdefault(name, []).append(literal(value))
    return values
