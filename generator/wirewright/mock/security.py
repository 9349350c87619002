"""Asks for credentials, and issues tokens. Any value will do."""

import json
from base64 import b64decode
from collections.abc import Sequence
from urllib.parse import unquote_plus

from wirewright.api.records import Operation, Scheme
from wirewright.mock.messages import ErrorResponse, Incoming, Outgoing, form_pairs

TOKEN_PATH = "/oauth/token"

_GRANTS = {
    "client_credentials": (),
    "password": ("username", "password"),
    "authorization_code": ("code",),
    "refresh_token": ("refresh_token",),
}


def require_credentials(
    operation: Operation, schemes: Sequence[Scheme], request: Incoming
) -> None:
    by_name = {scheme.name: scheme for scheme in schemes}
    options = [[by_name[name] for name in names] for names in operation.security]
    if not options or any(_satisfies(request, option) for option in options):
        return
    wanted = (" and ".join(map(_described, option)) for option in options)
    challenges = (
        f'{_http_scheme(scheme)} realm="mock"'
        for option in options
        for scheme in option
    )
    raise ErrorResponse(
        401,
        f"this operation needs {', or '.join(dict.fromkeys(wanted))}; any value will do",
        {"WWW-Authenticate": ", ".join(dict.fromkeys(challenges))},
    )


def _satisfies(request: Incoming, schemes: list[Scheme]) -> bool:
    # There is one Authorization header, however many schemes want it.
    in_header = [_is_given(one, request) for one in schemes if not one.parameter]
    keys = [_is_given(one, request) for one in schemes if one.parameter]
    return all(keys) and (any(in_header) or not in_header)


def _is_given(scheme: Scheme, request: Incoming) -> bool:
    if scheme.parameter:
        name, location = scheme.parameter
        if location == "header":
            return bool(request.headers.get(name.lower()))
        pairs = request.query_pairs if location == "query" else request.cookies
        return bool(dict(pairs).get(name))
    if scheme.kind == "basic":
        return _basic(request) is not None
    return bool(_authorization(request, scheme.http_scheme))


def _authorization(request: Incoming, http_scheme: str) -> str:
    given, _, value = request.headers.get("authorization", "").partition(" ")
    return value.strip() if given.lower() == http_scheme.lower() else ""


def _basic(request: Incoming) -> tuple[bytes, bytes] | None:
    try:
        login = b64decode(_authorization(request, "Basic"), validate=True)
    except ValueError:
        return None
    user, colon, password = login.partition(b":")
    return (user, password) if colon else None


def _http_scheme(scheme: Scheme) -> str:
    return {"api-key": "ApiKey", "basic": "Basic"}.get(scheme.kind, scheme.http_scheme)


def _described(scheme: Scheme) -> str:
    if scheme.parameter:
        name, location = scheme.parameter
        return f"the {'query parameter' if location == 'query' else location} `{name}`"
    return f"`Authorization: {_http_scheme(scheme)} ...`"


def token_form(request: Incoming) -> dict[str, str]:
    pairs = form_pairs(request.body.decode("utf-8", "replace"))
    return {name: unquote_plus(text) for name, text in pairs}


def issue_token(request: Incoming) -> Outgoing:
    """Respond as RFC 6749 says."""
    if request.method != "POST":
        raise ErrorResponse(
            405, f"this path takes POST, not {request.method}", {"Allow": "POST"}
        )
    form = token_form(request)
    if not (grant := form.get("grant_type")):
        return _failure(400, "invalid_request", "send a form with `grant_type`")
    if grant not in _GRANTS:
        return _failure(400, "unsupported_grant_type", f"use {' or '.join(_GRANTS)}")
    if missing := [name for name in _GRANTS[grant] if not form.get(name)]:
        return _failure(400, "invalid_request", f"the form lacks `{missing[0]}`")
    client = _basic(request) or (form.get("client_id"), form.get("client_secret"))
    if grant == "client_credentials" and not all(client):
        return _failure(401, "invalid_client", "send any client id and secret")
    token = {"access_token": "mock-token", "token_type": "Bearer", "expires_in": 3600}
    return _json_response(
        200, token | ({"scope": form["scope"]} if "scope" in form else {})
    )


def _failure(status: int, error: str, description: str) -> Outgoing:
    response = _json_response(
        status, {"error": error, "error_description": description}
    )
    if status == 401:
        response.headers["WWW-Authenticate"] = 'Basic realm="mock"'
    return response


def _json_response(status: int, data: object) -> Outgoing:
    body = json.dumps(data).encode("ascii")
    return Outgoing(status, "application/json", body, {"Cache-Control": "no-store"})
