"""Compares the arguments of two versions of a method."""

from collections.abc import Iterator

from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.changes.change import (
    BOTH,
    NEITHER,
    Difference,
    Direction,
    docs_differences,
    listed,
    literal,
    quoted,
    sensitivity_differences,
    within,
)
from wirewright.changes.pairing import pair_up
from wirewright.changes.types import Types


def argument_differences(
    old: Operation, new: Operation, types: Types
) -> Iterator[Difference]:
    before, after = _positional(old), _positional(new)
    places = {id(p): index for ps in (before, after) for index, p in enumerate(ps)}
    pairing = pair_up(
        old.parameters,
        new.parameters,
        _wire_place,
        lambda parameter: parameter.name,
        lambda parameter: places.get(id(parameter)),
        lambda p: (p.location, repr(p.type), p.required),
    )
    for gone in pairing.removed:
        yield Difference(
            "argument-removed", f"argument {quoted(gone.name)} removed", BOTH
        )
    for come in pairing.added:
        need, breaks = (
            ("required", BOTH) if come.must_be_given else ("optional", NEITHER)
        )
        message = f"new {need} argument {quoted(come.name)}"
        yield Difference("argument-added", message, breaks)
    for one, other in pairing.pairs:
        yield from within(f"argument {quoted(one.name)}", _argument(one, other, types))
    if any(
        id(one) in places and places.get(id(other)) != places[id(one)]
        for one, other in pairing.pairs
    ):
        was, now = (listed(p.name for p in ps) or "none" for ps in (before, after))
        message = f"positional arguments changed from {was} to {now}"
        yield Difference("argument-order", message, BOTH)


def _positional(operation: Operation) -> list[Parameter]:
    return [one for one in operation.parameters if one.location == "path"]


def _wire_place(parameter: Parameter) -> tuple[str, str]:
    name = parameter.wire_name
    return parameter.location, name.lower() if parameter.location == "header" else name


def _argument(old: Parameter, new: Parameter, types: Types) -> Iterator[Difference]:
    if old.name != new.name:
        yield Difference("argument-renamed", f"renamed to {quoted(new.name)}", BOTH)
    elif _wire_place(old) != _wire_place(new):
        place = f"the {new.location} parameter {quoted(new.wire_name)}"
        yield Difference("wire", f"now sent as {place}")
    if old.location == new.location and _style(old) != _style(new):
        message = f"now written as {quoted(_style(new))}, not {quoted(_style(old))}"
        yield Difference("wire", message)
    yield from required_differences(old.must_be_given, new.must_be_given)
    if new.constant is not None and new.constant != old.constant:
        yield Difference(
            "constant", f"now filled in with {quoted(literal(new.constant))}"
        )
    yield from types.compare(old.type, new.type, Direction.SENT)
    yield from sensitivity_differences(old.sensitive, new.sensitive)
    yield from docs_differences(old.docs, new.docs)


def required_differences(old: bool, new: bool) -> Iterator[Difference]:
    if new and not old:
        yield Difference("required", "now required", BOTH)
    elif old and not new:
        yield Difference("required", "now optional")


def _style(parameter: Parameter) -> str:
    words = [parameter.media_type or parameter.style]
    words += ["explode"] if parameter.explode else []
    words += ["allowReserved"] if parameter.allow_reserved else []
    return ", ".join(words)
