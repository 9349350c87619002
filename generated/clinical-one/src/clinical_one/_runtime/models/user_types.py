# Copied from wirewright's runtime. Change that, not this file.
"""Types that no document gives, and a user's subclass may: pydantic handles them."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import pydantic
from pydantic_core import CoreSchema, ValidationError

from .adapter import MISSING, Adapter, Problem, Purpose, Walk
from .fast_path import Schemas


class UserType(Adapter):
    """Such as an `Enum`, a `set` or another pydantic model."""

    def __init__(self, annotation: Any) -> None:
        self.annotation = annotation
        self.expected = f"a {getattr(annotation, '__name__', annotation)}"

    @cached_property
    def _pydantic(self) -> "pydantic.TypeAdapter[Any]":
        try:
            return pydantic.TypeAdapter(self.annotation)
        except pydantic.PydanticSchemaGenerationError:
            instance_of: Any = pydantic.InstanceOf
            return pydantic.TypeAdapter(instance_of[self.annotation])

    def fits(self, value: object) -> bool:
        return value is not None

    def load(self, value: Any, walk: Walk) -> Any:
        return validated(self._pydantic.validate_python, value, walk)

    def dump(self, value: Any, purpose: Purpose) -> Any:
        return self._pydantic.dump_python(
            value, mode="json", by_alias=True, warnings=False
        )

    def schema(self, schemas: Schemas) -> CoreSchema:
        return self.schema_from_load()


def validated(validate: Callable[[Any], Any], value: object, walk: Walk) -> Any:
    """Run one of pydantic's validators as part of a walk."""
    try:
        return validate(value)
    except ValidationError as error:
        for each in error.errors(include_url=False):
            given = MISSING if each["type"] == "missing" else each["input"]
            walk.problems.append(Problem(each["loc"], each["msg"], given))
        return value
