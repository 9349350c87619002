"""The test of an `_iter` method: two pages, and the requests that fetch them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from wirewright.api.paging_record import Paging
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.api.table_record import Table
from wirewright.api.types import ListOf, Model, Scalar, Type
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
    pages = _Pages(planner, operation, paging)
    call = planner.call(operation, None, is_whole=False)
    call = _with(call, paging.parameter, None)
    sent = call
    if table:
        columns, sent = columns_of(table), _ordered(planner, call, table)
        items: list[Any] = [
            [_CELLS[column.type][0].format(row) for column in columns] for row in (1, 2)
        ]
        pages.put(table.header, [column.wire_name for column in columns])
    else:
        build = partial(planner.samples.value, paging.item, "response", depth=0)
        items = [build(variant=0), build(variant=1)]
        if items[0] == items[1]:
            items = [build(variant=0, depth=1), build(variant=1, depth=1)]
    bodies = pages.holding(items)
    if paging.parameter and paging.parameter.required:
        call = _with(call, paging.parameter, pages.position(0))
    if paging.size and not any(one is paging.size for one, _ in call.arguments):
        sent = _with(sent, paging.size, paging.default_size)
    requests = [
        steps.request(
            _with(sent, paging.parameter, pages.position(number)),
            with_body=bool(table) and not number,
        )
        for number in range(len(bodies))
    ]
    if paging.style == "link":
        head = wire.head_of(replace(operation, path="/next"), [], steps.api.schemes)
        requests[1] = requests[1]._replace(url=head.url, query=head.query)

    has_header = paging.style == "link" and not paging.next
    link = {"Link": f'<{_NEXT_URL}>; rel="next"'} if has_header else None
    responses = [
        steps.response(
            pages.status,
            planner.payload_of(pages.content, pages.media_type, page),
            None if number else link,
        )
        for number, page in enumerate(bodies)
    ]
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


def _with(call: Call, parameter: Parameter | None, value: Any) -> Call:
    """Set an argument, or leave it out if the value is None."""
    given = {one.name: item for one, item in call.arguments}
    given |= {parameter.name: value} if parameter else {}
    arguments = [(one, given.get(one.name)) for one in call.operation.parameters]
    return replace(call, arguments=[pair for pair in arguments if pair[1] is not None])


def _ordered(planner: Planner, call: Call, table: Table) -> Call:
    """Add the order that `_iter` sends when its caller gives none."""
    body, keys = call.body, table.order
    if not (body and keys and table.stable_order):
        return call
    order = [
        {keys["column"]: name, keys["direction"]: "ASC"} for name in table.stable_order
    ]
    query = {**body.data, keys["property"]: order}
    return replace(call, body=planner.payload_of(body.content, body.media_type, query))


class _Pages:
    """Builds responses that hold one item each."""

    def __init__(self, planner: Planner, operation: Operation, paging: Paging) -> None:
        self._samples, self._definitions = planner.samples, planner.api.definitions
        self._paging = paging
        self.content = content = successes_of(operation)[0]
        self.media_type = planner.response(content).media_type
        first = min(r.status for r in operation.responses if r.is_success)
        self.status = int(first) if first.isdecimal() else 200
        self._start = (operation.unwrap[0],) if operation.unwrap else ()
        self._page = self._samples.value(
            content.type, "response", schema=schema_of(content), depth=0
        )
        self._cursor: Any = _NEXT_URL

    def position(self, number: int) -> Any:
        """Give the paging parameter's value for a page, counted from 0."""
        paging = self._paging
        if paging.style in ("offset", "page"):
            position = number + (paging.first if paging.style == "page" else 0)
            assert paging.parameter
            is_number = fits(paging.parameter.type, position, self._definitions)
            return position if is_number else str(position)
        if number or paging.parameter is None:
            return self._cursor
        is_needed = paging.parameter.required
        return self._samples.for_parameter(paging.parameter) if is_needed else None

    def holding(self, items: list[Any]) -> list[Any]:
        paging = self._paging
        listed = [[item] for item in items]
        if paging.style in ("offset", "page") and not (paging.more or paging.total):
            listed.append([])
        if paging.style == "cursor" and paging.parameter:
            type, name = paging.parameter.type, paging.parameter.wire_name
            self._cursor = self._samples.value(type, "request", name=name, variant=1)
        pages = []
        for number, held in enumerate(listed, 1):
            is_last = number == len(listed)
            self.put(paging.items, held)
            if paging.total:
                self.put(paging.total, len(items), str(len(items)))
            if paging.more:
                self.put(
                    paging.more, not is_last, plain_text(not is_last), int(not is_last)
                )
            if paging.next and not is_last:
                self.put(paging.next, self._cursor, plain_text(self._cursor))
            elif paging.next:
                self.put(
                    paging.next, _ABSENT, None, "", *[self._cursor] * bool(paging.more)
                )
            pages.append(self._page)
        return pages

    def put(self, path: Sequence[str], *options: Any) -> None:
        """Set a place in the page to the first of the options that its type allows."""
        self._page = self._put(
            self.content.type, self._page, (*self._start, *path), options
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
