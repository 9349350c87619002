"""Finds the server's own words in the body of a refusal, and leaves its data there."""

import re
from collections.abc import Callable, Iterator

from ..faults import UnreadableError
from ..text.json_text import loads
from ..text.media_types import looks_like_html

_MOST_READ = 65_536
_LONGEST_TEXT = 4_000
_LONGEST_PAGE = 300
_MOST_PHRASES = 20

_CODES = frozenset({"code", "errorcode", "faultcode"})
_WORDS = frozenset(
    {
        *("message", "messages", "msg", "detail", "details", "title", "description"),
        *("reason", "error", "errors", "errormessage", "errormessages", "errormsg"),
        *("errordescription", "errorsummary", "errordetail", "errordetails"),
        *("errortext", "errordata", "errorcauses", "fault", "faultstring"),
        *("statusmessage", "usermessage", "developermessage", "violations"),
    }
)
_WRAPPERS = frozenset({"meta", "status", "response"})
_XML_LEAF = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?>([^<]+)</")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_MARKUP = re.compile(
    r"<(script|style)\b.*?(?:</\1\s*>|\Z)|<!--.*?(?:-->|\Z)|<[^<>]*>",
    re.IGNORECASE | re.DOTALL,
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def explain(
    text: str, family: str, hide: Callable[[str], str], error_key: str | None = None
) -> str:
    """Give the explanation in a body, or nothing. `hide` masks it before it is cut."""
    text, longest = text.strip(), _LONGEST_TEXT
    start = text[:_MOST_READ]
    if text.startswith("<"):
        if family == "html" or looks_like_html(start.encode("utf-8", "replace")):
            words, longest = _from_html(start), _LONGEST_PAGE
        else:
            words = _from_xml(start)
    elif text.startswith(("{", "[", '"')):
        words = _from_json(text, error_key)
    else:
        words = start
    # JSON that is quoted inside a message is data too.
    words = re.sub(r'[\[{][\[{\s]*"[^"]*"\s*:.*', "...", words, flags=re.DOTALL)
    words = _CONTROL.sub(" ", hide(words)).strip()
    return words if len(words) <= longest else f"{words[:longest]}..."


def explains(key: str) -> bool:
    """Tell whether a key is one under which servers explain a refusal."""
    return _plain(key) in _CODES | _WORDS | _WRAPPERS


def _from_json(text: str, error_key: str | None) -> str:
    try:
        data = loads(text)
    except UnreadableError:
        is_broken_json = re.match(r'\{|\[\s*[\[{"]', text)
        return "" if is_broken_json else text[:_MOST_READ]
    if isinstance(data, dict) and data.get(error_key):
        data = data[error_key]
    return _join(_phrases(data, ""))[:_MOST_READ]


def _phrases(data: object, under: str) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, list):
        for each in data[:_MOST_PHRASES]:
            yield from _phrases(each, under)
    elif isinstance(data, dict):
        keys = {key: _plain(key) for key in data}
        # {"errors": {"email": ["is taken"]}}
        is_by_field = under == "errors" and _WORDS.isdisjoint(keys.values())
        for key, name in keys.items():
            if name in _CODES and type(data[key]) in (str, int):
                yield str(data[key])
        for key, name in keys.items():
            value = data[key]
            if name in _WORDS or (name in _WRAPPERS and isinstance(value, dict)):
                yield from _phrases(value, name)
            elif is_by_field and isinstance(value, list):
                yield from (f"{key}: {each}" for each in _phrases(value, name))


def _from_xml(text: str) -> str:
    import html

    text = _CDATA.sub(lambda found: html.escape(found[1]), text)
    leaves = _XML_LEAF.findall(text)
    is_one_element = text.count("</") == 1
    return _join(
        html.unescape(words)
        for name, words in leaves
        if is_one_element or _plain(name) in _WORDS | _CODES | {"text"}
    )


def _from_html(text: str) -> str:
    import html

    pieces = _MARKUP.sub("\0", text).split("\0")
    lines = (" ".join(html.unescape(piece).split()) for piece in pieces)
    return " ".join(dict.fromkeys(filter(None, lines)))


def _plain(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "").rpartition(":")[2]


def _join(phrases: Iterator[str]) -> str:
    distinct = dict.fromkeys(filter(None, map(str.strip, phrases)))
    return " - ".join(list(distinct)[:_MOST_PHRASES])
