import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from tests.support.calls import operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.auth import oauth, tokens
from wirewright.runtime.operations.operation import Call
from wirewright.runtime.operations.servers import Server
from wirewright.runtime.settings import Hooks

WRITE = operation("POST", security=[["oauth"]])
KEYWORDS = ("token", "client_id", "client_secret", "scope", "username", "password")


def schemes(url=""):
    grants = {"client_credentials": url, "password": url}
    return {"oauth": oauth.OAuth2(**{name: name for name in KEYWORDS}, grants=grants)}


@pytest.fixture
def issuer(other_server):
    other_server.respond = lambda request: Reply(
        {"access_token": f"token-{len(other_server.requests)}", "expires_in": "600"}
    )
    return other_server


@pytest.fixture
def login(connect, issuer):
    def login(hooks=None, **given):
        usual = {"client_id": "id", "client_secret": "s3cret", "token_url": issuer.url}
        return connect(schemes=schemes(), credentials=usual | given, hooks=hooks)

    return login


def tokens_seen(server):
    return [r.headers["Authorization"].removeprefix("Bearer ") for r in server.requests]


def all_at_once(caller, count):
    """Make calls from threads or from tasks; give each result or error."""

    async def gather():
        calls = (caller.core.send(Call(WRITE, {})) for _ in range(count))
        return await asyncio.gather(*calls, return_exceptions=True)

    if caller.is_async:
        return caller.wait(gather())
    with ThreadPoolExecutor(count) as pool:
        calls = [pool.submit(caller.send, WRITE) for _ in range(count)]
    return [call.exception() or call.result() for call in calls]


def test_client_credentials(login, issuer, monkeypatch):
    monkeypatch.setenv("DEPOT_TOKEN", "loses-to-arguments")
    caller = login(scope="a b", client_secret="a:b")
    assert issuer.requests == []
    caller.send(WRITE)
    assert issuer.last.form == [("grant_type", "client_credentials"), ("scope", "a b")]
    assert issuer.last.headers["Authorization"] == "Basic aWQ6YSUzQWI="


def test_password_grant_of_a_public_client(login, issuer):
    login(username="u", password="p&q", client_secret=None).send(WRITE)
    assert "Authorization" not in issuer.last.headers
    assert (
        issuer.last.content
        == b"grant_type=password&username=u&password=p%26q&client_id=id"
    )


@pytest.mark.parametrize(
    "given, missing",
    [
        ({"client_secret": None}, "CLIENT_SECRET"),
        ({"client_id": None}, "CLIENT_ID"),
        ({"username": "u"}, "PASSWORD"),
        ({"token_url": None}, "TOKEN_URL"),
    ],
)
def test_what_is_missing_is_named(login, given, missing):
    with pytest.raises(errors.ConfigurationError, match=f"DEPOT_{missing}"):
        login(**given)


def test_the_documents_token_url_serves_only_its_servers(connect, server, issuer):
    given = {"client_id": "id", "client_secret": "s"}
    document = {"schemes": schemes(issuer.url), "servers": [Server(f"{server.url}/v1")]}
    for base_url in (None, f"{server.url}/v1/"):
        connect(base_url=base_url, credentials=given, **document).send(WRITE)
    with pytest.raises(errors.ConfigurationError, match="token_url"):
        connect(base_url=server.url, credentials=given, **document)
    assert len(issuer.requests) == 2


def test_a_token_is_replaced_before_it_expires(login, server, monkeypatch):
    caller = login()
    for now in (0, 539, 541):
        monkeypatch.setattr(tokens, "time", SimpleNamespace(monotonic=lambda t=now: t))
        caller.send(WRITE)
    assert tokens_seen(server) == ["token-1", "token-1", "token-2"]


def test_a_401_earns_one_fresh_token(login, server):
    server.reply(Reply(status=401))
    with pytest.raises(errors.AuthenticationError):
        login().send(WRITE, options={"max_retries": 0})
    assert tokens_seen(server) == ["token-1", "token-2"]


def test_all_who_wait_share_each_fetch(login, server, issuer):
    revoked = "Bearer token-1"
    server.respond = lambda r: Reply(
        [], 401 if r.headers["Authorization"] == revoked else 200
    )
    assert all_at_once(login(), 12) == [[]] * 12
    assert len(issuer.requests) == 2


def test_all_who_wait_share_a_failure(login, server, issuer):
    rejection = {"error": "invalid_client", "error_description": "s3cret is wrong"}
    issuer.reply(Reply(rejection, 400, delay=0.4), {"access_token": "fresh"})
    caller = login()
    failures = all_at_once(caller, 8)
    assert {type(each) for each in failures} == {errors.AuthenticationError}
    assert str(failures[0]).endswith("invalid_client - *** is wrong")
    assert len(issuer.requests) == 1
    caller.send(WRITE)
    assert tokens_seen(server) == ["fresh"]


@pytest.mark.parametrize("connect", ["async"], indirect=True)
def test_a_fetch_outlives_the_task_that_began_it(login, issuer):
    caller, release = login(), threading.Event()
    issuer.respond = lambda request: release.wait(5) and Reply({"access_token": "t"})

    async def cancel_the_first():
        first, second = (
            asyncio.create_task(caller.core.send(Call(WRITE, {}))) for _ in "12"
        )
        deadline = time.monotonic() + 5
        while not issuer.requests and time.monotonic() < deadline:
            await asyncio.sleep(0.005)
        first.cancel()
        await asyncio.wait([first])
        release.set()
        await second

    caller.wait(cancel_the_first())
    assert len(issuer.requests) == 1


@pytest.mark.parametrize(
    "reply, error",
    [
        (HANG_UP, errors.TransportError),
        (Reply(status=504), errors.ServerError),
        (Reply({"token": "hush"}), errors.AuthenticationError),
        (Reply({"access_token": "hush\r\nX: 1"}), errors.AuthenticationError),
        (
            Reply("access_token=hush", media_type="text/plain"),
            errors.AuthenticationError,
        ),
    ],
)
def test_a_failed_fetch_leaves_no_doubt_about_the_write(
    login, server, issuer, reply, error
):
    issuer.reply(reply)
    with pytest.raises(errors.ApiError) as caught:
        login().send(WRITE)
    assert type(caught.value) is error and "hush" not in str(caught.value)
    assert server.requests == []


def test_a_secret_follows_no_redirect_and_meets_no_hook(login, server, issuer):
    seen = []
    issuer.reply(Reply(status=307, headers={"Location": server.url}))
    with pytest.raises(errors.StatusError):
        login(hooks=Hooks(on_request=seen.append)).send(WRITE)
    assert server.requests == seen == []
