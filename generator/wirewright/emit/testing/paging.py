"""The test of an `_iter` method: two pages, and the requests that fetch them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from wirewright.api.paging_record import Paging
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.api.table_record import Table
from wirewright.api.types import ANY, ListOf, Model, Scalar, Type, resolve, without_null
from wirewright.emit.sample_calls.planner import Call, Planner, columns_of, successes_of
from wirewright.emit.testing import wire
from wirewright.emit.testing.steps import Steps
from wirewright.emit.testing.views import PaginationTest
from wirewright.samples import NoSample
from wirewright.samples.fitting import fits, narrow, type_inside
from wirewright.samples.sampler import schema_of
from wirewright.samples.xml_text import plain_text

_NEXT_URL = f"{wire.BASE_URL}/next"
_ABSENT: Any = object()
# For each type of column: the text of a cell, and what it is read as.
_CELLS = {
    "text": ("text {}", Scalar("string")),
    "integer": ("{}", Scalar("integer")),
    "decimal": ("{}.50", Scalar("decimal-text")),
    "timestamp": ("2024-01-0{}T09:30:00Z", Scalar("date-time")),
}


def add_paging_test(steps: Steps, planner: Planner, name: str) -> None:
    operation, values = steps.operation, steps.module.values
    paging, table = operation.paging, operation.table
    assert paging
    call = _first_call(planner, operation, paging)
    pages = _Pages(planner, call, paging)
    call = sent = _at(planner, call, paging, pages.start if pages.needs_start else None)
    if table:
        columns, sent = columns_of(table), _as_sent(planner, call, table)
        items: list[Any] = [
            [_CELLS[column.type][0].format(row) for column in columns] for row in (1, 2)
        ]
        pages.put(table.header, [column.wire_name for column in columns])
    else:
        items = pages.two_items()
    if paging.size and not any(one is paging.size for one, _ in call.arguments):
        sent = _with(sent, paging.size, paging.default_size)
    responses, requests = [], []
    for number, (position, page, headers) in enumerate(pages.holding(items)):
        payload = planner.payload_of(pages.content, pages.media_type, page)
        responses.append(steps.response(pages.status, payload, headers))
        if paging.style == "link" and number:
            head = wire.head_of(replace(operation, path="/next"), [], steps.api.schemes)
            request = steps.request(sent, with_body=False)
            requests.append(request._replace(url=head.url, query=head.query))
        else:
            with_body = bool(paging.body or (table and not number))
            at = _at(planner, sent, paging, position)
            requests.append(steps.request(at, with_body=with_body))
    test = PaginationTest(
        name=name,
        operation=operation,
        responses=responses,
        call=steps.call(call, paging.method),
        requests=requests,
    )
    if table:
        for cells in items:
            row = []
            for column, cell in zip(columns, cells, strict=True):
                cell = int(cell) if column.type == "integer" else cell
                row.append((column.name, values.decoded(_CELLS[column.type][1], cell)))
            test.rows.append(row)
    else:
        test.result = steps.result(ListOf(paging.item), items)
    steps.module.add(test)


def _first_call(planner: Planner, operation: Operation, paging: Paging) -> Call:
    if paging.body and operation.body:
        operation = replace(operation, body=replace(operation.body, required=True))
    return planner.call(operation, None, is_whole=False)


def _at(planner: Planner, call: Call, paging: Paging, position: Any) -> Call:
    """Set the position, or leave it out if it is None."""
    if paging.inside:
        given = next((v for p, v in call.arguments if p is paging.parameter), None)
        if position is not None:
            given = _with_value(given, paging.inside, position)
        return _with(call, paging.parameter, given)
    if not (paging.body and (body := call.body) and position is not None):
        return _with(call, paging.parameter, position)
    data = _with_value(body.data, paging.body, position)
    return replace(call, body=planner.payload_of(body.content, body.media_type, data))


def _with_value(data: Any, path: Sequence[str], value: Any) -> Any:
    if not path:
        return value
    holder = data if isinstance(data, dict) else {}
    return {**holder, path[0]: _with_value(holder.get(path[0]), path[1:], value)}


def _value_at(data: Any, path: Sequence[str]) -> Any:
    for step in path:
        data = data.get(step) if isinstance(data, dict) else None
    return data


def _with(call: Call, parameter: Parameter | None, value: Any) -> Call:
    """Set an argument, or leave it out if the value is None."""
    given = {one.name: item for one, item in call.arguments}
    given |= {parameter.name: value} if parameter else {}
    arguments = [(one, given.get(one.name)) for one in call.operation.parameters]
    return replace(call, arguments=[pair for pair in arguments if pair[1] is not None])


def _as_sent(planner: Planner, call: Call, table: Table) -> Call:
    """Add what `_iter` does: the columns that identify a row, and an order."""
    if not (body := call.body):
        return call
    query = {**body.data, table.select: table.selection(body.data[table.select])}
    if (keys := table.order) and table.stable_order:
        query[keys["property"]] = [
            {keys["column"]: name, keys["direction"]: "ASC"}
            for name in table.stable_order
        ]
    return replace(call, body=planner.payload_of(body.content, body.media_type, query))


class _Exchange(NamedTuple):
    """The position that is asked for, and the page that comes back."""

    position: Any
    page: Any
    headers: dict[str, str] | None


class _Pages:
    """Builds responses that hold one item each."""

    def __init__(self, planner: Planner, call: Call, paging: Paging) -> None:
        self._samples, self._definitions = planner.samples, planner.api.definitions
        self._paging, operation = paging, call.operation
        self.content = content = successes_of(operation)[0]
        self.media_type = planner.response(content).media_type
        first = min(r.status for r in operation.responses if r.is_success)
        self.status = int(first) if first.isdecimal() else 200
        self._root = (operation.unwrap[0],) if operation.unwrap else ()
        self._page = self._samples.value(
            content.type, "response", schema=schema_of(content), depth=0
        )
        self._type: Type = ANY
        sample = None
        if paging.parameter:
            self._type = self._type_at(paging.parameter.type, paging.inside)
            given = next((v for p, v in call.arguments if p is paging.parameter), None)
            sample = _value_at(given, paging.inside)
        elif paging.body and call.body:
            self._type = self._type_at(call.body.content.type, paging.body)
            sample = _value_at(call.body.data, paging.body)
        self.needs_start = sample is not None
        self.start = self._count(0) if paging.counts else sample

    def _type_at(self, type: Type, path: Sequence[str]) -> Type:
        for step in path:
            holder = resolve(type, self._definitions)
            field = holder.field(step) if isinstance(holder, Model) else None
            type = field.type if field else ANY
        return type

    def _count(self, number: int) -> Any:
        """Give the offset or the page number of a page, counted from 0."""
        paging, first = self._paging, self._paging.first
        is_probed = paging.is_inferred and (paging.style == "offset" or first is None)
        if is_probed and not (number or self.needs_start):
            return None
        if is_probed:
            first = int(self._starts_part_way)
        elif paging.style == "offset":
            first = 0
        position = number + (first or 0)
        return (
            position if fits(self._type, position, self._definitions) else str(position)
        )

    @property
    def _starts_part_way(self) -> bool:
        """A position that the caller must give is 1, and may not be the first."""
        paging = self._paging
        is_known = paging.style == "page" and paging.first is not None
        return paging.is_inferred and self.needs_start and not is_known

    def two_items(self) -> list[Any]:
        paging = self._paging
        for depth in (0, 1, 2):
            items = [
                self._samples.value(paging.item, "response", depth=depth, variant=n)
                for n in (0, 1)
            ]
            keys = [_value_at(item, paging.last_item) for item in items]
            if keys[0] != keys[1] and None not in keys:
                return items
        if paging.last_item or (paging.counts and paging.is_inferred):
            raise NoSample("a page: its schema allows no two items that differ")
        return items

    def holding(self, items: list[Any]) -> Iterator[_Exchange]:
        paging, position = self._paging, self.start
        listed = [[item] for item in items]
        is_counted = (paging.total or paging.pages) and not self._starts_part_way
        if not paging.more and (paging.last_item or (paging.counts and not is_counted)):
            listed.append([])
        for number, held in enumerate(listed, 1):
            is_last = number == len(listed)
            self.put(paging.items, held)
            for path in filter(None, (paging.total, paging.pages)):
                self.put(path, len(items), str(len(items)))
            if paging.more:
                more = not is_last
                self.put(paging.more, more, plain_text(more), int(more))
            following = self._following(number, held)
            yield _Exchange(position, *self._pointing(following, is_last))
            position = following

    def _following(self, number: int, held: list[Any]) -> Any:
        paging = self._paging
        if paging.counts:
            return self._count(number)
        if paging.style == "link":
            return _NEXT_URL
        if paging.last_item:
            return _value_at(held[0], paging.last_item) if held else None
        name = paging.parameter.wire_name if paging.parameter else paging.body[-1]
        type = self._type
        if paging.next and paging.is_inferred:
            # The field and the parameter may disagree, and the field's value is sent.
            declared = self._type_at(self.content.type, (*self._root, *paging.next))
            type = type if declared == ANY else without_null(declared)
        return self._samples.value(type, "request", name=name, variant=1)

    def _pointing(
        self, pointer: Any, is_last: bool
    ) -> tuple[Any, dict[str, str] | None]:
        """Give the page and its headers, with the cursor or link in its place."""
        paging = self._paging
        if paging.next and is_last:
            endings = [_ABSENT, None, "", *[0] * paging.is_inferred]
            self.put(paging.next, *endings, *[pointer] * bool(paging.more))
        elif paging.next:
            self.put(paging.next, pointer, plain_text(pointer))
        elif paging.header and not is_last:
            return self._page, {paging.header: plain_text(pointer)}
        elif paging.style == "link" and not is_last:
            return self._page, {"Link": f'<{pointer}>; rel="next"'}
        return self._page, None

    def put(self, path: Sequence[str], *options: Any) -> None:
        """Set a place in the page to the first of the options that its type allows."""
        self._page = self._put(
            self.content.type, self._page, (*self._root, *path), options
        )

    def _put(
        self, type: Type, value: Any, path: Sequence[str], options: Sequence[Any]
    ) -> Any:
        if not path:
            for option in options:
                if option is not _ABSENT and fits(type, option, self._definitions):
                    return option
            raise NoSample("a page: its schema allows no value that paging needs")
        if not isinstance(value, dict):
            value = self._samples.value(type, "response", depth=0)
        holder, key = narrow(type, value, self._definitions), path[0]
        field = holder.field(key) if isinstance(holder, Model) else None
        if not path[1:] and options[0] is _ABSENT and not (field and field.required):
            return {other: item for other, item in value.items() if other != key}
        inner = self._put(type_inside(holder, key), value.get(key), path[1:], options)
        return {**value, key: inner}
