"""Write an overlay that corrects a document by what its SDK's drift logs observed."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from wirewright.cli import console
from wirewright.cli.targets import (
    add_reading_arguments,
    document_argument,
    document_targets,
    path_argument,
)
from wirewright.config import STANDARD_INPUT, Target
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.publish.manifest import remembered_names
from wirewright.publish.report import count

_DEFAULT_NAME = "observed.yaml"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("logs", nargs="+", type=path_argument, metavar="LOG", help="a drift log")
    add(
        "--spec",
        type=document_argument,
        help="the SDK's OpenAPI file or URL (default: the target in pyproject.toml)",
    )
    add(
        "-o",
        "--output",
        type=path_argument,
        metavar="OVERLAY",
        help=f"the overlay to write or add to (default: {_DEFAULT_NAME} beside the document)",
    )
    add_reading_arguments(parser)
    parser.set_defaults(strict=False)


def run(arguments: Namespace) -> int:
    target = _target(arguments)

    from wirewright.learning.observations import read_logs
    from wirewright.learning.overlay import learn

    warnings = Diagnostics()
    observations = read_logs(arguments.logs, warnings)
    console.report(warnings)
    folder = target.spec.parent if isinstance(target.spec, Path) else Path.cwd()
    overlay: Path = arguments.output or folder / _DEFAULT_NAME
    names = remembered_names(target.output) if target.output else {}
    learned = learn(observations, target, overlay, names)
    name = console.shown(overlay)
    if learned.text is None:
        console.say(f"Nothing to add, so {name} is unchanged.")
    else:
        _write(overlay, learned.text)
        _list(
            f"{name}: {count(len(learned.corrections), 'correction')}",
            learned.corrections,
        )
    if learned.already_described:
        console.say(
            f"Already described: {count(learned.already_described, 'observation')}"
        )
    if learned.inexpressible:
        _list("Could not express, so correct these by hand:", learned.inexpressible)
    if learned.corrections and overlay not in target.overlays:
        how = (
            "add it to the target's `overlays`"
            if target.output
            else "pass it to `generate` as --overlay"
        )
        console.say(f"Review it, then {how}.")
    return console.SUCCESS


def _target(arguments: Namespace) -> Target:
    target, *others = document_targets(arguments)
    if others:
        raise InputError.of(
            "a log belongs to one SDK", "Name one with --target or --spec."
        )
    if target.spec == STANDARD_INPUT:
        raise InputError.of(
            "the document is read more than once, so it cannot be standard input",
            "Save it, and give its path.",
        )
    return target


def _list(heading: str, lines: list[str]) -> None:
    console.quote("\n  ".join([heading, *lines]))


def _write(path: Path, text: str) -> None:
    """In one step, since the file may hold a maintainer's edits."""
    real = path.resolve()
    draft = real.with_name(f".{real.name}.{os.getpid()}.tmp")
    try:
        real.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(text, encoding="utf-8")
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot write `{console.shown(path)}`: {error.strerror}"
        raise InputError.of(message, "Check the path and its permissions.") from None
