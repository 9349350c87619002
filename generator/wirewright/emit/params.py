"""Emits `params`: a TypedDict for each model that a request can hold."""

from collections.abc import Callable, Iterator
from functools import partial

from wirewright.api.records import Api
from wirewright.api.types import Alias, Definition, Model, Named, Type, walk
from wirewright.emit import prose
from wirewright.emit.accepted_types import AcceptedTypes, family_of, has_dict_form
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer
from wirewright.emit.typed_dict_views import Declare, PendingTypedDicts, request_fields


def start_params(
    sdk: Sdk, renderer: Renderer, declare: Declare
) -> Callable[[], dict[str, str]]:
    """Give a function that waits for the TypedDicts, and gives the files."""
    definitions = _in_requests(sdk.api)
    models = [one for one in definitions if isinstance(one, Model)]
    return partial(
        _files, sdk, renderer, definitions, PendingTypedDicts(models, declare)
    )


def _files(
    sdk: Sdk,
    renderer: Renderer,
    definitions: list[Definition],
    dicts: PendingTypedDicts,
) -> dict[str, str]:
    module = sdk.own_module("params")
    scope = Scope(".", (one.name for one in definitions))
    types = TypeRenderer(scope, sdk.api.definitions)
    accepted = AcceptedTypes(types, dict_of=str, deepest_alias=0)
    text = renderer.module(
        "params.py",
        scope,
        dicts=list(dicts.views(accepted)),
        aliases=[
            (one.name, accepted.of(one.type))
            for one in definitions
            if isinstance(one, Alias)
        ],
        names=export_order(one.name for one in definitions),
        described=lambda docs: prose.described(prose.unmarked(docs)),
    )
    return {
        sdk.source(f"{module}.py"): text,
        sdk.source("_deferred.py"): renderer.python("deferred.py", module=module),
    }


def _in_requests(api: Api) -> list[Definition]:
    waiting: list[Type] = []
    for operation in api.operations:
        waiting += [parameter.type for parameter in operation.parameters]
        waiting += [c.type for c in operation.body.contents] if operation.body else []
    reached: set[str] = set()
    while waiting:
        for part in walk(waiting.pop()):
            if isinstance(part, Named) and part.name not in reached:
                reached.add(part.name)
                waiting += _types_in(api.definitions[part.name], api)
    return [
        one
        for name, one in sorted(api.definitions.items())
        if name in reached and (isinstance(one, Model) or has_dict_form(one))
    ]


def _types_in(definition: Definition, api: Api) -> Iterator[Type]:
    if isinstance(definition, Alias):
        yield definition.type
    else:
        yield from (field.type for field in request_fields(definition))
        yield from (Named(one.name) for one in family_of(definition, api.definitions))
