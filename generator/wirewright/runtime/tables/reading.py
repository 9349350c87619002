"""Sends a table's query, and turns the pages that answer it into rows."""

import re
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from types import NoneType
from typing import Any, NamedTuple, TypeVar

from ..client.core import AsyncCore, BaseCore, Core, watched_responses
from ..client.results import field_of
from ..errors import RequestValidationError
from ..faults import Fault
from ..operations.operation import Call
from ..pagination.iterators import Page, async_pages, pages
from ..pagination.pagers import Paging, value_at
from ..serialization.content import wire_text
from ..transport.raw_response import RawResponse
from .checks import QueryCheck
from .rows import Row, Table

T = TypeVar("T")
R = TypeVar("R", bound=Row)

# A schema wants text here. These are judged once numbers and dates have become text.
_FILTER_VALUE = re.compile(r"\]\.[^.]+\[\d+\]$")


class TextPage(NamedTuple):
    """A page whose rows all hold text or None, and line up with its columns."""

    positions: dict[str, int]
    rows: list[list[str | None]]
    total: int | None


def checked(call: Call[T], row: type[Row]) -> Call[T]:
    """Check a call's query against the table, and give a call with its wire data."""
    table, body = row.__table__, call.operation.body
    if call.body is None or not body or not body.contents:
        return call
    codec = body.contents[0].codec
    given, faults = call.body, []
    try:
        given = codec.check(given, "body")
    except RequestValidationError as error:
        faults = [one for one in error.faults if not _FILTER_VALUE.search(one.path)]
        given = codec.check(given, "body", validate=False)
    query = codec.conversion.for_request(given)
    if not isinstance(query, dict):
        return call
    _restore_values(query, given, table)
    check = QueryCheck(table)
    check.run(query)
    if field_of(call.options, "validate") is not False:
        said = {fault.path for fault in check.faults}
        check.faults += [fault for fault in faults if fault.path not in said]
        check.raise_faults()
    return replace(call, body=query)


def rows(core: Core, call: Call[Any], row: type[R]) -> Iterator[R]:
    """Yield each row. The query is checked now, and sent when a row is asked for."""
    return _rows(text_pages(core, call, row), row)


def async_rows(core: AsyncCore, call: Call[Any], row: type[R]) -> AsyncIterator[R]:
    """Yield each row. The query is checked now, and sent when a row is asked for."""
    reader = _Reader(core, call, row)
    return _async_rows(async_pages(core, reader.call), reader, row)


def text_pages(core: Core, call: Call[Any], row: type[Row]) -> Iterator[TextPage]:
    """Yield each page, for work that is faster by the column than by the row."""
    reader = _Reader(core, call, row)
    return _text_pages(pages(core, reader.call), reader)


def _restore_values(query: dict[str, Any], given: object, table: Table) -> None:
    """Undo the encoding of filter values, whose text depends on their column."""
    if not table.where or not isinstance(query.get(table.where.property), list):
        return
    key, originals = table.where.values, field_of(given, table.where.property)
    for entry, original in zip(query[table.where.property], originals, strict=True):
        values = field_of(original, key)
        if isinstance(entry, dict) and isinstance(values, list | tuple):
            entry[key] = list(values)


class _Reader:
    """Holds the call for one walk through a table, and checks the pages that it gets."""

    def __init__(self, core: BaseCore, call: Call[Any], row: type[Row]) -> None:
        self._results = core.results
        self._row, self._table = row, row.__table__
        self._answers: list[RawResponse] = []
        self._rows_read = 0
        self.call = self._ordered(checked(call, row))

    def _ordered(self, call: Call[Any]) -> Call[Any]:
        keys, names = self._table.order, self._table.stable_order
        query = call.body
        if not (keys and names and isinstance(query, dict)) or query.get(keys.property):
            return call
        order = [{keys.column: name, keys.direction: "ASC"} for name in names]
        return replace(call, body={**query, keys.property: order})

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Keep the answer behind a page, so that an error can carry its bytes."""
        token = watched_responses.set(self._answers)
        try:
            yield
        finally:
            watched_responses.reset(token)

    def read(self, page: Page) -> TextPage:
        ours = (
            a for a in self._answers if a.prepared.call.operation is self.call.operation
        )
        response = next(ours)
        self._answers.clear()
        if not page.items:
            if not self._is_a_page(page):
                raise response.unreadable("it is not a page of the table")
            return TextPage({}, [], page.total)
        header = self._header(page, response)
        for number, cells in enumerate(page.items, self._rows_read + 1):
            if not isinstance(cells, list):
                raise response.unreadable(f"row {number} is not a list of cells")
            if len(cells) != len(header):
                raise response.unreadable(
                    f"row {number} has {len(cells)} cells for {len(header)} columns"
                )
        self._rows_read += len(page.items)
        positions = {self._table.spell(name): at for at, name in enumerate(header)}
        texts = TextPage(positions, _as_text(page.items), page.total)
        self._report_drift(texts, response)
        return texts

    def _is_a_page(self, page: Page) -> bool:
        """Any JSON object decodes, and a stranger's must not pass for an empty table."""
        paging = self.call.operation.paging
        assert isinstance(paging, Paging)
        paths = (self._table.header, paging.items, paging.more, paging.total)
        return any(value_at(page.result, p) is not None for p in paths if p is not None)

    def _header(self, page: Page, response: RawResponse) -> list[str]:
        names = value_at(page.result, self._table.header)
        if not isinstance(names, list) or not all(isinstance(n, str) for n in names):
            raise response.unreadable("it has rows, but no list of column names")
        return names

    def _report_drift(self, page: TextPage, response: RawResponse) -> None:
        """Cells are converted when they are read, unless someone waits to hear of drift."""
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


# Each loop lets go of a page before it fetches the next.


def _text_pages(source: Iterator[Page], reader: _Reader) -> Iterator[TextPage]:
    while True:
        with reader.watching():
            page = next(source, None)
        if page is None:
            return
        yield reader.read(page)
        del page


def _rows(source: Iterator[TextPage], row: type[R]) -> Iterator[R]:
    for positions, texts, _ in source:
        for cells in texts:
            yield row(positions, cells)
        del texts


async def _async_rows(
    source: AsyncIterator[Page], reader: _Reader, row: type[R]
) -> AsyncIterator[R]:
    while True:
        with reader.watching():
            page = await anext(source, None)
        if page is None:
            return
        positions, texts, _ = reader.read(page)
        for cells in texts:
            yield row(positions, cells)
        del page, texts
