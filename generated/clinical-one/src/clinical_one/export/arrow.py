# Copied by wirewright. Change the module beside the API's document instead.
"""Makes Arrow tables and Parquet files. A cell that they cannot hold is an error."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Context, Decimal, Inexact, InvalidOperation
from functools import lru_cache
from itertools import chain
from typing import Any, BinaryIO

import pyarrow  # type: ignore[import-untyped, import-not-found, unused-ignore]
import pyarrow.compute  # type: ignore[import-untyped, import-not-found, unused-ignore]
import pyarrow.parquet  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ..toolkit import Cell, in_utc
from .report import Misfit, Rejects, Summary
from .series import Batch, Series

# The widest decimal that most readers of Parquet take.
_DIGITS, _PLACES = 38, 18
_EXACTLY = Context(prec=_DIGITS, traps=[Inexact, InvalidOperation])
_LAST_PLACE = Decimal(f"1e-{_PLACES}")
_TYPES = {
    "text": pyarrow.string(),
    "integer": pyarrow.int64(),
    "decimal": pyarrow.decimal128(_DIGITS, _PLACES),
    # Nanoseconds end in the year 2262.
    "timestamp": pyarrow.timestamp("us", tz="UTC"),
}
# Arrow converts these forms itself, to the very values that Python would.
_PLAIN_FORMS = {
    "integer": r"^-?\d{1,18}$",
    "decimal": r"^-?\d{1,20}(\.\d{1,18})?$",
    "timestamp": r"^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,6})?Z$",
}
_FINER_THAN_MICROSECONDS = re.compile(r"[.,]\d{6}0*[1-9]")
_GROUP_ROWS = 25_000
_GROUP_BYTES = 32 << 20


def to_table(
    columns: Sequence[Cell[Any]], batches: Iterable[Batch], summary: Summary
) -> pyarrow.Table:
    schema = _schema(columns)
    return pyarrow.Table.from_batches(_converted(batches, schema, summary), schema)


def write_parquet(
    file: BinaryIO,
    columns: Sequence[Cell[Any]],
    batches: Iterable[Batch],
    summary: Summary,
) -> None:
    schema = _schema(columns)
    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        group: list[pyarrow.RecordBatch] = []
        rows = size = 0
        for batch in _converted(batches, schema, summary):
            group.append(batch)
            rows, size = rows + batch.num_rows, size + batch.nbytes
            if rows >= _GROUP_ROWS or size >= _GROUP_BYTES:
                writer.write_table(pyarrow.Table.from_batches(group))
                group, rows, size = [], 0, 0
        if group:
            writer.write_table(pyarrow.Table.from_batches(group))


def _schema(columns: Sequence[Cell[Any]]) -> pyarrow.Schema:
    return pyarrow.schema(
        pyarrow.field(
            column.name,
            _TYPES[column.kind],
            metadata={"description": column.description},
        )
        for column in columns
    )


def _converted(
    batches: Iterable[Batch], schema: pyarrow.Schema, summary: Summary
) -> Iterator[pyarrow.RecordBatch]:
    rejects = Rejects()
    for batch in batches:
        cut: list[Misfit] = []
        arrays = [
            None if texts is None else _typed(series, texts, rejects, cut)
            for series, texts in zip(batch, _texts(batch, rejects), strict=True)
        ]
        # After a cell that does not fit, the rest is read only to find the others.
        if not rejects:
            summary.add_misfits(cut)
            yield pyarrow.record_batch(arrays, schema=schema)
    rejects.raise_if_any("Cells do not fit their column's type:")


def _texts(batch: Batch, rejects: Rejects) -> list[pyarrow.Array | None]:
    """Arrow reads a page by rows, and transposes it, three times as fast as by columns."""
    rows = batch[0].rows
    try:
        by_rows = pyarrow.array(rows, pyarrow.list_(_TYPES["text"])).values
    except UnicodeEncodeError:
        return [_valid_texts(series, rejects) for series in batch]
    height = len(rows)
    by_columns = by_rows.take(_transposition(height, len(rows[0])))
    return [by_columns.slice(series.position * height, height) for series in batch]


@lru_cache(maxsize=1)
def _transposition(height: int, width: int) -> pyarrow.Array:
    columns = (range(at, height * width, width) for at in range(width))
    return pyarrow.array(list(chain.from_iterable(columns)), pyarrow.int64())


def _valid_texts(series: Series, rejects: Rejects) -> pyarrow.Array | None:
    if found := series.invalid_unicode():
        rejects.add(found)
        return None
    return pyarrow.array(series.texts, _TYPES["text"])


def _typed(
    series: Series, texts: pyarrow.Array, rejects: Rejects, cut: list[Misfit]
) -> pyarrow.Array | None:
    """Give the column's values, or add the cells that it cannot hold to `rejects`."""
    kind = series.kind
    if kind == "text":
        return texts
    are_plain = pyarrow.compute.match_substring_regex(texts, _PLAIN_FORMS[kind])
    if not are_plain.false_count:
        with suppress(pyarrow.ArrowInvalid):
            return texts.cast(_TYPES[kind])
    cut += _cut_short(series)
    return _converted_in_python(series, rejects)


def _converted_in_python(series: Series, rejects: Rejects) -> pyarrow.Array | None:
    kind = series.kind
    values: dict[str | None, object] = {None: None}
    too_large = {}
    for text, value in series.values.items():
        try:
            values[text] = _stored(value)
        except ArithmeticError:
            too_large[text] = f"cannot be held exactly as {_TYPES[kind]}"
    if found := series.unreadable() + series.misfits(too_large):
        rejects.add(found, are_fine_as_text=True)
        return None
    return pyarrow.array([values[text] for text in series.texts], _TYPES[kind])


def _stored(value: object) -> object:
    if isinstance(value, datetime):
        return in_utc(value)
    if isinstance(value, Decimal):
        return _EXACTLY.quantize(value, _LAST_PLACE)
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise OverflowError
    return value


def _cut_short(series: Series) -> list[Misfit]:
    if series.kind != "timestamp":
        return []
    texts = filter(_FINER_THAN_MICROSECONDS.search, series.values)
    return series.misfits(dict.fromkeys(texts, "was cut to whole microseconds"))
