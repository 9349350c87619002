"""Turns a call into a draft: checks its arguments and encodes them."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import httpx2

from ..auth.credentials import CredentialSelector
from ..errors import ConfigurationError, invalid_request
from ..operations.addresses import Addresses
from ..operations.operation import Call, Operation
from ..options import Options, check_options
from ..serialization.content import Content
from ..settings import DEFAULT_TIMEOUT, ConfigResolver, Settings
from ..text.headers import HeaderError, HeaderTable, header_table
from ..transport.auth_value import Credential
from ..transport.in_process import InProcess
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
    """Drafts the requests of one client."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        given_http: httpx2.Client | httpx2.AsyncClient | None,
    ) -> None:
        self._settings = settings
        self._plans: dict[Operation[Any], _Plan] = {}
        self._headers = _client_headers("headers", settings.headers or {})
        base_url, timeout, auth = settings.base_url, settings.timeout, settings.auth
        names = set(self._headers)
        if given_http is not None:
            names.update(_client_headers("http_client", given_http.headers))
            auth = auth or given_http.auth
            if base_url is None:
                base_url = str(given_http.base_url) or None
            was_set = given_http.timeout != _HTTPX_DEFAULT_TIMEOUT
            if timeout is DEFAULT_TIMEOUT and was_set:
                timeout = given_http.timeout
        self._timeout = httpx2.Timeout(timeout).as_dict()
        if isinstance(base_url, httpx2.URL):
            base_url = str(base_url)
        arguments = {**settings.credentials, "base_url": base_url}
        environment = (
            given_http.environment if isinstance(given_http, InProcess) else os.environ
        )
        keywords = ConfigResolver(service.package, arguments, environment)
        variables = settings.server_variables or {}
        self._addresses = Addresses(service.servers, variables, keywords)
        has_own_auth = auth is not None or b"authorization" in names
        self._credentials = CredentialSelector(
            service.schemes, keywords, self._addresses, has_own_auth
        )

    def prepare(
        self, call: Call[Any], acceptable: Sequence[Content] = ()
    ) -> PreparedRequest:
        """Check and encode a call. All its faults are raised together.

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
        call = rereadable(call)
        parts, payload = encode(call, options, wanted)

        accepted, headers = plan.accepted, plan.headers | self._headers
        if media_type or acceptable:
            accepted, accept = accept_header(
                acceptable or operation.success_contents, wanted, bool(acceptable)
            )
            headers |= accept
        if payload:
            headers |= header_table([("Content-Type", payload.content_type)])
        credentials = plan.credentials
        if parts.headers:
            headers |= parts.headers
            credentials = [c for c in credentials if c.header not in parts.headers]

        url = plan.base_url + operation.route.fill(parts.path)
        if parts.query:
            url += ("&" if "?" in url else "?") + "&".join(parts.query)
        if len(url) > _LONGEST_URL:
            raise invalid_request(
                "", f"its URL is longer than {_LONGEST_URL} characters"
            )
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
        )

    def _plan(self, operation: Operation[Any]) -> _Plan:
        accepted, accept = accept_header(
            operation.success_contents, self._settings.media_type
        )
        plan = self._plans[operation] = _Plan(
            self._addresses.base_for(operation.servers),
            self._credentials.select(operation.security),
            accepted,
            accept | constant_headers(operation),
        )
        return plan


def _client_headers(keyword: str, headers: Mapping[str, str]) -> HeaderTable:
    try:
        return header_table(headers.items())
    except HeaderError as error:
        raise ConfigurationError(f"{keyword}: {error}.") from None
