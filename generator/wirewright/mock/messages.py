"""Requests, responses and errors, apart from any HTTP library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import unquote_plus

Pairs = list[tuple[str, str]]
# Whether the connection closes before the response, or halfway through its body.
Drop = Literal["response", "body"]

_REASONS_SHOWN = 10
_LONGEST_REASON = 400


@dataclass(frozen=True)
class Incoming:
    method: str
    origin: str
    # These two are still percent-encoded.
    path: str
    query: str
    # By lower-case name, with repeats joined.
    headers: Mapping[str, str]
    body: bytes

    @property
    def query_pairs(self) -> Pairs:
        return form_pairs(self.query)

    @property
    def cookies(self) -> Pairs:
        cookies = self.headers.get("cookie", "").split(";")
        split = (cookie.strip().partition("=") for cookie in cookies)
        return [(name, text) for name, _, text in split if name]


@dataclass
class Outgoing:
    status: int
    media_type: str | None = None
    # A list is sent piece by piece.
    body: bytes | list[bytes] = b""
    headers: dict[str, str] = field(default_factory=dict)
    delay: float = 0
    drop: Drop | None = None


class ErrorResponse(Exception):
    """Raised to respond with an error status, and a message that gives the reasons."""

    def __init__(
        self,
        status: int,
        reasons: str | Sequence[str],
        headers: Mapping[str, str] | None = None,
    ) -> None:
        reasons = [reasons] if isinstance(reasons, str) else reasons
        message = "; ".join(
            reason[:_LONGEST_REASON] for reason in reasons[:_REASONS_SHOWN]
        )
        if more := len(reasons[_REASONS_SHOWN:]):
            message += f"; and {more} more"
        # It may quote a name from the request, and XML cannot hold every character.
        super().__init__("".join(c if c.isprintable() else "?" for c in message))
        self.status = status
        self.headers = dict(headers or {})


class Unreadable(ValueError):
    """A parameter or a body cannot be parsed. The message follows its name."""


def form_pairs(text: str) -> Pairs:
    """Names are decoded. Values are not, as an escaped delimiter is no delimiter."""
    split = (pair.partition("=") for pair in text.split("&") if pair)
    return [(unquote_plus(name), value) for name, _, value in split]
