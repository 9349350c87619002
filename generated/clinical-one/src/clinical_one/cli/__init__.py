# Copied by wirewright. Change the module beside the API's document instead.
"""The `clinical-one` program."""

import io
import os
import signal
import sys
import textwrap
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from shutil import get_terminal_size

from .. import errors
from .._client import Client
from ..export import ExportError, export_sites
from ..tables import SiteColumn, SiteQuery, SiteRow
from .arguments import FLAGS, parse
from .progress import progress_bar

_FAILED, _BAD_ARGUMENT = 1, 2
_STOPPING_SIGNALS = ("SIGTERM", "SIGHUP")


class _Stopped(KeyboardInterrupt):
    """A signal other than Ctrl-C's, whose number is its argument."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        given = parse(arguments)
        with _cleaning_up_on_signals():
            if given.command == "export":
                _export(given)
            else:
                _list_columns()
        sys.stdout.flush()
    except KeyboardInterrupt as stop:
        _say("interrupted")
        return 128 + int(stop.args[0] if isinstance(stop, _Stopped) else signal.SIGINT)
    except errors.RequestValidationError as error:
        for path, reason in error.faults:
            _say(f"error: {FLAGS.get(path, path)}: {reason}")
        return _BAD_ARGUMENT
    except errors.ConfigurationError as error:
        _say(f"error: {error}")
        return _BAD_ARGUMENT
    except errors.ApiError as error:
        _say(f"error: {error}{_advice(error)}")
        return _FAILED
    except BrokenPipeError:
        # Python would complain of the closed pipe again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _say(f"error: the output cannot be written: {error.strerror or error}")
        return _FAILED
    return 0


def _export(given: Namespace) -> None:
    # The document's own server is a placeholder, which must not be sent a token.
    if not os.environ.get("CLINICAL_ONE_BASE_URL", "").strip():
        raise errors.ConfigurationError(
            "set CLINICAL_ONE_BASE_URL to your tenant's URL."
        )
    query = SiteQuery().select(given.columns) if given.columns else SiteQuery()
    for column, operator, values in given.where:
        query = query.where(column, operator, *values)
    if given.current:
        query = query.where(SiteColumn.IS_CURRENT, "=", "Y")
    with Client() as client, progress_bar(sys.stderr) as progress:
        summary = export_sites(
            client,
            given.tenant_id,
            given.study_id,
            given.mode,
            given.output,
            body=query,
            since=given.since,
            as_text=given.as_text,
            verbatim=given.verbatim,
            allow_incomplete=given.allow_incomplete,
            limit=given.page_size,
            progress=progress,
        )
    for warning in summary.warnings:
        _say(f"warning: {warning}")
    rows, columns = _count(summary.rows, "row"), _count(len(summary.columns), "column")
    print(f"Wrote {rows} and {columns} to {given.output}")
    if summary.next_since:
        print(f"Next run: --since {summary.next_since}")


def _list_columns() -> None:
    columns = SiteRow.__table__.columns.values()
    width = max(len(column.name) for column in columns)
    for column in columns:
        start = f"{column.name:{width}}  {column.kind:9}  "
        meaning = column.description + (" (sensitive)" if column.sensitive else "")
        if sys.stdout.isatty():
            room = max(get_terminal_size().columns - len(start), 30)
            meaning = ("\n" + " " * len(start)).join(textwrap.wrap(meaning, room))
        print(start + meaning)


def _advice(error: errors.ApiError) -> str:
    if isinstance(error, ExportError) and error.misfits:
        names = ",".join(dict.fromkeys(misfit.column for misfit in error.misfits))
        return f"\nExport to JSON Lines, or keep the text with --as-text {names}"
    if isinstance(error, errors.AuthenticationError):
        return "\nCheck CLINICAL_ONE_TOKEN, or CLINICAL_ONE_CLIENT_ID and its secret."
    return ""


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def _say(message: str) -> None:
    print(f"clinical-one: {message}", file=sys.stderr)


@contextmanager
def _cleaning_up_on_signals() -> Iterator[None]:
    """Treat a scheduler's stop like Ctrl-C, so that no partial file stays behind."""

    def stop(number: int, frame: object) -> None:
        raise _Stopped(number)

    is_main = threading.current_thread() is threading.main_thread()
    known = (getattr(signal, name, None) for name in _STOPPING_SIGNALS if is_main)
    # One that is ignored, as under nohup, stays ignored.
    numbers = [n for n in known if n and signal.getsignal(n) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
