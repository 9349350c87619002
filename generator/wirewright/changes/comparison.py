"""Puts the differences between two APIs together, each once, and judges them by direction."""

from collections.abc import Iterable
from typing import NamedTuple

from wirewright.api.records import Api
from wirewright.api.types import Model
from wirewright.changes.change import (
    BOTH,
    LEVELS,
    Change,
    Difference,
    Direction,
    Level,
    docs_differences,
    listed,
    quoted,
)
from wirewright.changes.client import Clients
from wirewright.changes.methods import method_differences, renamed_groups, request
from wirewright.changes.models import definition_findings
from wirewright.changes.pairing import Versions
from wirewright.changes.reach import Reach, Reaches
from wirewright.changes.schema_pairs import SchemaPair, SchemaPairs
from wirewright.changes.tables import table_findings
from wirewright.changes.types import Types, ancestors
from wirewright.document.source.source_map import Node

# The subject of what happens to a method itself, until it is known how many share it.
_CALLS = ""


class _Judged(NamedTuple):
    level: Level
    subject: str
    difference: Difference
    calls: set[str]


def compare(old: Api, new: Api, old_tree: Node, new_tree: Node) -> list[Change]:
    """The worst first, and otherwise in order of subject."""
    return _Comparison(Versions(old, new), old_tree, new_tree).changes()


class _Comparison:
    def __init__(self, versions: Versions, old_tree: Node, new_tree: Node) -> None:
        self.versions = versions
        self.clients = Clients(versions.old, versions.new, old_tree, new_tree)
        self.schemas = SchemaPairs(old_tree, new_tree)
        # Holds the old names of definitions, and apart from them the pairs of schemas.
        self.reaches = Reaches()
        # The pairs that each named schema is a part of, by its old Python name.
        self.parts: dict[str, list[SchemaPair]] = {}
        self.found: dict[tuple[str, Difference], Reach] = {}

    def changes(self) -> list[Change]:
        for difference in self.clients.differences():
            self._note("client", difference)
        self._methods(self._groups())
        self._definitions()
        causes: dict[tuple[str, ...], list[_Judged]] = {}
        for (subject, one), reach in self.found.items():
            # A model that no call uses may be built or read by anyone.
            breaks = one.breaks & (reach.directions or BOTH)
            mildest: Level = (
                "documentation" if one.kind == "documentation" else "compatible"
            )
            level: Level = "breaking" if breaks else mildest
            cause = (one.origin,) if one.origin else (level, subject, one.message)
            judged = _Judged(level, subject, one, reach.calls)
            causes.setdefault((one.kind, *cause), []).append(judged)
        changes = map(self._as_one_change, causes.values())
        return sorted(changes, key=lambda c: (LEVELS.index(c.level), c.subject))

    def _as_one_change(self, alike: list[_Judged]) -> Change:
        """One edit shows wherever a schema was copied in. It is reported at its source."""
        first = min(alike, key=lambda one: self._distance_from_source(one.subject))
        calls = {call for one in alike for call in one.calls}
        others = {one.subject for one in alike} - {first.subject, _CALLS}
        also = f" (also {listed(sorted(others))})" if others else ""
        return Change(
            min((one.level for one in alike), key=LEVELS.index),
            first.difference.kind,
            first.subject or (min(calls) if len(calls) == 1 else "client"),
            first.difference.message + also,
            tuple(sorted(calls)),
        )

    def _distance_from_source(self, subject: str) -> tuple[object, ...]:
        """An alias comes before a field, and a mixin before the models that add to it."""
        name = subject.removeprefix("models.").partition(".")[0]
        definition = self.versions.old.definitions.get(name)
        size = len(definition.fields) if isinstance(definition, Model) else 0
        return definition is None, size, subject

    def _note(
        self,
        subject: str,
        one: Difference,
        calls: Iterable[str] = (),
        directions: Direction = BOTH,
    ) -> None:
        self.found.setdefault((subject, one), Reach()).add(directions, calls)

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

    def _methods(self, groups: dict[str, str]) -> None:
        operations = self.versions.operations
        for old in operations.removed:
            gone = Difference("method-removed", f"removed ({request(old)})", BOTH)
            self._note(old.call, gone, [old.call])
        for new in operations.added:
            come = Difference("method-added", f"new method ({request(new)})")
            self._note(new.call, come, [new.call])
        for old, new in operations.pairs:
            types = Types(self.versions)
            for difference in (
                *method_differences(old, new, types, groups),
                *self.clients.call_differences(old, new),
            ):
                self._note(_CALLS, difference, [old.call])
            for subject, difference in table_findings(old, new):
                self._note(subject, difference, [old.call])
            self.reaches.add_call(old.call, types.uses.items())
            self.reaches.add_call(old.call, self.schemas.of_call(old, new))

    def _definitions(self) -> None:
        versions = self.versions
        for name in versions.gone:
            self._note(f"models.{name}", Difference("model-removed", "removed", BOTH))
        for name in versions.come:
            self._note(f"models.{name}", Difference("model-added", "new model"))
        findings = {}
        for name, successor in versions.successors.items():
            types = Types(versions)
            old, new = (
                versions.old.definitions[name],
                versions.new.definitions[successor],
            )
            findings[name] = list(definition_findings(old, new, types))
            self.reaches.add(name, types.uses.items())
        self._rules()
        for name, found in findings.items():
            reach = self._reach_of(name) if found else Reach()
            for subject, difference in found:
                self._note(subject, difference, reach.calls, reach.directions)

    def _rules(self) -> None:
        old, new = self.versions.old.definitions, self.versions.new.definitions
        names = {}
        for name, successor in self.versions.successors.items():
            before, after = old[name].component, new[successor].component
            if before and after:
                names[before] = name
                self.schemas.add_component(before, after)
        pairs = self.schemas.all()
        for pair in pairs:
            self.reaches.add(pair, pair.inside)
            for key in filter(names.__contains__, pair.components):
                self.parts.setdefault(names[key], []).append(pair)
        for pair in pairs:
            owner = names.get(pair.owner or "")
            for difference in pair.differences():
                reach = self.reaches.of(pair)
                reach = self._reach_of(owner) if owner and not reach.calls else reach
                subject = f"models.{owner}" if owner else _CALLS
                self._note(subject, difference, reach.calls, reach.directions)

    def _reach_of(self, name: str) -> Reach:
        """What no type names, such as a base or a mixin, travels as its users do."""
        if (reach := self.reaches.of(name)).calls:
            return reach
        definitions = self.versions.old.definitions
        sources = {name, definitions[name].owner}
        pairs = [pair for source in sources for pair in self.parts.get(source, ())]
        # Only its base leads to a subclass, so no pair of schemas does.
        keys = {pair.owner for pair in pairs if not pair.place} - {None}
        users = [one.name for one in definitions.values() if one.component in keys]
        heirs = [one for one in definitions if name in ancestors(one, definitions)]
        return self.reaches.of(*pairs, *heirs, *users)
