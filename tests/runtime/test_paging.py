import weakref
from itertools import islice
from typing import Any

import pytest

from tests.support.calls import Kit, operation
from tests.support.server import Reply
from wirewright.runtime import errors
from wirewright.runtime.operations.operation import Call, Parameter
from wirewright.runtime.pagination import iterators as paging
from wirewright.runtime.serialization.content import JsonContent

FLAG, TOTAL = {"more": ["more"]}, {"total": ["meta", "total"]}
BOUNDS = pytest.mark.parametrize("bounds", [{}, FLAG, TOTAL, FLAG | TOTAL], ids=str)


def paged(style, **details):
    parameters = [Parameter(name, "query", int) for name in ("at", "size")]
    parameters.append(Parameter("cursor", "query", str))
    return operation(parameters=parameters, paging=style(items=["rows"], **details))


def by_offset(**bounds):
    return paged(
        paging.OffsetPaging, parameter="at", size="size", default_size=5, **bounds
    )


def serving(rows, start_of=lambda at: at):
    """Gives three rows at most, whatever size is asked for."""

    def respond(request):
        start = start_of(int(dict(request.query)["at"]))
        more = str(start + 3 < len(rows)).lower()
        meta = {"total": len(rows)}
        return Reply({"rows": rows[start : start + 3], "more": more, "meta": meta})

    return respond


@BOUNDS
def test_short_pages_lose_no_rows(connect, server, bounds):
    server.respond = serving(list(range(8)))
    assert list(connect().items(by_offset(**bounds), at=1, size=0)) == list(range(1, 8))
    offsets = ["1", "4", "7"] if bounds else ["1", "4", "7", "8"]
    assert [r.query for r in server.requests] == [
        [("at", n), ("size", "5")] for n in offsets
    ]


@BOUNDS
@pytest.mark.parametrize("start, rows", [(None, range(8)), (2, range(3, 8))])
def test_page_numbers(connect, server, bounds, start, rows):
    server.respond = serving(list(range(8)), lambda page: (page - 1) * 3)
    numbered = paged(paging.PagePaging, parameter="at", **bounds)
    assert list(connect().items(numbered, at=start)) == list(rows)


@BOUNDS
def test_an_ignored_offset_raises_before_any_row_repeats(connect, server, bounds):
    server.respond, rows = serving(list(range(6)), lambda at: 0), []
    with pytest.raises(errors.PagingError, match="ignores at"):
        rows.extend(connect().items(by_offset(**bounds)))
    assert (rows, len(server.requests)) == ([0, 1, 2], 3)


@BOUNDS
def test_identical_rows_are_all_given(connect, server, bounds):
    server.respond = serving(["Lyon"] * 12)
    assert list(connect().items(by_offset(**bounds))) == ["Lyon"] * 12


@pytest.mark.parametrize("bounds", [FLAG, TOTAL], ids=str)
def test_an_empty_page_that_promises_more(connect, server, bounds):
    server.reply({"rows": [], "more": True, "meta": {"total": 4}})
    with pytest.raises(errors.PagingError):
        list(connect().items(by_offset(**bounds)))


BY_CURSOR = paged(paging.CursorPaging, parameter="cursor", next=["next"])


def test_cursors_pass_over_an_empty_page(connect, server):
    server.reply({"rows": [1], "next": "a&b"}, {"rows": None, "next": 0}, {"rows": [2]})
    assert list(connect().items(BY_CURSOR)) == [1, 2]
    assert [r.query for r in server.requests] == [
        [],
        [("cursor", "a&b")],
        [("cursor", "0")],
    ]


@pytest.mark.parametrize("walk", [BY_CURSOR, paged(paging.LinkPaging, next=["next"])])
def test_pointers_that_go_round(connect, server, walk):
    server.reply(*({"rows": [n], "next": "aba"[n]} for n in range(3)))
    rows = []
    with pytest.raises(errors.PagingError, match="repeats"):
        rows.extend(connect().items(walk))
    assert rows == [0, 1, 2]


def test_the_link_header(connect, server):
    link = '</first>; rel=prev, <?a=1;2,3>; title="x, y"; rel="next last"'
    server.reply(Reply({"rows": [1]}, headers={"Link": link}), {"rows": [2]})
    assert list(connect().items(paged(paging.LinkPaging), size=1)) == [1, 2]
    assert [r.target for r in server.requests] == ["/kits?size=1", "/kits?a=1;2,3"]


def test_pages_are_fetched_only_as_needed_and_after_checks(connect, server):
    server.respond = serving(list(range(9)))
    with pytest.raises(errors.RequestValidationError, match="at: "):
        next(connect().items(by_offset(), at="x"))
    assert list(islice(connect().items(by_offset()), 3)) == [0, 1, 2]
    assert len(server.requests) == 1


@pytest.mark.parametrize("connect", ["sync"], indirect=True)
def test_a_page_is_let_go_before_the_next_is_fetched(connect, server):
    kits = operation(
        parameters=[Parameter("at", "query", Any)],
        responses={"200": [JsonContent(list[Kit])]},
        paging=paging.OffsetPaging(parameter="at"),
    )
    given, alive = [], []

    def respond(request):
        alive.append(sum(each() is not None for each in given))
        return Reply([{"id": len(given)}] if len(given) < 3 else [])

    server.respond = respond
    given.extend(map(weakref.ref, paging.items(connect().core, Call(kits, {}))))
    assert alive == [0, 0, 0, 0]


@pytest.mark.parametrize("bounds", [FLAG, TOTAL], ids=str)
@pytest.mark.parametrize("blank", [{}, {"login": "required"}, {"rows": []}])
def test_a_blank_response_does_not_end_a_promised_iteration(
    connect, server, bounds, blank
):
    server.reply({"rows": [1], "more": True, "meta": {"total": 4}}, blank)
    with pytest.raises(errors.PagingError, match="promised"):
        list(connect().items(by_offset(**bounds)))


def test_a_link_that_another_origin_chose_gets_no_credentials(
    connect, server, other_server
):
    server.reply(
        Reply(status=302, headers={"Location": other_server.url}), {"rows": [2]}
    )
    link = {"Link": f"<{server.url}/vault>; rel=next"}
    other_server.reply(Reply({"rows": [1]}, headers=link))
    client = connect(headers={"Authorization": "Bearer hush"})
    assert list(client.items(paged(paging.LinkPaging))) == [1, 2]
    assert ["Authorization" in r.headers for r in server.requests] == [True, False]


def test_a_count_of_pages_ends_the_iteration(connect, server):
    server.reply({"rows": [1], "pages": 2}, {"rows": [2], "pages": 2})
    numbered = paged(paging.PagePaging, parameter="at", first=0, pages=["pages"])
    assert list(connect().items(numbered)) == [1, 2]
