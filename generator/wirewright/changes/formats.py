"""Writes reports as text, as Markdown for a pull request, or as JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from wirewright.changes.change import LEVELS, Change, listed, quoted
from wirewright.changes.report import Report

JSON_FORMAT = 1


def as_text(reports: Sequence[Report]) -> str:
    return "\n\n".join(block for report in reports for block in _text(report))


def _text(report: Report) -> Iterator[str]:
    if report.target is not None:
        yield f"Target {quoted(report.target)}"
    for title, changes in _sections(report):
        lines = [title]
        for change in changes:
            lines.append(f"  {change.subject}: {change.message}")
            if calls := _calls(change):
                lines.append("    " + calls.replace("`", ""))
        yield "\n".join(lines)
    yield _verdict(report)


def as_markdown(reports: Sequence[Report]) -> str:
    return "\n\n".join(block for report in reports for block in _markdown(report))


def _markdown(report: Report) -> Iterator[str]:
    name = "the SDK" if report.target is None else quoted(report.target)
    yield f"## Changes to {name}"
    yield f"**{_verdict(report)}**"
    for title, changes in _sections(report):
        yield f"### {title}"
        yield "\n".join(
            f"- {quoted(change.subject)}: {change.message}"
            + (f"\n  - {calls}" if (calls := _calls(change)) else "")
            for change in changes
        )


def as_json(reports: Sequence[Report]) -> str:
    data = {
        "format": JSON_FORMAT,
        "breaking": any(report.is_breaking for report in reports),
        "targets": [
            {
                "name": report.target,
                "breaking": report.is_breaking,
                "bump": report.bump,
                "old_version": report.old_version,
                "new_version": report.new_version,
                "next_version": report.next_version,
                "changes": [asdict(change) for change in report.changes],
            }
            for report in reports
        ],
    }
    return json.dumps(data, indent=2)


def _sections(report: Report) -> Iterator[tuple[str, list[Change]]]:
    for level in LEVELS:
        if changes := [one for one in report.changes if one.level == level]:
            yield f"{level.capitalize()} changes ({len(changes)})", changes


def _calls(change: Change) -> str:
    is_named = change.calls in ((), (change.subject,))
    return "" if is_named else f"affects {listed(change.calls)}"


def _verdict(report: Report) -> str:
    if not report.changes:
        return "No changes: the documents are the same."
    if report.old_version is None:
        return f"The first version is {report.new_version}."
    if report.new_version is None:
        return f"The last version was {report.old_version}."
    verdict = f"Suggested version bump: {report.bump}"
    if report.next_version:
        verdict += f", from {report.old_version} to {report.next_version}"
    if report.new_version not in (report.old_version, report.next_version):
        verdict += f" (it is now {report.new_version})"
    return f"{verdict}."
