"""Fills in models and aliases, once every schema has been seen."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from wirewright.api import names, tags, unchecked, xml
from wirewright.api.docs import docs_of, evidence_of
from wirewright.api.merging import Merged, Part
from wirewright.api.schema_reader import PendingModel
from wirewright.api.schemas import Schemas, key_patterns
from wirewright.api.sensitivity import holds_sensitive, is_secret
from wirewright.api.types import (
    ANY,
    STRING,
    Alias,
    Definition,
    Discriminator,
    Docs,
    Enumeration,
    Field,
    Model,
    Named,
    Type,
    Union,
    resolve,
    union_of,
)

_PLAIN_KEYWORDS = {"type", "format", "title", "description", "example", "examples"}
_PLAIN_KEYWORDS |= {"default", "deprecated", "readOnly", "maxLength"}


def define_components(schemas: Schemas) -> dict[str, Alias]:
    """Lower every named schema. Those that are no models come back as aliases."""
    aliases = {}
    written = schemas.catalogue.document.root.get("components", {}).get("schemas", {})
    for key, name in schemas.catalogue.names.items():
        merged = schemas.catalogue.merged(key)
        if written[key] is False:
            unchecked.report_false(schemas.catalogue, written, key)
        type = schemas.lower(merged, name, name, key)
        if not schemas.catalogue.is_model(key):
            aliases[name] = Alias(name, name, type, _docs(merged), key)
    return {name: _without_loop(alias, aliases) for name, alias in aliases.items()}


def _without_loop(alias: Alias, aliases: dict[str, Alias]) -> Alias:
    """A union that is its own member says nothing more by it, and would never end."""
    members, seen, waiting, loops = [], {alias.name}, [alias.type], False
    while waiting:
        type = waiting.pop(0)
        if isinstance(type, Union) and not type.tag:
            waiting[:0] = type.members
        elif not (isinstance(type, Named) and type.name in aliases):
            members.append(type)
        elif type.name not in seen:
            seen.add(type.name)
            waiting.insert(0, aliases[type.name].type)
        else:
            loops = loops or type.name == alias.name
    return replace(alias, type=union_of(*members)) if loops else alias


def _with_optional_tag(model: Model, property: str, value: str | int) -> Model:
    fields = (
        (
            replace(one, constant=value)
            if one.wire_name == property and not one.read_only
            else one
        )
        for one in model.fields
    )
    return replace(model, fields=tuple(fields))


def _docs(merged: Merged) -> Docs:
    """A schema does not inherit its parents' prose, but does their marks."""
    docs = docs_of(merged.written_keywords)
    if len(merged.written) == 1:
        return docs
    marks = (part.schema.get("x-wirewright-evidence") for part in merged.written)
    return replace(docs, evidence=tuple(one for m in marks for one in evidence_of(m)))


def _is_plain(schema: dict[str, Any]) -> bool:
    """Whether a schema is a scalar that names no type and can draw no warning."""
    is_scalar = "object" not in schema.get("type", ())
    return is_scalar and schema.keys() <= _PLAIN_KEYWORDS


class Models:
    def __init__(self, schemas: Schemas, aliases: dict[str, Alias]) -> None:
        self.schemas = schemas
        self.catalogue = schemas.catalogue
        self.definitions: dict[str, Definition] = dict(aliases)
        self._plain_fields: dict[tuple[object, ...], Field] = {}

    def define(self) -> dict[str, Definition]:
        """Give every model and alias, with each base before its subclasses."""
        drafted: dict[str, Model] = {}
        while self.schemas.waiting:
            pending = self.schemas.waiting.popleft()
            drafted[pending.name] = self._model(pending)
        self.definitions |= drafted
        own_tags = self._own_tags(list(drafted.values()))
        for name, property, value in self.schemas.optional_tags:
            if property not in own_tags.get(name, ()):
                drafted[name] = _with_optional_tag(drafted[name], property, value)
        finished: dict[str, Model] = {}
        for model in drafted.values():
            lineage: list[Model] = []
            while model.name not in finished and model not in lineage:
                lineage.append(model)
                model = drafted[model.base or model.name]
            for model in reversed(lineage):
                base = finished.get(model.base or "")
                finished[model.name] = self._finish(
                    model, base, own_tags.get(model.name, {})
                )
        return {
            n: d for n, d in self.definitions.items() if n not in finished
        } | finished

    def _model(self, pending: PendingModel) -> Model:
        merged, key = pending.merged, pending.component
        additional = self.schemas.additional(merged, pending.name)
        properties = self._properties(pending)
        fields = [
            self._field(name, parts, merged) for name, parts in properties.items()
        ]
        fields = xml.with_distinct_names(fields, properties, self.catalogue)
        discriminator = merged.keywords.get("discriminator", {}).get("propertyName")
        is_closed = merged.keywords.get("additionalProperties") is False
        if additional is None and not properties and not is_closed:
            additional = ANY
        for name in dict.fromkeys([*merged.required, discriminator]):
            if name is not None and name not in properties:
                type = ANY if key_patterns(merged) else additional or ANY
                type = STRING if name == discriminator else type
                sensitive = self._is_sensitive(name, self.catalogue.merge([]), merged)
                fields.append(Field("", name, type, required=True, sensitive=sensitive))
        xsi_type = merged.written_keywords.get("x-wirewright-xsi-type")
        return Model(
            name=pending.name,
            owner=pending.owner,
            fields=tuple(fields),
            base=self._base(merged),
            additional=additional,
            subclasses=tags.family_tag(key, self.catalogue) if key else None,
            xml=xml.element_of(merged, key, pending.name),
            xsi_type=(discriminator or "", xsi_type) if xsi_type else None,
            unwrap=merged.keywords.get("x-wirewright-unwrap"),
            docs=_docs(merged),
            component=key,
            key_patterns=key_patterns(merged) if additional != ANY else (),
            is_implied=not merged.declared_types and not discriminator,
            schemas=tuple(part.schema for part in merged.written),
        )

    def _base(self, merged: Merged) -> str | None:
        """Python gets one base: the parent with a discriminator, or else the first."""
        catalogue = self.catalogue
        parents = [
            k for k in map(catalogue.original, merged.refs) if catalogue.is_model(k)
        ]
        parents.sort(
            key=lambda key: "discriminator" not in catalogue.merged(key).keywords
        )
        return catalogue.names[parents[0]] if parents else None

    def _properties(self, pending: PendingModel) -> dict[str, list[Part]]:
        """Give the declared properties, and then those that only some cases have."""
        properties = dict(pending.merged.properties)
        cases: dict[str, list[Part]] = {}
        for case in self._cases(pending.merged, pending.component, set()):
            for name, parts in case.properties.items():
                if name not in properties:
                    cases.setdefault(name, []).append(parts[-1])
        for name, parts in cases.items():
            schemas = [part.schema for part in parts]
            differ = any(schema != schemas[0] for schema in schemas)
            part = Part(
                {"anyOf": schemas} if differ else schemas[0],
                pending.name,
                pending.owner,
            )
            properties[name] = [
                part if differ or parts[0].owner == pending.owner else parts[0]
            ]
        return properties

    def _cases(
        self, merged: Merged, key: str | None, seen: set[int]
    ) -> Iterator[Merged]:
        parts = [p for b in self.catalogue.branchings(merged, key) for p in b.branches]
        parts += merged.inside("then") + merged.inside("else")
        for part in merged.having("dependentSchemas"):
            parts += map(part.inner, part.schema["dependentSchemas"].values())
        for part in parts:
            if id(part.schema) not in seen:
                seen.add(id(part.schema))
                yield (case := self.catalogue.merge([part]))
                yield from self._cases(case, None, seen)

    def _field(self, wire_name: str, parts: list[Part], owner: Merged) -> Field:
        """A large document repeats its plain fields by the thousand."""
        schema = parts[0].schema
        if parts[1:] or not _is_plain(schema):
            return self._new_field(wire_name, parts, owner)
        is_sensitive = owner.keywords.get("x-wirewright-sensitive")
        key = wire_name, repr(schema), wire_name in owner.required, is_sensitive
        if key not in self._plain_fields:
            self._plain_fields[key] = self._new_field(wire_name, parts, owner)
        return self._plain_fields[key]

    def _new_field(self, wire_name: str, parts: list[Part], owner: Merged) -> Field:
        merged = self.catalogue.merge(parts)
        keywords = merged.keywords
        chosen = merged.written_keywords.get("x-wirewright-name", "")
        return Field(
            name="" if chosen[:1].isupper() else chosen,
            wire_name=wire_name,
            type=self.schemas.property_type(wire_name, parts),
            required=wire_name in owner.required,
            read_only=keywords.get("readOnly", False),
            write_only=keywords.get("writeOnly", False),
            sensitive=self._is_sensitive(wire_name, merged, owner),
            xml=xml.place_of(merged, wire_name, self.catalogue),
            docs=self._field_docs(merged),
        )

    def _is_sensitive(self, wire_name: str, merged: Merged, owner: Merged) -> bool:
        of_the_model = owner.keywords.get("x-wirewright-sensitive")
        return bool(
            of_the_model
            or merged.keywords.get("writeOnly")
            or holds_sensitive(merged, self.catalogue)
            or (of_the_model is None and is_secret(wire_name, merged, self.catalogue))
        )

    def _field_docs(self, merged: Merged) -> Docs:
        """A field that only names a type borrows that type's description and examples."""
        if len(merged.parts) == 1:
            return docs_of(merged.keywords)
        own, whole = _docs(merged), docs_of(merged.keywords)
        description = own.description or (
            "" if merged.properties else whole.description
        )
        return replace(whole, description=description, evidence=own.evidence)

    def _own_tags(self, models: list[Model]) -> dict[str, dict[str, list[Any]]]:
        """Give, for each model, the values that discriminators know it by."""
        found: dict[str, dict[str, list[Any]]] = {}
        families: list[tuple[str, Discriminator]] = [
            (m.name, m.subclasses) for m in models if m.subclasses
        ]
        # The root of a family is not told apart from anything by its tag.
        subclasses = {model.name for model in models if model.base}
        for parent, tag in [*families, *(("", tag) for tag in self.schemas.tags)]:
            for value, name in tag.members:
                if name != parent or parent in subclasses:
                    values = found.setdefault(name, {}).setdefault(tag.property, [])
                    values += [] if value in values else [value]
        return found

    def _finish(
        self, model: Model, base: Model | None, own_tags: dict[str, list[Any]]
    ) -> Model:
        """Put inherited fields first, name the others, and fill in constants."""
        inherited = {field.wire_name: field for field in base.fields} if base else {}
        fields = inherited | {field.wire_name: field for field in model.fields}
        for property in own_tags:
            fields.setdefault(property, Field("", property, STRING, required=True))
        taken = {*names.MODEL_ATTRIBUTES, *(field.name for field in inherited.values())}
        new = {
            wire: field.name for wire, field in fields.items() if wire not in inherited
        }
        chosen = {wire: name for wire, name in new.items() if name}
        given = names.Namespace(taken).claim_all(new, names.snake, chosen)
        finished = []
        for wire, field in fields.items():
            field = replace(field, name=given.get(wire) or inherited[wire].name)
            finished.append(
                self._with_constant(field, own_tags.get(wire), inherited.get(wire))
            )
        return replace(model, base=base.name if base else None, fields=tuple(finished))

    def _with_constant(
        self, field: Field, tag_values: list[Any] | None, inherited: Field | None
    ) -> Field:
        type: Type = field.type
        declared = resolve(type, self.definitions)
        allowed = declared.values if isinstance(declared, Enumeration) else ()
        if tag_values:
            if inherited or (allowed and any(v not in allowed for v in tag_values)):
                type = Enumeration(tuple(tag_values))
            constant = tag_values[0] if len(tag_values) == 1 else None
            return replace(field, type=type, constant=constant)
        if field.required and len(allowed) == 1 and isinstance(allowed[0], str | int):
            return field if field.read_only else replace(field, constant=allowed[0])
        if inherited and inherited.constant is not None and field.constant is None:
            if len(allowed) != 1:
                return inherited
            if isinstance(allowed[0], str | int):
                return replace(field, constant=allowed[0])
        return field
