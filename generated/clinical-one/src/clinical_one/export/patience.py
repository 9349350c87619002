# Copied by wirewright. Change the module beside the API's document instead.
"""Waits out an outage, so that it does not cost the pages read so far."""

from collections.abc import Callable
from dataclasses import dataclass
from time import sleep
from typing import TypeVar

import httpx2

from .. import errors
from ..toolkit import retry_after

T = TypeVar("T")

# With these waits, 20 retries take about 14 minutes.
USUAL_RETRIES = 20
_FIRST_WAIT, _LONGEST_WAIT = 0.5, 60.0
_LONGEST_RETRY_AFTER = 3600.0
# A host that has never been reached is more likely misspelt than down.
_RETRIES_FOR_A_FIRST_CONNECTION = 3
_TRANSIENT_STATUSES = (408, 429, 502, 503, 504, *range(520, 525))


@dataclass
class Patience:
    retries: int | None
    on_wait: Callable[[errors.ApiError, float], None] | None
    _has_connected: bool = False

    def get(self, fetch: Callable[[], T]) -> T:
        """Call `fetch` until it succeeds, fails for good, or has had its retries."""
        retried = 0
        while True:
            try:
                result = fetch()
            except (errors.TransportError, errors.StatusError) as error:
                seconds = self._seconds_after(error, retried)
                if seconds is None:
                    raise
                self.wait(error, seconds)
                retried += 1
            else:
                self._has_connected = True
                return result

    def wait(self, reason: errors.ApiError, seconds: float) -> None:
        if self.on_wait:
            self.on_wait(reason, seconds)
        sleep(seconds)

    def _seconds_after(
        self, error: errors.TransportError | errors.StatusError, retried: int
    ) -> float | None:
        most, asked = USUAL_RETRIES, None
        if isinstance(error, errors.StatusError):
            if error.status_code not in _TRANSIENT_STATUSES:
                return None
            asked = retry_after(error.headers)
        elif isinstance(error.cause, httpx2.ConnectError) and not self._has_connected:
            most = _RETRIES_FOR_A_FIRST_CONNECTION
        if retried >= (most if self.retries is None else self.retries):
            return None
        if asked is None:
            return backoff(retried)
        return asked if asked <= _LONGEST_RETRY_AFTER else None


def backoff(retried: int) -> float:
    return min(_FIRST_WAIT * (1 << min(retried, 16)), _LONGEST_WAIT)
