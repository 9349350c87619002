# Copied from wirewright's runtime. Change that, not this file.
"""Request bodies that are read from files while they are sent."""

import io
import mimetypes
import os
from collections.abc import AsyncIterator, Generator, Iterator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import IO, Any, NamedTuple

import httpx2

from ..errors import invalid_request
from ..text.media_types import parse_media_type

_CHUNK_BYTES = 1 << 18


class UploadError(Exception):
    """A body failed on our side while it was being sent."""


class Source:
    """A path, or an open file from where it stands now."""

    def __init__(self, file: Path | IO[bytes]) -> None:
        self._file = file
        self._start = 0
        self.length: int | None = None
        """None where the file cannot be rewound, and so cannot be measured."""
        if isinstance(file, Path):
            if file.is_fifo():
                return
            with file.open("rb") as opened:
                self._measure(opened)
        else:
            self._measure(file)

    def _measure(self, file: IO[bytes]) -> None:
        if hasattr(file, "seekable") and file.seekable():
            self._start = file.tell()
            file.seek(0, os.SEEK_END)
            self.length = max(file.tell() - self._start, 0)
            file.seek(self._start)

    def read(self) -> Iterator[bytes]:
        try:
            if isinstance(self._file, Path):
                with self._file.open("rb") as opened:
                    yield from self._read(opened)
            else:
                yield from self._read(self._file)
        except (OSError, ValueError) as error:
            reason = f"a file could not be read ({type(error).__name__})"
            raise UploadError(reason) from None

    def _read(self, file: IO[bytes]) -> Iterator[bytes]:
        if self.length is None:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk
            return
        file.seek(self._start)
        left = self.length
        while left:
            chunk = file.read(min(left, _CHUNK_BYTES))
            if not chunk:
                raise UploadError("a file shrank while it was being sent")
            left -= len(chunk)
            yield chunk


class Upload(httpx2.SyncByteStream, httpx2.AsyncByteStream):
    """A body made of fixed bytes and sources, for either kind of client."""

    def __init__(self, parts: Sequence[bytes | Source]) -> None:
        self._parts = parts
        self._spent = False
        sizes = [len(p) if isinstance(p, bytes) else p.length for p in parts]
        self.length = None if None in sizes else sum(filter(None, sizes))

    @property
    def can_send(self) -> bool:
        """False once any of a source that cannot be rewound has been read."""
        return not self._spent

    def __iter__(self) -> Generator[bytes]:
        if self._spent:
            raise UploadError("the body cannot be rewound to be sent again")
        for part in self._parts:
            if isinstance(part, bytes):
                yield part
            else:
                self._spent |= part.length is None
                yield from part.read()

    async def __aiter__(self) -> AsyncIterator[bytes]:
        from anyio import to_thread

        with closing(self.__iter__()) as chunks:
            while (chunk := await to_thread.run_sync(next, chunks, None)) is not None:
                yield chunk


class OpenedFile(NamedTuple):
    """Any form of `File`, taken apart."""

    name: str | None
    data: bytes | Source
    content_type: str | None

    def guess_type(self, allowed: Sequence[str]) -> str:
        """The type that the name suggests if it is allowed, else the first allowed."""
        guess = _known_types().guess_type(f"file{Path(self.name or '').suffix}")[0]
        ranges = [parse_media_type(each) for each in allowed]
        if guess and (not ranges or any(each.covers(guess) for each in ranges)):
            return guess
        exact = (each for each in allowed if "*" not in each)
        return next(exact, "application/octet-stream")


@cache
def _known_types() -> mimetypes.MimeTypes:
    # An instance holds Python's own table, the same on every machine.
    return mimetypes.MimeTypes()


def open_file(value: Any, path: str) -> OpenedFile:
    """Prepare a `File` for sending; `path` names the argument in errors."""
    name = content_type = None
    if isinstance(value, tuple):
        name, value, content_type = (*value, None)[:3]
    if content_type and not (content_type.isascii() and content_type.isprintable()):
        raise invalid_request(path, "the content type may hold only printable ASCII")
    if isinstance(value, bytes | bytearray):
        return OpenedFile(name, bytes(value), content_type)
    if isinstance(value, io.TextIOBase):
        raise invalid_request(path, "the file must be opened for bytes, with mode 'rb'")
    if name is None and isinstance(getattr(value, "name", None), str):
        name = os.path.basename(value.name)
    try:
        return OpenedFile(name, Source(value), content_type)
    except OSError as error:
        reason = error.strerror or type(error).__name__
    except ValueError:
        reason = "it is closed"
    raise invalid_request(path, f"the file cannot be read: {reason}")
