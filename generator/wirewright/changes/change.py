"""A difference between two SDKs, and the change that it is once its direction is known."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Flag, auto
from typing import Any, Literal

from wirewright.api.types import Docs

Level = Literal["breaking", "compatible", "documentation"]
LEVELS: tuple[Level, ...] = ("breaking", "compatible", "documentation")

_LONGEST_QUOTE = 200
_VALUES_LISTED = 20


class Direction(Flag):
    """How a value travels, as the caller sees it."""

    SENT = auto()
    RECEIVED = auto()


NEITHER = Direction(0)
BOTH = Direction.SENT | Direction.RECEIVED
TIGHTER = Direction.SENT
LOOSER = Direction.RECEIVED


@dataclass(frozen=True)
class Difference:
    kind: str
    message: str
    # It breaks callers if the thing travels in one of these directions.
    breaks: Direction = NEITHER
    # Differences that share one are copies of one edit, and are reported together.
    origin: str = ""


@dataclass(frozen=True)
class Change:
    level: Level
    kind: str
    subject: str
    # Whatever comes from a document stands between backticks.
    message: str
    calls: tuple[str, ...] = ()


def quoted(text: str) -> str:
    """A code span that its text cannot end, and that no terminal or CI log obeys."""
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    text = text.replace("`", r"\x60").replace("##[", r"##\x5b")
    return f"`{text}`" if text.strip() else f'`"{text}"`'


def listed(texts: Iterable[str]) -> str:
    every = list(texts)
    shown = ", ".join(map(quoted, every[:_VALUES_LISTED]))
    rest = len(every) - _VALUES_LISTED
    return f"{shown} and {rest} more" if rest > 0 else shown


def literal(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


def prose_differences(old: object, new: object) -> Iterator[Difference]:
    # By their text, since an example may hold NaN.
    if old != new and repr(old) != repr(new):
        yield Difference("documentation", "documentation changed")


def docs_differences(old: Docs, new: Docs) -> Iterator[Difference]:
    if old.deprecated != new.deprecated:
        when = "now" if new.deprecated else "no longer"
        yield Difference("deprecation", f"{when} deprecated")
    before, after = (listed(map(literal, d.default)) or "none" for d in (old, new))
    if before != after:
        message = f"the server's default changed from {before} to {after}"
        yield Difference("default", message)
    yield from prose_differences(
        *((d.summary, d.description, d.evidence, d.examples) for d in (old, new))
    )


def sensitivity_differences(old: bool, new: bool) -> Iterator[Difference]:
    if old and not new:
        message = "no longer sensitive, so logs and `repr` may show it"
        yield Difference("sensitivity", message, BOTH)
    elif new and not old:
        yield Difference("sensitivity", "now sensitive, so logs and `repr` hide it")


def within(
    place: str, differences: Iterable[Difference], directions: Direction = BOTH
) -> Iterator[Difference]:
    """The differences of a part, which travels only in these directions."""
    for one in differences:
        message = f"{place}: {one.message}" if place else one.message
        yield replace(one, message=message, breaks=one.breaks & directions)
