# Copied from wirewright's runtime. Change that, not this file.
"""Iterates over a paginated operation, holding one page at a time."""

from collections.abc import AsyncIterator, Iterator
from typing import Any

from ..client.core import AsyncCore, BaseCore, Core, warn_if_deprecated
from ..operations.operation import Call
from ..transport.io import run_sync
from .counting import CountingPager, OffsetPaging, PagePaging
from .following import CursorPager, CursorPaging, LinkPager, LinkPaging
from .pagers import Page, Pager
from .probing import ProbingPager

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
        case OffsetPaging() | PagePaging():
            kind = ProbingPager if paging.inferred else CountingPager
            return kind(paging, core, call)
        case CursorPaging():
            return CursorPager(paging, core, call)
        case LinkPaging():
            return LinkPager(paging, core, call)
    raise TypeError(f"{call.operation.name} is not paginated.")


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
