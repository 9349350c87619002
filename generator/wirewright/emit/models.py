"""Emits the `models` package."""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from wirewright.api.records import Api
from wirewright.api.types import (
    ANY,
    NULL,
    Alias,
    Definition,
    Discriminator,
    Field,
    MapOf,
    Model,
    Named,
    Union,
    is_nullable,
    walk,
    without_null,
)
from wirewright.emit.constructors import constructor_parameters
from wirewright.emit.escaping import literal
from wirewright.emit.exports import lazy_package
from wirewright.emit.expressions import unless
from wirewright.emit.model_modules import ModelModule, model_modules, names_used
from wirewright.emit.prose import described, described_with, unmarked
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer


@dataclass(frozen=True)
class FieldView:
    field: Field
    name: str
    annotation: str
    default: str | None
    doc: str


@dataclass(frozen=True)
class ClassView:
    model: Model
    name: str
    base: str
    wire: str | None
    fields: list[FieldView]
    doc: str
    # The constructor's parameters, where it takes more than the fields' own types.
    constructor: list[str]
    is_class: bool = True


@dataclass(frozen=True)
class AliasView:
    alias: Alias
    name: str
    annotation: str | None
    value: str
    doc: str
    is_class: bool = False


def emit_models(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    definitions = sdk.api.definitions
    modules = model_modules(definitions)
    homes = {one.name: module.name for module in modules for one in module.definitions}
    in_merge_patches = _in_merge_patches(sdk.api)
    files = {}
    for module in modules:
        views = _Module(sdk, module, homes, in_merge_patches)
        files[sdk.source(f"models/{module.name}.py")] = renderer.python(
            "models.py",
            definitions=[views.view(definition) for definition in module.definitions],
            narrows_fields=views.narrows_fields,
            type_checking=views.type_checking,
            imports=views.scope.imports(),
        )
    doc = "The API's data types. Each is imported when it is first used."
    return files | lazy_package(renderer, sdk.source("models"), doc, homes)


def _in_merge_patches(api: Api) -> set[str]:
    """Name the models in which a merge patch may hold a null. Lists are replaced whole."""
    bodies = (operation.body for operation in api.operations if operation.body)
    waiting = [c.type for body in bodies for c in body.contents if c.is_merge_patch]
    found: set[str] = set()
    while waiting:
        match waiting.pop():
            case Union(members):
                waiting += members
            case MapOf(value):
                waiting.append(value)
            case Named(name) if name not in found:
                found.add(name)
                if isinstance(definition := api.definitions[name], Alias):
                    waiting.append(definition.type)
                else:
                    waiting += [field.type for field in definition.fields]
                    family = (
                        definition.subclasses.members if definition.subclasses else ()
                    )
                    waiting += [Named(subclass) for _, subclass in family]
    return found


class _Module:
    def __init__(
        self,
        sdk: Sdk,
        module: ModelModule,
        homes: Mapping[str, str],
        in_merge_patches: Container[str],
    ) -> None:
        self.definitions = sdk.api.definitions
        self.module = module
        self.homes = homes
        self.uses_xml = sdk.api.uses_xml
        self.in_merge_patches = in_merge_patches
        self.narrows_fields = False
        self.type_checking = ""
        defined = [
            name for one in module.definitions for name in (one.name, *names_used(one))
        ]
        models = [one for one in module.definitions if isinstance(one, Model)]
        self.scope = Scope(
            "..", [*defined, *(f.name for m in models for f in m.fields)]
        )
        self.type_renderer = TypeRenderer(self.scope, self.definitions, self._name_of)
        if models:
            self.scope.adopt("__future__", "annotations")

    def _name_of(self, name: str) -> str:
        home = self.homes[name]
        return name if home == self.module.name else self.scope.adopt(f".{home}", name)

    def view(self, definition: Definition) -> ClassView | AliasView:
        return (
            self._alias(definition)
            if isinstance(definition, Alias)
            else self._class(definition)
        )

    def _alias(self, alias: Alias) -> AliasView:
        value, doc = self.type_renderer.checked(alias.type), described(alias.docs)
        if alias.name not in self.module.recursive:
            return AliasView(
                alias, alias.name, self.scope.typing("TypeAlias"), value, doc
            )
        lazy = self.scope.use("typing_extensions", "TypeAliasType")
        return AliasView(
            alias,
            alias.name,
            None,
            f"{lazy}({literal(alias.name)}, {literal(value)})",
            doc,
        )

    def _class(self, model: Model) -> ClassView:
        parent = self.definitions[model.base] if model.base else None
        assert not isinstance(parent, Alias)
        inherited = {field.name: field for field in parent.fields} if parent else {}
        own = [field for field in model.fields if field != inherited.get(field.name)]
        self.narrows_fields |= any(
            field.name in inherited or field.name == "from_model" for field in own
        )
        if parent:
            base = self._name_of(parent.name)
        elif self.uses_xml:
            base = self.scope.runtime("xml.model", "XmlModel")
        else:
            base = self.scope.runtime("models.model", "Model")
        if constructor := constructor_parameters(model, self.type_renderer):
            self.type_checking = self.scope.typing("TYPE_CHECKING")
        needs_wire = self._has_wire(model) or (parent and self._has_wire(parent))
        return ClassView(
            model=model,
            name=model.name,
            base=base,
            wire=self._wire(model) if needs_wire else None,
            fields=[self._field(field) for field in own],
            constructor=constructor,
            doc=described_with(model.docs, [(one.name, one.docs) for one in own]),
        )

    def _has_wire(self, model: Model) -> bool:
        in_xml = model.xsi_type or any(vars(model.xml).values())
        is_special = model.is_implied or model.name in self.in_merge_patches
        return bool(
            model.additional
            or model.subclasses
            or is_special
            or (self.uses_xml and in_xml)
        )

    def _wire(self, model: Model) -> str:
        additional = None
        if model.additional:
            additional = self.type_renderer.checked(model.additional)
            # The models that it names may stand further down.
            if model.additional == NULL or any(
                isinstance(p, Named) for p in walk(model.additional)
            ):
                additional = f"lambda: {additional}"
        return self.type_renderer.marker(
            "ModelMeta",
            additional=additional,
            key_patterns=(
                literal(list(model.key_patterns)) if model.key_patterns else None
            ),
            implied=unless(model.is_implied, False),
            merge_patch=unless(model.name in self.in_merge_patches, False),
            subclasses=self._subclasses(model.subclasses) if model.subclasses else None,
            xml=self.type_renderer.xml(model.xml) if self.uses_xml else None,
            xsi_type=(
                literal(model.xsi_type) if model.xsi_type and self.uses_xml else None
            ),
        )

    def _subclasses(self, tag: Discriminator) -> str:
        members = literal(dict(tag.members))
        return self.type_renderer.marker(
            "Subclasses", literal(tag.property), members, default=unless(tag.default)
        )

    def _field(self, field: Field) -> FieldView:
        type = without_null(field.type)
        annotation = self.type_renderer.outline(type, self.type_renderer.checked)
        keywords = self.type_renderer.limits(type)
        notes = self.type_renderer.markers(type)
        is_optional = not field.required
        takes_anything = type in (ANY, NULL)
        if (is_optional or type != field.type) and not takes_anything:
            annotation += " | None"
        if field.name != field.wire_name:
            keywords = {"alias": literal(field.wire_name), **keywords}
        marker = self.type_renderer.marker
        has_default = is_optional or field.read_only or field.constant is not None
        is_null_valid = is_nullable(field.type, self.definitions)
        if has_default and is_null_valid and not takes_anything:
            required = field.required and not field.read_only
            notes.append(marker("Nullable", required=unless(required, False)))
        if field.read_only:
            notes.append(marker("ReadOnly", required=unless(field.required, False)))
        elif field.write_only:
            notes.append(marker("WriteOnly"))
        if field.sensitive:
            notes.append(marker("Sensitive"))
        if self.uses_xml and (xml := self.type_renderer.xml(field.xml)):
            notes.append(xml)
        default = literal(field.constant) if has_default else None
        if default == "None" and not (is_optional or is_null_valid):
            default = self.scope.runtime("models.markers", "UNSET")
        return FieldView(
            field=field,
            name=field.name,
            annotation=self.type_renderer.annotated(
                annotation, self.type_renderer.field(keywords) + notes
            ),
            default=default,
            doc=described(unmarked(field.docs)),
        )
