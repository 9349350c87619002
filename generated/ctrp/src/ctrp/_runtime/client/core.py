# Copied from wirewright's runtime. Change that, not this file.
"""A call from start to end, for both kinds of client."""

import logging
import re
import sys
import warnings
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ..operations.operation import Call, Operation
from ..settings import Settings, variable_name
from ..transport.io import NO_AUTH, Transport, run_sync
from ..transport.prepared_request import PreparedRequest
from ..transport.privacy import quiet_library_logs
from ..transport.raw_response import RawResponse
from ..transport.sender import LeaveOpen, RetryingSender
from .request_builder import RequestBuilder
from .results import Results, is_stream
from .service import Service

if TYPE_CHECKING:
    from .drift_log import DriftLog

T = TypeVar("T")

watched_responses: ContextVar[list[RawResponse] | None] = ContextVar(
    "responses", default=None
)
"""Where `with_response` collects the responses of the method that it calls."""

_SDK = __name__.rsplit(".", 3)[0]


class BaseCore:
    """Prepares a call, sends it and reads the result. It does no I/O of its own."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        transport: Transport,
        original: "BaseCore | None" = None,
    ) -> None:
        quiet_library_logs()
        self.service = service
        self.transport = transport
        self._settings = settings
        self._builder: RequestBuilder = RequestBuilder(
            service, settings, transport, original._builder if original else None
        )
        self.prepare = self._builder.prepare
        log = logging.getLogger(service.package)
        agent = re.sub(r"[^!-~]", "-", f"{service.package}/{service.version}")
        if self._builder.overrides_auth:
            settings = replace(settings, auth=NO_AUTH)
        self._sender = RetryingSender(transport, settings, log, agent)
        self._drift_log: DriftLog | None = self._open_drift_log(log, original)
        self.results = Results(
            log, settings.strict_responses, transport.is_async, self._drift_log
        )

    def _open_drift_log(
        self, log: logging.Logger, original: "BaseCore | None"
    ) -> "DriftLog | None":
        path = self._settings.drift_log
        if original and original._settings.drift_log == path:
            return original._drift_log
        if path is None:
            is_taken = "drift_log" in self._settings.credentials
            keyword = "drift_log_" if is_taken else "drift_log"
            variable = variable_name(self.service.package, keyword)
            path = self._builder.environment.get(variable)
        if not path:
            return None
        from .drift_log import DriftLog

        return DriftLog(path, log)

    @property
    def http(self) -> Any:
        return self.transport.http

    def changed(self, keywords: Mapping[str, object]) -> Self:
        """Give a core with other settings, on the same connections."""
        settings = self._settings.changed(keywords)
        return type(self)(self.service, settings, self.transport, self)

    async def get_response(
        self, prepared: PreparedRequest, leave_open: LeaveOpen | None = None
    ) -> RawResponse:
        """Send a request, with any retries and redirects, and give its final response."""
        response = await self._sender.run(prepared, leave_open)
        if (watched := watched_responses.get()) is not None:
            watched.append(response)
        return response

    async def _send(self, call: Call[T]) -> T:
        operation = call.operation
        if operation.deprecated:
            warn_if_deprecated(operation)
        leave_open = is_stream if operation.may_stream else None
        # As `get_response`, less one coroutine: a small call is mostly such overhead.
        response = await self._sender.run(self.prepare(call), leave_open)
        if (watched := watched_responses.get()) is not None:
            watched.append(response)
        value: T = self.results.read(response)
        return value


class Core(BaseCore):
    """The core of a blocking client."""

    def send(self, call: Call[T]) -> T:
        return run_sync(self._send(call))


class AsyncCore(BaseCore):
    """The core of an asynchronous client."""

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
