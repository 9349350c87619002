"""A write is called unsent only if it was, and is repeated only under its own key."""

import asyncio
import multiprocessing
import os
import socket
import threading

import httpx2
import pytest

from tests.support.calls import READ, WRITE, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.client.base import AsyncBaseClient, BaseClient
from wirewright.runtime.client.service import Service
from wirewright.runtime.operations.operation import Call
from wirewright.runtime.settings import Hooks, Settings

SERVICE = Service(package="depot", version="1.0")
KEYED = operation("POST", idempotency_key="Idempotency-Key")


@pytest.fixture
def deaf_url():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{deaf.getsockname()[1]}"


class Flow(httpx2.Auth):
    """Makes a request of its own before or after the call's."""

    def __init__(self, before=None, after=None):
        self.before, self.after = before, after

    def auth_flow(self, request):
        if self.before:
            yield httpx2.Request("POST", self.before)
        yield request
        if self.after:
            yield httpx2.Request("POST", self.after)


@pytest.mark.parametrize("failing", ["hook", "flow"])
def test_anothers_failure_to_connect_says_nothing(connect, server, deaf_url, failing):
    def audit(response):
        httpx2.post(deaf_url)

    if failing == "hook":
        caller = connect(http={"event_hooks": {"response": [audit]}})
    else:
        caller = connect(auth=Flow(after=deaf_url))
    with pytest.raises(errors.OutcomeUnknownError):
        caller.send(WRITE, {})
    assert len(server.requests) == 1


def test_a_flow_that_fails_first_leaves_no_doubt(connect, server, deaf_url):
    callers = [
        connect(auth=Flow(before=deaf_url)),
        connect(auth=Flow(before=f"{server.url}/token"), base_url=deaf_url),
    ]
    for caller in callers:
        with pytest.raises(errors.TransportError, match="could not reach") as caught:
            caller.send(WRITE, {})
        assert not isinstance(caught.value, errors.OutcomeUnknownError)
    assert {request.path for request in server.requests} == {"/token"}


def test_only_our_own_hooks_error_passes_through(connect, server):
    def fail(response):
        raise LookupError("a private detail")

    with pytest.raises(LookupError):
        connect(hooks=Hooks(on_response=fail)).send(WRITE, {})
    with pytest.raises(errors.OutcomeUnknownError) as caught:
        connect(http={"event_hooks": {"response": [fail]}}).send(WRITE, {})
    assert "LookupError" in str(caught.value) and "private" not in str(caught.value)


@pytest.mark.parametrize(
    "reply",
    [
        *(Reply(status=status) for status in (303, 520, 522, 524)),
        *(Reply(status=303, headers={"Location": to}) for to in ("ftp://a", "//[", "")),
    ],
)
def test_a_response_that_settles_nothing(connect, server, reply):
    server.reply(reply)
    with pytest.raises(errors.OutcomeUnknownError) as caught:
        connect().send(WRITE, {})
    assert (caught.value.status_code, len(server.requests)) == (reply.status, 1)


@pytest.mark.parametrize("cookie", ["a=é", "a=b; Max-Age=x; Port=y; Version=z", "="])
def test_a_bad_cookie_costs_neither_this_write_nor_the_next(connect, server, cookie):
    headers = {"Set-Cookie": cookie, "Location": "/done"}
    server.reply(Reply(status=303, headers=headers), "1", "2")
    caller = connect()
    assert [caller.send(WRITE, {}), caller.send(WRITE, {})] == [1, 2]


def test_a_client_that_is_closed_between_a_write_and_its_result(server):
    client = BaseClient(SERVICE, Settings(base_url=server.url))

    def respond(request):
        client.close()
        return Reply(status=303, headers={"Location": "/done"})

    server.respond = respond
    with pytest.raises(errors.OutcomeUnknownError):
        client._core.send(Call(WRITE, {}, {}))
    assert len(server.requests) == 1


def test_any_failure_in_the_download_of_a_writes_result(connect):
    class Failing(httpx2.SyncByteStream, httpx2.AsyncByteStream):
        def __iter__(self):
            raise RuntimeError("Event loop is closed")

        __aiter__ = __iter__

    transport = httpx2.MockTransport(lambda _: httpx2.Response(200, stream=Failing()))
    caller = connect(http={"transport": transport})
    with pytest.raises(errors.OutcomeUnknownError, match="RuntimeError"):
        list(caller.each(caller.download(WRITE)))


def test_a_client_outlives_its_event_loop(server):
    client = AsyncBaseClient(SERVICE, Settings(base_url=server.url))
    server.reply("1", "2")
    results = [asyncio.run(client._core.send(Call(WRITE, {}, {}))) for _ in range(2)]
    assert results == [1, 2]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("is_given", [False, True])
def test_a_child_keeps_the_cookies_and_no_lock_of_its_parents(server, is_given):
    http = httpx2.Client() if is_given else None
    core = BaseClient(SERVICE, Settings(base_url=server.url), http)._core
    server.reply(Reply("1", headers={"Set-Cookie": "site=12"}))
    core.send(Call(READ, {}))
    lock, turn = core.http.cookies.jar._cookies_lock, threading.Barrier(2)

    def hold():
        with lock:
            turn.wait(), turn.wait()

    threading.Thread(target=hold).start()
    turn.wait()
    context = multiprocessing.get_context("fork")
    child = context.Process(target=core.send, args=(Call(READ, {}),), daemon=True)
    child.start()
    turn.wait()
    child.join(20)
    assert (child.exitcode, server.last.headers["Cookie"]) == (0, "site=12")


def keys(server):
    return [request.headers.get("Idempotency-Key") for request in server.requests]


def test_a_key_lasts_for_one_call(connect, server):
    server.reply(HANG_UP, Reply(status=504), "1", "2")
    caller = connect()
    assert [caller.send(KEYED), caller.send(KEYED)] == [1, 2]
    first, second, third, other = keys(server)
    assert first == second == third != other


def test_a_key_is_given_back_and_can_be_used_again(connect, server):
    server.reply(HANG_UP)
    with pytest.raises(errors.OutcomeUnknownError) as caught:
        connect().send(KEYED)
    (key,) = set(keys(server))
    assert key in caught.value.check
    server.reply("1")
    connect().send(KEYED, options={"headers": {"idempotency-key": key}})
    assert keys(server) == [key] * 4


@pytest.mark.parametrize(
    ("status", "error"),
    [(422, errors.BadRequestError)]
    + [(status, errors.OutcomeUnknownError) for status in (401, 409, 429, 500)],
)
def test_a_later_error_may_not_speak_for_the_first(connect, server, status, error):
    server.reply(HANG_UP, Reply(status=status))
    with pytest.raises(error):
        connect().send(KEYED)
