# Copied from wirewright's runtime. Change that, not this file.
"""Reads the Link header (RFC 8288).

httpx2's `Response.links` cuts a URL at its first semicolon, and misses `rel="next last"`.
"""

import re

_TOKEN = re.compile(
    r"<(?P<target>[^<>]*)>"
    r'|;\s*(?P<name>[^\s=;,]*)(?:\s*=\s*(?:"(?P<quoted>(?:[^"\\]|\\.)*)"|(?P<bare>[^;,]*)))?'
)


def next_link(header: str) -> str | None:
    """Give the target of the first link whose relation is `next`."""
    links: list[tuple[str, dict[str, str]]] = []
    for token in _TOKEN.finditer(header):
        if token["target"] is not None:
            links.append((token["target"], {}))
        elif links:
            value = re.sub(r"\\(.)", r"\1", token["quoted"] or "") or token["bare"]
            # Only the first of a repeated parameter counts.
            links[-1][1].setdefault(token["name"].lower(), value or "")
    following = [
        # A link with an anchor may be about something else, so any other comes first.
        (bool(parameters.get("anchor")), target)
        for target, parameters in links
        if "next" in parameters.get("rel", "").strip("' ").lower().split()
    ]
    return min(following, key=lambda link: link[0])[1] if following else None
