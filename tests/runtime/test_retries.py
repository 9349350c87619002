import socket

import httpx2
import pytest

from tests.support.calls import READ, WRITE, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.settings import Limits


@pytest.mark.parametrize(
    "fault",
    [HANG_UP, Reply([0], cut=True), Reply(delay=5)]
    + [Reply(status=status) for status in (408, 429, 502, 503, 504)],
)
def test_a_read_is_repeated(connect, server, fault):
    server.respond = lambda request: fault if len(server.requests) == 1 else Reply([1])
    assert connect(timeout=0.3 if fault.delay else 5).send(READ) == [1]


def test_waits_double_and_attempts_end(connect, server, waits):
    server.reply(Reply(status=503))
    with pytest.raises(errors.ServerError):
        connect().send(READ, options={"max_retries": 6})
    assert len(server.requests) == 7
    for wait, longest in zip(waits, [0.5, 1, 2, 4, 8, 8], strict=True):
        assert longest / 2 <= wait <= longest


@pytest.mark.parametrize(
    "fault, error",
    [
        (HANG_UP, errors.OutcomeUnknownError),
        (Reply(delay=5), errors.OutcomeUnknownError),
        (Reply(status=502), errors.OutcomeUnknownError),
        (Reply(status=504), errors.OutcomeUnknownError),
        (Reply(status=408), errors.StatusError),
        (Reply(status=500), errors.ServerError),
        (Reply(status=503), errors.ServerError),
    ],
)
def test_a_write_is_not_repeated(connect, server, waits, fault, error):
    server.reply(fault)
    with pytest.raises(errors.ApiError) as caught:
        connect(timeout=0.3 if fault.delay else 5).send(WRITE, {})
    assert (type(caught.value), len(server.requests), waits) == (error, 1, [])
    if error is errors.OutcomeUnknownError:
        assert str(caught.value).endswith("Look up the visit.")


def test_a_writes_broken_response_keeps_what_arrived(connect, server):
    server.reply(Reply(b'{"kit": "K-7', 201, cut=True))
    with pytest.raises(errors.OutcomeUnknownError) as caught:
        connect().send(WRITE, {})
    assert (caught.value.status_code, caught.value.content) == (201, b'{"kit": "K-7')


def test_the_document_overrides_the_method(connect, server):
    server.reply(HANG_UP)
    with pytest.raises(errors.OutcomeUnknownError):
        connect().send(operation("PUT", safe_to_repeat=False))
    with pytest.raises(errors.TransportError) as caught:
        connect().send(operation("POST", safe_to_repeat=True))
    assert type(caught.value) is errors.TransportError
    assert [request.method for request in server.requests] == ["PUT"] + ["POST"] * 3


@pytest.mark.parametrize(
    "failure, attempts",
    [
        *((each, 3) for each in ("ConnectError", "ConnectTimeout", "PoolTimeout")),
        *((each, 1) for each in ("WriteError", "WriteTimeout", "ReadError")),
    ],
)
def test_only_what_never_left_is_certain(connect, waits, failure, attempts):
    def fail(request):
        raise getattr(httpx2, failure)("failed")

    with pytest.raises(errors.TransportError) as caught:
        connect(http={"transport": httpx2.MockTransport(fail)}).send(WRITE, {})
    assert len(waits) + 1 == attempts
    assert isinstance(caught.value, errors.OutcomeUnknownError) == (attempts == 1)
    assert type(caught.value.__cause__).__name__ == failure


def test_a_refused_connection_is_tried_again(connect, waits):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        caller = connect(base_url=f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(errors.TransportError, match="could not reach 127.0.0.1"):
            caller.send(WRITE, {})
    assert len(waits) == 2


@pytest.mark.parametrize(
    "value, wait",
    [("7", 7), ("Mon, 03 Mar 2025 10:00:09 GMT", 9), ("Sun Nov  6 08:49:37 1994", 0)],
)
def test_retry_after(connect, server, waits, value, wait):
    headers = {"Retry-After": value, "Date": "Mon, 03 Mar 2025 10:00:00 GMT"}
    server.reply(Reply(status=429, headers=headers), [1])
    assert connect().send(WRITE, {}) == [1]
    assert waits == [wait]


@pytest.mark.parametrize("value", ["soon", "-1", "nan", ""])
def test_an_unreadable_retry_after_backs_off(connect, server, waits, value):
    server.reply(Reply(status=429, headers={"Retry-After": value}), [1])
    connect().send(READ)
    assert 0.25 <= waits[0] <= 0.5


def test_a_wait_over_the_cap_raises_at_once(connect, server, waits):
    server.reply(Reply(status=429, headers={"Retry-After": "11"}))
    with pytest.raises(errors.RateLimitError, match="retry after 11 s"):
        connect(limits=Limits(max_retry_after=10)).send(READ)
    assert waits == []
