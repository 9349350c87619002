# Copied from wirewright's runtime. Change that, not this file.
"""Chooses between pydantic's fast path and the tolerant walk."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from pydantic import BaseModel
from pydantic_core import ValidationError

from .annotations import shape_of
from .container_shapes import ANYTHING
from .faults import Fault, UnreadableError
from .object_shape import Object
from .shape import Mode, Purpose, Shape, Walk


class Conversion:
    """The half of a codec that needs pydantic."""

    def __init__(self, annotation: object) -> None:
        self.shape = shape_of(annotation)

    @cached_property
    def parse_json(self) -> Callable[[bytes], Any] | None:
        """Parses and decodes conforming JSON in one step, where that loses nothing."""
        validator, needs_exact_numbers = self.shape.fast_path
        return None if needs_exact_numbers else validator.validate_json

    def receive(self, data: object) -> tuple[Any, Sequence[Fault]]:
        """Decode wire data, and say where it drifted."""
        try:
            return self.shape.fast_path[0].validate_python(data), ()
        except ValidationError:
            pass
        walk = Walk(Mode.RECEIVE)
        value = self.shape.load(data, walk)
        if not self.shape.fits(data) and walk.problems:
            raise UnreadableError(f"it {walk.problems[0].reason}")
        return value, [problem.without_keys().fault() for problem in walk.problems]

    def accept(self, value: object, name: str) -> tuple[Any, list[Fault]]:
        """Load a caller's value, and say what is wrong with it."""
        walk = Walk(Mode.SEND)
        loaded = self.shape.load(value, walk)
        return loaded, [problem.fault(name) for problem in walk.problems]

    def for_request(self, loaded: object) -> Any:
        """Give the wire data for a loaded value."""
        return self.shape.dump(loaded, Purpose.REQUEST)

    def sensitive_texts(self, loaded: object) -> Iterator[str]:
        """Yield the text of each sensitive field in a loaded value."""
        return hidden_texts(self.shape, loaded, undeclared=False)


def hidden_texts(shape: Shape, value: object, undeclared: bool) -> Iterator[str]:
    """Yield the text of each sensitive field and, if asked, each undeclared one."""
    shape = shape.resolve(value)
    for part, item in shape.parts(value):
        yield from hidden_texts(part, item, undeclared)
    if isinstance(shape, Object) and isinstance(value, BaseModel):
        for _, member, item in shape.entries(value, Purpose.WHOLE):
            if member.sensitive if member else undeclared:
                yield from _texts(shape.shape_of(member).dump(item, Purpose.WHOLE))
            else:
                yield from hidden_texts(shape.shape_of(member), item, undeclared)


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, dict | list):
        for _, item in ANYTHING.resolve(data).parts(data):
            yield from _texts(item)
    elif data is not None and not isinstance(data, bool | bytes):
        yield str(getattr(data, "written", data))
