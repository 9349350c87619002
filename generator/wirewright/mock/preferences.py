"""What a request asks of the mock in its `Prefer` header (RFC 7240)."""

import re
from dataclasses import dataclass

from wirewright.mock.messages import Drop, ErrorResponse, Incoming

_PREFERENCE = re.compile(r'([^\s,;="]+)(?:\s*=\s*(?:"([^"]*)"|([^,;\s]*)))?')
_STATUS = re.compile(r"[2-5][0-9][0-9]")
_SECONDS = re.compile(r"[0-9]*\.?[0-9]+")
_LONGEST_DELAY = 3600
_DROPS: dict[str, Drop] = {"": "response", "response": "response", "body": "body"}


@dataclass(frozen=True)
class Preferences:
    status: int | None = None
    example: str | None = None
    delay: float = 0
    drop: Drop | None = None


def read_preferences(request: Incoming) -> Preferences:
    """Preferences with other names are meant for the real API, and are ignored."""
    found = _PREFERENCE.findall(request.headers.get("prefer", ""))
    given = {name.lower(): quoted or bare for name, quoted, bare in found}
    code, delay, drop = given.get("code"), given.get("delay", "0"), given.get("drop")
    if code is not None and not _STATUS.fullmatch(code):
        raise _invalid("code", code, "a status from 200 to 599")
    if not _SECONDS.fullmatch(delay) or float(delay) > _LONGEST_DELAY:
        raise _invalid("delay", delay, f"a number of seconds, up to {_LONGEST_DELAY}")
    if drop is not None and drop not in _DROPS:
        raise _invalid("drop", drop, "`response` or `body`")
    return Preferences(
        status=int(code) if code else None,
        example=given.get("example"),
        delay=float(delay),
        drop=None if drop is None else _DROPS[drop],
    )


def _invalid(name: str, value: str, wanted: str) -> ErrorResponse:
    return ErrorResponse(400, f"in Prefer, `{name}` must be {wanted}, not `{value}`")
