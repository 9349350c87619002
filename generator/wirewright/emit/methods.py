"""The methods of an operation: their signatures, docstrings and bodies."""

from dataclasses import dataclass

from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Content, Operation
from wirewright.api.types import ANY, FILE, NULL, STRING, Type, or_null, union_of
from wirewright.emit import prose
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, mapped
from wirewright.emit.type_rendering import TypeRenderer

_STREAMED = ("events", "json-lines")


@dataclass(frozen=True)
class MethodView:
    name: str
    is_coroutine: bool
    parameters: list[str]
    returns: str
    doc: str
    result: str


def local_names(operations: list[Operation]) -> list[str]:
    return [
        parameter.name for operation in operations for parameter in operation.parameters
    ]


def method_names(operation: Operation) -> list[str]:
    iterating = operation.paging.method if operation.paging else None
    return [name for name in (operation.name, iterating, operation.download) if name]


def may_stream(operation: Operation) -> bool:
    return any(content.format in _STREAMED for content in operation.results)


def returned(
    operation: Operation, type_renderer: TypeRenderer, is_async: bool = False
) -> str:
    """Spell what the plain method returns."""
    if operation.has_undescribed_result:
        return type_renderer.plain(ANY)
    contents = operation.results
    types = [c.type for c in contents if c.format not in (*_STREAMED, "binary")]
    types = [operation.unwrap[1]] if operation.unwrap else types
    others = [
        _special(c, type_renderer, is_async)
        for c in contents
        if c.format in (*_STREAMED, "binary")
    ]
    if operation.may_return_nothing:
        types.append(NULL)
    if not types:
        return " | ".join(dict.fromkeys(others))
    union = union_of(*types)
    return " | ".join(dict.fromkeys([*others, type_renderer.plain(union)]))


def _special(content: Content, type_renderer: TypeRenderer, is_async: bool) -> str:
    scope = type_renderer.scope
    if content.format == "binary":
        return scope.builtin("bytes")
    item = type_renderer.plain(content.type)
    if content.format == "events":
        item = f"{scope.runtime('streaming.streams', 'ServerSentEvent')}[{item}]"
    return f"{scope.runtime('streaming.streams', 'AsyncStream' if is_async else 'Stream')}[{item}]"


def body_type(operation: Operation, type_renderer: TypeRenderer) -> str:
    assert operation.body
    contents = operation.body.contents
    types: list[Type] = [
        FILE if c.format == "binary" else c.type
        for c in contents
        if c.format != "json-lines"
    ]
    types += [FILE for c in contents if (c.format, c.type) == ("text", STRING)]
    lines = [
        f"{type_renderer.scope.use('collections.abc', 'Iterable')}[{type_renderer.accepted(c.type)}]"
        for c in contents
        if c.format == "json-lines"
    ]
    types += [] if operation.body.required else [NULL]
    spelt = [type_renderer.accepted(union_of(*types))] if types else []
    return " | ".join(dict.fromkeys([*lines, *spelt]))


def signature(operation: Operation, type_renderer: TypeRenderer) -> list[str]:
    in_path = [p for p in operation.parameters if p.location == "path"]
    named = [p for p in operation.parameters if p.location != "path"]
    parameters = [_parameter(p, type_renderer) for p in in_path]
    parameters.append("*")
    if operation.body:
        default = "" if operation.body.required else " = None"
        parameters.append(f"body: {body_type(operation, type_renderer)}{default}")
    parameters += [
        _parameter(p, type_renderer)
        for p in sorted(named, key=lambda p: not p.required)
    ]
    options = type_renderer.scope.runtime("options", "Options")
    return [*parameters, f"options: {options} | None = None"]


def _parameter(parameter: Parameter, type_renderer: TypeRenderer) -> str:
    if parameter.required:
        return f"{parameter.name}: {type_renderer.accepted(parameter.type)}"
    return f"{parameter.name}: {type_renderer.accepted(or_null(parameter.type))} = None"


class Methods:
    """Writes the methods of one module."""

    def __init__(self, type_renderer: TypeRenderer, module: str) -> None:
        """`module` is the one under `_operations` that describes them."""
        self.type_renderer = type_renderer
        self.scope = type_renderer.scope
        self.module = module
        self._shared: dict[str, tuple[list[str], str, str]] = {}

    def views(self, operations: list[Operation], is_async: bool) -> list[MethodView]:
        return [view for one in operations for view in self._views(one, is_async)]

    def _views(self, operation: Operation, is_async: bool) -> list[MethodView]:
        if operation.name not in self._shared:
            parameters = ["self", *signature(operation, self.type_renderer)]
            self._shared[operation.name] = (
                parameters,
                _doc(operation),
                self._call(operation),
            )
        parameters, doc, made = self._shared[operation.name]
        wait, prefix = ("await ", "async_") if is_async else ("", "")
        returns = returned(operation, self.type_renderer, is_async)
        row, sent = "", made
        if table := operation.table:
            row = f"{self.scope.own('', 'tables')}.{table.name}Row"
            sent = call(self.scope.runtime("tables.reading", "checked"), made, row)
        result = f"{wait}self._core.send({sent})"
        if may_stream(operation):
            # One record serves both clients, whose streams are of different types.
            result = call(self.scope.typing("cast"), literal(returns), result)
        views = [MethodView(operation.name, is_async, parameters, returns, doc, result)]
        if paging := operation.paging:
            iterator = self.scope.use(
                "collections.abc", "AsyncIterator" if is_async else "Iterator"
            )
            if row:
                item, noun = row, "row"
                result = call(
                    self.scope.runtime("tables.reading", f"{prefix}rows"),
                    "self._core",
                    made,
                    item,
                )
            else:
                item, noun = self.type_renderer.plain(paging.item), "item"
                result = call(
                    self.scope.runtime("pagination.iterators", f"{prefix}items"),
                    "self._core",
                    made,
                )
            doc = (
                f"Yield every {noun} of `{operation.name}`, holding one page at a time."
            )
            if paging.size:
                doc += f"\n\n`{paging.size.name}` is the size of a page, not a limit on the total."
            views.append(
                MethodView(
                    paging.method, False, parameters, f"{iterator}[{item}]", doc, result
                )
            )
        if operation.download:
            returns = self.scope.runtime(
                "streaming.downloads", "AsyncDownload" if is_async else "Download"
            )
            result = wait + call(
                self.scope.runtime("streaming.downloads", f"{prefix}download"),
                "self._core",
                made,
            )
            doc = f"Stream the answer of `{operation.name}` instead of holding it in memory."
            views.append(
                MethodView(
                    operation.download, is_async, parameters, returns, doc, result
                )
            )
        return views

    def _call(self, operation: Operation) -> str:
        operations = self.scope.own("", "_operations")
        return call(
            self.scope.runtime("operations.operation", "Call"),
            f"{operations}.{self.module}.{operation.name}()",
            mapped(
                {parameter.name: parameter.name for parameter in operation.parameters}
            ),
            *(["body", "options"] if operation.body else ["options=options"]),
        )


def _doc(operation: Operation) -> str:
    sections = [
        *prose.paragraphs(operation.docs),
        f"`{operation.method} {operation.path}`",
    ]
    arguments = [(p.name, prose.one_line(p.docs)) for p in operation.parameters]
    arguments += (
        [("body", prose.one_line(operation.body.docs))] if operation.body else []
    )
    failures = [
        (prose.error_class(response.status), f"({response.status}) {text}")
        for response in operation.responses
        if not response.is_success
        and response.status[0] in "45"
        and (text := prose.one_line(response.docs))
    ]
    if operation.outcome_check and not prose.is_repeatable(operation):
        text = f"It may have been carried out. {operation.outcome_check}"
        failures.append(("OutcomeUnknownError", text))
    for title, entries in (("Args", arguments), ("Raises", failures)):
        if lines := [f"    {name}: {text}" for name, text in entries if text]:
            sections.append("\n".join([f"{title}:", *lines]))
    return "\n\n".join(sections)
