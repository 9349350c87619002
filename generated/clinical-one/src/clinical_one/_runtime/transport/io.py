# Copied from wirewright's runtime. Change that, not this file.
"""All the I/O that a call needs, once blocking and once asynchronous.

The rest of the runtime is written once, as coroutines that wait only on a wire.
Those of `SyncTransport` block and never suspend, so `run_sync` runs them with no event loop.
"""

import copy
import inspect
import threading
import time
from collections.abc import (
    AsyncGenerator,
    AsyncIterator,
    Awaitable,
    Callable,
    Coroutine,
    Iterator,
)
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

import httpx2

from ..errors import ApiError, ConfigurationError
from .privacy import in_call

T = TypeVar("T")
Work: TypeAlias = Callable[[], Awaitable[T]]


def run_sync(coroutine: Coroutine[Any, Any, T]) -> T:
    """Run a coroutine that waits only on a `SyncTransport`."""
    try:
        coroutine.send(None)
    except StopIteration as done:
        value: T = done.value
        return value
    raise RuntimeError("A blocking call tried to suspend.")


class Reader(Protocol):
    """The body of one answer."""

    async def read(self) -> bytes | None:
        """Give the next chunk, or None at the end."""

    async def close(self) -> None: ...


class Transport(Protocol):
    """What the core asks of the outside world."""

    @property
    def http(self) -> httpx2.Client | httpx2.AsyncClient: ...

    async def send(self, request: httpx2.Request, auth: Any) -> httpx2.Response:
        """Send once, following no redirect, and read no further than the headers."""

    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        """Open the body: as it was sent if `raw`, else decompressed."""

    async def sleep(self, seconds: float) -> None: ...

    async def notify(self, hook: Callable[[T], object], subject: T) -> None: ...

    async def share(self, key: object, work: Work[T]) -> T:
        """Do `work`, or wait for the run of it that is under way for `key`."""


class _Flight(Generic[T]):
    """One run of shared work, whose result or error goes to all who wait."""

    def __init__(self, landed: Any) -> None:
        self.landed = landed
        self.task: object = None
        self.results: list[T] = []
        self.error: Exception | None = None

    async def run(self, work: Work[T], flights: dict[object, Any], key: object) -> None:
        try:
            self.results.append(await work())
        except Exception as error:  # noqa: BLE001 - each waiter raises it
            self.error = error
        finally:
            del flights[key]
            self.landed.set()

    def raise_any_error(self) -> None:
        if isinstance(self.error, ApiError):
            # Each waiter gets its own, or their tracebacks would run together.
            raise copy.copy(self.error) from self.error.__cause__
        if self.error:
            raise self.error


class SyncTransport:
    """Blocking I/O, safe to use from many threads."""

    def __init__(self, http: httpx2.Client) -> None:
        self.http = http
        self._flights: dict[object, _Flight[Any]] = {}

    async def send(self, request: httpx2.Request, auth: Any) -> httpx2.Response:
        mark = in_call.set(True)
        try:
            return self.http.send(
                request, stream=True, auth=auth, follow_redirects=False
            )
        finally:
            in_call.reset(mark)

    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        return _SyncReader(
            response, response.iter_raw() if raw else response.iter_bytes()
        )

    async def sleep(self, seconds: float) -> None:
        time.sleep(seconds)  # noqa: ASYNC251 - this wire blocks

    async def notify(self, hook: Callable[[T], object], subject: T) -> None:
        if inspect.iscoroutine(result := hook(subject)):
            result.close()
            raise ConfigurationError("An async hook needs AsyncClient.")

    async def share(self, key: object, work: Work[T]) -> T:
        while True:
            mine = _Flight[T](threading.Event())
            flight: _Flight[T] = self._flights.setdefault(key, mine)
            if flight is mine:
                await flight.run(work, self._flights, key)
            flight.landed.wait()
            flight.raise_any_error()
            # It has neither a result nor an error if its thread was interrupted.
            if flight.results:
                return flight.results[0]


class _SyncReader:
    def __init__(self, response: httpx2.Response, chunks: Iterator[bytes]) -> None:
        self._response = response
        self._chunks = chunks

    async def read(self) -> bytes | None:
        mark = in_call.set(True)
        try:
            return next(self._chunks, None)
        finally:
            in_call.reset(mark)

    async def close(self) -> None:
        self._response.close()


class AsyncTransport:
    """Asynchronous I/O, on whatever event loop httpx2 runs on."""

    def __init__(self, http: httpx2.AsyncClient) -> None:
        self.http = http
        self._flights: dict[object, _Flight[Any]] = {}

    async def send(self, request: httpx2.Request, auth: Any) -> httpx2.Response:
        mark = in_call.set(True)
        try:
            return await self.http.send(
                request, stream=True, auth=auth, follow_redirects=False
            )
        finally:
            in_call.reset(mark)

    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        chunks = response.aiter_raw() if raw else response.aiter_bytes()
        return _AsyncReader(response, chunks)

    async def sleep(self, seconds: float) -> None:
        import anyio

        await anyio.sleep(seconds)

    async def notify(self, hook: Callable[[T], object], subject: T) -> None:
        if inspect.isawaitable(result := hook(subject)):
            await result

    async def share(self, key: object, work: Work[T]) -> T:
        import anyio

        while True:
            mine = _Flight[T](anyio.Event())
            flight: _Flight[T] = self._flights.setdefault(key, mine)
            if flight is mine:
                flight.task = await _detach(flight.run(work, self._flights, key))
            await flight.landed.wait()
            flight.raise_any_error()
            if flight.results:
                return flight.results[0]


async def _detach(run: Coroutine[Any, Any, None]) -> object:
    """Start work that goes on even if the task that asked for it is cancelled."""
    import asyncio

    import anyio

    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        # Trio has no free-standing tasks, but its shield holds against any cancellation.
        with anyio.CancelScope(shield=True):
            await run
        return None
    return loop.create_task(run)


class _AsyncReader:
    def __init__(self, response: httpx2.Response, chunks: AsyncIterator[bytes]) -> None:
        self._response = response
        self._chunks = chunks

    async def read(self) -> bytes | None:
        mark = in_call.set(True)
        try:
            return await anext(self._chunks, None)
        finally:
            in_call.reset(mark)

    async def close(self) -> None:
        await self._response.aclose()
        chunks = self._chunks
        if isinstance(chunks, AsyncGenerator) and not getattr(
            chunks, "ag_running", False
        ):
            await chunks.aclose()
