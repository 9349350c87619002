# Copied from wirewright's runtime. Change that, not this file.
"""JSON Schema's regular expressions, which are JavaScript's, on the engines at hand."""

import re
import warnings
from functools import cache, partial

from pydantic_core import SchemaError, SchemaValidator, core_schema

_TOKEN = re.compile(r"\\k<\w+>|\\.|\[(?:\\.|[^\]\\])*\]|\(\?<(?![=!])|\$", re.DOTALL)
_IN_A_SET = re.compile(r"-?\\[dswDSW]-?|\\.|[\[&~]", re.DOTALL)
# JavaScript reads the left side literally, where the others see syntax.
_LITERALS = {r"\<": "<", r"\>": ">", "[": r"\[", "&": r"\&", "~": r"\~"}
_ON_BOTH = {r"\<": "<", r"\>": ">", "[^]": r"[\s\S]", "(?<": "(?P<"}
# JavaScript's classes are ASCII, and a server's may be Unicode. A character passes if
# either reading lets it, so what a class takes is widened and what it leaves out narrowed.
_WIDENED = {
    r"\D": r"\x00-\x2f\x3a-\U0010ffff",
    r"\W": r"\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\U0010ffff",
    r"\s": r"\s\ufeff",
    r"\S": r"\S\x1c-\x1f\x85",
}
_NARROWED = {r"\d": "0-9", r"\w": "0-9A-Z_a-z"}


@cache
def compiled(pattern: str) -> str | re.Pattern[str] | None:
    """Give a pattern in the form that pydantic takes, or `None` if no engine reads it.

    Text goes to pydantic's own engine, which runs in linear time. Look-around and
    back-references need Python's.
    """
    translated = _translated(pattern, end="$")
    try:
        SchemaValidator(core_schema.str_schema(pattern=translated))
    except (SchemaError, UnicodeError):
        pass
    else:
        return translated
    try:
        with warnings.catch_warnings(action="ignore"):
            # Python's `$` would let a trailing line break through.
            return re.compile(_translated(pattern, end=r"\Z"))
    except (re.error, OverflowError, RecursionError):
        return None


def matches(pattern: str, text: str) -> bool:
    """Tell whether a pattern that `compiled` reads is found in a text."""
    return _validator(pattern).isinstance_python(text)


@cache
def _validator(pattern: str) -> SchemaValidator:
    return SchemaValidator(core_schema.str_schema(pattern=compiled(pattern)))


def _translated(pattern: str, end: str) -> str:
    def translate(match: re.Match[str]) -> str:
        token = match[0]
        if token in _ON_BOTH:
            return _ON_BOTH[token]
        if token in _WIDENED:
            return f"[{_WIDENED[token]}]"
        if token.startswith("["):
            classes = _NARROWED if token.startswith("[^") else _WIDENED
            return f"[{_IN_A_SET.sub(partial(_in_a_set, classes), token[1:])}"
        if token.startswith(r"\k<"):
            return f"(?P={token[3:-1]})"
        return end if token == "$" else token

    return _TOKEN.sub(translate, pattern)


def _in_a_set(classes: dict[str, str], match: re.Match[str]) -> str:
    """Beside a class, as in `[\\w-.]`, a dash makes no range."""
    token = match[0]
    if (name := token.strip("-")) in classes:
        return token.replace("-", r"\-").replace(name, classes[name])
    return token.replace("-", r"\-") if token[2:] else _LITERALS.get(token, token)
