# Copied from wirewright's runtime. Change that, not this file.
"""Serves a list of items as the pages of a paginated operation."""

from collections.abc import Sequence
from typing import Any

from ..operations.operation import Operation
from ..pagination.iterators import CursorPaging, LinkPaging, PagePaging
from ..pagination.pagers import Paging, value_at
from .calls import FakeCall
from .responses import PartialReply

_LINK_PARAMETER = "fake_offset"


class Pages:
    """Responds to each call with the page that it asks for."""

    def __init__(
        self, operation: Operation[Any], items: list[Any], page_size: int | None
    ) -> None:
        assert isinstance(operation.paging, Paging)
        self._paging = operation.paging
        self._items = items
        self._page_size = page_size

    def whole(self) -> PartialReply:
        """All the items as one page, to check them against the document."""
        return self._reply(self._items, {}, {})

    def __call__(self, call: FakeCall) -> PartialReply:
        paging, count = self._paging, len(self._items)
        asked = int(call.arguments.get(paging.size or "") or 0)
        size = min(filter(None, (asked, self._page_size)), default=count)
        start = self._start(call, size)
        end = start + size
        fields: dict[Sequence[str], object] = {}
        headers = {}
        if paging.total:
            fields[tuple(paging.total)] = count
        if paging.more:
            fields[tuple(paging.more)] = end < count
        match paging:
            case PagePaging(pages=[_, *_] as path):
                fields[tuple(path)] = -(-count // (size or 1))
            case CursorPaging() | LinkPaging() if end < count:
                pointer = str(end)
                if isinstance(paging, LinkPaging):
                    pointer = str(call.request.url.copy_set_param(_LINK_PARAMETER, end))
                if paging.next:
                    fields[tuple(paging.next)] = pointer
                elif paging.header:
                    headers[paging.header] = pointer
                elif isinstance(paging, LinkPaging):
                    headers["Link"] = f'<{pointer}>; rel="next"'
        return self._reply(self._items[start:end], fields, headers)

    def _start(self, call: FakeCall, size: int) -> int:
        paging = self._paging
        if isinstance(paging, LinkPaging):
            return int(call.request.url.params.get(_LINK_PARAMETER, 0))
        given = value_at(call.arguments.get(paging.parameter), paging.inside)
        if paging.body:
            given = value_at(call.body, paging.body)
        if given in (None, ""):
            return 0
        if isinstance(paging, PagePaging):
            first = 1 if paging.first is None else paging.first
            return max(int(given) - first, 0) * size
        if isinstance(paging, CursorPaging) and paging.last_item:
            keys = [str(value_at(item, paging.last_item)) for item in self._items]
            assert str(given) in keys, f"No item of {call.operation} is {given!r}."
            return keys.index(str(given)) + 1
        return int(given)

    def _reply(
        self,
        items: list[Any],
        fields: dict[Sequence[str], object],
        headers: dict[str, str],
    ) -> PartialReply:
        if table := self._items and getattr(self._items[0], "__table__", None):
            rows = [row.to_texts() for row in items]
            columns = list(dict.fromkeys(name for row in rows for name in row))
            fields[tuple(table.header)] = columns
            items = [[row.get(name) for name in columns] for row in rows]
        if not (path := self._paging.items):
            return PartialReply(items, headers=headers)
        page: dict[str, Any] = {}
        for (*outer, name), value in {**fields, tuple(path): items}.items():
            parent = page
            for step in outer:
                parent = parent.setdefault(step, {})
            parent[name] = value
        return PartialReply(page, headers=headers, checked=tuple(path))
