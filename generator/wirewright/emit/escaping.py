"""The one layer through which a document's text reaches code, Markdown and TOML."""

import html
import math
import re
import textwrap
from functools import lru_cache

from wirewright.emit.layout import LINE_LENGTH

# Spelled out because `str.isprintable` and `\s` follow the interpreter's Unicode tables.
_HIDDEN = re.compile(
    r"[\x00-\x1f\x7f-\xa0\xad\u034f\u0600-\u0605\u061c\u06dd\u070f\u0890\u0891\u08e2"
    r"\u115f\u1160\u1680\u17b4\u17b5\u180b-\u180f\u2000-\u200f\u2028-\u202f"
    r"\u205f-\u206f\u2800\u3000\u3164\ud800-\uf8ff\ufdd0-\ufdef\ufe00-\ufe0f\ufeff"
    r"\uffa0\ufff0-\ufffb\ufffe\uffff\U000110bd\U000110cd\U00013430-\U0001343f"
    r"\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U0001fffe\U0001ffff\U0002fffe"
    r"\U0002ffff\U0003fffe-\U0010ffff]"
)
_WIDE = re.compile(
    r"[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60"
    r"\uffe0-\uffe6\U0001f300-\U0001faff\U00020000-\U0003fffd]"
)
_SHORT_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t"}
_IN_PROSE = {
    **dict.fromkeys("\n\r\v\f\x85\u2028\u2029", "\n"),
    **dict.fromkeys("\xa0\u1680\u202f\u205f\u3000", " "),
    **dict.fromkeys(map(chr, range(0x2000, 0x200B)), " "),
    **dict.fromkeys("\xad\u200b\u2060\ufeff", ""),
    # Joiners and emoji selectors are part of the spelling of what stands beside them.
    **{char: char for char in "\t\u200c\u200d\ufe0e\ufe0f"},
}

_FENCE = re.compile(r" *(`{3,}(?=[^`]*$)|~{3,})")
_ENTRY = re.compile(r"\w+: ")
_HANGING = re.compile(r" *(?:(?:[-*+]|[0-9]{1,3}[.)]) +)?")
_BACKTICKS = re.compile(r"`+")
_CODE_SPAN = r"(?<!`)(?P<ticks>`+)(?!`).+?(?<!`)(?P=ticks)(?!`)"


def literal(value: object) -> str:
    """One line of Python source for `value`, spelled as black would spell it."""
    if isinstance(value, str):
        return _string(value)
    if value is None or isinstance(value, bool):
        return repr(value)
    if isinstance(value, int):
        return int.__repr__(value)
    if isinstance(value, float):
        text = float.__repr__(value)
        return text.replace("e+", "e") if math.isfinite(value) else f'float("{text}")'
    if isinstance(value, dict):
        entries = (f"{literal(key)}: {literal(item)}" for key, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(literal, value)) + (",)" if len(value) == 1 else ")")
    if isinstance(value, bytes):
        return "b" + _quoted(value.decode("latin-1").encode("unicode_escape").decode())
    raise TypeError(f"a {type(value).__name__} has no Python literal")


def _string(text: str) -> str:
    if text.isascii() and text.isprintable() and "\\" not in text:
        return _quoted(text)
    return _quoted(_HIDDEN.sub(_escape, text.replace("\\", "\\\\")))


def _quoted(body: str) -> str:
    if '"' not in body:
        return f'"{body}"'
    quote = "'" if body.count('"') > body.count("'") else '"'
    return quote + body.replace(quote, "\\" + quote) + quote


def _escape(match: re.Match[str]) -> str:
    point = ord(match[0])
    if point < 0x100:
        return _SHORT_ESCAPES.get(match[0]) or f"\\x{point:02x}"
    return f"\\u{point:04x}" if point < 0x10000 else f"\\U{point:08x}"


def toml_string(text: str) -> str:
    """A TOML basic string. TOML cannot hold a lone surrogate, so U+FFFD stands in."""
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + _HIDDEN.sub(_toml_escape, text) + '"'


def _toml_escape(match: re.Match[str]) -> str:
    point = ord(match[0])
    if 0xD800 <= point <= 0xDFFF:
        return r"\ufffd"
    if point < 0x100:
        return _SHORT_ESCAPES.get(match[0]) or f"\\u{point:04x}"
    return _escape(match)


def _visible(text: str) -> str:
    """Prose whose only white space is spaces and newlines, and which hides nothing."""
    if text.isascii() and text.replace("\n", "").isprintable():
        return text
    text = text.replace("\r\n", "\n")
    text = _HIDDEN.sub(lambda match: _IN_PROSE.get(match[0], _escape(match)), text)
    return text.expandtabs(4)


def _blocks(text: str) -> list[tuple[str, list[str]]]:
    """Runs of lines, each with its fence: empty for prose. Code keeps its fence lines."""
    blocks: list[tuple[str, list[str]]] = [("", [])]
    for line in text.split("\n"):
        fence, lines = blocks[-1]
        if not fence and (opening := _FENCE.match(line)):
            blocks.append((opening[1], [line]))
            continue
        lines.append(line)
        if fence and _closes(fence, line):
            blocks.append(("", []))
    return [block for block in blocks if block[1]]


def _closes(fence: str, line: str) -> bool:
    return fence in line and not line.strip().strip(fence[0])


def _tidy(text: str) -> str:
    """`text` without trailing spaces, runs of blank lines or white space around it."""
    if "\n" in text:
        if text.lstrip("\n").startswith(" "):
            text = textwrap.dedent(text)
        text = "\n".join([line.rstrip() for line in text.split("\n")])
        if "\n\n\n" in text:
            text = re.sub(r"\n{3,}", "\n\n", text)
    return text.strip()


@lru_cache(maxsize=4096)
def docstring(text: str, indent: int) -> str:
    """A whole docstring, to stand at column `indent`. Its first line is not indented."""
    text = _tidy(_visible(text)) or "No description."
    opening = '"""'
    if '"""' in text:
        text = text.replace("\\", "\\\\").replace('"""', r"\"\"\"")
    elif "\\" in text:
        opening = 'r"""'
    # Black sets a quote or a last backslash apart from the delimiters.
    if text[0] == '"':
        opening += " "
    trailing_backslashes = len(text) - len(text.rstrip("\\"))
    closing = ' """' if text[-1] == '"' or trailing_backslashes % 2 else '"""'

    room = max(LINE_LENGTH - indent, 20)
    if "\n" not in text and _columns(text) + len(opening) + len(closing) <= room:
        return opening + text + closing
    lines = _fill(text, room - len(opening), room)
    if len(lines) == 1:
        lines = _fill(text, room - len(opening) - len(closing), room)
    if len(lines) == 1:
        return opening + text + closing
    if not any(line and line[0] != " " for line in lines[1:]):
        # Black would take the later lines' own indentation for the margin.
        opening, lines = opening.rstrip(), ["", *lines]
    margin = " " * indent
    rest = [margin + line if line else "" for line in lines[1:]]
    return "\n".join([opening + lines[0], *rest, margin + '"""'])


def _columns(text: str) -> int:
    return len(text) if text.isascii() else len(text) + len(_WIDE.findall(text))


def _fill(text: str, first_room: int, room: int) -> list[str]:
    filled: list[str] = []
    for fence, lines in _blocks(text):
        for line in lines:
            limit = room if filled else first_room
            if fence or _columns(line) <= limit or _is_table_row(line):
                filled.append(line)
            else:
                filled += _break_line(line, limit, room)
    return filled


def _is_table_row(line: str) -> bool:
    return "|" in line and line.lstrip()[0] == "|"


def _break_line(line: str, limit: int, room: int) -> list[str]:
    lead = _HANGING.match(line)
    start = lead.end() if lead else 0
    margin, rest = line[:start], line[start:]
    # An indented `name: text`, as under `Args:`, hangs further in.
    hang = 4 if margin.isspace() and _ENTRY.match(rest) else 0
    lines: list[str] = []
    while rest:
        end = max(limit - start, 0)
        while end and (excess := _columns(rest[:end]) + start - limit) > 0:
            end -= (excess + 1) // 2
        cut = rest.rfind(" ", 0, end + 1) if end < len(rest) else len(rest)
        if cut < 0 and (cut := rest.find(" ")) < 0:
            cut = len(rest)
        lines.append(margin + rest[:cut].rstrip())
        start += hang if len(lines) == 1 else 0
        margin, rest, limit = " " * start, rest[cut:].lstrip(), room
    return lines


_TAG_TEXT = {
    **dict.fromkeys(["p", "div", "ul", "ol", "dl", "table", "blockquote"], "\n\n"),
    **dict.fromkeys(["h1", "h2", "h3", "h4", "h5", "h6", "hr", "details"], "\n\n"),
    **dict.fromkeys(["dt", "dd", "summary"], "\n"),
    **dict.fromkeys(["span", "font", "u", "sup", "sub", "small", "thead", "tbody"], ""),
}
_TAG_MARKS = {"b": "**", "strong": "**", "i": "*", "em": "*", "code": "`", "tt": "`"}
_ATTRIBUTES = r"(?:\s+[a-z-]+\s*=[^<>]*)?\s*/?"
_HTML = re.compile(
    rf"{_CODE_SPAN}"
    rf"|<(?P<pair>a|pre|{'|'.join(_TAG_MARKS)})(?P<attributes>{_ATTRIBUTES})>"
    r"(?P<inner>(?s:(?!<(?P=pair)\b).)*?)</(?P=pair)>"
    rf"|<(?P<slash>/?)(?P<tag>br|li|tr|td|th|{'|'.join(_TAG_TEXT)}){_ATTRIBUTES}>"
    r"(?P<after>\s*)"
    r"|(?P<entity>&(?:[a-z][a-z0-9]{1,31}|#[0-9]{1,7}|#x[0-9a-f]{1,6});)",
    re.ASCII | re.IGNORECASE,
)
_HREF = re.compile(r"""href\s*=\s*["']?([^"'\s]+)""", re.ASCII | re.IGNORECASE)
# Each of these is as often a placeholder, as in `/files/<table>`, as it is a tag.
_NEEDS_CLOSING = frozenset(["table", "summary", "details", "sub", "font", "dd", "dt"])


def plain(text: str) -> str:
    """A description with its common HTML turned into plain text or Markdown."""
    if "<" not in text and "&" not in text:
        return text.strip()
    parts = [
        "\n".join(lines) if fence else _HTML.sub(_untag, "\n".join(lines))
        for fence, lines in _blocks(text)
    ]
    # A list item that holds a paragraph starts on the line of its bullet.
    return _tidy("\n".join(parts).replace("\n- \n\n", "\n- "))


def _untag(match: re.Match[str]) -> str:
    if entity := match["entity"]:
        # `html.unescape` would also find `&copy` in `&copyright;`.
        decoded = html.unescape(entity)
        return decoded if len(decoded) <= 2 else entity
    if match["pair"]:
        return _untag_pair(match["pair"].lower(), match["attributes"], match["inner"])
    if not match["tag"]:
        return match[0]
    tag = match["tag"].lower()
    if tag in _NEEDS_CLOSING and f"</{tag}>" not in match.string.lower():
        return match[0]
    if tag == "li":
        return "" if match["slash"] else "\n- "
    if tag == "tr":
        return "" if match["slash"] else "\n|"
    if tag in ("td", "th"):
        return " |" if match["slash"] else " "
    if tag == "br":
        start = match.string.rfind("\n", 0, match.start()) + 1
        if match.string.startswith("|", start):
            return " "  # A row of a Markdown table has to stay on its line.
        return "\n" * max(match["after"].count("\n"), 1)
    return _TAG_TEXT[tag] or match["after"]


def _untag_pair(tag: str, attributes: str, inner: str) -> str:
    if tag == "pre":
        body = html.unescape(re.sub(r"</?code\b[^<>]*>", "", inner)).strip("\n")
        return f"\n\n```\n{body}\n```\n\n"
    inner = _HTML.sub(_untag, inner)
    words = inner.strip()
    if not words:
        return inner
    if tag != "a":
        return inner.replace(words, _TAG_MARKS[tag] + words + _TAG_MARKS[tag])
    href = _HREF.search(attributes)
    target = html.unescape(href[1]) if href else words
    return inner if target == words else inner.replace(words, f"[{words}]({target})")


_INLINE = re.compile(
    rf"\\(?P<escaped>[<`])|\\[!-~]|(?P<span>{_CODE_SPAN})"
    r"|\]\((?:(?:https?://|mailto:)[^\s()<>`\\]*|[\w./#?=%-]*)\)"
    r"|<(?P<url>https?://[^\s()<>`\\]+)>|(?P<loose>`+|~{3,}|<|\][(:])",
    re.ASCII,
)
_ENTITIES = str.maketrans(
    {"<": "&lt;", "`": "&#96;", "~": r"\~", "(": r"\(", ":": r"\:"}
)
_HEADING = re.compile(r" {0,3}#{1,6} +(.*[^ #])[ #]*$")
_RULE = re.compile(r" *(?:=+|-+)$")
_NESTED_HEADING = re.compile(r"^((?:[ >]|[-*+] |[0-9]+[.)] )*)(#{1,6}(?: |$)|=+$|-+$)")
_TABLE_RULE = re.compile(r"(?=.*-)(?=.*[|:])[ >|:-]+$")
_BARE_URL = re.compile(r"://|www\.", re.ASCII | re.IGNORECASE)


@lru_cache(maxsize=4096)
def markdown(text: str) -> str:
    """A description as Markdown that holds no HTML and leaves the page around it alone."""
    parts = []
    for fence, lines in _blocks(_tidy(_visible(plain(text)))):
        parts.append(_fenced(fence, lines) if fence else _prose(lines))
    return _tidy("\n\n".join(parts))


def _fenced(fence: str, lines: list[str]) -> str:
    """A closed code block at the margin, where no list or quote can end it early."""
    opening, *body = lines
    if body and _closes(fence, body[-1]):
        body.pop()
    margin = " " * (len(opening) - len(opening.lstrip()))
    language = opening.strip().lstrip(fence[0]).strip()
    if not re.fullmatch(r"[A-Za-z0-9+-]+", language):
        language = ""
    content = "\n".join(line.removeprefix(margin) for line in body)
    fence = _delimiter(content, 3)
    return f"{fence}{language}\n{content}\n{fence}"


def _prose(lines: list[str]) -> str:
    # A table would cut a code span at a pipe, and so let out what the span holds.
    has_table = any(map(_TABLE_RULE.match, lines))
    safe = []
    for line in lines:
        if heading := _HEADING.match(line):
            line = f"**{heading[1]}**"
        elif _RULE.match(line):
            line = ""
        safe.append(_NESTED_HEADING.sub(r"\1\\\2", _inline(line, has_table)))
    return "\n".join(safe)


def _inline(line: str, in_table: bool) -> str:
    def defuse(match: re.Match[str]) -> str:
        if span := match["span"]:
            # A bare URL would swallow the backtick that it touches.
            word = line.rfind(" ", 0, match.start()) + 1
            gap = " " if _BARE_URL.search(line, word, match.start()) else ""
            return gap + (_escape_pipes(span) if in_table else span)
        if url := match["url"]:
            return f"[{url}]({url})"
        if markup := match["escaped"] or match["loose"]:
            return markup.translate(_ENTITIES)
        return match[0]

    return _INLINE.sub(defuse, line)


def _delimiter(content: str, shortest: int) -> str:
    longest = max(map(len, _BACKTICKS.findall(content)), default=0)
    return "`" * max(longest + 1, shortest)


@lru_cache(maxsize=4096)
def cell(text: str) -> str:
    """A description as the content of one cell of a Markdown table."""
    line = " ".join(_visible(plain(text)).split())
    return _escape_pipes(_inline(line, in_table=True))


def _escape_pipes(text: str) -> str:
    if "|" not in text:
        return text
    return re.sub(r"(\\*)\|", lambda m: m[0] if len(m[1]) % 2 else m[1] + r"\|", text)


@lru_cache(maxsize=4096)
def code(text: str) -> str:
    """`text` as an inline code span, which may stand in a table."""
    text = _HIDDEN.sub(_escape, text).replace("|", r"\|") or " "
    ticks = _delimiter(text, 1)
    padding = " " if text.strip() and (text[0] in "` " or text[-1] in "` ") else ""
    return ticks + padding + text + padding + ticks
