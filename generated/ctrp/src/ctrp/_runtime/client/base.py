# Copied from wirewright's runtime. Change that, not this file.
"""What the generated clients and their groups of methods are built on."""

from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cached_property
from typing import Any, Generic, ParamSpec, Self, TypeVar

import httpx2

from ..errors import ConfigurationError
from ..operations.operation import Call
from ..options import Options
from ..response import Response
from ..settings import Settings
from ..transport.io import AsyncTransport, SyncTransport
from ..transport.raw_response import RawResponse
from .core import AsyncCore, Core, watched_responses
from .service import Service

C = TypeVar("C", Core, AsyncCore)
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


class _Client(Generic[C]):
    """The generated class gives these their names, which an operation may have taken."""

    _core: C
    _is_copy = False

    def _with_options(self, keywords: Mapping[str, object]) -> Self:
        twin = copy(self)
        twin._core, twin._is_copy = self._core.changed(keywords), True
        for name, value in list(vars(twin).items()):
            is_cached = isinstance(getattr(type(self), name, None), cached_property)
            if is_cached or isinstance(value, Resource | AsyncResource):
                delattr(twin, name)
        return twin

    def _undeclared_call(
        self,
        method: str,
        path: str,
        body: object,
        query: Mapping[str, Any] | None,
        headers: Mapping[str, str] | None,
        options: Options | None,
    ) -> Call[Any]:
        from .undeclared import undeclared_call

        service = self._core.service
        security = service.security or [[name] for name in service.schemes]
        return undeclared_call(security, method, path, body, query, headers, options)


class BaseClient(_Client[Core]):
    """A blocking client. Threads may share one, and a forked child may go on using it."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        http_client: httpx2.Client | None = None,
    ) -> None:
        if not isinstance(http_client, httpx2.Client | None):
            raise ConfigurationError("http_client must be an httpx2.Client.")
        self._transport = SyncTransport(http_client)
        self._core = Core(service, settings, self._transport)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections, unless they are an `http_client`'s or this is a copy."""
        if not self._is_copy:
            self._transport.close()

    def with_response(
        self, method: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs
    ) -> Response[T]:
        """Call one of this client's methods, and keep its status, headers and bytes."""
        with _watching() as responses:
            return _response(method(*args, **kwargs), responses)


class AsyncBaseClient(_Client[AsyncCore]):
    """An asynchronous client. Tasks of one event loop may share one."""

    def __init__(
        self,
        service: Service,
        settings: Settings,
        http_client: httpx2.AsyncClient | None = None,
    ) -> None:
        if not isinstance(http_client, httpx2.AsyncClient | None):
            raise ConfigurationError("http_client must be an httpx2.AsyncClient.")
        self._transport = AsyncTransport(http_client)
        self._core = AsyncCore(service, settings, self._transport)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Close the connections, unless they are an `http_client`'s or this is a copy."""
        if not self._is_copy:
            await self._transport.close()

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
