# Copied from wirewright's runtime. Change that, not this file.
"""All the I/O that a call needs, once blocking and once asynchronous.

The rest of the runtime is written once, as coroutines that wait only on a transport.
Those of `SyncTransport` block and never suspend, so `run_sync` needs no event loop.
"""

import inspect
import os
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import (
    AsyncGenerator,
    AsyncIterator,
    Callable,
    Coroutine,
    Generator,
    Iterator,
)
from copy import copy
from http.cookiejar import CookieJar
from typing import Any, ClassVar, Generic, Protocol, TypeAlias, TypeVar

import httpx2

from ..errors import ConfigurationError
from .cookies import CookieJars, Receiver, keep_latin_1
from .delivery import Delivery
from .flights import Flights, Work
from .privacy import in_call
from .recording import record_if_compressed

T = TypeVar("T")
H = TypeVar("H", httpx2.Client, httpx2.AsyncClient)
_EventHooks: TypeAlias = dict[str, list[Any]]


class _NoAuth(httpx2.Auth):
    """Sends a request as it is. The base class would, but through a second generator."""

    def sync_auth_flow(
        self, request: httpx2.Request
    ) -> Generator[httpx2.Request, httpx2.Response, None]:
        yield request


NO_AUTH = _NoAuth()


def run_sync(coroutine: Coroutine[Any, Any, T]) -> T:
    """Run a coroutine that waits only on a `SyncTransport`."""
    try:
        coroutine.send(None)
    except StopIteration as done:
        value: T = done.value
        return value
    raise RuntimeError("A blocking call tried to suspend.")


class Reader(Protocol):
    """The body of one response."""

    async def read(self) -> bytes | None:
        """Give the next chunk, or None at the end."""

    async def close(self) -> None: ...


class BaseTransport(ABC, Generic[H]):
    """The connections and cookies of a client, which its copies share."""

    is_async: ClassVar[bool]

    def __init__(self, kind: type[H], given: H | None) -> None:
        self._kind: type[H] = kind
        self.given: H | None = given
        self.http: H = given or kind()
        self.jars = CookieJars.of(self.http)
        self._pid = os.getpid()
        self._flights = Flights()
        self._last_view: tuple[object, object, H] = None, None, self.http

    def refresh(self) -> None:
        """Leave behind connections that are another process's, or a dead event loop's."""
        if self._pid != os.getpid():
            if self.given:
                from .pools import forget_connections

                forget_connections(self.given)
            self.jars.unlock(self.http.cookies.jar)
            self._start_over()
            self._pid = os.getpid()

    def _start_over(self) -> None:
        self._flights = Flights()
        if not self.given and not self.http.is_closed:
            self.http = self._kind(cookies=self.http.cookies)

    def _view(
        self,
        request: httpx2.Request,
        auth: object,
        jar: CookieJar | None,
        delivery: Delivery | None,
    ) -> H:
        """Give the HTTP client to send one attempt with: it has that jar, and is watched."""
        http = self.http
        last_jar, last_state, last_view = self._last_view
        hooks: _EventHooks = http.event_hooks
        has_steps = auth is not NO_AUTH or hooks["request"] or hooks["response"]
        if not (delivery or has_steps) and jar is last_jar and vars(http) == last_state:
            return last_view
        is_plain = type(http).send is self._kind.send and "send" not in vars(http)
        if delivery and not (is_plain and has_steps):
            delivery.departing(request)
        if has_steps and (delivery or is_plain):
            view = _with_jar(http, jar)
            view.event_hooks = self._around(hooks, delivery)
            return view
        if not is_plain:
            # Its own `send` may keep state, which a copy would lose.
            return http if jar is http.cookies.jar else _with_jar(http, jar)
        self._last_view = latest = jar, vars(http).copy(), _with_jar(http, jar)
        return latest[2]

    def _around(self, theirs: _EventHooks, delivery: Delivery | None) -> _EventHooks:
        """Our hooks go nearest to the network."""
        last: list[Any] = [delivery.departing] if delivery else []
        first: list[Any] = [delivery.responded] if delivery else []
        first.append(record_if_compressed)
        return {
            "request": [*theirs["request"], *map(self._as_hook, last)],
            "response": [*map(self._as_hook, first), *theirs["response"]],
        }

    @abstractmethod
    def _as_hook(self, function: Callable[[T], None]) -> Callable[[T], object]: ...

    @abstractmethod
    async def send(
        self,
        request: httpx2.Request,
        auth: Any,
        jar: CookieJar | None,
        delivery: Delivery | None,
    ) -> httpx2.Response:
        """Send once, following no redirect, and read no further than the headers."""

    @abstractmethod
    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        """Open the body: as it was sent if `raw`, else decompressed."""

    @abstractmethod
    async def sleep(self, seconds: float) -> None: ...

    @abstractmethod
    async def settle(self, result: object, what: str) -> object:
        """Await the result of a caller's function, if that was a coroutine function."""

    @abstractmethod
    async def share(self, key: object, work: Work[T]) -> T:
        """Do `work`, or wait for the run of it that is under way for `key`."""


Transport: TypeAlias = BaseTransport[Any]


def _with_jar(http: H, jar: CookieJar | None) -> H:
    """Give a shallow copy, on the same connections, that puts its cookies into `jar`."""
    view = copy(http)
    view.cookies = Receiver(jar)
    return view


class SyncTransport(BaseTransport[httpx2.Client]):
    """Blocking I/O, safe to use from many threads."""

    is_async = False

    def __init__(self, given: httpx2.Client | None) -> None:
        super().__init__(httpx2.Client, given)

    def _as_hook(self, function: Callable[[T], None]) -> Callable[[T], object]:
        return function

    async def send(
        self,
        request: httpx2.Request,
        auth: Any,
        jar: CookieJar | None,
        delivery: Delivery | None,
    ) -> httpx2.Response:
        http = self._view(request, auth, jar, delivery)
        mark = in_call.set(True)
        try:
            response = http.send(
                request, stream=True, auth=auth, follow_redirects=False
            )
        finally:
            in_call.reset(mark)
        if response.headers.encoding == "iso-8859-1" and jar is not None:
            keep_latin_1(jar, response.headers)
        return response

    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        return _SyncReader(
            response, response.iter_raw() if raw else response.iter_bytes()
        )

    async def sleep(self, seconds: float) -> None:
        time.sleep(seconds)  # noqa: ASYNC251 - this transport blocks

    async def settle(self, result: object, what: str) -> object:
        if inspect.iscoroutine(result):
            result.close()
            raise ConfigurationError(f"An async {what} needs AsyncClient.")
        return result

    async def share(self, key: object, work: Work[T]) -> T:
        return await self._flights.share_among_threads(key, work)

    def close(self) -> None:
        if not self.given:
            self.refresh()
            self.http.close()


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


class AsyncTransport(BaseTransport[httpx2.AsyncClient]):
    """Asynchronous I/O, on asyncio or trio."""

    is_async = True

    def __init__(self, given: httpx2.AsyncClient | None) -> None:
        super().__init__(httpx2.AsyncClient, given)
        self._loop: Any = None

    def refresh(self) -> None:
        super().refresh()
        try:
            loop = sys.modules["asyncio"].get_running_loop()
        except (KeyError, RuntimeError):
            loop = None
        if loop is not self._loop:
            if self._loop and not self._loop.is_running():
                self._start_over()
            self._loop = loop

    def _as_hook(self, function: Callable[[T], None]) -> Callable[[T], object]:
        async def hook(subject: T) -> None:
            function(subject)

        return hook

    async def send(
        self,
        request: httpx2.Request,
        auth: Any,
        jar: CookieJar | None,
        delivery: Delivery | None,
    ) -> httpx2.Response:
        http = self._view(request, auth, jar, delivery)
        mark = in_call.set(True)
        try:
            response = await http.send(
                request, stream=True, auth=auth, follow_redirects=False
            )
        finally:
            in_call.reset(mark)
        if response.headers.encoding == "iso-8859-1" and jar is not None:
            keep_latin_1(jar, response.headers)
        return response

    def reader(self, response: httpx2.Response, raw: bool) -> Reader:
        chunks = response.aiter_raw() if raw else response.aiter_bytes()
        return _AsyncReader(response, chunks)

    async def sleep(self, seconds: float) -> None:
        import anyio

        await anyio.sleep(seconds)

    async def settle(self, result: object, what: str) -> object:
        return await result if inspect.isawaitable(result) else result

    async def share(self, key: object, work: Work[T]) -> T:
        return await self._flights.share_among_tasks(key, work)

    async def close(self) -> None:
        if not self.given:
            self.refresh()
            await self.http.aclose()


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
