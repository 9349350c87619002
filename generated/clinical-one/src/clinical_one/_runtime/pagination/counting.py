# Copied from wirewright's runtime. Change that, not this file.
"""Pagination by an offset or a page number."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..client.core import BaseCore
from ..operations.operation import Call
from .pagers import Page, Pager, Paging, count_at, fingerprint, unchecked

_FAR_OFFSET = 1_000_000_000
_FAR_PAGE = 1_000_000


@dataclass(frozen=True, kw_only=True)
class OffsetPaging(Paging):
    """The position says how many items to skip."""


@dataclass(frozen=True, kw_only=True)
class PagePaging(Paging):
    """The position is the page's number. With `first` None, the server shows it."""

    first: int | None = 1
    pages: Sequence[str] | None = None
    """Where the result has the number of pages."""


class CountingPager(Pager):
    """Counts items for an offset, or else pages."""

    def __init__(
        self, paging: OffsetPaging | PagePaging, core: BaseCore, call: Call[Any]
    ) -> None:
        super().__init__(paging, core, call)
        self._by_items = isinstance(paging, OffsetPaging)
        self._first = paging.first if isinstance(paging, PagePaging) else 0
        self._page_count = paging.pages if isinstance(paging, PagePaging) else None
        given = self._given_position()
        self._position: Any = self._first if given is None else given
        self._items_seen = 0 if self._position == self._first else None
        self._honest_repeat = b""
        self._promised = False
        """Whether the last page said that more follow."""

    async def _advance(self) -> Page:
        page, more = self._read(await self._send(self._at(self._position)))
        self._move_on(len(page.items))
        passed = int(self._position) if self._by_items else self._items_seen
        left = None if page.total is None or passed is None else page.total - passed
        rest = self._pages_left(page) if left is None else left
        is_bounded = more is not None or rest is not None
        if is_bounded:
            self._promised = bool(rest and rest > 0) if more is None else more
        if not page.items:
            return self._end(page)
        self._done = is_bounded and not self._promised
        self._promised &= is_bounded
        mark = fingerprint(page.items)
        if self._pages.repeats(mark) and more is not False:
            overran = left is not None and left < 0
            if overran or not await self._repeat_is_honest(mark, page.total):
                raise self._stuck(self._ignored)
        return page

    def _move_on(self, count: int) -> None:
        position = int(self._position) + (count if self._by_items else 1)
        self._position = str(position) if isinstance(self._position, str) else position
        if self._items_seen is not None:
            self._items_seen += count

    def _pages_left(self, page: Page) -> int | None:
        count = count_at(page.result, self._page_count)
        if count is None or self._first is None:
            return None
        return count - (int(self._position) - self._first)

    def _end(self, empty: Page) -> Page:
        if self._promised:
            raise self._stuck("a page is empty, although more items are promised")
        self._done = True
        return empty

    @property
    def _ignored(self) -> str:
        name = self._paging.parameter or ".".join(self._paging.body)
        return f"the server ignores {name}"

    async def _repeat_is_honest(self, mark: bytes, total: int | None) -> bool:
        """Rows may really be identical. If so, a page past the end is not the same again."""
        if mark == self._honest_repeat:
            return True
        far = _FAR_OFFSET if self._by_items else _FAR_PAGE
        beyond = (self._first or 0) + (far if total is None else total)
        response = await self._send(unchecked(self._at(beyond)))
        # Rejecting such a position also shows that the server looks at it.
        rejected = response.status_code in (400, 404, 416, 422)
        if not rejected and fingerprint(self._read(response)[0].items) == mark:
            return False
        self._honest_repeat = mark
        return True
