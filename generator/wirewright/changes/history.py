"""Compares each configured target with what it was at a git revision."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from wirewright.changes.pairing import pair_up
from wirewright.changes.report import Report, read_version, report
from wirewright.changes.revision import Revision, open_revision
from wirewright.config import CONFIG_FILE, Target, configured_targets
from wirewright.diagnostics import InputError, suggestion
from wirewright.publish.manifest import MANIFEST, remembered_names
from wirewright.toml_file import TomlFile

_Named = tuple[str, Target]


def reports_since(
    ref: str, folder: Path, names: Sequence[str], adjusted: Callable[[Target], Target]
) -> list[Report]:
    """For the targets with these names, or all. `adjusted` applies the command's options."""
    current = configured_targets(folder)
    with open_revision(ref, folder) as revision:
        earlier = _earlier_targets(revision, folder, current)
        _check_names(names, [*(current | earlier)])
        pairing = pair_up(
            earlier.items(),
            current.items(),
            lambda named: named[0],
            lambda named: _relative(named[1].output, named[1]),
            lambda named: _relative(named[1].spec, named[1]),
        )
        pairs: list[tuple[str, _Named | None, _Named | None]] = [
            *((new[0], old, new) for old, new in pairing.pairs),
            *((new[0], None, new) for new in pairing.added),
            *((old[0], old, None) for old in pairing.removed),
        ]

        return [
            _report(
                name,
                revision,
                adjusted(old[1]) if old else None,
                adjusted(new[1]) if new else None,
            )
            for name, old, new in sorted(pairs, key=lambda pair: pair[0])
            if not names or name in names or (old and old[0] in names)
        ]


def _report(
    name: str, revision: Revision, old: Target | None, new: Target | None
) -> Report:
    """Each side has the names that `generate` would give it in its own output folder."""
    if any(one and isinstance(one.spec, str) for one in (old, new)):
        raise InputError.of(
            f"git has no history of the target {name!r}, whose spec is a URL",
            "Commit the document, or name the other targets with --target.",
        )

    def fetch(path: Path) -> None:
        revision.fetch(path)

    before = after = None
    if old and old.output:
        folder = revision.place_of(old.output)
        fetch(folder / MANIFEST)
        before = read_version(old, remembered_names(folder), fetch)
    if new and new.output:
        remembered = remembered_names(new.output)
        after = read_version(new, remembered or (before.names if before else None))
    return report(name, before, after)


def _earlier_targets(
    revision: Revision, folder: Path, current: dict[str, Target]
) -> dict[str, Target]:
    then = revision.place_of(folder)
    if _is_configured(revision, then / CONFIG_FILE):
        targets = configured_targets(then)
        return {name: _moved(one, revision) for name, one in targets.items()}
    # The documents may be older than the configuration.
    targets = {name: _moved(one, revision) for name, one in current.items()}
    return {
        name: replace(one, overlays=tuple(filter(revision.fetch, one.overlays)))
        for name, one in targets.items()
        if isinstance(one.spec, str) or revision.fetch(one.spec)
    }


def _is_configured(revision: Revision, path: Path) -> bool:
    tools = TomlFile(path).data.get("tool") if revision.fetch(path) else None
    return isinstance(tools, dict) and "wirewright" in tools


def _moved(target: Target, revision: Revision) -> Target:
    spec = target.spec
    return replace(
        target,
        spec=revision.place_of(spec) if isinstance(spec, Path) else spec,
        overlays=tuple(map(revision.place_of, target.overlays)),
        project=revision.place_of(target.project),
    )


def _relative(path: Path | str | None, target: Target) -> str | None:
    return os.path.relpath(path, target.project) if isinstance(path, Path) else path


def _check_names(names: Sequence[str], known: list[str]) -> None:
    for name in names:
        if name not in known:
            close = suggestion(name, known)
            hint = (
                f"Did you mean {close!r}?"
                if close
                else f"There are: {', '.join(known)}."
            )
            raise InputError.of(f"{CONFIG_FILE} has no target {name!r}", hint)
