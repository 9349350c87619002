"""Chooses between a document's examples and built values, and holds both to its schemas."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Api, Content
from wirewright.api.types import FILE, STRING, Field, Named, Type, without_null
from wirewright.document import Document
from wirewright.document.validation.examples import SchemaChecker, Violation
from wirewright.samples.building import Builder
from wirewright.samples.fitting import Direction, fits
from wirewright.samples.repair import Repair
from wirewright.samples.scalars import NoSample
from wirewright.samples.xml import BadXml, read_xml

_Check: TypeAlias = Callable[[Any], list[Violation]]

# A value with more parts than this gets optional fields at its top level only.
_MOST_PARTS = 60


class Samples:
    """The same arguments always give an equal value, which is the caller's to change."""

    def __init__(self, document: Document, api: Api) -> None:
        self.checker = SchemaChecker(document)
        self._definitions = api.definitions
        directions: list[Direction] = ["request", "response"]
        self._builders = {one: Builder(api.definitions, one) for one in directions}

    def value(
        self,
        type: Type,
        direction: Direction,
        *,
        schema: Any = True,
        variant: int = 0,
        name: str = "",
        depth: int = 2,
    ) -> Any:
        """Build JSON data, or raise `NoSample`.

        Built text repeats `name`. Optional fields reach `depth` levels of models at most.
        """
        builder = self._builders[direction]
        try:
            value = builder.build(type, depth, variant, name)
            if depth > 1 and _size(value) > _MOST_PARTS:
                value = builder.build(type, 1, variant, name)
            check = _remembering(partial(self._violations, schema, direction=direction))
            try:
                return _copy(Repair(builder, type, check).repaired(value, variant))
            except NoSample:
                repair = Repair(builder, type, lambda v: _as_meant(check(v)))
                return _copy(repair.repaired(value, variant))
        except RecursionError:
            raise NoSample("its required fields nest too deeply") from None

    def for_content(
        self, content: Content, direction: Direction, *, complete: bool = False
    ) -> Any:
        """Give the first valid example as JSON data, or else a built value.

        For a stream, this is one item. With `complete`, an example gains the optional
        fields that it lacks, and loses the undeclared ones.
        """
        schema = schema_of(content)
        for example in self._examples(content):
            if self._is_valid(schema, example, direction):
                if not complete:
                    return _copy(example)
                for whole in self._completed(content.type, example, direction):
                    if self._is_sound(content.type, schema, whole, direction):
                        return _copy(whole)
        return self.value(content.type, direction, schema=schema)

    def for_parameter(self, parameter: Parameter) -> Any:
        type, schema = parameter.type, parameter.schema
        for own in self._builders["request"].example(type, parameter.docs):
            # Either would change the route.
            if own not in (".", "..") and self._is_valid(schema, own, "request"):
                return _copy(own)
        return self.value(type, "request", schema=schema, name=parameter.wire_name)

    def for_field(self, field: Field) -> Any:
        """Give a value for one field of a response."""
        for own in self._builders["response"].example(field.type, field.docs):
            return _copy(own)
        return self.value(field.type, "response", name=field.wire_name, depth=0)

    def small_example(self, content: Content, most_parts: int) -> list[Any]:
        """Give the first example of a request that is valid as it stands, if any."""
        for example in self._examples(content):
            if _size(example) <= most_parts and self._is_sound(
                content.type, schema_of(content), example, "request"
            ):
                return [_copy(example)]
        return []

    def data_of(self, example: Any, content: Content) -> Any:
        """Give an example as JSON data. XML that cannot be read raises `BadXml`."""
        if content.format == "xml" and isinstance(example, str):
            return read_xml(example, content, self._definitions)
        return example

    def _examples(self, content: Content) -> Iterator[Any]:
        examples = [example.value for example in content.examples]
        if content.traits.is_streamed:
            # Text is the whole stream as it travels, and a list is its items.
            examples = [e for e in examples if not isinstance(e, str)]
            examples = [e[0] if e and isinstance(e, list) else e for e in examples]
        if isinstance(named := without_null(content.type), Named):
            examples += self._definitions[named.name].docs.examples
        for example in examples:
            if not content.traits.is_opaque:
                with suppress(BadXml):
                    yield self.data_of(example, content)
            elif fits(content.type, example, self._definitions):
                yield example

    def _completed(self, type: Type, example: Any, way: Direction) -> Iterator[Any]:
        for depth in (2, 1):
            with suppress(NoSample):
                whole = self._builders[way].complete(type, example, depth)
                if depth == 1 or _size(whole) <= _MOST_PARTS:
                    yield whole

    def _is_sound(self, type: Type, schema: Any, value: Any, way: Direction) -> bool:
        return (
            value not in (None, "", [], {})
            and fits(type, value, self._definitions, way)
            and self._is_valid(schema, value, way)
        )

    def _is_valid(self, schema: Any, value: Any, direction: Direction) -> bool:
        return schema is True or self.checker.is_valid(schema, value, direction)

    def _violations(
        self, schema: Any, value: Any, direction: Direction
    ) -> list[Violation]:
        return (
            [] if schema is True else self.checker.violations(schema, value, direction)
        )


def schema_of(content: Content) -> Any:
    """A body that is passed as it is cannot be held to a schema of its structure."""
    if content.traits.is_opaque and content.type in (FILE, STRING):
        return True
    return content.schema


def _remembering(check: _Check) -> _Check:
    """A repair comes upon the same values again and again."""
    known: dict[str, list[Violation]] = {}

    def remembered(value: Any) -> list[Violation]:
        if (key := repr(value)) not in known:
            known[key] = check(value)
        return known[key]

    return remembered


def _as_meant(violations: list[Violation]) -> list[Violation]:
    """Allow the mistakes that leave a schema with no value, though its meaning is plain.

    These are a `oneOf` whose members look alike, an `allOf` of closed objects, and a
    property whose type a child replaces.
    """
    return [
        violation
        for violation in violations
        if violation.keyword not in ("ambiguous", "unknown")
        and not (violation.keyword == "type" and violation.path)
    ]


def _size(value: Any) -> int:
    if isinstance(value, dict):
        return 1 + sum(map(_size, value.values()))
    return 1 + sum(map(_size, value)) if isinstance(value, list) else 1


def _copy(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copy(item) for key, item in value.items()}
    return [_copy(item) for item in value] if isinstance(value, list) else value
