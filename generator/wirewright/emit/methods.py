"""What `_methods.py.jinja` is told of each method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, NamedTuple

from wirewright.api.naming.renaming import methods_of
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.api.types import or_null
from wirewright.emit import prose
from wirewright.emit.accepted_types import AcceptedTypes
from wirewright.emit.method_types import body_type, may_stream, returned, streamed
from wirewright.emit.pagination import iterator_doc
from wirewright.emit.rendering import Renderer
from wirewright.emit.type_rendering import TypeRenderer


class Argument(NamedTuple):
    name: str
    annotation: str
    default: str | None = None

    def __str__(self) -> str:
        default = f" = {self.default}" if self.default else ""
        return f"{self.name}: {self.annotation}{default}"


@dataclass(frozen=True)
class MethodView:
    operation: Operation
    name: str
    kind: Literal["call", "iterator", "download"]
    is_async: bool
    positional: list[Argument]
    keywords: list[Argument]
    returns: str
    may_stream: bool
    # The class of a row, where the operation reads a table.
    row: str
    description: list[str]
    argument_docs: list[tuple[str, str]]
    raises: list[tuple[str, str]]
    provenance: str
    _macros: Callable[[], Any] = field(repr=False)
    # The method of which this is only another name.
    alias_of: str | None = None

    @property
    def is_coroutine(self) -> bool:
        return self.is_async and self.kind != "iterator"

    @property
    def pagination(self) -> str:
        return iterator_doc(self.operation)

    # A user's template may take these three ready-made.

    @property
    def parameters(self) -> list[str]:
        return ["self", *map(str, self.positional), "*", *map(str, self.keywords)]

    @property
    def doc(self) -> str:
        return str(self._macros().doc(self)).rstrip()

    @property
    def result(self) -> str:
        return str(self._macros().result(self))


def local_names(operations: list[Operation]) -> list[str]:
    return [
        parameter.name for operation in operations for parameter in operation.parameters
    ]


def method_names(operation: Operation) -> list[str]:
    return [name for given in methods_of(operation).values() for name in given]


def arguments_of(
    operation: Operation, accepted: AcceptedTypes
) -> tuple[list[Argument], list[Argument]]:
    """Give the positional arguments, and the keyword-only ones."""
    in_path = [p for p in operation.parameters if p.location == "path"]
    named = [p for p in operation.parameters if p.location != "path"]
    positional = [_argument(p, accepted) for p in in_path]
    keywords = []
    if operation.body:
        default = None if operation.body.required else "None"
        keywords.append(
            Argument(
                operation.body_argument,
                body_type(operation, accepted.types, accepted),
                default,
            )
        )
    keywords += [
        _argument(p, accepted) for p in sorted(named, key=lambda p: not p.must_be_given)
    ]
    options = accepted.types.scope.runtime("options", "Options")
    return positional, [*keywords, Argument("options", f"{options} | None", "None")]


def _argument(parameter: Parameter, accepted: AcceptedTypes) -> Argument:
    if parameter.must_be_given:
        return Argument(parameter.name, accepted.of(parameter.type))
    return Argument(parameter.name, accepted.of(or_null(parameter.type)), "None")


class Methods:
    """The methods of one module."""

    def __init__(
        self,
        renderer: Renderer,
        types: TypeRenderer,
        records: str,
        typed_dicts: bool = True,
    ) -> None:
        """`records` is the module under `_operations` that describes them."""
        scope = types.scope

        def dict_of(name: str) -> str:
            return f"{scope.own('_deferred', 'params')}.{name}"

        self._types = types
        self._accepted = AcceptedTypes(self._types, dict_of if typed_dicts else None)
        self._scope = scope
        self._plain: dict[str, MethodView] = {}
        self._macros = cache(
            lambda: renderer.macros(
                "_methods.py", one={"methods": []}, scope=scope, records=records
            )
        )

    def views(self, operations: list[Operation], is_async: bool) -> list[MethodView]:
        """Aliases come last, so that they stay out of a reader's way."""
        views = [view for one in operations for view in self._views(one, is_async)]
        return views + [
            replace(view, name=alias, alias_of=name)
            for view in views
            for alias, name in view.operation.aliases
            if name == view.name
        ]

    def _views(self, operation: Operation, is_async: bool) -> Iterator[MethodView]:
        if operation.name not in self._plain:
            self._plain[operation.name] = self._plain_view(operation)
        view, prefix = self._plain[operation.name], "Async" if is_async else ""
        if is_async:
            returns = returned(operation, self._types, is_async)
            view = replace(view, is_async=True, returns=returns)
        yield view
        if paging := operation.paging:
            iterator = self._scope.use("collections.abc", f"{prefix}Iterator")
            returns = f"{iterator}[{view.row or self._types.plain(paging.item)}]"
            yield replace(view, name=paging.method, kind="iterator", returns=returns)
        if name := operation.download:
            returns = streamed(operation, self._types, is_async)
            yield replace(view, name=name, kind="download", returns=returns)

    def _plain_view(self, operation: Operation) -> MethodView:
        positional, keywords = arguments_of(operation, self._accepted)
        table = operation.table
        return MethodView(
            operation=operation,
            name=operation.name,
            kind="call",
            is_async=False,
            positional=positional,
            keywords=keywords,
            returns=returned(operation, self._types),
            may_stream=may_stream(operation),
            row=f"{self._scope.own('', 'tables')}.{table.name}Row" if table else "",
            description=prose.paragraphs(prose.unmarked(operation.docs)),
            argument_docs=_argument_docs(operation),
            raises=_raises(operation),
            provenance=prose.method_provenance(operation),
            _macros=self._macros,
        )


def _argument_docs(operation: Operation) -> list[tuple[str, str]]:
    documented = [(p.name, p.docs) for p in operation.parameters]
    documented += (
        [(operation.body_argument, operation.body.docs)] if operation.body else []
    )
    return [
        (name, text)
        for name, docs in documented
        if (text := prose.one_line(prose.unmarked(docs)))
    ]


def _raises(operation: Operation) -> list[tuple[str, str]]:
    errors = [
        (prose.error_class(response.status), f"({response.status}) {text}")
        for response in operation.responses
        if not response.is_success
        and response.status[0] in "45"
        and (text := prose.one_line(prose.unmarked(response.docs)))
    ]
    if operation.outcome_check and not operation.is_idempotent:
        text = f"It may have been carried out. {operation.outcome_check}"
        errors.append(("OutcomeUnknownError", text))
    return errors
