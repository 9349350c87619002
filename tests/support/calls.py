"""Drives the runtime without a generated SDK, through either kind of client alike."""

import asyncio
import inspect
from collections.abc import AsyncIterable
from typing import Annotated, Any

import httpx2
import pytest
from pydantic import Field

from wirewright.runtime.client.base import AsyncBaseClient, BaseClient
from wirewright.runtime.client.service import Service
from wirewright.runtime.models.markers import Sensitive
from wirewright.runtime.models.model import Model
from wirewright.runtime.operations.operation import Body, Call, Operation
from wirewright.runtime.pagination import iterators as paging
from wirewright.runtime.serialization.content import JsonContent
from wirewright.runtime.settings import Settings
from wirewright.runtime.streaming import downloads
from wirewright.runtime.transport import io as wire


class Kit(Model):
    id: int
    status: str | None = None
    kit_number: Annotated[str | None, Sensitive(), Field(alias="kitNumber")] = None


def operation(method="GET", path="/kits", **details):
    details.setdefault("responses", {"200": [JsonContent(Any)], "204": []})
    return Operation("kits.call", method, path, **details)


READ = operation()
WRITE = operation(
    "POST", body=Body([JsonContent(Any)]), outcome_check="Look up the visit."
)


class Caller:
    """A client whose methods all block, whichever kind it is."""

    def __init__(self, client, runner):
        self.client, self.core, self._runner = client, client._core, runner
        self.is_async = isinstance(client, AsyncBaseClient)

    def wait(self, result):
        async def awaited():
            return await result

        return self._runner.run(awaited()) if inspect.isawaitable(result) else result

    def each(self, items):
        if not isinstance(items, AsyncIterable):
            yield from items
            return
        items, end = aiter(items), object()
        while (item := self.wait(anext(items, end))) is not end:
            yield item

    def send(self, operation, body=None, options=None, **arguments):
        return self.wait(self.core.send(Call(operation, arguments, body, options)))

    def items(self, operation, body=None, options=None, **arguments):
        walk = paging.async_items if self.is_async else paging.items
        return self.each(walk(self.core, Call(operation, arguments, body, options)))

    def download(self, operation):
        start = downloads.async_download if self.is_async else downloads.download
        return self.wait(start(self.core, Call(operation, {})))


@pytest.fixture
def waits(monkeypatch):
    """Records each wait between attempts instead of sleeping."""
    seconds = []

    async def sleep(self, wait):
        seconds.append(wait)

    monkeypatch.setattr(wire.SyncTransport, "sleep", sleep)
    monkeypatch.setattr(wire.AsyncTransport, "sleep", sleep)
    return seconds


@pytest.fixture(params=["sync", "async"])
def connect(request, server, waits):
    """Makes callers. `http` holds the keywords of an `http_client` to pass in."""
    is_async, callers = request.param == "async", []

    def connect(*, schemes=None, servers=(), http=None, **settings):
        service = Service(
            package="depot", version="1.0", servers=servers, schemes=schemes or {}
        )
        settings = Settings(**{"base_url": server.url, **settings})
        if http is not None:
            http = (httpx2.AsyncClient if is_async else httpx2.Client)(**http)
        client = (AsyncBaseClient if is_async else BaseClient)(service, settings, http)
        callers.append(Caller(client, runner))
        return callers[-1]

    with asyncio.Runner() as runner:
        yield connect
        for caller in callers:
            http = caller.core.http
            caller.wait(http.aclose() if is_async else http.close())
