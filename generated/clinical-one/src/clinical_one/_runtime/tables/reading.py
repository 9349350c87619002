# Copied from wirewright's runtime. Change that, not this file.
"""Sends a table's query, and turns the pages of the response into rows."""

import re
from collections.abc import AsyncIterator, Generator, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from ..client.core import AsyncCore, Core, watched_responses
from ..client.results import field_of
from ..errors import SKIP_VALIDATION, RequestValidationError
from ..operations.operation import Call
from ..pagination.iterators import async_pages, pages
from ..transport.io import run_sync
from ..transport.raw_response import RawResponse
from .checks import QueryCheck
from .overlap import OverlappingPager
from .pages import PageReader, TextPage
from .rows import Row, Table

T = TypeVar("T")
R = TypeVar("R", bound=Row)

# A schema wants text here. These are judged once numbers and dates have become text.
_FILTER_VALUE = re.compile(r"\]\.[^.]+\[\d+\]$")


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
        check.raise_faults(SKIP_VALIDATION)
    return replace(call, body=query)


def rows(core: Core, call: Call[Any], row: type[R]) -> Iterator[R]:
    """Yield each row. The query is checked now, and sent when a row is asked for."""
    return _Rows(Pages(core, _ordered(checked(call, row), row.__table__), row), row)


def async_rows(core: AsyncCore, call: Call[Any], row: type[R]) -> AsyncIterator[R]:
    """Yield each row. The query is checked now, and sent when a row is asked for."""
    call = _ordered(checked(call, row), row.__table__)
    return _async_rows(_async_pages(core, call, row), row)


def pages_of(rows: Iterator[Row]) -> "Pages":
    """Read what a table's `_iter` method returned by the page, which is faster."""
    if not isinstance(rows, _Rows):
        raise TypeError("pages_of takes the result of a table's _iter method.")
    return rows.pages


class Pages(Iterator[TextPage]):
    """A table's pages. With `sorted-by`, one that failed can be asked for again."""

    def __init__(self, core: Core, call: Call[Any], row: type[Row]) -> None:
        self.query: dict[str, Any] = call.body
        """The checked query, by wire names."""
        self._reader = PageReader(core.results, call, row)
        self._failure: BaseException | None = None
        if row.__table__.identity:
            self._pager: OverlappingPager | None = OverlappingPager(core, call, row)
        else:
            self._pager, self._source = None, pages(core, call)

    def __next__(self) -> TextPage:
        page = run_sync(self._pager.next_page()) if self._pager else self._next_page()
        if page is None:
            raise StopIteration
        return page

    def _next_page(self) -> TextPage | None:
        # A generator that has raised would pass for one that has ended.
        if self._failure:
            raise self._failure
        try:
            with _watching() as responses:
                page = next(self._source, None)
            return page and self._reader.read_watched(page, responses)
        except BaseException as error:
            self._failure = error
            raise


class _Rows(Iterator[R]):
    def __init__(self, pages: Pages, row: type[R]) -> None:
        self.pages = pages
        self._rows = _rows(pages, row)
        self.close = self._rows.close

    def __next__(self) -> R:
        return next(self._rows)


def _restore_values(query: dict[str, Any], given: object, table: Table) -> None:
    """Undo the encoding of filter values, whose text depends on their column."""
    if not table.where or not isinstance(query.get(table.where.property), list):
        return
    key, originals = table.where.values, field_of(given, table.where.property)
    for entry, original in zip(query[table.where.property], originals, strict=True):
        values = field_of(original, key)
        if isinstance(entry, dict) and isinstance(values, list | tuple):
            entry[key] = list(values)


def _ordered(call: Call[Any], table: Table) -> Call[Any]:
    keys, names, query = table.order, table.stable_order, call.body
    if not (keys and names and isinstance(query, dict)) or query.get(keys.property):
        return call
    order = [{keys.column: name, keys.direction: "ASC"} for name in names]
    return replace(call, body={**query, keys.property: order})


@contextmanager
def _watching() -> Iterator[list[RawResponse]]:
    """Keep the response behind a page, so that an error can carry its bytes."""
    responses: list[RawResponse] = []
    token = watched_responses.set(responses)
    try:
        yield responses
    finally:
        watched_responses.reset(token)


# Each loop lets go of a page before it fetches the next.


def _rows(source: Iterator[TextPage], row: type[R]) -> Generator[R, None, None]:
    for positions, texts, _ in source:
        for cells in texts:
            yield row(positions, cells)
        del texts


async def _async_pages(
    core: AsyncCore, call: Call[Any], row: type[Row]
) -> AsyncIterator[TextPage]:
    if row.__table__.identity:
        pager = OverlappingPager(core, call, row)
        while texts := await pager.next_page():
            yield texts
            del texts
        return
    reader, source = PageReader(core.results, call, row), async_pages(core, call)
    while True:
        with _watching() as responses:
            page = await anext(source, None)
        if page is None:
            return
        yield reader.read_watched(page, responses)
        del page, responses


async def _async_rows(
    source: AsyncIterator[TextPage], row: type[R]
) -> AsyncIterator[R]:
    async for positions, texts, _ in source:
        for cells in texts:
            yield row(positions, cells)
        del texts
