"""Iterators of schemes that were inferred, against servers of every habit."""

import itertools
import random

import pytest

from tests.support.calls import operation
from tests.support.server import Reply
from wirewright.runtime import errors
from wirewright.runtime.operations.operation import Parameter
from wirewright.runtime.pagination import iterators as paging

pytestmark = pytest.mark.parametrize("connect", ["sync"], indirect=True)
SIZE = 3


def inferred(style, **details):
    record = style(items=["rows"], parameter="at", inferred=True, **details)
    return operation(parameters=[Parameter("at", "query", int | str)], paging=record)


def rows_of(count):
    return [{"id": n} for n in range(count)]


def numbered(rows, first, past_the_end="empty", unnumbered="first", **facts):
    last = max(-(-len(rows) // SIZE) - 1, 0)

    def respond(request):
        number = dict(request.query).get("at")
        if number is None and unnumbered == "all":
            return Reply({"rows": rows, **facts})
        index = int(number or first) - first
        if index < 0:
            return Reply(status=500)
        if index > last and past_the_end == 404:
            return Reply(status=404)
        index = min(index, last) if past_the_end == "last" else index
        return Reply({"rows": rows[index * SIZE :][:SIZE], **facts})

    return respond


@pytest.mark.parametrize("past_the_end", ["empty", 404, "last"])
@pytest.mark.parametrize("told", [None, "total", "pages"])
def test_page_numbers_give_each_row_once(connect, server, past_the_end, told):
    client = connect()
    pages = inferred(paging.PagePaging, first=None, total=["total"], pages=["pages"])
    for count, first, unnumbered in itertools.product(
        (0, 1, 3, 4, 6, 8), (0, 1), ("first", "all")
    ):
        if past_the_end == "last" and not told and count <= SIZE * (2 - first):
            # One page, over and over, is also what a server that ignores the number gives.
            continue
        facts = {"total": count, "pages": max(-(-count // SIZE), 1)}
        facts = {told: facts[told]} if told else {}
        rows = rows_of(count)
        server.respond = numbered(rows, first, past_the_end, unnumbered, **facts)
        assert list(client.items(pages)) == rows, (count, first, unnumbered)


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("told", [[], ["total"]])
def test_offsets_give_each_row_once_though_neighbours_are_alike(
    connect, server, first, told
):
    client, chance = connect(), random.Random(first)
    for count in [*range(8), *[9] * 10]:
        rows = ["a", "b", *chance.choices("cd", k=count)][:count]

        def respond(request, rows=rows):
            start = int(dict(request.query).get("at", first)) - first
            return Reply({"rows": rows[start:][:SIZE], "total": len(rows)})

        server.respond = respond
        assert list(client.items(inferred(paging.OffsetPaging, total=told))) == rows


def test_a_field_that_changes_does_not_repeat_the_first_page(connect, server):
    views, serve = itertools.count(), numbered(rows_of(5), first=1)

    def respond(request):
        rows = serve(request).body["rows"]
        return Reply({"rows": [row | {"views": next(views)} for row in rows]})

    server.respond = respond
    found = connect().items(inferred(paging.PagePaging, first=None))
    assert [row["id"] for row in found] == [0, 1, 2, 3, 4]


def test_a_total_that_counts_only_the_page_loses_no_rows(connect, server):
    def respond(request):
        rows = rows_of(7)[int(dict(request.query).get("at", 0)) :][:SIZE]
        return Reply({"rows": rows, "total": len(rows)})

    server.respond = respond
    found = connect().items(inferred(paging.OffsetPaging, total=["total"]))
    assert list(found) == rows_of(7)


@pytest.mark.parametrize("start, first, expected", [(0, 0, 0), (1, 0, 3), (2, 1, 3)])
def test_a_given_page_is_where_it_starts(connect, server, start, first, expected):
    server.respond = numbered(rows_of(8), first, total=8)
    pages = inferred(paging.PagePaging, first=None, total=["total"])
    assert list(connect().items(pages, at=start)) == rows_of(8)[expected:]


@pytest.mark.parametrize(
    "record",
    [
        inferred(paging.PagePaging, first=None),
        inferred(paging.OffsetPaging),
        inferred(paging.CursorPaging, last_item=["id"]),
    ],
)
def test_an_ignored_position_raises_before_a_row_repeats(connect, server, record):
    server.reply({"rows": rows_of(3)})
    found = []
    with pytest.raises(errors.PagingError, match="no progress"):
        found.extend(connect().items(record))
    assert found == rows_of(3)


def test_a_limit_on_depth_is_not_the_end_of_the_list(connect, server):
    server.reply({"rows": [1, 2]}, {"rows": [3, 4]}, Reply(status=400))
    with pytest.raises(errors.BadRequestError):
        list(connect().items(inferred(paging.OffsetPaging)))


def test_an_offset_that_really_counts_pages_is_noticed(connect, server):
    server.respond = numbered(rows_of(8), first=0, total=8)
    with pytest.raises(errors.PagingError, match="promised"):
        list(connect().items(inferred(paging.OffsetPaging, total=["total"])))


def test_a_last_item_without_its_key_is_not_the_end(connect, server):
    server.reply({"rows": [{"id": 1}, {}]})
    with pytest.raises(errors.PagingError, match="no cursor"):
        list(connect().items(inferred(paging.CursorPaging, last_item=["id"])))


def test_a_cursor_of_zero_ends_the_list(connect, server):
    server.reply({"rows": [1], "next": 77}, {"rows": [2], "next": 0})
    assert list(connect().items(inferred(paging.CursorPaging, next=["next"]))) == [1, 2]


def test_what_may_be_a_link_or_a_cursor_is_told_by_its_value(connect, server):
    pointers = ["/9j=", "/kits?from=2", {"href": f"{server.url}/3"}, None]
    server.reply(*({"rows": [n], "next": one} for n, one in enumerate(pointers)))
    assert len(list(connect().items(inferred(paging.LinkPaging, next=["next"])))) == 4
    targets = [request.target for request in server.requests]
    assert targets == ["/kits", "/kits?at=%2F9j%3D", "/kits?from=2", "/3"]
