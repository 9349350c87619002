# Copied from wirewright's runtime. Change that, not this file.
"""Security schemes, and the choice among them for each operation."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from ..errors import ConfigurationError
from ..operations.addresses import Addresses
from ..settings import ConfigResolver
from ..text.headers import HeaderError
from ..transport.auth_value import AuthValue, Credential


class FixedCredential:
    """A secret that the caller gave, and that cannot be renewed."""

    def __init__(self, auth_value: AuthValue) -> None:
        self._auth_value = auth_value
        self.header = next(iter(auth_value.headers), None)

    def cached(self) -> AuthValue | None:
        return self._auth_value

    def discard(self, auth_value: AuthValue) -> bool:
        return False


class Scheme(Protocol):
    """A security scheme. Its strings name the client's keywords."""

    @property
    def keywords(self) -> Sequence[str | None]:
        """The keywords that show, when one is given, that the scheme is meant."""

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        """Make the credential, or raise ConfigurationError to name what is missing."""


@dataclass(frozen=True)
class ApiKey:
    """A key in a header, the query or a cookie."""

    keyword: str
    name: str
    location: str = "header"

    @property
    def keywords(self) -> Sequence[str]:
        return [self.keyword]

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        return _fixed(keywords, self.keyword, self.location, self.name)


@dataclass(frozen=True)
class Bearer:
    """A token in the Authorization header."""

    keyword: str
    scheme: str = "Bearer"

    @property
    def keywords(self) -> Sequence[str]:
        return [self.keyword]

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        prefix = f"{self.scheme} "
        return _fixed(keywords, self.keyword, "header", "Authorization", prefix)


@dataclass(frozen=True)
class Basic:
    """A user's name and password in the Authorization header."""

    username: str
    password: str

    @property
    def keywords(self) -> Sequence[str]:
        return [self.username, self.password]

    def credential(self, keywords: ConfigResolver, addresses: Addresses) -> Credential:
        username, password = keywords.require(self.username, self.password)
        if ":" in username:
            raise ConfigurationError(f"{self.username} cannot hold a colon.")
        return FixedCredential(basic_auth_value(username, password))


def basic_auth_value(username: str, password: str) -> AuthValue:
    """Write HTTP basic authentication. With no password, the name is the secret."""
    pair = f"{username}:{password}".encode("utf-8", "surrogateescape")
    encoded = b64encode(pair).decode("ascii")
    value = f"Basic {encoded}"
    return AuthValue("header", "Authorization", value, encoded, password or username)


def _fixed(
    keywords: ConfigResolver, keyword: str, location: str, name: str, prefix: str = ""
) -> Credential:
    secret = keywords.require(keyword)[0].strip()
    try:
        if secret:
            return FixedCredential(AuthValue(location, name, prefix + secret, secret))
        reason = "it is empty"
    except HeaderError as error:
        reason = str(error)
    except UnicodeError:
        reason = "it is not valid Unicode"
    raise ConfigurationError(f"{keyword} cannot be sent: {reason}.")


class CredentialSelector:
    """The credentials of one client.

    `has_own_auth` says that the caller authenticates by other means too, which then
    count for more than the environment and may complete a combination.
    """

    def __init__(
        self,
        schemes: Mapping[str, Scheme],
        keywords: ConfigResolver,
        addresses: Addresses,
        has_own_auth: bool,
    ) -> None:
        self._has_own_auth = has_own_auth
        self._ranks = {n: keywords.rank(*s.keywords) for n, s in schemes.items()}
        self._ready: dict[str, Credential] = {}
        self._problems: dict[str, str] = {}
        for name, scheme in schemes.items():
            try:
                credential = scheme.credential(keywords, addresses)
            except ConfigurationError as error:
                if self._ranks[name] == ConfigResolver.ARGUMENT:
                    raise
                self._problems[name] = str(error)
                continue
            replaced = has_own_auth and credential.header == b"authorization"
            if not replaced or self._ranks[name] == ConfigResolver.ARGUMENT:
                self._ready[name] = credential
        if not self._ready and not has_own_auth:
            self._refuse_half_given([[name] for name in schemes])

    def select(self, security: Sequence[Sequence[str]]) -> list[Credential]:
        """Choose among an operation's alternatives: arguments first, then in order."""
        whole = [
            names for names in security if names and set(names) <= set(self._ready)
        ]
        if not whole and not self._has_own_auth:
            if all(security):
                self._refuse_half_given(security)
            return []
        best = max(whole or security, key=self._strength, default=())
        return [self._ready[name] for name in best if name in self._ready]

    def _strength(self, names: Sequence[str]) -> tuple[int, int]:
        ranks = [self._ranks[n] if n in self._ready else 0 for n in names] or [0]
        return max(ranks), min(ranks)

    def _refuse_half_given(self, security: Sequence[Sequence[str]]) -> None:
        for names in security:
            problems = [self._problems[n] for n in names if n in self._problems]
            if problems and any(self._ranks.get(name) for name in names):
                raise ConfigurationError(" ".join(problems))
