# Copied from wirewright's runtime. Change that, not this file.
"""Pagination by offset through a table that is edited while it is read.

When a row before the offset leaves or joins the result, the rest shift, and one would
be skipped or repeated. So each page starts with the last row of the page before: if
another row stands there, they have shifted.
"""

from dataclasses import replace
from typing import Any

from ..client.core import BaseCore, warn_if_deprecated
from ..errors import PagingError
from ..operations.operation import Call
from ..pagination.iterators import OffsetPaging, Page
from ..pagination.pagers import value_at
from .pages import PageReader, TextPage
from .rows import Row

_FLAGS = {"true": True, "1": True, "false": False, "0": False}


class ShiftError(PagingError):
    """Rows moved between two pages, so going on would skip or repeat one."""


class OverlappingPager:
    """A request that fails changes nothing, so the same page can be asked for again."""

    def __init__(self, core: BaseCore, call: Call[Any], row: type[Row]) -> None:
        warn_if_deprecated(call.operation)
        paging, table = call.operation.paging, row.__table__
        assert isinstance(paging, OffsetPaging)
        self._core, self._paging = core, paging
        self._reader = PageReader(core.results, call, row)
        self._identity = table.identity
        self._call = call
        self._added: list[str] = []
        names = call.body.get(table.select) if isinstance(call.body, dict) else None
        if isinstance(names, list) and names:
            self._added = [name for name in self._identity if name not in names]
            body = {**call.body, table.select: [*names, *self._added]}
            self._call = replace(call, body=body)
        self._size: Any = call.arguments.get(paging.size or "") or paging.default_size
        self._start: Any = call.arguments.get(paging.parameter) or 0
        self._rows_read = 0
        self._last_row: object = None
        self._total: int | None = None
        self._overlap = 0
        self._promised = self._done = False

    async def next_page(self) -> TextPage | None:
        """Fetch the next page, without the row that it repeats; None after the last."""
        if self._done:
            return None
        call = self._next_call()
        response = await self._core.get_response(self._core.prepare(call))
        paging, result = self._paging, self._core.results.read(response)
        items = value_at(result, paging.items)
        if not isinstance(items, list | None):
            raise response.unreadable("its items are not a list")
        total = str(value_at(result, paging.total)) if paging.total else ""
        more = str(value_at(result, paging.more)).lower() if paging.more else ""
        page = Page(result, items or [], int(total) if total.isdecimal() else None)
        texts = self._reader.read(page, response, self._rows_read - self._overlap)
        self._check_for_shift(texts)
        rows = texts.rows[self._overlap :]
        self._move_past(texts, _FLAGS.get(more), call)
        shown = {n: at for n, at in texts.positions.items() if n not in self._added}
        return TextPage(shown, rows, texts.total)

    def _next_call(self) -> Call[Any]:
        paging, offset, size = self._paging, self._start, self._size
        if self._rows_read:
            offset = type(offset)(int(offset) + self._rows_read - self._overlap)
        if self._overlap and size in (1, "1"):
            size = type(size)(2)
        arguments = {**self._call.arguments, paging.parameter: offset}
        if paging.size:
            arguments[paging.size] = size
        return replace(self._call, arguments=arguments)

    def _check_for_shift(self, page: TextPage) -> None:
        if self._overlap:
            has_shifted = not page.rows or self._mark(page, 0) != self._last_row
        else:
            # A server that gives one row at a time leaves only its total to go by.
            has_shifted = len({self._total, page.total} - {None}) > 1
        if has_shifted:
            raise ShiftError(
                f"The rows of {self._call.operation.name} shifted after row"
                f" {self._rows_read}, as the data changed while it was read. Going on"
                " would skip or repeat a row: start again."
            )

    def _move_past(self, page: TextPage, more: bool | None, call: Call[Any]) -> None:
        fresh = len(page.rows) - self._overlap
        passed = int(self._start) + self._rows_read + fresh
        left = None if page.total is None else page.total - passed
        promised = more if more is not None or left is None else left > 0
        if not page.rows and (self._promised if promised is None else promised):
            raise self._stuck("a page is empty, although more items are promised")
        self._done = not page.rows or promised is False
        if self._done:
            return
        last_row = self._mark(page, -1)
        if fresh and last_row == self._last_row and (left is None or left < 0):
            raise self._stuck(f"the server ignores {self._paging.parameter}")
        was_asked_for_one = call.arguments.get(self._paging.size or "") in (1, "1")
        self._overlap = int(len(page.rows) > 1 or was_asked_for_one)
        self._rows_read += fresh
        self._last_row, self._total = last_row, page.total
        self._promised = bool(promised)

    def _mark(self, page: TextPage, index: int) -> object:
        """Stand for a row: by its identifying cells, or else by all."""
        cells, positions = page.rows[index], page.positions
        mark = [cells[positions[name]] for name in self._identity if name in positions]
        return mark if any(mark) else cells

    def _stuck(self, reason: str) -> PagingError:
        name = self._call.operation.name
        return PagingError(f"Pagination of {name} makes no progress: {reason}.")
