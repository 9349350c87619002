"""What `README.md.jinja` is told."""

from wirewright.api.records import Api, Group, Server
from wirewright.api.types import Model
from wirewright.emit import prose
from wirewright.emit.client_settings import credentials_of
from wirewright.emit.escaping import literal
from wirewright.emit.layout import wrap
from wirewright.emit.sample_calls.showcase import Showcase, has_server
from wirewright.emit.sdk import Sdk
from wirewright.runtime.operations import servers

ABOUT = "docs/about.md"

_LONGEST_INLINE = 600


def is_long(text: str) -> bool:
    """Whether the API's description gets a page of its own."""
    return len(text) > _LONGEST_INLINE or "```" in text or "~~~" in text


def page_of(group: Group | None) -> str:
    return f"docs/calls/{group.module if group else 'client'}.md"


def readme_variables(sdk: Sdk, shown: Showcase) -> dict[str, object]:
    api, text = sdk.api, prose.described(sdk.api.docs)
    general = shown.any
    server = api.servers[0] if api.servers else Server("")
    unset = _unset_variables(server)
    settable = unset or [one.name for one in server.variables]
    return {
        "sdk": sdk,
        "text": text,
        "about": ABOUT if is_long(text) else None,
        "summary": _summary(text),
        "examples": shown,
        "first_call": general and f"{general.call.method}({general.call.arguments})",
        "credentials": credentials_of(sdk),
        "has_server": has_server(api),
        "servers": [(one.url, prose.one_line(one.docs)) for one in api.servers],
        "unset_variables": unset,
        "server_variables": literal(dict.fromkeys(settable, "...")) if settable else "",
        "extras": [name for name in sdk.extras if name != "test"],
        "modules": [
            f"{sdk.package}.{name}"
            for name in sorted(sdk.user_modules)
            if name[0] != "_"
        ],
        "schemes": [(s.name, s.kind, prose.one_line(s.docs)) for s in api.schemes],
        "pages": [
            (f"client.{group.name}" if group else "client", page_of(group), len(found))
            for group in [None, *api.groups]
            if (found := api.operations_of(group))
        ],
        "has_tables": any(operation.table for operation in api.operations),
        "has_provenance": _has_provenance(api),
        "wrap": wrap,
    }


def _unset_variables(server: Server) -> list[str]:
    """Give those that a client cannot fill in by itself."""
    defaults = {one.name: servers.Variable(one.default) for one in server.variables}
    return servers.Server(servers.Server(server.url, defaults).expand({})).placeholders


def _has_provenance(api: Api) -> bool:
    docs = [api.docs, *(one.docs for one in api.definitions.values())]
    models = (one for one in api.definitions.values() if isinstance(one, Model))
    return (
        any(one.evidence for one in docs)
        or any(map(prose.method_provenance, api.operations))
        or any(field.docs.evidence for model in models for field in model.fields)
    )


def _summary(text: str) -> str:
    """Give a short description whole, and of a long one its opening sentences if any."""
    if not is_long(text):
        return text
    opening = text.partition("\n\n")[0]
    is_prose = opening[0].isalpha() and opening.endswith(".")
    return opening if is_prose and not is_long(opening) else ""
