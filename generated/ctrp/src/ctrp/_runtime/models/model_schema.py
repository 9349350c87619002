# Copied from wirewright's runtime. Change that, not this file.
"""The pydantic schema behind a model's constructor, `model_validate` and `model_dump`.

It leaves the document's rules to the model's adapter, so that a model, a dict body and an
assignment are held to one set of them. A generated class names no other model in its
schema, so building it is cheap however large the API is. A user's subclass gets
pydantic's own schema, with the adapter in place of the types of the document's fields.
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
from .annotations import is_from_document
from .objects import Object

ASSIGNING = object()
"""pydantic's context while it validates an assignment."""

_VALIDATORS = ("function-before", "function-after", "function-wrap")


def for_callers(adapter: Object, handler: GetCoreSchemaHandler) -> CoreSchema:
    """Give the schema of a model class."""
    cls = adapter.cls
    if not adapter.is_generated or _has_decorators(cls):
        return _for_subclass(adapter, handler)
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
        core_schema.no_info_before_validator_function(partial(_check, adapter), loaded),
        post_init=cls.__pydantic_post_init__,
        config=core_schema.CoreConfig(
            title=cls.__name__, extra_fields_behavior="allow", hide_input_in_errors=True
        ),
        extra_behavior="allow",
        ref=f"{cls.__module__}.{cls.__qualname__}:{id(cls)}",
    )


def _has_decorators(cls: Any) -> bool:
    """A user's template may add these, which only pydantic's own schema runs."""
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
        return write(adapter.by_attribute[name].adapter.dump(value, Purpose.PYDANTIC))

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


def _for_subclass(adapter: Object, handler: GetCoreSchemaHandler) -> CoreSchema:
    cls = adapter.cls
    schema = handler(cls)
    holder: Any = handler.resolve_ref_schema(schema)
    while "schema" in holder:
        if holder["type"] == "model" and hasattr(cls.__init__, "only_renames"):
            holder["custom_init"] = False
        if holder["schema"]["type"] == "model-fields":
            break
        holder = holder["schema"]
    # A subclass may have replaced the validation of its fields altogether.
    if "schema" not in holder:
        return schema
    for name, field in holder["schema"]["fields"].items():
        if is_from_document(cls, name):
            _replace_type(adapter, name, field)
    if cls.model_config.get("extra") == "allow":
        holder["schema"] = core_schema.with_info_before_validator_function(
            partial(_check_undeclared, adapter), holder["schema"]
        )
    return schema


def _replace_type(adapter: Object, name: str, holder: Any) -> None:
    """Put the adapter beneath a field's default and the user's own validators."""
    decorators = adapter.cls.__pydantic_decorators__

    def count(found: Mapping[str, Any]) -> int:
        return sum(not {name, "*"}.isdisjoint(d.info.fields) for d in found.values())

    if holder["schema"]["type"] == "default":
        holder = holder["schema"]
    for _ in range(count(decorators.field_validators) + count(decorators.validators)):
        if holder["schema"]["type"] not in _VALIDATORS:
            return
        holder = holder["schema"]
    config = adapter.cls.model_config
    checked: Any = core_schema.no_info_after_validator_function(
        partial(_check_field, adapter, name, config), _any(adapter, name)
    )
    if count(decorators.field_serializers) and "serialization" in holder["schema"]:
        checked["serialization"] = holder["schema"]["serialization"]
    holder["schema"] = checked


def _check_field(adapter: Object, name: str, config: Any, value: Any) -> Any:
    if isinstance(value, str):
        value = value.strip() if config.get("str_strip_whitespace") else value
        value = value.lower() if config.get("str_to_lower") else value
        value = value.upper() if config.get("str_to_upper") else value
    walk = Walk(Mode.BUILD)
    loaded = adapter.load_member(adapter.by_attribute[name], name, value, walk)
    raise_for(adapter, [each._replace(path=each.path[1:]) for each in walk.problems])
    return loaded


def _check_undeclared(
    adapter: Object, data: object, info: core_schema.ValidationInfo
) -> object:
    # Under `validate_assignment`, pydantic passes what the model already holds.
    if not isinstance(data, Mapping) or info.context is ASSIGNING:
        return data
    walk, checked = Walk(Mode.BUILD), dict(data)
    declared = {*adapter.by_attribute}
    for field in adapter.cls.model_fields.values():
        for alias in getattr(
            field.validation_alias, "choices", [field.validation_alias]
        ):
            declared.add(getattr(alias, "path", [alias])[0])
    for key, value in data.items():
        if key not in declared:
            checked[key] = adapter.load_additional(str(key), value, walk)
        member = adapter.by_wire_name.get(key)
        if member and member.name not in adapter.by_wire_name and member.name in data:
            walk.add_error(value, "is given under both of its names", "type", key)
    raise_for(adapter, walk.problems)
    return checked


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
