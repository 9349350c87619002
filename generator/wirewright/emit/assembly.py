"""Emits all the files of an SDK, and shares that work between processes."""

from collections.abc import Callable
from typing import NamedTuple

from wirewright.api.naming.memory import remember
from wirewright.background import in_background
from wirewright.config import Target
from wirewright.document import Document
from wirewright.emit.clients import emit_clients
from wirewright.emit.handwritten import with_modules
from wirewright.emit.models import emit_models
from wirewright.emit.packaging import dependencies_note, emit_packaging, package_alone
from wirewright.emit.params import start_params
from wirewright.emit.reference import emit_models_page, emit_reference
from wirewright.emit.rendering import Renderer
from wirewright.emit.runtime_copy import runtime_for
from wirewright.emit.sample_calls.planner import Planner
from wirewright.emit.sdk import Sdk
from wirewright.emit.tables import emit_tables
from wirewright.emit.testing import emit_tests
from wirewright.emit.toolkit import emit_toolkit
from wirewright.emit.typed_dict_views import Declare


class Emitted(NamedTuple):
    files: dict[str, str]
    # Lines for the summary.
    notes: list[str]
    # What the manifest is to remember.
    names: dict[str, dict[str, str]]


def emit_sdk(
    sdk: Sdk,
    document: Document,
    target: Target,
    modules: dict[str, str],
    declare: Declare | None,
    progress: Callable[[str], None],
) -> Emitted:
    """`modules` are the hand-written ones."""
    renderer = Renderer(target.templates)
    with in_background(
        lambda: (_without_samples(sdk, renderer, target), remember(sdk.api))
    ) as background:
        params = start_params(sdk, renderer, declare) if declare else dict
        if target.package_only:
            files, notes = {}, [dependencies_note(sdk)]
        else:
            progress("writing docs")
            planner = Planner(document, sdk.api)
            files = emit_reference(sdk, renderer, planner)
            progress("writing tests")
            tests, notes = emit_tests(sdk, document, renderer, planner)
            files |= tests
        progress("writing clients and models")
        files |= params()
        others, names = background()
    files |= others
    if target.modules:
        files = with_modules(files, modules, target.modules, sdk)
    runtime = runtime_for(text for path, text in files.items() if path.endswith(".py"))
    files |= {sdk.source(f"_runtime/{name}"): text for name, text in runtime.items()}
    return Emitted(
        package_alone(files, sdk) if target.package_only else files, notes, names
    )


def _without_samples(sdk: Sdk, renderer: Renderer, target: Target) -> dict[str, str]:
    """The files that hold no sample values, which are about half of the work."""
    files = emit_clients(sdk, renderer) | emit_models(sdk, renderer)
    files |= emit_packaging(sdk, renderer) | emit_tables(sdk, renderer)
    files |= emit_toolkit(sdk, renderer)
    return files if target.package_only else files | emit_models_page(sdk, renderer)
