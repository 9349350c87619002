"""Refresh tokens, against an issuer that accepts each of them once."""

import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import httpx2
import pytest

from tests.support.server import Reply

DOCUMENT = """
security: [{login: []}]
components:
  securitySchemes:
    login:
      type: oauth2
      flows:
        authorizationCode: {authorizationUrl: /authorize, tokenUrl: /token, scopes: {}}
paths:
  /kits: {post: {operationId: addKit, responses: {"200": {description: ""}}}}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(DOCUMENT)


@pytest.fixture
def issuer(server, other_server):
    issuer = SimpleNamespace(turn=0, requests=other_server.requests, rotates=True)

    def issue(request):
        given = dict(request.form)["refresh_token"]
        if issuer.rotates and given != f"refresh-{issuer.turn}":
            return Reply({"error": "invalid_grant", "error_description": given}, 400)
        issuer.turn += 1
        token = {"access_token": f"access-{issuer.turn}", "expires_in": 600}
        if issuer.rotates:
            token["refresh_token"] = f"refresh-{issuer.turn}"
        return Reply(token)

    def serve(request):
        is_valid = request.headers["Authorization"] == f"Bearer access-{issuer.turn}"
        return Reply(str(issuer.turn)) if is_valid else Reply(status=401)

    other_server.respond, server.respond = issue, serve
    return issuer


@pytest.fixture
def stored():
    return []


@pytest.fixture
def login(sdk, server, other_server, stored):
    usual = {"base_url": server.url, "token_url": other_server.url, "client_id": "id"}
    usual |= {"refresh_token": "refresh-0", "on_token": stored.append}
    return lambda **given: sdk.Client(**usual | given)


@pytest.fixture
def expire(sdk, monkeypatch):
    def expire():
        tokens = sdk._runtime.auth.tokens
        later = tokens.time.monotonic() + 600
        monkeypatch.setattr(tokens, "time", SimpleNamespace(monotonic=lambda: later))

    return expire


def test_each_successor_is_used_and_stored(login, issuer, stored, expire):
    client = login(token_params={"audience": "depot"})
    for turn in (1, 2):
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(lambda _: client.add_kit(), range(8))) == {turn}
        expire()
    assert [token.refresh_token for token in stored] == ["refresh-1", "refresh-2"]
    assert 0 < stored[0].expires_at.timestamp() - time.time() <= 600
    assert "-1" not in repr(stored[0]).partition("expires_at")[0]
    assert dict(issuer.requests[0].form) == {
        "grant_type": "refresh_token",
        "refresh_token": "refresh-0",
        "audience": "depot",
        "client_id": "id",
    }


def test_without_a_successor_the_old_one_stays(login, issuer, stored, expire):
    issuer.rotates, client = False, login()
    assert (client.add_kit(), expire(), client.add_kit()) == (1, None, 2)
    assert [token.refresh_token for token in stored] == ["refresh-0"] * 2


def test_a_stored_access_token_serves_until_it_is_rejected(login, issuer):
    assert (login(token="access-0").add_kit(), issuer.requests) == (0, [])
    assert login(token="stale").add_kit() == 1


def test_copies_share_the_line_of_tokens(login, issuer, expire):
    client = login()
    assert client.with_options(timeout=5).add_kit() == client.add_kit() == 1
    assert client.with_options(scope="kits").add_kit() == 2
    assert client.add_kit() == 3


def test_another_users_tokens_are_not_stored_as_ours(login, issuer, stored):
    issuer.rotates = False
    login().with_options(refresh_token="omars").add_kit()
    assert (dict(issuer.requests[0].form)["refresh_token"], stored) == ("omars", [])


def test_a_spent_token_is_an_authentication_error(sdk, login, issuer, server):
    with pytest.raises(sdk.errors.AuthenticationError, match=r"invalid_grant - \*\*\*"):
        login(refresh_token="spent-token").add_kit()
    assert not server.requests


def test_a_token_that_could_not_be_stored_is_offered_again(login, issuer, stored):
    failures = [OSError("disk full")]

    def store(token):
        if failures:
            raise failures.pop()
        stored.append(token.refresh_token)

    client = login(on_token=store)
    with pytest.raises(OSError, match="disk full"):
        client.add_kit()
    assert (client.add_kit(), client.add_kit(), stored) == (1, 1, ["refresh-1"])


@pytest.mark.parametrize("client_auth", [None, "basic", "form"])
def test_where_the_clients_secret_goes(login, issuer, client_auth):
    login(client_secret="s3cret", client_auth=client_auth).add_kit()
    (request,) = issuer.requests
    in_form = dict(request.form).get("client_secret") == "s3cret"
    assert in_form == (client_auth == "form") != ("Authorization" in request.headers)


def test_a_server_that_misses_the_secret_gets_it_in_the_form(
    login, issuer, other_server
):
    issue, missing = other_server.respond, Reply({"error": "client_id is missing"}, 400)
    other_server.respond = lambda r: issue(r) if b"secret=" in r.content else missing
    assert login(client_secret="s3cret").add_kit() == 1


def test_an_issuer_elsewhere_gets_nothing_meant_for_the_api(login, issuer):
    ours = {"headers": {"X-Key": "k"}, "cookies": {"a": "b"}, "params": {"key": "k"}}
    with httpx2.Client(**ours) as http:
        login(http_client=http, headers={"X-Site": "12"}).add_kit()
    (request,) = issuer.requests
    assert not {"x-key", "x-site", "cookie"} & set(request.headers)
    assert request.target == "/"
