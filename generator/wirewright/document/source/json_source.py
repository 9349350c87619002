"""JSON, parsed by the standard library. Positions are worked out only when asked for."""

import json
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from wirewright.diagnostics import InputError, Position
from wirewright.document.source import limits
from wirewright.document.source.source_map import Container, Key, Node, Report, Source

_GAP = re.compile(r"[ \t\n,:]*")
_DECODER = json.JSONDecoder(strict=False)
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[\[\]{}]|\d{4000,}', re.DOTALL)
_SURROGATES = re.compile(
    r"\\(?:\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(u[dD][89a-fA-F]\w\w))"
)


class JsonSource(Source):
    def __init__(self, name: str, uri: str, text: str, report: Report) -> None:
        super().__init__(name, uri, text)
        self._report = report
        self._offsets: dict[int, dict[Key, tuple[int, int]]] = {}
        repeated: list[tuple[Node, list[tuple[str, Any]]]] = []

        def build(pairs: list[tuple[str, Any]]) -> Node:
            node = dict(pairs)
            if len(node) != len(pairs):
                repeated.append((node, pairs))
            return node

        if "\\ud" in text or "\\uD" in text:
            self.text = _SURROGATES.sub(self._whole_character, text)
        try:
            self.root = json.loads(self.text, object_pairs_hook=build, strict=False)
        except json.JSONDecodeError as error:
            raise self._syntax_error(error) from None
        except (RecursionError, ValueError):
            raise self._past_a_limit() from None
        if isinstance(self.root, dict | list):
            self._record(self.root, None, 0, 1)
        for node, pairs in repeated:
            for key, count in Counter(key for key, _ in pairs).items():
                if count > 1 and id(node) in report.places.records:
                    report_duplicate(report, self.locate(node, key), key)

    def locate(self, container: Container, key: Key) -> Position | None:
        found = self._members(container).get(key)
        if found is None:
            return None
        line = bisect_right(self._line_starts, found[0])
        return Position(self.name, line, found[0] - self._line_starts[line - 1] + 1)

    def spelling(self, container: Container, key: Key) -> str | None:
        found = self._members(container).get(key)
        if found is None or self.text[found[1]] in '"[{':
            return None
        return self.text[found[1] : _DECODER.raw_decode(self.text, found[1])[1]]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def _record(self, node: Any, parent: Any, key: Key, depth: int) -> None:
        if depth > limits.NESTING:
            raise self._past_a_limit()
        self._report.places.records[id(node)] = (node, self, node, parent, key)
        for name, child in node.items() if type(node) is dict else enumerate(node):
            if type(child) is dict or type(child) is list:
                self._record(child, node, name, depth + 1)

    def _members(self, container: Container) -> dict[Key, tuple[int, int]]:
        """The offsets of each key and its value."""
        if id(container) not in self._offsets:
            parent, key = self._report.places.records[id(container)][3:]
            start = self._skip(0) if parent is None else self._members(parent)[key][1]
            self._offsets[id(container)] = dict(self._scan(start))
        return self._offsets[id(container)]

    def _scan(self, start: int) -> Iterator[tuple[Key, tuple[int, int]]]:
        offset, index = self._skip(start + 1), 0
        while self.text[offset] not in "]}":
            key, value = index, offset
            if self.text[start] == "{":
                key, end = _DECODER.raw_decode(self.text, offset)
                value = self._skip(end)
            yield key, (offset, value)
            offset = self._skip(_DECODER.raw_decode(self.text, value)[1])
            index += 1

    def _skip(self, offset: int) -> int:
        gap = _GAP.match(self.text, offset)
        return gap.end() if gap else offset

    def _whole_character(self, escape: re.Match[str]) -> str:
        if not escape[1]:
            return escape[0]
        report_half_character(self._report, self.position_at(escape.start()))
        return "\\ufffd"

    def _syntax_error(self, error: json.JSONDecodeError) -> InputError:
        offset, before = error.pos, self.text[: error.pos].rstrip()
        problem = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        hint = "Look for a missing comma, quote or bracket here or just before."
        if before.endswith(",") and self.text.startswith(("]", "}"), offset):
            offset, problem = len(before) - 1, "trailing comma"
        if "trailing comma" in problem:
            problem, hint = "trailing comma", "Remove the comma."
        elif self.text.startswith(("//", "/*"), offset):
            problem, hint = "a comment", "Remove it, or write the document as YAML."
        elif offset >= len(self.text.rstrip()):
            problem, hint = "the file ends early", "Check that it was saved whole."
        position = self.position_at(offset)
        return InputError.of(f"invalid JSON: {problem}", hint, position)

    def _past_a_limit(self) -> InputError:
        depth = 0
        for token in _TOKEN.finditer(self.text):
            if token[0].isdigit():
                return InputError.of(
                    "this number goes past the limit of 4,000 digits",
                    "Put it in quotes.",
                    self.position_at(token.start()),
                )
            depth += (token[0] in "[{") - (token[0] in "]}")
            if depth > limits.NESTING:
                return limits.too_deep(self.position_at(token.start()))
        return limits.too_deep(self.position_at(0))


def report_duplicate(report: Report, position: Position | None, key: str) -> None:
    report.found.warning(
        position,
        f"duplicate key `{key}`; the last one is used",
        "Remove or rename one of them.",
        "duplicate-key",
    )


def report_half_character(report: Report, position: Position) -> None:
    report.found.warning(
        position,
        "an escape gives half of a surrogate pair; it is read as U+FFFD",
        "Write the whole character.",
    )
