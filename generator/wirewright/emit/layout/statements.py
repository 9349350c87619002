"""Breaks a statement that is too long for its line, as black would."""

import re

from wirewright.emit.layout.expressions import (
    COMPARATOR,
    TERM,
    break_last_bracket,
    element,
    has_magic_comma,
    parenthesized,
)
from wirewright.emit.layout.line import (
    FILLER,
    INDENT,
    LINE_LENGTH,
    Line,
    UnknownShape,
    last_bracket,
)

# These patterns read outlines.
_TYPE = r'[\w."]+(?:\[_+\])?'
_TYPES = rf"{_TYPE}(?: \| {_TYPE})*"
_VALUE = rf"{TERM}(?: \| {_TYPE})*"
_ANNOTATED = re.compile(
    rf"(?!(?:else|try|finally|except):)[\w.]+: (?P<type>{_TYPES})"
    rf"(?: = (?P<value>{_VALUE}))?"
)
_ASSIGNMENT = re.compile(rf"(?:[\w.]+ = |return |assert )(?P<value>{_VALUE})")
_ASSERTION = re.compile(rf"assert (?P<left>{TERM}){COMPARATOR}(?P<right>{TERM})")
_FUNCTION = re.compile(
    rf"(?:async )?def \w+\((?P<parameters>_*)\)(?: -> (?P<type>{_TYPES}))?:(?: \.\.\.)?"
)
_PARAMETER = re.compile(rf"\*{{0,2}}\w+: (?P<type>{_TYPES})(?: = [\w.\"-]+)?")
_WITH = re.compile(rf"(?:async )?with (?P<value>{TERM}(?: as \w+)?):")
_LOOP = re.compile(rf"(?:async )?for \w+ in (?P<value>{TERM}):")
_IMPORT = re.compile(r"from [\w.]+ import (?=\w)")
_BARE = re.compile(
    rf"class \w+(?:\(_+\))?:|(?:@|raise |yield (?:from )?|import )?{TERM}"
)
_ONE_TOKEN = re.compile(r'\w+|[0-9][\w.-]*|\w*"_*"(?:\..*)?')
_TYPE_IGNORE = re.compile(r"[^#]*# type: ignore")


def break_statement(text: str, indent: str) -> str:
    """`text`, one whole statement or block header, over as many lines as it needs."""
    line = Line(text)
    if "#" in line.mask:
        if _TYPE_IGNORE.match(line.mask) and not has_magic_comma(line):
            return indent + text  # Black keeps it on the line that it speaks of.
        raise UnknownShape
    if has_magic_comma(line):
        raise UnknownShape
    return "\n".join(_statement(line, indent)).replace(FILLER, "")


def break_entry(text: str, indent: str) -> str:
    """`text`, an element and its comma from brackets that are already opened up."""
    line = Line(text)
    if "#" in line.mask or has_magic_comma(line) or not text.endswith(","):
        raise UnknownShape
    lines = element(line, 0, len(line.text) - 1, indent, ",")
    return "\n".join(lines).replace(FILLER, "")


def _statement(line: Line, indent: str) -> list[str]:
    outline = line.outline(0, len(line.text))
    if match := _ANNOTATED.fullmatch(outline):
        return _annotated(line, match, indent)
    if match := _FUNCTION.fullmatch(outline):
        return _function(line, match, indent)
    if match := _ASSIGNMENT.fullmatch(outline) or _WITH.fullmatch(outline):
        return _value(line, match, indent)
    if match := _ASSERTION.fullmatch(outline):
        return _assertion(line, match, indent)
    if match := _LOOP.fullmatch(outline):
        if _head_fits(match, "value", indent):
            return break_last_bracket(line, 0, outline, indent, "")
    elif match := _IMPORT.match(outline):
        names = line.text[match.end() :].split(", ")
        head = f"{indent}{line.text[: match.end()]}("
        return [head, *(f"{indent}{INDENT}{name}," for name in names), indent + ")"]
    elif _BARE.fullmatch(outline):
        return break_last_bracket(line, 0, outline, indent, "")
    raise UnknownShape


def _head_fits(match: re.Match[str], group: str, indent: str) -> bool:
    """Whether the group has brackets, and the line fits as far as the last of them."""
    offset = last_bracket(match[group])
    return offset >= 0 and len(indent) + match.start(group) + offset < LINE_LENGTH


def _enclose(line: Line, match: re.Match[str], group: str, indent: str) -> list[str]:
    start, end = match.span(group)
    if len(indent) + start >= LINE_LENGTH or line.mask[start] == "(":
        raise UnknownShape
    return parenthesized(line, start, end, indent, line.text[:start], line.text[end:])


def _too_long_alone(outline: str, indent: str) -> bool:
    """Whether this is one token, which a line of its own would not make fit."""
    too_long = len(indent) + len(INDENT) + len(outline) > LINE_LENGTH
    return too_long and _ONE_TOKEN.fullmatch(outline) is not None


def _value(
    line: Line, match: re.Match[str], indent: str, group: str = "value"
) -> list[str]:
    """A statement with one expression that black may put between parentheses."""
    value = match[group]
    if "|" in value:
        if value[0] in "([{":
            raise UnknownShape
        return _enclose(line, match, group, indent)
    if last_bracket(value) < 0:
        if _too_long_alone(value, indent):
            return [indent + line.text]
        return _enclose(line, match, group, indent)
    lines = break_last_bracket(line, 0, match.string, indent, "")
    if len(lines[0]) > LINE_LENGTH:
        enclosed = _enclose(line, match, group, indent)
        if max(map(len, enclosed)) <= LINE_LENGTH:
            return enclosed
    return lines


def _annotated(line: Line, match: re.Match[str], indent: str) -> list[str]:
    value = match["value"]
    if value is None:
        return _value(line, match, indent, "type")
    if "|" in value:
        return _value(line, match, indent)
    if _head_fits(match, "value", indent):
        return break_last_bracket(line, 0, match.string, indent, "")
    if len(indent) + match.start("value") < LINE_LENGTH:
        if ")." in value or "]." in value:
            raise UnknownShape
        return _enclose(line, match, "value", indent)
    if last_bracket(value) >= 0 or value[0] == "(":
        raise UnknownShape
    annotation = match["type"]
    if "|" not in annotation:
        if _head_fits(match, "type", indent):
            return break_last_bracket(line, 0, match.string, indent, "")
        if "[" in annotation or _too_long_alone(annotation, indent):
            raise UnknownShape
    return _enclose(line, match, "type", indent)


def _assertion(line: Line, match: re.Match[str], indent: str) -> list[str]:
    left, right = match["left"], match["right"]
    start = match.start("left")
    if left[0] in "([{" or left.startswith("not "):
        raise UnknownShape
    ends_in_subscript = right[-1] == "]" and right.rfind("[") > 0
    if right.endswith(("_)", "_]", "_}")) and not ends_in_subscript:
        if _head_fits(match, "right", indent):
            return break_last_bracket(line, 0, match.string, indent, "")
        raise UnknownShape
    return parenthesized(line, start, len(line.text), indent, line.text[:start], "")


def _function(line: Line, match: re.Match[str], indent: str) -> list[str]:
    start, end = match.span("parameters")
    if start < end:
        lines = [indent + line.text[:start], *_parameters(line, start, end, indent)]
        if len(indent) + len(line.text) - end <= LINE_LENGTH:
            return [*lines, indent + line.text[end:]]
    else:
        lines, end = [], 0
    annotation = match["type"]
    if annotation is None or annotation[0] == '"':
        raise UnknownShape
    if lines and "[" in annotation and "|" not in annotation:
        rest = break_last_bracket(line, end, match.string[end:], indent, "")
    elif lines and _too_long_alone(annotation, indent):
        rest = [indent + line.text[end:]]
    else:
        left, right = match.span("type")
        prefix, suffix = line.text[end:left], line.text[right:]
        rest = parenthesized(line, left, right, indent, prefix, suffix)
    if any(text[-1] == "," for text in rest):
        raise UnknownShape  # That comma makes black break the line from the right.
    return lines + rest


def _parameters(line: Line, start: int, end: int, indent: str) -> list[str]:
    indent += INDENT
    outline = line.outline(start, end)
    if "lambda " in outline or ("," not in outline and "=" in outline):
        raise UnknownShape
    if "," in outline and len(indent) + end - start <= LINE_LENGTH:
        return [indent + line.text[start:end]]
    lines = []
    for parameter in outline.split(", "):
        end = start + len(parameter)
        if len(indent) + len(parameter) < LINE_LENGTH:
            lines.append(f"{indent}{line.text[start:end]},")
        else:
            lines += _long_parameter(line, start, parameter, indent)
        start = end + 2
    return lines


def _long_parameter(line: Line, start: int, outline: str, indent: str) -> list[str]:
    match = _PARAMETER.fullmatch(outline)
    if not match:
        raise UnknownShape
    if "|" not in outline:
        return break_last_bracket(line, start, outline, indent, ",")
    left, right = start + match.start("type"), start + match.end("type")
    prefix, suffix = line.text[start:left], line.text[right : start + len(outline)]
    return parenthesized(line, left, right, indent, prefix, suffix + ",")
