"""The four styles of paging, as rules that do no I/O."""

import hashlib
import json
import re
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..client.core import BaseCore
from ..client.results import field_of
from ..errors import PagingError
from ..operations.addresses import resolve
from ..operations.operation import Call
from ..transport.raw_response import RawResponse
from ..transport.redirects import move

_FAR_OFFSET = 1_000_000_000
_FAR_PAGE = 1_000_000
_MOST_EMPTY_PAGES = 1_000
_LINK = re.compile(r'<([^<>]*)>((?:\s*;\s*[\w*-]+\s*(?:=\s*(?:"[^"]*"|[^\s;,"]*))?)*)')
_RELATION = re.compile(r';\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]*))', re.IGNORECASE)


class Page(NamedTuple):
    """What the plain method would return, with the items and the total found in it."""

    result: Any
    items: list[Any]
    total: int | None


@dataclass(frozen=True, kw_only=True)
class Paging:
    """`size` is an argument's name; the rest are paths of wire names into the result."""

    size: str | None = None
    default_size: int | None = None
    items: Sequence[str] = ()
    more: Sequence[str] | None = None
    total: Sequence[str] | None = None


class _History:
    """Notices a repeat in bounded memory: soon by a window, at last by a checkpoint."""

    def __init__(self) -> None:
        self._recent: deque[bytes] = deque(maxlen=256)
        self._checkpoint = b""
        self._count = 0

    def repeats(self, mark: bytes) -> bool:
        if mark == self._checkpoint or mark in self._recent:
            return True
        self._recent.append(mark)
        self._count += 1
        if self._count.bit_count() == 1:
            self._checkpoint = mark
        return False


class Pager(ABC):
    """The state of one walk through the pages."""

    def __init__(self, paging: Paging, core: BaseCore, call: Call[Any]) -> None:
        self._paging = paging
        self._core = core
        self._call = call
        self._pages = _History()
        self._done = False
        self._problem: str | None = None
        """Why the walk cannot go on after the page that was handed over last."""
        if paging.size and call.arguments.get(paging.size) in (None, 0):
            self._call = self._with(paging.size, paging.default_size)

    async def next_page(self) -> Page | None:
        """Fetch the next page, or give None after the last."""
        if self._problem:
            raise self._stuck(self._problem)
        return None if self._done else await self._advance()

    @abstractmethod
    async def _advance(self) -> Page: ...

    def _with(self, argument: str, value: object) -> Call[Any]:
        return replace(self._call, arguments={**self._call.arguments, argument: value})

    def _read(self, response: RawResponse) -> tuple[Page, bool | None]:
        """Give the page, and its word on whether more follow."""
        paging, result = self._paging, self._core.results.read(response)
        items = value_at(result, paging.items)
        if not isinstance(items, list | None):
            raise response.unreadable("its items are not a list")
        total = str(value_at(result, paging.total)) if paging.total else ""
        more = str(value_at(result, paging.more)).lower() if paging.more else ""
        page = Page(result, items or [], int(total) if total.isdecimal() else None)
        return page, {"true": True, "1": True, "false": False, "0": False}.get(more)

    def _stuck(self, reason: str) -> PagingError:
        name = self._call.operation.name
        return PagingError(f"Paging through {name} makes no progress: {reason}.")


class CountingPager(Pager):
    """Counts items for an offset, or else pages."""

    def __init__(
        self,
        paging: Paging,
        core: BaseCore,
        call: Call[Any],
        parameter: str,
        first: int,
        by_items: bool,
    ) -> None:
        super().__init__(paging, core, call)
        self._parameter = parameter
        self._by_items = by_items
        self._first = first
        given = call.arguments.get(parameter)
        self._position: Any = first if given is None else given
        self._items_seen = 0 if self._position == first else None
        self._honest_repeat = b""
        self._promised = False
        """Whether the last page said that more follow."""

    async def _advance(self) -> Page:
        prepared = self._core.prepare(self._with(self._parameter, self._position))
        page, more = self._read(await self._core.get_response(prepared))
        count, total = len(page.items), page.total
        passed = self._move_on(count)
        left = None if total is None or passed is None else total - passed
        is_bounded = more is not None or left is not None
        if is_bounded:
            self._promised = bool(left and left > 0) if more is None else more
        if not count:
            if self._promised:
                raise self._stuck("a page is empty, although more items are promised")
            self._done = True
            return page
        self._done = is_bounded and not self._promised
        self._promised &= is_bounded
        mark = _fingerprint(page.items)
        if self._pages.repeats(mark) and more is not False:
            overran = left is not None and left < 0
            if overran or not await self._repeat_is_honest(mark, total):
                raise self._stuck(f"the server ignores {self._parameter}")
        return page

    def _move_on(self, count: int) -> int | None:
        """Step past a page; give how many items now lie behind, where that is known."""
        is_text = isinstance(self._position, str)
        position = int(self._position) + (count if self._by_items else 1)
        self._position = str(position) if is_text else position
        if self._by_items:
            return position
        if self._items_seen is not None:
            self._items_seen += count
        return self._items_seen

    async def _repeat_is_honest(self, mark: bytes, total: int | None) -> bool:
        """Rows may really be identical. If so, a page past the end is not the same again."""
        if mark == self._honest_repeat:
            return True
        far = _FAR_OFFSET if self._by_items else _FAR_PAGE
        beyond = self._first + (far if total is None else total)
        call = _unchecked(self._with(self._parameter, beyond))
        response = await self._core.get_response(self._core.prepare(call))
        # Refusing such a position also shows that the server looks at it.
        refused = response.status_code in (400, 404, 416, 422)
        if not refused and _fingerprint(self._read(response)[0].items) == mark:
            return False
        self._honest_repeat = mark
        return True


class _PointedPager(Pager):
    """Each page points at the next."""

    def __init__(self, paging: Paging, core: BaseCore, call: Call[Any]) -> None:
        super().__init__(paging, core, call)
        self._pointers = _History()
        self._empty_pages = 0

    def _follow(
        self, page: Page, more: bool | None, pointer: object, noun: str
    ) -> None:
        repeated = bool(page.items) and self._pages.repeats(_fingerprint(page.items))
        self._empty_pages = 0 if page.items else self._empty_pages + 1
        if more is False or pointer in (None, ""):
            self._done = True
            if more:
                self._problem = f"more items are promised, but there is no {noun}"
        elif self._pointers.repeats(_digest(str(pointer))):
            self._problem = f"the server repeats a {noun}"
            if repeated:
                raise self._stuck(self._problem)
        elif self._empty_pages >= _MOST_EMPTY_PAGES:
            self._problem = f"{_MOST_EMPTY_PAGES} pages in a row were empty"


class CursorPager(_PointedPager):
    """Sends each page's cursor back as an argument."""

    def __init__(
        self,
        paging: Paging,
        core: BaseCore,
        call: Call[Any],
        parameter: str,
        next: Sequence[str],
    ) -> None:
        super().__init__(paging, core, call)
        self._parameter, self._next = parameter, next
        self._next_call = self._call

    async def _advance(self) -> Page:
        page, more = self._read(
            await self._core.get_response(self._core.prepare(self._next_call))
        )
        cursor = value_at(page.result, self._next)
        self._follow(page, more, cursor, "cursor")
        # The first call was checked, and a cursor is the server's own.
        self._next_call = _unchecked(self._with(self._parameter, cursor))
        return page


class LinkPager(_PointedPager):
    """Goes to the URL that each page gives."""

    def __init__(
        self,
        paging: Paging,
        core: BaseCore,
        call: Call[Any],
        next: Sequence[str] | None,
    ) -> None:
        super().__init__(paging, core, call)
        self._next = next
        self._draft = self._first_draft = core.prepare(self._call)
        self._pointers.repeats(_digest(self._draft.url))

    async def _advance(self) -> Page:
        response = await self._core.get_response(self._draft)
        page, more = self._read(response)
        link = value_at(page.result, self._next) if self._next else _next_link(response)
        url = (
            resolve(response.prepared.url, link)
            if link and isinstance(link, str)
            else None
        )
        self._follow(page, more, url, "link")
        if url is not None:
            # Once a walk has left our origin, a stranger chooses its links.
            start = self._draft if self._draft.foreign else self._first_draft
            self._draft = move(start, url, response.secrets)
        elif link and more is not False:
            self._problem = "the next link is not an http or https URL"
        return page


def _unchecked(call: Call[Any]) -> Call[Any]:
    return replace(call, options={**(call.options or {}), "validate": False})


def value_at(value: object, path: Sequence[str]) -> Any:
    """Follow wire names into a result; None where the path ends early."""
    for wire_name in path:
        value = field_of(value, wire_name)
    return value


def _next_link(response: RawResponse) -> str | None:
    # Response.links cuts a URL at its first semicolon, and misses rel="next last".
    for url, parameters in _LINK.findall(response.headers.get("Link", "")):
        relation = _RELATION.search(parameters)
        if relation and "next" in (relation[1] or relation[2] or "").lower().split():
            return str(url)
    return None


def _fingerprint(items: Sequence[object]) -> bytes:
    """Stands for a page, so that the page itself need not be kept."""

    def plain(value: Any) -> object:
        return value.to_dict() if hasattr(value, "to_dict") else str(value)

    sample = [len(items), items[:1], items[len(items) // 2 :][:1], items[-1:]]
    return _digest(json.dumps(sample, default=plain))


def _digest(text: str) -> bytes:
    return hashlib.blake2b(text.encode("utf-8", "replace"), digest_size=16).digest()
