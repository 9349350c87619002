"""Reads the command line, runs a command, and turns whatever happens into an exit status."""

import argparse
import errno
import gc
import os
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from wirewright.cli import console
from wirewright.diagnostics import InputError, suggestion

_OUT_OF_MEMORY = InputError.of(
    "there is not enough memory for this document",
    "Allow the process more, or generate a part of the API with --tag or --operation.",
)


def run(commands: Sequence[str], argv: list[str]) -> int:
    console.prepare()
    try:
        return guarded(lambda: _dispatch(commands, argv))
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else console.UNUSABLE
    finally:
        console.flush()


def guarded(action: Callable[[], int]) -> int:
    is_out_of_memory = False
    try:
        return action()
    except InputError as error:
        console.report(error.diagnostics)
    except MemoryError:
        # Reported below, once the traceback has let go of all that the run held.
        is_out_of_memory = True
    except Exception as error:  # noqa: BLE001 - the last resort before a traceback
        is_out_of_memory = isinstance(error, OSError) and error.errno == errno.ENOMEM
        if not is_out_of_memory:
            _report_bug(error)
    if is_out_of_memory:
        gc.collect()
        console.report(_OUT_OF_MEMORY.diagnostics)
    return console.UNUSABLE


def _dispatch(commands: Sequence[str], argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="wirewright",
        description="Turn an OpenAPI document into a typed, tested Python SDK.",
        epilog="Exit status: 0 for success, 1 for a finding, 2 for input that cannot be used.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version", action=_Version, nargs=0, help="show the version and exit"
    )
    choices = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in commands:
        module = import_module(f"wirewright.cli.{name}")
        text = (module.__doc__ or "").partition("\n")[0]
        command = choices.add_parser(
            name, help=text, description=text, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, argv=argv)
    if not argv:
        console.note(parser.format_help().rstrip())
        return console.UNUSABLE
    if argv[0] not in commands and (close := suggestion(argv[0], commands)):
        parser.error(f"there is no command {argv[0]!r}. Did you mean {close!r}?")
    arguments = parser.parse_args(argv)
    status: int = arguments.run(arguments)
    return status


class _Version(argparse.Action):
    """argparse's own action needs the version at every start, and finding it is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version

        console.say(f"wirewright {version('wirewright')}")
        parser.exit()


def _report_bug(error: Exception) -> None:
    if os.environ.get("WIREWRIGHT_DEBUG", "0") not in ("", "0"):
        import traceback

        console.note("".join(traceback.format_exception(error)).rstrip())
    cause = str(error).partition("\n")[0][:300]
    bug = InputError.of(
        f"this is a bug in wirewright: {type(error).__name__}: {cause}",
        "Please report it, with what the same command prints under WIREWRIGHT_DEBUG=1.",
    )
    console.report(bug.diagnostics)
