# Copied from wirewright's runtime. Change that, not this file.
"""A request that has been checked and encoded, and still lacks its credentials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..operations.operation import Call
from ..serialization.content import Content
from ..serialization.uploads import Upload
from ..text.headers import HeaderTable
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
    foreign: bool = False
    """It goes to another origin, so nothing of the caller's may go with it."""
    redirects: int = 0
    collecting: bool = False
    """It fetches the result of a request that was answered with 303."""
    for_token: bool = False

    @property
    def can_send(self) -> bool:
        """Whether the whole body is still to be had."""
        return not isinstance(self.data, Upload) or self.data.can_send

    @property
    def repeatable(self) -> bool:
        return self.collecting or self.call.operation.repeatable
