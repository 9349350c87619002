# Copied from wirewright's runtime. Change that, not this file.
"""Undoes a response's Content-Encoding, and notices when the data stops short.

httpx2 takes a cut-off gzip or deflate stream for a whole one, and reads only the first
member of a gzip stream, so those two are done here. It still does br and zstd.
"""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

import httpx2

from .io import Reader, Transport
from .recording import Recording

_LARGEST_PIECE = 1 << 20
_MOST_CODINGS = 5
_GZIP = zlib.MAX_WBITS | 16


def decompress(content: bytes, headers: httpx2.Headers, limit: int) -> bytes:
    """Give a whole body, stopping just past `limit`, or raise httpx2.DecodingError."""
    codings = _codings(headers)
    if codings is None:
        stream = httpx2.ByteStream(content)
        pieces = httpx2.Response(200, headers=headers, stream=stream).iter_bytes()
    else:
        pieces = _Pipeline(codings).feed(content, is_last=True)
    kept, size = [], 0
    for piece in pieces:
        kept.append(piece)
        size += len(piece)
        if size > limit:
            break
    return b"".join(kept)


def open_body(transport: Transport, response: httpx2.Response) -> Reader:
    """Give a reader of decompressed chunks, which may raise httpx2.DecodingError."""
    codings = _codings(response.headers)
    # A response that is closed was read, and decompressed, by whoever closed it.
    if response.is_closed or not codings:
        return transport.reader(response, raw=False)
    return _InflatingReader(transport.reader(response, raw=True), codings)


def without_loss(response: httpx2.Response, recording: Recording) -> httpx2.Response:
    """If a hook has read a response and httpx2 lost part of it, give it unread again."""
    response.stream = recording.stream
    if not response.is_closed:
        return response
    raw, headers, read = b"".join(recording.chunks), response.headers, response.content
    with suppress(httpx2.DecodingError):
        whole = decompress(raw, headers, limit=len(read))
        # Content that differs in any other way is the hook's own doing.
        if whole == read or not (whole.startswith(read) or read == raw):
            return response
    return httpx2.Response(
        response.status_code,
        headers=headers,
        stream=httpx2.ByteStream(raw),
        request=response.request,
        extensions=response.extensions,
    )


def _codings(headers: httpx2.Headers) -> list[str] | None:
    """The codings to undo, the last first; or None to leave them to httpx2."""
    names = headers.get("Content-Encoding", "").lower().split(",")
    names = [name.strip().removeprefix("x-") for name in reversed(names)]
    # Servers also put things here that are no coding, such as a charset.
    ours = [name for name in names if name in ("gzip", "deflate")]
    others = [name for name in names if name in ("br", "zstd", "compress")]
    if not all(map(_is_supported, others)):
        return others
    return None if others or len(ours) > _MOST_CODINGS else ours


@cache
def _is_supported(coding: str) -> bool:
    """httpx2 hands a body over still compressed if it lacks the library for it."""
    try:
        httpx2.Response(200, headers={"Content-Encoding": coding}, content=b"\xff" * 8)
    except httpx2.DecodingError:
        return True
    return False


class _Inflater:
    """Undoes one coding, in pieces of bounded size."""

    def __init__(self, coding: str) -> None:
        self._coding = coding
        self._member: zlib._Decompress | None = None
        self._has_ended_one = False
        self._held = b""

    def feed(self, chunks: Iterable[bytes], is_last: bool) -> Iterator[bytes]:
        for chunk in chunks:
            try:
                yield from self._inflate(chunk)
            except zlib.error:
                raise httpx2.DecodingError("The compressed data is broken.") from None
        if is_last and (self._member or self._held):
            raise httpx2.DecodingError("The compressed data stops short.")

    def _inflate(self, data: bytes) -> Iterator[bytes]:
        data, self._held = self._held + data, b""
        while True:
            if self._member is None:
                # Some servers pad the end.
                data = data.lstrip(b"\0\r\n") if self._has_ended_one else data
                if len(data) < 2:
                    self._held = data
                    return
                self._member = zlib.decompressobj(self._window(data))
            piece = self._member.decompress(data, _LARGEST_PIECE)
            if piece:
                yield piece
            if self._member.eof:
                data = self._member.unused_data
                self._member, self._has_ended_one = None, True
            elif not (data := self._member.unconsumed_tail) and not piece:
                return

    def _window(self, start: bytes) -> int:
        if self._coding == "gzip":
            return _GZIP
        if self._coding != "deflate":
            raise httpx2.DecodingError(f"No library for {self._coding} is installed.")
        # RFC 9110 wants zlib's header before deflate data, but some servers omit it.
        has_header = start[0] & 0x0F == 8 and int.from_bytes(start[:2]) % 31 == 0
        return zlib.MAX_WBITS if has_header else -zlib.MAX_WBITS


class _Pipeline:
    def __init__(self, codings: Iterable[str]) -> None:
        self._inflaters = [_Inflater(coding) for coding in codings]

    def feed(self, chunk: bytes, is_last: bool) -> Iterator[bytes]:
        pieces = iter([chunk])
        for inflater in self._inflaters:
            pieces = inflater.feed(pieces, is_last)
        return pieces


class _InflatingReader:
    def __init__(self, raw: Reader, codings: Iterable[str]) -> None:
        self._raw = raw
        self._pipeline = _Pipeline(codings)
        self._pieces: Iterator[bytes] = iter(())
        self._has_ended = False

    async def read(self) -> bytes | None:
        while (piece := next(self._pieces, None)) is None and not self._has_ended:
            chunk = await self._raw.read()
            self._has_ended = chunk is None
            self._pieces = self._pipeline.feed(chunk or b"", self._has_ended)
        return piece

    async def close(self) -> None:
        await self._raw.close()
