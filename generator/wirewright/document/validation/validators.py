"""Compiles a document's schemas, at a cost that grows with its size and no faster.

jsonschema-rs compiles all that a schema refers to, and shares nothing between validators. In a
densely linked document, each would hold most of the document. So a named schema is compiled on
its own, when a value first reaches it, and a custom keyword stands for the refs to it.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import jsonschema_rs

from wirewright.document.grammar import OBJECTS
from wirewright.document.validation.dialect import Dialect, key_of
from wirewright.document.validation.violations import NAMED, Violation, explain

# Checks of an unnamed schema come in runs, so the recent ones serve as well as all.
_KEPT = 256
_SAME_VALUE = {"allOf", "anyOf", "oneOf", "if", "then", "else", "not"}
_SAME_VALUE |= {"dependentSchemas"}


class TooComplexError(Exception):
    """A schema is past the library's limits."""


class Validators:
    """Those of one direction."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._unnamed = lru_cache(_KEPT)(self._compile_unnamed)
        self._members = lru_cache(_KEPT)(self._compile_members)
        self._named = cache(self._compile_named)
        self._definition = cache(dialect.definition)
        self._raised: list[BaseException] = []
        self._keywords = {NAMED: self._keyword()}

    def is_valid(self, schema: Any, value: Any) -> bool:
        try:
            return bool(self._unnamed(_Identity(schema)).is_valid(value))
        finally:
            if self._raised:
                raise self._raised.pop()

    def violations(self, schema: Any, value: Any) -> list[Violation]:
        validator = self._unnamed(_Identity(schema))
        try:
            if validator.is_valid(value):
                return []
            return explain(validator.iter_errors(value), self)
        finally:
            if self._raised:
                raise self._raised.pop()

    def member_errors(self, union: int, value: Any) -> list[Any]:
        return [member.iter_errors(value) for member in self._members(union)]

    def named_errors(self, key: str, value: Any) -> Iterator[Any]:
        errors: Iterator[Any] = self._named(key).iter_errors(value)
        return errors

    def _compile_unnamed(self, identity: "_Identity") -> Any:
        try:
            return self._compile(self._dialect.rewrite(identity.schema))
        except RecursionError:
            raise TooComplexError from None

    def _compile_members(self, union: int) -> list[Any]:
        return [self._compile(member) for member in self._dialect.unions[union]]

    def _compile_named(self, key: str) -> Any:
        return self._compile(self._definition(key), keeps_refs=True)

    def _compile(self, plain: Any, keeps_refs: bool = False) -> Any:
        kept: list[str] = []
        schema = _delegating(plain, keeps_refs, kept)
        definitions = {}
        while kept:
            if (key := kept.pop()) not in definitions:
                definitions[key] = _delegating(self._definition(key), True, kept)
        try:
            return jsonschema_rs.Draft202012Validator(
                {**schema, "$defs": definitions} if definitions else schema,
                keywords=self._keywords,
                validate_formats=True,
                offline=True,
            )
        except ValueError:
            raise TooComplexError from None

    def _keyword(self) -> type:
        named, raised = self._named, self._raised

        class Named:
            def __init__(self, parent: Any, key: str, path: Any) -> None:
                self._key = key

            def validate(self, value: Any) -> None:
                try:
                    if raised or named(self._key).is_valid(value):
                        return
                except BaseException as error:
                    # The library would take any exception for a verdict, even Ctrl-C.
                    raised[:] = [error]
                    raise
                raise ValueError(self._key)

        return Named


def _delegating(schema: Any, keeps_refs: bool, kept: list[str]) -> Any:
    """Copy a rewritten schema, with `NAMED` for its refs. `kept` gains those that stay.

    A ref stays where it describes the same value as a named schema, since the library must
    see a cycle to cut it, or as an `unevaluated` keyword, which looks through it.
    """
    if not isinstance(schema, dict):
        return schema
    if "unevaluatedProperties" in schema or "unevaluatedItems" in schema:
        keeps_refs = True
    copy, holds = schema.copy(), OBJECTS["schema"]
    for keyword in schema.keys() & holds.keys():
        value, keeps = schema[keyword], keeps_refs and keyword in _SAME_VALUE
        if holds[keyword] == "schema":
            copy[keyword] = _delegating(value, keeps, kept)
        elif holds[keyword] == "[schema]":
            copy[keyword] = [_delegating(one, keeps, kept) for one in value]
        else:
            copy[keyword] = {n: _delegating(s, keeps, kept) for n, s in value.items()}
    if "$ref" in schema and keeps_refs:
        kept.append(key_of(schema["$ref"]))
    elif "$ref" in schema:
        copy[NAMED] = key_of(copy.pop("$ref"))
    return copy


class _Identity:
    """A schema as a key. It holds the schema, so that its id stays its own."""

    def __init__(self, schema: Any) -> None:
        self.schema = schema
        is_bare_ref = isinstance(schema, dict) and schema.keys() == {"$ref"}
        self._key = schema["$ref"] if is_bare_ref else id(schema)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and self._key == other._key
