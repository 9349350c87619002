"""Has datamodel-code-generator turn the schemas of fields into pydantic declarations.

This is the only module that knows that library. It is given schemas rebuilt from our
records, so no name or extension from a document reaches it. Whatever it would name or
import by itself (a model, a date, a nested type with limits) is a placeholder, and so
fields that differ only there are worked out once.
"""

import ast
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from wirewright.api.types import Enumeration, ListOf, MapOf, Scalar, Type, Union
from wirewright.emit.escaping import literal
from wirewright.emit.type_rendering import TypeRenderer

_PLAIN_KINDS = ("boolean", "integer", "number", "string")


class Request(NamedTuple):
    """A field's schema as JSON, and the types that its placeholders stand for."""

    schema: str
    placeholders: tuple[Type, ...]

    @classmethod
    def of(cls, type: Type) -> "Request":
        placeholders: list[Type] = []
        schema = _schema(type, placeholders, is_outermost=True)
        return cls(json.dumps(schema), tuple(placeholders))


def _schema(type: Type, placeholders: list[Type], is_outermost: bool = False) -> Any:
    limits = dict(getattr(type, "limits", ()))
    is_plain = is_outermost or not limits
    match type:
        case Scalar(kind) if kind in _PLAIN_KINDS and is_plain:
            return {"type": kind, **limits}
        case Enumeration(values, ()) if all(isinstance(value, str) for value in values):
            return {"type": "string", "enum": values}
        case ListOf(item) if is_plain and (is_outermost or not type.unique):
            return {"type": "array", "items": _schema(item, placeholders), **limits}
        case MapOf(value) if not limits:
            return {
                "type": "object",
                "additionalProperties": _schema(value, placeholders),
            }
        case Union(members) if is_outermost:
            return {"anyOf": [_schema(member, placeholders) for member in members]}
    placeholders.append(type)
    return {
        "type": "string",
        "customTypePath": f"placeholders.T{len(placeholders) - 1}",
    }


class Declarations:
    """The declarations of a set of fields."""

    def __init__(self, types: Iterable[Type]) -> None:
        schemas = list(dict.fromkeys(Request.of(type).schema for type in types))
        declared = _declare(schemas) if schemas else []
        self._trees = {
            schema: ast.parse(text, mode="eval").body
            for schema, text in zip(schemas, declared, strict=True)
        }

    def spell(
        self, type: Type, type_renderer: TypeRenderer
    ) -> tuple[str, dict[str, str], list[str]]:
        """Give a field's annotation, its arguments to `Field`, and its other notes."""
        request = Request.of(type)
        if request.placeholders == (type,):
            return (
                type_renderer.outline(type, type_renderer.checked),
                type_renderer.limits(type),
                type_renderer.markers(type),
            )
        tree, keywords = self._trees[request.schema], {}
        match tree:
            case ast.Subscript(
                ast.Name("Annotated"), ast.Tuple([inner, ast.Call() as field])
            ):
                tree = inner
                keywords = {
                    str(k.arg): literal(ast.literal_eval(k.value))
                    for k in field.keywords
                }
        # Lower limits read better first.
        keywords = {name: keywords[name] for name in type_renderer.limits(type)}
        return (
            _source(tree, request, type_renderer),
            keywords,
            type_renderer.markers(type),
        )


def _source(node: ast.expr, request: Request, type_renderer: TypeRenderer) -> str:
    """Write a declaration again, with names and strings as the module needs them."""
    match node:
        case ast.Name("Literal"):
            return type_renderer.scope.typing("Literal")
        case ast.Name(name) if name.startswith("T"):
            return type_renderer.checked(request.placeholders[int(name[1:])])
        case ast.Name(name):
            return type_renderer.scope.builtin(name)
        case ast.Subscript(outer, inner):
            return f"{_source(outer, request, type_renderer)}[{_source(inner, request, type_renderer)}]"
        case ast.Tuple(items):
            return ", ".join(_source(item, request, type_renderer) for item in items)
        case ast.BinOp(left, _, right):
            return f"{_source(left, request, type_renderer)} | {_source(right, request, type_renderer)}"
    return literal(ast.literal_eval(node))


def _declare(schemas: list[str]) -> list[str]:
    from datamodel_code_generator import DataModelType, LiteralType, PythonVersion
    from datamodel_code_generator.model import get_data_model_types
    from datamodel_code_generator.parser.jsonschema import JsonSchemaParser

    properties = {f"f{n}": json.loads(schema) for n, schema in enumerate(schemas)}
    document = {
        "type": "object",
        "properties": properties,
        "required": list(properties),
    }
    kinds = get_data_model_types(
        DataModelType.PydanticV2BaseModel, PythonVersion.PY_311
    )
    parser = JsonSchemaParser(
        json.dumps(document),
        data_model_type=kinds.data_model,
        data_model_root_type=kinds.root_model,
        data_model_field_type=kinds.field_model,
        data_type_manager_type=kinds.data_type_manager,
        target_python_version=PythonVersion.PY_311,
        enum_field_as_literal=LiteralType.All,
        field_constraints=True,
        formatters=[],
        use_annotated=True,
        use_standard_collections=True,
        use_union_operator=True,
    )
    parser.parse_raw()
    [model] = parser.results
    return [field.annotated or field.type_hint for field in model.fields]
