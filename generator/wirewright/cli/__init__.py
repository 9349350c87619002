"""The command line.

Each command is a module here. Its docstring is its help, `add_arguments(parser)` declares its
arguments, and `run(arguments)` returns the exit status or raises InputError. Every run imports
every command, so a command imports what is heavy inside `run`.
"""

import gc
import sys
from collections.abc import Sequence

COMMANDS = (
    "generate",
    "check",
    "validate",
    "diff",
    "learn",
    "mock",
)
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    try:
        # Imported here so that Ctrl-C during start-up is as quiet as at any other time.
        from wirewright.cli.program import run

        # A build keeps nearly all that it makes, so frequent collections find nothing.
        gc.set_threshold(100_000)
        return run(COMMANDS, list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        return _INTERRUPTED
