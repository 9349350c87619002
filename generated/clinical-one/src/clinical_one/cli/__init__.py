# Copied by wirewright. Change the module beside the API's document instead.
"""The `clinical-one` program."""

import io
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Sequence

from .. import Client, errors
from ..export import Summary, export_dataset
from ..export.datasets import dataset_named
from .arguments import FLAGS, parse
from .console import discard_output, explained, say, tell
from .filters import columns_named, query_of
from .listings import list_columns, list_datasets
from .progress import Progress
from .signals import Stopped, StoppingSignals

_FAILED, _BAD_ARGUMENT = 1, 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        given = parse(arguments)
        with StoppingSignals() as signals:
            if given.command == "export":
                _export(given, signals)
            elif given.command == "columns":
                list_columns(dataset_named(given.dataset))
            else:
                list_datasets()
    except KeyboardInterrupt as stop:
        say("interrupted")
        return 128 + int(stop.args[0] if isinstance(stop, Stopped) else signal.SIGINT)
    except errors.RequestValidationError as error:
        for path, reason in error.faults:
            say(f"error: {FLAGS.get(path, path)}: {reason}")
        return _BAD_ARGUMENT
    except errors.ApiError as error:
        say(f"error: {explained(error)}")
        is_setting = isinstance(error, errors.ConfigurationError)
        return _BAD_ARGUMENT if is_setting else _FAILED
    except BrokenPipeError:
        discard_output(sys.stdout)
    except OSError as error:
        say(f"error: the output cannot be written: {error.strerror or error}")
        tell(sys.stdout, "", end="")
        return _FAILED
    return 0


def _export(given: Namespace, signals: StoppingSignals) -> None:
    dataset = dataset_named(given.dataset)
    query = query_of(dataset, given.columns, given.where, given.current)
    # The document's own server is a placeholder, which must not be sent a token.
    if not os.environ.get("CLINICAL_ONE_BASE_URL", "").strip():
        raise errors.ConfigurationError(
            "set CLINICAL_ONE_BASE_URL to your tenant's URL."
        )
    if given.mode and not dataset.has_mode:
        say(f"warning: --mode is ignored, as {dataset.name} is the same in every mode")
    is_pipe = given.output == "-"
    if is_pipe and given.format in ("parquet", "xlsx") and sys.stdout.isatty():
        raise errors.ConfigurationError(f"{given.format} cannot go to a terminal.")
    # The export does the retrying, as it can say why it waits.
    with Client(timeout=given.timeout, max_retries=0) as client, Progress() as progress:
        summary = export_dataset(
            client,
            dataset.name,
            given.tenant_id,
            given.study_id,
            given.mode,
            sys.stdout.buffer if is_pipe else given.output,
            format=given.format,
            verbatim=given.verbatim,
            key=columns_named(dataset, given.key, "key"),
            refresh=given.refresh,
            before_commit=signals.ignore,
            body=query,
            since=given.since,
            as_text=columns_named(dataset, given.as_text, "as_text"),
            allow_incomplete=given.allow_incomplete,
            limit=given.page_size,
            retries=given.retries,
            progress=progress.show,
            on_wait=progress.explain_wait,
        )
    # The output is in place, so nothing that goes wrong from here on is a failure.
    for warning in summary.warnings:
        say(f"warning: {warning}")
    if summary.since_warning:
        say(f"warning: {summary.since_warning}, so {_cost_of_bad_times(summary)}")
    lines = _report(summary, "standard output" if is_pipe else given.output)
    tell(sys.stderr if is_pipe else sys.stdout, "\n".join(lines))


def _cost_of_bad_times(summary: Summary) -> str:
    if summary.table:
        return "the next run reads them all again"
    if summary.next_since:
        return "the next --since may not cover those"
    return "there is no --since for the next run"


def _report(summary: Summary, output: str) -> list[str]:
    rows, columns = _count(summary.rows, "row"), _count(len(summary.columns), "column")
    if not summary.table:
        following = [f"Next run: --since {summary.next_since}"] * bool(
            summary.next_since
        )
        return [f"Wrote {rows} and {columns} to {output}", *following]
    place = f"the table {summary.table} of {output}"
    if not summary.refetched_for:
        return [f"Merged {rows} and {columns} into {place}"]
    names = ", ".join(summary.refetched_for)
    return [
        f"Wrote {rows} and {columns} to {place}",
        f"Each run reads every row again, as a row can stop matching on {names}",
    ]


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
