# Copied from wirewright's runtime. Change that, not this file.
"""The response to one attempt, and the reading of its body."""

import ssl
from collections.abc import Sequence
from contextlib import suppress

import httpx2

from ..errors import ResponseDecodeError
from ..settings import Limits
from ..text.media_types import MediaType, parse_media_type
from .auth_value import AuthValue
from .decompression import decompress, open_body, without_loss
from .io import Reader, Transport
from .outcomes import interrupted, no_response
from .prepared_request import PreparedRequest
from .privacy import safe_cause
from .recording import Recording

NETWORK_ERRORS = (httpx2.RequestError, ssl.SSLError)

_BAD_COMPRESSION = "its compressed data is broken, incomplete or of an unsupported kind"


class RawResponse:
    """A status, headers and a body that is either read whole or left open."""

    def __init__(
        self,
        prepared: PreparedRequest,
        auth_values: Sequence[AuthValue],
        response: httpx2.Response,
        limits: Limits,
    ) -> None:
        if isinstance(response.stream, Recording):
            response = without_loss(response, response.stream)
        self.prepared = prepared
        self.auth_values = auth_values
        self.http_response = response
        self.status_code = response.status_code
        self.headers = response.headers
        self.is_success = 200 <= response.status_code < 300
        self.max_bytes = limits.max_response_bytes
        self.max_depth = limits.max_depth
        self.content_type = _content_type(response.headers)
        self.content = b""
        self.incomplete: str | None = None
        """Why `content` is not the whole body, if it is not."""
        self.reader: Reader | None = None
        """Set where the body was left open."""
        self.has_ended = False
        """Whether a body that was left open has been read to its end."""

    @property
    def secrets(self) -> list[str]:
        """The credentials that the request carried."""
        return [
            each
            for auth_value in self.auth_values
            for each in auth_value.secrets
            if each
        ]

    def leave_open(self, transport: Transport) -> None:
        """Leave the body to be read with `next_chunk`."""
        self.reader = open_body(transport, self.http_response)

    async def load(self, transport: Transport) -> None:
        """Read the body, up to the size limit. What arrived is kept if that fails."""
        if self.http_response.is_closed:
            # An in-memory transport or a hook of the HTTP client has read it already.
            self.content = self.http_response.content
        else:
            await self._load_raw(transport.reader(self.http_response, raw=True))
            if (
                len(self.content) <= self.max_bytes
                and "Content-Encoding" in self.headers
            ):
                self._decompress()
        if len(self.content) > self.max_bytes:
            self.incomplete = (
                f"it is larger than Limits.max_response_bytes ({self.max_bytes})"
            )

    async def _load_raw(self, reader: Reader) -> None:
        chunks, size = [], 0
        try:
            while size <= self.max_bytes and (chunk := await reader.read()) is not None:
                chunks.append(chunk)
                size += len(chunk)
        finally:
            self.content = b"".join(chunks)
            await reader.close()

    def _decompress(self) -> None:
        try:
            self.content = decompress(self.content, self.headers, self.max_bytes)
        except httpx2.DecodingError:
            self.incomplete = _BAD_COMPRESSION

    async def next_chunk(self) -> bytes | None:
        """Read on in a body that was left open. It is closed at its end or on failure."""
        if self.reader is None:
            return None
        try:
            chunk = await self.reader.read()
        except NETWORK_ERRORS as error:
            cause = safe_cause(error, self.prepared.url)
        except Exception as error:
            with suppress(Exception):
                await self.close()
            if self.prepared.is_write:
                raise interrupted(self.prepared, error, self) from error
            raise
        else:
            if chunk is None:
                # Another task may have closed it during the read.
                self.has_ended = self.reader is not None
                await self.close()
            return chunk
        await self.close()
        if isinstance(cause, httpx2.DecodingError):
            raise self.unreadable(_BAD_COMPRESSION)
        raise no_response(self.prepared, cause, self)

    async def close(self) -> None:
        reader, self.reader = self.reader, None
        if reader:
            await reader.close()

    def unreadable(
        self, reason: str, content: bytes | None = None
    ) -> ResponseDecodeError:
        """Make the error for a success that cannot be read; `reason` holds no content."""
        return ResponseDecodeError(
            f"{self.prepared.call.operation.name} returned status {self.status_code}, "
            f"but the response cannot be read: {reason.rstrip('.')}. "
            "Its bytes are in this error's `content`.",
            status_code=self.status_code,
            headers=self.headers,
            content=self.content if content is None else content,
        )


def _content_type(headers: httpx2.Headers) -> MediaType:
    # Headers.get would first decode every header, to learn their character set.
    for name, value in headers.raw:
        if name.lower() == b"content-type":
            return parse_media_type(value.decode("latin-1"))
    return parse_media_type("")
