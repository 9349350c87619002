# Copied from wirewright's runtime. Change that, not this file.
"""Chooses between pydantic's fast path and the tolerant walk."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from pydantic import BaseModel
from pydantic_core import ValidationError

from ..faults import Fault, UnreadableError
from .adapter import Adapter, MapKey, Mode, Problem, Purpose, Walk
from .annotations import adapter_for
from .containers import ANYTHING
from .departures import (
    ANY_ITEM,
    ANY_KEY,
    Departure,
    DriftFault,
    is_field_name,
    json_type,
    structure_of,
)
from .markers import Sensitive
from .objects import Object


class Conversion:
    """The half of a codec that needs pydantic."""

    def __init__(self, annotation: object) -> None:
        self.adapter = adapter_for(annotation)
        notes = getattr(annotation, "__metadata__", ())
        self._is_sensitive = any(isinstance(note, Sensitive) for note in notes)

    @cached_property
    def parse_json(self) -> Callable[[bytes], Any] | None:
        """Parses and decodes conforming JSON in one step, where that loses nothing."""
        validator, needs_exact_numbers = self.adapter.fast_path
        return None if needs_exact_numbers else validator.validate_json

    def receive(self, data: object) -> tuple[Any, Sequence[Fault]]:
        """Decode wire data, and say where it drifted."""
        try:
            return self.adapter.fast_path[0].validate_python(data), ()
        except ValidationError:
            pass
        walk = Walk(Mode.RECEIVE)
        value = self.adapter.load(data, walk)
        if not self.adapter.fits(data) and walk.problems:
            raise UnreadableError(f"it {walk.problems[0].reason}")
        problems = walk.problems
        if self._is_sensitive:
            problems = [problem._replace(sensitive=True) for problem in problems]
        return value, list(map(_drift_fault, problems))

    def accept(self, value: object, name: str) -> tuple[Any, list[Fault]]:
        """Load a caller's value, and say what is wrong with it."""
        walk = Walk(Mode.SEND)
        loaded = self.adapter.load(value, walk)
        return loaded, [problem.fault(name) for problem in walk.problems]

    def for_request(self, loaded: object) -> Any:
        """Give the wire data for a loaded value."""
        return self.adapter.dump(loaded, Purpose.REQUEST)

    def sensitive_texts(self, loaded: object) -> Iterator[str]:
        """Yield the text of each sensitive field in a loaded value."""
        return hidden_texts(self.adapter, loaded, undeclared=False)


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


def hidden_texts(adapter: Adapter, value: object, undeclared: bool) -> Iterator[str]:
    """Yield the text of each sensitive field and, if asked, each undeclared one."""
    adapter = adapter.resolve(value)
    for part, item in adapter.parts(value):
        yield from hidden_texts(part, item, undeclared)
    if isinstance(adapter, Object) and isinstance(value, BaseModel):
        for _, member, item in adapter.entries(value, Purpose.WHOLE):
            if member.sensitive if member else undeclared:
                yield from _texts(adapter.adapter_for(member).dump(item, Purpose.WHOLE))
            else:
                yield from hidden_texts(adapter.adapter_for(member), item, undeclared)


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, dict | list):
        for _, item in ANYTHING.resolve(data).parts(data):
            yield from _texts(item)
    elif data is not None and not isinstance(data, bool | bytes):
        yield str(getattr(data, "written", data))
