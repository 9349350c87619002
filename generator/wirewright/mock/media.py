"""Media types: which one a body is in, and which one a client asks for."""

import re
from collections.abc import Sequence

from wirewright.api.records import Content
from wirewright.media_types import covers, essence

_FOR_A_WILDCARD = {
    "json": "application/json",
    "xml": "application/xml",
    "text": "text/plain",
}
_TOKEN = r"[a-z0-9!#$&^_.+-]+"
_CONCRETE = re.compile(rf"{_TOKEN}/{_TOKEN}")
_QUALITY = re.compile(r";\s*q\s*=\s*([0-9]*\.?[0-9]+)", re.IGNORECASE)


def declared_for(content_type: str, contents: Sequence[Content]) -> Content | None:
    """The narrowest of the declared contents that a Content-Type falls under."""
    return min(
        (content for content in contents if covers(content.media_type, content_type)),
        key=lambda one: (
            one.media_type.count("*"),
            _plain(one.media_type) != _plain(content_type),
        ),
        default=None,
    )


def negotiate(accept: str, contents: Sequence[Content]) -> tuple[Content, str] | None:
    """The content that an Accept header likes best, and the media type to send it as."""
    ranges = [one.strip() for one in accept.split(",") if one.strip()] or ["*/*"]
    ranked = []
    for content in contents:
        for media_type in _concrete_types(content, ranges):
            # The narrowest range decides, so `*/*, text/csv;q=0` rules out CSV.
            fitting = [
                (one.count("*"), _plain(one) != _plain(media_type), place)
                for place, one in enumerate(ranges)
                if covers(one, media_type)
            ]
            if fitting and (quality := _quality(ranges[min(fitting)[2]])):
                ranked.append(((-quality, min(fitting)), content, media_type))
    return min(ranked, key=lambda one: one[0])[1:] if ranked else None


def negotiate_or_first(accept: str, contents: Sequence[Content]) -> tuple[Content, str]:
    """An error in a format that was not asked for says more than a 406 would."""
    return negotiate(accept, contents) or (
        contents[0],
        _concrete_types(contents[0], [])[0],
    )


def _concrete_types(content: Content, ranges: list[str]) -> list[str]:
    declared = " ".join(content.media_type.split())
    if _CONCRETE.fullmatch(essence(declared)):
        return [declared if declared.isascii() else essence(declared)]
    usual = _FOR_A_WILDCARD.get(content.format, "application/octet-stream")
    asked = [one for one in map(essence, ranges) if _CONCRETE.fullmatch(one)]
    if content.format in ("json", "xml"):
        asked = [one for one in asked if content.format in one]
    family = essence(declared).partition("/")[0] + "/octet-stream"
    fitting = [one for one in (usual, *asked) if covers(declared, one)]
    return fitting or [family if _CONCRETE.fullmatch(family) else usual]


def _plain(media_type: str) -> str:
    return _QUALITY.sub("", media_type).replace(" ", "").lower()


def _quality(media_range: str) -> float:
    found = _QUALITY.search(media_range)
    return min(float(found[1]), 1) if found else 1
