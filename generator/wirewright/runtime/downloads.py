"""A large answer, read in chunks instead of into memory."""

import os
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Self

from .answer import Answer
from .content import BinaryContent
from .core import AsyncCore, BaseCore, Core, warn_if_deprecated
from .negotiation import takes_html
from .operation import Call
from .results import contents_of
from .wire import finish


class _BaseDownload:
    def __init__(self, answer: Answer) -> None:
        self.status_code = answer.status_code
        self.headers = answer.headers
        self._answer = answer
        self._was_read = False

    def _start(self) -> None:
        if self._was_read:
            raise ValueError("This download has already been read or closed.")
        self._was_read = True

    async def _close(self) -> None:
        self._was_read = True
        await self._answer.close()


class Download(_BaseDownload):
    """An answer that is still arriving. Iterate for its chunks, or use `write_to`."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[bytes]:
        self._start()
        try:
            while (chunk := finish(self._answer.next_chunk())) is not None:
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
        finish(self._close())


class AsyncDownload(_BaseDownload):
    """An answer that is still arriving. Iterate for its chunks, or use `write_to`."""

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def __aiter__(self) -> AsyncIterator[bytes]:
        self._start()
        try:
            while (chunk := await self._answer.next_chunk()) is not None:
                yield chunk
        finally:
            await self.aclose()

    async def write_to(self, path: str | os.PathLike[str]) -> None:
        """Save it. The file appears, or is replaced, only once all of it has arrived."""
        from anyio.to_thread import run_sync

        with _replacing(path) as file:
            async for chunk in self:
                await run_sync(file.write, chunk)

    async def aclose(self) -> None:
        """Stop reading, and give up the connection."""
        await self._close()


def download(core: Core, call: Call[Any]) -> Download:
    """Make a call, and leave its answer to be read in chunks."""
    return Download(finish(_open(core, call)))


async def async_download(core: AsyncCore, call: Call[Any]) -> AsyncDownload:
    """Make a call, and leave its answer to be read in chunks."""
    return AsyncDownload(await _open(core, call))


async def _open(core: BaseCore, call: Call[Any]) -> Answer:
    warn_if_deprecated(call.operation)
    # Where the operation also offers JSON, a download still asks for the file.
    contents = call.operation.success_contents
    files = [each for each in contents if isinstance(each, BinaryContent)]
    answer = await core.answer(core.draft(call, files), _is_no_login_page)
    if answer.reader is None:
        # It was read whole, as a refusal or a web page is, and raises here.
        core.results.read(answer)
        if answer.is_success:
            raise answer.unreadable("it is a web page, perhaps a login page")
    return answer


def _is_no_login_page(answer: Answer) -> bool:
    contents = contents_of(answer)
    if answer.label.family != "html" or not contents:
        return True
    return any(takes_html(each, answer.label) for each in contents)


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
