# Copied from wirewright's runtime. Change that, not this file.
"""Whether any of a write has left this process.

An exception's class cannot tell: a hook or an auth flow of the HTTP client may fail to
connect somewhere else, after the write has been carried out.
"""

import inspect
from typing import Any

import httpx2

_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    # Raised only when a proxy will not open a tunnel.
    httpx2.ProxyError,
)


def failed_to_connect(error: Exception) -> bool:
    """Tell whether an error is of a kind that a transport raises before it sends."""
    return isinstance(error, _BEFORE_SENDING)


class Delivery:
    """Follows one attempt through httpx2's event hooks and httpcore2's `trace`.

    Whatever it cannot see counts as sent.
    """

    def __init__(self, request: httpx2.Request, is_async: bool) -> None:
        self._request = request
        self._is_async = is_async
        self._in_transport: httpx2.Request | None = None
        self._began_to_connect = False
        self._has_left = False
        self._only_others_left = True

    def is_unsent(self, error: Exception) -> bool:
        """Tell whether the write had certainly not left when this error ended it."""
        if self._has_left:
            return False
        if self._in_transport is None:
            # A request hook or an auth flow failed, unless `send` itself is a mock.
            is_foreign = _request_of(error) not in (None, self._request)
            return is_foreign or not isinstance(error, httpx2.TransportError)
        if _request_of(error) is not self._in_transport or not failed_to_connect(error):
            return False
        # A socket that we did not see being opened was for some other request.
        return self._began_to_connect or not _is_from_a_socket(error)

    def departing(self, request: httpx2.Request) -> None:
        """Note that a request goes to the transport: ours, or one of an auth flow's."""
        if request is self._request and self._only_others_left:
            # The flow had fetched a token first.
            self._has_left = False
        if request.url.path == self._request.url.path:
            self._only_others_left = False
        self._in_transport, self._began_to_connect = request, False
        theirs = request.extensions.get("trace")

        def trace(event: str, details: dict[str, Any]) -> object:
            self._note(event, details)
            return theirs(event, details) if theirs else None

        async def async_trace(event: str, details: dict[str, Any]) -> None:
            if inspect.isawaitable(result := trace(event, details)):
                await result

        request.extensions["trace"] = async_trace if self._is_async else trace

    def responded(self, response: httpx2.Response) -> None:
        self._has_left = True

    def _note(self, event: str, details: dict[str, Any]) -> None:
        if event.endswith(".send_request_headers.started"):
            self._has_left |= details["request"].method != b"CONNECT"
        elif ".connect_" in event:
            self._began_to_connect = True


def _request_of(error: Exception) -> httpx2.Request | None:
    """httpx2 names the request that its transport was given when the error arose."""
    try:
        return error.request if isinstance(error, httpx2.RequestError) else None
    except RuntimeError:
        return None


def _is_from_a_socket(error: Exception) -> bool:
    cause = error.__cause__
    if cause is None or not type(cause).__module__.startswith("httpcore2"):
        return False
    return any(isinstance(each, OSError) for each in cause.args)
