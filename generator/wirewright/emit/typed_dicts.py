"""Has datamodel-code-generator turn models into TypedDicts.

This is the only module that knows that library. It is given schemas that are rebuilt from
our records, so no extension from a document reaches it and it names nothing. A type from
outside a schema, such as another model, is given as an import. That makes the schemas
independent of each other, so they go in batches, and equal ones go once.
"""

from typing import NamedTuple

_BATCH = 100


class Declaration(NamedTuple):
    is_functional: bool
    # Each key's annotation, and whether it is required.
    keys: dict[str, tuple[str, bool]]


def declare(schemas: list[str]) -> list[Declaration]:
    """Give a TypedDict for each schema, which is JSON text."""
    return [
        one
        for start in range(0, len(schemas), _BATCH)
        for one in _declare(schemas[start : start + _BATCH])
    ]


def warm_up() -> None:
    """Pay for the library's import and first use ahead of time."""
    declare(['{"type": "object", "properties": {"name": {"type": "string"}}}'])


def _declare(schemas: list[str]) -> list[Declaration]:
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
        one.class_name: Declaration(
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
