"""A large response, read in chunks instead of into memory."""

import os
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Self

from ..client.core import AsyncCore, BaseCore, Core, warn_if_deprecated
from ..client.decoding import contents_of
from ..operations.operation import Call
from ..serialization.content import BinaryContent, Content
from ..transport.io import run_sync
from ..transport.negotiation import takes_html
from ..transport.raw_response import RawResponse
from ..transport.streamed import Report
from .streams import (
    AsyncStream,
    EventStreamContent,
    FramedContent,
    JsonLinesContent,
    ServerSentEvent,
    Stream,
)


class _BaseDownload:
    def __init__(self, response: RawResponse, report: Report) -> None:
        self._report = report
        self.status_code = response.status_code
        self.headers = response.headers
        self._response = response
        self._was_read = False
        self._has_file = _has_file(response)

    def _start(self) -> None:
        if self._was_read:
            raise ValueError("This download has already been read or closed.")
        self._was_read = True

    def _check_whole(self) -> None:
        if not self._response.has_ended:
            raise ValueError("This download was closed before all of it had arrived.")

    async def _close(self) -> None:
        self._was_read = True
        await self._response.close()


class Download(_BaseDownload):
    """A response that is still arriving. Iterate for its chunks, or use `write_to`."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[bytes]:
        self._start()
        try:
            while (chunk := run_sync(self._response.next_chunk())) is not None:
                yield chunk
        finally:
            self.close()

    def write_to(self, path: str | os.PathLike[str]) -> bool:
        """Save it. The file appears, or is replaced, only once all of it has arrived.

        A response with no file, such as a 304, leaves the path alone and gives False.
        """
        if not self._has_file:
            self.close()
            return False
        with _replacing(path) as file:
            for chunk in self:
                file.write(chunk)
            self._check_whole()
        return True

    def json_lines(self) -> Stream[Any]:
        """Read it as JSON Lines, each as plain data."""
        self._start()
        return Stream(JsonLinesContent(Any), self._response, self._report)

    def events(self) -> Stream[ServerSentEvent[str]]:
        """Read it as server-sent events."""
        self._start()
        return Stream(EventStreamContent(str), self._response, self._report)

    def close(self) -> None:
        """Stop reading, and give up the connection."""
        run_sync(self._close())


class AsyncDownload(_BaseDownload):
    """A response that is still arriving. Iterate for its chunks, or use `write_to`."""

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def __aiter__(self) -> AsyncIterator[bytes]:
        self._start()
        try:
            while (chunk := await self._response.next_chunk()) is not None:
                yield chunk
        finally:
            await self.aclose()

    async def write_to(self, path: str | os.PathLike[str]) -> bool:
        """Save it. The file appears, or is replaced, only once all of it has arrived.

        A response with no file, such as a 304, leaves the path alone and gives False.
        """
        from anyio import to_thread

        if not self._has_file:
            await self.aclose()
            return False
        with _replacing(path) as file:
            async for chunk in self:
                await to_thread.run_sync(file.write, chunk)
            self._check_whole()
        return True

    def json_lines(self) -> AsyncStream[Any]:
        """Read it as JSON Lines, each as plain data."""
        self._start()
        return AsyncStream(JsonLinesContent(Any), self._response, self._report)

    def events(self) -> AsyncStream[ServerSentEvent[str]]:
        """Read it as server-sent events."""
        self._start()
        return AsyncStream(EventStreamContent(str), self._response, self._report)

    async def aclose(self) -> None:
        """Stop reading, and give up the connection."""
        await self._close()


def download(core: Core, call: Call[Any]) -> Download:
    """Make a call, and leave its response to be read in chunks."""
    return Download(run_sync(_open(core, call)), core.results.report_drift)


async def async_download(core: AsyncCore, call: Call[Any]) -> AsyncDownload:
    """Make a call, and leave its response to be read in chunks."""
    return AsyncDownload(await _open(core, call), core.results.report_drift)


def messages(core: Core, call: Call[Any]) -> Stream[Any]:
    """Make a call whose response is a series of JSON messages."""
    response = run_sync(_open(core, call))
    return Stream(_messages_of(call), response, core.results.report_drift)


async def async_messages(core: AsyncCore, call: Call[Any]) -> AsyncStream[Any]:
    """Make a call whose response is a series of JSON messages."""
    response = await _open(core, call)
    return AsyncStream(_messages_of(call), response, core.results.report_drift)


def _messages_of(call: Call[Any]) -> FramedContent:
    assert isinstance(call.operation.messages, FramedContent)
    return call.operation.messages


async def _open(core: BaseCore, call: Call[Any]) -> RawResponse:
    warn_if_deprecated(call.operation)
    # Where the operation also offers JSON, a download still asks for the file.
    files = () if call.operation.messages else _files(call.operation.success_contents)
    response = await core.get_response(core.prepare(call, files), _is_no_login_page)
    if response.reader is None:
        # It was read whole, as an error response or a web page is, and raises here.
        core.results.read(response)
        if response.is_success:
            raise response.unreadable("it is a web page, perhaps a login page")
    return response


def _files(contents: Sequence[Content]) -> list[Content]:
    binary: list[Content] = [
        each for each in contents if isinstance(each, BinaryContent)
    ]
    return binary or [each for each in contents if each.is_any_json]


def _has_file(response: RawResponse) -> bool:
    if response.status_code == 202:
        # Unless it is declared to bring the file, it says that the file is not ready.
        return bool(_files(response.prepared.call.operation.declared(202) or ()))
    return response.is_success and response.status_code not in (204, 205)


def _is_no_login_page(response: RawResponse) -> bool:
    contents = contents_of(response)
    if response.content_type.family != "html" or not contents:
        return True
    if any(each.is_any_json for each in contents) and not response.prepared.redirects:
        return True
    return any(takes_html(each, response.content_type) for each in contents)


@contextmanager
def _replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        # A pipe or a device is written to, not replaced.
        with target.open("wb") as file:
            yield file
        return
    partial = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with partial.open("xb") as file:
            if target.exists():
                partial.chmod(target.stat().st_mode & 0o777)
            yield file
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
