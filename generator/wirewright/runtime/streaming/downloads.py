"""A large answer, read in chunks instead of into memory."""

import os
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Self

from ..client.core import AsyncCore, BaseCore, Core, warn_if_deprecated
from ..client.results import contents_of
from ..operations.operation import Call
from ..serialization.content import BinaryContent
from ..transport.io import run_sync
from ..transport.negotiation import takes_html
from ..transport.raw_response import RawResponse


class _BaseDownload:
    def __init__(self, response: RawResponse) -> None:
        self.status_code = response.status_code
        self.headers = response.headers
        self._response = response
        self._was_read = False

    def _start(self) -> None:
        if self._was_read:
            raise ValueError("This download has already been read or closed.")
        self._was_read = True

    async def _close(self) -> None:
        self._was_read = True
        await self._response.close()


class Download(_BaseDownload):
    """An answer that is still arriving. Iterate for its chunks, or use `write_to`."""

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

    def write_to(self, path: str | os.PathLike[str]) -> None:
        """Save it. The file appears, or is replaced, only once all of it has arrived."""
        with _replacing(path) as file:
            for chunk in self:
                file.write(chunk)

    def close(self) -> None:
        """Stop reading, and give up the connection."""
        run_sync(self._close())


class AsyncDownload(_BaseDownload):
    """An answer that is still arriving. Iterate for its chunks, or use `write_to`."""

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

    async def write_to(self, path: str | os.PathLike[str]) -> None:
        """Save it. The file appears, or is replaced, only once all of it has arrived."""
        from anyio import to_thread

        with _replacing(path) as file:
            async for chunk in self:
                await to_thread.run_sync(file.write, chunk)

    async def aclose(self) -> None:
        """Stop reading, and give up the connection."""
        await self._close()


def download(core: Core, call: Call[Any]) -> Download:
    """Make a call, and leave its answer to be read in chunks."""
    return Download(run_sync(_open(core, call)))


async def async_download(core: AsyncCore, call: Call[Any]) -> AsyncDownload:
    """Make a call, and leave its answer to be read in chunks."""
    return AsyncDownload(await _open(core, call))


async def _open(core: BaseCore, call: Call[Any]) -> RawResponse:
    warn_if_deprecated(call.operation)
    # Where the operation also offers JSON, a download still asks for the file.
    contents = call.operation.success_contents
    files = [each for each in contents if isinstance(each, BinaryContent)]
    response = await core.get_response(core.prepare(call, files), _is_no_login_page)
    if response.reader is None:
        # It was read whole, as a refusal or a web page is, and raises here.
        core.results.read(response)
        if response.is_success:
            raise response.unreadable("it is a web page, perhaps a login page")
    return response


def _is_no_login_page(response: RawResponse) -> bool:
    contents = contents_of(response)
    if response.content_type.family != "html" or not contents:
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
