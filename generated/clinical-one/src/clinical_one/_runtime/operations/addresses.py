# Copied from wirewright's runtime. Change that, not this file.
"""Decides where requests go: the base URL, server variables, the token endpoint."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from urllib.parse import urljoin, urlsplit

import httpx2

from ..errors import ConfigurationError
from ..settings import ConfigResolver
from .servers import Server

_CHANGES_THE_ROUTE = re.compile(r"[?#@\\{}\s]|(?:^|/)\.\.(?:/|$)")


def web_url(text: str) -> httpx2.URL | None:
    """Parse an absolute http or https URL; give None for anything else."""
    try:
        url = httpx2.URL(text)
        usable = url.scheme in ("http", "https") and url.host
    except (httpx2.InvalidURL, ValueError):
        return None
    return url if usable and 0 <= (url.port or 0) < 65536 else None


def resolve(base: str, reference: str) -> httpx2.URL | None:
    """Follow a reference from a URL, if it leads to an http or https one."""
    try:
        return web_url(urljoin(base, reference.strip()).partition("#")[0])
    except ValueError:
        return None


class Addresses:
    """The URLs of one client."""

    def __init__(
        self,
        servers: Sequence[Server],
        variables: Mapping[str, str],
        keywords: ConfigResolver,
    ) -> None:
        self._servers = servers
        self._variables = variables
        self._keywords = keywords
        for name, value in variables.items():
            if not isinstance(value, str) or _CHANGES_THE_ROUTE.search(value):
                raise ConfigurationError(
                    f"server_variables[{name!r}] must be a plain part of a URL."
                )
        self._default = self._first_usable(servers, "")
        given = keywords.get("base_url")
        if (
            variables
            and keywords.rank("base_url") < ConfigResolver.ARGUMENT
            and self._default
        ):
            given = None
        self._base = self._default if given is None else _checked_base(given)

    def base_for(self, own_servers: Sequence[Server]) -> str:
        """The URL that an operation's path is added to.

        A base URL other than the document's first stands in for an operation's own
        servers too, so that no call of a test reaches production.
        """
        base = self._base
        if base == self._default:
            base = self._first_usable(own_servers, base or "") or base
        if base is None:
            why = "The OpenAPI document has no absolute server URL."
            if self._servers and (blanks := self._servers[0].placeholders):
                why = f"Or give {' and '.join(blanks)} in server_variables."
            raise self._keywords.missing("base_url", why=why)
        known = [*self._servers, *own_servers]
        names = {name for server in known for name in server.placeholders}
        unknown = sorted(set(self._variables) - names)
        # Where all are given, a further name may belong to another operation's server.
        if unknown and names - set(self._variables):
            raise ConfigurationError(
                f"server_variables has no {unknown[0]!r}; "
                f"it takes {', '.join(sorted(names))}."
            )
        return base

    def token_url(self, keyword: str, documented: str) -> str:
        """The token endpoint: the one given, else the document's where that is safe."""
        given = self._keywords.get(keyword)
        if given is not None:
            if (url := resolve("", given)) is None:
                raise ConfigurationError(f"{keyword} must be an http or https URL.")
            return str(url)
        url = resolve(f"{self._base or ''}/", documented) if documented else None
        if url is None or "{" in documented:
            raise self._keywords.missing(*(() if self._base else ["base_url"]), keyword)
        follows_base = self._default is None and not urlsplit(documented).netloc
        if self._base is None or follows_base or any(map(self._is_base, self._servers)):
            return str(url)
        why = "The document's token URL is used only with the document's own servers."
        raise self._keywords.missing(keyword, why=why)

    def _is_base(self, server: Server) -> bool:
        """Whether the base URL is this server, in a domain that the document names."""
        listed = {n: v.choices for n, v in server.variables.items() if v.choices}
        for combination in product(*listed.values()):
            chosen = dict(zip(listed, combination, strict=True))
            documented = server.expand(chosen)
            for url in (documented, server.expand({**self._variables, **chosen})):
                if _normal(url) == self._base and _domain(url) == _domain(documented):
                    return True
        return False

    def _first_usable(self, servers: Sequence[Server], base: str) -> str | None:
        for server in servers:
            for name, variable in server.variables.items():
                value = self._variables.get(name)
                if value and variable.choices and value not in variable.choices:
                    raise ConfigurationError(
                        f"server_variables[{name!r}] must be one of "
                        f"{', '.join(variable.choices)}."
                    )
                host = server.url.partition("//")[2].partition("/")[0]
                if value and "/" in value and f"{{{name}}}." in host:
                    raise ConfigurationError(
                        f"server_variables[{name!r}] is part of a host's name, "
                        "and cannot hold a slash."
                    )
            text = server.expand(self._variables)
            url = None if "{" in text else resolve(base and f"{base}/", text)
            if url is not None:
                return str(url).rstrip("/")
        return None


def _checked_base(text: str) -> str:
    base = _normal(text.strip())
    if base is None or "?" in base or "#" in base:
        raise ConfigurationError(
            "base_url must be an http or https URL with no query, "
            "such as https://api.example.com/v1."
        )
    return base


def _normal(text: str) -> str | None:
    url = web_url(text)
    return None if url is None else str(url).rstrip("/")


def _domain(text: str) -> list[str]:
    url = web_url(text)
    return [] if url is None else url.host.split(".")[-2:]
