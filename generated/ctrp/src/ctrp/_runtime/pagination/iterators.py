# Copied from wirewright's runtime. Change that, not this file.
"""Iterates over a paged operation, holding one page at a time."""

from collections.abc import AsyncIterator, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..client.core import AsyncCore, BaseCore, Core, warn_if_deprecated
from ..operations.operation import Call
from ..transport.io import run_sync
from .pagers import CountingPager, CursorPager, LinkPager, Page, Pager, Paging

__all__ = [
    "CursorPaging",
    "LinkPaging",
    "OffsetPaging",
    "Page",
    "PagePaging",
    "async_items",
    "async_pages",
    "items",
    "pages",
]


@dataclass(frozen=True, kw_only=True)
class OffsetPaging(Paging):
    """The argument `parameter` says how many items to skip."""

    parameter: str


@dataclass(frozen=True, kw_only=True)
class PagePaging(Paging):
    """The argument `parameter` is the page's number."""

    parameter: str
    first: int = 1


@dataclass(frozen=True, kw_only=True)
class CursorPaging(Paging):
    """The argument `parameter` takes what the last page had at `next`."""

    parameter: str
    next: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class LinkPaging(Paging):
    """The next page's URL is at `next`, or else in the Link header."""

    next: Sequence[str] | None = None


def pages(core: Core, call: Call[Any]) -> Iterator[Page]:
    """Yield each page. Nothing is sent until the first is asked for."""
    return _pages(_pager(core, call))


def items(core: Core, call: Call[Any]) -> Iterator[Any]:
    """Yield the items of each page in turn."""
    return _items(_pager(core, call))


def async_pages(core: AsyncCore, call: Call[Any]) -> AsyncIterator[Page]:
    """Yield each page. Nothing is sent until the first is asked for."""
    return _async_pages(_pager(core, call))


def async_items(core: AsyncCore, call: Call[Any]) -> AsyncIterator[Any]:
    """Yield the items of each page in turn."""
    return _async_items(_pager(core, call))


def _pager(core: BaseCore, call: Call[Any]) -> Pager:
    warn_if_deprecated(call.operation)
    match paging := call.operation.paging:
        case OffsetPaging():
            return CountingPager(paging, core, call, paging.parameter, 0, by_items=True)
        case PagePaging(parameter=parameter, first=first):
            return CountingPager(paging, core, call, parameter, first, by_items=False)
        case CursorPaging():
            return CursorPager(paging, core, call, paging.parameter, paging.next)
        case LinkPaging():
            return LinkPager(paging, core, call, paging.next)
    raise TypeError(f"{call.operation.name} is not paged.")


# Each loop lets go of a page before it fetches the next.


def _pages(pager: Pager) -> Iterator[Page]:
    while page := run_sync(pager.next_page()):
        yield page
        del page


def _items(pager: Pager) -> Iterator[Any]:
    while page := run_sync(pager.next_page()):
        yield from page.items
        del page


async def _async_pages(pager: Pager) -> AsyncIterator[Page]:
    while page := await pager.next_page():
        yield page
        del page


async def _async_items(pager: Pager) -> AsyncIterator[Any]:
    while page := await pager.next_page():
        for item in page.items:
            yield item
        del page
