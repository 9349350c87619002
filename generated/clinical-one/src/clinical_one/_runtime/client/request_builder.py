# Copied from wirewright's runtime. Change that, not this file.
"""Turns a call into a prepared request: checks its arguments and encodes them."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self
from weakref import WeakValueDictionary

import httpx2

from ..auth.selection import CredentialSelector
from ..auth.users import CredentialFinder
from ..errors import ConfigurationError, invalid_request
from ..operations.addresses import Addresses
from ..operations.operation import Call, Operation
from ..options import Options, check_options
from ..serialization.content import Content
from ..settings import DEFAULT_TIMEOUT, ConfigResolver, Settings, variable_name
from ..text.headers import HeaderError, HeaderTable, header_table
from ..transport.auth_value import Credential
from ..transport.in_process import InProcess
from ..transport.io import Transport
from ..transport.prepared_request import PreparedRequest
from .encoding import accept_header, constant_headers, encode, rereadable
from .service import Service

_LONGEST_URL = 65_000
_HTTPX_DEFAULT_TIMEOUT = httpx2.Timeout(5.0)
_NO_OPTIONS: Options = {}


class _Plan(NamedTuple):
    """What is the same for every call of one operation on one client."""

    base_url: str
    credentials: Sequence[Credential]
    accepted: Content | None
    headers: HeaderTable


class RequestBuilder:
    """Prepares the requests of one client."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        transport: Transport,
        original: Self | None,
    ) -> None:
        """`original` is the builder of the client that this one is a copy of."""
        http = transport.given
        self.environment: Mapping[str, str] = (
            original.environment if original else _environment(service.package, http)
        )
        self._token_state: WeakValueDictionary[Hashable, Any] = (
            original._token_state if original else WeakValueDictionary()
        )
        self._settings = settings = _with_defaults_of(http, settings)
        self._plans: dict[Operation[Any], _Plan] = {}
        self._headers = _client_headers("headers", settings.headers or {})
        self._timeout = httpx2.Timeout(settings.timeout).as_dict()
        keywords = ConfigResolver(
            service.package, settings, self.environment, self._token_state
        )
        variables = settings.server_variables or {}
        self._addresses = Addresses(service.servers, variables, keywords)
        names = {*self._headers}
        if http:
            names.update(_client_headers("http_client", http.headers))
        has_auth = bool(settings.auth or (http and http.auth))
        self._credentials = CredentialSelector(
            service.schemes,
            keywords,
            self._addresses,
            has_own_auth=has_auth or b"authorization" in names,
        )
        self.overrides_auth = has_auth and self._credentials.overrides_auth
        self._finder = CredentialFinder(service.schemes.values())
        self._identity = self._identify()
        if original is None and self._identity and transport.jars.owner is None:
            transport.jars.owner = self._identity
        self._user: Hashable = self._identity
        if original and original._identity == self._identity:
            self._user = original._user
        elif original is None and self._identity in ((), transport.jars.owner):
            self._user = None

    def _identify(self) -> tuple[Hashable, ...]:
        """Give what tells this client's user from others. It is empty for nobody."""
        found = [*self._credentials.identity, *self._finder.in_headers(self._headers)]
        if auth := self._settings.auth:
            found.append(auth if isinstance(auth, Hashable) else object())
        return tuple(found)

    def prepare(
        self, call: Call[Any], acceptable: Sequence[Content] = ()
    ) -> PreparedRequest:
        """Check and encode a call. All its mistakes are raised together.

        `acceptable` is given for a download: the contents that it may ask for.
        """
        operation, options = call.operation, call.options
        plan = self._plans.get(operation) or self._plan(operation)
        if options is None:
            options = _NO_OPTIONS
        else:
            check_options(options)
        media_type = options.get("media_type")
        wanted = media_type or self._settings.media_type
        if call.body is not None:
            call = rereadable(call)
        parts, payload = encode(call, options, wanted)

        accepted, headers = plan.accepted, plan.headers
        if media_type or acceptable:
            accepted, accept = accept_header(
                acceptable or operation.success_contents, wanted, bool(acceptable)
            )
            headers = headers | accept
        if payload:
            headers = headers | header_table([("Content-Type", payload.content_type)])
        credentials = plan.credentials
        if parts.headers:
            headers = headers | parts.headers
            credentials = [c for c in credentials if c.header not in parts.headers]

        url = plan.base_url + operation.route.fill(parts.path)
        if parts.query:
            url += ("&" if "?" in url else "?") + "&".join(parts.query)
        if len(url) > _LONGEST_URL:
            raise invalid_request(
                "", f"its URL is longer than {_LONGEST_URL} characters"
            )
        user = self._user
        may_have_own = parts.headers or parts.query or parts.cookies
        if may_have_own and (own := self._finder.in_call(parts)):
            user = (self._identity, *own)
        timeout = self._timeout
        if "timeout" in options:
            timeout = httpx2.Timeout(options["timeout"]).as_dict()
        return PreparedRequest(
            call,
            operation.method,
            url,
            headers,
            timeout,
            options.get("max_retries", self._settings.max_retries),
            parts.cookies,
            payload.data if payload else None,
            credentials,
            accepted,
            user,
        )

    def _plan(self, operation: Operation[Any]) -> _Plan:
        accepted, accept = accept_header(
            operation.success_contents, self._settings.media_type
        )
        plan = self._plans[operation] = _Plan(
            self._addresses.base_for(operation.servers),
            self._credentials.select(operation.security),
            accepted,
            accept | constant_headers(operation) | self._headers,
        )
        return plan


def _environment(package: str, http: object) -> Mapping[str, str]:
    """Read the package's variables once, so that a later copy sees the same."""
    if isinstance(http, InProcess):
        return http.environment
    prefix = variable_name(package, "")
    return {name: os.environ[name] for name in os.environ if name.startswith(prefix)}


def _with_defaults_of(
    http: httpx2.Client | httpx2.AsyncClient | None, settings: Settings
) -> Settings:
    base_url, timeout = settings.base_url, settings.timeout
    if http is not None:
        if base_url is None:
            base_url = str(http.base_url) or None
        if timeout is DEFAULT_TIMEOUT and http.timeout != _HTTPX_DEFAULT_TIMEOUT:
            timeout = http.timeout
    if isinstance(base_url, httpx2.URL):
        base_url = str(base_url)
    return replace(settings, base_url=base_url, timeout=timeout)


def _client_headers(keyword: str, headers: Mapping[str, str]) -> HeaderTable:
    try:
        return header_table(headers.items())
    except HeaderError as error:
        raise ConfigurationError(f"{keyword}: {error}.") from None
