# Copied from wirewright's runtime. Change that, not this file.
"""Security schemes, and the credentials that they make of a client's keywords."""

from base64 import b64encode
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from ..errors import ConfigurationError
from ..operations.addresses import Addresses
from ..settings import ConfigResolver
from ..text.headers import HeaderError
from ..transport.auth_value import AuthValue, Credential
from ..transport.prepared_request import PreparedRequest
from ..transport.sender import RetryingSender


class FixedCredential:
    """A secret that the caller gave, and that cannot be renewed."""

    def __init__(self, auth_value: AuthValue) -> None:
        self._auth_value = auth_value
        self.header = next(iter(auth_value.headers), None)
        self.identity: Hashable = auth_value.secrets[0]

    def cached(self) -> AuthValue | None:
        return self._auth_value

    def discard(self, auth_value: AuthValue) -> bool:
        return False


class TokenFunction:
    """A token that the caller's function gives for each attempt."""

    header: bytes | None = b"authorization"
    identity: Hashable = "function"

    def __init__(
        self, function: Callable[[], object], write: Callable[[object], AuthValue]
    ) -> None:
        self._function = function
        self._write = write
        self._last: tuple[object, AuthValue] | None = None

    def cached(self) -> AuthValue | None:
        return None

    def discard(self, auth_value: AuthValue) -> bool:
        return True

    async def fetch(
        self, sender: RetryingSender, prepared: PreparedRequest
    ) -> AuthValue:
        token = await sender.transport.settle(self._function(), "token function")
        last = self._last
        if last is None or last[0] != token:
            last = token, self._write(token)
            last[1].may_be_anyones = True
            self._last = last
        return last[1]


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
        (key,) = keywords.require(self.keyword)
        return FixedCredential(
            _written(self.keyword, self.location, self.name, "", key)
        )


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
        write = partial(_written, self.keyword, "header", "Authorization", prefix)
        if function := keywords.function(self.keyword):
            return TokenFunction(function, write)
        return FixedCredential(write(*keywords.require(self.keyword)))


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


def _written(
    keyword: str, location: str, name: str, prefix: str, secret: object
) -> AuthValue:
    try:
        if not isinstance(secret, str):
            reason = f"its function gave {type(secret).__name__}, not a string"
        elif secret := secret.strip():
            return AuthValue(location, name, prefix + secret, secret)
        else:
            reason = "it is empty"
    except HeaderError as error:
        reason = str(error)
    except UnicodeError:
        reason = "it is not valid Unicode"
    raise ConfigurationError(f"{keyword} cannot be sent: {reason}.")
