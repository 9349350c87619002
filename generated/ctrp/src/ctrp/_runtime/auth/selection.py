# Copied from wirewright's runtime. Change that, not this file.
"""Chooses among a client's credentials for each operation."""

from collections.abc import Hashable, Mapping, Sequence

from ..errors import ConfigurationError
from ..operations.addresses import Addresses
from ..settings import ConfigResolver
from ..transport.auth_value import Credential
from .credentials import Bearer, Scheme

_AUTHORIZATION = b"authorization"
_UNDECLARED = "(token)"
"""The name of the scheme behind `token=`, where the document has none that takes it."""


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
        self._keywords = keywords
        self._addresses = addresses
        self._ranks: dict[str, int] = {}
        self._ready: dict[str, Credential] = {}
        self._errors: dict[str, str] = {}
        for name, scheme in schemes.items():
            self._add(name, scheme)
        self._lend_refreshed_tokens(schemes)
        is_declared = any("token" in each.keywords for each in schemes.values())
        # Beside other credentials, a variable of that name is not meant for us.
        least = keywords.ARGUMENT if self._ready else keywords.ENVIRONMENT
        if not is_declared and keywords.rank("token") >= least:
            self._add(_UNDECLARED, Bearer("token"))
        self._drop_overridden()
        if not self._ready and not has_own_auth:
            self._reject_incomplete([[name] for name in self._ranks])

    @property
    def identity(self) -> list[Hashable]:
        """What is the same for two clients only if they act for the same user."""
        return [(name, each.identity) for name, each in self._ready.items()]

    @property
    def overrides_auth(self) -> bool:
        """Whether `with_options` has since given something else for Authorization."""
        newest = self._newest_for(_AUTHORIZATION)
        return newest > self._keywords.rank_of_change("auth")

    def select(self, security: Sequence[Sequence[str]]) -> list[Credential]:
        """Choose among an operation's alternatives: arguments first, then in order."""
        whole = [
            names for names in security if names and set(names) <= set(self._ready)
        ]
        undeclared = self._ready.get(_UNDECLARED)
        if whole or self._has_own_auth or undeclared:
            best = max(whole or security, key=self._strength, default=())
        else:
            if all(security):
                self._reject_incomplete(security)
            best = ()
        chosen = list(dict.fromkeys(self._ready[n] for n in best if n in self._ready))
        if undeclared and all(each.header != _AUTHORIZATION for each in chosen):
            chosen.append(undeclared)
        return chosen

    def _add(self, name: str, scheme: Scheme) -> None:
        rank = self._ranks[name] = self._keywords.rank(*scheme.keywords)
        is_argument = rank >= ConfigResolver.ARGUMENT
        try:
            credential = scheme.credential(self._keywords, self._addresses)
        except ConfigurationError as error:
            if is_argument:
                raise
            self._errors[name] = str(error)
            return
        is_replaced = self._has_own_auth and credential.header == _AUTHORIZATION
        if is_argument or not is_replaced:
            self._ready[name] = credential

    def _lend_refreshed_tokens(self, schemes: Mapping[str, Scheme]) -> None:
        """A token from a refresh serves every scheme that the `token` keyword would."""
        for lender, credential in list(self._ready.items()):
            if keyword := getattr(credential, "stands_for", None):
                for name, scheme in schemes.items():
                    is_weaker = self._ranks[name] <= self._ranks[lender]
                    if scheme == Bearer(keyword) and is_weaker:
                        self._ready[name] = credential
                        self._ranks[name] = self._ranks[lender]
                        self._errors.pop(name, None)

    def _drop_overridden(self) -> None:
        """A copy for another user must never act as the original's."""
        for name, credential in list(self._ready.items()):
            if header := credential.header:
                newest = self._newest_for(header)
                if header == _AUTHORIZATION:
                    newest = max(newest, self._keywords.rank_of_change("auth"))
                if newest > max(self._ranks[name], ConfigResolver.ARGUMENT):
                    del self._ready[name]
                    self._errors.pop(name, None)

    def _newest_for(self, header: bytes) -> int:
        rivals = (n for n, each in self._ready.items() if each.header == header)
        given = self._keywords.rank_of_change(f"headers.{header.decode()}")
        return max([given, *(self._ranks[name] for name in rivals)])

    def _strength(self, names: Sequence[str]) -> tuple[int, int]:
        ranks = [self._ranks[n] if n in self._ready else 0 for n in names] or [0]
        return max(ranks), min(ranks)

    def _reject_incomplete(self, security: Sequence[Sequence[str]]) -> None:
        for names in security:
            errors = [self._errors[n] for n in names if n in self._errors]
            if errors and any(self._ranks.get(name) for name in names):
                raise ConfigurationError(" ".join(errors))
