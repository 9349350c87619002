"""Show where an SDK is out of date, and write nothing."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from wirewright.cli import console
from wirewright.cli.builds import build_all
from wirewright.cli.targets import add_sdk_arguments, sdk_targets
from wirewright.diagnostics import Diagnostic, Position
from wirewright.publish.folder import KEEP_YOUR_FILES, compare, first_changed_line
from wirewright.publish.plan import Conflict, Plan
from wirewright.publish.report import (
    count,
    difference,
    differences_report,
    file_changes,
)


def add_arguments(parser: ArgumentParser) -> None:
    add_sdk_arguments(parser)
    parser.add_argument(
        "--force",
        action="store_true",
        help="compare even where the manifest is damaged",
    )


def run(arguments: Namespace) -> int:
    builds = build_all(sdk_targets(arguments), use_cache=not arguments.no_cache)
    if builds is None:
        return console.FINDING
    plans = compare(builds, force=arguments.force, on_wait=console.waiting_for)
    for plan in plans:
        name = console.shown(plan.folder)
        if plan.up_to_date:
            console.say(f"{name}: up to date ({count(plan.unchanged, 'file')})")
        elif not plan.folder.exists():
            console.say(f"{name} has not been generated")
        else:
            console.quote("\n".join(differences_report(plan, name)))
    outdated = [plan for plan in plans if not plan.up_to_date]
    if not outdated:
        return console.SUCCESS
    advice = _advice(outdated, arguments)
    console.annotate(found for plan in outdated for found in _annotations(plan, advice))
    console.say(f"\n{advice}")
    return console.FINDING


def _advice(plans: list[Plan], arguments: Namespace) -> str:
    conflicts = {change.conflict for plan in plans for change in plan.changes} - {None}
    if Conflict.USERS_OWN in conflicts:
        return f"Generating here would replace files of your own.\n{KEEP_YOUR_FILES}"
    words = ["wirewright", "generate", *arguments.argv[1:]]
    lead = "To bring it up to date, run"
    if conflicts - {Conflict.BLOCKED}:
        lead = "To bring it up to date, discarding what wirewright did not write, run"
        if not arguments.force:
            words.insert(words.index("--") if "--" in words else len(words), "--force")
    if Conflict.BLOCKED in conflicts:
        lead = f"Move away what stands in the way. {lead}"
    return f"{lead}:\n  {_shell_line(words)}"


def _shell_line(words: list[str]) -> str:
    import shlex
    import subprocess

    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _annotations(plan: Plan, advice: str) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "error", f"{console.shown(plan.folder)} is out of date", None, advice
    )
    for change in file_changes(plan):
        if change.old is not None:
            position = Position(str(plan.file(change)), first_changed_line(change), 1)
            yield Diagnostic(
                "error", f"{change.path} {difference(change)}", position, advice
            )
