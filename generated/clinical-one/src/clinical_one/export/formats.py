# Copied by wirewright. Change the module beside the API's document instead.
"""Picks the writer for a format, and runs it."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

from .. import errors
from ..toolkit import invalid_request
from .destination import Partial, remove_abandoned, replacing, spooling
from .reading import Reading
from .series import Batch
from .text_files import write_csv, write_json_lines

Writer: TypeAlias = Callable[[Partial, Iterator[Batch]], None]

FORMATS = {
    "parquet": "parquet",
    "csv": "csv",
    "jsonl": "jsonl",
    "ndjson": "jsonl",
    "xlsx": "xlsx",
    "sqlite": "sqlite",
    "sqlite3": "sqlite",
    "db": "sqlite",
}
"""The format that each file ending stands for."""


def write(
    reading: Reading,
    output: str | os.PathLike[str] | BinaryIO,
    format: str | None,
    verbatim: bool,
    key: Iterable[str],
    refresh: bool,
    before_commit: Callable[[], None],
) -> None:
    target = Path(output) if isinstance(output, str | os.PathLike) else output
    format = _format_of(target, format)
    if format == "sqlite":
        if not isinstance(target, Path):
            raise invalid_request("format", "a database needs a file, not a stream")
        from .database import merge_into

        remove_abandoned(target.parent)
        merge_into(target, reading, key, refresh, before_commit)
        return
    if key or refresh:
        raise invalid_request("key" if key else "refresh", "is only for a database")
    writer = _writer(reading, format, verbatim, isinstance(target, Path))
    with (
        replacing(target, before_commit)
        if isinstance(target, Path)
        else spooling(target)
    ) as partial:

        def from_the_start(batches: Iterator[Batch]) -> None:
            partial.file.seek(0)
            partial.file.truncate()
            writer(partial, batches)

        reading.until_settled(from_the_start)


@contextmanager
def library(purpose: str, name: str) -> Iterator[None]:
    """Explain a failure to import a library of the extra."""
    try:
        yield
    except ImportError as error:
        raise errors.ConfigurationError(
            f"{purpose} needs {name}, which cannot be imported ({error})."
            " Install this package with its extra `export`: clinical-one[export]."
        ) from error


def _format_of(target: Path | BinaryIO, format: str | None) -> str:
    if format is None and isinstance(target, Path):
        if found := FORMATS.get(target.suffix.lower().removeprefix(".")):
            return found
        raise invalid_request("path", f"must end in one of .{', .'.join(FORMATS)}")
    if found := FORMATS.get((format or "").lower()):
        return found
    choices = ", ".join(dict.fromkeys(FORMATS.values()))
    raise invalid_request("format", f"is needed here, and is one of {choices}")


def _writer(reading: Reading, format: str, verbatim: bool, is_file: bool) -> Writer:
    """Each pass has a summary of its own, so it is looked up at each call."""
    columns = reading.columns
    if format == "parquet":
        with library("Parquet", "pyarrow"):
            from .arrow import write_parquet
        return lambda to, rows: write_parquet(to.file, columns, rows, reading.summary)
    if format == "xlsx":
        with library("A workbook", "xlsxwriter"):
            from .workbook import write_workbook
        name = reading.dataset.name
        return lambda to, rows: write_workbook(to, name, columns, rows, reading.summary)
    if format == "csv":
        # The mark is for Excel, and would trip up the next program in a pipe.
        has_mark = is_file and not verbatim
        return lambda to, rows: write_csv(
            to.file, columns, rows, reading.summary, verbatim, has_mark
        )
    return lambda to, rows: write_json_lines(to.file, columns, rows, reading.summary)
