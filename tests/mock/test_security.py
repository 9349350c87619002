import pytest

from tests.mock.documents import operation

SCHEMES = {
    "bearer": {"type": "http", "scheme": "bearer"},
    "basic": {"type": "http", "scheme": "basic"},
    "header": {"type": "apiKey", "in": "header", "name": "X-Key"},
    "query": {"type": "apiKey", "in": "query", "name": "key"},
    "cookie": {"type": "apiKey", "in": "cookie", "name": "session"},
}


@pytest.fixture(scope="module")
def api(start):
    options = [
        {"bearer": []},
        {"basic": []},
        {"header": [], "query": []},
        {"cookie": []},
    ]
    paths = {
        "/locked": {"get": operation()},
        "/open": {"get": operation(security=[])},
        "/optional": {"get": operation(security=[{"bearer": []}, {}])},
    }
    return start(paths, security=options, components={"securitySchemes": SCHEMES})


@pytest.mark.parametrize(
    "path, headers, status",
    [
        ("/locked", {"authorization": "bearer x"}, 204),
        ("/locked", {"authorization": "Basic YTpi"}, 204),
        ("/locked?key=1", {"x-key": "1"}, 204),
        ("/locked", {"cookie": "a=1; session=2"}, 204),
        ("/open", {}, 204),
        ("/optional", {}, 204),
        ("/locked", {"authorization": "Bearer"}, 401),
        ("/locked", {"authorization": "Basic !"}, 401),
        ("/locked", {"authorization": "Token x"}, 401),
        ("/locked", {"x-key": "1"}, 401),
        ("/locked?key=1", {}, 401),
    ],
)
def test_any_one_whole_alternative_will_do(api, path, headers, status):
    assert api.get(path, headers=headers).status_code == status


def test_a_401_says_what_to_send(api):
    reply = api.get("/locked")
    assert reply.headers["www-authenticate"].startswith('Bearer realm="mock", Basic')
    assert "the header `X-Key` and the query parameter `key`" in reply.json()["detail"]


@pytest.mark.parametrize(
    "form, auth",
    [
        ({"grant_type": "client_credentials"}, ("any", "thing")),
        (
            {
                "grant_type": "client_credentials",
                "client_id": "a",
                "client_secret": "b",
            },
            None,
        ),
        ({"grant_type": "password", "username": "a", "password": "b"}, None),
    ],
)
def test_tokens_are_issued_to_anyone(api, form, auth):
    token = api.post("/oauth/token", data=form, auth=auth).json()
    headers = {"authorization": f"{token['token_type']} {token['access_token']}"}
    assert api.get("/locked", headers=headers).status_code == 204


@pytest.mark.parametrize(
    "grant, status, error",
    [
        ("", 400, "invalid_request"),
        ("password", 400, "invalid_request"),
        ("magic", 400, "unsupported_grant_type"),
        ("client_credentials", 401, "invalid_client"),
    ],
)
def test_a_bad_token_request_gets_an_oauth_error(api, grant, status, error):
    reply = api.post("/oauth/token", data={"grant_type": grant})
    assert (reply.status_code, reply.json()["error"]) == (status, error)
