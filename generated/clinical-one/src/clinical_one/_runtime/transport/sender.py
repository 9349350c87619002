# Copied from wirewright's runtime. Change that, not this file.
"""Sends a request until there is a final response: retries, fresh tokens, redirects."""

import logging
import time
from collections.abc import Callable, Sequence
from http.cookiejar import CookieJar
from typing import NamedTuple, Protocol, TypeAlias, cast

import httpx2

from ..errors import ConfigurationError
from ..serialization.uploads import UploadError
from ..settings import Hooks, Limits, Settings
from . import retries
from .assembly import Assembler
from .auth_value import AuthValue, Credential
from .delivery import Delivery, failed_to_connect
from .error_responses import explanation_of
from .in_process import InProcess, StubError
from .io import NO_AUTH, Transport
from .outcomes import interrupted, no_response, outcome_unknown
from .prepared_request import PreparedRequest
from .privacy import safe_cause
from .raw_response import NETWORK_ERRORS, RawResponse
from .redirects import redirected

LeaveOpen: TypeAlias = Callable[[RawResponse], bool]
"""Tells from a success's headers whether the caller will read its body as it comes."""

_NO_HOOKS = Hooks()


class RenewableCredential(Credential, Protocol):
    """A credential that has to be asked, or makes a request, when nothing is cached."""

    async def fetch(
        self, sender: "RetryingSender", prepared: PreparedRequest
    ) -> AuthValue: ...


class _Failure(NamedTuple):
    """An attempt that brought no whole response."""

    cause: Exception
    partial: RawResponse | None
    is_unsent: bool

    def allows_retry(self, prepared: PreparedRequest) -> bool:
        if isinstance(self.cause, UploadError):
            return False
        return self.is_unsent or prepared.repeatable


class RetryingSender:
    """The rules for sending, shared by both kinds of client. It does no I/O itself."""

    def __init__(
        self,
        transport: Transport,
        settings: Settings,
        log: logging.Logger,
        user_agent: str,
    ) -> None:
        self.transport = transport
        self._log = log
        self._assembler = Assembler(user_agent)
        self._limits = settings.limits or Limits()
        self._hooks = settings.hooks or _NO_HOOKS
        self._auth = settings.auth
        self._fake = transport.http if isinstance(transport.http, InProcess) else None

    async def run(
        self, prepared: PreparedRequest, leave_open: LeaveOpen | None = None
    ) -> RawResponse:
        """Give the final response, whatever its status, or raise TransportError."""
        if prepared.call.operation.idempotency_key:
            prepared = prepared.with_idempotency_key()
        attempt = retried = 0
        rejected: RawResponse | None = None
        # Whether an earlier attempt at a write was, or may have been, carried out.
        in_doubt = False
        while True:
            attempt += 1
            try:
                self.transport.refresh()
                auth_values = []
                for each in prepared.credentials:
                    auth_values.append(
                        each.cached()
                        or await cast(RenewableCredential, each).fetch(self, prepared)
                    )
                request, jar = self._assemble(prepared, auth_values)
            except Exception as error:
                if not in_doubt:
                    raise
                raise interrupted(prepared, error, None) from error
            if rejected and rejected.auth_values == auth_values:
                # A token function gave the same token again.
                return _settled(rejected, in_doubt)
            if self._hooks.on_request and not prepared.for_token:
                await self.transport.settle(self._hooks.on_request(request), "hook")
            outcome = await self._attempt(
                prepared, auth_values, request, jar, attempt, leave_open, in_doubt
            )
            if isinstance(outcome, RawResponse) and outcome.is_success:
                return outcome

            may_retry = retried < prepared.max_retries and prepared.can_send
            if isinstance(outcome, _Failure):
                is_unsent = outcome.is_unsent and not in_doubt
                if not (may_retry and outcome.allows_retry(prepared)):
                    raise no_response(
                        prepared, outcome.cause, outcome.partial, is_unsent
                    )
                in_doubt = prepared.is_write and not is_unsent
                wait: float | None = retries.backoff(retried)
            elif following := redirected(outcome):
                prepared = following
                in_doubt |= prepared.is_write and prepared.collecting
                continue
            elif outcome.status_code == 401 and not rejected and _renew(outcome):
                rejected = outcome
                continue
            else:
                wait = self._wait_after(outcome, retried) if may_retry else None
                if wait is None:
                    return _settled(outcome, in_doubt)
                is_from_gateway = outcome.status_code in retries.GATEWAY_STATUSES
                in_doubt |= prepared.is_write and is_from_gateway
            retried += 1
            if self._fake:
                self._fake.waits.append(wait or 0.0)
            else:
                await self.transport.sleep(wait or 0.0)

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

    def _assemble(
        self, prepared: PreparedRequest, auth_values: Sequence[AuthValue]
    ) -> tuple[httpx2.Request, CookieJar | None]:
        """Give the request of one attempt, and the jar of the user who makes it."""
        http, user = self.transport.http, prepared.user
        if http.is_closed:
            raise ConfigurationError("The client has been closed.")
        for auth_value in auth_values:
            if auth_value.may_be_anyones:
                user = user, auth_value.secrets[0]
        jar = http.cookies.jar
        if prepared.foreign or prepared.off_site:
            jar = None
        elif user is not None:
            jar = self.transport.jars.private(user, jar)
        request = self._assembler.assemble(prepared, auth_values, http, jar)
        if self._fake:
            request.extensions["prepared"] = prepared
        return request, jar

    async def _attempt(
        self,
        prepared: PreparedRequest,
        auth_values: Sequence[AuthValue],
        request: httpx2.Request,
        jar: CookieJar | None,
        attempt: int,
        leave_open: LeaveOpen | None,
        in_doubt: bool,
    ) -> RawResponse | _Failure:
        transport, auth = self.transport, self._auth_for(prepared)
        delivery = Delivery(request, transport.is_async) if prepared.is_write else None
        started = time.perf_counter() if self._log.isEnabledFor(logging.DEBUG) else None
        response = None
        try:
            head = await transport.send(request, auth, jar, delivery)
            if delivery:
                delivery.responded(head)
            response = RawResponse(prepared, auth_values, head, self._limits)
            if leave_open and response.is_success and leave_open(response):
                response.leave_open(transport)
            else:
                await response.load(transport)
        except StubError as escaped:
            raise escaped.error from None
        except Exception as error:
            if delivery:
                is_unsent = delivery.is_unsent(error)
            else:
                is_unsent = response is None and failed_to_connect(error)
            if isinstance(error, NETWORK_ERRORS):
                cause = safe_cause(error, str(request.url))
            elif isinstance(error, UploadError):
                cause = UploadError(str(error))
            elif delivery and (in_doubt or not is_unsent):
                raise interrupted(prepared, error, response) from error
            else:
                raise
        else:
            if started:
                self._record(prepared, response.status_code, started, attempt)
            if self._hooks.on_response and not prepared.for_token:
                await self._show(response, self._hooks.on_response)
            return response
        if started:
            self._record(prepared, type(cause).__name__, started, attempt)
        return _Failure(cause, response, is_unsent)

    def _auth_for(self, prepared: PreparedRequest) -> object:
        if prepared.foreign or prepared.for_token:
            return NO_AUTH
        # Left to itself, httpx2 would search every URL for a password.
        fallback = httpx2.USE_CLIENT_DEFAULT if "@" in prepared.url else NO_AUTH
        return self._auth or self.transport.http.auth or fallback

    def _record(
        self, prepared: PreparedRequest, end: object, started: float, attempt: int
    ) -> None:
        elapsed = (time.perf_counter() - started) * 1000
        name = prepared.call.operation.display_name
        self._log.debug("%s -> %s in %.0f ms, attempt %d", name, end, elapsed, attempt)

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
            await self.transport.settle(hook(shown), "hook")
        except BaseException:
            await response.close()
            raise


def _renew(response: RawResponse) -> bool:
    """Drop the tokens that were rejected; tell whether to try with fresh ones."""
    used = zip(response.prepared.credentials, response.auth_values, strict=True)
    renewable = [credential.discard(auth_value) for credential, auth_value in used]
    return any(renewable) and response.prepared.can_send


def _settled(response: RawResponse, in_doubt: bool) -> RawResponse:
    """Let an error response through, unless it leaves open what became of a write."""
    prepared, status = response.prepared, response.status_code
    if not prepared.is_write:
        return response
    if prepared.collecting:
        what = f"returned 303, but fetching its result gave status {status}"
    elif status in retries.GATEWAY_STATUSES:
        what = f"got status {status} from a gateway"
    elif status == 303 and (
        "Location" in response.headers or prepared.call.operation.declared(303) is None
    ):
        what = "returned 303, with a Location that cannot be followed"
    elif in_doubt and not retries.is_verdict(status):
        what = f"got no response, and then status {status} when it was sent again"
    else:
        return response
    if explanation := explanation_of(response):
        what += f" ({explanation})"
    raise outcome_unknown(prepared, what, None, response)
