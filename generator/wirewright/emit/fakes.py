"""Emits the package's `testing` module."""

from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order
from wirewright.emit.sdk import Sdk

_EXPORTS = {
    "ErrorResponse": "testing.replies",
    "FakeCall": "testing.calls",
    "Reply": "testing.replies",
    "Stub": "testing.stubs",
}


def testing_module(sdk: Sdk, renderer: Renderer) -> str:
    scope = Scope(".")
    exported = [scope.runtime(module, name) for name, module in _EXPORTS.items()]
    modules = {group.name: group.module for group in sdk.api.groups}
    iterators, downloads = {}, {}
    for operation in sdk.api.operations:
        module = modules[operation.group] if operation.group else "client"
        if operation.paging:
            iterators[f"{module}.{operation.paging.method}"] = operation.name
        if operation.download:
            downloads[f"{module}.{operation.download}"] = operation.name
    return renderer.module(
        "testing.py",
        scope,
        sdk=sdk,
        names=export_order(["FakeApi", *exported]),
        options_module=sdk.own_module("_client_options"),
        iterators=iterators,
        downloads=downloads,
    )
