"""Where files are, in a wheel and in an editable install, and under any locale."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
RUNTIME = PACKAGE / "runtime"
TEMPLATES = (
    PACKAGE / "templates"
    if (PACKAGE / "templates").is_dir()
    else PACKAGE.parent.parent / "templates"
)


def native(path: str) -> str:
    """A path from a UTF-8 file, in a form that can be opened under an ASCII locale too."""
    return path if path.isascii() else os.fsdecode(path.encode("utf-8"))
