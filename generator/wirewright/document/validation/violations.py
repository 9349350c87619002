"""Turns jsonschema-rs errors into short violations that name the likeliest cause."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

from jsonschema_rs import ValidationError

from wirewright.document.source.source_map import Key, shown

# `{"not": {UNION: n}}` fails in place of the nth union.
UNION = "x-union"
# This keyword fails in place of a named schema, with that schema's key as its message.
NAMED = "x-named"

_UNIONS_OPENED = 64
_TYPES = {
    "string": "text",
    "integer": "an integer",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list",
    "object": "an object",
    "null": "null",
}
_LIMITS = {
    "minimum": "must be at least {}",
    "maximum": "must be at most {}",
    "exclusiveMinimum": "must be above {}",
    "exclusiveMaximum": "must be below {}",
    "multipleOf": "must be a multiple of {}",
    "minLength": "must have at least {} characters",
    "maxLength": "must have at most {} characters",
    "minItems": "must have at least {} items",
    "maxItems": "must have at most {} items",
    "minProperties": "must have at least {} properties",
    "maxProperties": "must have at most {} properties",
    "format": "must have the format `{}`",
    "pattern": "must match the pattern `{:.80}`",
}
_PLAIN = {
    "union": "fits none of the alternatives",
    "ambiguous": "fits more than one alternative of `oneOf`",
    NAMED: "breaks the schema that it refers to",
    "unknown": "is not a known property",
    "uniqueItems": "must not repeat an item",
    "falseSchema": "is not allowed",
    "contains": "lacks an item that it must contain",
}
_OPTIONS_SHOWN = 8


@dataclass(frozen=True)
class Violation:
    """How a value breaks a schema. The message never quotes the value, which may be secret."""

    path: tuple[Key, ...]
    message: str
    keyword: str = ""
    # For `required`, the property that is not there.
    missing: str | None = None

    def __str__(self) -> str:
        where = "".join(f"[{k}]" if isinstance(k, int) else f".{k}" for k in self.path)
        return f"`{where.removeprefix('.')}` {self.message}" if where else self.message


@dataclass(frozen=True)
class _Cause:
    path: tuple[Key, ...]
    keyword: str
    detail: Any
    value: Any


class Details(Protocol):
    """Gives the errors behind one that stands for a union or a named schema."""

    def member_errors(
        self, union: int, value: Any
    ) -> Iterable[Iterable[ValidationError]]: ...

    def named_errors(self, key: str, value: Any) -> Iterable[ValidationError]: ...


def explain(
    errors: Iterable[ValidationError], details: Details | None = None
) -> list[Violation]:
    causes = list(_causes(errors, ()))
    if details:
        causes = list(_opened(_resolved(causes, details), details, _UNIONS_OPENED))
    violations = {
        Violation(
            c.path,
            _message(c),
            c.keyword,
            c.detail if c.keyword == "required" else None,
        )
        for c in causes
    }
    return sorted(violations, key=lambda f: (tuple(map(str, f.path)), f.message))


def _resolved(causes: Iterable[_Cause], details: Details) -> list[_Cause]:
    """Put what is wrong in place of each named schema that failed."""
    found = []
    for cause in causes:
        if cause.keyword != NAMED:
            found.append(cause)
            continue
        errors = list(details.named_errors(cause.detail, cause.value))
        found += _resolved(_causes(errors, cause.path), details)
        # An error's copy of a value has its decimals rounded, and may then pass.
        found += [] if errors else [cause]
    return found


def _opened(causes: list[_Cause], details: Details, depth: int) -> Iterator[_Cause]:
    """Look into each failed union, and from there only into its likeliest member."""
    for cause in causes:
        if cause.keyword != "union" or not depth:
            yield cause
            continue
        found = details.member_errors(cause.detail, cause.value)
        branches = [_resolved(_causes(errors, cause.path), details) for errors in found]
        if all(branches):
            yield from _opened(_likeliest(branches, cause.path), details, depth - 1)
        elif branches.count([]) > 1:
            yield _Cause(cause.path, "ambiguous", None, None)
        else:
            yield cause


def _causes(
    errors: Iterable[ValidationError], start: tuple[Key, ...]
) -> Iterator[_Cause]:
    for error in errors:
        path, kind = (*start, *error.instance_path), error.kind
        keyword = kind.name
        if keyword in ("anyOf", "oneOf"):
            context = kind.as_dict()["context"]
            branches = [list(_causes(branch, start)) for branch in context]
            if "MultipleValid" in type(kind).__name__:
                yield _Cause(path, "ambiguous", None, None)
            elif branches and all(branches):
                yield from _likeliest(branches, path)
        elif keyword == "not" and isinstance(kind.value, dict) and UNION in kind.value:
            yield _Cause(path, "union", kind.value[UNION], error.instance)
        elif keyword in ("additionalProperties", "unevaluatedProperties"):
            yield from (
                _Cause((*path, key), "unknown", None, None) for key in kind.value
            )
        elif keyword == "const":
            yield _Cause(path, "enum", [kind.value], None)
        elif type(kind).__name__.endswith("BacktrackLimitExceeded"):
            continue  # Undecided, so not held against the value.
        else:
            yield _Cause(path, keyword, kind.value, error.instance)


def _likeliest(branches: list[list[_Cause]], path: tuple[Key, ...]) -> list[_Cause]:
    """The causes in the alternative that the author most likely meant."""

    def distance(causes: list[_Cause]) -> tuple[int, int, int, int]:
        here = [c for c in causes if c.path == path]
        tags = [
            c for c in causes if c.keyword == "enum" and len(c.path) == len(path) + 1
        ]
        return (
            any(c.keyword == "type" or c.detail == "$ref" for c in here),
            len(tags),
            sum(
                c.keyword in ("required", "unknown") and len(c.path) <= len(path) + 1
                for c in causes
            ),
            len(causes),
        )

    best = min(branches, key=distance)
    # Where the alternatives each want something else of one value, name all that would do.
    merged = []
    for cause in best:
        if cause.keyword in ("type", "enum"):
            alike = [
                [
                    c
                    for c in causes
                    if (c.path, c.keyword) == (cause.path, cause.keyword)
                ]
                for causes in branches
                if causes is best or distance(causes)[0] == distance(best)[0]
            ]
            if all(alike):
                options = [option for found in alike for option in found[0].detail]
                cause = _Cause(cause.path, cause.keyword, options, cause.value)
        merged.append(cause)
    return merged


def _message(cause: _Cause) -> str:
    keyword, detail = cause.keyword, cause.detail
    if keyword == "type":
        expected = " or ".join(text for name, text in _TYPES.items() if name in detail)
        return f"must be {expected}, not {_type_of(cause.value)}"
    if keyword == "enum":
        options = list(dict.fromkeys(map(shown, detail)))
        more = ", ..." if len(options) > _OPTIONS_SHOWN else ""
        listed = ", ".join(options[:_OPTIONS_SHOWN]) + more
        return f"must be one of {listed}" if len(options) > 1 else f"must be {listed}"
    if keyword == "required":
        return f"lacks the required `{detail}`"
    if keyword == "not" and isinstance(detail, dict):
        if isinstance(detail.get("description"), str):
            return f"is not allowed: {detail['description'][:120]}"
        if names := detail.get("required"):
            return f"must not have `{'` with `'.join(names)}`"
    if keyword in _LIMITS:
        return _LIMITS[keyword].format(detail)
    return _PLAIN.get(keyword, f"breaks `{keyword}`")


def _type_of(value: Any) -> str:
    names = {str: "text", bool: "a boolean", list: "a list", dict: "an object"}
    return "null" if value is None else names.get(type(value), "a number")
