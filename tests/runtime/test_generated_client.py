"""`token`, `with_options` and `request`, as a generated client has them."""

import asyncio
import contextvars
from datetime import date

import httpx2
import pytest

from tests.support.server import HANG_UP, Reply

PATHS = """
paths:
  /kits:
    get: {operationId: listKits, tags: [kits], responses: {"200": {description: ""}}}
    post:
      operationId: addKit
      tags: [kits]
      x-wirewright-retry: {idempotency-key: Idempotency-Key}
      parameters: [{name: idempotency-key, in: header, required: true, schema: {type: string}}]
      responses: {"200": {description: ""}}
"""
SCHEMES = """
security: [{bearer: []}, {key: []}, {basic: []}]
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    key: {type: apiKey, in: query, name: key}
    basic: {type: http, scheme: basic}
"""
SCHEMAS = "Kit: {properties: {lotNumber: {type: string}}}"


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(PATHS + SCHEMES, schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server, waits):
    with sdk.Client(base_url=server.url, token="ines") as client:
        yield client


def sent(server, header):
    return [request.headers.get(header) for request in server.requests]


def test_a_token_needs_no_scheme(make_sdk, server, monkeypatch):
    sdk = make_sdk(PATHS)
    monkeypatch.setenv(f"{sdk.__name__.upper()}_TOKEN", "omar")
    sdk.Client(base_url=server.url).kits.list_kits()
    sdk.Client(base_url=server.url, token="ines").request("GET", "/other")
    assert sent(server, "Authorization") == ["Bearer omar", "Bearer ines"]


def test_a_token_function_is_asked_at_each_attempt(client, server):
    server.reply(Reply(status=503), Reply(status=401), "1")
    assert client.with_options(token=iter("abc").__next__).kits.list_kits() == 1
    assert sent(server, "Authorization") == ["Bearer a", "Bearer b", "Bearer c"]


def test_a_rejected_token_is_not_sent_again_or_shown(sdk, client, server):
    server.reply(Reply("stale-token is no good", 401, "text/plain"))
    with pytest.raises(sdk.errors.AuthenticationError, match=r"\*\*\* is no good"):
        client.with_options(token=lambda: "stale-token").kits.list_kits()
    assert len(server.requests) == 1


def test_a_token_function_may_be_a_coroutine_or_fail(sdk, client, server):
    async def later():
        return "later"

    async def call():
        async with sdk.AsyncClient(base_url=server.url, token=later) as other:
            await other.request("GET", "/other")

    asyncio.run(call())
    for function, error in [
        (later, sdk.errors.ConfigurationError),
        (lambda: None, sdk.errors.ConfigurationError),
        (lambda: 1 / 0, ZeroDivisionError),
    ]:
        with pytest.raises(error):
            client.with_options(token=function).kits.add_kit()
    assert sent(server, "Authorization") == ["Bearer later"]


def test_a_copy_shares_connections_and_leaves_the_original_alone(sdk, client, server):
    first = client.with_options(headers={"X-Site": "1", "X-Arm": "a"}, max_retries=0)
    first.kits.list_kits()
    with first.with_options(headers={"x-site": "2"}) as second:
        second.kits.list_kits()
    client.kits.list_kits()
    assert sent(server, "X-Site") == ["1", "2", None]
    assert sent(server, "X-Arm") == ["a", "a", None]
    assert second._core.http is client._core.http
    server.reply(Reply(status=503), "1")
    with pytest.raises(sdk.errors.ServerError):
        second.kits.list_kits()
    with pytest.raises(TypeError, match="tokne"):
        client.with_options(tokne="omar")


OTHER_USERS = {
    "token": {"token": "omar"},
    "token function": {"token": lambda: "omar"},
    "key": {"api_key": "omar"},
    "password": {"username": "omar", "password": "secret"},
    "auth": {"auth": httpx2.BasicAuth("omar", "secret")},
    "header": {"headers": {"Authorization": "Token omar"}},
    "nobody": {"token": None},
}


@pytest.fixture
def sessions(server):
    server.respond = lambda request: Reply(
        headers={"Set-Cookie": f"session={len(server.requests)}"}
    )


@pytest.mark.parametrize("user", OTHER_USERS)
def test_a_copy_for_another_user_has_nothing_of_ours(client, server, sessions, user):
    other = client.with_options(**OTHER_USERS[user])
    for each in (client, other, client, other, client.with_options(timeout=5)):
        each.kits.list_kits()
    cookies = [None, None, "session=1", "session=2", "session=3"]
    assert sent(server, "Cookie") == cookies
    assert "Bearer ines" not in sent(server, "Authorization")[1::2]


@pytest.mark.parametrize(
    "own",
    [
        {"headers": {"Authorization": "Bearer omar"}},
        {"headers": {"X-Api-Key": "omar"}},
        {"query": {"key": "omar"}},
    ],
)
def test_a_call_with_its_own_credentials_has_its_own_cookies(
    client, server, sessions, own
):
    for options in (None, own, None, own):
        client.kits.list_kits(options=options)
    assert sent(server, "Cookie") == [None, None, "session=1", "session=2"]


def test_users_of_one_function_or_http_client_stay_apart(sdk, server, sessions):
    user = contextvars.ContextVar("user")
    with httpx2.Client(base_url=server.url, cookies={"site": "12"}) as http:
        for name in ("ines", "omar", "ines"):
            sdk.Client(http_client=http, token=name).kits.list_kits()
        shared = sdk.Client(http_client=http, token=user.get)
        for name in ("maya", "tom", "maya"):
            user.set(name)
            shared.kits.list_kits()
    seen = [set(each.split("; ")) - {"site=12"} for each in sent(server, "Cookie")]
    assert seen == [set(), set(), {"session=1"}, set(), set(), {"session=4"}]


def test_a_declared_idempotency_key_may_be_left_out(client, server):
    server.reply(HANG_UP, "1")
    client.kits.add_kit()
    client.kits.add_kit(idempotency_key="mine")
    first, again, mine = sent(server, "Idempotency-Key")
    assert first and (again, mine) == (first, "mine")


def test_request_writes_its_path_and_query(client, server):
    query = {"on": date(2031, 5, 4), "id": [1, 2], "all": True, "none": None}
    client.request("get", "lots/é 1?a=b c", query=query, headers={"X-Site": "1"})
    target = "/lots/%C3%A9%201?a=b%20c&on=2031-05-04&id=1&id=2&all=true"
    assert (server.last.method, server.last.target) == ("GET", target)
    client.request("GET", "/lots", options={"media_type": "text/csv"})
    assert sent(server, "Accept") == ["*/*", "text/csv"]
    assert sent(server, "Authorization") == ["Bearer ines"] * 2


@pytest.mark.parametrize(
    ("body", "media_type", "content_type", "content"),
    [
        ([1, None], None, "application/json", b"[1,null]"),
        ("é", None, "text/plain; charset=utf-8", "é".encode()),
        ("<a/>", "application/xml", "application/xml", b"<a/>"),
        (b"\x07", None, "application/octet-stream", b"\x07"),
        ({"a": "b c"}, *["application/x-www-form-urlencoded"] * 2, b"a=b+c"),
        ({"a": None}, *["application/merge-patch+json"] * 2, b'{"a":null}'),
        ({"a": [b"\x07"]}, None, "multipart/form-data", b"\r\n\x07\r\n"),
    ],
)
def test_request_writes_its_body(
    client, server, body, media_type, content_type, content
):
    options = {"media_type": media_type} if media_type else None
    client.request("POST", "/lots", body=body, options=options)
    assert server.last.headers["Content-Type"].startswith(content_type)
    assert content in server.last.content


def test_request_takes_a_model_but_never_calls_json_xml(sdk, client, server):
    kit = sdk.models.Kit(lot_number="A-1")
    client.request("PUT", "/lots", body=[kit])
    with pytest.raises(sdk.errors.RequestValidationError, match="text or bytes"):
        client.request("PUT", "/lots", body=kit, headers={"Content-Type": "text/xml"})
    assert [request.json for request in server.requests] == [[{"lotNumber": "A-1"}]]


@pytest.mark.parametrize("path", ["{url}/lots", "//{host}/lots", "/a/%2e%2e/b", None])
def test_request_stays_below_the_base_url(sdk, client, other_server, path):
    url = other_server.url
    with pytest.raises(sdk.errors.RequestValidationError, match="path"):
        client.request("GET", path and path.format(url=url, host=url[7:]))


def test_request_has_the_usual_retries_and_errors(sdk, client, server):
    server.reply(HANG_UP, Reply("a,b", media_type="text/csv"), HANG_UP)
    assert client.request("GET", "/lots") == "a,b"
    with pytest.raises(sdk.errors.OutcomeUnknownError):
        client.request("POST", "/lots")
    server.reply(Reply("Nothing at /subjects/S-001", 404, "text/plain"))
    with pytest.raises(sdk.errors.NotFoundError) as caught:
        client.request("GET", "/subjects/S-001")
    assert "S-001" not in str(caught.value) and len(server.requests) == 4


def test_the_documents_names_win(make_sdk, server):
    sdk = make_sdk("""
        paths:
          /a: {get: {operationId: request, responses: {"204": {description: ""}}}}
          /b: {get: {operationId: withOptions, responses: {"204": {description: ""}}}}
    """)
    client = sdk.Client(base_url=server.url)
    client.request()
    client.with_options()
    client.with_options_(token="omar").request_("GET", "/c")
    assert [request.path for request in server.requests] == ["/a", "/b", "/c"]
