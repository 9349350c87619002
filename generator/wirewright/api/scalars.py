"""Types for strings, numbers and enums, with their limits."""

import json
import math
from typing import Any

from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged
from wirewright.api.types import FILE, NULL, Enumeration, Limits, Scalar, Type
from wirewright.document.normalize.schemas import JAVASCRIPT_LITERAL

_LOWER = ("minLength", "minItems", "minProperties", "minimum", "exclusiveMinimum")
_BOUNDS = ("minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum")
_ENCODINGS = {"byte": "base64", "base64": "base64", "base64url": "base64url"}
_ROUNDED_UP = ("minimum", "exclusiveMaximum")


def limits_of(merged: Merged, *keywords: str) -> Limits:
    """Give the tightest value of each keyword. A length of at least 0 is no limit."""
    found = []
    for keyword in keywords:
        if keyword in merged.keywords:
            values = merged.values(keyword)
            limit = max(values) if keyword in _LOWER else min(values)
            if keyword in _BOUNDS:
                found += [(keyword, limit)] if abs(limit) != math.inf else []
            elif limit > 0 or (limit == 0 and keyword not in _LOWER):
                found.append((keyword, int(limit)))
    return tuple(found)


def scalar_of(kind: str, merged: Merged, catalogue: Catalogue) -> Type:
    keywords = merged.keywords
    format = keywords.get("format")
    if kind == "string":
        return _string(merged, catalogue)
    if kind == "boolean":
        return Scalar("boolean")
    if epoch := keywords.get("x-wirewright-epoch"):
        return Scalar(epoch["as"], epoch=epoch["unit"])
    limits = limits_of(merged, *_BOUNDS)
    if keywords.get("multipleOf", 0) > 0:
        limits += (("multipleOf", keywords["multipleOf"]),)
    if kind == "integer":
        return Scalar("integer", tuple(map(_whole, limits)), format=format)
    return Scalar("decimal" if format == "decimal" else "number", limits, format=format)


def _whole(limit: tuple[str, Any]) -> tuple[str, Any]:
    keyword, value = limit
    if keyword == "multipleOf":
        return keyword, int(value) if value == int(value) else value
    return keyword, math.ceil(value) if keyword in _ROUNDED_UP else math.floor(value)


def is_file(merged: Merged) -> bool:
    keywords = merged.keywords
    media_type = keywords.get("contentMediaType", "text/plain")
    is_text = media_type.startswith("text/") or media_type.endswith(
        ("json", "xml", "jwt")
    )
    return keywords.get("format") == "binary" or not (
        is_text or "contentEncoding" in keywords
    )


def _string(merged: Merged, catalogue: Catalogue) -> Type:
    format = merged.keywords.get("format")
    if is_file(merged):
        return FILE
    pattern = _pattern(merged, catalogue)
    if format in ("date", "date-time"):
        return Scalar(format, time_pattern=pattern)
    limits = limits_of(merged, "minLength", "maxLength")
    limits += (("pattern", pattern),) if pattern else ()
    if format == "decimal":
        return Scalar("decimal-text", limits, format=format)
    encoding = merged.keywords.get("contentEncoding") or format or ""
    return Scalar(
        "string", limits, format=format, encoding=_ENCODINGS.get(encoding.lower())
    )


def _pattern(merged: Merged, catalogue: Catalogue) -> str | None:
    for part in merged.having("pattern")[-1:]:
        if is_usable(pattern := part.schema["pattern"]):
            return str(pattern) or None
        catalogue.warn(
            part.schema,
            "pattern",
            "this pattern cannot be used, so values are not checked against it",
            "Write a regular expression without slashes around it, that Python reads.",
            "unusable pattern",
        )
    return None


def is_usable(pattern: str) -> bool:
    from wirewright.runtime.text import patterns

    return (
        not JAVASCRIPT_LITERAL.fullmatch(pattern)
        and patterns.compiled(pattern) is not None
    )


def choice_of(merged: Merged, catalogue: Catalogue) -> Type | None:
    """Give the type of an enum, or None if its members cannot be of its type."""
    listed = [value for value in merged.enum or () if value is not None]
    if not listed:
        return NULL
    types = [one for one in merged.declared_types if one != "null"]
    values = [v for v in listed if _is_of(v, types) and v not in (math.inf, -math.inf)]
    if len(values) < len(listed):
        part = (merged.having("enum") or merged.having("const"))[-1]
        catalogue.warn(
            part.schema,
            "enum" if "enum" in part.schema else "const",
            f"some of these values are not of type {' or '.join(types) or 'number'}, "
            "so the list is not enforced",
            "Write the values in the schema's type.",
            "enum of another type",
        )
        return None
    spellings = merged.keywords.get("x-wirewright-xml-values", {})
    return Enumeration(tuple(values), tuple(spellings.items()))


def as_type(value: Any, types: list[str]) -> Any:
    """Convert a scalar that was written in another type than its schema's."""
    if _is_of(value, types) or isinstance(value, dict | list):
        return value
    if "string" in types:
        return json.dumps(value)
    try:
        parsed = json.loads(value) if isinstance(value, str) else value
    except ValueError:
        return value
    return parsed if _is_of(parsed, types) else value


def _is_of(value: Any, types: list[str]) -> bool:
    kinds = {
        str: ("string",),
        bool: ("boolean",),
        int: ("integer", "number"),
        float: (
            ("number", "integer")
            if isinstance(value, float) and value.is_integer()
            else ("number",)
        ),
        list: ("array",),
        dict: ("object",),
    }
    return not types or any(kind in types for kind in kinds.get(type(value), ()))
