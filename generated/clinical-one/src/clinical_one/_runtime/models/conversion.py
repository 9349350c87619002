# Copied from wirewright's runtime. Change that, not this file.
"""Chooses between pydantic's fast path and the tolerant walk."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from pydantic import BaseModel
from pydantic_core import ValidationError

from ..faults import Fault, UnreadableError
from ..text.json_text import loads
from .adapter import Adapter, Mode, Problem, Purpose, Walk
from .annotations import adapter_for
from .containers import ANYTHING
from .drift_report import DriftReport
from .fast_path import Reading, RoundedNumberError
from .markers import Sensitive
from .objects import Object

Received = tuple[Any, Sequence[Fault]]

# A record or two, which may be changed and sent back as XML, where order matters. The
# walk that records where a new field stood costs little beside the call itself.
_SMALL = 4096


class Conversion:
    """The half of a codec that needs pydantic."""

    def __init__(self, annotation: object) -> None:
        self.adapter = adapter_for(annotation)
        notes = getattr(annotation, "__metadata__", ())
        self._is_sensitive = any(isinstance(note, Sensitive) for note in notes)
        self._has_met_fractions = False

    def receive_json(self, content: bytes, max_depth: int) -> Received:
        """Parse and decode JSON in one step, where that loses nothing."""
        validator, reads_json = self.adapter.fast_path
        keeps_order = len(content) < _SMALL
        if not reads_json or self._has_met_fractions:
            return self.receive(loads(content, max_depth), keeps_order)
        # By position, since keywords here show in the time of a small call.
        reading = Reading(False, keeps_order)
        try:
            value = validator.validate_json(content, context=reading)
        except RoundedNumberError:
            self._has_met_fractions = True
        except ValueError:
            pass
        else:
            if not reading.drifted:
                return value, ()
            return value, self._report(partial(loads, content, max_depth))
        data = loads(content, max_depth)
        if self._has_met_fractions:
            return self.receive(data, keeps_order)
        return self._walk(data, Reading(is_parsed=True, keeps_order=keeps_order))

    def receive(self, data: object, keeps_order: bool = False) -> Received:
        """Decode wire data, and say where it drifted."""
        reading = Reading(is_parsed=True, keeps_order=keeps_order)
        validator = self.adapter.fast_path.validator
        try:
            value = validator.validate_python(data, context=reading)
        except ValidationError:
            pass
        else:
            return value, self._report(lambda: data) if reading.drifted else ()
        return self._walk(data, reading)

    def _walk(self, data: object, reading: Reading) -> Received:
        walk = Walk(Mode.RECEIVE, reading)
        value = self.adapter.load(data, walk)
        if not self.adapter.fits(data) and walk.problems:
            raise UnreadableError(f"it {walk.problems[0].reason}")
        if reading.drifted:
            return value, self._report(lambda: data)
        return value, DriftReport(lambda: walk.problems, self._is_sensitive)

    def _report(self, parse: Callable[[], object]) -> DriftReport:
        def find_problems() -> list[Problem]:
            walk = Walk(Mode.RECEIVE)
            self.adapter.load(parse(), walk)
            return walk.problems

        return DriftReport(find_problems, self._is_sensitive)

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
