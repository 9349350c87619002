# Copied from wirewright's runtime. Change that, not this file.
"""Request bodies that are read from files while they are sent."""

import io
import os
from collections.abc import AsyncIterator, Generator, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

import httpx2

from ..errors import invalid_request
from ..text.media_types import parse_media_type
from .file_types import (
    SIGNATURE_BYTES,
    SIGNED_TYPES,
    synonyms,
    type_by_name,
    type_by_signature,
)

_ANY_BYTES = "application/octet-stream"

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

    def peek(self, size: int) -> bytes:
        """Give its first bytes, or none if they could not be read again."""
        if self.length is None:
            return b""
        with suppress(OSError, ValueError):
            if isinstance(self._file, Path):
                with self._file.open("rb") as opened:
                    return opened.read(size)
            self._file.seek(self._start)
            start = self._file.read(size)
            self._file.seek(self._start)
            return start
        return b""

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

    def peek(self, size: int) -> bytes:
        """Give the start of its first file."""
        sources = (part for part in self._parts if isinstance(part, Source))
        return next((source.peek(size) for source in sources), b"")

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

        chunks = self.__iter__()
        try:
            while (chunk := await to_thread.run_sync(next, chunks, None)) is not None:
                yield chunk
        finally:
            # After a cancellation its thread may still be reading. It is then closed
            # when that thread lets go of it.
            with suppress(ValueError):
                chunks.close()


class OpenedFile(NamedTuple):
    """Any form of `File`, taken apart."""

    name: str | None
    data: bytes | Source
    content_type: str | None

    def peek(self, size: int) -> bytes:
        return (
            self.data[:size] if isinstance(self.data, bytes) else self.data.peek(size)
        )

    def type_among(self, allowed: Sequence[str]) -> str | None:
        """The allowed media type that this file has, as far as anything tells."""
        declared = {each: parse_media_type(each) for each in allowed}
        named = self.content_type or type_by_name(self.name)
        signed = type_by_signature(start := self.peek(SIGNATURE_BYTES))
        for name, guess in ((self.name, named), (None, signed)):
            essence = parse_media_type(guess or "").essence
            subtypes = set(synonyms(None if self.content_type else name, essence))
            for each, media in declared.items():
                if media.essence == essence:
                    return each
            for each, media in declared.items():
                if media.essence.partition("/")[2] in subtypes:
                    return each
        for guess in filter(None, (named, signed)):
            essence = parse_media_type(guess).essence
            # `*/*` takes a nameless file as the plain bytes that it is.
            ranges = [m for m in declared.values() if named or m.essence != "*/*"]
            if any(media.covers(essence) for media in ranges):
                return guess
        if _ANY_BYTES not in allowed:
            return None
        lacks_signature = start and declared[allowed[0]].essence in SIGNED_TYPES
        return _ANY_BYTES if named or signed or lacks_signature else None

    def guess_type(self, allowed: Sequence[str]) -> str:
        """Its own type if that is allowed, else the first that is."""
        exact = (each for each in allowed if "*" not in each)
        return self.type_among(allowed or ["*/*"]) or next(exact, _ANY_BYTES)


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
