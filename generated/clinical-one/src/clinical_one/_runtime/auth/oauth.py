# Copied from wirewright's runtime. Change that, not this file.
"""OAuth 2: which grant a client's keywords call for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import ConfigurationError
from ..operations.addresses import Addresses
from ..settings import ConfigResolver
from ..transport.auth_value import Credential
from .credentials import Bearer
from .tokens import Grant, TokenSource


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
    refresh_token: str | None = None
    grants: Mapping[str, str] = field(default_factory=dict)

    @property
    def keywords(self) -> Sequence[str | None]:
        return [self.token, self.refresh_token, *self._login_keywords]

    @property
    def _login_keywords(self) -> Sequence[str | None]:
        """The client's ID and secret alone get no token where only a refresh is offered."""
        if self.grants.keys() == {"refresh_token"}:
            return []
        return [self.client_id, self.client_secret, self.username, self.password]

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        token, refresh = keywords.rank(self.token), keywords.rank(self.refresh_token)
        if refresh and refresh >= max(token, keywords.rank(self.username)):
            try:
                return self._refreshing(
                    keywords, addresses, with_token=token == refresh
                )
            except ConfigurationError:
                if not token or refresh >= keywords.ARGUMENT:
                    raise
        if token >= keywords.rank(*self._login_keywords):
            return Bearer(self.token).credential(keywords, addresses)
        grant = self._grant(self._login_form(keywords), keywords, addresses)
        return TokenSource.shared(grant, keywords)

    def _refreshing(
        self, keywords: ConfigResolver, addresses: Addresses, with_token: bool
    ) -> Credential:
        assert self.refresh_token
        first = (
            Bearer(self.token).credential(keywords, addresses) if with_token else None
        )
        if first and not first.cached():
            raise ConfigurationError(
                f"Give {self.refresh_token} or a function for {self.token}, not both."
            )
        (given,) = keywords.require(self.refresh_token)
        form = {"grant_type": "refresh_token", "refresh_token": given}
        grant = self._grant(form, keywords, addresses)
        source = TokenSource.shared(grant, keywords, first.cached() if first else None)
        source.stands_for = self.token
        return source

    def _login_form(self, keywords: ConfigResolver) -> dict[str, str]:
        if self.username and self.password:
            is_only_grant = "client_credentials" not in self.grants
            if is_only_grant or keywords.rank(self.username, self.password):
                name, password = keywords.require(self.username, self.password)
                return {
                    "grant_type": "password",
                    "username": name,
                    "password": password,
                }
        keywords.require(*filter(None, (self.client_id, self.client_secret)))
        return {"grant_type": "client_credentials"}

    def _grant(
        self, form: dict[str, str], keywords: ConfigResolver, addresses: Addresses
    ) -> Grant:
        if self.client_id and keywords.rank(self.client_secret):
            keywords.require(self.client_id)
        if scope := keywords.get(self.scope):
            form["scope"] = scope
        documented = self.grants.get(form["grant_type"], "")
        return Grant(
            url=addresses.token_url(self.token_url, documented),
            form=tuple(form.items()),
            client_id=keywords.get(self.client_id),
            client_secret=keywords.get(self.client_secret),
        )
