"""OAuth 2: the client-credentials and password grants."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from urllib.parse import quote_plus, urlencode

from ..errors import AuthenticationError
from ..faults import UnreadableError
from ..operations.addresses import Addresses
from ..operations.operation import Call, Operation
from ..serialization.content import parse_json
from ..settings import ConfigResolver
from ..text.headers import HeaderError, header_table
from ..transport.auth_value import AuthValue, Credential
from ..transport.error_responses import status_error
from ..transport.prepared_request import PreparedRequest
from ..transport.raw_response import RawResponse
from ..transport.sender import RetryingSender
from .credentials import Bearer, FixedCredential, basic_auth_value

_RENEW_EARLY_SECONDS = 60.0
_TOKEN_REQUEST = Operation[Any](
    "The token request", "POST", "(token endpoint)", safe_to_repeat=True
)
_HEADERS = header_table(
    [
        ("Accept", "application/json"),
        ("Content-Type", "application/x-www-form-urlencoded"),
    ]
)


@dataclass(frozen=True, kw_only=True)
class OAuth2:
    """An OAuth scheme. `grants` maps each grant to the document's token URL."""

    token: str = "token"
    client_id: str | None = None
    client_secret: str | None = None
    token_url: str = "token_url"
    scope: str | None = None
    username: str | None = None
    password: str | None = None
    grants: Mapping[str, str] = field(default_factory=dict)

    @property
    def keywords(self) -> Sequence[str | None]:
        return [self.token, *self._grant_keywords]

    @property
    def _grant_keywords(self) -> Sequence[str | None]:
        return [self.client_id, self.client_secret, self.username, self.password]

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        if keywords.rank(self.token) >= keywords.rank(*self._grant_keywords):
            return Bearer(self.token).credential(keywords, addresses)
        form = self._grant(keywords)
        if scope := keywords.get(self.scope):
            form["scope"] = scope
        client_id, secret = map(keywords.get, (self.client_id, self.client_secret))
        client = []
        if client_id is not None and secret is not None:
            # RFC 6749, 2.3.1: both are form-encoded before they are joined.
            auth_value = basic_auth_value(_form_text(client_id), _form_text(secret))
            client = [FixedCredential(auth_value)]
        elif client_id is not None:
            form["client_id"] = client_id
        documented = self.grants.get(form["grant_type"], "")
        url = addresses.token_url(self.token_url, documented)
        return TokenSource(url, form, client, [secret or "", form.get("password", "")])

    def _grant(self, keywords: ConfigResolver) -> dict[str, str]:
        if self.username and self.password:
            is_only_grant = "client_credentials" not in self.grants
            if is_only_grant or keywords.rank(self.username, self.password):
                if self.client_id and keywords.rank(self.client_secret):
                    keywords.require(self.client_id)
                name, password = keywords.require(self.username, self.password)
                return {
                    "grant_type": "password",
                    "username": name,
                    "password": password,
                }
        keywords.require(*filter(None, (self.client_id, self.client_secret)))
        return {"grant_type": "client_credentials"}


def _form_text(text: str) -> str:
    return quote_plus(text, errors="surrogateescape")


class TokenSource:
    """Fetches a token on first use, and again shortly before it expires."""

    header: bytes | None = b"authorization"

    def __init__(
        self,
        url: str,
        form: Mapping[str, str],
        client: Sequence[Credential],
        secrets: Sequence[str],
    ) -> None:
        self._url = url
        self._form = urlencode(form, errors="surrogateescape").encode("ascii")
        self._client = client
        self._secrets = secrets
        self._held: tuple[AuthValue, float] | None = None
        self._refused: AuthValue | None = None

    async def fetch(
        self, sender: RetryingSender, prepared: PreparedRequest
    ) -> AuthValue:
        return await sender.transport.share(
            self, partial(self._fetch, sender, prepared)
        )

    def discard(self, auth_value: AuthValue) -> bool:
        # A late 401 for an older token must not cost the newer one.
        held = self._held
        if held and held[0] is auth_value:
            self._refused = auth_value
        return True

    def cached(self) -> AuthValue | None:
        auth_value, renew_at = self._held or (None, 0.0)
        usable = auth_value is not self._refused and time.monotonic() < renew_at
        return auth_value if usable else None

    async def _fetch(self, sender: RetryingSender, cause: PreparedRequest) -> AuthValue:
        # Another thread's fetch may have ended since this one looked.
        if auth_value := self.cached():
            return auth_value
        prepared = PreparedRequest(
            call=Call(_TOKEN_REQUEST, {}),
            method="POST",
            url=self._url,
            headers=_HEADERS,
            data=self._form,
            credentials=self._client,
            timeout=cause.timeout,
            max_retries=cause.max_retries,
            for_token=True,
        )
        asked_at = time.monotonic()
        auth_value, lifetime = self._read(await sender.run(prepared))
        early = min(_RENEW_EARLY_SECONDS, lifetime / 2)
        self._held = auth_value, asked_at + lifetime - early
        return auth_value

    def _read(self, response: RawResponse) -> tuple[AuthValue, float]:
        if response.status_code not in (400, 401) and not response.is_success:
            raise status_error(response, secrets=self._secrets)
        try:
            data = parse_json(
                response.content, response.content_type.charset, response.max_depth
            )
            token = data.get("access_token") if isinstance(data, dict) else None
            if response.is_success and token and isinstance(token, str):
                secrets = (token, *self._secrets)
                auth_value = AuthValue(
                    "header", "Authorization", f"Bearer {token}", *secrets
                )
                return auth_value, _lifetime(data.get("expires_in"))
        except (UnreadableError, HeaderError):
            pass
        # Not ResponseDecodeError, which would say that the call itself succeeded.
        raise status_error(
            response,
            kind=AuthenticationError,
            outcome="gave no usable access_token" if response.is_success else "failed",
            secrets=self._secrets,
            quote_server=not response.is_success
            or response.content_type.family == "json",
        )


def _lifetime(expires_in: Any) -> float:
    """Without a usable figure, a token serves until it is refused."""
    try:
        seconds = float(expires_in)
    except (TypeError, ValueError, OverflowError):
        return math.inf
    return seconds if seconds >= 0 else math.inf
