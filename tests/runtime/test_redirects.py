import pytest

from tests.support.calls import READ, WRITE, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.auth.credentials import ApiKey
from wirewright.runtime.operations.operation import Parameter
from wirewright.runtime.pagination.iterators import LinkPaging

SECURED = operation(
    security=[["header", "query", "cookie"]],
    parameters=[Parameter("X-Own", "header", str), Parameter("own", "cookie", str)],
    paging=LinkPaging(),
)


def moved(location, status=302):
    return Reply(status=status, headers={"Location": location})


@pytest.fixture
def loaded(connect):
    """A client with a secret in every place that can hold one."""
    places = ("header", "query", "cookie")
    return connect(
        schemes={place: ApiKey(place, "key", place) for place in places},
        credentials={place: f"secret-{place}" for place in places},
        headers={"X-Client": "secret"},
        auth=("name", "secret"),
        http={
            "follow_redirects": True,
            "headers": {"X-Http": "secret"},
            "cookies": {"jar": "secret"},
            "params": {"extra": "secret"},
        },
    )


def test_the_same_origin_gets_everything_again(loaded, server):
    server.reply(moved("/new"), [1])
    assert loaded.send(SECURED, own="secret") == [1]
    first, second = server.requests
    assert second.target == "/new?extra=secret&key=secret-query"
    assert second.headers == first.headers
    assert second.headers["Cookie"] == "jar=secret; own=secret; key=secret-cookie"


@pytest.mark.parametrize("way", ["redirect", "link"])
def test_another_origin_gets_nothing(loaded, server, other_server, way):
    there = f"{other_server.url}/there?key=secret-query&page=2"
    link = Reply([0], headers={"Link": f'<{there}>; rel="next"'})
    server.reply(moved(there) if way == "redirect" else link, [1])
    other_server.reply(moved(f"{server.url}/back"))
    assert list(loaded.items(SECURED, own="secret", **{"X-Own": "secret"}))[-1] == 1
    assert other_server.last.target == "/there?page=2"
    for request in (other_server.last, server.last):
        assert set(request.headers) == {
            "host",
            "accept",
            "accept-encoding",
            "user-agent",
        }


@pytest.mark.parametrize("status", [307, 308])
def test_a_write_moves_only_within_its_origin(connect, server, other_server, status):
    server.reply(moved("/new", status), moved(other_server.url, status))
    with pytest.raises(errors.StatusError, match="redirect"):
        connect(http={"follow_redirects": True}).send(WRITE, [1])
    sent = [(request.method, request.path, request.json) for request in server.requests]
    assert sent == [("POST", "/kits", [1]), ("POST", "/new", [1])]
    assert other_server.requests == []


@pytest.mark.parametrize("status", [301, 302])
def test_a_write_is_not_turned_into_a_read(connect, server, status):
    server.reply(moved("/login", status))
    with pytest.raises(errors.StatusError):
        connect().send(WRITE, [1])
    assert len(server.requests) == 1


def test_see_other_fetches_the_result_without_repeating_the_write(connect, server):
    server.reply(moved("/result", 303), HANG_UP, [7])
    assert connect().send(WRITE, [1]) == [7]
    sent = [(request.method, request.content) for request in server.requests]
    assert sent == [("POST", b"[1]"), ("GET", b""), ("GET", b"")]


def test_a_result_that_cannot_be_fetched_leaves_the_outcome_unknown(connect, server):
    server.reply(moved("/result", 303), Reply(status=404))
    with pytest.raises(errors.OutcomeUnknownError, match="returned 303"):
        connect().send(WRITE, [1])


@pytest.mark.parametrize("location", ["/kits", "ftp://127.0.0.1/a", "http://[", "x:y"])
def test_a_loop_or_a_bad_location_is_a_typed_error(connect, server, location):
    server.reply(moved(location))
    with pytest.raises(errors.StatusError, match="redirect"):
        connect().send(READ)
    assert len(server.requests) <= 11
