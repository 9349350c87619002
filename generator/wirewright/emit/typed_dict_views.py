"""Rebuilds a schema from each model, and makes a view of the TypedDict that it gives."""

import ast
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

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
from wirewright.background import Start
from wirewright.emit.accepted_types import AcceptedTypes, is_taken_as_it_is
from wirewright.emit.escaping import literal
from wirewright.emit.typed_dicts import Declaration

Declare: TypeAlias = Start[list[str], list[Declaration]]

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


def request_fields(model: Model) -> list[Field]:
    return [field for field in model.fields if not field.read_only]


class PendingTypedDicts:
    """They are declared in the background until `views` is called."""

    def __init__(self, models: Sequence[Model], declare: Declare) -> None:
        self._sources: list[tuple[Model, str, list[Type]]] = []
        for model in models:
            imported: list[Type] = []
            schema = json.dumps(_object(model, imported))
            self._sources.append((model, schema, imported))
        self._distinct = list(dict.fromkeys(schema for _, schema, _ in self._sources))
        # Without any, there is no need to wait for the library's import.
        self._declarations = declare(self._distinct) if models else list

    def views(self, accepted: AcceptedTypes) -> Iterator[TypedDict]:
        declared = dict(zip(self._distinct, self._declarations(), strict=True))
        for model, schema, imported in self._sources:
            yield _view(model, declared[schema], imported, accepted)


def _view(
    model: Model,
    declaration: Declaration,
    imported: list[Type],
    accepted: AcceptedTypes,
) -> TypedDict:
    keys = []
    for field in request_fields(model):
        hint, is_required = declaration.keys[field.wire_name]
        annotation = _in_scope(hint, imported, accepted)
        is_forward = any(isinstance(part, Named) for part in walk(field.type))
        keys.append(Key(field, field.wire_name, annotation, is_required, is_forward))
    # Inside a class, Python would mangle a name with two leading underscores.
    is_mangled = any(key.name.startswith("__") for key in keys)
    return TypedDict(model, model.name, keys, declaration.is_functional or is_mangled)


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
