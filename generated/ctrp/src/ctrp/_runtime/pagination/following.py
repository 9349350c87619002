# Copied from wirewright's runtime. Change that, not this file.
"""Pagination in which each page points at the next, by a cursor or a link."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..client.core import BaseCore
from ..client.results import field_of
from ..operations.addresses import resolve
from ..operations.operation import Call
from ..transport.prepared_request import PreparedRequest
from ..transport.raw_response import RawResponse
from ..transport.redirects import move
from .link_header import next_link
from .pagers import (
    History,
    Page,
    Pager,
    Paging,
    digest,
    fingerprint,
    unchecked,
    value_at,
)

_MOST_EMPTY_PAGES = 1_000
# A base64 cursor may start with a slash, but has no question mark.
_URL = re.compile(r"https?://|[^?]*\?.*=", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class CursorPaging(Paging):
    """The cursor is at `next` in the result, in `header`, or at `last_item` in that."""

    next: Sequence[str] = ()
    header: str | None = None
    last_item: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class LinkPaging(Paging):
    """The next page's URL is at `next`, in `header`, or else in the Link header.

    With a `parameter`, what is no URL is sent as that argument.
    """

    next: Sequence[str] | None = None
    header: str | None = None
    by_get: bool = False
    """Links are fetched with GET, whatever the operation's own method."""


class _FollowingPager(Pager):
    def __init__(self, paging: Paging, core: BaseCore, call: Call[Any]) -> None:
        super().__init__(paging, core, call)
        self._pointers = History()
        self._empty_pages = 0

    def _follow(
        self, page: Page, more: bool | None, pointer: object, noun: str
    ) -> None:
        repeated = bool(page.items) and self._pages.repeats(fingerprint(page.items))
        self._empty_pages = 0 if page.items else self._empty_pages + 1
        if more is False or pointer in (None, ""):
            self._done = True
            if more:
                self._dead_end = f"more items are promised, but there is no {noun}"
        elif self._pointers.repeats(digest(str(pointer))):
            self._dead_end = f"the server repeats a {noun}"
            if repeated:
                raise self._stuck(self._dead_end)
        elif self._empty_pages >= _MOST_EMPTY_PAGES:
            self._dead_end = f"{_MOST_EMPTY_PAGES} pages in a row were empty"

    def _unless_final(self, cursor: object, more: bool | None) -> Any:
        """Some servers end with a cursor that would start the list again."""
        is_final = self._paging.inferred and not more and cursor in (0, "0", -1, "-1")
        return None if is_final else cursor


class CursorPager(_FollowingPager):
    """Sends each page's cursor back."""

    _paging: CursorPaging

    def __init__(self, paging: CursorPaging, core: BaseCore, call: Call[Any]) -> None:
        super().__init__(paging, core, call)
        self._next_call = self._call

    async def _advance(self) -> Page:
        paging, response = self._paging, await self._send(self._next_call)
        page, more = self._read(response)
        if paging.last_item:
            cursor = value_at(page.items[-1], paging.last_item) if page.items else None
            if page.items and more is None:
                more = True
        elif paging.header:
            cursor = self._unless_final(response.headers.get(paging.header), more)
        else:
            cursor = self._unless_final(value_at(page.result, paging.next), more)
        self._follow(page, more, cursor, "cursor")
        self._next_call = unchecked(self._at(cursor))
        return page


class LinkPager(_FollowingPager):
    """Goes to the URL that each page gives."""

    _paging: LinkPaging

    def __init__(self, paging: LinkPaging, core: BaseCore, call: Call[Any]) -> None:
        super().__init__(paging, core, call)
        self._request = self._pattern = core.prepare(self._call)
        self._pointers.repeats(digest(self._request.url))
        if paging.by_get:
            self._pattern = _as_get(self._request)

    async def _advance(self) -> Page:
        response = await self._core.get_response(self._request)
        page, more = self._read(response)
        link = self._unless_final(self._link(page, response), more)
        if link and self._paging.parameter and not _URL.match(str(link)):
            self._follow(page, more, link, "cursor")
            self._request = self._core.prepare(unchecked(self._at(link)))
            return page
        is_text = link and isinstance(link, str)
        url = resolve(response.prepared.url, link) if is_text else None
        self._follow(page, more, url, "link")
        if url is not None:
            # Once a link or a redirect has left our origin, a stranger chooses the links.
            start = replace(self._pattern, foreign=response.prepared.foreign)
            self._request = move(start, url, response.secrets)
        elif link and more is not False:
            self._dead_end = "the next link is not an http or https URL"
        return page

    def _link(self, page: Page, response: RawResponse) -> object:
        if self._paging.next:
            link = value_at(page.result, self._paging.next)
            # JSON:API allows a link to be an object.
            return field_of(link, "href") or link
        if self._paging.header:
            return response.headers.get(self._paging.header)
        return next_link(response.headers.get("Link", ""))


def _as_get(request: PreparedRequest) -> PreparedRequest:
    headers = {k: v for k, v in request.headers.items() if k != b"content-type"}
    return replace(request, method="GET", data=None, headers=headers)
