"""Reads the hand-written modules that are copied into a package."""

import tokenize
from pathlib import Path

from wirewright.diagnostics import InputError, Position

_HEADER = (
    "# Copied by wirewright. Change the module beside the API's document instead.\n"
)


def read_modules(folder: Path) -> dict[str, str]:
    """Give each file's text by its path within the folder. Hidden files are left out."""
    if not folder.is_dir():
        raise InputError.of(f"{folder} is not a folder", "Give a folder of modules.")
    files = {}
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        is_litter = any(
            part.startswith(".") or part == "__pycache__" for part in relative.parts
        )
        if path.is_file() and not is_litter:
            files[relative.as_posix()] = _text(path)
    return files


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
