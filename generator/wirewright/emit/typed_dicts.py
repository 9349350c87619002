"""Has datamodel-code-generator turn models into TypedDicts.

This is the only module that knows that library. It is given schemas that are rebuilt from
our records, so no extension from a document reaches it and it names nothing. A type from
outside a schema, such as another model, is given as an import. That makes the schemas
independent of each other, so they go in batches, and equal ones go once.
"""

import ast
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from wirewright.api.types import (
    NULL,
    Enumeration,
    Field,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
    walk,
    without_null,
)
from wirewright.emit.accepted_types import AcceptedTypes, is_taken_as_it_is
from wirewright.emit.escaping import literal

_BATCH = 100
_IMPORTED = "Imported"
_NAME_OR_STRING = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[A-Za-z]\w*""")
_MODULES = {
    "Literal": "typing",
    "Mapping": "collections.abc",
    "Sequence": "collections.abc",
}


class Key(NamedTuple):
    field: Field
    name: str
    annotation: str
    is_required: bool
    # The annotation names a model or another TypedDict, so it must be quoted.
    is_forward: bool


class TypedDict(NamedTuple):
    model: Model
    name: str
    keys: list[Key]
    # Some key is no Python name, so a `class` statement cannot declare it.
    is_functional: bool


class _Declaration(NamedTuple):
    is_functional: bool
    # Each key's annotation, and whether it is required.
    keys: dict[str, tuple[str, bool]]


def request_fields(model: Model) -> list[Field]:
    return [field for field in model.fields if not field.read_only]


def typed_dicts(
    models: Sequence[Model], accepted: AcceptedTypes
) -> Iterator[TypedDict]:
    imports: list[list[Type]] = [[] for _ in models]
    schemas = [json.dumps(_object(*pair)) for pair in zip(models, imports, strict=True)]
    distinct = list(dict.fromkeys(schemas))
    declared: dict[str, _Declaration] = {}
    for start in range(0, len(distinct), _BATCH):
        batch = distinct[start : start + _BATCH]
        declared |= zip(batch, _declare(batch), strict=True)
    for model, schema, imported in zip(models, schemas, imports, strict=True):
        declaration, keys = declared[schema], []
        for field in request_fields(model):
            hint, is_required = declaration.keys[field.wire_name]
            annotation = _in_scope(hint, imported, accepted)
            is_forward = any(isinstance(part, Named) for part in walk(field.type))
            keys.append(
                Key(field, field.wire_name, annotation, is_required, is_forward)
            )
        # Inside a class, Python would mangle a name with two leading underscores.
        is_mangled = any(key.name.startswith("__") for key in keys)
        yield TypedDict(
            model, model.name, keys, declaration.is_functional or is_mangled
        )


def _object(model: Model, imported: list[Type]) -> dict[str, Any]:
    fields = request_fields(model)
    return {
        "type": "object",
        "properties": {one.wire_name: _schema(one.type, imported) for one in fields},
        # A model fills in its constants.
        "required": [f.wire_name for f in fields if f.required and f.constant is None],
        "additionalProperties": False,
    }


def _schema(type: Type, imported: list[Type]) -> Mapping[str, Any]:
    match type:
        case Scalar(kind) if is_taken_as_it_is(type):
            return {"type": kind}
        case Enumeration(values) if all(isinstance(value, str) for value in values):
            return {"type": "string", "enum": values}
        case ListOf(item, positions=()):
            return {"type": "array", "items": _schema(item, imported)}
        case MapOf(value, key_patterns=()):
            return {"type": "object", "additionalProperties": _schema(value, imported)}
        case Union(members) if len(members) == 2 and NULL in members:
            return {"anyOf": [_schema(without_null(type), imported), {"type": "null"}]}
    imported.append(type)
    return {"type": "string", "customTypePath": f"types.{_IMPORTED}{len(imported) - 1}"}


def _in_scope(hint: str, imported: list[Type], accepted: AcceptedTypes) -> str:
    """A model may be called `Literal` or `Sequence`, so the module's scope gives the names."""
    scope = accepted.types.scope

    def rewrite(match: re.Match[str]) -> str:
        word = match[0]
        if word[0] in "'\"":
            return _in_our_quotes(word)
        if word.startswith(_IMPORTED):
            return accepted.of(imported[int(word.removeprefix(_IMPORTED))])
        if word in _MODULES:
            return scope.use(_MODULES[word], word)
        return word if word == "None" else scope.builtin(word)

    return _NAME_OR_STRING.sub(rewrite, hint).replace(" | None | None", " | None")


@cache
def _in_our_quotes(source: str) -> str:
    return literal(ast.literal_eval(source))


def _declare(schemas: list[str]) -> list[_Declaration]:
    # It takes most of a second to import, which only the process that gets here pays.
    from datamodel_code_generator import DataModelType, LiteralType, PythonVersion
    from datamodel_code_generator.model import get_data_model_types, typed_dict
    from datamodel_code_generator.parser.jsonschema import JsonSchemaParser

    named = ", ".join(f'"Dict{index}": {one}' for index, one in enumerate(schemas))
    kinds = get_data_model_types(DataModelType.TypingTypedDict, PythonVersion.PY_311)
    parser = JsonSchemaParser(
        f'{{"$defs": {{{named}}}}}',
        data_model_type=kinds.data_model,
        data_model_root_type=kinds.root_model,
        data_model_field_type=kinds.field_model,
        data_type_manager_type=kinds.data_type_manager,
        target_python_version=PythonVersion.PY_311,
        enum_field_as_literal=LiteralType.All,
        formatters=[],
        skip_root_model=True,
        strict_nullable=True,
        use_generic_container_types=True,
        use_standard_collections=True,
        use_union_operator=True,
    )
    parser.parse_raw()
    found = {
        one.class_name: _Declaration(
            one.is_functional_syntax,
            {f.original_name or "": _unqualified(f.type_hint) for f in one.fields},
        )
        for one in parser.results
        if isinstance(one, typed_dict.TypedDict)
    }
    return [found[f"Dict{index}"] for index in range(len(schemas))]


def _unqualified(hint: str) -> tuple[str, bool]:
    """`NotRequired` must stand outside the quotes for Python to see it."""
    inner = hint.removeprefix("NotRequired[")
    return (hint, True) if inner == hint else (inner[:-1], False)
