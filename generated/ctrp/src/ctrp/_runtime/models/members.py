# Copied from wirewright's runtime. Change that, not this file.
"""A model's declared fields, and what a model remembers of how the server sent them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from .adapter import MISSING, Adapter, Mode, Problem, same
from .markers import Xml

DRIFT = "drift"
"""The key of a model's `Drift` among its private attributes, which pydantic copies."""


@dataclass(eq=False)
class Member:
    """A declared field."""

    name: str
    wire_name: str
    adapter: Adapter
    required: bool
    constant: object
    """What a model fills in by itself, such as its discriminator, or else `None`."""

    read_only: bool
    write_only: bool
    sensitive: bool
    xml: Xml
    is_generated: bool = True
    """It comes from the document, and not from a user's subclass."""

    default: Callable[[dict[str, Any]], object] | None = None
    """Makes the default that a user's subclass gave it, from the other fields."""

    excluded: bool = False

    def is_required(self, mode: Mode) -> bool:
        excused = self.write_only if mode is Mode.RECEIVE else self.read_only
        return self.required and not excused

    def is_filled_in(self, model: BaseModel) -> bool:
        """Whether it has a value to write, although nobody set it."""
        has_default = self.constant is not None or self.default is not None
        return has_default and model.__dict__[self.name] not in (None, [], {}, set())

    def missing(self, mode: Mode) -> Problem:
        """Say that it is required, and not there."""
        if mode is Mode.RECEIVE or self.name == self.wire_name:
            return Problem((self.wire_name,), "is required", MISSING, "required")
        reason = f"is required (sent as {self.wire_name})"
        return Problem((self.name,), reason, MISSING, "required")


@dataclass
class Drift:
    """How a model departed from the document when the server sent it."""

    values: dict[str, list[object]] = field(default_factory=dict)
    """By wire name, the values that may go back although they break a rule."""

    order: list[str] = field(default_factory=list, compare=False)
    """The wire names as they came, since XML cares where an undeclared field stands."""

    cleared: frozenset[str] = frozenset()
    """The wire names that the caller has since set to null."""

    def allows(self, wire_name: str, problem: Problem) -> bool:
        kept = self.values.get(wire_name, ())
        return any(same(problem.value, value) for value in kept)

    def store(self, model: BaseModel) -> None:
        private = {**(model.__pydantic_private__ or {}), DRIFT: self}
        object.__setattr__(model, "__pydantic_private__", private)


def stored_drift(model: BaseModel) -> Drift | None:
    """Give the drift that was stored with a model. The fast path stores none."""
    return (model.__pydantic_private__ or {}).get(DRIFT)


Entry = tuple[str, Member | None, Any]
"""A field that is to be written: its wire name, its member if any, and its value."""


def in_received_order(entries: list[Entry], order: list[str]) -> list[Entry]:
    """Put each undeclared field after the declared one that it came after."""
    declared = {name: n for n, (name, member, _) in enumerate(entries) if member}
    places, previous = {}, -1
    for name in order:
        previous = places[name] = declared.get(name, previous)
    places |= declared
    return sorted(entries, key=lambda entry: places.get(entry[0], len(entries)))
