# Copied from wirewright's runtime. Change that, not this file.
"""A request that has been checked and encoded, and still lacks its credentials."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from ..operations.operation import Call
from ..serialization.content import Content
from ..serialization.uploads import Upload
from ..text.headers import HeaderTable, header_table
from .auth_value import Credential


@dataclass(slots=True, repr=False)
class PreparedRequest:
    """Everything that stays the same from one attempt to the next."""

    call: Call[Any]
    method: str
    url: str
    headers: HeaderTable
    timeout: Mapping[str, float | None]
    max_retries: int
    cookies: Sequence[bytes] = ()
    data: bytes | Upload | None = None
    credentials: Sequence[Credential] = ()
    accepted: Content | None = None
    """The content that the Accept header asks for."""
    user: Hashable = None
    """Whose cookies go with it. None stands for the HTTP client's own jar."""
    foreign: bool = False
    """A server sent it to another origin, so nothing of the caller's may go with it."""
    redirects: int = 0
    collecting: bool = False
    """It fetches the result of a request that got a 303."""
    for_token: bool = False
    off_site: bool = False
    """It is for a token from another origin, so the HTTP client's defaults stay home."""

    @property
    def can_send(self) -> bool:
        """Whether the whole body is still to be had."""
        return not isinstance(self.data, Upload) or self.data.can_send

    @property
    def repeatable(self) -> bool:
        return self.collecting or self.call.operation.repeatable

    @property
    def is_write(self) -> bool:
        """Whether a second call could do harm. That would have another idempotency key."""
        operation = self.call.operation
        return not operation.repeatable or (
            operation.idempotency_key is not None and not operation.safe_to_repeat
        )

    @property
    def idempotency_key(self) -> str | None:
        name = self.call.operation.idempotency_key or ""
        header = self.headers.get(name.lower().encode())
        return header[1].decode() if header else None

    def with_idempotency_key(self) -> Self:
        """Add a new key, unless the caller gave one."""
        from uuid import uuid4

        name = self.call.operation.idempotency_key
        if not name or self.idempotency_key:
            return self
        added = header_table([(name, str(uuid4()))])
        return replace(self, headers=self.headers | added)
