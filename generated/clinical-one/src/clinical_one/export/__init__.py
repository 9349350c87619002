# Copied by wirewright. Change the module beside the API's document instead.
"""Data Hub's datasets as a file, a SQLite table or an Arrow table."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, BinaryIO, Unpack

from .. import Client, Options
from .datasets import DATASETS, Dataset, dataset_named
from .formats import library, write
from .reading import Reading, ReadOptions
from .report import ExportError, Misfit, Summary

if TYPE_CHECKING:
    import pyarrow  # type: ignore[import-untyped, import-not-found, unused-ignore]

    from .. import models

__all__ = [
    "DATASETS",
    "Dataset",
    "ExportError",
    "Misfit",
    "ReadOptions",
    "Summary",
    "dataset_table",
    "export_dataset",
    "export_sites",
    "sites_table",
]


def export_dataset(
    client: Client,
    dataset: str,
    tenant_id: str,
    study_id: str | Iterable[str],
    mode: "models.StudyMode | None",
    path: str | os.PathLike[str] | BinaryIO,
    *,
    format: str | None = None,
    verbatim: bool = False,
    key: Iterable[str] = (),
    refresh: bool = False,
    before_commit: Callable[[], None] = lambda: None,
    **reading: Unpack[ReadOptions],
) -> Summary:
    """Write a dataset of one or more studies. The output changes only on success.

    Args:
        dataset: A name in `DATASETS`.
        mode: None for a dataset of the study's design.
        path: A file, whose ending picks the format, or a binary stream.
        format: parquet, csv, jsonl, xlsx or sqlite, whatever the ending.
        verbatim: For CSV: no byte-order mark, and no apostrophe before a formula.
        key: For SQLite: the columns that identify a row. `sites` has a default.
        refresh: For SQLite: read every row again, and replace those of each study.
        before_commit: Called just before the file changes. It may raise to stop that.
        reading: The query and how to read it: see `ReadOptions`.

    Raises:
        ExportError: Rows are missing or keep shifting, or the format cannot hold a cell.
    """
    source = Reading(client, dataset_named(dataset), tenant_id, study_id, mode, reading)
    write(source, path, format, verbatim, key, refresh, before_commit)
    return source.summary


def dataset_table(
    client: Client,
    dataset: str,
    tenant_id: str,
    study_id: str | Iterable[str],
    mode: "models.StudyMode | None",
    **reading: Unpack[ReadOptions],
) -> "pyarrow.Table":
    """Read a dataset into memory, as `export_dataset` would write it to Parquet.

    What a summary would warn of is issued as a `UserWarning`.
    """
    source = Reading(client, dataset_named(dataset), tenant_id, study_id, mode, reading)
    return _table(source)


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
    """`export_dataset` for the Site dataset."""
    return export_dataset(
        client,
        "sites",
        tenant_id,
        study_id,
        mode,
        path,
        body=body,
        since=since,
        as_text=as_text,
        verbatim=verbatim,
        allow_incomplete=allow_incomplete,
        limit=limit,
        options=options,
        progress=progress,
    )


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
    """`dataset_table` for the Site dataset."""
    given = ReadOptions(
        body=body,
        since=since,
        as_text=as_text,
        allow_incomplete=allow_incomplete,
        limit=limit,
        options=options,
        progress=progress,
    )
    return _table(Reading(client, DATASETS["sites"], tenant_id, study_id, mode, given))


def _table(reading: Reading) -> "pyarrow.Table":
    with library("An Arrow table", "pyarrow"):
        from .arrow import to_table
    table = reading.until_settled(
        lambda batches: to_table(reading.columns, batches, reading.summary)
    )
    for warning in reading.summary.warnings:
        warnings.warn(warning, stacklevel=3)
    return table
