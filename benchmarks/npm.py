"""Fetches a document that is published in an npm package."""

import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.documents import ROOT
from benchmarks.processes import Failure, run

FETCHED = ROOT / ".bench/documents"


def fetch(package: str, files: dict[str, str], folder: Path = FETCHED) -> None:
    """Save files of a package, each under a name in `folder`, unless they are there."""
    if all((folder / name).exists() for name in files):
        return
    if not (npm := shutil.which("npm")):
        raise Failure(f"npm is needed to fetch {package}")
    print(f"Fetching {package}", file=sys.stderr)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        run(
            [npm, "pack", "--silent", "--ignore-scripts", package], folder=Path(scratch)
        )
        with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
            for name, inside in files.items():
                # A file that is there is taken to be whole.
                partial = Path(scratch, name)
                partial.write_bytes(_member(archive, package, inside))
                partial.replace(folder / name)


def _member(archive: tarfile.TarFile, package: str, path: str) -> bytes:
    name = f"package/{path}"
    file = archive.extractfile(name) if name in archive.getnames() else None
    if file is None:
        raise Failure(f"{package} has no {path}")
    return file.read()
