"""Black itself, imported only when it is needed."""

import re
from functools import lru_cache

from wirewright.emit.layout.line import INDENT, mask_strings

_WORD = re.compile(r"\w*")
# What must stand before a clause for it to parse.
_FIRST_CLAUSE = {"elif": "if _:", "except": "try:"}


def format_with_black(source: str) -> str:
    """A whole file, as black formats it."""
    from black import format_str
    from black.mode import Mode, TargetVersion

    return format_str(source, mode=Mode({TargetVersion.PY311}))


@lru_cache(maxsize=4096)
def format_statement(statement: str) -> str:
    """One indented statement, decorator or block header, as black formats it."""
    text = statement.lstrip(" ")
    indent = statement[: len(statement) - len(text)]
    before, after = _scaffold(text, indent)
    source = "\n".join([*before, statement, *after, ""])
    # Black's first result is not always its last.
    for _ in range(4):
        source, previous = format_with_black(source), source
        if source == previous:
            break
    lines = source.rstrip("\n").split("\n")
    return "\n".join(lines[len(before) : len(lines) - len(after)]).strip("\n")


def _scaffold(text: str, indent: str) -> tuple[list[str], list[str]]:
    """The lines before and after a statement that make a module of it."""
    before = [INDENT * depth + "if _:" for depth in range(len(indent) // len(INDENT))]
    body = indent + INDENT + "pass"
    if text.startswith("@"):
        return before, [indent + "def _():", body]
    last_line = mask_strings(text.rpartition("\n")[2])
    if not last_line.partition("#")[0].rstrip().endswith(":"):
        return before, []
    keyword = _WORD.findall(text)[0]
    if keyword in _FIRST_CLAUSE:
        before += [indent + _FIRST_CLAUSE[keyword], body]
    elif keyword == "case":
        before[-1] = before[-1].replace("if", "match")
    elif keyword == "match":
        return before, [indent + INDENT + "case _:", INDENT + body]
    return before, [body]
