"""Say what a change of document does to the people who call the SDK."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from wirewright.cli import console
from wirewright.cli.targets import (
    add_reading_arguments,
    add_selection_arguments,
    document_argument,
    with_selection,
)
from wirewright.config import STANDARD_INPUT, Target
from wirewright.diagnostics import InputError


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "old",
        nargs="?",
        type=document_argument,
        metavar="OLD",
        help="the earlier document",
    )
    add(
        "new",
        nargs="?",
        type=document_argument,
        metavar="NEW",
        help="the later document",
    )
    add(
        "--base",
        metavar="REF",
        help="compare each configured target with a git revision",
    )
    add(
        "--format",
        choices=("text", "markdown", "json"),
        default="text",
        help="default: text",
    )
    add_reading_arguments(parser)
    add_selection_arguments(parser)


def run(arguments: Namespace) -> int:
    _check(arguments)

    from wirewright.changes import formats
    from wirewright.changes.history import reports_since
    from wirewright.changes.report import read_version, report

    def adjusted(target: Target) -> Target:
        return replace(
            with_selection(target, arguments),
            overlays=(*target.overlays, *(arguments.overlay or ())),
            allow_remote=target.allow_remote or arguments.allow_remote_refs,
            allow_outside=target.allow_outside or arguments.allow_outside_refs,
        )

    if arguments.base is None:
        old = read_version(adjusted(Target(arguments.old)))
        new = read_version(adjusted(Target(arguments.new)), old.names)
        reports = [report(None, old, new)]
    else:
        names = arguments.target or ()
        reports = reports_since(arguments.base, Path.cwd(), names, adjusted)
    write = {
        "text": formats.as_text,
        "markdown": formats.as_markdown,
        "json": formats.as_json,
    }
    console.say(write[arguments.format](reports))
    breaks = any(one.is_breaking for one in reports)
    return console.FINDING if breaks else console.SUCCESS


def _check(arguments: Namespace) -> None:
    hint = "Run `wirewright diff OLD NEW`, or `wirewright diff --base REF`."
    if arguments.base is not None and arguments.old:
        raise InputError.of("--base and a document exclude each other", hint)
    if arguments.base is None and not arguments.new:
        raise InputError.of("there is nothing to compare", hint)
    if arguments.old == arguments.new == STANDARD_INPUT:
        raise InputError.of("standard input can hold only one of the documents", hint)
    if arguments.base == "":
        raise InputError.of("--base is empty", "Name a branch, a tag or a commit.")
    if arguments.base is None and arguments.target:
        raise InputError.of("--target needs --base", hint)
