# Copied from wirewright's runtime. Change that, not this file.
"""Everything that a call can raise. No message holds a secret or a sensitive value."""

import re
from collections.abc import Sequence
from typing import Any

import httpx2

from .faults import Fault

__all__ = [
    "ApiError",
    "AuthenticationError",
    "BadRequestError",
    "ConfigurationError",
    "ConflictError",
    "NotFoundError",
    "OutcomeUnknownError",
    "PagingError",
    "PermissionDeniedError",
    "RateLimitError",
    "RequestValidationError",
    "ResponseDecodeError",
    "ServerError",
    "StatusError",
    "TransportError",
]

# The names under which servers give their ID for a call, the most telling first.
_REQUEST_ID_NAMES = (
    r"(x-)?request[-_]?id",
    r"(?!.*client).*request[-_]?id",
    r".*(correlation|trace)[-_]?id|x-oracle-dms-ecid|cf-ray",
)

SKIP_VALIDATION = (
    'If the document is wrong about this, pass options={"validate": False}.'
)


class ApiError(Exception):
    """The base of every error that this package raises."""

    request_id: str | None = None
    """The server's ID for the call, if its response gave one. Quote it to support."""

    def __reduce__(self) -> tuple[Any, ...]:
        # The default would call __init__ with the message alone.
        return _restore, (type(self), self.args), self.__dict__


def _restore(kind: type[ApiError], args: tuple[object, ...]) -> ApiError:
    error = kind.__new__(kind)
    error.args = args
    return error


class ConfigurationError(ApiError, ValueError):
    """A setting of the client is missing or unusable. Nothing was sent."""


class RequestValidationError(ApiError, ValueError):
    """An argument or the body breaks the API's rules. Nothing was sent."""

    def __init__(self, faults: Sequence[Fault], advice: str = "") -> None:
        message = "The request is not valid: " + "; ".join(map(str, faults))
        super().__init__(f"{message.rstrip('.')}. {advice}" if advice else message)
        self.faults = list(faults)

    @property
    def fields(self) -> list[str]:
        """The path of each field that is wrong."""
        return list(dict.fromkeys(fault.path for fault in self.faults))


class StatusError(ApiError):
    """The API or its token endpoint sent an error response.

    `text` is its body as it came. `data` is that as plain JSON data, and `body` as the
    declared model; each is None where it cannot be had. Unlike the message, none of
    the three is masked.
    """

    def __init__(
        self,
        message: str,
        *,
        status_code: int,
        headers: httpx2.Headers,
        text: str,
        body: Any = None,
        data: Any = None,
    ) -> None:
        super().__init__(message)
        self.status_code = status_code
        self.headers = headers
        self.text = text
        self.body = body
        self.data = data
        self.request_id = request_id_in(headers, data)


class BadRequestError(StatusError):
    """Status 400 or 422."""


class AuthenticationError(StatusError):
    """Status 401, or credentials that the token endpoint rejected."""


class PermissionDeniedError(StatusError):
    """Status 403."""


class NotFoundError(StatusError):
    """Status 404."""


class ConflictError(StatusError):
    """Status 409."""


class RateLimitError(StatusError):
    """Status 429."""


class ServerError(StatusError):
    """Status 500 or above."""


class TransportError(ApiError):
    """No complete response came. `cause` is the network's error, without the request."""

    def __init__(self, message: str, *, cause: Exception | None = None) -> None:
        super().__init__(message)
        self.cause = self.__cause__ = cause


class OutcomeUnknownError(TransportError):
    """The request may have been carried out, and is not safe to repeat.

    `check` says what to look at before trying again. `status_code` is set if a response
    began, or a gateway gave one, and `content` holds as much of it as arrived.
    """

    def __init__(
        self,
        message: str,
        *,
        check: str,
        cause: Exception | None = None,
        status_code: int | None = None,
        content: bytes = b"",
        headers: httpx2.Headers | None = None,
    ) -> None:
        super().__init__(message, cause=cause)
        self.check = check
        self.status_code = status_code
        self.content = content
        self.request_id = request_id_in(headers) if headers else None


class ResponseDecodeError(ApiError):
    """The call succeeded, but its response cannot be read. `content` keeps the bytes."""

    def __init__(
        self,
        message: str,
        *,
        status_code: int,
        headers: httpx2.Headers,
        content: bytes,
    ) -> None:
        super().__init__(message)
        self.status_code = status_code
        self.headers = headers
        self.content = content
        self.request_id = request_id_in(headers)


class PagingError(ApiError):
    """The server's pages make no progress, so following them would never end."""


def request_id_in(headers: httpx2.Headers, data: object = None) -> str | None:
    """Find the server's ID for a call in the headers, or at the top of a JSON body."""
    named = [*headers.multi_items(), *(data.items() if isinstance(data, dict) else ())]
    for pattern in _REQUEST_ID_NAMES:
        for name, value in named:
            if isinstance(value, str) and value and re.fullmatch(pattern, name.lower()):
                return value
    return None


def invalid_request(path: str, reason: str) -> RequestValidationError:
    """Make the error for a request with one mistake."""
    return RequestValidationError([Fault(path, reason)])


def class_for_status(status_code: int) -> type[StatusError]:
    """Choose the error that stands for an HTTP status."""
    if status_code >= 500:
        return ServerError
    return _BY_STATUS.get(status_code, StatusError)


_BY_STATUS: dict[int, type[StatusError]] = {
    400: BadRequestError,
    401: AuthenticationError,
    403: PermissionDeniedError,
    404: NotFoundError,
    409: ConflictError,
    422: BadRequestError,
    429: RateLimitError,
}
