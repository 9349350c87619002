"""YAML 1.2, built from the parser's events: no recursion, and no tag constructs anything."""

import re
from typing import Any, NamedTuple

import yaml
from yaml import events

from wirewright.diagnostics import InputError, Position
from wirewright.document.source import limits
from wirewright.document.source.json_source import (
    report_duplicate,
    report_half_character,
)
from wirewright.document.source.source_map import Container, Key, Node, Report, Source

_WORDS: dict[str, Any] = {
    **dict.fromkeys(("", "~", "null", "Null", "NULL")),
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
}
_NUMBER = re.compile(
    r"(?P<decimal>[-+]?[0-9]+)|(?P<based>0o[0-7]+|0x[0-9a-fA-F]+)"
    r"|(?P<real>[-+]?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?:[eE][-+]?[0-9]+)?)"
    r"|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN)"
)
_TAG = "tag:yaml.org,2002:"
_TYPED_TAGS = {_TAG + name for name in ("int", "float", "bool", "null")}
_PLAIN_TAGS = {"!"} | {
    _TAG + name for name in ("str", "map", "seq", "timestamp", "binary", "set", "merge")
}
# The parser rejects these, or takes them for line breaks as YAML 1.1 did. Real descriptions
# hold them, so they pass through it disguised as private-use characters.
_AWKWARD = re.compile("[\x01-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_DISGUISE = 0x100000
# Valid YAML that only the slower, pure Python parser accepts.
_C_PARSER_GAPS = (
    "tab character where an indentation space",
    "invalid Unicode character",
)
_MERGE = "\0<<"


class YamlSource(Source):
    def __init__(self, name: str, uri: str, text: str, report: Report) -> None:
        super().__init__(name, uri, text)
        self._report = report
        self._marks: dict[int, dict[Key, Any]] = {}
        self._spellings: dict[tuple[int, Key], str] = {}
        self._undisguise = {_DISGUISE + ord(c): c for c in set(_AWKWARD.findall(text))}
        if self._undisguise:
            text = _AWKWARD.sub(lambda found: chr(_DISGUISE + ord(found[0])), text)
        try:
            try:
                self._build(getattr(yaml, "CBaseLoader", yaml.BaseLoader)(text), False)
            except yaml.MarkedYAMLError as error:
                if not any(gap in (error.problem or "") for gap in _C_PARSER_GAPS):
                    raise
                try:
                    self._build(yaml.BaseLoader(text), True)
                except (ValueError, OverflowError):
                    raise error from None
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None

    def locate(self, container: Container, key: Key) -> Position | None:
        mark = self._marks[id(container)].get(key)
        return self._at(mark) if mark else None

    def spelling(self, container: Container, key: Key) -> str | None:
        return self._spellings.get((id(container), key))

    def _at(self, mark: Any) -> Position:
        return Position(self.name, mark.line + 1, mark.column + 1)

    def _build(self, parser: Any, surrogates: bool) -> None:
        # One loop over local variables, because it runs for every token of the file.
        records = self._report.places.records
        documents: list[Any] = []
        node: Any = documents
        marks: dict[Key, Any] = {}
        key: Any = None  # None while a mapping waits for its next key.
        stack: list[tuple[Any, dict[Key, Any], str | None]] = []
        anchors = _Anchors(len(self.text))
        repairs_text = surrogates or self._undisguise
        for event in iter(parser.get_event, None):
            kind = type(event)
            if kind is events.MappingEndEvent or kind is events.SequenceEndEvent:
                if _MERGE in marks:
                    self._merge(node, marks)
                value = node
                node, marks, anchor = stack.pop()
                if anchor:
                    anchors.values[anchor] = value
                continue
            opens = (
                kind is events.MappingStartEvent or kind is events.SequenceStartEvent
            )
            if kind is events.ScalarEvent:
                value = self._repaired(event) if repairs_text else event.value
            elif opens:
                value = {} if kind is events.MappingStartEvent else []
            elif kind is events.AliasEvent:
                value = anchors.use(
                    event.anchor, len(stack), self._at(event.start_mark)
                )
            else:
                continue

            if key is None and type(node) is dict:
                if kind is not events.ScalarEvent:
                    value = self._key(value, event)
                elif event.anchor:
                    anchors.values[event.anchor] = value
                elif value == "<<" and not event.style:
                    value = _MERGE
                    node.setdefault(_MERGE, [])
                key = value
                if key in marks and key is not _MERGE:
                    report_duplicate(self._report, self._at(event.start_mark), key)
                marks[key] = event.start_mark
                continue
            if key is None:
                key = len(node)
                marks[key] = event.start_mark
                node.append(None)
            if kind is events.ScalarEvent:
                if self._is_typed(event) if event.tag else not event.style:
                    text = value
                    if text in _WORDS:
                        value = _WORDS[text]
                    elif text[0] in "0123456789+-.":
                        value = _number(text)
                    if value is not text:
                        self._spellings[id(node), key] = text
                if event.anchor:
                    anchors.values[event.anchor] = value
            if key is _MERGE:
                node[key].append(value)
            else:
                node[key] = value
            if opens:
                if len(stack) >= limits.NESTING:
                    raise limits.too_deep(self._at(event.start_mark))
                if event.tag:
                    self._is_typed(event)
                records[id(value)] = (value, self, value, node if stack else None, key)
                stack.append((node, marks, event.anchor))
                node, marks = value, {}
                self._marks[id(value)] = marks
            key = None
        self.root = self._only(documents, marks)
        if anchors.added:
            # Later steps edit in place, and an edit must not show through an alias.
            self.root = self._report.places.copy(self.root)

    def _only(self, documents: list[Any], marks: dict[Key, Any]) -> Any:
        filled = [index for index, found in enumerate(documents) if found is not None]
        if len(filled) > 1:
            raise InputError.of(
                "a second YAML document starts here",
                "Keep one document to a file: remove the `---` above, or split the file.",
                self._at(marks[filled[1]]),
            )
        return documents[filled[0]] if filled else None

    def _key(self, value: Any, event: Any) -> str:
        if isinstance(value, dict | list):
            raise InputError.of(
                "invalid YAML: a key must be text, not a list or a mapping",
                "Put text that starts with `{` or `[` in quotes.",
                self._at(event.start_mark),
            )
        return str(value)

    def _is_typed(self, event: Any) -> bool:
        if event.tag not in _TYPED_TAGS and event.tag not in _PLAIN_TAGS:
            self._report.found.warning(
                self._at(event.start_mark),
                f"the YAML tag `{event.tag.replace(_TAG, '!!')}` is ignored",
                "Remove it. To pull in another file, use `$ref`.",
                "yaml-tag",
            )
        return event.tag in _TYPED_TAGS

    def _repaired(self, event: Any) -> str:
        text: str = event.value
        if text.isascii():
            return text
        units = text.translate(self._undisguise).encode("utf-16", "surrogatepass")
        whole = units.decode("utf-16", "replace")
        if whole.count("\ufffd") > text.count("\ufffd"):
            report_half_character(self._report, self._at(event.start_mark))
        return whole

    def _merge(self, node: Node, marks: dict[Key, Any]) -> None:
        """Apply `<<` where it stands. A mapping's own keys win, then earlier merges."""
        own = dict(node)
        node.clear()
        for key, value in own.items():
            if key is not _MERGE:
                node[key] = value
                continue
            for other in (x for v in value for x in (v if type(v) is list else [v])):
                if not isinstance(other, dict):
                    raise InputError.of(
                        "invalid YAML: `<<` merges only mappings",
                        "Point it at an anchored mapping, or quote the key.",
                        self._at(marks[_MERGE]),
                    )
                for name in other:
                    if name not in own and name not in node:
                        node[name] = other[name]
                        self._report.places.move(node, name, other, name)

    def _syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        problem = error.problem or "it cannot be read"
        mark = error.problem_mark
        if error.context_mark and ("':'" in problem or "end of stream" in problem):
            mark = error.context_mark
        position = self._at(mark) if mark else Position(self.name, 1, 1)
        if "nesting depth" in problem:
            return limits.too_deep(position)
        nearby = self.text.split("\n")[max(position.line - 2, 0) : position.line]
        line = "".join(nearby[-1:])
        hint = "Check the indentation, quotes and brackets here and just above."
        if "\t" in line[: len(line) - len(line.lstrip())]:
            problem, hint = "a tab is used to indent", "Indent with spaces."
        elif line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
            problem, hint = "a merge conflict marker", "Resolve the conflict."
        elif line.startswith("```"):
            problem, hint = "a Markdown code fence", "Remove the lines with ```."
        elif any(":\xa0" in text or text.lstrip(" ")[:1] == "\xa0" for text in nearby):
            problem += ", near a no-break space"
            hint = "Replace the no-break space (U+00A0) with a plain one."
        elif "mapping values are not allowed" in problem:
            hint = "Quote text that holds `: `, or line this key up with its siblings."
        elif "cannot start any token" in problem:
            hint = "Put the value in quotes."
        elif "escape" in problem:
            hint = "Double the backslash, or use single quotes."
        elif "end of stream" in problem:
            problem, hint = "this is never closed", "Add the closing quote or bracket."
        return InputError.of(f"invalid YAML: {problem}", hint, position)


def _number(text: str) -> Any:
    found = _NUMBER.fullmatch(text) if len(text) < 1000 else None
    if found is None:
        return text
    if found["decimal"] or found["based"]:
        return int(text, 10 if found["decimal"] else 0)
    return float(text if found["real"] else text.replace(".", ""))


class _Measure(NamedTuple):
    size: int
    mappings: int
    height: int


class _Anchors:
    """Anchored values, and a count of what their aliases would add if written out."""

    def __init__(self, file_length: int) -> None:
        self.values: dict[str, Any] = {}
        self.added = 0
        self._budget = limits.ALIAS_COST + limits.ALIAS_COST_PER_CHARACTER * file_length
        self._measures: dict[int, tuple[Any, _Measure]] = {}

    def use(self, name: str, depth: int, position: Position) -> Any:
        if name not in self.values:
            raise InputError.of(
                f"invalid YAML: no anchor `&{name}` is complete before this alias",
                "Define the anchor first, use `$ref` for recursion, or quote the text.",
                position,
            )
        size, mappings, height = self._measure(self.values[name])
        self.added += size
        self._budget -= size + mappings * limits.MAPPING_COST
        if self._budget < 0:
            raise limits.too_costly(position)
        if self.added > limits.EXPANSION:
            raise limits.too_many(position)
        if depth + height > limits.NESTING:
            raise limits.too_deep(position)
        return self.values[name]

    def _measure(self, value: Any) -> _Measure:
        if not isinstance(value, dict | list):
            return _Measure(
                1 + (len(value) // 64 if isinstance(value, str) else 0), 0, 0
            )
        if id(value) not in self._measures:
            children = value.values() if isinstance(value, dict) else value
            parts = [self._measure(child) for child in children]
            self._measures[id(value)] = value, _Measure(
                size=1 + sum(part.size for part in parts),
                mappings=isinstance(value, dict) + sum(part.mappings for part in parts),
                height=1 + max((part.height for part in parts), default=0),
            )
        return self._measures[id(value)][1]
