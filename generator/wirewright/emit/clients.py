"""Emits the clients, their groups of methods, and the package's front door."""

from dataclasses import dataclass

from wirewright.api.records import Group, Operation, Scheme
from wirewright.emit import prose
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

_CREDENTIALS = {
    "api_key": "The API key.",
    "client_id": "The OAuth client's id.",
    "client_secret": "The OAuth client's secret.",
    "password": "The user's password.",
    "scope": "The OAuth scopes to ask for, separated by spaces.",
    "token": "An access token that you already have.",
    "token_url": "Where to fetch OAuth tokens.",
    "username": "The user's name.",
}
_SCHEME_CLASSES = {
    "api-key": ("auth.credentials", "ApiKey"),
    "basic": ("auth.credentials", "Basic"),
    "bearer": ("auth.credentials", "Bearer"),
    "oauth": ("auth.oauth", "OAuth2"),
}


@dataclass(frozen=True)
class Setting:
    """A keyword of the client."""

    name: str
    annotation: str
    default: str
    doc: str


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


def credentials_of(sdk: Sdk) -> dict[str, str]:
    """Give each credential keyword of the client, with what it is."""
    found: dict[str, str] = {}
    for scheme in sdk.api.schemes:
        for role, keyword in scheme.keywords.items():
            suffix = "" if role == keyword else f" For the scheme {scheme.name}."
            found.setdefault(keyword, _CREDENTIALS[role] + suffix)
    return found


def emit_clients(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    api = sdk.api
    homes = {
        n: g.module for g in api.groups for n in (g.class_name, g.async_class_name)
    }
    files = {
        "__init__.py": _front_door(sdk, renderer),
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
    methods = Methods(renderer, TypeRenderer(scope, sdk.api.definitions), group.module)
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
    scope = Scope(
        ".", [*defined, *(group.name for group in groups)], local_names(operations)
    )
    scope.adopt("__future__", "annotations")
    methods = Methods(renderer, TypeRenderer(scope, sdk.api.definitions), "client")
    classes = []
    for prefix in ("", "Async"):
        settings = _settings(sdk, scope, prefix)
        credentials = credentials_of(sdk)
        passed = {
            s.name: s.name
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
            )
        )
    return renderer.module(
        "client.py",
        scope,
        api=sdk.api,
        classes=classes,
        records="client",
        service=scope.own("_service", "SERVICE"),
        cached_property=scope.use("functools", "cached_property") if groups else "",
    )


def _client_options(sdk: Sdk, renderer: Renderer) -> str:
    scope = Scope(".")
    settings = [
        one for one in _settings(sdk, scope, "", False) if one.name != "http_client"
    ]
    return renderer.module("client_options.py", scope, settings=settings)


def _settings(
    sdk: Sdk, scope: Scope, prefix: str, has_defaults: bool = True
) -> list[Setting]:
    text, httpx = scope.builtin("str"), scope.module("httpx2")
    pairs = f"{scope.use('collections.abc', 'Mapping')}[{text}, {text}]"

    def optional(name: str, annotation: str, doc: str) -> Setting:
        return Setting(name, f"{annotation} | None", "None", doc)

    def from_environment(name: str, doc: str) -> Setting:
        return optional(name, text, f"{doc} Falls back on `{sdk.variable(name)}`.")

    return [
        from_environment("base_url", "Stands for the document's whole server URL."),
        *(from_environment(name, doc) for name, doc in credentials_of(sdk).items()),
        optional(
            "server_variables", pairs, "Values for the variables in that server URL."
        ),
        Setting(
            "timeout",
            f"{scope.builtin('float')} | {httpx}.Timeout | None",
            scope.runtime("settings", "DEFAULT_TIMEOUT") if has_defaults else "",
            "How long to wait for the server, in seconds.",
        ),
        Setting(
            "max_retries",
            scope.builtin("int"),
            "2",
            "How often to try again, where that can do no harm.",
        ),
        optional("headers", pairs, "Sent with every call."),
        optional("media_type", text, "The format to use, where a call offers it."),
        optional(
            "http_client",
            f"{httpx}.{prefix}Client",
            "Your own, which is yours to close.",
        ),
        optional("auth", scope.runtime("settings", "Auth"), "Any httpx2 auth."),
        Setting(
            "strict_responses",
            scope.builtin("bool"),
            "False",
            "Raise if an answer departs from the document.",
        ),
        optional(
            "limits", scope.runtime("settings", "Limits"), "How large an answer may be."
        ),
        optional(
            "hooks",
            scope.runtime("settings", "Hooks"),
            "Called with each request and response.",
        ),
    ]


def _service(sdk: Sdk, renderer: Renderer) -> str:
    scope = Scope(".")
    service = call(
        scope.runtime("client.service", "Service"),
        package=literal(sdk.package),
        version=literal(sdk.version),
        servers=renderer.macros("_servers.py", scope=scope).servers_of(sdk.api.servers),
        schemes=mapped(
            {scheme.name: _scheme(scheme, scope) for scheme in sdk.api.schemes}
        ),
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


def _front_door(sdk: Sdk, renderer: Renderer) -> str:
    scope, operations = Scope("."), sdk.api.operations
    exports = {
        "": ["errors", "models"],
        "_client": ["AsyncClient", "Client"],
        "_runtime.models.files": ["File"],
        "_runtime.options": ["Options"],
        "_runtime.response": ["Response"],
        "_runtime.settings": ["Hooks", "Limits"],
    }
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
