# Copied from wirewright's runtime. Change that, not this file.
"""Security schemes, and the choice among them for each operation."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from .addresses import Addresses
from .errors import ConfigurationError
from .headers import HeaderError, HeaderTable, cookie, header_table
from .settings import Keywords
from .styles import escape_all

if TYPE_CHECKING:
    from .draft import Draft
    from .exchange import Exchange


class Proof:
    """A secret, ready for its place in a request."""

    def __init__(self, location: str, name: str, value: str, *secrets: str) -> None:
        self.secrets = (value, *secrets)
        self.headers: HeaderTable = {}
        self.query: list[str] = []
        self.cookies: list[bytes] = []
        if location == "header":
            self.headers = header_table([(name, value)])
        elif location == "query":
            self.query = [f"{escape_all(name)}={escape_all(value)}"]
        else:
            self.cookies = [cookie(name, value)]


class Credential(Protocol):
    """Gives a proof for each attempt."""

    header: bytes | None
    """The lower-case name of the header that it sets, if it sets one."""

    def at_hand(self) -> Proof | None:
        """The proof, if it can be had without a request."""

    async def fetch(self, exchange: "Exchange", draft: "Draft") -> Proof: ...

    def discard(self, proof: Proof) -> bool:
        """Forget a proof that was refused; tell whether a fresh one can be had."""


class FixedCredential:
    """A secret that the caller gave, and that cannot be renewed."""

    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self.header = next(iter(proof.headers), None)

    def at_hand(self) -> Proof | None:
        return self._proof

    async def fetch(self, exchange: "Exchange", draft: "Draft") -> Proof:
        return self._proof

    def discard(self, proof: Proof) -> bool:
        return False


class Scheme(Protocol):
    """A security scheme. Its strings name the client's keywords."""

    @property
    def keywords(self) -> Sequence[str | None]:
        """The keywords that show, when one is given, that the scheme is meant."""

    def credential(self, keywords: Keywords, addresses: Addresses) -> Credential:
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

    def credential(self, keywords: Keywords, addresses: Addresses) -> Credential:
        return _fixed(keywords, self.keyword, self.location, self.name)


@dataclass(frozen=True)
class Bearer:
    """A token in the Authorization header."""

    keyword: str
    scheme: str = "Bearer"

    @property
    def keywords(self) -> Sequence[str]:
        return [self.keyword]

    def credential(self, keywords: Keywords, addresses: Addresses) -> Credential:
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

    def credential(self, keywords: Keywords, addresses: Addresses) -> Credential:
        username, password = keywords.require(self.username, self.password)
        if ":" in username:
            raise ConfigurationError(f"{self.username} cannot hold a colon.")
        return FixedCredential(basic_proof(username, password))


def basic_proof(username: str, password: str) -> Proof:
    """Write HTTP basic authentication. With no password, the name is the secret."""
    pair = f"{username}:{password}".encode("utf-8", "surrogateescape")
    encoded = b64encode(pair).decode("ascii")
    value = f"Basic {encoded}"
    return Proof("header", "Authorization", value, encoded, password or username)


def _fixed(
    keywords: Keywords, keyword: str, location: str, name: str, prefix: str = ""
) -> Credential:
    secret = keywords.require(keyword)[0].strip()
    try:
        if secret:
            return FixedCredential(Proof(location, name, prefix + secret, secret))
        reason = "it is empty"
    except HeaderError as error:
        reason = str(error)
    except UnicodeError:
        reason = "it is not valid Unicode"
    raise ConfigurationError(f"{keyword} cannot be sent: {reason}.")


class Keyring:
    """The credentials of one client.

    `has_own_auth` says that the caller authenticates by other means too, which then
    count for more than the environment and may complete a combination.
    """

    def __init__(
        self,
        schemes: Mapping[str, Scheme],
        keywords: Keywords,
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
                if self._ranks[name] == Keywords.ARGUMENT:
                    raise
                self._problems[name] = str(error)
                continue
            replaced = has_own_auth and credential.header == b"authorization"
            if not replaced or self._ranks[name] == Keywords.ARGUMENT:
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
