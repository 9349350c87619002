# Copied from wirewright's runtime. Change that, not this file.
"""Lists a response's drift, without its values, once somebody asks for it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from ..faults import Fault
from .adapter import MapKey, Problem
from .departures import (
    ANY_ITEM,
    ANY_KEY,
    Departure,
    DriftFault,
    is_field_name,
    json_type,
    structure_of,
)


class DriftReport(Sequence[Fault]):
    """Most clients never look, and so never pay for the search."""

    def __init__(
        self, find_problems: Callable[[], list[Problem]], is_sensitive: bool
    ) -> None:
        self._find_problems = find_problems
        self._is_sensitive = is_sensitive

    @cached_property
    def _faults(self) -> list[Fault]:
        try:
            problems = self._find_problems()
        except RecursionError:
            return [DriftFault("", "has drifted, and nests too deeply to say where")]
        if self._is_sensitive:
            problems = [problem._replace(sensitive=True) for problem in problems]
        return list(map(_drift_fault, problems))

    def __len__(self) -> int:
        return len(self._faults)

    def __getitem__(self, index: Any) -> Any:
        return self._faults[index]

    def __iter__(self) -> Iterator[Fault]:
        return iter(self._faults)


def _drift_fault(problem: Problem) -> DriftFault:
    fault = DriftFault(*problem.without_keys().fault())
    fault.departures = tuple(dict.fromkeys(_departures(problem)))
    return fault


def _departures(problem: Problem) -> Iterator[Departure]:
    """Describe a problem by places and JSON types alone."""
    place = tuple(
        ANY_ITEM if isinstance(s, int) else ANY_KEY if isinstance(s, MapKey) else s
        for s in problem.path
    )
    model, value = problem.model, problem.value
    found = Departure(place, problem.rule, json_type(value))
    if model:
        depth = len(place) - problem.steps_in_model
        found = found._replace(model=model.cls.__name__, model_depth=depth)
    if problem.rule in ("enum", "variant"):
        is_shown = found.seen in ("string", "integer", "number")
        if is_shown and not problem.sensitive and isinstance(value, str | int | float):
            found = found._replace(member=value)
    if problem.rule != "undeclared":
        yield found
        return
    capitals = bool(model) and any(name[:1].isupper() for name in model.by_wire_name)
    if not is_field_name(place[-1], capitals):
        place = (*place[:-1], ANY_KEY)
    for inside, seen in structure_of(value, capitals):
        yield found._replace(place=(*place, *inside), seen=seen)
