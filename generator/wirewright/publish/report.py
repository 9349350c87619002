"""Puts a plan into words: a summary for `generate`, a diff for `check`."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from wirewright.publish.manifest import MANIFEST, PENDING, with_lf
from wirewright.publish.plan import Change, Plan

_LISTED_FILES = 12
_LINES_PER_DIFF = 400
_LINES_IN_ALL = 4000


def file_changes(plan: Plan) -> list[Change]:
    """The manifest follows from the other files, so it is news only when it is alone."""
    return [
        change for change in plan.changes if change.path != MANIFEST
    ] or plan.changes


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def summary(plan: Plan) -> tuple[str, list[str]]:
    """The totals, and a line for each changed file where they are few."""
    changes = file_changes(plan)
    if not changes:
        return f"up to date ({count(plan.unchanged, 'file')})", []
    totals = Counter(map(_verb, changes)) + Counter(unchanged=plan.unchanged)
    verbs = [
        verb for verb in ("added", "changed", "removed", "unchanged") if verb in totals
    ]
    listed = changes if len(changes) <= _LISTED_FILES else []
    return (
        ", ".join(f"{totals[verb]} {verb}" for verb in verbs),
        [f"{_verb(change):<7} {change.path}" for change in listed],
    )


def _verb(change: Change) -> str:
    if change.new is None:
        return "removed"
    return "added" if change.old is None and change.conflict is None else "changed"


def difference(change: Change) -> str:
    """Completes a sentence about the file."""
    if change.conflict:
        return change.conflict.value
    if change.new is None:
        return "is stale"
    return "is missing" if change.old is None else "is out of date"


def differences_report(plan: Plan, folder_name: str) -> Iterator[str]:
    """Diffs from what is there to what would be generated, then every file that differs."""
    changes = file_changes(plan)
    room = _LINES_IN_ALL
    # The code comes first: the docs and tests only follow it.
    for change in sorted(
        changes, key=lambda change: not change.path.startswith("src/")
    ):
        if change.old is None or change.new is None:
            continue
        if room <= 0:
            yield from ("... (more diffs are left out)", "")
            break
        diff = _diff(f"{folder_name}/{change.path}", change.old, change.new)
        lines = list(islice(diff, _LINES_PER_DIFF))
        if rest := sum(1 for _ in diff):
            lines.append(f"... ({count(rest, 'more line')})")
        room -= len(lines)
        yield from (*lines, "")
    for change in changes:
        yield f"{folder_name}/{change.path} {difference(change)}"
    if plan.interrupted:
        yield f"{folder_name}/{PENDING} was left by an interrupted run"


def _diff(name: str, old: bytes, new: bytes) -> Iterator[str]:
    import difflib

    for line in difflib.unified_diff(
        _lines(old), _lines(new), name, name, "on disk", "generated"
    ):
        yield line.removesuffix("\n")
        if not line.endswith("\n"):
            yield "\\ No newline at end of file"


def _lines(content: bytes) -> list[str]:
    return [
        line.decode("utf-8", "backslashreplace")
        for line in with_lf(content).splitlines(keepends=True)
    ]
