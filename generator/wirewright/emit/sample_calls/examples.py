"""The example of a call that an SDK's README or reference shows."""

import copy
import keyword
from dataclasses import dataclass
from typing import Literal

from wirewright.api import names
from wirewright.api.records import Operation
from wirewright.api.types import (
    Definitions,
    Enumeration,
    Field,
    ListOf,
    Model,
    Named,
    Scalar,
    Type,
    resolve,
)
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import listed
from wirewright.emit.sample_calls.calls import CallView, call_view
from wirewright.emit.sample_calls.planner import Call
from wirewright.emit.sample_calls.values import Values
from wirewright.emit.scope import Scope

UPLOAD = "upload.bin"
"""The file that an example sends."""

_LONGEST_VARIABLE = 16
_NAMES = ("name", "display_name", "full_name", "last_name", "title", "username")
# What the programs around an example call their own things.
_TAKEN = {
    *("api", "asyncio", "client", "download", "dt", "error", "errors", "logging"),
    *("main", "models", "os", "print", "response", "stream", "stub"),
}


class _ExampleValues(Values):
    has_file = False

    def file(self, file: object) -> str:
        self.has_file = True
        if isinstance(file, list):
            return listed(map(self.file, file[:1]))
        return f"{self._scope.use('pathlib', 'Path')}({literal(UPLOAD)})"


@dataclass(frozen=True)
class Example:
    call: CallView
    # How its result is used.
    gives: Literal["nothing", "value", "stream", "items", "download"]
    # A name for the result, or for one of its items.
    variable: str
    # An attribute of that which is worth printing, and safe to print.
    attribute: str | None
    # Whether it reads the file `UPLOAD`.
    uploads: bool
    plan: Call
    scope: Scope

    @property
    def operation(self) -> Operation:
        return self.plan.operation

    def imports(self, *wanted: str) -> str:
        """Give a program's imports: those of the call, and `wanted`.

        Each is a module of the standard library, or starts with a dot and is the SDK's.
        """
        scope = copy.deepcopy(self.scope)
        for name in wanted:
            if name.startswith("."):
                module, _, member = name[1:].rpartition(".")
                scope.own(module, member)
            else:
                scope.module(name)
        return scope.imports()


def example_of(
    call: Call,
    scope: Scope,
    definitions: Definitions,
    method: Literal["plain", "iterator", "download"] = "plain",
) -> Example:
    operation = call.operation
    results, type, name = operation.results, result_type(operation), None
    gives: Literal["nothing", "value", "stream", "items", "download"] = "value"
    if method == "iterator" and operation.paging:
        gives, name, type = "items", operation.paging.method, operation.paging.item
    elif method == "download":
        gives, name = "download", operation.download
    elif results and all(content.traits.is_streamed for content in results):
        gives = "stream"
    elif not results and not operation.has_undescribed_result:
        gives = "nothing"
    values = _ExampleValues(scope, definitions)
    view = call_view(call, values, name)
    if gives == "items" and operation.table:
        return Example(view, gives, "row", None, values.has_file, call, scope)
    model = definitions[type.name] if isinstance(type, Named) else None
    usual = "item" if gives in ("items", "stream") else "result"
    return Example(
        view,
        gives,
        _variable(type, definitions) or usual,
        _attribute(model, operation, definitions) if isinstance(model, Model) else None,
        values.has_file,
        call,
        scope,
    )


def result_type(operation: Operation) -> Type | None:
    """Give the type that a call returns, if it is always the same."""
    results = operation.results
    if operation.may_return_nothing or any(
        one.type != results[0].type or one.traits.is_streamed for one in results
    ):
        return None
    return operation.unwrap[1] if operation.unwrap else results[0].type


def _variable(type: Type | None, definitions: Definitions) -> str | None:
    found = resolve(type, definitions) if type else None
    if not isinstance(found, Model):
        return "items" if isinstance(found, ListOf) else None
    name = names.snake(found.name)
    is_free = name not in _TAKEN and not keyword.iskeyword(name)
    is_tidy = name.isidentifier() and name[0] != "_" and name[-1].isalpha()
    return name if is_free and is_tidy and len(name) <= _LONGEST_VARIABLE else None


def _attribute(
    model: Model, operation: Operation, definitions: Definitions
) -> str | None:
    if any(content.sensitive for content in operation.results):
        return None
    # After a write, what is news is the ID.
    telling = [*_NAMES, "id"] if operation.is_idempotent else ["id", *_NAMES]

    def rank(field: Field) -> tuple[int, bool]:
        return [*telling, field.name].index(field.name), not field.required

    fields = [
        field
        for field in model.fields
        if not (field.sensitive or field.write_only)
        and isinstance(resolve(field.type, definitions), Scalar | Enumeration)
    ]
    return min(fields, key=rank).name if fields else None
