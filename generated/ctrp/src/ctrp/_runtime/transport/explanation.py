# Copied from wirewright's runtime. Change that, not this file.
"""Finds the server's reason in the body of an error response, and leaves its data there."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from ..faults import UnreadableError
from ..text.json_text import loads
from ..text.media_types import looks_like_html

_MOST_READ = 65_536
_LONGEST_TEXT = 4_000
_LONGEST_PAGE = 300
_MOST_PHRASES = 20

# Keys, in lower case and without separators.
_CODES = frozenset({"code", "errorcode", "faultcode"})
_BY_FIELD = frozenset(
    {"errors", "fielderrors", "validationerrors", "modelstate", "invalidparams"}
)
"""Whatever is under one of these is an error, even under a field's name."""
_ABOUT_THE_WHOLE = frozenset({"nonfielderrors", "formerrors", "all", "schema", "base"})
_ALSO_FIELD_NAMES = frozenset({"title", "description", "reason"})
_WORDS = {
    *_BY_FIELD,
    *_ALSO_FIELD_NAMES,
    *("message", "messages", "msg", "detail", "details", "error", "diagnostics"),
    *("errormessage", "errormessages", "errormsg", "errortext", "errordescription"),
    *("errorsummary", "errordetail", "errordetails", "errordata", "errorcauses"),
    *("fault", "faultstring", "exceptionmessage", "exceptiondetail"),
    *("statusmessage", "usermessage", "developermessage", "defaultmessage"),
    *("violations", "fieldviolations", "issues", "nonfielderrors", "formerrors"),
}
_WRAPPERS = frozenset(
    {"meta", "status", "response", "extra", "embedded", "causes", "issue"}
)
# OData and FHIR put the words of a message one level down.
_INNER_TEXTS = frozenset({("message", "value"), ("details", "text")})
_PLACES = ("loc", "field", "path", "param", "key", "property", "propertyPath")
_MORE_PLACES = ("instancePath", "pointer", "attr", "name")

_SENTENCE = re.compile(r"[.!?。]$|\b[a-z']{2,}\b.* [a-z']{2,}\b")
_OBJECTION = re.compile(
    r"\b(?:required|invalid|missing|blank|taken|must|cannot|not|too|already)\b",
    re.IGNORECASE,
)
_XML_LEAF = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?>([^<]+)</")
_QUOTED_XML = re.compile(r"<[\w:.-]+(?:\s[^<>]*)?>\s*<\w.*", re.DOTALL)
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_MARKUP = re.compile(
    r"<(script|style)\b.*?(?:</\1\s*>|\Z)|<!--.*?(?:-->|\Z)|<[^<>]*>",
    re.IGNORECASE | re.DOTALL,
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def explain(
    text: str,
    family: str,
    hide: Callable[[str], str],
    error_key: str | None = None,
    is_invalid_input: bool = False,
) -> str:
    """Give the explanation in a body, or nothing. `hide` masks it before it is cut.

    For `is_invalid_input`, keys that are not known to explain may be fields' names.
    """
    text, longest = text.strip(), _LONGEST_TEXT
    start = text[:_MOST_READ]
    if text.startswith("<"):
        if family == "html" or looks_like_html(start.encode("utf-8", "replace")):
            words, longest = _from_html(start), _LONGEST_PAGE
        else:
            words = _from_xml(start)
    elif text.startswith(("{", "[", '"')):
        words = _from_json(text, error_key, is_invalid_input)
    else:
        words = start
    # JSON or XML that is quoted inside a message is data too.
    words = re.sub(r'[\[{][\[{\s]*"[^"]*"\s*:.*', "...", words, flags=re.DOTALL)
    words = _QUOTED_XML.sub("...", words) if "</" in words else words
    words = _CONTROL.sub(" ", hide(words)).strip()
    return words if len(words) <= longest else f"{words[:longest]}..."


def explains(key: str) -> bool:
    """Tell whether a key is one under which servers explain an error."""
    name = _plain(key)
    return name in _CODES or name in _WORDS or name in _WRAPPERS


def is_message_list(value: object) -> bool:
    """Tell a list of messages about a field from a list of the field's values."""
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(each, str) and _is_sentence(each) for each in value)
    )


def _is_sentence(text: str) -> bool:
    return bool(_SENTENCE.search(text[-200:]) or _OBJECTION.search(text))


def without_cdata(xml: str) -> str:
    import html

    return _CDATA.sub(lambda found: html.escape(found[1]), xml)


def _from_json(text: str, error_key: str | None, guess: bool) -> str:
    try:
        data = loads(text)
    except UnreadableError:
        is_broken_json = re.match(r'\{|\[\s*[\[{"]', text)
        return "" if is_broken_json else text[:_MOST_READ]
    if isinstance(data, dict) and data.get(error_key):
        data = data[error_key]
    return _join(_phrases(data, "", guess))[:_MOST_READ]


def _phrases(data: object, under: str, guess: bool) -> Iterator[str]:
    """`under` is the key that `data` stands under."""
    if isinstance(data, str) and under not in _WRAPPERS:
        yield data
    elif isinstance(data, list):
        for each in islice(filter(None, data), _MOST_PHRASES):
            yield from _phrases(each, under, guess)
    elif isinstance(data, dict):
        yield from _of_object(data, under, guess)


def _of_object(data: dict[str, Any], under: str, guess: bool) -> Iterator[str]:
    codes, reasons, others = [], [], {}
    has_own_reason = False
    for key, value in data.items():
        name = _plain(key)
        is_texts = isinstance(value, list) and all(isinstance(v, str) for v in value)
        if name in _CODES and type(value) in (str, int):
            codes.append(str(value))
        elif name in _ALSO_FIELD_NAMES and is_texts:
            reasons += [f"{key}: {each}" for each in value]
        elif (under, name) in _INNER_TEXTS and isinstance(value, str):
            reasons.append(value)
        elif name in _WORDS or (name in _WRAPPERS and not is_texts):
            reasons += _phrases(value, name, guess)
            has_own_reason |= name in _WORDS and isinstance(value, str)
        else:
            others[key] = value
    if has_own_reason or (codes and under in _BY_FIELD):
        # {"loc": ["body", "email"], "msg": "Field required"}. Its other keys hold data.
        place = _place(data, under) if under else ""
        yield from (f"{place}: {each}" if place else each for each in codes + reasons)
        return
    yield from codes + reasons
    if guess or under in _BY_FIELD:
        # {"email": ["This field is required."]}
        yield from _by_field(others, "", is_certain=under in _BY_FIELD)


def _place(entry: dict[str, Any], under: str) -> str:
    source = entry.get("source")
    entry = {**source, **entry} if isinstance(source, dict) else entry
    for key in (*_PLACES, *(_MORE_PLACES if under in _BY_FIELD else ())):
        steps = value if isinstance(value := entry.get(key), list) else [value]
        if steps and all(type(step) in (str, int) and step != "" for step in steps):
            return ".".join(map(str, steps))
    return ""


def _by_field(data: object, place: str, is_certain: bool) -> Iterator[str]:
    """Unless it is certain that these are errors, only what reads as one is taken."""
    start = f"{place}: " if place else ""
    if isinstance(data, str):
        is_objection = data.endswith((".", "。")) or _OBJECTION.search(data)
        if is_certain or (is_objection and " " in data):
            yield start + data
    elif is_message_list(data) and isinstance(data, list):
        yield from (start + each for each in data)
    elif isinstance(data, list):
        for index, each in enumerate(data):
            is_item = isinstance(each, dict) and "message" not in each
            inner = f"{place}[{index}]" if is_item else place
            yield from _by_field(each, inner, is_certain)
    elif isinstance(data, dict):
        if isinstance(message := data.get("message"), str) and place:
            if is_certain or data.keys() == {"message", "code"}:
                yield start + message
            return
        for key, value in data.items():
            is_whole = _plain(key) in _ABOUT_THE_WHOLE and isinstance(value, list)
            inner = place if is_whole else f"{place}.{key}".removeprefix(".")
            # Below the fields, a bare text may be a value that the server quotes.
            if not (place and isinstance(value, str)):
                yield from _by_field(value, inner, is_certain)


def _from_xml(text: str) -> str:
    import html

    text = without_cdata(text)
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
