"""Puts the differences between two APIs together, each once, and judges them by direction."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from wirewright.api.records import Api
from wirewright.changes.change import (
    BOTH,
    LEVELS,
    NEITHER,
    Change,
    Difference,
    Level,
    Way,
    docs_differences,
    quoted,
)
from wirewright.changes.client import Clients
from wirewright.changes.methods import (
    method_differences,
    renamed_groups,
    request,
    table_findings,
)
from wirewright.changes.models import definition_findings
from wirewright.changes.pairing import Versions
from wirewright.changes.types import Types, ancestors

# The subject of what happens to a method itself, until it is known how many share it.
_CALLS = ""


@dataclass
class _Reach:
    """The calls that a thing travels in, and the ways."""

    ways: Way = NEITHER
    calls: set[str] = field(default_factory=set)

    def add(self, ways: Way, calls: Iterable[str]) -> None:
        self.ways |= ways
        self.calls.update(calls)


def compare(old: Api, new: Api) -> list[Change]:
    """The worst first, and otherwise in order of subject."""
    return _Comparison(Versions(old, new)).changes()


class _Comparison:
    def __init__(self, versions: Versions) -> None:
        self.versions = versions
        self.found: dict[tuple[str, Difference], _Reach] = {}

    def changes(self) -> list[Change]:
        clients = Clients(self.versions.old, self.versions.new)
        for difference in clients.differences():
            self._note("client", difference)
        self._definitions(self._methods(clients, self._groups()))
        merged: dict[tuple[Level, str, str, str], set[str]] = {}
        for (subject, one), reach in self.found.items():
            # A model that no call uses may be built or read by anyone.
            breaks = one.breaks & (reach.ways or BOTH)
            level: Level = (
                "documentation" if one.kind == "documentation" else "compatible"
            )
            key = ("breaking" if breaks else level, one.kind, subject, one.message)
            merged.setdefault(key, set()).update(reach.calls)
        changes = [
            Change(
                level, kind, subject or _subject(calls), message, tuple(sorted(calls))
            )
            for (level, kind, subject, message), calls in merged.items()
        ]
        return sorted(changes, key=lambda c: (LEVELS.index(c.level), c.subject))

    def _note(
        self, subject: str, one: Difference, calls: Iterable[str] = (), ways: Way = BOTH
    ) -> None:
        self.found.setdefault((subject, one), _Reach()).add(ways, calls)

    def _groups(self) -> dict[str, str]:
        old, new = self.versions.old, self.versions.new
        renamed = renamed_groups(self.versions)
        after = {group.name: group for group in new.groups}
        for group in old.groups:
            subject = f"client.{group.name}"
            if group.name in after:
                for difference in docs_differences(group.docs, after[group.name].docs):
                    self._note(subject, difference)
            elif group.name in renamed:
                message = f"renamed to {quoted('client.' + renamed[group.name])}"
                calls = [operation.call for operation in old.operations_of(group)]
                self._note(subject, Difference("group-renamed", message, BOTH), calls)
            else:
                self._note(subject, Difference("group-removed", "removed", BOTH))
        known = {*renamed.values(), *(group.name for group in old.groups)}
        for name in after.keys() - known:
            self._note(f"client.{name}", Difference("group-added", "new group"))
        return renamed

    def _methods(self, clients: Clients, groups: dict[str, str]) -> dict[str, Types]:
        """Gives the comparison of each call's types."""
        operations = self.versions.operations
        for old in operations.removed:
            gone = Difference("method-removed", f"removed ({request(old)})", BOTH)
            self._note(old.call, gone, [old.call])
        for new in operations.added:
            come = Difference("method-added", f"new method ({request(new)})")
            self._note(new.call, come, [new.call])
        compared = {}
        for old, new in operations.pairs:
            types = compared[old.call] = Types(self.versions)
            for difference in (
                *method_differences(old, new, types, groups),
                *clients.call_differences(old, new),
            ):
                self._note(_CALLS, difference, [old.call])
            for subject, difference in table_findings(old, new):
                self._note(subject, difference, [old.call])
        return compared

    def _definitions(self, calls: dict[str, Types]) -> None:
        versions = self.versions
        for name in versions.gone:
            self._note(f"models.{name}", Difference("model-removed", "removed", BOTH))
        for name in versions.come:
            self._note(f"models.{name}", Difference("model-added", "new model"))
        compared = {name: Types(versions) for name in versions.successors}
        findings = {
            name: list(
                definition_findings(
                    versions.old.definitions[name],
                    versions.new.definitions[successor],
                    compared[name],
                )
            )
            for name, successor in versions.successors.items()
        }
        reaches = self._reaches(calls, compared)
        for name, successor in versions.successors.items():
            reach = reaches.get(name, _Reach())
            if name != successor:
                message = f"renamed to {quoted('models.' + successor)}"
                renamed = Difference("model-renamed", message, BOTH)
                self._note(f"models.{name}", renamed, reach.calls)
            for subject, difference in findings[name]:
                self._note(subject, difference, reach.calls, reach.ways)

    def _reaches(
        self, calls: dict[str, Types], definitions: dict[str, Types]
    ) -> dict[str, _Reach]:
        reaches: dict[str, _Reach] = {}
        for way in Way:
            onward = {name: _used(types, way) for name, types in definitions.items()}
            for call, types in calls.items():
                waiting = _used(types, way)
                seen = set(waiting)
                while waiting:
                    fresh = [n for n in onward[waiting.pop()] if n not in seen]
                    seen.update(fresh)
                    waiting += fresh
                for name in seen:
                    reaches.setdefault(name, _Reach()).add(way, [call])
        # A base that no call names travels as its subclasses do.
        named = dict(reaches)
        for name, reach in named.items():
            for base in ancestors(name, self.versions.old.definitions):
                if base not in named:
                    reaches.setdefault(base, _Reach()).add(reach.ways, reach.calls)
        return reaches


def _used(types: Types, way: Way) -> list[str]:
    return [name for name, ways in types.uses.items() if way in ways]


def _subject(calls: set[str]) -> str:
    return next(iter(calls)) if len(calls) == 1 else "client"
