# Copied from wirewright's runtime. Change that, not this file.
"""Pagination by an offset or a page number, where the scheme was inferred.

Nothing says whether the server counts from 0 or from 1, so the first request has no
position, and the second shows how much the two overlap.
"""

from collections.abc import Sequence
from typing import Any

from ..client.core import BaseCore
from ..client.results import field_of
from ..operations.operation import Call
from .counting import CountingPager, OffsetPaging, PagePaging
from .pagers import Page, count_at, digest, fingerprint, unchecked


class _Opening:
    """Stands for the first page, to find its items again on the next."""

    def __init__(self, items: Sequence[object]) -> None:
        ids = {digest(field_of(item, "id")) for item in items}
        # An id stays the same where a counter or a signed URL does not.
        self._by_id = len(ids) == len(items) > 1
        self.marks = self.marks_of(items)

    def marks_of(self, items: Sequence[object]) -> list[bytes]:
        return [digest(field_of(one, "id") if self._by_id else one) for one in items]

    def find(self, items: Sequence[object]) -> int | None:
        """Where these items start within the first page, if they repeat it."""
        ours, theirs = self.marks, self.marks_of(items)
        if theirs[: len(ours)] == ours:
            return 0
        # With no position, some servers give all that they have.
        starts = (at for at, mark in enumerate(ours) if mark in theirs[:1])
        return next(
            (at for at in starts if ours[at : at + len(theirs)] == theirs), None
        )


class ProbingPager(CountingPager):
    """Takes neither the first position nor a total on trust."""

    def __init__(
        self, paging: OffsetPaging | PagePaging, core: BaseCore, call: Call[Any]
    ) -> None:
        super().__init__(paging, core, call)
        if self._by_items:
            self._first, self._position = None, self._given_position()
        self._is_at_start = self._position in (None, 0, "0", self._first)
        self._items_seen = 0 if self._is_at_start else None
        self._opening: _Opening | None = None
        self._to_skip = 0
        self._last_mark = b""
        self._last_length = self._longest = self._distinct_pages = 0
        self._looks_complete = False

    async def _advance(self) -> Page:
        call = self._call if self._position is None else self._at(self._position)
        response = await self._send(unchecked(call) if self._longest else call)
        if self._is_past_the_end(response.status_code):
            return self._end(Page(None, [], None))
        page, more = self._read(response)
        if not page.items:
            self._note_the_rest(page, more)
            return self._end(page)
        overlaps = await self._measure_overlap(page.items)
        mark = fingerprint(page.items)
        if not self._pages.repeats(mark):
            self._distinct_pages += 1
        elif not overlaps and not await self._repeat_is_honest(mark, None):
            # Past the end, some servers give the last page again.
            has_moved = self._distinct_pages > 1 and mark == self._last_mark
            if self._promised or not (has_moved or self._looks_complete):
                raise self._stuck(self._ignored)
            return self._end(page._replace(items=[]))
        self._last_mark, self._last_length = mark, len(page.items)
        self._longest = max(self._longest, self._last_length)
        skipped = min(self._to_skip, len(page.items))
        self._to_skip -= skipped
        self._position = self._position or 0
        self._move_on(len(page.items))
        if self._items_seen is not None:
            self._items_seen -= skipped
        self._promised = False
        self._note_the_rest(page, more)
        return page._replace(items=page.items[skipped:])

    def _is_past_the_end(self, status: int) -> bool:
        """After a full page, a 400 may be a limit on depth, which must not pass unseen."""
        if self._promised or not self._longest:
            return False
        was_last = self._looks_complete or self._last_length < self._longest
        return status in (404, 416) or (was_last and status in (400, 422))

    async def _measure_overlap(self, items: Sequence[object]) -> bool:
        """On the second page, find how many items have been handed over already."""
        opening, self._opening = self._opening, None
        if not self._longest and self._is_at_start and self._first is None:
            self._opening = _Opening(items)
        if opening is None:
            return False
        if self._by_items:
            self._to_skip = int(await self._offsets_start_at_1(opening, items))
        else:
            start = opening.find(items)
            self._first = 1 if start == 0 else 0
            self._to_skip = 0 if start is None else len(opening.marks) - start
        return self._to_skip > 0

    async def _offsets_start_at_1(
        self, opening: _Opening, items: Sequence[object]
    ) -> bool:
        first, second = opening.marks, opening.marks_of(items)
        if second[0] != first[-1] or len(set(first)) == 1 < len(first):
            return False
        # Two neighbours may really be the same.
        again = self._read(await self._send(unchecked(self._at(1))))[0]
        return opening.marks_of(again.items) == first

    def _note_the_rest(self, page: Page, more: bool | None) -> None:
        """Weigh the page's flag and its counts, to see whether more must follow."""
        total, seen = page.total, self._items_seen
        items_left = None if total is None or seen is None else total - seen
        pages_left = self._pages_left(page)
        if pages_left is None and self._opening and self._page_count:
            count = count_at(page.result, self._page_count)
            pages_left = None if count is None else count - 1
        # A count that has been overrun was not what it seemed to be.
        left = [n for n in (items_left, pages_left) if n is not None and n >= 0]
        if more is not None:
            self._promised, self._done = more, not more
        elif left:
            # An empty page is not counted, and a server may say that it has one.
            self._promised = bool(left[0] if page.items else items_left)
            self._looks_complete = not any(left)
            # It may also have been the length of this page.
            counts = (total, count_at(page.result, self._page_count))
            self._done = self._looks_complete and len(page.items) not in counts
