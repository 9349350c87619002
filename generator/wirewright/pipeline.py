"""Takes one target through the stages: document, api, emit."""

import re
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

from wirewright.api import Api, describe, names
from wirewright.api.naming.keeping import keep_names
from wirewright.api.naming.memory import Memory
from wirewright.api.selection import select
from wirewright.background import in_background, standing_by
from wirewright.build import Build
from wirewright.collector import collector_frozen, collector_paused
from wirewright.config import Target, package_name_error
from wirewright.diagnostics import Diagnostic, Diagnostics, InputError
from wirewright.document import Document, InvalidDocumentError, load
from wirewright.document.source.source_map import Places
from wirewright.document.validation.conformance import check_conformance
from wirewright.emit.handwritten import module_names, read_modules
from wirewright.emit.sdk import Sdk
from wirewright.emit.typed_dicts import declare, warm_up

_RELEASE = re.compile(r"v?([0-9]+(?:\.[0-9]+)*)")


def read(
    target: Target,
    diagnostics: Diagnostics,
    on_read: Callable[[Path], None] | None = None,
) -> Document:
    return load(
        target.spec,
        diagnostics,
        overlays=target.overlays,
        allow_remote=target.allow_remote,
        allow_outside=target.allow_outside,
        project=target.project,
        on_read=on_read,
    )


def build(
    target: Target,
    diagnostics: Diagnostics,
    *,
    remembered: Memory | None = None,
    on_read: Callable[[Path], None] | None = None,
    progress: Callable[[str], None] = lambda step: None,
) -> Build:
    """Warnings go to `diagnostics`. Errors are raised, as `InputError`."""
    # datamodel-code-generator is slow to import, so its process starts before even ours
    # has imported what it needs to emit.
    worker = standing_by(declare, warm_up) if target.typed_dicts else nullcontext()
    with worker as declaring:
        with collector_paused():
            from wirewright.emit.assembly import emit_sdk

            progress("reading")
            document = read(target, diagnostics, on_read)
            modules = read_modules(target.modules) if target.modules else {}
            progress("naming operations and models")
            api = _described(document, diagnostics)
            api = select(api, document, target.tags, target.operations)
            api, kept = keep_names(api, remembered or {})
            _forget_positions(document)
        with collector_frozen():
            sdk = packaged(api, target, module_names(modules))
            emitted = emit_sdk(sdk, document, target, modules, declaring, progress)
    return Build(
        package=sdk.package,
        files=dict(sorted(emitted.files.items())),
        operations=[
            {"method": o.method, "path": o.path, "call": o.call}
            for o in sdk.api.operations
        ],
        inputs=document.inputs,
        uses_remote=document.uses_remote,
        notes=[*emitted.notes, *map(str, kept)],
        names=emitted.names,
    )


def _described(document: Document, diagnostics: Diagnostics) -> Api:
    with in_background(lambda: check_conformance(document)) as findings:
        api = describe(document, diagnostics)
        _add_new(findings(), diagnostics)
    return api


def _forget_positions(document: Document) -> None:
    """No later stage reports on the document, and these are most of its memory."""
    document.places.records.clear()
    document.places, document.as_written = Places(), {}


def inspect(target: Target, diagnostics: Diagnostics) -> None:
    """Add every error and warning of a document. One that cannot be parsed raises `InputError`."""
    from wirewright.document.validation.examples import check_examples
    from wirewright.document.validation.spec_validator import run_spec_validator

    try:
        document = read(target, diagnostics)
    except InvalidDocumentError as error:
        diagnostics.extend(error.diagnostics)
        return
    with in_background(lambda: check_conformance(document)) as findings:
        try:
            describe(document, diagnostics)
        except InputError as error:
            diagnostics.extend(error.diagnostics)
        diagnostics.extend(check_examples(document))
        found = findings()
    _add_new(found, diagnostics)
    diagnostics.extend(run_spec_validator(document, [*diagnostics, *found]))


def _add_new(findings: list[Diagnostic], diagnostics: Diagnostics) -> None:
    """Where a stage has said what it made of a mistake, the validator need not repeat it."""
    said = {one.position for one in diagnostics}
    diagnostics.extend(one for one in findings if one.position not in said)


def packaged(
    api: Api, target: Target, user_modules: frozenset[str] = frozenset()
) -> Sdk:
    package = target.package or names.package_name(api.title)
    if package_name_error(package):
        package += "_sdk"
    release = _RELEASE.fullmatch(api.version.replace("-", "."))
    return Sdk(
        api=api,
        package=package,
        distribution=target.distribution or package.strip("_").replace("_", "-"),
        version=target.version or (release[1] if release else "0.1.0"),
        dependencies=target.dependencies,
        extras=target.extras,
        scripts=target.scripts,
        typed_dicts=target.typed_dicts,
        user_modules=user_modules,
    )
