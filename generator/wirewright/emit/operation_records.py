"""Emits `_operations/`: what the runtime is told of each operation."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from wirewright.api.parameters import default_explode, default_style
from wirewright.api.records import Content, Encoding, Operation
from wirewright.api.types import ANY, ListOf, resolve
from wirewright.emit.expressions import call, mapped, unless
from wirewright.emit.method_types import may_stream, returned
from wirewright.emit.pagination import paging_record
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer


@dataclass(frozen=True)
class RecordView:
    operation: Operation
    name: str
    returns: str
    _macros: Callable[[], Any] = field(repr=False)

    @property
    def record(self) -> str:
        """The record ready-made, for a user's template."""
        return str(self._macros().record(self.operation))


def operations_module(sdk: Sdk, renderer: Renderer, operations: list[Operation]) -> str:
    scope = Scope("..", [operation.name for operation in operations])
    scope.adopt("__future__", "annotations")
    types = TypeRenderer(scope, sdk.api.definitions)
    values = {
        "cache": scope.use("functools", "cache"),
        "content_of": partial(_content, types),
        "default_explode": default_explode,
        "default_style": default_style,
        "is_list": lambda type: isinstance(resolve(type, types.definitions), ListOf),
        "paging_of": partial(paging_record, scope),
        "types": types,
    }
    macros = cache(
        lambda: renderer.macros(
            "operations.py", scope=scope, imports="", operations=[], **values
        )
    )
    views = [RecordView(o, o.name, _returns(o, types), macros) for o in operations]
    return renderer.module("operations.py", scope, operations=views, **values)


def _returns(operation: Operation, types: TypeRenderer) -> str:
    result = types.plain(ANY) if may_stream(operation) else returned(operation, types)
    return f"{types.scope.runtime('operations.operation', 'Operation')}[{result}]"


def _content(types: TypeRenderer, content: Content) -> str:
    traits = content.traits
    fields = content.encodings if traits.has_fields else ()
    encodings = {one.wire_name: _encoding(types, one) for one in fields}
    made = call(
        types.scope.runtime(*traits.runtime_class),
        (None if traits.is_file else types.checked(content.type)),
        unless(content.media_type, traits.usual_media_type),
        encodings=mapped(encodings) if encodings else None,
        root=types.xml(content.xml),
    )
    return f"{made}.as_sensitive()" if content.sensitive else made


def _encoding(types: TypeRenderer, encoding: Encoding) -> str:
    return call(
        types.scope.runtime("serialization.forms", "Encoding"),
        content_type=unless(encoding.content_type),
        style=unless(encoding.style),
        explode=unless(encoding.explode),
        allow_reserved=unless(encoding.allow_reserved, False),
        takes_file=unless(encoding.takes_file, False),
    )
