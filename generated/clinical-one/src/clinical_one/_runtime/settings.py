# Copied from wirewright's runtime. Change that, not this file.
"""What a client is built with."""

import os
from collections.abc import Awaitable, Callable, Hashable, Mapping, MutableMapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from typing import Any, Literal, Self, TypeAlias

import httpx2

from .errors import ConfigurationError
from .options import fault_in

DEFAULT_TIMEOUT = httpx2.Timeout(60.0, connect=10.0)

Auth: TypeAlias = (
    httpx2.Auth
    | tuple[str | bytes, str | bytes]
    | Callable[[httpx2.Request], httpx2.Request]
)
TokenLike: TypeAlias = str | Callable[[], str]
AsyncTokenLike: TypeAlias = str | Callable[[], str | Awaitable[str]]
ClientAuth: TypeAlias = Literal["basic", "form"]


@dataclass(frozen=True, kw_only=True)
class Token:
    """What `on_token` is given after each fetch."""

    access_token: str = field(repr=False)
    refresh_token: str | None = field(repr=False)
    """The one to use from now on: the new one, or the last if it was not replaced."""
    expires_at: datetime | None
    scope: str | None
    data: Mapping[str, Any] = field(repr=False)
    """The token endpoint's whole response."""


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How much a client puts up with from a server."""

    max_response_bytes: int = 100 * 1024 * 1024
    """The largest response, or event of a stream, once decompressed. Downloads have none."""
    max_depth: int = 200
    """The deepest nesting of JSON or XML."""
    max_retry_after: float = 60.0
    """The longest Retry-After to wait for, in seconds. A longer one raises at once."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, int | float) or not value >= 0:
                raise ConfigurationError(f"Limits.{name} must be a number, 0 or more.")


@dataclass(frozen=True, kw_only=True)
class Hooks:
    """Functions that see each attempt, unmasked, for an audit trail of your own.

    `request.extensions["operation"]` names the method. Requests for a token are not
    shown. On an async client, a hook may be a coroutine function.
    """

    on_request: Callable[[httpx2.Request], object] | None = None
    """Called just before sending. If it raises, the request is not sent."""
    on_response: Callable[[httpx2.Response], object] | None = None
    """Called with each response, already read unless it is a stream or a download."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Settings:
    """A client's keyword arguments."""

    base_url: str | None = None
    credentials: Mapping[str, object] = field(default_factory=dict)
    server_variables: Mapping[str, str] | None = None
    timeout: float | httpx2.Timeout | None = field(
        default_factory=lambda: DEFAULT_TIMEOUT
    )
    max_retries: int = 2
    headers: Mapping[str, str] | None = None
    media_type: str | None = None
    auth: Auth | None = None
    strict_responses: bool = False
    limits: Limits | None = None
    hooks: Hooks | None = None
    drift_log: str | os.PathLike[str] | None = None
    token_params: Mapping[str, str] | None = None
    on_token: Callable[[Token], object] | None = None
    client_auth: ClientAuth | None = None
    changes: Mapping[str, int] = field(default_factory=dict)
    """For each keyword and header that `with_options` gave: in which copy, from 1."""

    def __post_init__(self) -> None:
        for name in ("timeout", "max_retries", "headers", "media_type"):
            if reason := fault_in(name, getattr(self, name)):
                raise ConfigurationError(f"{name} {reason}.")
        for name, kind in (("limits", Limits), ("hooks", Hooks)):
            if not isinstance(getattr(self, name), kind | None):
                raise ConfigurationError(f"{name} must be a {kind.__name__}.")
        if not (
            isinstance(self.auth, httpx2.Auth | tuple | None) or callable(self.auth)
        ):
            raise ConfigurationError("auth must be an httpx2 auth.")
        if not isinstance(self.drift_log, str | os.PathLike | None):
            raise ConfigurationError("drift_log must be a path.")
        if not (self.on_token is None or callable(self.on_token)):
            raise ConfigurationError("on_token must be a function.")
        if self.client_auth not in (None, "basic", "form"):
            raise ConfigurationError('client_auth must be "basic" or "form".')
        extras = self.token_params or {}
        if not isinstance(extras, Mapping) or not all(
            isinstance(each, str) for pair in extras.items() for each in pair
        ):
            raise ConfigurationError("token_params must be a dict of strings.")

    def changed(self, keywords: Mapping[str, Any]) -> Self:
        """Give the settings of a copy of the client. Its headers add to ours."""
        credentials = {k: v for k, v in keywords.items() if k in self.credentials}
        # A keyword of ours has an underscore where a credential has taken its name.
        others = {k.rstrip("_"): v for k, v in keywords.items() if k not in credentials}
        known = {each.name for each in fields(self)} - {"changes", "credentials"}
        for name in others.keys() - known:
            raise TypeError(f"with_options() got an unexpected keyword {name!r}")
        given = [k for k, v in (credentials | others).items() if v is not None]
        if isinstance(headers := others.get("headers"), Mapping):
            names = {str(name).lower() for name in headers}
            ours = (self.headers or {}).items()
            kept = {name: value for name, value in ours if name.lower() not in names}
            others["headers"] = {**kept, **headers}
            given += (f"headers.{name}" for name in names)
        if self._is_for_another_user(credentials):
            others.setdefault("on_token", None)
        earlier = {k: n for k, n in self.changes.items() if k not in keywords}
        turn = max(self.changes.values(), default=0) + 1
        return replace(
            self,
            **others,
            credentials={**self.credentials, **credentials},
            changes=earlier | dict.fromkeys(given, turn),
        )

    def _is_for_another_user(self, credentials: Mapping[str, object]) -> bool:
        """If so, the original's `on_token` would store the wrong user's tokens."""
        return any(
            value != self.credentials[name]
            and not name.endswith(("scope", "token_url"))
            for name, value in credentials.items()
        )


class ConfigResolver:
    """Looks a setting up among the arguments, then in the environment."""

    ABSENT, ENVIRONMENT, ARGUMENT = range(3)

    def __init__(
        self,
        package: str,
        settings: Settings,
        environment: Mapping[str, str],
        token_state: MutableMapping[Hashable, Any],
    ) -> None:
        self.settings = settings
        self.token_state = token_state
        """The OAuth tokens that a client and its copies share."""
        self._package = package
        self._environment = environment
        self._arguments = {**settings.credentials, "base_url": settings.base_url}

    def get(self, keyword: str | None) -> str | None:
        if keyword is None:
            return None
        value = self._arguments.get(keyword)
        if value is None:
            return self._environment.get(self._variable(keyword)) or None
        if not isinstance(value, str):
            raise ConfigurationError(f"{keyword} must be a string.")
        return value

    def function(self, keyword: str) -> Callable[[], object] | None:
        value = self._arguments.get(keyword)
        return value if callable(value) else None

    def rank(self, *keywords: str | None) -> int:
        """The strongest source that gives any of these. A later copy is stronger."""
        return max(map(self._rank, filter(None, keywords)), default=self.ABSENT)

    def rank_of_change(self, name: str) -> int:
        """The rank of an argument of this name, whether or not it was given."""
        return self.ARGUMENT + self.settings.changes.get(name, 0)

    def _rank(self, keyword: str) -> int:
        if self._arguments.get(keyword) is not None:
            return self.rank_of_change(keyword)
        return self.ABSENT if self.get(keyword) is None else self.ENVIRONMENT

    def require(self, *keywords: str) -> list[str]:
        """Give each value, or name those that are missing."""
        values = [self.get(each) for each in keywords]
        if None in values:
            raise self.missing(*(k for k in keywords if self.get(k) is None))
        return [value or "" for value in values]

    def missing(self, *keywords: str, why: str = "") -> ConfigurationError:
        sentences = [
            f"{each} is missing: pass {each}= or set {self._variable(each)}."
            for each in keywords
        ]
        return ConfigurationError(" ".join([*sentences, why]).strip())

    def _variable(self, keyword: str) -> str:
        return variable_name(self._package, keyword)


def variable_name(package: str, keyword: str) -> str:
    """Name the environment variable on which a keyword falls back."""
    return f"{package}_{keyword}".upper().replace(".", "_")
