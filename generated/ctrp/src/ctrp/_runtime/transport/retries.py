# Copied from wirewright's runtime. Change that, not this file.
"""When a request may be sent again, and how long to wait first."""

import random
import re
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx2

# From 520 up: Cloudflare's, and proxies' timeouts. Its 521, 523, 525 and 526 mean that
# no connection was made.
GATEWAY_STATUSES = frozenset({502, 504, 520, 522, 524, 527, 598, 599})
"""A gateway gave up, which says nothing of what the server behind it did."""

_PASSING_STATUSES = GATEWAY_STATUSES | {408, 503}
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 8.0


def is_verdict(status_code: int) -> bool:
    """Tell whether an error for a repeated idempotency key is the first attempt's too.

    These others may come before the key is looked up, or while that attempt still runs.
    """
    return status_code < 500 and status_code not in (401, 403, 408, 409, 425, 429)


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
