"""The documents to measure, and copies of them that the peers can read."""

import hashlib
import json
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.processes import Failure

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / ".bench/work"
PROJECT_DOCUMENTS = sorted(ROOT.glob("specs/*/openapi.yaml"))
Tree = dict[str, Any]


class Document(NamedTuple):
    name: str
    path: Path
    for_peers: Path
    operations: int
    folder: Path
    """Holds a folder of output for each tool."""


def read(path: Path, excerpt: Callable[[Tree], Tree] | None = None) -> Document:
    """Peers get one bundled file in place of several, or else just `excerpt` of it."""
    # A child's peak memory starts at its parent's, so this process must stay small.
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(_read, path.resolve(), excerpt).result()


def write(path: Path, tree: Tree) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(tree, indent=1, default=float), encoding="utf-8")
    return path


def _read(path: Path, excerpt: Callable[[Tree], Tree] | None) -> Document:
    from wirewright.diagnostics import Diagnostics, InputError
    from wirewright.document import load, operations

    try:
        loaded = load(path, Diagnostics())
    except InputError as error:
        raise Failure(f"{path}: {error.diagnostics[0].message}") from None
    name = path.parent.name if path.stem == "openapi" else path.stem
    key = hashlib.sha256(repr((str(path), bool(excerpt))).encode()).hexdigest()
    folder = WORK / f"{name}-{key[:8]}"
    for_peers = path
    if excerpt or len(loaded.inputs) > 1:
        tree = excerpt(loaded.root) if excerpt else loaded.root
        for_peers = write(folder / "bundled.json", tree)
    return Document(name, path, for_peers, len(list(operations(loaded.root))), folder)
