"""Finds the long statements of a file, and passes over everything else."""

import re
from collections.abc import Iterator
from functools import lru_cache

from wirewright.emit.layout.fallback import format_statement
from wirewright.emit.layout.line import (
    LINE_LENGTH,
    UnknownShape,
    mask_strings,
    pad_wide,
)
from wirewright.emit.layout.statements import break_entry, break_statement

_TRIPLE_QUOTE = '"""'
_STRING_END = re.compile(r'(?:[^"\\]++|\\.|"(?!""))*+"""')
_STRING_START = re.compile(
    r"""(?:[^"'#]++|"(?!"")(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*+\"\"\""""
)


def wrap(source: str) -> str:
    """Break the long lines of Python that is otherwise in black's style.

    Black leaves the result as it is. Triple-quoted strings are not touched, and neither
    is a statement that already spans several lines, unless one of them is too long.
    """
    wrapped = []
    lines = iter(source.split("\n"))
    for line in lines:
        if _TRIPLE_QUOTE in line and (opening := _STRING_START.match(line)):
            wrapped.append(line)
            if not _STRING_END.match(line, opening.end()):
                wrapped += _rest_of_string(lines)
        elif (line[-1:] in "([{" or "#" in line) and _depth_change(line) > 0:
            wrapped.append(_wrap_spread([line, *_rest_of_statement(line, lines)]))
        elif len(line) > LINE_LENGTH or (not line.isascii() and _is_long(line)):
            wrapped.append(_wrap_line(line))
        else:
            wrapped.append(line)
    return "\n".join(wrapped)


def _is_long(line: str) -> bool:
    return 2 * len(line) > LINE_LENGTH and len(pad_wide(line)) > LINE_LENGTH


def _depth_change(line: str) -> int:
    if not line:
        return 0
    code = mask_strings(line).partition("#")[0]
    return sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))


def _rest_of_string(lines: Iterator[str]) -> Iterator[str]:
    for line in lines:
        yield line
        if _TRIPLE_QUOTE in line and _STRING_END.match(line):
            return


def _rest_of_statement(first: str, lines: Iterator[str]) -> Iterator[str]:
    depth = _depth_change(first)
    for line in lines:
        yield line
        depth += _depth_change(line)
        if depth <= 0:
            return


def _split_indent(line: str) -> tuple[str, str]:
    text = line.lstrip(" ")
    return text, line[: len(line) - len(text)]


@lru_cache(maxsize=4096)
def _wrap_line(line: str) -> str:
    text, indent = _split_indent(line)
    if text.startswith("#"):
        return line
    try:
        return break_statement(text, indent)
    except UnknownShape:
        return format_statement(line)


def _wrap_spread(lines: list[str]) -> str:
    """A statement over several lines, most likely with one element on each."""
    statement = "\n".join(lines)
    if not any(map(_is_long, lines)):
        return statement
    if lines[0].lstrip().startswith(("def ", "async def ")) or _is_long(lines[0]):
        return format_statement(statement)
    try:
        return "\n".join(
            break_entry(*_split_indent(line)) if _is_long(line) else line
            for line in lines
        )
    except UnknownShape:
        return format_statement(statement)
