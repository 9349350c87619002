# Copied by wirewright. Change the module beside the API's document instead.
"""The Site dataset as a file or as an Arrow table."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from .._client import Client
from .._runtime.errors import ConfigurationError, invalid_request
from .._runtime.options import Options
from .destination import replacing
from .reading import Reading
from .report import ExportError, Misfit, Summary
from .text_files import write_csv, write_json_lines

if TYPE_CHECKING:
    import pyarrow  # type: ignore[import-untyped, import-not-found, unused-ignore]

    from .. import models

__all__ = ["ExportError", "Misfit", "Summary", "export_sites", "sites_table"]

_ENDINGS = (".parquet", ".csv", ".jsonl", ".ndjson")


def export_sites(
    client: Client,
    tenant_id: str,
    study_id: str,
    mode: "models.StudyMode",
    path: str | os.PathLike[str],
    *,
    body: "models.DatasetQuery | Mapping[str, Any] | None" = None,
    since: date | str | None = None,
    as_text: Iterable[str] = (),
    verbatim: bool = False,
    allow_incomplete: bool = False,
    limit: int | None = None,
    options: Options | None = None,
    progress: Callable[[int, int | None], None] | None = None,
) -> Summary:
    """Stream the dataset into a file, which appears only when it is complete.

    Args:
        path: Its ending picks the format: .parquet, .csv, .jsonl or .ndjson.
        body: The query, as for `query_sites`. By default, every row and column.
        since: Only rows whose `DH_TIMESTAMP` is this or later.
        as_text: Columns to write as the server's text, whatever their type.
        verbatim: For CSV: no byte-order mark, and no apostrophe before a formula.
        allow_incomplete: Keep the file even if fewer rows came than the server counts.
        limit: Rows per page.
        progress: Called after each page, with the rows so far and the server's total.

    Raises:
        ExportError: Rows are missing, or Parquet cannot hold a cell.
    """
    path = Path(path)
    ending = path.suffix.lower()
    if ending not in _ENDINGS:
        raise invalid_request("path", f"must end in one of {', '.join(_ENDINGS)}")
    arrow = _arrow("Parquet") if ending == ".parquet" else None
    reading = Reading(client, tenant_id, study_id, mode, body, since, limit, options)
    reading.keep_as_text(as_text)
    batches = reading.batches(allow_incomplete, progress)
    with replacing(path) as file:
        if arrow:
            arrow.write_parquet(file, reading.columns, batches, reading.summary)
        elif ending == ".csv":
            write_csv(file, reading.columns, batches, reading.summary, verbatim)
        else:
            write_json_lines(file, reading.columns, batches, reading.summary)
    return reading.summary


def sites_table(
    client: Client,
    tenant_id: str,
    study_id: str,
    mode: "models.StudyMode",
    *,
    body: "models.DatasetQuery | Mapping[str, Any] | None" = None,
    since: date | str | None = None,
    as_text: Iterable[str] = (),
    allow_incomplete: bool = False,
    limit: int | None = None,
    options: Options | None = None,
    progress: Callable[[int, int | None], None] | None = None,
) -> "pyarrow.Table":
    """Read the dataset into memory, as `export_sites` would write it to Parquet.

    What a summary would warn of is issued as a `UserWarning`.
    """
    arrow = _arrow("An Arrow table")
    reading = Reading(client, tenant_id, study_id, mode, body, since, limit, options)
    reading.keep_as_text(as_text)
    batches = reading.batches(allow_incomplete, progress)
    table = arrow.to_table(reading.columns, batches, reading.summary)
    for warning in reading.summary.warnings:
        warnings.warn(warning, stacklevel=2)
    return table


def _arrow(purpose: str) -> ModuleType:
    try:
        from . import arrow
    except ImportError as error:
        raise ConfigurationError(
            f"{purpose} needs pyarrow, which cannot be imported ({error})."
            " Install this package with its extra `export`: clinical-one[export]."
        ) from error
    return arrow
