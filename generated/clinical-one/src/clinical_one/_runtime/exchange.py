# Copied from wirewright's runtime. Change that, not this file.
"""Sends a draft until there is a final answer: retries, fresh tokens and redirects."""

import logging
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import httpx2

from . import retries
from .answer import NETWORK_ERRORS, Answer, no_answer, outcome_unknown
from .assembly import Assembler
from .credentials import Credential, Proof
from .draft import Draft
from .errors import ApiError, ConfigurationError
from .privacy import safe_cause
from .redirects import redirected
from .refusals import explanation_of
from .settings import Hooks, Limits, Settings
from .uploads import UploadError
from .wire import Wire

LeaveOpen: TypeAlias = Callable[[Answer], bool]
"""Tells from a success's headers whether the caller will read its body as it comes."""

_NO_AUTH = httpx2.Auth()
_NO_HOOKS = Hooks()


class _Failure(NamedTuple):
    """An attempt that brought no whole answer."""

    cause: Exception
    partial: Answer | None

    def allows_retry(self, draft: Draft) -> bool:
        if isinstance(self.cause, UploadError):
            return False
        unsent = self.partial is None and retries.never_arrived(self.cause)
        return unsent or draft.repeatable


class Exchange:
    """The rules for sending, shared by both kinds of client. All I/O is the wire's."""

    def __init__(
        self, wire: Wire, settings: Settings, log: logging.Logger, user_agent: str
    ) -> None:
        self.wire = wire
        self._log = log
        self._assembler = Assembler(wire.http, user_agent)
        self._limits = settings.limits or Limits()
        self._hooks = settings.hooks or _NO_HOOKS
        self._auth = settings.auth

    async def run(self, draft: Draft, leave_open: LeaveOpen | None = None) -> Answer:
        """Give the final answer, whatever its status, or raise TransportError."""
        attempt = retried = 0
        renewed = False
        while True:
            attempt += 1
            proofs = []
            for credential in draft.credentials:
                proofs.append(
                    credential.at_hand() or await self._fetch(credential, draft)
                )
            outcome = await self._attempt(draft, proofs, attempt, leave_open)
            if isinstance(outcome, Answer) and outcome.is_success:
                return outcome
            may_retry = retried < draft.max_retries and draft.can_send
            if isinstance(outcome, _Failure):
                if not (may_retry and outcome.allows_retry(draft)):
                    raise no_answer(draft, *outcome)
                wait: float | None = retries.backoff(retried)
            elif following := redirected(outcome):
                draft = following
                continue
            elif outcome.status_code == 401 and not renewed and _renew(outcome):
                renewed = True
                continue
            else:
                wait = self._wait_after(outcome, retried) if may_retry else None
                if wait is None:
                    return _settled(outcome)
            retried += 1
            await self.wire.sleep(wait or 0.0)

    async def _fetch(self, credential: Credential, draft: Draft) -> Proof:
        try:
            return await credential.fetch(self, draft)
        except ApiError as error:
            if draft.collecting and not draft.call.operation.repeatable:
                what = "was accepted, but no token could be had to fetch its result"
                raise outcome_unknown(draft, what, error, None) from error
            raise

    def _wait_after(self, answer: Answer, retried: int) -> float | None:
        """Seconds until the next attempt, or None if there is to be none."""
        if not retries.worth_retrying(answer.status_code, answer.draft.repeatable):
            return None
        asked = retries.retry_after(answer.headers)
        if asked is None:
            return retries.backoff(retried)
        return asked if asked <= self._limits.max_retry_after else None

    async def _attempt(
        self,
        draft: Draft,
        proofs: Sequence[Proof],
        attempt: int,
        leave_open: LeaveOpen | None,
    ) -> Answer | _Failure:
        wire = self.wire
        if wire.http.is_closed:
            raise ConfigurationError("The client has been closed.")
        hooks = _NO_HOOKS if draft.for_token else self._hooks
        auth = self._auth_for(draft)
        request = self._assembler.assemble(draft, proofs)
        if hooks.on_request:
            await wire.notify(hooks.on_request, request)
        started = time.perf_counter()
        answer = None
        try:
            answer = Answer(draft, proofs, await wire.send(request, auth), self._limits)
            if leave_open and answer.is_success and leave_open(answer):
                answer.reader = wire.reader(answer.response, raw=False)
            else:
                await answer.load(wire)
        except NETWORK_ERRORS as error:
            cause = safe_cause(error, str(request.url))
        except UploadError as error:
            cause = UploadError(str(error))
        else:
            self._record(draft, answer.status_code, started, attempt)
            if hooks.on_response:
                await self._show(answer, hooks.on_response)
            return answer
        self._record(draft, type(cause).__name__, started, attempt)
        return _Failure(cause, answer)

    def _auth_for(self, draft: Draft) -> object:
        if draft.foreign or draft.for_token:
            return _NO_AUTH
        # Left to itself, httpx2 would search every URL for a password.
        fallback = httpx2.USE_CLIENT_DEFAULT if "@" in draft.url else _NO_AUTH
        return self._auth or self.wire.http.auth or fallback

    def _record(self, draft: Draft, end: object, started: float, attempt: int) -> None:
        if self._log.isEnabledFor(logging.DEBUG):
            elapsed = (time.perf_counter() - started) * 1000
            label = draft.call.operation.label
            self._log.debug(
                "%s -> %s in %.0f ms, attempt %d", label, end, elapsed, attempt
            )

    async def _show(
        self, answer: Answer, hook: Callable[[httpx2.Response], object]
    ) -> None:
        response = answer.response
        if answer.reader is None:
            # Headers come last, or httpx2 would decompress the content a second time.
            response = httpx2.Response(
                answer.status_code,
                content=answer.content,
                request=response.request,
                extensions=response.extensions,
            )
            response.headers = answer.headers
            response.stream = answer.response.stream
        try:
            await self.wire.notify(hook, response)
        except BaseException:
            await answer.close()
            raise


def _renew(answer: Answer) -> bool:
    """Drop the tokens that were refused; tell whether to try with fresh ones."""
    used = zip(answer.draft.credentials, answer.proofs, strict=True)
    renewable = [credential.discard(proof) for credential, proof in used]
    return any(renewable) and answer.draft.can_send


def _settled(answer: Answer) -> Answer:
    """Let a refusal through, unless it leaves open what became of a write."""
    draft, status = answer.draft, answer.status_code
    if draft.call.operation.repeatable:
        return answer
    if draft.collecting:
        what = f"was accepted, but fetching its result gave status {status}"
    elif status in retries.GATEWAY_STATUSES:
        what = f"got status {status} from a gateway"
    else:
        return answer
    if explanation := explanation_of(answer):
        what += f" ({explanation})"
    raise outcome_unknown(draft, what, None, answer)
