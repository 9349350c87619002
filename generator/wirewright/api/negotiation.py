"""Which of an operation's media types a call uses, as the generated tests expect it."""

from collections.abc import Sequence

from wirewright import media_types
from wirewright.api.records import Content, Operation
from wirewright.api.types import STRING

_ANYTHING_ELSE = "*/*;q=0.1"


def concrete(content: Content) -> str:
    """Give a content's media type, or one that lies within it if it is a range."""
    if not media_types.is_range(content.media_type):
        return content.media_type
    usual = content.traits.usual_media_type
    if media_types.covers(content.media_type, usual):
        return usual
    return media_types.essence(content.media_type).replace("*", "example")


def matching(contents: Sequence[Content], wanted: str) -> Content | None:
    """The same type comes first, then another of JSON or XML, then the narrowest range."""
    essence = media_types.essence(wanted)
    is_xml = media_types.is_xml(wanted) and not media_types.is_html(wanted)
    family = "json" if media_types.is_json(wanted) else "xml" if is_xml else None
    ranges = sorted(contents, key=lambda one: -len(one.essence))
    found = [
        *(one for one in contents if one.essence == essence),
        *(one for one in contents if one.format == family),
        *(one for one in ranges if media_types.covers(one.media_type, wanted)),
    ]
    return found[0] if found else None


def chosen(contents: Sequence[Content], wanted: str | None) -> tuple[Content, str]:
    """Give the content that a call uses, and the media type that it names."""
    content = matching(contents, wanted) if wanted else None
    if wanted and content and media_types.is_range(content.media_type):
        return content, wanted
    content = content or contents[0]
    return content, content.media_type


def readable(contents: Sequence[Content]) -> list[Content]:
    """Leave out those that no Content-Type can tell from an earlier one."""
    return [one for one in contents if matching(contents, concrete(one)) is one]


def accept_header(
    operation: Operation,
    contents: Sequence[Content],
    wanted: str | None,
    is_download: bool = False,
) -> str:
    """Give the Accept header of a call that may ask for these contents."""
    content, media_type = chosen(contents, wanted)
    accept = media_types.without_parameter(media_type, "charset")
    is_document = content.traits.is_opaque and content.type == STRING
    is_file = content.traits.is_file or (
        is_document and content.essence != "text/plain"
    )
    is_chosen = wanted and matching(contents, wanted)
    if is_chosen or content.essence == "*/*" or (is_download and operation.messages):
        return accept
    return f"{accept}, {_ANYTHING_ELSE}" if is_download or is_file else accept
