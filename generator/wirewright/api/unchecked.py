"""Warns of each rule of a schema that the SDK does not hold values to."""

from collections.abc import Iterator
from typing import Any

from wirewright.api.catalogue import Branching, Catalogue
from wirewright.api.merging import Merged, Part

# Each with the values under which it rules nothing out.
_NEVER_CHECKED: dict[str, tuple[Any, ...]] = {
    "$dynamicRef": (),
    "contains": (),
    "dependencies": ({},),
    "dependentRequired": ({},),
    "dependentSchemas": ({},),
    "if": (),
    "not": (False,),
    "propertyNames": ({}, True, {"type": "string"}),
    "unevaluatedItems": ({}, True),
}
_RULES_BY_TYPE = {
    "object": ("minProperties", "maxProperties", "unevaluatedProperties"),
    "array": ("items", "prefixItems", "minItems", "maxItems", "uniqueItems"),
    "string": ("pattern", "minLength", "maxLength"),
    "number": (
        "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf",
    ),
}  # fmt: skip
_NO_RULE: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("minProperties", "minItems", "minLength", "uniqueItems"), (0,)),
    **dict.fromkeys(("items", "unevaluatedProperties"), ({}, True)),
}
_TELLS_APART = {"enum", "const", "format", "pattern", "not"}
_HINT = "Nothing needs fixing; the server still checks it."


def report(catalogue: Catalogue, part: Part, keyword: str) -> None:
    message = f"the SDK does not check values against this `{keyword}`"
    catalogue.warn(part.schema, keyword, message, _HINT, f"unchecked {keyword}")


def report_false(catalogue: Catalogue, node: Any, key: str | int) -> None:
    message = "the SDK does not reject values for this `false` schema"
    catalogue.warn(node, key, message, _HINT, "unchecked false")


def report_keywords(catalogue: Catalogue, merged: Merged) -> None:
    """Report what is not checked, whatever the schema becomes."""
    for part in merged.written:
        schema = part.schema
        for keyword in sorted(_NEVER_CHECKED.keys() & schema.keys()):
            if schema[keyword] not in _NEVER_CHECKED[keyword]:
                report(catalogue, part, keyword)
        for keyword in ("allOf", "prefixItems", "anyOf", "oneOf"):
            listed = schema.get(keyword, ())
            if False in listed and (
                keyword in ("allOf", "prefixItems") or all(s is False for s in listed)
            ):
                report_false(catalogue, listed, listed.index(False))
        if merged.is_reference:
            _report_rules(catalogue, part, _RULES_BY_TYPE["object"][:2])


def report_plain(catalogue: Catalogue, merged: Merged, is_model: bool) -> None:
    """Report what is not checked in a schema that is no union and no enum."""
    if not merged.declared_types and not merged.is_number_or_text:
        for type, rules in _RULES_BY_TYPE.items():
            for part in merged.parts if type not in merged.types else ():
                _report_rules(catalogue, part, rules)
    for keyword in ("pattern", "multipleOf"):
        for part in merged.having(keyword)[:-1]:
            if part.schema[keyword] != merged.keywords[keyword]:
                report(catalogue, part, keyword)
    if "object" in merged.types:
        for part, keyword in _unchecked_of_an_object(merged, is_model):
            _report_rules(catalogue, part, (keyword,))
        _report_forbidden_properties(catalogue, merged, is_model)


def _report_rules(catalogue: Catalogue, part: Part, rules: tuple[str, ...]) -> None:
    for rule in rules:
        if rule in part.schema and part.schema[rule] not in _NO_RULE.get(rule, ([],)):
            report(catalogue, part, rule)


def _unchecked_of_an_object(
    merged: Merged, is_model: bool
) -> Iterator[tuple[Part, str]]:
    for keyword in ("minProperties", "maxProperties") if is_model else ("required",):
        yield from ((part, keyword) for part in merged.having(keyword))
    # Such a rule also covers the properties that other parts declare.
    for part in merged.having("additionalProperties"):
        others = merged.properties.keys() - part.schema.get("properties", {}).keys()
        if others and part.schema["additionalProperties"] not in ({}, True, False):
            yield part, "additionalProperties"
    for part in merged.having("unevaluatedProperties"):
        is_outermost = part.schema is merged.parts[-1].schema
        is_closed = part.schema["unevaluatedProperties"] is False
        if not is_outermost or (is_closed and not is_model):
            yield part, "unevaluatedProperties"


def _report_forbidden_properties(
    catalogue: Catalogue, merged: Merged, is_model: bool
) -> None:
    """A closed model rejects a `false` property, as it does any that it lacks."""
    is_closed = is_model and not any(
        merged.keywords.get(keyword, False) is not False
        for keyword in ("additionalProperties", "patternProperties")
    )
    for part in () if is_closed else merged.having("properties"):
        for name, schema in part.schema["properties"].items():
            if schema is False:
                report_false(catalogue, part.schema["properties"], name)


def report_overlap(
    catalogue: Catalogue, branching: Branching, branches: list[Merged]
) -> None:
    """Report a `oneOf` in which a scalar plainly can fit two members."""
    if branching.keyword != "oneOf":
        return
    types = [
        type.replace("integer", "number")
        for branch in branches
        if _TELLS_APART.isdisjoint(branch.keywords)
        and branch.declared_types != ["null"]
        and not catalogue.branchings(branch)
        for type in branch.types or ("string", "number", "boolean")
        if type not in ("object", "array")
    ]
    if len(set(types)) < len(types):
        catalogue.warn(
            branching.part.schema,
            "oneOf",
            "the SDK does not reject a value that fits several members of this `oneOf`",
            "Write `anyOf`, if that is what is meant.",
            "overlapping oneOf",
        )
