"""Where the generator's own files are, in a wheel and in an editable install."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
RUNTIME = PACKAGE / "runtime"
TEMPLATES = (
    PACKAGE / "templates"
    if (PACKAGE / "templates").is_dir()
    else PACKAGE.parent.parent / "templates"
)
