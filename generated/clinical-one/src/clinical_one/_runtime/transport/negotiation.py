# Copied from wirewright's runtime. Change that, not this file.
"""Chooses among an operation's media types, for a request and for a response."""

from collections.abc import Mapping, Sequence

from ..faults import UnreadableError
from ..models.files import is_file
from ..serialization.content import OCTET_STREAM, BinaryContent, Content, TextContent
from ..serialization.uploads import open_file
from ..text.media_types import (
    MediaType,
    looks_like_html,
    parse_media_type,
    without_charset,
)
from .raw_response import RawResponse
from .streamed import StreamedContent

_FAMILY_BY_START = {b"{": "json", b"[": "json", b"<": "xml"}
_JSON_PATCH = "application/json-patch+json"


def choose(contents: Sequence[Content], wanted: str | None) -> tuple[Content, str]:
    """Pick the content that serves a wanted media type, else the preferred one.

    Also gives the type to name: the declared one, or the wanted one within a range.
    """
    content = _serving(contents, wanted)
    if wanted and content and content.media.is_range:
        return content, wanted
    content = content or contents[0]
    return content, content.media_type


def _serving(contents: Sequence[Content], wanted: str | None) -> Content | None:
    if not wanted:
        return None
    written = wanted.replace(" ", "")
    same = (each for each in contents if each.media_type.replace(" ", "") == written)
    return next(same, None) or matching(contents, parse_media_type(wanted))


def choose_to_accept(
    contents: Sequence[Content], wanted: str | None, is_download: bool
) -> tuple[Content, str]:
    """As `choose`, but give the value of an Accept header."""
    content, media_type = choose(contents, wanted)
    accept, essence = without_charset(media_type), content.media.essence
    is_document = content.annotation is str and content.family == "text"
    is_file = isinstance(content, BinaryContent) or (
        is_document and essence != "text/plain"
    )
    if (is_download or is_file) and essence != "*/*" and not _serving(contents, wanted):
        # Some frameworks negotiate among their JSON renderers before a view returns its file.
        accept += ", */*;q=0.1"
    return content, accept


def choose_for_body(
    contents: Sequence[Content], wanted: str | None, value: object
) -> tuple[Content, str]:
    """As `choose`; but where it is left to us, the format must be able to hold the value."""
    if len(contents) > 1 and not _serving(contents, wanted):
        if is_file(value):
            contents = _for_file(contents, value) or contents
        else:
            contents = _able_to_hold(contents, value) or contents
    return choose(contents, wanted)


def _for_file(contents: Sequence[Content], value: object) -> list[Content]:
    able = [each for each in contents if each.takes_file()]
    able.sort(key=lambda each: (each.format != "binary", each.family != "text"))
    if len(able) < 2:
        return able
    own = open_file(value, "body").type_among([each.media_type for each in able])
    content = _serving(able, own)
    return [content] if content else able


def _able_to_hold(contents: Sequence[Content], value: object) -> list[Content]:
    able = [each for each in contents if _can_hold(each, value)]
    # Only the kind of value counts, so that a typo never picks a looser schema.
    able = [
        each
        for each in able
        if each.is_streamed or each.codec.conversion.adapter.fits(value)
    ] or able
    # A JSON Patch is a list and a merge patch is not, whatever their schemas allow.
    if isinstance(value, list | tuple):
        right = [c for c in able if not c.media.essence.endswith("merge-patch+json")]
    else:
        right = [c for c in able if c.media.essence != _JSON_PATCH]
    return right if any(each.family == "json" for each in right) else able


def _can_hold(content: Content, value: object) -> bool:
    if isinstance(content, BinaryContent):
        return False
    if content.carries_files or not has_files(value):
        return True
    # Bytes in a base64 field are text by the time they are sent.
    return not has_files(content.codec.encode(value, "body", validate=False))


def has_files(value: object) -> bool:
    """Tell whether a field of a dict or a model is a file, or a list with one."""
    fields = value if isinstance(value, Mapping) else getattr(value, "__dict__", {})
    return any(
        is_file(field) or (isinstance(field, list | tuple) and any(map(is_file, field)))
        for field in fields.values()
    )


def matching(contents: Sequence[Content], media: MediaType) -> Content | None:
    """The same type comes first, then another of JSON or XML, then the narrowest range."""
    if same := [each for each in contents if each.media.essence == media.essence]:
        return max(same, key=lambda each: _agreement(each.media, media))
    for content in contents:
        if media.family in ("json", "xml") and content.family == media.family:
            return content
    ranges = [c for c in contents if media.essence and c.media.covers(media.essence)]
    return max(ranges, key=lambda each: len(each.media.essence), default=None)


def _agreement(declared: MediaType, given: MediaType) -> int:
    """Count the parameters, such as a version, that are alike, less those that differ."""
    names = {name for name, _ in given.parameters}
    shared = [each for each in declared.parameters if each[0] in names]
    return sum(1 if each in given.parameters else -1 for each in shared)


def stream_for(
    contents: Sequence[Content], response: RawResponse
) -> StreamedContent | None:
    """The content that streams a success, as far as its headers can tell."""
    content = matching(contents, response.content_type)
    if content is None and response.content_type.family not in ("html", "xml"):
        accepted = response.prepared.accepted
        content = accepted if accepted in contents else next(iter(contents), None)
        expects_events = content and content.media.essence == "text/event-stream"
        if expects_events and response.content_type.family == "json":
            return None
    return content if isinstance(content, StreamedContent) else None


def content_for(contents: Sequence[Content], response: RawResponse) -> Content:
    """Pick the reader of a body by its Content-Type or, if that is wrong, by its start."""
    content_type, accepted = response.content_type, response.prepared.accepted
    if (
        accepted in contents[1:]
        and accepted
        and (accepted.media.essence == content_type.essence)
    ):
        # Others may differ from it only in a parameter that the response leaves out.
        contents = [accepted, *contents]
    start = response.content[:64].lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
    content = matching(contents, content_type)
    # XHTML that the document gives a schema is XML like any other.
    is_xhtml = content and content.media.essence == "application/xhtml+xml"
    is_html = content_type.family == "html" and not is_xhtml
    if start == b"<" and (is_html or looks_like_html(response.content)):
        if (content := content or contents[0]) and takes_html(content, content_type):
            return content
        raise UnreadableError("it is a web page, perhaps a login page or a gateway's")
    seems = _FAMILY_BY_START.get(start)
    if content and (seems in (None, content.family) or content.family in ("", "text")):
        return content
    if seems:
        for each in contents:
            if each.family == seems:
                return each
    return content or _most_tolerant(contents, seems, accepted)


def takes_html(content: Content, content_type: MediaType) -> bool:
    """Tell whether a web page can be what the document means by this content."""
    is_declared = content.media.family == "html" or content.media.covers(
        content_type.essence
    )
    if isinstance(content, BinaryContent):
        return is_declared or content.media.essence == OCTET_STREAM
    if isinstance(content, TextContent):
        return is_declared and content.annotation is str
    return False


def _most_tolerant(
    contents: Sequence[Content], seems: str | None, accepted: Content | None
) -> Content:
    plain = [each for each in contents if isinstance(each, BinaryContent | TextContent)]
    candidates = plain or contents
    content = accepted if accepted and accepted in candidates else candidates[0]
    if seems and isinstance(content, TextContent) and content.annotation is not str:
        raise UnreadableError(
            f"it looks like {seems.upper()}, not {content.media_type}"
        )
    return content
