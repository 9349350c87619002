"""The steps from files to one tree, in order."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from wirewright.collector import collector_paused
from wirewright.diagnostics import Diagnostics, InputError, Position
from wirewright.document.grammar import walk
from wirewright.document.model import Document
from wirewright.document.normalize.example_values import fill_value, gather_examples
from wirewright.document.normalize.hoisting import hoist
from wirewright.document.normalize.inheritance import inherit
from wirewright.document.normalize.repair import repair
from wirewright.document.normalize.schemas import normalise_schema
from wirewright.document.normalize.swagger import Upgrade
from wirewright.document.refs.bundling import bundled_copy
from wirewright.document.refs.linking import Linker
from wirewright.document.refs.references import Resolver
from wirewright.document.source.files import Files, absolute
from wirewright.document.source.source_map import Node, Report, Source, shown
from wirewright.document.validation.extensions import check_extensions

_VERSIONS = re.compile(r"2(\.0){0,2}|3(\.[012](\.\d+(-[\w.]+)?)?)?")


class InvalidDocumentError(InputError):
    """The document could be read to its end, and has errors."""


def load(
    path: Path | str,
    diagnostics: Diagnostics,
    *,
    overlays: Sequence[Path] = (),
    allow_remote: bool = False,
    allow_outside: bool = False,
    project: Path | None = None,
    on_read: Callable[[Path], None] | None = None,
) -> Document:
    """Read a document. Warnings go to `diagnostics`; errors are raised together as InputError."""
    report = Report()
    home = absolute(path).parent if isinstance(path, Path) else Path.cwd()
    folders = [home, *([project] if project else [])]
    files = Files(report, folders, allow_remote, allow_outside, on_read)
    stop: type[InputError] = InvalidDocumentError
    try:
        with collector_paused():
            document = _load(path, overlays, files, report)
    except InputError as error:
        stop = InputError
        report.found.extend(error.diagnostics)
    diagnostics.extend(found for found in report.found if found.severity == "warning")
    if report.found.has_errors:
        raise stop(found for found in report.found if found.severity == "error")
    return document


def _load(
    path: Path | str, overlays: Sequence[Path], files: Files, report: Report
) -> Document:
    entry = files.entry(path)
    root = _root(entry)
    resolver = Resolver(files, report.places, entry)
    if overlays:
        from wirewright.document.overlays.actions import apply_overlays

        apply_overlays(root, overlays, resolver, report)
    version = _version(root, report)
    as_written = bundled_copy(root, resolver, report.places)

    hoist(root, Linker(resolver, report).link(root), entry, report)
    repair(root, report)
    inherit(root, report)
    Upgrade(root, version == "2.0", report).run()
    objects = []
    for kind, node in walk(root):
        objects.append((kind, node))
        if kind == "schema":
            normalise_schema(node, report)
        elif kind in ("media", "parameter", "header"):
            gather_examples(node, report)
        elif kind == "example":
            fill_value(node, resolver, report)
    check_extensions(objects, root, report)
    root.pop("swagger", None)
    root["openapi"] = "3.1.0"
    return Document(
        root=root,
        inputs=files.inputs,
        uses_remote=files.uses_remote,
        version=version,
        as_written=as_written,
        reported=tuple(report.found),
        places=report.places,
    )


def _root(entry: Source) -> Node:
    if isinstance(entry.root, dict):
        return entry.root
    found = "is empty" if entry.root is None else f"holds {shown(entry.root)}"
    raise InputError.of(
        f"this is not an OpenAPI document: the file {found}",
        "A document is an object that starts with a line such as `openapi: 3.1.0`.",
        Position(entry.name, 1, 1),
    )


def _version(root: Node, report: Report) -> str:
    key = "openapi" if "openapi" in root else "swagger"
    if key not in root:
        raise InputError.of(
            "this is not an OpenAPI document: it has neither `openapi` nor `swagger`",
            "Name the document's root file, or add a line such as `openapi: 3.1.0`.",
            report.places.position(root),
        )
    is_container = isinstance(root[key], dict | list)
    version = (
        shown(root[key]) if is_container else report.places.text(root, key).strip()
    )
    if not _VERSIONS.fullmatch(version):
        raise InputError.of(
            f"version {version[:60]} is not supported",
            "Swagger 2.0 and OpenAPI 3.0, 3.1 and 3.2 are read.",
            report.places.position(root, key),
        )
    if version.startswith("2"):
        return "2.0"
    return version + ".0" * max(2 - version.count("."), 0)
