"""Fetching a remote file, within the limits of size and time."""

import base64
import time
from http.client import HTTPException
from urllib import request
from urllib.parse import unquote, urlsplit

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
        with opener.open(_request(url), timeout=limits.REMOTE_SECONDS) as response:
            while len(content) <= limits.FILE_BYTES and (part := response.read1(2**16)):
                content += part
                if time.monotonic() > deadline:
                    raise OSError(f"past the limit of {limits.REMOTE_SECONDS} seconds")
            if response.length and len(content) <= limits.FILE_BYTES:
                raise OSError("the response was cut short")
    except (HTTPException, ValueError) as error:
        raise OSError(str(error)) from None
    return bytes(content)


def _request(url: str) -> request.Request:
    """A user name and password in the URL are sent as Basic, and follow no redirect."""
    parts = urlsplit(url)
    login, _, host = parts.netloc.rpartition("@")
    prepared = request.Request(parts._replace(netloc=host).geturl())
    # Django REST Framework, for one, picks the format by this.
    prepared.add_header("Accept", "application/json, application/yaml, */*;q=0.5")
    if login:
        encoded = base64.b64encode(unquote(login).encode()).decode()
        prepared.add_unredirected_header("Authorization", f"Basic {encoded}")
    return prepared
