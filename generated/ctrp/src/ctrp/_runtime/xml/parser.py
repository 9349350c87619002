# Copied from wirewright's runtime. Change that, not this file.
"""Parses XML, in whatever encoding it comes, without reading anything it points to."""

import re

from lxml import etree

from ..faults import UnreadableError
from ..text.media_types import decode_text, marked_charset

_DOCTYPE = re.compile(
    rb"(?:\s+|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL | re.IGNORECASE
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([^"']*)""")
_ENCODING_ERRORS = (
    etree.ErrorTypes.ERR_INVALID_ENCODING,
    etree.ErrorTypes.ERR_UNKNOWN_ENCODING,
    etree.ErrorTypes.ERR_UNSUPPORTED_ENCODING,
)


def parse(content: bytes, charset: str | None) -> etree._Element:
    """Parse a document without reading anything that it points to."""
    recode = marked_charset(content) or (charset and _decides(charset, content))
    if recode:
        content = decode_text(content, charset).encode("utf-8")
    if _DOCTYPE.match(content):
        raise UnreadableError("XML with a DOCTYPE is not accepted")
    parser = etree.XMLParser(
        encoding="utf-8" if recode else None,
        resolve_entities=False,
        no_network=True,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        # The parser's own message may quote the payload.
        reason = f"not XML, or nested past the limit, at line {error.lineno}"
        if error.code in _ENCODING_ERRORS:
            reason = (
                f"the XML is not in its encoding at line {error.lineno}; "
                "that is UTF-8, unless it declares another"
            )
    else:
        if not root.getroottree().docinfo.doctype:
            return root
        reason = "XML with a DOCTYPE is not accepted"
    raise UnreadableError(reason)


def _decides(charset: str, content: bytes) -> bool:
    """RFC 7303 puts Content-Type before the declaration, unless the bytes belie it."""
    if not (declared := _DECLARED_ENCODING.match(content)):
        return True
    # Servlets name Latin-1 by default, and other text is hardly ever valid UTF-8.
    if declared[1].lower() == b"utf-8" and _is_in(content, "utf-8"):
        return False
    return _is_in(content, charset)


def _is_in(content: bytes, charset: str) -> bool:
    try:
        content.decode(charset)
    except (UnicodeError, LookupError):
        return False
    return True
