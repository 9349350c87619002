"""Writes text that matches a regular expression."""

import importlib
import random
import re
import string
import warnings
from collections.abc import Iterator
from functools import cache
from typing import Any

import jsonschema_rs

# The standard library's parser of patterns has no public name.
_PARSER = importlib.import_module("re._parser")
_ATTEMPTS = 120
_PLAIN = string.ascii_lowercase + string.digits + string.ascii_uppercase
_ALPHABET = _PLAIN + "-_.!@#$%&*+=:/,;?~^|()[]{}<>'\"\\` é"
_TOKEN = re.compile(r"\\[pP]\{[^}]*\}|\\.|\(\?<(?![=!])|\[\^\]|[\[\]]", re.DOTALL)
_PROPERTIES = {"Lu": "A-Z", "N": "0-9", "P": r"\-.", "S": "+", "Z": " "}
_CATEGORIES = {
    "DIGIT": string.digits,
    "SPACE": " ",
    "WORD": _PLAIN + "_é",
}


@cache
def _validator(pattern: str) -> Any:
    try:
        return jsonschema_rs.Draft202012Validator({"pattern": pattern})
    except ValueError:
        return None


def matches(pattern: str, text: str) -> bool:
    """A pattern that no engine reads holds nothing against a text."""
    if validator := _validator(pattern):
        return bool(validator.is_valid(text))
    return _parsed(pattern) is None or bool(re.search(_translated(pattern), text))


def _translated(pattern: str) -> str:
    """Give JavaScript's syntax in Python's. A Unicode property gives a part of itself."""
    in_set = False

    def translate(match: re.Match[str]) -> str:
        nonlocal in_set
        token = match[0]
        if token in "[]":
            was_in_set, in_set = in_set, token == "["
            return r"\[" if was_in_set and in_set else token
        if token[1] in "pP" and token[-1] == "}":
            name = token[3:-1]
            letters = _PROPERTIES.get(name) or _PROPERTIES.get(name[:1], "a-z")
            if token[1] == "P":
                letters = "0-9" if name.startswith("L") else "a-z"
            return letters if in_set else f"[{letters}]"
        return {"(?<": "(?P<", "[^]": ".", r"\z": r"\Z"}.get(token, token)

    return _TOKEN.sub(translate, pattern)


@cache
def _parsed(pattern: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(_translated(pattern))
            return _PARSER.parse(_translated(pattern))
    except (re.error, OverflowError, RecursionError):
        return None


@cache
def matching(pattern: str, shortest: int, longest: int, variant: int) -> str | None:
    """Give a text of a length within the bounds, if one is found."""
    tree = _parsed(pattern)
    if tree is None:
        return None
    for text in _candidates(tree, shortest, variant):
        if shortest <= len(text) <= longest and matches(pattern, text):
            return text
    return "" if not shortest and matches(pattern, "") else None


def _candidates(tree: Any, shortest: int, variant: int) -> Iterator[str]:
    for attempt in range(_ATTEMPTS):
        spare = (3, 1, 0, shortest, shortest // 2, 8)[attempt % 6]
        writer = _Writer(variant * _ATTEMPTS + attempt, spare, is_plain=attempt < 12)
        if text := writer.write(tree):
            yield text
            # A pattern without anchors allows anything around what it matches.
            yield text.ljust(shortest, text[-1])
            yield text.rjust(shortest, text[0])
            yield from (ahead + text[len(ahead) :] for ahead in writer.ahead)
            yield "".join(writer.ahead) + text


class _Writer:
    """`spare` is how often to repeat what may repeat."""

    def __init__(self, seed: int, spare: int, is_plain: bool) -> None:
        # Only `random()` gives the same numbers in every version of Python.
        self._random = random.Random(seed).random
        self._spare = spare
        self._is_plain = is_plain
        self._groups: dict[int, str] = {}
        self.ahead: list[str] = []

    def write(self, tree: Any) -> str:
        return "".join([self._node(str(kind), detail) for kind, detail in tree])

    def _pick(self, options: Any) -> Any:
        return options[int(self._random() * len(options))]

    def _node(self, kind: str, detail: Any) -> str:
        if kind == "LITERAL":
            return chr(detail)
        if kind == "IN":
            return self._letter(_letters(tuple(detail)))
        if kind in ("ANY", "NOT_LITERAL"):
            return self._letter(_ALPHABET.replace(chr(detail or 0), ""))
        if kind == "BRANCH":
            return self.write(self._pick(detail[1]))
        if kind == "SUBPATTERN":
            text = self._groups[detail[0]] = self.write(detail[3])
            return text
        if kind == "ATOMIC_GROUP":
            return self.write(detail)
        if kind == "GROUPREF":
            return self._groups.get(detail, "")
        if kind.endswith("_REPEAT"):
            least, most, inner = detail
            spare = (
                self._spare if self._is_plain else self._pick(range(self._spare + 1))
            )
            count = min(max(least, spare), most)
            return "".join([self.write(inner) for _ in range(count)])
        if kind == "ASSERT":
            if detail[0] < 0:
                return self.write(detail[1])
            self.ahead.append(self.write(detail[1]))
        return ""

    def _letter(self, letters: str) -> str:
        if self._is_plain:
            letters = _plainest(letters)
        letter: str = self._pick(letters or "a")
        return letter


@cache
def _plainest(letters: str) -> str:
    for kind in (string.ascii_lowercase, string.ascii_uppercase, "123456789"):
        if found := "".join(letter for letter in letters if letter in kind):
            return found
    return letters


@cache
def _letters(members: tuple[tuple[Any, Any], ...]) -> str:
    """Give the characters of a set: those of our alphabet, if it has any."""
    found: list[str] = []
    others: list[str] = []
    is_negated = False
    for kind, detail in members:
        if str(kind) == "NEGATE":
            is_negated = True
        elif str(kind) == "CATEGORY":
            named = _CATEGORIES[str(detail).rpartition("_")[2]]
            found += (c for c in _ALPHABET if (c in named) != ("NOT" in str(detail)))
        else:
            first, last = detail if str(kind) == "RANGE" else (detail, detail)
            found += (c for c in _ALPHABET if first <= ord(c) <= last)
            others.append(chr(first))
    return "".join([c for c in _ALPHABET if (c in found) != is_negated] or others)
