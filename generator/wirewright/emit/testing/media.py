"""Which of an operation's media types serves a call that asks for one."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from wirewright.api.contents import essence
from wirewright.api.records import Content

_USUAL = {
    "binary": "application/octet-stream",
    "json": "application/json",
    "multipart": "multipart/form-data",
    "text": "text/plain",
    "xml": "application/xml",
}


def concrete(content: Content) -> str:
    """Give a content's media type, or one that lies within it if it is a range."""
    if "*" not in content.media_type:
        return content.media_type
    pattern, usual = essence(content.media_type), _USUAL.get(content.format, "")
    return usual if fnmatchcase(usual, pattern) else pattern.replace("*", "example")


def matching(contents: Sequence[Content], wanted: str) -> Content | None:
    """The same type comes first, then another of JSON or XML, then the narrowest range."""
    wanted = essence(wanted)
    family = wanted.replace("+", "/").rpartition("/")[2]
    ranges = sorted(contents, key=lambda one: -len(essence(one.media_type)))
    found = [
        *(one for one in contents if essence(one.media_type) == wanted),
        *(one for one in contents if one.format == family in ("json", "xml")),
        *(one for one in ranges if fnmatchcase(wanted, essence(one.media_type))),
    ]
    return found[0] if found else None


def chosen(contents: Sequence[Content], wanted: str | None) -> tuple[Content, str]:
    """Give the content that a call uses, and the media type that it names."""
    content = matching(contents, wanted) if wanted else None
    if wanted and content and "*" in content.media_type:
        return content, wanted
    content = content or contents[0]
    return content, content.media_type


def readable(contents: Sequence[Content]) -> list[Content]:
    """Leave out those that no label can tell from an earlier one."""
    return [one for one in contents if matching(contents, concrete(one)) is one]


def label(content: Content) -> str:
    """Give a word or two for a test's name."""
    if content.format in ("text", "binary"):
        return concrete(content).partition(";")[0].rpartition("/")[2]
    return content.format
