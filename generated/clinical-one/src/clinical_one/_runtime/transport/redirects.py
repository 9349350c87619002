# Copied from wirewright's runtime. Change that, not this file.
"""Which redirects and links are followed, and what goes along."""

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote_plus

import httpx2

from ..operations.addresses import resolve
from .prepared_request import PreparedRequest
from .raw_response import RawResponse

_MOST_REDIRECTS = 10
_REDIRECTS = (301, 302, 303, 307, 308)


def redirected(response: RawResponse) -> PreparedRequest | None:
    """The request that a redirect asks for, or None if it is not to be followed."""
    prepared, status = response.prepared, response.status_code
    location = response.headers.get("Location")
    if (
        status not in _REDIRECTS
        or not location
        or prepared.redirects >= _MOST_REDIRECTS
    ):
        return None
    url = resolve(prepared.url, location)
    if url is None:
        return None
    moved = move(prepared, url, response.secrets)
    moved.redirects += 1
    if (
        prepared.method in ("GET", "HEAD")
        and prepared.repeatable
        and prepared.data is None
    ):
        return moved
    if status in (307, 308):
        return moved if not moved.foreign and prepared.can_send else None
    if status == 303 and not prepared.for_token:
        headers = {k: v for k, v in prepared.headers.items() if k != b"content-type"}
        return replace(moved, method="GET", data=None, headers=headers, collecting=True)
    return None


def move(
    prepared: PreparedRequest, url: httpx2.URL, secrets: Sequence[str]
) -> PreparedRequest:
    """Point a request at a URL that the server gave."""
    home = httpx2.URL(prepared.url)
    if not prepared.foreign and url.origin == home.origin:
        return replace(prepared, url=str(url.copy_with(userinfo=home.userinfo)))
    # A server may copy the query, and so an API key, into its link.
    start, _, query = str(url).partition("?")
    kept = "&".join(
        pair
        for pair in query.split("&")
        if unquote_plus(pair.partition("=")[2]) not in secrets
    )
    target = f"{start}?{kept}" if kept else start
    return replace(prepared, url=target, foreign=True, credentials=())
