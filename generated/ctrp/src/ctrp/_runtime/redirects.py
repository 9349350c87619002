# Copied from wirewright's runtime. Change that, not this file.
"""Which redirects and links are followed, and what goes along."""

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote_plus

import httpx2

from .addresses import resolve
from .answer import Answer
from .draft import Draft

_MOST_REDIRECTS = 10
_REDIRECTS = (301, 302, 303, 307, 308)


def redirected(answer: Answer) -> Draft | None:
    """The request that a redirect asks for, or None if it is not to be followed."""
    draft, status = answer.draft, answer.status_code
    location = answer.headers.get("Location")
    if status not in _REDIRECTS or not location or draft.redirects >= _MOST_REDIRECTS:
        return None
    url = resolve(draft.url, location)
    if url is None:
        return None
    moved = move(draft, url, answer.secrets)
    moved.redirects += 1
    if draft.method in ("GET", "HEAD") and draft.repeatable and draft.data is None:
        return moved
    if status in (307, 308):
        return moved if not moved.foreign and draft.can_send else None
    if status == 303 and not draft.for_token:
        headers = {k: v for k, v in draft.headers.items() if k != b"content-type"}
        return replace(moved, method="GET", data=None, headers=headers, collecting=True)
    return None


def move(draft: Draft, url: httpx2.URL, secrets: Sequence[str]) -> Draft:
    """Point a draft at a URL that the server gave."""
    home = httpx2.URL(draft.url)
    if not draft.foreign and url.origin == home.origin:
        return replace(draft, url=str(url.copy_with(userinfo=home.userinfo)))
    # A server may copy the query, and so an API key, into its link.
    start, _, query = str(url).partition("?")
    kept = "&".join(
        pair
        for pair in query.split("&")
        if unquote_plus(pair.partition("=")[2]) not in secrets
    )
    target = f"{start}?{kept}" if kept else start
    return replace(draft, url=target, foreign=True, credentials=())
