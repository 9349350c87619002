"""Where a document departs from the version of the specification that it declares.

These are openapi-spec-validator's checks, made fast enough for every build. Its schemas run on
jsonschema-rs directly, and its commonest other rules on the loaded tree. `spec_validator` runs
the package itself, which is slow to import and loses the causes of an error.
"""

import json
import re
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jsonschema_rs

from wirewright.diagnostics import Diagnostic, Position
from wirewright.document.grammar import OBJECTS, operations, walk
from wirewright.document.model import Document
from wirewright.document.source.source_map import Node, did_you_mean
from wirewright.document.validation.dialect import compiles
from wirewright.document.validation.examples import SchemaChecker, position_of
from wirewright.document.validation.violations import Violation, explain

_VARIABLE = re.compile(r"\{([^{}]+)\}")
# Read as written, quoted or not.
_QUOTES_OPTIONAL = ("version", "title", "default")


def check_conformance(document: Document) -> list[Diagnostic]:
    """Warnings, in a fixed order, of what loading has not already reported."""
    said = {found.position for found in document.reported}
    found = [
        *_structure(document, said),
        *_operations(document),
        *_tags(document),
        *_schemas(document),
    ]
    return [one for one in dict.fromkeys(found) if one.position not in said]


def _specification(version: str) -> Node:
    package = find_spec("openapi_spec_validator")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("openapi-spec-validator is not installed")
    path = Path(package.origin).parent / f"resources/schemas/v{version}/schema.json"
    schema: Node = json.loads(path.read_text(encoding="utf-8"))
    if version in ("3.1", "3.2"):
        _correct(schema["$defs"])
    return schema


def _correct(definitions: Node) -> None:
    """Follow the specification's text where its published schema departs from it."""
    link = definitions["link"]["properties"]
    link.pop("body", None)
    link |= {"server": {"$ref": "#/$defs/server"}, "parameters": {"type": "object"}}
    # In the part that they share, the rule would make both keys unknown as well.
    definitions["examples"].pop("not", None)
    for name in ("parameter", "header", "media-type"):
        rules = definitions[name].setdefault("allOf", [])
        rules.append({"not": {"required": ["example", "examples"]}})


def as_declared(document: Document) -> Node:
    """The document as written, with its version in full and as text."""
    written = document.as_written
    return {
        **written,
        "openapi" if "openapi" in written else "swagger": document.version,
    }


def specification_name(document: Document) -> str:
    version = document.version[:3]
    return "Swagger 2.0" if version == "2.0" else f"OpenAPI {version}"


def structural_violations(document: Document, *, formats: bool) -> list[Violation]:
    declared = as_declared(document)
    validator = jsonschema_rs.validator_for(
        _specification(document.version[:3]), validate_formats=formats, offline=True
    )
    if validator.is_valid(declared):
        return []
    return explain(validator.iter_errors(declared))


def _structure(document: Document, said: set[Position | None]) -> Iterator[Diagnostic]:
    name = specification_name(document)
    for violation in structural_violations(document, formats=False):
        if _is_known(document, violation, said):
            continue
        subject = ".".join(map(str, violation.path[-2:]))
        message = (
            f"`{subject}` {violation.message}" if subject else f"it {violation.message}"
        )
        hint = f"Write it as {name} requires."
        if violation.keyword == "unknown":
            key = str(violation.path[-1])
            message = f"`{key}` is not allowed here"
            fields = {field for fields in OBJECTS.values() for field in fields}
            hint = "Move it, remove it, or start an extension's name with `x-`."
            hint = hint if key in fields else did_you_mean(key, fields, hint)
        position = position_of(document, document.as_written, violation.path)
        kind = f"invalid-{violation.keyword}"
        yield Diagnostic(
            "warning", f"not valid {name}: {message}", position, hint, kind
        )


def _is_known(
    document: Document, violation: Violation, said: set[Position | None]
) -> bool:
    """Whether loading has reported this already, at a place close by, or accepts it."""
    path = violation.path
    if violation.keyword == "type" and path and path[-1] in _QUOTES_OPTIONAL:
        return True
    if not said:
        return False
    value: Any = document.as_written
    for step in path:
        if isinstance(value, dict):
            value = value.get(str(step))
        elif isinstance(value, list):
            value = value[int(step)]
    nearby = [path[:-1]] if path and violation.keyword != "unknown" else []
    if isinstance(value, dict) and violation.keyword != "unknown":
        nearby += [(*path, key) for key in value]
    return any(
        position_of(document, document.as_written, near) in said for near in nearby
    )


def _warning(
    document: Document,
    at: Any,
    key: str | int | None,
    message: str,
    hint: str,
    kind: str,
) -> Diagnostic:
    return Diagnostic("warning", message, document.position(at, key), hint, kind)


def _operations(document: Document) -> Iterator[Diagnostic]:
    owners: dict[str, str] = {}
    for path, method, operation in operations(document.root):
        route = f"{method} {path}"
        name = operation.get("operationId")
        if name is not None and owners.setdefault(name, route) != route:
            message = f"the operationId `{name}` is already that of {owners[name]}"
            hint = "Give each operation an id of its own."
            yield _warning(
                document, operation, "operationId", message, hint, "duplicate-id"
            )
        variables = _VARIABLE.findall(path)
        declared = {
            p["name"]: p for p in operation.get("parameters", ()) if p["in"] == "path"
        }
        for variable in variables:
            if variable not in declared:
                message = f"`{{{variable}}}` in {route} has no parameter"
                hint = f"Declare `{variable}` with `in: path`."
                yield _warning(
                    document, operation, None, message, hint, "undeclared-path"
                )
        for name, parameter in declared.items():
            if name not in variables:
                message = f"the path parameter `{name}` is not in `{path}`"
                hint = did_you_mean(
                    name, variables, "Add it to the path, or change `in`."
                )
                yield _warning(
                    document, parameter, "name", message, hint, "unused-path"
                )


def _tags(document: Document) -> Iterator[Diagnostic]:
    tags: dict[str, Node] = {}
    for tag in document.root.get("tags", ()):
        if tags.setdefault(tag["name"], tag) is not tag:
            message = f"the tag `{tag['name']}` is declared twice"
            yield _warning(
                document, tag, "name", message, "Remove one.", "duplicate-tag"
            )
    for name, tag in tags.items():
        above: list[str] = []
        parent = tag.get("parent")
        while parent in tags and parent not in above:
            above.append(parent)
            parent = tags[parent].get("parent")
        if name in above:
            message, hint = (
                f"the tag `{name}` is its own ancestor",
                "Remove a `parent`.",
            )
        elif parent is not None and not above:
            message = f"the parent tag `{parent}` is not declared"
            hint = did_you_mean(parent, tags, "Add it to `tags`.")
        else:
            continue
        yield _warning(document, tag, "parent", message, hint, "tag-parent")


def _schemas(document: Document) -> Iterator[Diagnostic]:
    checker = SchemaChecker(document)
    for kind, schema in walk(document.root):
        if kind != "schema":
            continue
        if "default" in schema:
            for violation in checker.violations(schema, schema["default"], None)[:1]:
                message = f"the default breaks its schema: {'' if violation.path else 'it '}{violation}"
                hint = "Correct the default, or remove it."
                yield _warning(
                    document, schema, "default", message, hint, "invalid-default"
                )
        if "pattern" in schema and not compiles(schema["pattern"]):
            message = "the pattern is not an ECMA-262 regular expression"
            hint = "Correct it, or remove it."
            yield _warning(document, schema, "pattern", message, hint, "invalid-regex")
        if "allOf" in schema and "required" in schema:
            names = _property_names(document, schema)
            for index, name in enumerate(schema["required"]):
                if name not in names:
                    message = f"`{name}` is required, but is not one of the properties"
                    hint = did_you_mean(
                        name, names, "Declare it, or take it off the list."
                    )
                    at = schema["required"]
                    yield _warning(
                        document, at, index, message, hint, "undeclared-required"
                    )


def _property_names(document: Document, schema: Node) -> set[str]:
    names: set[str] = set()
    stack, seen = [schema], set()
    while stack:
        part = stack.pop()
        if isinstance(part, dict) and id(part) not in seen:
            seen.add(id(part))
            names.update(part.get("properties", ()))
            for composition in ("allOf", "anyOf", "oneOf"):
                stack += part.get(composition, ())
            if "$ref" in part:
                stack.append(document.schema(part["$ref"]))
    return names
