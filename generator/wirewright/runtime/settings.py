"""What a client is built with."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import httpx2

from .errors import ConfigurationError
from .options import fault_in

DEFAULT_TIMEOUT = httpx2.Timeout(60.0, connect=10.0)

Auth: TypeAlias = (
    httpx2.Auth
    | tuple[str | bytes, str | bytes]
    | Callable[[httpx2.Request], httpx2.Request]
)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How much a client puts up with from a server."""

    max_response_bytes: int = 100 * 1024 * 1024
    """The largest answer, or event of a stream, once decompressed. Downloads have none."""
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
    """Called with each answer, already read unless it is a stream or a download."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Settings:
    """A client's keyword arguments."""

    base_url: str | None = None
    credentials: Mapping[str, str | None] = field(default_factory=dict)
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


class ConfigResolver:
    """Looks a setting up among the arguments, then in the environment."""

    ABSENT, ENVIRONMENT, ARGUMENT = range(3)

    def __init__(
        self,
        package: str,
        arguments: Mapping[str, str | None],
        environment: Mapping[str, str] = os.environ,
    ) -> None:
        self._package = package
        self._environment = environment
        self._arguments = arguments

    def get(self, keyword: str | None) -> str | None:
        if keyword is None:
            return None
        value = self._arguments.get(keyword)
        if value is None:
            return self._environment.get(self._variable(keyword)) or None
        if not isinstance(value, str):
            raise ConfigurationError(f"{keyword} must be a string.")
        return value

    def rank(self, *keywords: str | None) -> int:
        """The strongest source that gives any of these."""
        given = [each for each in keywords if each and self.get(each) is not None]
        if any(self._arguments.get(each) is not None for each in given):
            return self.ARGUMENT
        return self.ENVIRONMENT if given else self.ABSENT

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
