# Copied from wirewright's runtime. Change that, not this file.
"""A call's result together with its status, headers and bytes."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import httpx2

T = TypeVar("T")


@dataclass(frozen=True, repr=False)
class Response(Generic[T]):
    """What `with_response` returns."""

    data: T
    """What the method alone would have returned."""
    status_code: int
    headers: httpx2.Headers
    content: bytes
    """The body, decompressed. It is empty for a stream or a download."""

    def __repr__(self) -> str:
        return f"<Response {self.status_code}, {len(self.content)} bytes>"
