# Copied from wirewright's runtime. Change that, not this file.
"""When a request may be sent again, and how long to wait first."""

import random
import re
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx2

GATEWAY_STATUSES = (502, 504)
"""A gateway gave up, which says nothing of what the server behind it did."""

_PASSING_STATUSES = (408, 502, 503, 504)
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 8.0
_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    # Raised only when a proxy will not open a tunnel.
    httpx2.ProxyError,
)


def never_arrived(error: Exception) -> bool:
    """Tell whether a failure certainly came before any of the request was sent."""
    return isinstance(error, _BEFORE_SENDING)


def worth_retrying(status_code: int, repeatable: bool) -> bool:
    """Tell whether another attempt after this status may help and can do no harm."""
    return status_code == 429 or (repeatable and status_code in _PASSING_STATUSES)


def backoff(retries_so_far: int) -> float:
    """Seconds to wait: doubling, with jitter so that clients do not return in step."""
    longest = _FIRST_WAIT_SECONDS * (1 << min(retries_so_far, 16))
    return min(longest, _LONGEST_WAIT_SECONDS) * random.uniform(0.5, 1.0)


def retry_after(headers: httpx2.Headers) -> float | None:
    """The wait that the server asks for, in seconds, if it can be read."""
    text = headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
        return float(text)
    until = _http_date(text)
    if until is None:
        return None
    # The server's own clock, where it shows it, is the one that the date is by.
    now = _http_date(headers.get("Date", "")) or datetime.now(UTC)
    return max((until - now).total_seconds(), 0.0)


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
