"""A page of the reference for each group of methods."""

from collections.abc import Iterator
from dataclasses import dataclass

from wirewright.api.records import Content, Group, Operation, Response
from wirewright.emit import prose
from wirewright.emit.layout import wrap
from wirewright.emit.method_types import returned
from wirewright.emit.reference.rows import Row, Types, description, unlinked
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.examples import Example, example_of
from wirewright.emit.sample_calls.planner import Planner
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.samples import NoSample

_MODELS = "../models.md"


@dataclass(frozen=True)
class OperationSection:
    operation: Operation
    title: str
    route: str
    text: str
    facts: list[str]
    # None where no valid values can be built.
    example: Example | None
    rows: list[Row]
    returns: str
    linked_returns: str
    responses: list[Row]


def calls_page(
    sdk: Sdk, renderer: Renderer, planner: Planner, types: Types, group: Group | None
) -> str:
    scope = Scope(sdk.package)
    scope.own("", "Client")
    sections = [
        _section(operation, _example(operation, planner, scope), types)
        for operation in sdk.api.operations_of(group)
    ]
    return renderer.text(
        "calls.md",
        group=group,
        title=f"client.{group.name}" if group else "client",
        text=prose.described(group.docs) if group else "",
        imports=scope.imports(),
        operations=sections,
        wrap=wrap,
    )


def _example(operation: Operation, planner: Planner, scope: Scope) -> Example | None:
    try:
        return example_of(planner.example(operation), scope, planner.api.definitions)
    except NoSample:
        return None


def _section(
    operation: Operation, example: Example | None, types: Types
) -> OperationSection:
    returns = returned(operation, types.renderer)
    return OperationSection(
        operation=operation,
        title=operation.name,
        route=f"{operation.method} {operation.path}",
        text=prose.described(prose.unmarked(operation.docs)),
        facts=list(_facts(operation)),
        example=example,
        rows=list(_arguments(operation, types)),
        returns=unlinked(returns),
        linked_returns=types.linked(returns, _MODELS),
        responses=[_response(one, types) for one in operation.responses],
    )


def _facts(operation: Operation) -> Iterator[str]:
    if not operation.is_idempotent:
        yield (
            "Not idempotent: it is never repeated once it may have reached the server."
            f" {operation.outcome_check}"
        )
    if paging := operation.paging:
        yield f"`{paging.method}` takes the same arguments, and yields the items of every page."
    if name := operation.download:
        yield f"`{name}` takes the same arguments, and streams the response."
    yield prose.method_provenance(operation)


def _arguments(operation: Operation, types: Types) -> Iterator[Row]:
    for one in operation.parameters:
        text = description(
            one.docs,
            one.type,
            one.must_be_given and "required",
            one.constant is not None and "filled in",
        )
        wire, annotation = f"{one.location} {one.wire_name}", types.renderer.plain(
            one.type
        )
        yield types.row(one.name, wire, annotation, text, _MODELS)
    if body := operation.body:
        annotations = [
            f"Iterable[{annotation}]" if content.traits.is_streamed else annotation
            for content in body.contents
            if (annotation := types.renderer.plain(content.type))
        ]
        text = description(body.docs, None, body.required and "required")
        yield _row(operation.body_argument, body.contents, annotations, text, types)


def _response(response: Response, types: Types) -> Row:
    annotations = [
        "bytes" if content.traits.is_file else types.renderer.plain(content.type)
        for content in response.contents
    ]
    is_error = not response.is_success and response.status != "304"
    raises = is_error and f"raises `{prose.error_class(response.status)}`"
    text = description(response.docs, None, raises)
    return _row(response.status, response.contents, annotations, text, types)


def _row(
    name: str,
    contents: tuple[Content, ...],
    annotations: list[str],
    text: str,
    types: Types,
) -> Row:
    media_types = ", ".join(content.media_type for content in contents)
    annotation = " | ".join(dict.fromkeys(annotations))
    return types.row(name, media_types, annotation, text, _MODELS)
