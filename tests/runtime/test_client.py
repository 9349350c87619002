import gzip
import subprocess
import sys

import httpx2
import pytest

from tests.support.calls import READ, WRITE, operation
from tests.support.server import Reply
from wirewright.runtime.errors import ConfigurationError
from wirewright.runtime.operations.operation import Call
from wirewright.runtime.settings import Hooks


def test_with_response(connect, server):
    server.reply(Reply("[1]", 201, headers={"ETag": "7"}))
    caller = connect()
    response = caller.wait(
        caller.client.with_response(caller.core.send, Call(READ, {}))
    )
    assert (response.data, response.status_code, response.content) == ([1], 201, b"[1]")
    assert response.headers["ETag"] == "7"
    assert server.last.headers["User-Agent"] == "depot/1.0"


def test_hooks_see_every_attempt_whole(connect, server):
    seen = []
    hooks = Hooks(
        on_request=lambda r: seen.append((r.extensions["operation"], r.content)),
        on_response=lambda r: seen.append((r.status_code, r.content)),
    )
    packed = Reply(gzip.compress(b"[2]"), headers={"Content-Encoding": "gzip"})
    server.reply(Reply(status=429), packed)
    assert connect(hooks=hooks).send(WRITE, [1]) == [2]
    assert seen == [
        ("kits.call", b"[1]"),
        (429, b""),
        ("kits.call", b"[1]"),
        (200, b"[2]"),
    ]


def test_an_async_hook_is_awaited_or_rejected(connect, server):
    async def sign(request):
        request.headers["X-Signed"] = "yes"

    caller = connect(hooks=Hooks(on_request=sign))
    if caller.is_async:
        caller.send(READ)
        assert server.last.headers["X-Signed"] == "yes"
    else:
        with pytest.raises(ConfigurationError, match="AsyncClient"):
            caller.send(READ)


def test_a_users_http_client_is_honoured_and_left_open(connect, server):
    timeouts = []

    def handle(request):
        timeouts.append(request.extensions["timeout"]["read"])
        shown = [
            request.headers[name] for name in ("User-Agent", "Cookie", "Authorization")
        ]
        return httpx2.Response(200, json=[str(request.url), *shown])

    http = {
        "headers": {"User-Agent": "mine"},
        "cookies": {"a": "1"},
        "auth": ("u", "p"),
    }
    http |= {
        "transport": httpx2.MockTransport(handle),
        "timeout": 7,
        "base_url": server.url,
    }
    caller = connect(base_url=None, http=http)
    caller.wait(caller.client.close())
    assert caller.send(READ) == [f"{server.url}/kits", "mine", "a=1", "Basic dTpw"]
    caller.send(READ, options={"timeout": None})
    connect(http=http, timeout=3).send(READ)
    connect(http=http | {"timeout": 5}).send(READ)
    assert timeouts == [7, None, 3, 60]


def test_a_closed_client_says_so(connect):
    caller = connect()
    caller.wait(caller.client.close())
    with pytest.raises(ConfigurationError, match="closed"):
        caller.send(READ)


@pytest.mark.parametrize(
    "setting", [{"timeout": "1"}, {"max_retries": -1}, {"auth": "x"}, {"limits": {}}]
)
def test_unusable_settings_are_named(connect, setting):
    with pytest.raises(ConfigurationError, match=next(iter(setting))):
        connect(**setting)


def test_a_deprecation_points_at_the_callers_line(connect):
    caller, call = connect(), Call(operation(deprecated=True), {})

    async def send():
        result = caller.core.send(call)
        return await result if caller.is_async else result

    with pytest.warns(DeprecationWarning, match="kits.call") as caught:
        caller.wait(send())
    assert [each.filename for each in caught] == [__file__]


def test_the_core_imports_nothing_optional_or_heavy():
    code = "import sys, wirewright.runtime.client.base; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], encoding="utf-8"
    ).split()
    optional = (
        "auth.oauth",
        "client.envelope",
        "models.model",
        "pagination",
        "serialization.forms",
        "serialization.multipart",
        "streaming",
    )
    unwanted = {
        "pydantic",
        "lxml",
        "asyncio",
        *(f"wirewright.runtime.{n}" for n in optional),
    }
    assert unwanted.isdisjoint(loaded)
