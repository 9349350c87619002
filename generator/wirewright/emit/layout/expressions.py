"""Breaks what stands inside brackets.

Each function lays out `line.text[start:end]` at `indent`, followed by `suffix`.
"""

import re

from wirewright.emit.layout.line import (
    INDENT,
    LINE_LENGTH,
    Line,
    UnknownShape,
    last_bracket,
)

# These patterns read outlines. A term has no operator for black to break at; a second
# attribute of a call's result would be one.
_CHAIN = r'[\w."-]*(?:[(\[{]_*[)\]}])*'
TERM = rf"(?:await |not )?{_CHAIN}(?:\.{_CHAIN})?"
COMPARATOR = r" (?:[=!<>]=|[<>]|is not|is|not in|in) "

_ELEMENT = re.compile(rf"(?:{TERM}: |\w+=|\*\*?)?{TERM}")
_UNION = re.compile(rf"(?:{TERM}: |\w+=)?{TERM}(?: \| {TERM})+")
_COMPARISON = re.compile(rf"{TERM}(?P<operator>{COMPARATOR}){TERM}")
_COMPREHENSION = re.compile(rf"{TERM}(?P<operator> (?:async )?for \w+ in ){TERM}")
_BAR = re.compile(r" \| ")


def element(line: Line, start: int, end: int, indent: str, suffix: str) -> list[str]:
    """An argument, an entry of a display, or all that stands between parentheses."""
    if len(indent) + end - start + len(suffix) <= LINE_LENGTH:
        return [indent + line.text[start:end] + suffix]
    outline = line.outline(start, end)
    if _ELEMENT.fullmatch(outline):
        return break_last_bracket(line, start, outline, indent, suffix)
    if _UNION.fullmatch(outline):
        cuts = [bar.start() for bar in _BAR.finditer(outline)]
    elif pair := _COMPARISON.fullmatch(outline) or _COMPREHENSION.fullmatch(outline):
        cuts = [pair.start("operator")]
    else:
        raise UnknownShape
    lines = []
    left = 0
    for right in [*cuts, len(outline)]:
        ending = suffix if right == len(outline) else ""
        if len(indent) + right - left + len(ending) <= LINE_LENGTH:
            lines.append(indent + line.text[start + left : start + right] + ending)
        else:
            operand = outline[left:right]
            lines += break_last_bracket(line, start + left, operand, indent, ending)
        left = right + 1
    return lines


def break_last_bracket(
    line: Line, start: int, outline: str, indent: str, suffix: str, prefix: str = ""
) -> list[str]:
    """Open up the last brackets of the stretch that `outline` describes, if any."""
    end = start + len(outline)
    offset = last_bracket(outline)
    if offset < 0:
        return [indent + prefix + line.text[start:end] + suffix]
    opening = start + offset
    head = indent + prefix + line.text[start : opening + 1]
    tail = indent + line.text[line.closing[opening] : end] + suffix
    if len(tail) > LINE_LENGTH:
        raise UnknownShape
    if len(head) > LINE_LENGTH and last_bracket(outline[:offset]) >= 0:
        raise UnknownShape
    return [head, *_contents(line, opening, indent + INDENT), tail]


def _contents(line: Line, opening: int, indent: str) -> list[str]:
    start, end = opening + 1, line.closing[opening]
    is_trailer = line.is_trailer(opening)
    if is_trailer and len(indent) + end - start <= LINE_LENGTH:
        return [indent + line.text[start:end]]
    outline = line.outline(start, end)
    if outline[-1] == ",":
        return element(line, start, end - 1, indent, ",")
    if "," not in outline:
        if not is_trailer and line.mask[opening] == "(":
            raise UnknownShape  # Black may take such parentheses away.
        return element(line, start, end, indent, "")
    if " for " in outline or "lambda " in outline:
        raise UnknownShape  # Not every comma here parts two elements.
    lines = []
    for item in outline.split(", "):
        lines += element(line, start, start + len(item), indent, ",")
        start += len(item) + 2
    return lines


def parenthesized(
    line: Line, start: int, end: int, indent: str, prefix: str, suffix: str
) -> list[str]:
    """The stretch on lines of its own, between parentheses that it did not have."""
    head, tail = f"{indent}{prefix}(", f"{indent}){suffix}"
    if len(tail) > LINE_LENGTH:
        raise UnknownShape
    return [head, *element(line, start, end, indent + INDENT, ""), tail]


def has_magic_comma(line: Line) -> bool:
    """Whether any brackets end in a comma that a tuple of one does not account for."""
    mask = line.mask
    if ",]" in mask or ",}" in mask:
        return True
    return ",)" in mask and any(
        mask[closing - 1] == ","
        and (line.is_trailer(opening) or ", " in line.outline(opening + 1, closing))
        for opening, closing in line.closing.items()
    )
