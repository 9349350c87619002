# Copied from wirewright's runtime. Change that, not this file.
"""The errors for a request that got no usable response."""

from typing import Protocol

import httpx2

from ..errors import OutcomeUnknownError, TransportError
from .prepared_request import PreparedRequest

_DEFAULT_CHECK = "Check whether it took effect before you try again."


class Received(Protocol):
    """As much of a response as arrived."""

    status_code: int
    headers: httpx2.Headers
    content: bytes


def no_response(
    prepared: PreparedRequest,
    cause: Exception,
    partial: Received | None,
    is_unsent: bool = False,
) -> TransportError:
    """Make the error for a failure of the network; `cause` is already safe to show."""
    host = httpx2.URL(prepared.url).netloc.decode("ascii")
    detail = ": ".join(filter(None, (type(cause).__name__, str(cause).rstrip("."))))
    if is_unsent:
        what = f"could not reach {host} ({detail})"
    else:
        what = f"got no {'whole ' if partial else ''}response from {host} ({detail})"
    if is_unsent or not prepared.is_write:
        return TransportError(f"{prepared.call.operation.name} {what}.", cause=cause)
    return outcome_unknown(prepared, what, cause, partial)


def interrupted(
    prepared: PreparedRequest, error: Exception, partial: Received | None
) -> OutcomeUnknownError:
    """The message names only the error's class, since its text may hold anything."""
    start = (
        "returned 303, but fetching its result"
        if prepared.collecting
        else "was sent, but"
    )
    what = f"{start} failed with {type(error).__name__}"
    return outcome_unknown(prepared, what, error, partial)


def outcome_unknown(
    prepared: PreparedRequest,
    what: str,
    cause: Exception | None,
    response: Received | None,
) -> OutcomeUnknownError:
    """Make the error for a request that may have been carried out."""
    operation = prepared.call.operation
    check = operation.outcome_check or _DEFAULT_CHECK
    if (key := prepared.idempotency_key) and operation.repeatable:
        header = {operation.idempotency_key: key}
        check += f" Or repeat it with the same key: options={{'headers': {header}}}."
    return OutcomeUnknownError(
        f"{operation.name} {what}. It may have been carried out, and is not safe to "
        f"repeat. {check}",
        check=check,
        cause=cause,
        status_code=response.status_code if response else None,
        headers=response.headers if response else None,
        content=response.content if response else b"",
    )
