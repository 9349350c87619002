"""Compiles a document's schemas, at a cost that grows with its size and no faster.

jsonschema-rs compiles all that a schema refers to, and shares nothing between validators. In a
densely linked document, each would hold most of the document. So the named schemas are compiled
together, once, and any other schema asks that validator wherever it has a `$ref`.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any

import jsonschema_rs

from wirewright.document.validation.dialect import (
    URI,
    Dialect,
    key_of,
    with_refs_as,
)
from wirewright.document.validation.violations import NAMED, Violation, explain

# Checks of one schema come in runs, so a few recent validators serve as well as all.
_KEPT = 512


class Validators:
    """Those of one direction. Each method raises `ValueError` past the library's limits."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._of = lru_cache(_KEPT)(self._compile_schema)
        self._members = lru_cache(_KEPT)(self._compile_members)
        self._interruptions: list[BaseException] = []

    def of(self, schema: Any) -> Any:
        return self._of(_Identity(schema))

    def violations(self, validator: Any, value: Any) -> list[Violation]:
        try:
            if validator.is_valid(value):
                return []
            return explain(validator.iter_errors(value), self)
        finally:
            if self._interruptions:
                raise self._interruptions.pop()

    def member_errors(self, union: int, value: Any) -> list[Any]:
        return [member.iter_errors(value) for member in self._members(union)]

    def named_errors(self, key: str, value: Any) -> Iterator[Any]:
        errors: Iterator[Any] = self._named.iter_errors({key: value})
        return errors

    def _compile_schema(self, identity: "_Identity") -> Any:
        return self._compile(self._dialect.rewrite(identity.schema))

    def _compile_members(self, union: int) -> list[Any]:
        return [self._compile(member) for member in self._dialect.unions[union]]

    def _compile(self, plain: Any) -> Any:
        delegating = with_refs_as(NAMED, plain)
        if delegating is plain:
            return _validator(plain)
        if delegating is None or self._named is None:
            return _validator(plain, registry=self._registry)
        return _validator(delegating, keywords={NAMED: self._keyword})

    @cached_property
    def _registry(self) -> Any:
        return jsonschema_rs.Registry([(URI, self._dialect.definitions())])

    @cached_property
    def _named(self) -> Any:
        """Checks `{key: value}`. None where one schema would spoil it for all the others."""
        definitions = self._dialect.definitions()
        refs = {key: {"$ref": f"#/$defs/{key}"} for key in definitions["$defs"]}
        try:
            return _validator({"$id": URI, **definitions, "properties": refs})
        except ValueError:
            return None

    @cached_property
    def _keyword(self) -> type:
        named, interruptions = self._named, self._interruptions

        class Named:
            def __init__(self, parent: Any, ref: str, path: Any) -> None:
                self._key = key_of(ref)

            def validate(self, value: Any) -> None:
                try:
                    if named.is_valid({self._key: value}):
                        return
                except BaseException as error:
                    # The library would take Ctrl-C, like any exception, for a verdict.
                    interruptions[:] = [error]
                    raise
                raise ValueError(self._key)

        return Named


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


def _validator(plain: Any, **options: Any) -> Any:
    return jsonschema_rs.Draft202012Validator(
        plain, validate_formats=True, offline=True, **options
    )
