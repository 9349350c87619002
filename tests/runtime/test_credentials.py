import httpx2
import pytest

from tests.support.calls import operation
from tests.support.server import Reply
from wirewright.runtime.auth.credentials import ApiKey, Basic, Bearer
from wirewright.runtime.errors import AuthenticationError, ConfigurationError

SCHEMES = {
    "bearer": Bearer("token"),
    "basic": Basic("username", "password"),
    "key": ApiKey("api_key", name="X-Key", location="header"),
}
BASIC = "Basic w6k6cA=="


@pytest.fixture
def sent(connect, server):
    def sent(security, options=None, auth=None, **credentials):
        caller = connect(schemes=SCHEMES, credentials=credentials, auth=auth)
        caller.send(operation(security=security), options=options)
        return [server.last.headers.get(name) for name in ("Authorization", "X-Key")]

    return sent


def test_each_operation_gets_only_what_it_asks_for(sent):
    every = {"token": "t", "username": "é", "password": "p", "api_key": "k"}
    assert sent([], **every) == [None, None]
    assert sent([["bearer"], ["key"]], **every) == ["Bearer t", None]
    assert sent([[], ["key", "basic"]], **every) == [BASIC, "k"]
    assert sent([["bearer"], ["key"]], api_key="k") == [None, "k"]
    assert sent([["bearer"]]) == [None, None]


def test_arguments_beat_the_environment_across_kinds(sent, monkeypatch):
    monkeypatch.setenv("DEPOT_TOKEN", "from-env\n")
    either = [["bearer"], ["basic"]]
    assert sent(either) == ["Bearer from-env", None]
    assert sent(either, token="t") == ["Bearer t", None]
    assert sent(either, username="é", password="p") == [BASIC, None]
    assert sent(either, auth=httpx2.BasicAuth("é", "p")) == [BASIC, None]


def test_half_given_credentials_name_the_rest(sent, monkeypatch):
    with pytest.raises(ConfigurationError, match="password= or set DEPOT_PASSWORD"):
        sent([], username="u")
    with pytest.raises(ConfigurationError, match="token= or set DEPOT_TOKEN"):
        sent([["key", "bearer"]], api_key="k")
    monkeypatch.setenv("DEPOT_PASSWORD", "p")
    with pytest.raises(ConfigurationError, match="DEPOT_USERNAME"):
        sent([["basic"]])
    assert sent([["basic"], ["bearer"]], token="t") == ["Bearer t", None]


def test_a_header_of_one_call_replaces_the_credential(sent):
    options = {"headers": {"authorization": "Bearer other"}}
    assert sent([["bearer"]], options, token="t") == ["Bearer other", None]


@pytest.mark.parametrize("location", ["header", "cookie"])
@pytest.mark.parametrize("key", ["hush\r\nX: 1", "", 7])
def test_an_unusable_key_is_named_but_not_shown(connect, location, key):
    with pytest.raises(ConfigurationError, match="api_key") as caught:
        connect(
            schemes={"k": ApiKey("api_key", "k", location)},
            credentials={"api_key": key},
        )
    assert "hush" not in str(caught.value)


def test_a_given_token_is_not_tried_twice(sent, server):
    server.reply(Reply(status=401))
    with pytest.raises(AuthenticationError):
        sent([["bearer"]], token="t")
    assert len(server.requests) == 1
