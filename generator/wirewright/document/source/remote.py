"""Fetching a remote file, within the limits of size and time."""

import time
from http.client import HTTPException
from urllib import request

from wirewright.document.source import limits


def fetch(url: str) -> bytes:
    """Raises OSError for every kind of failure."""
    # No file: or ftp: handler, so a redirect can lead only to HTTP.
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler(),
        request.HTTPHandler(),
        request.HTTPSHandler(),
        request.HTTPRedirectHandler(),
        request.HTTPDefaultErrorHandler(),
        request.HTTPErrorProcessor(),
        request.UnknownHandler(),
    ):
        opener.add_handler(handler)
    opener.addheaders = [("User-Agent", "wirewright")]
    deadline = time.monotonic() + limits.REMOTE_SECONDS
    content = bytearray()
    try:
        with opener.open(url, timeout=limits.REMOTE_SECONDS) as response:
            while len(content) <= limits.FILE_BYTES and (part := response.read1(2**16)):
                content += part
                if time.monotonic() > deadline:
                    raise OSError(f"past the limit of {limits.REMOTE_SECONDS} seconds")
            if response.length and len(content) <= limits.FILE_BYTES:
                raise OSError("the answer was cut short")
    except (HTTPException, ValueError) as fault:
        raise OSError(str(fault)) from None
    return bytes(content)
