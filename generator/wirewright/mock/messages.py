"""Requests, answers and refusals, apart from any HTTP library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote_plus

Pairs = list[tuple[str, str]]

_FAULTS_SHOWN = 10
_LONGEST_FAULT = 400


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


class Refusal(Exception):
    def __init__(
        self,
        status: int,
        faults: str | Sequence[str],
        headers: Mapping[str, str] | None = None,
    ) -> None:
        faults = [faults] if isinstance(faults, str) else faults
        message = "; ".join(fault[:_LONGEST_FAULT] for fault in faults[:_FAULTS_SHOWN])
        if more := len(faults[_FAULTS_SHOWN:]):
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
