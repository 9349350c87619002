"""Finds, for each of today's operations and models, what was remembered of it."""

from collections import Counter, deque

from wirewright.api import names
from wirewright.api.naming.memory import (
    FIELD,
    MODEL,
    PLACE,
    Memory,
    Places,
    Section,
    Shapes,
    definition_places,
    names_in,
    operation_places,
    own_fields,
    route_of,
    schema_key,
    tags_of,
)
from wirewright.api.naming.renaming import definition_names
from wirewright.api.records import Api, Operation
from wirewright.api.types import Model


def match_operations(api: Api, memory: Memory) -> dict[str, Section]:
    """By route. One whose route has changed is known by its `operationId`."""
    routes = {route_of(operation) for operation in api.operations}
    gone = [s for route, s in memory.items() if "call" in s and route not in routes]
    ids = Counter(section.get("id") for section in gone)
    moved = {s["id"]: s for s in gone if "id" in s and ids[s["id"]] == 1}
    return {
        route_of(one): memory.get(route_of(one)) or moved.pop(one.id, {})
        for one in api.operations
    }


def is_renamed(operation: Operation, section: Section) -> bool:
    """Whether the document has given an operation another name, which it means to."""
    former, chosen = names_in(section, "call"), operation.docs.chosen_name
    if chosen or "chosen" in section:
        return former[:1] != (chosen,)
    if "id is unknown" in section and operation.id:
        stem = names.snake(operation.id, "call")
        return not any(name.rstrip("_") == stem for name in former)
    return section.get("id", operation.id) != operation.id


class ModelMatcher:
    """A named schema is known by its key, and an inline one by where it stands."""

    def __init__(self, api: Api, memory: Memory) -> None:
        self._api = api
        self._memory = memory
        self._shapes = Shapes(api.definitions)
        # Today's names, to the remembered ones.
        self._matches: dict[str, str] = {}
        self._used: set[str] = set()
        # A model may stand in several places. Those that agree with its name go first.
        self._sure: deque[tuple[str, str]] = deque()
        self._unsure: deque[tuple[str, str]] = deque()

    def match(self, operations: dict[str, Section]) -> dict[str, str]:
        definitions = self._api.definitions
        by_key = {
            section["schema"]: key.removeprefix(MODEL)
            for key, section in self._memory.items()
            if key.startswith(MODEL) and "schema" in section
        }
        for name, given in definition_names(self._api).items():
            if former := by_key.get(schema_key(definitions[name], given) or ""):
                self._sure.append((name, former))
        for operation in self._api.operations:
            section = operations[route_of(operation)]
            if not is_renamed(operation, section):
                self._look_in(operation_places(operation, definitions), section)
        while self._sure or self._unsure:
            self._accept(*(self._sure or self._unsure).popleft())
        return self._matches

    def _accept(self, name: str, former: str) -> None:
        if name in self._matches or former in self._used:
            return
        self._matches[name] = former
        self._used.add(former)
        definition, section = self._api.definitions[name], self._section(former)
        is_chosen = definition.docs.chosen_name == name or "chosen" in section
        # The models inside follow a name that the document changes.
        if name == former or not is_chosen:
            self._look_in(definition_places(definition, self._api.definitions), section)

    def _section(self, former: str) -> Section:
        return self._memory.get(MODEL + former, {})

    def _look_in(self, places: Places, section: Section) -> None:
        for place, present in places.items():
            earlier = names_in(section, PLACE + place)
            scored = [
                (score, name, former)
                for name in present
                for former in earlier
                if (score := self._likeness(name, former))
            ]
            scored.sort(key=lambda one: one[0], reverse=True)
            paired: set[tuple[str, str]] = set()
            for _, name, former in scored:
                if paired.isdisjoint(both := {("now", name), ("then", former)}):
                    paired |= both
                    (self._sure if name == former else self._unsure).append(
                        (name, former)
                    )

    def _likeness(self, name: str, former: str) -> tuple[float, ...]:
        """Higher is more alike. Empty is for two that are not the same model."""
        model, section = self._api.definitions[name], self._section(former)
        if self._shapes.of(name) == section.get("shape"):
            return (2,)
        now = {FIELD + f.wire_name for f in own_fields(model, self._api.definitions)}
        then = {key for key in section if key.startswith(FIELD)}
        tags = set(tags_of(model).split()) if isinstance(model, Model) else set()
        has_its_tags = tags >= set(names_in(section, "tags"))
        overlap = len(now & then) / len(then) if then else 1
        if name != former and not (has_its_tags and overlap):
            return ()
        return 1, has_its_tags, overlap, -len(now - then), name == former
