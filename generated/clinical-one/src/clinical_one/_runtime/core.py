# Copied from wirewright's runtime. Change that, not this file.
"""A call from start to end, for both kinds of client."""

import logging
import re
import sys
import warnings
from contextvars import ContextVar
from typing import Any, TypeVar

import httpx2

from .answer import Answer
from .draft import Draft
from .drafting import Drafter
from .exchange import Exchange, LeaveOpen
from .operation import Call, Operation
from .privacy import quiet_library_logs
from .results import Results, is_stream
from .service import Service
from .settings import Settings
from .wire import AsyncWire, SyncWire, Wire, finish

T = TypeVar("T")

watched_answers: ContextVar[list[Answer] | None] = ContextVar("answers", default=None)
"""Where `with_response` collects the answers of the method that it calls."""

_SDK = __name__.rsplit(".", 2)[0]


class BaseCore:
    """Drafts a call, exchanges it and reads the result. It does no I/O of its own."""

    def __init__(
        self, service: Service, settings: Settings, drafter: Drafter, wire: Wire
    ) -> None:
        quiet_library_logs()
        log = logging.getLogger(service.package)
        agent = re.sub(r"[^!-~]", "-", f"{service.package}/{service.version}")
        self.draft = drafter.draft
        self._exchange = Exchange(wire, settings, log, agent)
        is_async = isinstance(wire, AsyncWire)
        self.results = Results(log, settings.strict_responses, is_async)

    async def answer(self, draft: Draft, leave_open: LeaveOpen | None = None) -> Answer:
        """Exchange a draft for its final answer."""
        answer = await self._exchange.run(draft, leave_open)
        if (watched := watched_answers.get()) is not None:
            watched.append(answer)
        return answer

    async def _send(self, call: Call[T]) -> T:
        operation = call.operation
        warn_if_deprecated(operation)
        leave_open = is_stream if operation.may_stream else None
        value: T = self.results.read(await self.answer(self.draft(call), leave_open))
        return value


class Core(BaseCore):
    """The core of a blocking client."""

    def __init__(
        self, service: Service, settings: Settings, http: httpx2.Client | None
    ) -> None:
        drafter = Drafter(service, settings, http)
        self.http = http or httpx2.Client()
        super().__init__(service, settings, drafter, SyncWire(self.http))

    def send(self, call: Call[T]) -> T:
        return finish(self._send(call))


class AsyncCore(BaseCore):
    """The core of an asynchronous client."""

    def __init__(
        self, service: Service, settings: Settings, http: httpx2.AsyncClient | None
    ) -> None:
        drafter = Drafter(service, settings, http)
        self.http = http or httpx2.AsyncClient()
        super().__init__(service, settings, drafter, AsyncWire(self.http))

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
