"""A call from start to end, for both kinds of client."""

import logging
import re
import sys
import warnings
from contextvars import ContextVar
from typing import Any, TypeVar

import httpx2

from ..operations.operation import Call, Operation
from ..settings import Settings
from ..transport.io import AsyncTransport, SyncTransport, Transport, run_sync
from ..transport.prepared_request import PreparedRequest
from ..transport.privacy import quiet_library_logs
from ..transport.raw_response import RawResponse
from ..transport.sender import LeaveOpen, RetryingSender
from .request_builder import RequestBuilder
from .results import Results, is_stream
from .service import Service

T = TypeVar("T")

watched_responses: ContextVar[list[RawResponse] | None] = ContextVar(
    "answers", default=None
)
"""Where `with_response` collects the answers of the method that it calls."""

_SDK = __name__.rsplit(".", 3)[0]


class BaseCore:
    """Drafts a call, exchanges it and reads the result. It does no I/O of its own."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        builder: RequestBuilder,
        transport: Transport,
    ) -> None:
        quiet_library_logs()
        log = logging.getLogger(service.package)
        agent = re.sub(r"[^!-~]", "-", f"{service.package}/{service.version}")
        self.prepare = builder.prepare
        self._sender = RetryingSender(transport, settings, log, agent)
        is_async = isinstance(transport, AsyncTransport)
        self.results = Results(log, settings.strict_responses, is_async)

    async def get_response(
        self, prepared: PreparedRequest, leave_open: LeaveOpen | None = None
    ) -> RawResponse:
        """Exchange a draft for its final answer."""
        response = await self._sender.run(prepared, leave_open)
        if (watched := watched_responses.get()) is not None:
            watched.append(response)
        return response

    async def _send(self, call: Call[T]) -> T:
        operation = call.operation
        warn_if_deprecated(operation)
        leave_open = is_stream if operation.may_stream else None
        value: T = self.results.read(
            await self.get_response(self.prepare(call), leave_open)
        )
        return value


class Core(BaseCore):
    """The core of a blocking client."""

    def __init__(
        self, service: Service, settings: Settings, http: httpx2.Client | None
    ) -> None:
        builder = RequestBuilder(service, settings, http)
        self.http = http or httpx2.Client()
        super().__init__(service, settings, builder, SyncTransport(self.http))

    def send(self, call: Call[T]) -> T:
        return run_sync(self._send(call))


class AsyncCore(BaseCore):
    """The core of an asynchronous client."""

    def __init__(
        self, service: Service, settings: Settings, http: httpx2.AsyncClient | None
    ) -> None:
        builder = RequestBuilder(service, settings, http)
        self.http = http or httpx2.AsyncClient()
        super().__init__(service, settings, builder, AsyncTransport(self.http))

    async def send(self, call: Call[T]) -> T:
        return await self._send(call)


def warn_if_deprecated(operation: Operation[Any]) -> None:
    """Warn at the first line on the stack that is not this package's."""
    if not operation.deprecated:
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and f"{frame.f_globals.get('__name__')}.".startswith(f"{_SDK}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"{operation.name} is deprecated.", DeprecationWarning, stacklevel=level
    )
