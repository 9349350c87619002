# Copied by wirewright. Change the module beside the API's document instead.
"""Writes CSV and JSON Lines. Both keep the text of a cell that does not fit."""

import codecs
import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from json.encoder import encode_basestring
from typing import Any, BinaryIO

from ..toolkit import Cell
from .report import Summary
from .series import ESCAPED, KEPT_AS_TEXT, Batch, Series

# In East Asian locales, the full-width signs start one too.
_STARTS_A_FORMULA = tuple("=+-@\t\r\n\uff1d\uff0b\uff0d\uff20")


def write_csv(
    file: BinaryIO,
    columns: Sequence[Cell[Any]],
    batches: Iterable[Batch],
    summary: Summary,
    verbatim: bool,
    has_byte_order_mark: bool,
) -> None:
    if has_byte_order_mark:
        file.write(codecs.BOM_UTF8)
    file.write(_csv_lines([[column.name for column in columns]]).encode("utf-8"))
    for batch in batches:
        misfits = [one for series in batch for one in series.unreadable(KEPT_AS_TEXT)]
        cells = [series.texts if verbatim else _guarded(series) for series in batch]
        lines = _csv_lines(zip(*cells, strict=True))
        try:
            file.write(lines.encode("utf-8"))
        except UnicodeEncodeError:
            file.write(lines.encode("utf-8", "backslashreplace"))
            for series in batch:
                misfits += series.invalid_unicode(ESCAPED)
        summary.add_misfits(misfits)


def _csv_lines(rows: Iterable[Sequence[str | None]]) -> str:
    lines = io.StringIO(newline="")
    csv.writer(lines).writerows(rows)
    return lines.getvalue()


def _guarded(series: Series) -> Sequence[str | None]:
    """Put an apostrophe before text that a spreadsheet would run. -5 stays a number."""
    changes: dict[str | None, str] = {
        text: (
            f"'{text}"
            if isinstance(series.values.get(text, text), str)
            else text.strip()
        )
        for text in set(series.texts)
        if text and text.startswith(_STARTS_A_FORMULA)
    }
    if not changes:
        return series.texts
    return [changes.get(text, text) for text in series.texts]


def write_json_lines(
    file: BinaryIO,
    columns: Sequence[Cell[Any]],
    batches: Iterable[Batch],
    summary: Summary,
) -> None:
    keys = (encode_basestring(column.name).replace("%", "%%") for column in columns)
    line = "{" + ",".join(f"{key}:%s" for key in keys) + "}\n"
    for batch in batches:
        rows = zip(*map(_json_values, batch), strict=True)
        # Half a surrogate pair comes out as JSON's own escape for it.
        file.write("".join(map(line.__mod__, rows)).encode("utf-8", "backslashreplace"))
        summary.add_misfits(
            [one for each in batch for one in each.unreadable(KEPT_AS_TEXT)]
        )


def _json_values(series: Series) -> Iterable[str]:
    """A number keeps all its digits, and a timestamp the server's text."""
    written: dict[str | None, str] = {None: "null"}
    for text in set(series.texts):
        if text is not None:
            value = series.values.get(text, text)
            is_text = isinstance(value, str | datetime)
            written[text] = encode_basestring(text) if is_text else str(value)
    return map(written.__getitem__, series.texts)
