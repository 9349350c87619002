# Copied from wirewright's runtime. Change that, not this file.
"""Checks that a page is a table: a header, and rows of text that line up with it."""

from itertools import chain
from types import NoneType
from typing import Any, NamedTuple

from ..client.results import Results
from ..faults import Fault
from ..operations.operation import Call
from ..pagination.iterators import Page
from ..pagination.pagers import Paging, value_at
from ..serialization.content import wire_text
from ..transport.raw_response import RawResponse
from .rows import Row


class TextPage(NamedTuple):
    """A page whose cells are all text or None. `positions` finds a column in a row."""

    positions: dict[str, int]
    rows: list[list[str | None]]
    total: int | None


class PageReader:
    """Reads the pages of one query."""

    def __init__(self, results: Results, call: Call[Any], row: type[Row]) -> None:
        self._results, self._operation = results, call.operation
        self._row, self._table = row, row.__table__
        self._rows_read = 0

    def read_watched(self, page: Page, responses: list[RawResponse]) -> TextPage:
        """`responses` are all that came while the page was fetched, tokens included."""
        ours = (r for r in responses if r.prepared.call.operation is self._operation)
        texts = self.read(page, next(ours), self._rows_read)
        self._rows_read += len(texts.rows)
        return texts

    def read(self, page: Page, response: RawResponse, rows_before: int) -> TextPage:
        if not page.items:
            if not self._is_a_page(page):
                raise response.unreadable("it is not a page of the table")
            return TextPage({}, [], page.total)
        header = self._header(page, response)
        for number, cells in enumerate(page.items, rows_before + 1):
            if not isinstance(cells, list):
                raise response.unreadable(f"row {number} is not a list of cells")
            if len(cells) != len(header):
                raise response.unreadable(
                    f"row {number} has {len(cells)} cells for {len(header)} columns"
                )
        positions = {self._table.spell(name): at for at, name in enumerate(header)}
        texts = TextPage(positions, _as_text(page.items), page.total)
        self._report_drift(texts, response)
        return texts

    def _is_a_page(self, page: Page) -> bool:
        """Any JSON object decodes, and an unrelated one must not pass for no rows."""
        paging = self._operation.paging
        assert isinstance(paging, Paging)
        paths = (self._table.header, paging.items, paging.more, paging.total)
        return any(value_at(page.result, p) is not None for p in paths if p is not None)

    def _header(self, page: Page, response: RawResponse) -> list[str]:
        names = value_at(page.result, self._table.header)
        if not isinstance(names, list) or not all(isinstance(n, str) for n in names):
            raise response.unreadable("it has rows, but no list of column names")
        return names

    def _report_drift(self, page: TextPage, response: RawResponse) -> None:
        """Cells are converted when they are read, unless drift is being watched for."""
        results = self._results
        if not results.minds_drift:
            return
        names = chain.from_iterable(
            self._row(page.positions, cells).unconverted() for cells in page.rows
        )
        drift = [
            Fault(name, f"holds text that is no {self._table.columns[name].kind}")
            for name in dict.fromkeys(names)
        ]
        if drift:
            results.report_drift(response, drift, response.content)


def _as_text(rows: list[list[Any]]) -> list[list[str | None]]:
    """A server may drift into writing a number as a number."""
    if set(map(type, chain.from_iterable(rows))) <= {str, NoneType}:
        return rows
    return [[None if one is None else wire_text(one) for one in row] for row in rows]
