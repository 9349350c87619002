# Copied from wirewright's runtime. Change that, not this file.
"""The pydantic schema behind a model's constructor, `model_validate` and `model_dump`.

It leaves checking to the model's shape, so that a model, a dict body and an assignment
are held to one set of rules. It names no other model, so building it is cheap however
large the API is.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import (
    CoreSchema,
    InitErrorDetails,
    PydanticCustomError,
    ValidationError,
    core_schema,
)

from .adapter import MISSING, Mode, Problem, Purpose, Walk
from .objects import Object


def for_callers(adapter: Object, handler: GetCoreSchemaHandler) -> CoreSchema:
    """Give the schema of a model class."""
    cls, check = adapter.cls, partial(_check, adapter)
    if _has_own_decorators(cls):
        return core_schema.no_info_before_validator_function(check, handler(cls))
    fields = {
        name: core_schema.model_field(
            core_schema.with_default_schema(_any(adapter, name), default=None),
            serialization_alias=info.alias,
        )
        for name, info in cls.model_fields.items()
    }
    loaded = core_schema.model_fields_schema(fields, extra_behavior="allow")
    return core_schema.model_schema(
        cls,
        core_schema.no_info_before_validator_function(check, loaded),
        post_init=cls.__pydantic_post_init__,
        config=core_schema.CoreConfig(
            title=cls.__name__, extra_fields_behavior="allow", hide_input_in_errors=True
        ),
        extra_behavior="allow",
    )


def _has_own_decorators(cls: Any) -> bool:
    """A user's subclass may add validators, which only pydantic's own schema runs."""
    decorators = cls.__pydantic_decorators__
    return bool(
        decorators.field_validators
        or decorators.model_validators
        or decorators.field_serializers
        or decorators.model_serializers
        or decorators.computed_fields
    )


def _any(adapter: Object, name: str) -> CoreSchema:
    def as_written(value: Any, write: core_schema.SerializerFunctionWrapHandler) -> Any:
        return write(adapter.by_any_name[name].adapter.dump(value, Purpose.PYDANTIC))

    return core_schema.any_schema(
        serialization=core_schema.wrap_serializer_function_ser_schema(
            as_written, schema=core_schema.any_schema(), when_used="json"
        )
    )


def _check(adapter: Object, data: object) -> object:
    if not isinstance(data, Mapping):
        return data
    walk = Walk(Mode.BUILD)
    fields, extra = adapter.load_fields(data, walk)
    raise_for(adapter, walk.problems)
    return fields | extra


def raise_for(adapter: Object, problems: list[Problem]) -> None:
    """Raise pydantic's own error for any problems, with none of their values in it."""
    if not problems:
        return
    details = [
        InitErrorDetails(
            type=PydanticCustomError(
                "missing" if problem.value is MISSING else "value_error",
                "{reason}",
                {"reason": problem.reason},
            ),
            loc=problem.path,
            input=None,
        )
        for problem in problems
    ]
    title = adapter.cls.__name__
    raise ValidationError.from_exception_data(title, details, hide_input=True)
