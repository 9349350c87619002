"""Emits `toolkit.py`, the part of the runtime that hand-written modules may rely on."""

from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order
from wirewright.emit.sdk import Sdk

_FOR_ANY_API = {
    "errors": ("invalid_request",),
    "faults": ("Fault",),
    "transport.retries": ("retry_after",),
}
_FOR_TABLES = {
    "tables.filtering": ("QueryError", "run_query"),
    "tables.overlap": ("ShiftError",),
    "tables.pages": ("TextPage",),
    "tables.query": ("Query",),
    "tables.reading": ("Pages", "pages_of"),
    "tables.rows": ("Cell", "Row", "Table", "TextCell"),
    "tables.values": ("in_utc", "read_timestamp", "timestamp_text"),
}


def emit_toolkit(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    if not sdk.user_modules:
        return {}
    has_tables = any(operation.table for operation in sdk.api.operations)
    homes = _FOR_ANY_API | (_FOR_TABLES if has_tables else {})
    scope = Scope(".")
    names = [scope.runtime(home, name) for home in homes for name in homes[home]]
    text = renderer.python(
        "toolkit.py", names=export_order(names), imports=scope.imports()
    )
    return {sdk.source(f"{sdk.own_module('toolkit')}.py"): text}
