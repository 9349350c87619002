"""Builds the validators with which pydantic decodes responses at full speed.

The commonest drift, a new field or a new enum value, stays inside pydantic. Any other
sends the one record that has it to the adapters' own walk.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from pydantic_core import CoreSchema, SchemaValidator, core_schema

Define: TypeAlias = Callable[["Schemas"], CoreSchema]

CONFIG = core_schema.CoreConfig(cache_strings=False)


class Reading:
    """pydantic's context while it decodes one response. Without one, drift is an error."""

    __slots__ = ("drifted", "is_parsed", "keeps_order")

    def __init__(self, is_parsed: bool, keeps_order: bool = False) -> None:
        self.is_parsed = is_parsed
        """The input is Python data, whose numbers have every digit."""

        self.keeps_order = keeps_order
        """It matters where an undeclared field stood, which only the walk records."""

        self.drifted = False


class RoundedNumberError(Exception):
    """pydantic's JSON parser read a number that must be kept as it was written."""


def keep_exactly(value: Any, info: core_schema.ValidationInfo) -> Any:
    """Pass on undeclared data, unless a digit of it may have been lost."""
    if info.context is None:
        raise ValueError("drifted")
    waiting = [] if info.context.is_parsed else [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, float):
            raise RoundedNumberError
        if isinstance(item, dict | list):
            waiting += item.values() if isinstance(item, dict) else item
    return value


def _tolerate(value: str, info: core_schema.ValidationInfo) -> str:
    if (reading := info.context) is None:
        raise ValueError("drifted")
    reading.drifted = True
    return value


def first_of(*choices: CoreSchema) -> CoreSchema:
    """Give a schema that tries several in turn."""
    return core_schema.union_schema(list(choices), mode="left_to_right")


def nothing() -> CoreSchema:
    """Give a schema that leaves every value to the walk."""

    def reject(_: object) -> None:
        raise ValueError("not on the fast path")

    return core_schema.no_info_plain_validator_function(reject)


def or_new_member(enum: CoreSchema) -> CoreSchema:
    """Let an enum of strings take a string that it does not list."""
    text = core_schema.str_schema(strict=True)
    return first_of(
        enum, core_schema.with_info_after_validator_function(_tolerate, text)
    )


def undeclared_values() -> CoreSchema:
    """Give the schema for the values of a model's undeclared fields."""
    return first_of(
        core_schema.str_schema(strict=True),
        core_schema.with_info_plain_validator_function(keep_exactly),
    )


def undeclared_keys(python_names: frozenset[str], is_drift: bool) -> CoreSchema | None:
    """Give the schema for the keys of a model's undeclared fields."""

    def check(key: str, info: core_schema.ValidationInfo) -> str:
        # pydantic would count a field as set if an undeclared key is its Python name.
        if key in python_names:
            raise ValueError("drifted")
        if is_drift:
            if (reading := info.context) is None or reading.keeps_order:
                raise ValueError("drifted")
            reading.drifted = True
        return key

    if not (python_names or is_drift):
        return None
    return core_schema.with_info_plain_validator_function(check)


class Schemas:
    """Builds one pydantic schema, in which each named part is defined once."""

    def __init__(self, *, builds_models: bool) -> None:
        self.builds_models = builds_models
        """pydantic makes the instances. Otherwise it gives dicts, and we do."""

        self.needs_exact_numbers = False
        """pydantic's JSON parser would round a number that this schema lets through."""

        self._named: set[str] = set()
        self._waiting: list[tuple[str, Define]] = []

    def named(self, name: str, define: Define) -> CoreSchema:
        """Refer to a schema that is built later, so that cycles and long chains end."""
        if name not in self._named:
            self._named.add(name)
            self._waiting.append((name, define))
        return core_schema.definition_reference_schema(name)

    def build(self, define_root: Define) -> CoreSchema:
        """Give a schema, with all that it refers to."""
        root = define_root(self)
        definitions: list[Any] = []
        while self._waiting:
            name, define = self._waiting.pop()
            definitions.append({**define(self), "ref": name})
        return core_schema.definitions_schema(root, definitions)


class FastPath(NamedTuple):
    validator: SchemaValidator
    reads_json: bool
    """It loses nothing of JSON text. Otherwise it must be given parsed data."""


@cache
def _checks_keys_in_json() -> bool:
    """Before 2.14.2, pydantic skips `extras_keys_schema` when it reads JSON text."""
    schema = core_schema.model_fields_schema(
        {}, extra_behavior="allow", extras_keys_schema=nothing()
    )
    try:
        SchemaValidator(schema, CONFIG).validate_json('{"key": 1}')
    except ValueError:
        return True
    return False


def build(define: Define) -> FastPath:
    """Build a validator that leaves aside the classes' own, which are for callers.

    pydantic has only a private switch for that. Should it go, the validator names no
    class, which is slower and needs public interfaces alone.
    """
    schemas = Schemas(builds_models=True)
    schema = schemas.build(define)
    try:
        validator = SchemaValidator(schema, CONFIG, _use_prebuilt=False)
    except TypeError:
        schemas = Schemas(builds_models=False)
        validator = SchemaValidator(schemas.build(define), CONFIG)
    reads_json = _checks_keys_in_json() and not schemas.needs_exact_numbers
    return FastPath(validator, reads_json)
