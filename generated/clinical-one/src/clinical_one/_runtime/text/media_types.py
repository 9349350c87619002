# Copied from wirewright's runtime. Change that, not this file.
"""Media types and character sets."""

import codecs
import re
from functools import lru_cache
from typing import NamedTuple

_CHARSET = re.compile(r""";\s*charset\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)
_PARAMETER = re.compile(r""";\s*([\w.-]+)\s*=\s*(?:"([^"]*)"|([^;,\s]*))""")
_JSON = re.compile(r".*\+json|(x-amz-)?json.*")
_JSON_LINES = re.compile(r"jsonl|jsonlines|json-seq")
_NEVER_TEXT = ("image/", "audio/", "video/", "font/", "application/pdf")
_NOT_IN_TEXT = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
_HTML_START = re.compile(
    rb"\s*(?:<\?xml[^>]*>\s*)?(?:<!--(?:(?!-->).)*-->\s*)*"
    rb"<(?:!doctype\s+html|html)[\s>]",
    re.IGNORECASE | re.DOTALL,
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class MediaType(NamedTuple):
    """A parsed Content-Type. `family` is json, xml, html, text or empty."""

    essence: str
    charset: str | None
    family: str
    parameters: frozenset[tuple[str, str]]
    """All but the charset. They may name a version or a profile."""

    @property
    def is_range(self) -> bool:
        return "*" in self.essence

    def covers(self, essence: str) -> bool:
        """Tell whether a type is this one, or lies in this range."""
        start, star, end = self.essence.partition("*")
        if not star:
            return essence == self.essence
        return not start or (essence.startswith(start) and essence.endswith(end))


@lru_cache(maxsize=256)
def parse_media_type(text: str) -> MediaType:
    """Read a media type. A charset that Python does not know counts as none."""
    essence = re.split("[;,]", text, maxsplit=1)[0].strip().lower()
    named = _CHARSET.search(text)
    parameters = frozenset(
        (name.lower(), quoted or bare)
        for name, quoted, bare in _PARAMETER.findall(text)
        if name.lower() != "charset"
    )
    charset = named and _known_charset(named[1])
    return MediaType(essence, charset, _family(essence), parameters)


def _known_charset(name: str) -> str | None:
    try:
        "a".encode(name, "replace")
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def without_charset(media_type: str) -> str:
    """Keep the other parameters, which may name a version or a profile."""
    return re.sub(r"(?i)\s*;\s*charset\s*=[^;]*", "", media_type)


def _family(essence: str) -> str:
    if essence in ("text/html", "application/xhtml+xml"):
        return "html"
    subtype = essence.partition("/")[2]
    if _JSON.fullmatch(subtype) and not _JSON_LINES.fullmatch(subtype):
        return "json"
    if essence.endswith(("/xml", "+xml")):
        return "xml"
    return "text" if essence.startswith("text/") else ""


def looks_like_html(content: bytes) -> bool:
    """Tell a web page by its start, whatever its Content-Type says."""
    return bool(_HTML_START.match(content[:2048].removeprefix(codecs.BOM_UTF8)))


def is_binary(content: bytes, content_type: MediaType) -> bool:
    """Tell a file that would be garbled if it were read as text."""
    if content_type.family in ("json", "xml") or marked_charset(content):
        return False
    try:
        text = content.decode(content_type.charset or "utf-8")
    except UnicodeError:
        # Frameworks call any bytes text by default, but text may have the wrong charset.
        return not content_type.family or bool(_NOT_IN_TEXT.search(content))
    if content_type.family:
        return False
    return "\0" in text or content_type.essence.startswith(_NEVER_TEXT)


def marked_charset(content: bytes) -> str | None:
    """The character set that a byte-order mark announces."""
    if content[:1] in (b"{", b"["):
        return None
    marks = _BYTE_ORDER_MARKS
    return next((name for mark, name in marks if content.startswith(mark)), None)


def decode_text(content: bytes, charset: str | None) -> str:
    """Read text by its byte-order mark, else `charset`, else its XML declaration.

    Failing those, it is UTF-8, or else Windows-1252.
    """
    if charset in ("utf-16", "utf-32") and content.startswith(b"\0"):
        # With no mark, Python would assume this machine's byte order.
        charset += "-be"
    elif charset is None and (declared := _XML_ENCODING.match(content)):
        charset = _known_charset(declared[1].decode("ascii"))
        # The declaration was readable as ASCII, so it cannot be one of these.
        charset = None if (charset or "").startswith(("utf-16", "utf-32")) else charset
    for candidate in (marked_charset(content) or charset or "utf-8", "utf-8", "cp1252"):
        try:
            return content.decode(candidate)
        except UnicodeError:
            continue
    return content.decode("latin-1")
