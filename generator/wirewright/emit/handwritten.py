"""Reads the hand-written modules that are copied into a package."""

import re
import tokenize
from collections.abc import Iterable, Mapping
from pathlib import Path

from wirewright.diagnostics import InputError, Position
from wirewright.emit.backups import is_backup
from wirewright.emit.sdk import Sdk

_HEADER = (
    "# Copied by wirewright. Change the module beside the API's document instead.\n"
)
# An SDK cannot do without these. Any other module of ours gives way to a user's.
_RESERVED = frozenset(
    {
        "__init__", "_client", "_operations", "_service", "base", "errors", "models",
        "py.typed", "resources", "tables",
    }
)  # fmt: skip


def read_modules(folder: Path) -> dict[str, str]:
    """Give each file's text by its path within the folder. Backups are left out."""
    if not folder.is_dir():
        raise InputError.of(f"{folder} is not a folder", "Give a folder of modules.")
    files = {}
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        if path.is_file() and not any(map(is_backup, relative.parts)):
            files[relative.as_posix()] = _text(path)
    return files


def module_names(paths: Iterable[str]) -> frozenset[str]:
    """Give the top-level names that these files take in a package."""
    return frozenset(map(_top_name, paths))


def with_modules(
    generated: Mapping[str, str], modules: Mapping[str, str], folder: Path, sdk: Sdk
) -> dict[str, str]:
    """Add the modules that were read from `folder` to the generated files."""
    root, yielded = sdk.source(""), sdk.user_modules - _RESERVED
    files = {
        path: text
        for path, text in generated.items()
        if not (path.startswith(root) and _top_name(path[len(root) :]) in yielded)
    }
    for path in modules:
        stem = sdk.source(path.removesuffix(".py"))
        rivals = (
            sdk.source(path),
            f"{stem}/__init__.py",
            stem.removesuffix("/__init__") + ".py",
        )
        if path.startswith("_runtime") or any(rival in files for rival in rivals):
            raise InputError.of(
                f"the generator writes {path} itself",
                "Give the module another name.",
                Position(str(folder / path), 1, 1),
            )
    return files | {sdk.source(path): text for path, text in modules.items()}


def _top_name(path: str) -> str:
    return re.sub(r"\.pyi?$", "", path.partition("/")[0])


def _text(path: Path) -> str:
    try:
        if path.suffix != ".py":
            return path.read_text(encoding="utf-8-sig")
        with tokenize.open(path) as source:
            # The header also pushes a coding line out of reach, as the copy is UTF-8.
            return (
                _HEADER
                + ("" if source.encoding.startswith("utf-8") else "#\n")
                + source.read()
            )
    except (OSError, SyntaxError, UnicodeError) as error:
        raise InputError.of(
            f"this file cannot be copied into the package: {error}",
            "Keep only UTF-8 text files in the folder of modules.",
            Position(str(path), 1, 1),
        ) from None
