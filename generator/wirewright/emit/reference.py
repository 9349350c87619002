"""Emits the README and the reference under `docs/`."""

from dataclasses import dataclass

from wirewright.api.records import Content, Operation
from wirewright.api.types import Alias, Definition, Docs, Field, Model, Type
from wirewright.emit import prose
from wirewright.emit.clients import credentials_of
from wirewright.emit.method_types import body_type, returned
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.planner import Planner
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer


@dataclass(frozen=True)
class Row:
    """An argument, a field or a response."""

    name: str
    wire: str
    type: str
    text: str


@dataclass(frozen=True)
class Section:
    """An operation or a type."""

    title: str
    text: str
    facts: list[str]
    rows: list[Row]


@dataclass(frozen=True)
class OperationSection(Section):
    route: str
    returns: str
    responses: list[Row]


def emit_reference(
    sdk: Sdk, renderer: Renderer, planner: Planner | None = None
) -> dict[str, str]:
    api = sdk.api
    type_renderer = TypeRenderer(Scope("."), api.definitions, name_of=str)
    files, pages = {}, []
    for group in [None, *api.groups]:
        if operations := api.operations_of(group):
            title = f"client.{group.name}" if group else "client"
            page = f"docs/calls/{group.module if group else 'client'}.md"
            pages.append((title, page, len(operations)))
            files[page] = renderer.text(
                "calls.md",
                title=title,
                text=prose.described(group.docs) if group else "",
                operations=[
                    _operation(operation, type_renderer) for operation in operations
                ],
            )
    sections = [
        _definition(api.definitions[name], type_renderer)
        for name in sorted(api.definitions)
    ]
    files["docs/models.md"] = renderer.text(
        "models.md", package=sdk.package, sections=sections
    )
    tables = {o.table.name: o.table for o in api.operations if o.table}
    if tables:
        files["docs/tables.md"] = renderer.text(
            "tables.md",
            package=sdk.package,
            tables=tables.values(),
            one_line=prose.one_line,
        )
    files["README.md"] = renderer.text(
        "README.md",
        sdk=sdk,
        text=prose.described(api.docs),
        first_call=_first_call(sdk),
        credentials=credentials_of(sdk),
        servers=[(server.url, prose.one_line(server.docs)) for server in api.servers],
        schemes=[
            (scheme.name, scheme.kind, prose.one_line(scheme.docs))
            for scheme in api.schemes
        ],
        pages=pages,
        has_tables=bool(tables),
    )
    return files


def _first_call(sdk: Sdk) -> str | None:
    """Show the call that is simplest and safest to try."""

    def required(operation: Operation) -> list[str]:
        names = [
            p.name if p.location == "path" else f"{p.name}={p.name}"
            for p in operation.parameters
            if p.required
        ]
        return names + (
            ["body=body"] if operation.body and operation.body.required else []
        )

    def rank(operation: Operation) -> tuple[object, ...]:
        is_read = operation.method == "GET" or operation.safe_to_repeat
        return not is_read, operation.docs.deprecated, len(required(operation))

    operation = min(sdk.api.operations, key=rank, default=None)
    return f"{operation.call}({', '.join(required(operation))})" if operation else None


def _text(docs: Docs, type: Type | None, *traits: str | bool) -> str:
    limits = [
        f"`{keyword}: {value}`"
        for keyword, value in getattr(type, "limits", ())
        if keyword != "pattern"
    ]
    listed = ", ".join(
        [*(trait for trait in traits if isinstance(trait, str)), *limits]
    )
    return " ".join(filter(None, [listed and f"({listed})", prose.one_line(docs)]))


def _operation(operation: Operation, type_renderer: TypeRenderer) -> OperationSection:
    rows = [
        Row(
            p.name,
            f"{p.location} {p.wire_name}",
            type_renderer.plain(p.type),
            _text(p.docs, p.type, p.required and "required"),
        )
        for p in operation.parameters
    ]
    if body := operation.body:
        text = _text(body.docs, None, body.required and "required")
        rows.append(
            Row(
                "body",
                _media_types(body.contents),
                body_type(operation, type_renderer),
                text,
            )
        )
    facts = []
    if not prose.is_repeatable(operation):
        facts.append(
            f"Never repeated once it may have reached the server. {operation.outcome_check}"
        )
    if operation.paging:
        facts.append(
            f"`{operation.paging.method}` takes the same arguments, and yields the items of every page."
        )
    if operation.download:
        facts.append(
            f"`{operation.download}` takes the same arguments, and streams the answer."
        )
    responses = [
        Row(
            r.status,
            _media_types(r.contents),
            " | ".join(
                dict.fromkeys(
                    "bytes" if c.format == "binary" else type_renderer.plain(c.type)
                    for c in r.contents
                )
            ),
            _text(
                r.docs,
                None,
                not r.is_success
                and r.status != "304"
                and f"raises `{prose.error_class(r.status)}`",
            ),
        )
        for r in operation.responses
    ]
    return OperationSection(
        title=operation.name,
        text=prose.described(operation.docs),
        facts=facts,
        rows=rows,
        route=f"{operation.method} {operation.path}",
        returns=returned(operation, type_renderer),
        responses=responses,
    )


def _media_types(contents: tuple[Content, ...]) -> str:
    return ", ".join(content.media_type for content in contents)


def _definition(definition: Definition, type_renderer: TypeRenderer) -> Section:
    text = prose.described(definition.docs)
    if isinstance(definition, Alias):
        rows = [
            Row(
                "",
                "",
                type_renderer.plain(definition.type),
                _text(Docs(), definition.type),
            )
        ]
        return Section(definition.name, text, [], rows)
    return Section(
        definition.name,
        text,
        _facts(definition),
        [_field(f, type_renderer) for f in definition.fields],
    )


def _facts(model: Model) -> list[str]:
    facts = [f"A subclass of `{model.base}`."] if model.base else []
    if model.subclasses:
        names = dict.fromkeys(
            name for _, name in model.subclasses.members if name != model.name
        )
        facts.append(
            f"An answer is read as its subclass: {', '.join(f'`{n}`' for n in names)}."
        )
    return facts + (["It takes undeclared fields too."] if model.additional else [])


def _field(field: Field, type_renderer: TypeRenderer) -> Row:
    text = _text(
        field.docs,
        field.type,
        field.required and field.constant is None and "required",
        field.constant is not None and "filled in",
        field.read_only and "never sent",
        field.write_only and "never returned",
        field.sensitive and "sensitive",
    )
    return Row(field.name, field.wire_name, type_renderer.plain(field.type), text)
