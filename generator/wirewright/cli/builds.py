"""Builds every target, from the cache where it can, and reports all their errors together."""

from collections.abc import Callable, Sequence
from pathlib import Path

from wirewright.build import Build
from wirewright.cache import Entry, file_digest
from wirewright.cli import console
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.publish.manifest import remembered_names

OnRead = Callable[[Path], None]


def build_all(
    targets: Sequence[Target], *, use_cache: bool, on_read: OnRead = lambda _: None
) -> dict[Path, Build] | None:
    """Builds by output folder, or None where a strict target has warnings."""
    builds, diagnostics, too_lax = {}, Diagnostics(), False
    progress = console.Progress()
    with progress.cleared():
        for target in targets:
            assert target.output
            warnings = Diagnostics()
            try:
                builds[target.output] = _build(
                    target, warnings, use_cache, on_read, progress
                )
            except InputError as error:
                diagnostics.extend(error.diagnostics)
            diagnostics.extend(warnings)
            too_lax |= target.strict and len(warnings) > 0
    if diagnostics.has_errors or len(builds) < len(targets):
        raise InputError(diagnostics)
    console.report(diagnostics)
    if too_lax:
        console.note(
            "Stopped: in strict mode a warning is an error. Nothing was written."
        )
        return None
    return builds


def _build(
    target: Target,
    warnings: Diagnostics,
    use_cache: bool,
    on_read: OnRead,
    progress: console.Progress,
) -> Build:
    assert target.output
    remembered = remembered_names(target.output)
    entry = Entry(target, remembered) if use_cache else None
    if entry and (found := entry.load(on_read)):
        warnings.extend(found[1])
        return found[0]

    from wirewright import pipeline

    tried: dict[Path, str | None] = {}

    def reading(path: Path) -> None:
        on_read(path)
        if path not in tried:
            tried[path] = file_digest(path)

    name = console.shown(target.spec)
    build: Build = pipeline.build(
        target,
        warnings,
        remembered=remembered,
        on_read=reading,
        progress=lambda step: progress.show(f"{name}: {step}"),
    )
    if entry and not warnings.has_errors:
        entry.store(build, list(warnings), tried)
    return build
