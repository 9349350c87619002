"""A user's folder of templates: what it changes, and where an error in it lies."""

import traceback
from pathlib import Path

import jinja2
import jinja2.meta

from wirewright.diagnostics import Diagnostic, InputError, Position, suggestion
from wirewright.emit.backups import is_backup
from wirewright.locations import TEMPLATES

SUFFIX = ".jinja"


class Overrides:
    def __init__(self, folder: Path, environment: jinja2.Environment) -> None:
        if not folder.is_dir():
            raise InputError.of(
                f"{folder} is not a folder", "Give a folder of templates."
            )
        self._folder = folder
        self._environment = environment
        self._affected: dict[str, bool] = {}
        known, found = _templates_in(TEMPLATES), _templates_in(folder)
        # A name that starts with an underscore is a helper of the user's own.
        if unknown := [n for n in found if n not in known and not n.startswith("_")]:
            raise InputError(_unknown(folder / name, known) for name in unknown)
        self.changed = [
            name
            for name in found
            if name not in known
            or _content(folder / name) != _content(TEMPLATES / name)
        ]

    def affects(self, name: str) -> bool:
        """Whether a template, or one that it includes or imports, was changed."""
        if name not in self._affected:
            self._affected[name] = bool(self.changed) and self._reaches_a_change(name)
        return self._affected[name]

    def _reaches_a_change(self, name: str) -> bool:
        waiting, seen = [name + SUFFIX], set()
        while waiting:
            if (file := waiting.pop()) in self.changed:
                return True
            if file not in seen:
                seen.add(file)
                tree = self._environment.parse((TEMPLATES / file).read_text("utf-8"))
                waiting += filter(None, jinja2.meta.find_referenced_templates(tree))
        return False

    def error(self, name: str, error: Exception) -> InputError:
        """Report an error that came up while the template `name` was used."""
        file = name + SUFFIX if name + SUFFIX in self.changed else self.changed[0]
        position = Position(str(self._folder / file), 1, 1)
        for frame in traceback.extract_tb(error.__traceback__):
            if Path(frame.filename).parent == self._folder:
                position = Position(frame.filename, frame.lineno or 1, 1)
        reason = str(error).partition("\n")[0]
        if isinstance(error, jinja2.TemplateNotFound):
            reason = f"there is no template named {error.name}"
        return InputError.of(
            f"this template cannot be used: {reason}",
            "Compare it with the bundled template of the same name.",
            position,
        )


def _unknown(path: Path, known: list[str]) -> Diagnostic:
    nearest = suggestion(path.name, known)
    hint = (
        f"Did you mean {nearest}?" if nearest else f"Choose from: {', '.join(known)}."
    )
    return Diagnostic(
        "error",
        f"no template is named {path.name}",
        Position(str(path), 1, 1),
        f"{hint} The name of a helper file starts with an underscore.",
    )


def _content(path: Path) -> bytes:
    """An editor may add a byte-order mark or change line ends; Jinja ignores both."""
    return path.read_bytes().removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")


def _templates_in(folder: Path) -> list[str]:
    files = (path for path in folder.iterdir() if path.is_file())
    return sorted(path.name for path in files if not is_backup(path.name))
