# Copied from wirewright's runtime. Change that, not this file.
"""Work that many threads or tasks need, and that one of them does: fetching a token."""

import copy
import threading
from collections.abc import Awaitable, Callable
from contextvars import copy_context
from importlib import import_module
from typing import Any, Generic, TypeAlias, TypeVar

from ..errors import ApiError

T = TypeVar("T")
Work: TypeAlias = Callable[[], Awaitable[T]]


class _Flight(Generic[T]):
    """One run of shared work, whose result or error goes to all who wait."""

    def __init__(self, landed: Any) -> None:
        self.landed = landed
        self.task: object = None
        self.results: list[T] = []
        self.error: Exception | None = None

    async def run(self, work: Work[T]) -> None:
        try:
            self.results.append(await work())
        except Exception as error:  # noqa: BLE001 - each waiter raises it
            self.error = error

    def has_result(self) -> bool:
        """Raise its error. It has neither if it was interrupted or cancelled."""
        if isinstance(self.error, ApiError):
            # Each waiter gets its own, or their tracebacks would run together.
            raise copy.copy(self.error) from self.error.__cause__
        if self.error:
            raise self.error
        return bool(self.results)


class Flights:
    """The shared work that is under way, by key."""

    def __init__(self) -> None:
        self._by_key: dict[object, _Flight[Any]] = {}

    async def share_among_threads(self, key: object, work: Work[T]) -> T:
        while True:
            mine = _Flight[T](threading.Event())
            flight: _Flight[T] = self._by_key.setdefault(key, mine)
            if flight is mine:
                try:
                    await flight.run(work)
                finally:
                    self._land(key)
            flight.landed.wait()
            if flight.has_result():
                return flight.results[0]

    async def share_among_tasks(self, key: object, work: Work[T]) -> T:
        import anyio

        while True:
            mine = _Flight[T](anyio.Event())
            flight: _Flight[T] = self._by_key.setdefault(key, mine)
            if flight is mine:
                self._detach(flight, work, key)
            await flight.landed.wait()
            if flight.has_result():
                return flight.results[0]

    def _detach(self, flight: _Flight[T], work: Work[T], key: object) -> None:
        """Start work that goes on even if the task that asked for it is cancelled."""
        import asyncio

        async def run_then_land() -> None:
            try:
                await flight.run(work)
            finally:
                self._land(key)

        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            lowlevel = import_module("trio.lowlevel")
            lowlevel.spawn_system_task(run_then_land, context=copy_context())
        else:
            # A task that is cancelled before it starts would not reach a `finally`.
            flight.task = task = loop.create_task(flight.run(work))
            task.add_done_callback(lambda _: self._land(key))

    def _land(self, key: object) -> None:
        self._by_key.pop(key).landed.set()
