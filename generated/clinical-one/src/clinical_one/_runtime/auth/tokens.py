# Copied from wirewright's runtime. Change that, not this file.
"""Fetches OAuth tokens, and keeps them while they last."""

import math
import time
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any, Self
from urllib.parse import quote_plus, urlencode

import httpx2

from ..errors import AuthenticationError
from ..faults import UnreadableError
from ..operations.operation import Call, Operation
from ..serialization.content import parse_json
from ..settings import ConfigResolver, Settings, Token
from ..text.headers import HeaderError, header_table
from ..transport.auth_value import AuthValue
from ..transport.error_responses import status_error
from ..transport.prepared_request import PreparedRequest
from ..transport.raw_response import RawResponse
from ..transport.sender import RetryingSender
from .credentials import FixedCredential, basic_auth_value

_RENEW_EARLY_SECONDS = 60.0
_LONGEST_LIFE_SECONDS = 100 * 365 * 86_400
_TOKEN_REQUEST = Operation[Any](
    "The token request", "POST", "(token endpoint)", safe_to_repeat=True
)
_HEADERS = header_table(
    [
        ("Accept", "application/json"),
        ("Content-Type", "application/x-www-form-urlencoded"),
    ]
)
_PUBLIC_FIELDS = (
    "audience",
    "client_id",
    "grant_type",
    "resource",
    "scope",
    "username",
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Grant:
    """What is sent to a token endpoint."""

    url: str
    form: tuple[tuple[str, str], ...]
    client_id: str | None
    client_secret: str | None


class _RefreshToken:
    """The latest in a line of refresh tokens, which copies of a client share."""

    def __init__(self, value: str | None) -> None:
        self.value = value


class TokenSource:
    """Fetches a token on first use, and again shortly before it expires."""

    header: bytes | None = b"authorization"
    stands_for: str | None = None
    """The keyword whose place it takes in other schemes too."""

    def __init__(
        self,
        grant: Grant,
        settings: Settings,
        refresh: _RefreshToken,
        first: AuthValue | None,
    ) -> None:
        self.identity: Hashable = grant
        self._grant = grant
        self._extras = dict(settings.token_params or {})
        self._on_token = settings.on_token
        self._client_auth = settings.client_auth
        self._refresh = refresh
        self._held = (first, math.inf) if first else None
        self._rejected: AuthValue | None = None
        self._unstored: Token | None = None

    @classmethod
    def shared(
        cls, grant: Grant, keywords: ConfigResolver, first: AuthValue | None = None
    ) -> Self:
        """Give the source that the original of this client has, if it is the same."""
        settings, known = keywords.settings, keywords.token_state
        given = dict(grant.form).get("refresh_token")
        refresh = _RefreshToken(given)
        if given:
            refresh = known.setdefault((grant.url, given), refresh)
        extras = tuple((settings.token_params or {}).items())
        key = grant, extras, id(settings.on_token), settings.client_auth
        source: Self = known.setdefault(key, cls(grant, settings, refresh, first))
        return source

    async def fetch(
        self, sender: RetryingSender, prepared: PreparedRequest
    ) -> AuthValue:
        # Sources with other scopes take turns, since each use may end a refresh token.
        work = partial(self._fetch, sender, prepared)
        while True:
            source, auth_value = await sender.transport.share(self._refresh, work)
            if source is self:
                return auth_value

    def discard(self, auth_value: AuthValue) -> bool:
        # A late 401 for an older token must not cost the newer one.
        held = self._held
        if held and held[0] is auth_value:
            self._rejected = auth_value
        return True

    def cached(self) -> AuthValue | None:
        auth_value, renew_at = self._held or (None, 0.0)
        usable = auth_value is not self._rejected and time.monotonic() < renew_at
        return auth_value if usable and not self._unstored else None

    async def _fetch(
        self, sender: RetryingSender, cause: PreparedRequest
    ) -> tuple[object, AuthValue]:
        if self._unstored:
            await self._store(sender, self._unstored)
        # Another thread's fetch may have ended since this one looked.
        if auth_value := self.cached():
            return self, auth_value
        asked_at = time.monotonic()
        response = await sender.run(self._request(cause, self._client_auth == "form"))
        if self._wants_secret_in_form(response):
            response = await sender.run(self._request(cause, secret_in_form=True))
            if response.is_success:
                self._client_auth = "form"
        auth_value, data = self._read(response)
        successor = _text(data, "refresh_token")
        if self._refresh.value and successor:
            self._refresh.value = successor
        lifetime = _lifetime(data.get("expires_in"))
        early = min(_RENEW_EARLY_SECONDS, lifetime / 2)
        self._held = auth_value, asked_at + lifetime - early
        token = _token(data, self._refresh.value or successor, lifetime)
        await self._store(sender, token)
        return self, auth_value

    async def _store(self, sender: RetryingSender, token: Token) -> None:
        """If `on_token` fails, the next call tries again: the old token may be spent."""
        self._unstored = None
        try:
            if self._on_token:
                await sender.transport.settle(self._on_token(token), "on_token")
        except BaseException:
            self._unstored = token
            raise

    def _form(self) -> dict[str, str]:
        form = dict(self._grant.form) | self._extras
        if self._refresh.value:
            form["refresh_token"] = self._refresh.value
        return form

    def _request(self, cause: PreparedRequest, secret_in_form: bool) -> PreparedRequest:
        grant, form, credentials = self._grant, self._form(), []
        client_id, secret = grant.client_id, grant.client_secret
        if client_id is not None and secret is not None and not secret_in_form:
            # RFC 6749, 2.3.1: both are form-encoded before they are joined.
            basic = basic_auth_value(_form_text(client_id), _form_text(secret))
            credentials.append(FixedCredential(basic))
        else:
            client = {"client_id": client_id, "client_secret": secret}
            form |= {name: value for name, value in client.items() if value is not None}
        return PreparedRequest(
            call=Call(_TOKEN_REQUEST, {}),
            method="POST",
            url=grant.url,
            headers=_HEADERS,
            data=urlencode(form, errors="surrogateescape").encode("ascii"),
            credentials=credentials,
            timeout=cause.timeout,
            max_retries=cause.max_retries,
            user=cause.user,
            for_token=True,
            off_site=httpx2.URL(grant.url).origin != httpx2.URL(cause.url).origin,
        )

    def _wants_secret_in_form(self, response: RawResponse) -> bool:
        """A server that reads Basic rejects a wrong secret with 401. This one saw none."""
        if self._client_auth or not response.auth_values:
            return False
        text = response.content.lower()
        misses_client = b"client" in text and b"invalid_grant" not in text
        is_missing = any(word in text for word in (b"missing", b"required"))
        return response.status_code in (400, 422) and misses_client and is_missing

    def _read(self, response: RawResponse) -> tuple[AuthValue, Mapping[str, Any]]:
        hidden = (v for name, v in self._form().items() if name not in _PUBLIC_FIELDS)
        secrets = [self._grant.client_secret or "", *hidden]
        status = response.status_code
        # Any other class, such as NotFoundError, would seem to speak of the call itself.
        if status in (403, 429) or status >= 500:
            raise status_error(response, secrets=secrets)
        try:
            data = parse_json(
                response.content, response.content_type.charset, response.max_depth
            )
            if response.is_success and (token := _text(data, "access_token")):
                value = f"Bearer {token}"
                return (
                    AuthValue("header", "Authorization", value, token, *secrets),
                    data,
                )
        except (UnreadableError, HeaderError):
            pass
        raise status_error(
            response,
            kind=AuthenticationError,
            outcome="gave no usable access_token" if response.is_success else "failed",
            secrets=secrets,
            quote_server=not response.is_success
            or response.content_type.family == "json",
        )


def _form_text(text: str) -> str:
    return quote_plus(text, errors="surrogateescape")


def _text(data: object, key: str) -> str | None:
    value = data.get(key) if isinstance(data, dict) else None
    return value if value and isinstance(value, str) else None


def _lifetime(expires_in: Any) -> float:
    """Without a usable figure, a token serves until it is rejected."""
    try:
        seconds = float(expires_in)
    except (TypeError, ValueError, OverflowError):
        return math.inf
    return seconds if 0 <= seconds < _LONGEST_LIFE_SECONDS else math.inf


def _token(
    data: Mapping[str, Any], refresh_token: str | None, lifetime: float
) -> Token:
    expires = lifetime < math.inf
    return Token(
        access_token=data["access_token"],
        refresh_token=refresh_token,
        expires_at=datetime.now(UTC) + timedelta(seconds=lifetime) if expires else None,
        scope=_text(data, "scope"),
        data=data,
    )
