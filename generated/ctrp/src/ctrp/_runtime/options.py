# Copied from wirewright's runtime. Change that, not this file.
"""What one call may do differently from its client."""

from collections.abc import Mapping
from typing import Any, TypedDict

import httpx2

from .errors import RequestValidationError, invalid_request
from .faults import Fault


class Options(TypedDict, total=False):
    """The `options=` of any method."""

    timeout: float | httpx2.Timeout | None
    """Seconds to wait at each step; None waits for ever."""
    max_retries: int
    """How many more times the request may be sent, where that does no harm."""
    headers: Mapping[str, str]
    """Further headers. They replace any of the same name."""
    query: Mapping[str, Any]
    """Further query parameters. They replace any of the same name."""
    media_type: str
    """The format of the request and the response, where the operation offers it."""
    validate: bool
    """False sends what the document's rules would reject."""


def check_options(options: object) -> None:
    """Reject unknown keys and unusable values."""
    if not isinstance(options, Mapping):
        raise invalid_request("options", "must be a dict")
    faults = [
        Fault(f"options.{key}", reason)
        for key, value in options.items()
        if (reason := fault_in(key, value))
    ]
    if faults:
        raise RequestValidationError(faults)


def fault_in(key: str, value: object) -> str | None:
    """Say what is wrong with an option, or with the client setting of the same name."""
    match key, value:
        case "timeout", None | httpx2.Timeout():
            return None
        case "timeout", int(seconds) | float(seconds) if 0 < seconds < 1e9:
            return None
        case "timeout", _:
            return "must be a number of seconds above 0, an httpx2.Timeout or None"
        case "max_retries", int(count) if count >= 0:
            return None
        case "max_retries", _:
            return "must be a whole number, 0 or more"
        case "headers" | "query", _:
            is_dict = value is None or isinstance(value, Mapping)
            return None if is_dict else "must be a dict"
        case "media_type", None:
            return None
        case "media_type", str(text) if "/" in text and text.isprintable():
            return None
        case "media_type", _:
            return "must be a media type, such as application/json"
        case "validate", _:
            return None if isinstance(value, bool) else "must be True or False"
    return "is not an option; they are " + ", ".join(Options.__annotations__)
