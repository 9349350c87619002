"""Serves a finite, repeatable set of distinct items, a page at a time."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from wirewright.api.paging_record import Paging
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Content, Operation
from wirewright.api.table_record import Table
from wirewright.mock.checking import Call
from wirewright.mock.data import counted_on, value_at, with_value, without, words_of
from wirewright.mock.messages import ErrorResponse
from wirewright.mock.shapes import as_text
from wirewright.mock.tables import Rows
from wirewright.mock.values import Values
from wirewright.samples import NoSample

ITEMS = 25

_USUAL_SIZE = 10
# A link needs to say where it leads, and the document has no parameter for that.
_LINK_OFFSET = "mock-offset"
_OFFSET = re.compile(r"[0-9]{1,9}")


class Pages:
    def __init__(self, operation: Operation, paging: Paging, values: Values) -> None:
        self._operation = operation
        self._paging = paging
        self._first = 1 if paging.first is None else paging.first
        self._values = values
        # Every format of the response gets the same items.
        self._content = operation.results[0]
        self._root = operation.unwrap[:1] if operation.unwrap else ()
        self._shape = values.shape(self._content).at(*self._root)
        self._example = values.data(self._content)

    def page(self, call: Call) -> tuple[Any, dict[str, str]]:
        """The data of one page, and its headers."""
        paging, table, data = self._paging, self._operation.table, self._example
        items: list[Any]
        if table:
            names, items = self._rows(table).query(call)
            data = self._with(data, table.header, names)
        else:
            items = self._items
        size = self._size(call)
        # A pager that waits for an empty page would never end if its offset were ignored.
        is_unpaged = not size and table and (paging.more or paging.total)
        start = 0 if is_unpaged else self._start(call, size or len(items))
        end = start + size if size else len(items)
        page, more = items[start:end], end < len(items)
        data = self._with(data, paging.items, page)
        data = self._with_echoes(data, start, size, len(page))
        for path, value in ((paging.total, len(items)), (paging.more, more)):
            if path:
                data = self._with_typed(data, path, value)
        if paging.pages:
            count = -(-len(items) // size) if size else 1
            data = self._with_typed(data, paging.pages, count)
        following = _link(call, end) if paging.style == "link" else str(end)
        if paging.next and paging.style in ("cursor", "link"):
            if more:
                return self._with_typed(data, paging.next, following), {}
            return self._with_no_next(data), {}
        if paging.header:
            # Empty on the last page, in place of the header's example.
            return data, {paging.header: following if more else ""}
        has_link = more and paging.style == "link"
        return data, {"Link": f'<{following}>; rel="next"'} if has_link else {}

    def _with(self, data: Any, path: tuple[str, ...], value: Any) -> Any:
        return with_value(data, (*self._root, *path), value)

    def _with_typed(self, data: Any, path: tuple[str, ...], value: Any) -> Any:
        """A count, a flag or a cursor is text where the document says so."""
        shape = self._shape.at(*path)
        is_declared = shape.is_scalar and "any" not in shape.kinds
        return self._with(
            data, path, shape.typed(as_text(value)) if is_declared else value
        )

    def _with_echoes(self, data: Any, start: int, size: int, count: int) -> Any:
        """Keep the example's own account of the page from contradicting this one."""
        paging, echoes = self._paging, {"count": count}
        if paging.size:
            echoes[paging.size.wire_name] = size
        if paging.parameter and paging.style in ("offset", "page"):
            number = self._first + start // (size or ITEMS)
            echoes[(paging.parameter.wire_name, *paging.inside)[-1]] = (
                number if paging.style == "page" else start
            )
        for holder in dict.fromkeys([(), paging.total[:-1], paging.more[:-1]]):
            for name, value in echoes.items():
                if "integer" in self._shape.at(*holder, name).kinds:
                    changed = self._with(data, (*holder, name), value)
                    is_declared = name in self._shape.at(*holder).names
                    data = changed if is_declared and self._fits(changed) else data
        return data

    def _with_no_next(self, data: Any) -> Any:
        null = self._with(data, self._paging.next, None)
        absent = without(null, (*self._root, *self._paging.next))
        empty = self._with(data, self._paging.next, "")
        return next(filter(self._fits, (null, absent, empty)), absent)

    def _fits(self, data: Any) -> bool:
        return self._values.fits(self._content, data)

    def _size(self, call: Call) -> int:
        """0 stands for all."""
        parameter = self._paging.size
        defaults = parameter.docs.default if parameter else ()
        sizes = (_argument(call, parameter), *defaults, self._paging.default_size)
        usual = 0 if self._paging.is_inferred else _USUAL_SIZE
        return next((n for n in map(_whole, sizes) if n is not None), usual)

    def _start(self, call: Call, size: int) -> int:
        paging = self._paging
        given = value_at(_argument(call, paging.parameter), paging.inside)
        if paging.body:
            given = value_at(call.body, paging.body)
        if paging.style == "offset":
            return _whole(given) or 0
        if paging.style == "page":
            number = _whole(given)
            return 0 if number is None else max(number - self._first, 0) * size
        if paging.style == "link":
            given = dict(call.request.query_pairs).get(_LINK_OFFSET)
        if given in (None, ""):
            return 0
        if paging.last_item:
            keys = [as_text(value_at(one, paging.last_item)) for one in self._items]
            if as_text(given) in keys:
                return keys.index(as_text(given)) + 1
        elif _OFFSET.fullmatch(as_text(given)):
            return int(given)
        if paging.is_inferred:
            return 0
        raise ErrorResponse(400, f"the {paging.style} is not one that this server gave")

    @property
    def _shown(self) -> list[Any]:
        found = value_at(self._example, (*self._root, *self._paging.items))
        return found if isinstance(found, list) else []

    def _rows(self, table: Table) -> Rows:
        header = value_at(self._example, (*self._root, *table.header)) or ()
        shown = [
            dict(zip(header, row, strict=False))
            for row in self._shown
            if isinstance(row, list)
        ]
        return Rows(self._operation, table, shown, ITEMS)

    @cached_property
    def _items(self) -> list[Any]:
        """The example's items come first, then copies with new IDs."""
        seeds = self._shown or list(self._built(1))
        if cursor := self._paging.last_item:
            seeds = [seed for seed in seeds if value_at(seed, cursor) is not None]
            seeds = seeds or list(self._built(1))
        if self._paging.is_inferred:
            # Nobody asked for pages, so the response stays as near the example as it can.
            return seeds
        key = _identifying(seeds[0]) if seeds else None
        found: dict[str, Any] = {}
        for item in self._candidates(seeds, key):
            identity = item.get(key, item) if isinstance(item, dict) else item
            mark = json.dumps(identity, sort_keys=True)
            if mark not in found and (item in seeds or self._is_an_item(item)):
                found[mark] = item
            if len(found) == ITEMS:
                break
        return list(found.values())

    def _candidates(self, seeds: list[Any], key: str | None) -> Iterator[Any]:
        yield from seeds
        for step in range(1, 2 * ITEMS if seeds else 0):
            seed = seeds[step % len(seeds)]
            if key and isinstance(seed, dict):
                yield seed | {key: counted_on(seeds[0][key], step)}
            else:
                yield counted_on(seed, step)
        yield from self._built(2 * ITEMS)

    def _built(self, count: int) -> Iterator[Any]:
        with suppress(NoSample):
            for variant in range(count):
                yield self._values.samples.value(
                    self._paging.item, "response", variant=variant
                )

    def _is_an_item(self, item: Any) -> bool:
        path = (*self._root, *self._paging.items)
        page = with_value(self._example, path, [item])
        faults = self._values.faults(self._content, page)
        return not any(fault.path[: len(path) + 1] == (*path, 0) for fault in faults)

    def serves(self, content: Content) -> bool:
        return content.type == self._content.type


def _identifying(item: Any) -> str | None:
    """The property that most likely tells one item from another."""
    fields = item.items() if isinstance(item, dict) else ()
    names: list[str] = [name for name, value in fields if type(value) in (int, str)]
    for wanted in ("id", "uuid", "key", "name"):
        alike = [name for name in names if words_of(name)[-1:] == [wanted]]
        if alike:
            return min(alike, key=len)
    return None


def _argument(call: Call, parameter: Parameter | None) -> Any:
    return call.arguments.get(parameter.name) if parameter else None


def _whole(value: Any) -> int | None:
    """A number that is negative, where a schema lets one pass, counts as not given."""
    if isinstance(value, str) and _OFFSET.fullmatch(value):
        return int(value)
    return (
        int(min(value, 10**9)) if type(value) in (int, float) and value >= 0 else None
    )


def _link(call: Call, offset: int) -> str:
    request = call.request
    pairs = [
        pair
        for pair in request.query.split("&")
        if pair and not pair.startswith(f"{_LINK_OFFSET}=")
    ]
    query = "&".join([*pairs, f"{_LINK_OFFSET}={offset}"])
    return f"{request.origin}{request.path}?{query}"
