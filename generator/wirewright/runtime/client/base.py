"""What the generated clients and their groups of methods are built on."""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import ParamSpec, Self, TypeVar

import httpx2

from ..errors import ConfigurationError
from ..response import Response
from ..settings import Settings
from ..transport.raw_response import RawResponse
from .core import AsyncCore, Core, watched_responses
from .service import Service

P = ParamSpec("P")
T = TypeVar("T")


class Resource:
    """A group of methods."""

    def __init__(self, core: Core) -> None:
        self._core = core


class AsyncResource:
    """A group of asynchronous methods."""

    def __init__(self, core: AsyncCore) -> None:
        self._core = core


class BaseClient:
    """A blocking client. Threads may share one."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        http_client: httpx2.Client | None = None,
    ) -> None:
        if not isinstance(http_client, httpx2.Client | None):
            raise ConfigurationError("http_client must be an httpx2.Client.")
        self._core = Core(service, settings, http_client)
        self._owns_http = http_client is None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. An `http_client` that was passed in stays open."""
        if self._owns_http:
            self._core.http.close()

    def with_response(
        self, method: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs
    ) -> Response[T]:
        """Call one of this client's methods, and keep its status, headers and bytes."""
        with _watching() as responses:
            return _response(method(*args, **kwargs), responses)


class AsyncBaseClient:
    """An asynchronous client. Tasks of one event loop may share one."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        http_client: httpx2.AsyncClient | None = None,
    ) -> None:
        if not isinstance(http_client, httpx2.AsyncClient | None):
            raise ConfigurationError("http_client must be an httpx2.AsyncClient.")
        self._core = AsyncCore(service, settings, http_client)
        self._owns_http = http_client is None

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Close the connections. An `http_client` that was passed in stays open."""
        if self._owns_http:
            await self._core.http.aclose()

    close = aclose

    async def with_response(
        self, method: Callable[P, Awaitable[T]], /, *args: P.args, **kwargs: P.kwargs
    ) -> Response[T]:
        """Call one of this client's methods, and keep its status, headers and bytes."""
        with _watching() as responses:
            return _response(await method(*args, **kwargs), responses)


@contextmanager
def _watching() -> Iterator[list[RawResponse]]:
    responses: list[RawResponse] = []
    mark = watched_responses.set(responses)
    try:
        yield responses
    finally:
        watched_responses.reset(mark)


def _response(data: T, responses: Sequence[RawResponse]) -> Response[T]:
    if not responses:
        raise TypeError(
            "with_response takes a method that makes one call, not an _iter."
        )
    last = responses[-1]
    return Response(data, last.status_code, last.headers, last.content)
