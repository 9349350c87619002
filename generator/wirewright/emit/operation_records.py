"""Emits `_operations/`: what the runtime is told of each operation."""

from dataclasses import dataclass

from wirewright.api.paging_record import Paging
from wirewright.api.parameter_record import Parameter
from wirewright.api.parameters import default_explode, default_style
from wirewright.api.records import Content, Encoding, Envelope, Operation, Server
from wirewright.api.types import ANY, ListOf, resolve
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, listed, mapped, unless
from wirewright.emit.methods import may_stream, returned
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer

# Each format's module and class in the runtime, and the media type that it assumes.
_CONTENTS = {
    "binary": ("serialization.content", "BinaryContent", "application/octet-stream"),
    "events": ("streaming.streams", "EventStreamContent", "text/event-stream"),
    "form": ("serialization.forms", "FormContent", "application/x-www-form-urlencoded"),
    "json": ("serialization.content", "JsonContent", "application/json"),
    "json-lines": ("streaming.streams", "JsonLinesContent", "application/jsonl"),
    "multipart": ("serialization.multipart", "MultipartContent", "multipart/form-data"),
    "text": ("serialization.content", "TextContent", "text/plain"),
    "xml": ("xml.content", "XmlContent", "application/xml"),
}


@dataclass(frozen=True)
class RecordView:
    name: str
    returns: str
    record: str


def operations_module(sdk: Sdk, renderer: Renderer, operations: list[Operation]) -> str:
    scope = Scope("..", [operation.name for operation in operations])
    scope.adopt("__future__", "annotations")
    records = _Records(TypeRenderer(scope, sdk.api.definitions))
    return renderer.python(
        "operations.py",
        operations=[records.view(operation) for operation in operations],
        cache=scope.use("functools", "cache"),
        imports=scope.imports(),
    )


def server_list(servers: tuple[Server, ...], scope: Scope) -> str:
    def one(server: Server) -> str:
        variables = {
            v.name: call(
                scope.runtime("operations.servers", "Variable"),
                literal(v.default),
                choices=unless(v.choices),
            )
            for v in server.variables
        }
        return call(
            scope.runtime("operations.servers", "Server"),
            literal(server.url),
            mapped(variables) if variables else None,
        )

    return listed(map(one, servers))


class _Records:
    def __init__(self, type_renderer: TypeRenderer) -> None:
        self.type_renderer = type_renderer
        self.scope = type_renderer.scope

    def view(self, operation: Operation) -> RecordView:
        name = self.scope.runtime("operations.operation", "Operation")
        result = (
            self.type_renderer.plain(ANY)
            if may_stream(operation)
            else returned(operation, self.type_renderer)
        )
        unwrap, unwrapped = operation.unwrap or (None, ANY)
        parameters = [self._parameter(parameter) for parameter in operation.parameters]
        record = call(
            name,
            literal(operation.call),
            literal(operation.method),
            literal(operation.path),
            parameters=listed(parameters) if parameters else None,
            body=self._body(operation),
            responses=mapped(
                (response.status, listed(map(self._content, response.contents)))
                for response in operation.responses
            ),
            security=unless([list(schemes) for schemes in operation.security], []),
            servers=(
                server_list(operation.servers, self.scope)
                if operation.servers
                else None
            ),
            safe_to_repeat=unless(operation.safe_to_repeat),
            outcome_check=unless(operation.outcome_check, ""),
            deprecated=unless(operation.docs.deprecated, False),
            envelope=self._envelope(operation.envelope) if operation.envelope else None,
            unwrap=unless(unwrap),
            unwrap_list=unless(
                isinstance(resolve(unwrapped, self.type_renderer.definitions), ListOf),
                False,
            ),
            paging=self._paging(operation.paging) if operation.paging else None,
        )
        return RecordView(operation.name, f"{name}[{result}]", record)

    def _parameter(self, parameter: Parameter) -> str:
        hidden = [self.type_renderer.marker("Sensitive")] if parameter.sensitive else []
        return call(
            self.scope.runtime("operations.operation", "Parameter"),
            literal(parameter.wire_name),
            literal(parameter.location),
            self.type_renderer.annotated(
                self.type_renderer.checked(parameter.type), hidden
            ),
            argument=unless(parameter.name, parameter.wire_name),
            required=unless(parameter.required, parameter.location == "path"),
            style=unless(parameter.style, default_style(parameter.location)),
            explode=unless(parameter.explode, default_explode(parameter.style)),
            allow_reserved=unless(parameter.allow_reserved, False),
            media_type=unless(parameter.media_type),
        )

    def _body(self, operation: Operation) -> str | None:
        if not (body := operation.body):
            return None
        return call(
            self.scope.runtime("operations.operation", "Body"),
            listed(map(self._content, body.contents)),
            required=unless(body.required, False),
        )

    def _content(self, content: Content) -> str:
        module, name, assumed = _CONTENTS[content.format]
        is_form = content.format in ("form", "multipart")
        encodings = {
            one.wire_name: self._encoding(one) for one in content.encodings if is_form
        }
        return call(
            self.scope.runtime(module, name),
            (
                None
                if content.format == "binary"
                else self.type_renderer.checked(content.type)
            ),
            unless(content.media_type, assumed),
            encodings=mapped(encodings) if encodings else None,
            root=self.type_renderer.xml(content.xml),
        )

    def _encoding(self, encoding: Encoding) -> str:
        return call(
            self.scope.runtime("serialization.forms", "Encoding"),
            content_type=unless(encoding.content_type),
            style=unless(encoding.style),
            explode=unless(encoding.explode),
            allow_reserved=unless(encoding.allow_reserved, False),
        )

    def _envelope(self, envelope: Envelope) -> str:
        return call(
            self.scope.runtime("client.envelope", "Envelope"),
            result=literal(envelope.result),
            error=unless(envelope.error),
            status=unless(envelope.status),
            success=unless(envelope.success),
            type=self.type_renderer.checked(envelope.type) if envelope.type else None,
        )

    def _paging(self, paging: Paging) -> str:
        return call(
            self.scope.runtime("pagination.iterators", f"{paging.style.title()}Paging"),
            parameter=literal(paging.parameter.name) if paging.parameter else None,
            size=literal(paging.size.name) if paging.size else None,
            default_size=unless(paging.default_size),
            first=unless(paging.first, 1),
            items=unless(paging.items),
            next=unless(paging.next),
            more=unless(paging.more),
            total=unless(paging.total),
        )
