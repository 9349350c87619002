"""The page of the reference that lists the models."""

from dataclasses import dataclass

from wirewright.api.types import NO_DOCS, Alias, Definition, Field, Model
from wirewright.emit import prose
from wirewright.emit.reference.rows import Row, Types, description
from wirewright.emit.rendering import Renderer
from wirewright.emit.sdk import Sdk


@dataclass(frozen=True)
class DefinitionSection:
    definition: Definition
    title: str
    text: str
    facts: list[str]
    # A model's fields, or one row without a name for what an alias stands for.
    rows: list[Row]


def models_page(sdk: Sdk, renderer: Renderer, types: Types) -> str:
    sections = (_section(sdk.api.definitions[name], types) for name in types.listed)
    return renderer.text("models.md", package=sdk.package, sections=list(sections))


def _section(definition: Definition, types: Types) -> DefinitionSection:
    if isinstance(definition, Alias):
        annotation = types.renderer.plain(definition.type)
        row = types.row("", "", annotation, description(NO_DOCS, definition.type), "")
        text = prose.described(definition.docs)
        return DefinitionSection(definition, definition.name, text, [], [row])
    parts = [(field.name, field.docs) for field in definition.fields]
    return DefinitionSection(
        definition,
        definition.name,
        prose.described_with(definition.docs, parts),
        _facts(definition, types),
        [_field(field, types) for field in definition.fields],
    )


def _facts(model: Model, types: Types) -> list[str]:
    facts = [f"A subclass of {types.link(model.base, '')}."] if model.base else []
    if model.subclasses:
        names = dict.fromkeys(name for _, name in model.subclasses.members)
        links = ", ".join(types.link(one, "") for one in names if one != model.name)
        facts.append(f"A response is decoded as its subclass: {links}.")
    return facts + (["It takes undeclared fields too."] if model.additional else [])


def _field(field: Field, types: Types) -> Row:
    text = description(
        field.docs,
        field.type,
        field.required and field.constant is None and "required",
        field.constant is not None and "filled in",
        field.read_only and "never sent",
        field.write_only and "never returned",
        field.sensitive and "sensitive",
    )
    annotation = types.renderer.plain(field.type)
    return types.row(field.name, field.wire_name, annotation, text, "")
