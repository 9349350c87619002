"""Lays the documentation out in files."""

from wirewright.emit import prose
from wirewright.emit.reference.calls import calls_page
from wirewright.emit.reference.models import models_page
from wirewright.emit.reference.readme import ABOUT, is_long, page_of, readme_variables
from wirewright.emit.reference.rows import Types
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.planner import Planner
from wirewright.emit.sample_calls.showcase import showcase
from wirewright.emit.sdk import Sdk


def emit_models_page(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    return {"docs/models.md": models_page(sdk, renderer, Types(sdk.api.definitions))}


def emit_reference(sdk: Sdk, renderer: Renderer, planner: Planner) -> dict[str, str]:
    """Give the other pages, which show sample calls."""
    api, types = sdk.api, Types(sdk.api.definitions)
    files = {
        "README.md": renderer.text(
            "README.md", **readme_variables(sdk, showcase(planner, sdk.package))
        ),
    }
    if is_long(text := prose.described(api.docs)):
        files[ABOUT] = renderer.text("about.md", sdk=sdk, text=text)
    for group in [None, *api.groups]:
        if api.operations_of(group):
            files[page_of(group)] = calls_page(sdk, renderer, planner, types, group)
    if tables := {o.table.name: o.table for o in api.operations if o.table}:
        files["docs/tables.md"] = renderer.text(
            "tables.md",
            package=sdk.package,
            tables=tables.values(),
            one_line=prose.one_line,
        )
    return files
