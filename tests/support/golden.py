"""The small documents under tests/golden. Run this module to refresh their output."""

import shutil
from pathlib import Path

from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

ROOT = Path(__file__).parents[2]
CASES = sorted(path.parent for path in (ROOT / "tests/golden").glob("*/openapi.yaml"))
RUNTIME = "src/sdk/_runtime/"


def output_of(case):
    """The runtime is the same in every SDK, so only a list of its modules is kept."""
    target = Target(spec=case / "openapi.yaml", package="sdk")
    files = pipeline.build(target, Diagnostics()).files
    modules = [name for name in files if name.startswith(RUNTIME)]
    listing = "".join(f"{name.removeprefix(RUNTIME)}\n" for name in modules)
    kept = {name: text for name, text in files.items() if name not in modules}
    return kept | {"runtime-modules.txt": listing}


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


def refresh():
    for case in CASES:
        files = output_of(case)
        shutil.rmtree(case / "expected", ignore_errors=True)
        for name, text in files.items():
            path = case / "expected" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    refresh()
