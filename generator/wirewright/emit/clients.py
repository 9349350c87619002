"""Emits the clients, their groups of methods, and the package's `__init__`."""

from collections import Counter
from dataclasses import dataclass

from wirewright.api.names import Namespace
from wirewright.api.records import Group, Operation, Scheme
from wirewright.emit import prose
from wirewright.emit.client_settings import (
    Setting,
    credentials_of,
    settings_of,
    uses_oauth,
)
from wirewright.emit.escaping import literal
from wirewright.emit.exports import lazy_package, operations_package
from wirewright.emit.expressions import call, mapped, unless
from wirewright.emit.fakes import testing_module
from wirewright.emit.method_types import may_stream
from wirewright.emit.methods import (
    Methods,
    MethodView,
    local_names,
    method_names,
)
from wirewright.emit.operation_records import operations_module
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order
from wirewright.emit.sdk import Sdk
from wirewright.emit.type_rendering import TypeRenderer
from wirewright.runtime import errors

__all__ = ["credentials_of", "emit_clients"]

_SCHEME_CLASSES = {
    "api-key": ("auth.credentials", "ApiKey"),
    "basic": ("auth.credentials", "Basic"),
    "bearer": ("auth.credentials", "Bearer"),
    "oauth": ("auth.oauth", "OAuth2"),
}


@dataclass(frozen=True)
class ClassView:
    name: str
    base: str
    doc: str
    methods: list[MethodView]


@dataclass(frozen=True)
class ClientView(ClassView):
    settings: list[Setting]
    settings_call: str
    # Each group's attribute, class and docstring.
    groups: list[tuple[str, str, str]]
    is_async: bool
    # The names of these two methods, which give way to the document's.
    with_options: str
    request: str


def emit_clients(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    api = sdk.api
    homes = {
        n: g.module for g in api.groups for n in (g.class_name, g.async_class_name)
    }
    files = {
        "__init__.py": _package_init(sdk, renderer),
        "_client.py": _client(sdk, renderer),
        "_service.py": _service(sdk, renderer),
        "errors.py": renderer.python("errors.py", names=export_order(errors.__all__)),
        "base.py": renderer.python("base.py"),
        f"{sdk.own_module('_client_options')}.py": _client_options(sdk, renderer),
        f"{sdk.own_module('testing')}.py": testing_module(sdk, renderer),
        "py.typed": "",
    }
    if homes:
        doc = "The client's groups of methods. Each is imported when it is first used."
        files |= lazy_package(renderer, "resources", doc, homes)
    modules = [group.module for group in api.groups]
    if untagged := api.operations_of(None):
        modules.append("client")
        files["_operations/client.py"] = operations_module(sdk, renderer, untagged)
    for group in api.groups:
        operations = api.operations_of(group)
        files[f"_operations/{group.module}.py"] = operations_module(
            sdk, renderer, operations
        )
        files[f"resources/{group.module}.py"] = _resource(
            sdk, renderer, group, operations
        )
    files |= operations_package(renderer, modules)
    return {sdk.source(path): text for path, text in files.items()}


def _group_doc(group: Group) -> str:
    return prose.described(group.docs) or f"The `{group.name}` calls."


def _resource(
    sdk: Sdk, renderer: Renderer, group: Group, operations: list[Operation]
) -> str:
    defined = [name for operation in operations for name in method_names(operation)]
    scope = Scope(
        "..",
        [*defined, group.class_name, group.async_class_name],
        local_names(operations),
    )
    scope.adopt("__future__", "annotations")
    methods = Methods(
        renderer,
        TypeRenderer(scope, sdk.api.definitions),
        group.module,
        sdk.typed_dicts,
    )
    classes = [
        ClassView(
            name,
            scope.runtime("client.base", base),
            _group_doc(group),
            methods.views(operations, is_async),
        )
        for name, base, is_async in (
            (group.class_name, "Resource", False),
            (group.async_class_name, "AsyncResource", True),
        )
    ]
    return renderer.module(
        "resource.py", scope, classes=classes, group=group, records=group.module
    )


def _client(sdk: Sdk, renderer: Renderer) -> str:
    operations, groups = sdk.api.operations_of(None), sdk.api.groups
    defined = [name for operation in operations for name in method_names(operation)]
    defined += (group.name for group in groups)
    with_options, request = map(Namespace(defined).claim, ("with_options", "request"))
    scope = Scope(".", defined, local_names(operations))
    scope.adopt("__future__", "annotations")
    methods = Methods(
        renderer, TypeRenderer(scope, sdk.api.definitions), "client", sdk.typed_dicts
    )
    classes = []
    for prefix in ("", "Async"):
        settings = settings_of(sdk, scope, prefix)
        credentials = credentials_of(sdk)
        passed = {
            s.name.rstrip("_"): s.name
            for s in settings
            if s.name not in (*credentials, "http_client")
        }
        lines = "\n".join(f"    {setting.name}: {setting.doc}" for setting in settings)
        manner = "An asynchronous" if prefix else "A"
        resources = scope.own("", "resources") if groups else ""
        classes.append(
            ClientView(
                name=f"{prefix}Client",
                base=scope.runtime("client.base", f"{prefix}BaseClient"),
                doc=f"{manner} client for {sdk.title}.\n\nArgs:\n{lines}",
                methods=methods.views(operations, bool(prefix)),
                settings=settings,
                settings_call=call(
                    scope.runtime("settings", "Settings"),
                    credentials=mapped({name: name for name in credentials}),
                    **passed,
                ),
                groups=[
                    (
                        g.name,
                        f"{resources}.{g.async_class_name if prefix else g.class_name}",
                        _group_doc(g),
                    )
                    for g in groups
                ],
                is_async=bool(prefix),
                with_options=with_options,
                request=request,
            )
        )
    return renderer.module(
        "client.py",
        scope,
        api=sdk.api,
        classes=classes,
        records="client",
        options_module=sdk.own_module("_client_options"),
        service=scope.own("_service", "SERVICE"),
        cached_property=scope.use("functools", "cached_property") if groups else "",
    )


def _client_options(sdk: Sdk, renderer: Renderer) -> str:
    scope = Scope(".")
    plain, awaiting = (
        [s for s in settings_of(sdk, scope, prefix, False) if s.name != "http_client"]
        for prefix in ("", "Async")
    )
    shared = [setting for setting in plain if setting in awaiting]
    own = {
        client: [setting for setting in settings if setting not in shared]
        for client, settings in (("Client", plain), ("AsyncClient", awaiting))
    }
    return renderer.module("client_options.py", scope, shared=shared, own=own)


def _alternatives(sdk: Sdk) -> list[list[str]]:
    """Give the credentials for a call that the document lacks, the most usual first."""
    used = Counter(names for one in sdk.api.operations for names in one.security)
    alone = ((scheme.name,) for scheme in sdk.api.schemes)
    ordered = dict.fromkeys([*(names for names, _ in used.most_common()), *alone])
    return [list(names) for names in ordered if names]


def _service(sdk: Sdk, renderer: Renderer) -> str:
    scope, security = Scope("."), _alternatives(sdk)
    is_plain = security == [[scheme.name] for scheme in sdk.api.schemes]
    service = call(
        scope.runtime("client.service", "Service"),
        package=literal(sdk.package),
        version=literal(sdk.version),
        servers=renderer.macros("_servers.py", scope=scope).servers_of(sdk.api.servers),
        schemes=mapped(
            {scheme.name: _scheme(scheme, scope) for scheme in sdk.api.schemes}
        ),
        security=None if is_plain else literal(security),
    )
    return renderer.python("service.py", service=service, imports=scope.imports())


def _scheme(scheme: Scheme, scope: Scope) -> str:
    name = scope.runtime(*_SCHEME_CLASSES[scheme.kind])
    keywords = {role: literal(keyword) for role, keyword in scheme.keywords.items()}
    if scheme.kind == "oauth":
        return call(name, **keywords, grants=literal(dict(scheme.grants)))
    parameter, location = scheme.parameter or (None, None)
    return call(
        name,
        *keywords.values(),
        name=unless(parameter),
        location=unless(location),
        scheme=unless(scheme.http_scheme, "Bearer"),
    )


def _package_init(sdk: Sdk, renderer: Renderer) -> str:
    scope, operations = Scope("."), sdk.api.operations
    exports = {
        "": ["errors", "models"],
        "_client": ["AsyncClient", "Client"],
        "_runtime.models.files": ["File"],
        "_runtime.options": ["Options"],
        "_runtime.response": ["Response"],
        "_runtime.settings": ["Hooks", "Limits"],
    }
    if uses_oauth(sdk):
        exports["_runtime.settings"].append("Token")
    if any(map(may_stream, operations)):
        exports["_runtime.streaming.streams"] = [
            "AsyncStream",
            "ServerSentEvent",
            "Stream",
        ]
    if any(operation.download for operation in operations):
        exports["_runtime.streaming.downloads"] = ["AsyncDownload", "Download"]
    if any(operation.table for operation in operations):
        exports[""].append("tables")
    names = [
        scope.own(module, name) for module, inside in exports.items() for name in inside
    ]
    return renderer.python(
        "package_init.py",
        doc=f"A client for {sdk.title}.",
        version=sdk.version,
        names=export_order(names),
        imports=scope.imports(),
    )
