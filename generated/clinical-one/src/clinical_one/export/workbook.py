# Copied by wirewright. Change the module beside the API's document instead.
"""Streams an Excel workbook. What Excel would cut is written as text, or is an error."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any

import xlsxwriter  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ..toolkit import Cell, in_utc
from .destination import Partial
from .report import ExportError, Misfit, Rejects, Summary
from .series import KEPT_AS_TEXT, Batch, Series, escaped

MOST_ROWS = 1_048_575  # The header takes one more.
_LONGEST_TEXT = 32_767
_MOST_DIGITS = 15
_LARGEST_EXPONENT = 300
# Excel believes in 29 February 1900, so earlier days differ between its readers.
_FIRST_DAY = datetime(1900, 3, 1)
_FINER_THAN_MILLISECONDS = re.compile(r"(?:[:.]\d\d){2}[.,]\d{3}0*[1-9]")
_WIDTHS = {"timestamp": 24, "text": 18}


def write_workbook(
    partial: Partial,
    sheet_name: str,
    columns: Sequence[Cell[Any]],
    batches: Iterable[Batch],
    summary: Summary,
) -> None:
    partial.scratch.mkdir(0o700, exist_ok=True)
    settings = {"constant_memory": True, "tmpdir": partial.scratch, "use_zip64": True}
    book = xlsxwriter.Workbook(partial.file, settings)
    sheet = _Sheet(book, sheet_name, columns)
    try:
        rejects = Rejects()
        for batch in batches:
            if max(summary.total or 0, summary.rows + len(batch[0].texts)) > MOST_ROWS:
                raise ExportError(
                    f"A sheet holds {MOST_ROWS:,} rows, and there are more."
                    " Add a filter, or export to another format."
                )
            rejects.add([one for series in batch for one in _too_long(series)])
            if not rejects:
                sheet.add(batch, summary)
        rejects.raise_if_any("Cells are too long for Excel; another format holds them:")
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
    finally:
        sheet.release()


class _Sheet:
    def __init__(self, book: Any, name: str, columns: Sequence[Cell[Any]]) -> None:
        self._sheet = sheet = book.add_worksheet(name)
        # This keeps a cell text even when someone edits it.
        self._text = book.add_format({"num_format": "@"})
        self._time = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss.000"})
        self._integer = book.add_format({"num_format": "0"})
        bold = book.add_format({"bold": True})
        for at, column in enumerate(columns):
            width = max(len(column.name) + 3, _WIDTHS.get(column.kind, 0))
            sheet.set_column(at, at, width)
            self._write_text(0, at, column.name, bold)
        sheet.freeze_panes(1, 0)

    def add(self, batch: Batch, summary: Summary) -> None:
        misfits: list[Misfit] = []
        cells = [_cells(series, misfits) for series in batch]
        for row, values in enumerate(zip(*cells, strict=True), batch[0].first_row):
            for at, value in enumerate(values):
                if isinstance(value, str):
                    self._write_text(row, at, value, self._text)
                elif isinstance(value, datetime):
                    self._sheet.write_datetime(row, at, value, self._time)
                elif value is not None:
                    style = self._integer if isinstance(value, int) else None
                    self._sheet.write_number(row, at, value, style)
            if not any(value is not None for value in values):
                self._sheet.write_blank(row, 0, None, self._text)
        summary.add_misfits(misfits)

    def release(self) -> None:
        """Close the temporary file, which the library does only when all goes well."""
        with suppress(OSError):
            self._sheet.row_data_fh.close()

    def _write_text(self, row: int, at: int, text: str, style: object) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # The library would take this for markup of its own, and not escape it.
            self._sheet.write_rich_string(row, at, text[0], text[1], text[2:], style)
        else:
            self._sheet.write_string(row, at, text, style)


def _too_long(series: Series) -> list[Misfit]:
    """Excel counts in UTF-16, and an escape takes six characters."""
    long = [text for text in series.texts if text and len(text) * 6 > _LONGEST_TEXT]
    reason = f"has more than {_LONGEST_TEXT:,} characters"
    return series.misfits(
        {
            text: reason
            for text in long
            if len(escaped(text).encode("utf-16-le")) // 2 > _LONGEST_TEXT
        }
    )


def _cells(series: Series, misfits: list[Misfit]) -> Sequence[object]:
    texts = series.storable_texts(misfits)
    if series.kind == "text":
        return texts
    values: dict[str | None, object] = {}
    inexact = {}
    for text, value in series.values.items():
        if not isinstance(value, str):
            if (held := _exactly(text, value)) is None:
                inexact[text] = f"cannot be held exactly by Excel{KEPT_AS_TEXT}"
            else:
                values[text] = held
    misfits += series.unreadable(KEPT_AS_TEXT) + series.misfits(inexact)
    return [values.get(text, text) for text in texts]


def _exactly(text: str, value: int | Decimal | datetime) -> object:
    """Give the value as Excel is to get it, or None if it would change."""
    if isinstance(value, datetime):
        try:
            moment = in_utc(value).replace(tzinfo=None)
        except OverflowError:
            return None
        is_exact = moment >= _FIRST_DAY and not _FINER_THAN_MILLISECONDS.search(text)
        return moment if is_exact else None
    number = Decimal(value)
    digits = "".join(map(str, number.as_tuple().digits)).rstrip("0")
    if len(digits) > _MOST_DIGITS or abs(number.adjusted()) > _LARGEST_EXPONENT:
        return None
    return value if isinstance(value, int) else float(value)
