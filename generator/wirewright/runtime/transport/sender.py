"""Sends a draft until there is a final answer: retries, fresh tokens and redirects."""

import logging
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeAlias, cast

import httpx2

from ..errors import ApiError, ConfigurationError
from ..serialization.uploads import UploadError
from ..settings import Hooks, Limits, Settings
from . import retries
from .assembly import Assembler
from .auth_value import AuthValue, Credential
from .error_responses import explanation_of
from .in_process import InProcess, StubError
from .io import Transport
from .prepared_request import PreparedRequest
from .privacy import safe_cause
from .raw_response import NETWORK_ERRORS, RawResponse, no_response, outcome_unknown
from .redirects import redirected

LeaveOpen: TypeAlias = Callable[[RawResponse], bool]
"""Tells from a success's headers whether the caller will read its body as it comes."""

_NO_AUTH = httpx2.Auth()
_NO_HOOKS = Hooks()


class RenewableCredential(Credential, Protocol):
    """A credential that makes a request of its own when nothing is cached."""

    async def fetch(
        self, sender: "RetryingSender", prepared: PreparedRequest
    ) -> AuthValue: ...


class _Failure(NamedTuple):
    """An attempt that brought no whole answer."""

    cause: Exception
    partial: RawResponse | None

    def allows_retry(self, prepared: PreparedRequest) -> bool:
        if isinstance(self.cause, UploadError):
            return False
        unsent = self.partial is None and retries.never_arrived(self.cause)
        return unsent or prepared.repeatable


class RetryingSender:
    """The rules for sending, shared by both kinds of client. All I/O is the wire's."""

    def __init__(
        self,
        transport: Transport,
        settings: Settings,
        log: logging.Logger,
        user_agent: str,
    ) -> None:
        self.transport = transport
        self._log = log
        self._assembler = Assembler(transport.http, user_agent)
        self._limits = settings.limits or Limits()
        self._hooks = settings.hooks or _NO_HOOKS
        self._auth = settings.auth

    async def run(
        self, prepared: PreparedRequest, leave_open: LeaveOpen | None = None
    ) -> RawResponse:
        """Give the final answer, whatever its status, or raise TransportError."""
        attempt = retried = 0
        renewed = False
        while True:
            attempt += 1
            auth_values = []
            for credential in prepared.credentials:
                auth_values.append(
                    credential.cached() or await self._fetch(credential, prepared)
                )
            outcome = await self._attempt(prepared, auth_values, attempt, leave_open)
            if isinstance(outcome, RawResponse) and outcome.is_success:
                return outcome
            may_retry = retried < prepared.max_retries and prepared.can_send
            if isinstance(outcome, _Failure):
                if not (may_retry and outcome.allows_retry(prepared)):
                    raise no_response(prepared, *outcome)
                wait: float | None = retries.backoff(retried)
            elif following := redirected(outcome):
                prepared = following
                continue
            elif outcome.status_code == 401 and not renewed and _renew(outcome):
                renewed = True
                continue
            else:
                wait = self._wait_after(outcome, retried) if may_retry else None
                if wait is None:
                    return _settled(outcome)
            retried += 1
            if isinstance(self.transport.http, InProcess):
                self.transport.http.waits.append(wait or 0.0)
            else:
                await self.transport.sleep(wait or 0.0)

    async def _fetch(
        self, credential: Credential, prepared: PreparedRequest
    ) -> AuthValue:
        try:
            return await cast(RenewableCredential, credential).fetch(self, prepared)
        except ApiError as error:
            if prepared.collecting and not prepared.call.operation.repeatable:
                what = "was accepted, but no token could be had to fetch its result"
                raise outcome_unknown(prepared, what, error, None) from error
            raise

    def _wait_after(self, response: RawResponse, retried: int) -> float | None:
        """Seconds until the next attempt, or None if there is to be none."""
        if not retries.worth_retrying(
            response.status_code, response.prepared.repeatable
        ):
            return None
        asked = retries.retry_after(response.headers)
        if asked is None:
            return retries.backoff(retried)
        return asked if asked <= self._limits.max_retry_after else None

    async def _attempt(
        self,
        prepared: PreparedRequest,
        auth_values: Sequence[AuthValue],
        attempt: int,
        leave_open: LeaveOpen | None,
    ) -> RawResponse | _Failure:
        transport = self.transport
        if transport.http.is_closed:
            raise ConfigurationError("The client has been closed.")
        hooks = _NO_HOOKS if prepared.for_token else self._hooks
        auth = self._auth_for(prepared)
        request = self._assembler.assemble(prepared, auth_values)
        if hooks.on_request:
            await transport.notify(hooks.on_request, request)
        if isinstance(transport.http, InProcess):
            request.extensions["prepared"] = prepared
        started = time.perf_counter()
        response = None
        try:
            response = RawResponse(
                prepared, auth_values, await transport.send(request, auth), self._limits
            )
            if leave_open and response.is_success and leave_open(response):
                response.leave_open(transport)
            else:
                await response.load(transport)
        except NETWORK_ERRORS as error:
            cause = safe_cause(error, str(request.url))
        except StubError as escaped:
            raise escaped.error from None
        except UploadError as error:
            cause = UploadError(str(error))
        else:
            self._record(prepared, response.status_code, started, attempt)
            if hooks.on_response:
                await self._show(response, hooks.on_response)
            return response
        self._record(prepared, type(cause).__name__, started, attempt)
        return _Failure(cause, response)

    def _auth_for(self, prepared: PreparedRequest) -> object:
        if prepared.foreign or prepared.for_token:
            return _NO_AUTH
        # Left to itself, httpx2 would search every URL for a password.
        fallback = httpx2.USE_CLIENT_DEFAULT if "@" in prepared.url else _NO_AUTH
        return self._auth or self.transport.http.auth or fallback

    def _record(
        self, prepared: PreparedRequest, end: object, started: float, attempt: int
    ) -> None:
        if self._log.isEnabledFor(logging.DEBUG):
            elapsed = (time.perf_counter() - started) * 1000
            name = prepared.call.operation.display_name
            self._log.debug(
                "%s -> %s in %.0f ms, attempt %d", name, end, elapsed, attempt
            )

    async def _show(
        self, response: RawResponse, hook: Callable[[httpx2.Response], object]
    ) -> None:
        shown = response.http_response
        if response.reader is None:
            # Headers come last, or httpx2 would decompress the content a second time.
            shown = httpx2.Response(
                response.status_code,
                content=response.content,
                request=shown.request,
                extensions=shown.extensions,
            )
            shown.headers = response.headers
            shown.stream = response.http_response.stream
        try:
            await self.transport.notify(hook, shown)
        except BaseException:
            await response.close()
            raise


def _renew(response: RawResponse) -> bool:
    """Drop the tokens that were refused; tell whether to try with fresh ones."""
    used = zip(response.prepared.credentials, response.auth_values, strict=True)
    renewable = [credential.discard(auth_value) for credential, auth_value in used]
    return any(renewable) and response.prepared.can_send


def _settled(response: RawResponse) -> RawResponse:
    """Let a refusal through, unless it leaves open what became of a write."""
    prepared, status = response.prepared, response.status_code
    if prepared.call.operation.repeatable:
        return response
    if prepared.collecting:
        what = f"was accepted, but fetching its result gave status {status}"
    elif status in retries.GATEWAY_STATUSES:
        what = f"got status {status} from a gateway"
    else:
        return response
    if explanation := explanation_of(response):
        what += f" ({explanation})"
    raise outcome_unknown(prepared, what, None, response)
