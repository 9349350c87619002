"""Reads drift logs."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wirewright import media_types
from wirewright.diagnostics import Diagnostics, InputError, Position, decode

_JSON_TYPES = ("array", "boolean", "integer", "null", "number", "object", "string")
_DEEPEST = 200


@dataclass(frozen=True)
class Observation:
    """One line of a drift log. The runtime's `Departure` describes most of its fields."""

    operation: str
    status: int
    media_type: str
    place: tuple[str, ...]
    rule: str
    seen: str
    model: str = ""
    model_depth: int = 0
    member: str | int | float | None = None

    @property
    def is_xml(self) -> bool:
        return media_types.is_xml(self.media_type)


def read_logs(paths: Sequence[Path], diagnostics: Diagnostics) -> list[Observation]:
    """Each observation once, in an order that does not depend on that of the traffic."""
    found = {repr(one): one for path in paths for one in _read(path, diagnostics)}
    return [found[key] for key in sorted(found)]


def _read(path: Path, diagnostics: Diagnostics) -> Iterator[Observation]:
    skipped = []
    lines = [
        (n, line) for n, line in enumerate(_text(path).split("\n"), 1) if line.strip()
    ]
    for number, line in lines:
        try:
            # Logs that were joined may each bring a byte order mark.
            yield _observation(json.loads(line.lstrip("\ufeff")))
        except (ValueError, RecursionError) as error:
            is_json = type(error) is ValueError
            skipped.append((number, str(error) if is_json else "it is not JSON"))
    if skipped and len(skipped) == len(lines):
        raise InputError.of(
            f"this is not a drift log: {skipped[0][1]}",
            "Name the file that `Client(drift_log=...)` wrote: one JSON object a line.",
            Position(str(path), skipped[0][0], 1),
        )
    for number, reason in skipped:
        diagnostics.warning(
            Position(str(path), number, 1),
            f"this line is skipped: {reason}",
            "A program that was stopped while it wrote may have left it. Delete the line.",
            "log-line",
        )


def _text(path: Path) -> str:
    try:
        return decode(path.read_bytes())[0]
    except FileNotFoundError:
        hint = (
            "Check the path. An SDK creates its log only when a response has drifted."
        )
        raise InputError.of(f"there is no file `{path}`", hint) from None
    except OSError as error:
        message = f"cannot read `{path}`: {error.strerror}"
        raise InputError.of(message, "Name a drift log.") from None
    except UnicodeDecodeError as error:
        message = f"`{path}` is marked as {error.encoding}, but is not"
        raise InputError.of(message, "Save it as UTF-8.") from None


def _observation(entry: object) -> Observation:
    if type(entry) is not dict:
        raise ValueError("it is not a JSON object")

    def value(key: str, *kinds: type, default: object = ...) -> Any:
        if (found := entry.get(key, default)) is ...:
            raise ValueError(f"it has no `{key}`")
        if type(found) not in kinds:
            raise ValueError(f"its `{key}` has the wrong type")
        return found

    one = Observation(
        operation=value("operation", str),
        status=value("status", int),
        media_type=value("media_type", str, default=""),
        place=tuple(value("place", list)),
        rule=value("drift", str),
        seen=value("seen", str),
        model=value("model", str, default=""),
        model_depth=value("model_depth", int, default=0),
        member=value("member", str, int, float, bool, type(None), default=None),
    )
    if len(one.place) > _DEEPEST or not all(type(step) is str for step in one.place):
        raise ValueError("its `place` is not a list of names")
    if one.seen not in (*_JSON_TYPES, "nothing"):
        raise ValueError("its `seen` is not a JSON type")
    if not (100 <= one.status <= 599 and 0 <= one.model_depth <= len(one.place)):
        raise ValueError("its `status` or `model_depth` is out of range")
    return one
