# Copied from wirewright's runtime. Change that, not this file.
"""What every kind of value has in common.

An adapter is worked out once from an annotation. It gives pydantic a schema that decodes
responses at full speed, and itself walks whatever that schema rejects, and whatever the
caller gives.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sized
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from ..faults import Fault
from . import fast_path
from .fast_path import FastPath, Reading, Schemas

MISSING = ...
"""Stands for the value of a field that is not there. It survives pickling."""


class Mode(Enum):
    """Why a value is being loaded."""

    RECEIVE = auto()
    """It came from the server: wire names only."""

    BUILD = auto()
    """The caller is putting it into a model: models in it were checked before."""

    SEND = auto()
    """It is about to leave: models in it may have been changed since."""


class Purpose(Enum):
    """Why a value is being dumped."""

    REQUEST = auto()
    """Read-only fields are left out."""

    WHOLE = auto()
    """Everything is written."""

    PYDANTIC = auto()
    """Models stay models, for pydantic to go on with."""


class MapKey(str):
    """A step in a path that is data rather than a field's name."""


class Problem(NamedTuple):
    """A fault, while it still has its value."""

    path: tuple[str | int, ...]
    reason: str
    value: object
    rule: str = "type"
    """`undeclared`, `variant`, or the JSON Schema keyword that was broken."""

    claimed: bool = False
    """A model has noted this as its own drift."""

    model: Any = None
    """In a response, the adapter of the innermost model around the value."""

    steps_in_model: int = 0
    sensitive: bool = False

    def without_keys(self) -> "Problem":
        """Take what may be data out of the path."""
        path = (MapKey("*") if isinstance(step, MapKey) else step for step in self.path)
        return self._replace(path=tuple(path))

    def fault(self, root: str = "") -> Fault:
        """Leave the value behind."""
        steps = (f"[{s}]" if isinstance(s, int) else f".{s}" for s in self.path)
        path = (root + "".join(steps)).removeprefix(".")
        return Fault(path if path.isprintable() else repr(path)[1:-1], self.reason)


class Walk:
    """One pass over a value, and the problems found on the way."""

    __slots__ = ("choices", "mode", "problems", "reading")

    def __init__(self, mode: Mode, reading: Reading | None = None) -> None:
        self.mode = mode
        self.reading = reading
        """With this, drift that the fast path tolerates may go unlisted."""

        self.problems: list[Problem] = []
        # Without this memory, nested unions take exponential time.
        self.choices: dict[tuple[int, int], tuple[object, Any, list[Problem]]] = {}

    def add_error(self, value: object, reason: str, rule: str, *path: str) -> Any:
        """Note a problem, and hand the value back to be kept as it is."""
        self.problems.append(Problem(path, reason, value, rule))
        return value

    def descend(self, step: str | int, adapter: "Adapter", value: object) -> Any:
        """Load a part of the current value."""
        problems = self.problems
        known = len(problems)
        loaded = adapter.load(value, self)
        if len(problems) > known:
            problems[known:] = [
                problem._replace(path=(step, *problem.path))
                for problem in problems[known:]
            ]
        return loaded


class Adapter(ABC):
    """A kind of value."""

    expected: str
    """What to call it in a message, such as "an integer"."""

    is_implied = False
    """The schema has no `type`, so a caller may give a value of another JSON type."""

    model_name = ""
    """The class whose `from_model` would make a value of this kind."""

    @abstractmethod
    def fits(self, value: object) -> bool:
        """Tell whether a value is of this kind at all, whatever its details."""

    @abstractmethod
    def load(self, value: Any, walk: Walk) -> Any:
        """Give the Python form of a value. What has a problem is kept as it is."""

    @abstractmethod
    def dump(self, value: Any, purpose: Purpose) -> Any:
        """Give the wire form of a loaded value."""

    @abstractmethod
    def schema(self, schemas: Schemas) -> CoreSchema:
        """Give a schema that takes what `load` would receive without a problem."""

    @cached_property
    def fast_path(self) -> FastPath:
        return fast_path.build(self.schema)

    def field_schema(self, schemas: Schemas) -> CoreSchema:
        """Give the schema for a model's field, which also takes a new enum member."""
        return self.schema(schemas)

    def is_new_member(self, value: object) -> bool:
        """Tell whether `field_schema` takes a value that `schema` does not."""
        return False

    def record_schema(self, schemas: Schemas) -> CoreSchema:
        """Give the schema for an item of a list or a map, whose drift stays its own."""

        def receive(value: object, info: core_schema.ValidationInfo) -> Any:
            walk = Walk(Mode.RECEIVE, info.context)
            loaded = self.load(fast_path.keep_exactly(value, info), walk)
            # A model further out must note the others, if they are to go back.
            if not all(problem.claimed for problem in walk.problems):
                raise ValueError("drifted")
            if walk.reading and walk.problems:
                walk.reading.drifted = True
            return loaded

        if not self.fits({}):
            return self.schema(schemas)
        by_walk = core_schema.with_info_plain_validator_function(receive)
        return fast_path.first_of(self.schema(schemas), by_walk)

    def resolve(self, value: object) -> "Adapter":
        """Give the adapter that a loaded value has, looking through unions."""
        return self

    def parts(self, value: Any) -> Iterator[tuple["Adapter", object]]:
        """Yield the items of a loaded list or map."""
        return iter(())

    def from_text(self, text: str) -> object:
        """Give the wire form of a value that was written as text."""
        return text

    def wrong_kind(self, value: object, walk: Walk) -> Any:
        """Note that a value is of another kind altogether."""
        is_json = value is None or type(value) in (str, int, float, bool, list, dict)
        if self.is_implied and is_json and walk.mode is not Mode.RECEIVE:
            return value
        given = "null" if value is None else type(value).__name__
        reason = f"must be {self.expected}, not {given}"
        if self.model_name and hasattr(value, "__wire__"):
            reason += (
                f"; {self.model_name}.from_model() takes the fields that they share"
            )
        return walk.add_error(value, reason, "type")

    def schema_from_load(self) -> CoreSchema:
        """Give a schema that calls `load`, for what pydantic cannot do itself."""

        def receive(value: object) -> Any:
            walk = Walk(Mode.RECEIVE)
            loaded = self.load(value, walk)
            if walk.problems:
                raise ValueError("drifted")
            return loaded

        return core_schema.no_info_plain_validator_function(receive)


def same(one: object, other: object) -> bool:
    """Compare as JSON does, where `true` is not `1`, at any depth."""
    if one is other:
        return True
    if isinstance(one, bool) != isinstance(other, bool) or one != other:
        return False
    if isinstance(one, list) and isinstance(other, list):
        return all(map(same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return all(same(item, other[key]) for key, item in one.items())
    if isinstance(one, BaseModel) and isinstance(other, BaseModel):
        return same(dict(one), dict(other))
    return True


_COUNTED = {"characters": "Length", "items": "Items", "keys": "Properties"}


def check_length(value: Sized, limits: dict[str, Any], unit: str, walk: Walk) -> bool:
    """Tell whether a length is within its limits, and note a problem if it is not."""
    length = len(value)
    if length < limits.get("min_length", 0):
        reason, end = f"must have at least {limits['min_length']} {unit}", "min"
    elif length > limits.get("max_length", length):
        reason, end = f"must have at most {limits['max_length']} {unit}", "max"
    else:
        return True
    walk.add_error(value, reason, end + _COUNTED[unit])
    return False
