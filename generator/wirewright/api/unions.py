"""Turns `oneOf` and `anyOf` into unions."""

from typing import Any

from wirewright.api import names, tags, unchecked
from wirewright.api.catalogue import Branching, Catalogue
from wirewright.api.merging import Merged, Part, adds_structure, component_of
from wirewright.api.schema_reader import SchemaReader
from wirewright.api.types import (
    ANY,
    NULL,
    Named,
    Type,
    Union,
    or_null,
    union_of,
    without_null,
)

_DEEPEST = 12
_NOT_COMMON = (
    "$ref",
    "allOf",
    "discriminator",
    "description",
    "title",
    "x-wirewright-name",
)


def union_type(
    schemas: SchemaReader, merged: Merged, hint: str, owner: str, key: str | None
) -> Type | None:
    """Give a schema's type if it is a union, or else None."""
    catalogue = schemas.catalogue
    branchings = []
    for branching in catalogue.branchings(merged, key):
        if branching.only_constrains and merged.types in ([], ["object"]):
            unchecked.report(catalogue, branching.part, branching.keyword)
        else:
            branchings.append(branching)
    if not branchings or merged.enum:
        return None
    if catalogue.is_flattened(merged, branchings):
        for branching in branchings:
            unchecked.report(catalogue, branching.part, branching.keyword)
        return None
    branching = branchings[-1]
    if schemas.nesting > _DEEPEST:
        unchecked.report(catalogue, branching.part, branching.keyword)
        return ANY
    common = _common(merged, branching, branchings, hint)
    branches = [catalogue.merge([branch]) for branch in branching.branches]
    unchecked.report_overlap(catalogue, branching, branches)
    hints = _hints(branches, hint, is_named=key is not None, catalogue=catalogue)
    schemas.nesting += 1
    members = [
        _member(schemas, common, part._replace(owner=owner), branch, branch_hint)
        for part, branch, branch_hint in zip(
            branching.branches, branches, hints, strict=True
        )
    ]
    schemas.nesting -= 1
    union = union_of(*members, combinable=branching.keyword == "anyOf")
    pairs = list(zip(members, branches, strict=True))
    schemas.optional_tags += tags.optional_tags(_models_among(schemas, pairs))
    return _tagged(schemas, union, merged, pairs)


def _common(
    merged: Merged, branching: Branching, branchings: list[Branching], hint: str
) -> list[Part]:
    """Give what holds for every member: the schema, less this list of branches."""
    common = []
    written = {id(part.schema) for part in merged.written if not part.is_shared}
    for part in merged.parts:
        kept = [b.keyword for b in branchings if b.part is part and b is not branching]
        schema = {
            keyword: value
            for keyword, value in part.schema.items()
            if keyword not in _NOT_COMMON
            and (keyword in kept or keyword not in ("oneOf", "anyOf"))
        }
        origin = hint if id(part.schema) in written else part.origin
        common.append(Part(schema, origin, part.owner, is_shared=True))
    return common


def _member(
    schemas: SchemaReader, common: list[Part], part: Part, branch: Merged, hint: str
) -> Type:
    if branch.declared_types == ["null"]:
        return NULL
    shared = schemas.catalogue.merge(common)
    if branch.is_reference and _covers(branch, shared, schemas.catalogue):
        return schemas.type_of([part], hint)
    if (
        branch.types
        and shared.types
        and not {*branch.types} & {*shared.types, "integer"}
    ):
        return schemas.type_of([part], hint)
    return schemas.type_of([*common, part], hint)


def _covers(branch: Merged, shared: Merged, catalogue: Catalogue) -> bool:
    """Whether a named member already says all that the members have in common."""
    if not any(adds_structure(part.schema) for part in shared.parts):
        return True
    if branch.types not in ([], ["object"]) or shared.types != ["object"]:
        return False
    nested = [b for b in catalogue.branchings(branch) if not b.only_constrains]
    leaves = [catalogue.merge([part]) for b in nested for part in b.branches]
    return all(
        name in branch.properties
        or (leaves and all(name in leaf.properties for leaf in leaves))
        for name in shared.properties
    )


def _hints(
    branches: list[Merged], hint: str, is_named: bool, catalogue: Catalogue
) -> list[str]:
    """Name each branch by what sets it apart, never by its position."""
    inline = [
        b
        for b in branches
        if b.types == ["object"] or b.refs or catalogue.branchings(b)
    ]
    hints = []
    for branch in branches:
        others = [other for other in inline if other is not branch]
        if branch not in inline or not (others or is_named):
            hints.append(hint)
        else:
            hints.append(hint + _mark(branch, others, catalogue))
    return hints


def _mark(branch: Merged, others: list[Merged], catalogue: Catalogue) -> str:
    if branch.is_reference:
        return catalogue.names[branch.refs[0]]
    if title := names.pascal(branch.written_keywords.get("title", ""))[:40]:
        return title
    for name in branch.properties:
        values = tags.tag_values(branch, name)
        if len(values) == 1 and all(values != tags.tag_values(o, name) for o in others):
            mark = values[0] if isinstance(values[0], str) else f"{name} {values[0]}"
            return names.pascal(mark)
    if branch.refs:
        return catalogue.names[branch.refs[0]]
    fields = [*branch.required, *branch.properties]
    own = [name for name in fields if all(name not in o.properties for o in others)]
    return f"With{names.pascal((own or fields)[0])}" if others and fields else "Object"


def _tagged(
    schemas: SchemaReader,
    union: Type,
    merged: Merged,
    members: list[tuple[Type, Merged]],
) -> Type:
    """Add a discriminator to a union of models: the declared one, or one that is found."""
    plain = without_null(union)
    discriminator = merged.keywords.get("discriminator")
    if discriminator:
        discriminator, members = _unnested(schemas, discriminator, members)
    candidates = [_candidate(schemas, *pair) for pair in members if pair[0] != NULL]
    found = list({one.name: one for one in candidates if one}.values())
    tag = None
    if isinstance(plain, Union) and all(candidates):
        tag = tags.declared_tag(discriminator, found) if discriminator else None
        tag = tag or tags.inferred_tag(found)
    if tag is None:
        if discriminator and isinstance(plain, Union):
            schemas.catalogue.warn(
                merged.having("discriminator")[-1].schema,
                "discriminator",
                "this discriminator does not name one object schema for each value, "
                "so a value takes the member that it fits best",
                "Give it a mapping to named object schemas.",
                "unusable discriminator",
            )
        return union
    tagged = Union(tuple(Named(one.name) for one in found), tag)
    schemas.tags.append(tag)
    return tagged if plain is union else or_null(tagged)


def _unnested(
    schemas: SchemaReader,
    discriminator: dict[str, Any],
    members: list[tuple[Type, Merged]],
) -> tuple[dict[str, Any], list[tuple[Type, Merged]]]:
    """Take in the members and mapping of each union that the same property tags."""
    catalogue, property = schemas.catalogue, discriminator["propertyName"]
    mapping = dict(discriminator.get("mapping", {}))
    leaves, waiting, seen = [], members[::-1], set()
    while waiting:
        member, branch = waiting.pop()
        inner = branch.keywords.get("discriminator", {})
        branchings = catalogue.branchings(branch)
        nested = [catalogue.merge([part]) for b in branchings for part in b.branches]
        if not (
            branch.is_reference
            and member == Named(catalogue.names[branch.refs[0]])
            and inner.get("propertyName") == property
            and not catalogue.is_model(catalogue.original(branch.refs[0]))
            and len(branchings) == 1
            and all(
                one.is_reference and branch.properties.keys() <= one.properties.keys()
                for one in nested
            )
        ):
            leaves.append((member, branch))
        elif (key := branch.refs[0]) not in seen:
            seen.add(key)
            kept = {v: ref for v, ref in mapping.items() if component_of(ref) != key}
            mapping = inner.get("mapping", {}) | kept
            waiting += [(schemas.reference(one.refs[0]), one) for one in nested[::-1]]
    return {**discriminator, "mapping": mapping}, leaves


def _models_among(
    schemas: SchemaReader, members: list[tuple[Type, Merged]]
) -> list[tags.Candidate]:
    """Give the models of a union, with the named ones of any union inside it."""
    catalogue = schemas.catalogue
    found: dict[str, tags.Candidate] = {}
    waiting, seen = members[::-1], set()
    while waiting:
        member, branch = waiting.pop()
        if candidate := _candidate(schemas, member, branch):
            found[candidate.name] = candidate
            continue
        for part in (p for b in catalogue.branchings(branch) for p in b.branches):
            inner = catalogue.merge([part])
            if inner.is_reference and (key := inner.refs[0]) not in seen:
                seen.add(key)
                waiting.append((schemas.reference(key), inner))
    return list(found.values())


def _candidate(
    schemas: SchemaReader, member: Type, branch: Merged
) -> tags.Candidate | None:
    catalogue = schemas.catalogue
    if not isinstance(member := without_null(member), Named):
        return None
    keys = tuple(branch.refs)
    if branch.is_reference and member.name == catalogue.names[keys[0]]:
        key = catalogue.original(keys[0])
        if not catalogue.is_model(key):
            return None
        return tags.Candidate(catalogue.names[key], (*keys, key), catalogue.merged(key))
    pending = schemas.pending_models.get(member.name)
    return tags.Candidate(pending.name, keys, pending.merged) if pending else None
