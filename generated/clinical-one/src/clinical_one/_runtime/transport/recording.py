# Copied from wirewright's runtime. Change that, not this file.
"""Keeps the compressed bytes of a response that a hook or an auth flow may read first."""

from collections.abc import AsyncIterator, Iterator
from typing import Any

import httpx2


class Recording(httpx2.SyncByteStream, httpx2.AsyncByteStream):
    """A response's stream, and the chunks that have been read from it."""

    def __init__(self, stream: Any) -> None:
        self.stream = stream
        self.chunks: list[bytes] = []

    def __getattr__(self, name: str) -> Any:
        # httpx2 keeps the response's `elapsed` on its stream.
        return getattr(vars(self).get("stream"), name)

    def __iter__(self) -> Iterator[bytes]:
        for chunk in self.stream:
            self.chunks.append(chunk)
            yield chunk

    async def __aiter__(self) -> AsyncIterator[bytes]:
        async for chunk in self.stream:
            self.chunks.append(chunk)
            yield chunk

    def close(self) -> None:
        self.stream.close()

    async def aclose(self) -> None:
        await self.stream.aclose()


def record_if_compressed(response: httpx2.Response) -> None:
    if not response.is_closed and "Content-Encoding" in response.headers:
        response.stream = Recording(response.stream)
