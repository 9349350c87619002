"""Chooses among an operation's media types, for a request and for an answer."""

from collections.abc import Mapping, Sequence

from ..faults import UnreadableError
from ..models.files import is_file
from ..serialization.content import OCTET_STREAM, BinaryContent, Content, TextContent
from ..text.media_types import MediaType, looks_like_html, parse_media_type
from .raw_response import RawResponse
from .streamed import StreamedContent

_FAMILY_BY_START = {b"{": "json", b"[": "json", b"<": "xml"}


def choose(contents: Sequence[Content], wanted: str | None) -> tuple[Content, str]:
    """Pick the content that serves a wanted media type, else the preferred one.

    Also gives the type to name: the declared one, or the wanted one within a range.
    """
    content = None
    if wanted:
        spelt = wanted.replace(" ", "")
        same = (c for c in contents if c.media_type.replace(" ", "") == spelt)
        content = next(same, None) or _matching(contents, parse_media_type(wanted))
    if wanted and content and content.media.is_range:
        return content, wanted
    content = content or contents[0]
    return content, content.media_type


def choose_for_body(
    contents: Sequence[Content], wanted: str | None, value: object
) -> tuple[Content, str]:
    """As `choose`; but where it is left to us, the format must be able to hold the value."""
    if len(contents) > 1 and not (
        wanted and _matching(contents, parse_media_type(wanted))
    ):
        contents = _able_to_hold(contents, value) or contents
    return choose(contents, wanted)


def _able_to_hold(contents: Sequence[Content], value: object) -> list[Content]:
    if is_file(value):
        binary: list[Content] = [c for c in contents if isinstance(c, BinaryContent)]
        return binary or [each for each in contents if each.family == "text"]
    able = [each for each in contents if _can_hold(each, value)]
    # Only the kind of value counts, so that a typo never picks a looser schema.
    return [
        each
        for each in able
        if isinstance(each, StreamedContent)
        or each.codec.conversion.adapter.fits(value)
    ] or able


def _can_hold(content: Content, value: object) -> bool:
    if isinstance(content, BinaryContent):
        return False
    fields = value if isinstance(value, Mapping) else getattr(value, "__dict__", {})
    return content.carries_files or not any(
        is_file(each)
        for field in fields.values()
        for each in (field if isinstance(field, list) else [field])
    )


def _matching(contents: Sequence[Content], media: MediaType) -> Content | None:
    for content in contents:
        if content.media.essence == media.essence:
            return content
    for content in contents:
        if media.family in ("json", "xml") and content.family == media.family:
            return content
    ranges = [c for c in contents if media.essence and c.media.covers(media.essence)]
    return max(ranges, key=lambda each: len(each.media.essence), default=None)


def stream_for(
    contents: Sequence[Content], response: RawResponse
) -> StreamedContent | None:
    """The content that streams a success, as far as its headers can tell."""
    content = _matching(contents, response.content_type)
    if content is None and response.content_type.family not in ("html", "xml"):
        accepted = response.prepared.accepted
        content = accepted if accepted in contents else next(iter(contents), None)
        expects_events = content and content.media.essence == "text/event-stream"
        if expects_events and response.content_type.family == "json":
            return None
    return content if isinstance(content, StreamedContent) else None


def content_for(contents: Sequence[Content], response: RawResponse) -> Content:
    """Pick the reader of a body: by its label, else by the only reading that makes sense."""
    label, accepted = response.content_type, response.prepared.accepted
    if (
        accepted
        and accepted in contents[1:]
        and accepted.media.essence == label.essence
    ):
        # Others may differ from it only in a parameter, such as a version.
        contents = [accepted, *contents]
    usual = contents[0].media.essence == label.essence and contents[0].family == "json"
    if usual and response.content.startswith((b"{", b"[")):
        return contents[0]
    start = response.content[:64].lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
    content = _matching(contents, label)
    if start == b"<" and (label.family == "html" or looks_like_html(response.content)):
        if (content := content or contents[0]) and takes_html(content, label):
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


def takes_html(content: Content, label: MediaType) -> bool:
    """Tell whether a web page can be what the document means by this content."""
    is_declared = content.media.family == "html" or content.media.covers(label.essence)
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
