"""What is wrong with the input, where it stands, and how it is shown."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

_EXCERPT_WIDTH = 120
_PLACES_LISTED = 8
_KEPT_TEXTS: dict[str, str] = {}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Position:
    """A place in a file. Lines and columns count from 1."""

    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning. Those that share a `kind` are shown as one group."""

    severity: Literal["error", "warning"]
    message: str
    position: Position | None
    hint: str = ""
    kind: str = ""


class Diagnostics:
    """Collects the diagnostics of one run, each once, in the order they were found."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}

    def error(
        self, position: Position | None, message: str, hint: str = "", kind: str = ""
    ) -> None:
        self._found[Diagnostic("error", message, position, hint, kind)] = None

    def warning(
        self, position: Position | None, message: str, hint: str = "", kind: str = ""
    ) -> None:
        self._found[Diagnostic("warning", message, position, hint, kind)] = None

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._found.update(dict.fromkeys(diagnostics))

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self._found)

    def __iter__(self) -> Iterator[Diagnostic]:
        return iter(list(self._found))

    def __len__(self) -> int:
        return len(self._found)


class InputError(Exception):
    """The input cannot be used."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    @classmethod
    def of(cls, message: str, hint: str = "", position: Position | None = None) -> Self:
        return cls([Diagnostic("error", message, position, hint)])

    def __str__(self) -> str:
        return "\n".join(_headline(found) for found in self.diagnostics)


def suggestion(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a typo for, if any is close."""
    import difflib

    folded = {choice.casefold(): choice for choice in sorted(choices, reverse=True)}
    close = difflib.get_close_matches(word[:200].casefold(), folded, n=1, cutoff=0.65)
    return folded[close[0]] if close else None


def display_name(source: str) -> str:
    """Name standard input, or a URL without the parts that may hold a secret."""
    if source == "-":
        return "<stdin>"
    return re.sub(r"(?<=://)[^/?#]*@|[?#].*", "", source, flags=re.DOTALL)


def keep_text(name: str, text: str) -> None:
    """Keep input that cannot be read a second time, to quote its lines."""
    _KEPT_TEXTS[name] = text


def decode(content: bytes) -> tuple[str, str]:
    """A file's text with LF line ends, and its encoding. Positions count in this text.

    Raises UnicodeDecodeError where the file marks an encoding and then breaks it.
    """
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise
        encoding = "windows-1252"
        text = _legacy_text(content)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff"), encoding or "utf-8"


def _legacy_text(content: bytes) -> str:
    """Windows-1252, unless the file is UTF-8 into which a few such bytes have strayed."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(re.findall(r"[^\0-\x7f]", text)) < 2 * strays:
        return content.decode("cp1252", "replace")
    return _STRAY_BYTE.sub(
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text
    )


def _marked_encoding(content: bytes) -> str | None:
    # Without a byte-order mark, the zero bytes of a first ASCII character tell (YAML 1.2, 5.2).
    for mark, zeros, encoding in (
        (codecs.BOM_UTF32_LE, rb"[^\0]\0\0\0", "utf-32-le"),
        (codecs.BOM_UTF32_BE, rb"\0\0\0[^\0]", "utf-32-be"),
        (codecs.BOM_UTF16_LE, rb"[^\0]\0", "utf-16-le"),
        (codecs.BOM_UTF16_BE, rb"\0[^\0]", "utf-16-be"),
    ):
        if content.startswith(mark) or re.match(zeros, content):
            return encoding
    return "utf-8" if content.startswith(codecs.BOM_UTF8) else None


def render(diagnostics: Iterable[Diagnostic]) -> str:
    """The report for a terminal: errors first, repeats grouped. Each line ends in a newline."""
    files: dict[str, list[str]] = {}
    lines = []
    for first, *repeats in _groups(diagnostics):
        lines.append(_headline(first))
        if first.position:
            if first.position.file not in files:
                files[first.position.file] = _lines_of(first.position.file)
            lines += _excerpt(files[first.position.file], first.position)
        lines += [f"  {_printable(line)}" for line in first.hint.splitlines()]
        if repeats:
            lines += _repeats(first, repeats)
    return "".join(f"{line}\n" for line in lines)


def github_annotations(diagnostics: Iterable[Diagnostic]) -> str:
    """The same diagnostics as GitHub Actions workflow commands, one a line."""
    workspace = os.environ.get("GITHUB_WORKSPACE")
    lines = []
    for found in _sorted(diagnostics):
        where = ""
        if position := found.position:
            # GitHub reads paths from the repository's root, whichever folder a step runs in.
            file = _escaped(_shown_path(position.file, workspace))
            file = file.replace(":", "%3A").replace(",", "%2C")
            where = f" file={file},line={position.line},col={position.column}"
        text = _escaped(f"{found.message}\n{found.hint}".rstrip())
        lines.append(f"::{found.severity}{where}::{text}\n")
    return "".join(lines)


def _escaped(text: str) -> str:
    escaped = text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
    return _printable(escaped)


def _sorted(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    def order(found: Diagnostic) -> tuple[str, str, int, int, str]:
        at = found.position or Position("", 0, 0)
        return found.severity, at.file, at.line, at.column, found.message

    return sorted(dict.fromkeys(diagnostics), key=order)


def _groups(diagnostics: Iterable[Diagnostic]) -> Iterable[list[Diagnostic]]:
    groups: dict[tuple[str, ...], list[Diagnostic]] = {}
    for found in _sorted(diagnostics):
        likeness = (found.kind,) if found.kind else (found.message, found.hint)
        groups.setdefault((found.severity, *likeness), []).append(found)
    return groups.values()


def _repeats(first: Diagnostic, repeats: list[Diagnostic]) -> list[str]:
    # Every error has to be fixed, so each is listed.
    listed = repeats if first.severity == "error" else repeats[:_PLACES_LISTED]
    lines = [f"  {len(repeats)} more like this:"]
    for found in listed:
        parts = [_place(found.position)] if found.position else []
        if found.message != first.message or not parts:
            parts.append(found.message)
        lines.append(f"    {_printable(': '.join(parts))}")
    if len(listed) < len(repeats):
        lines.append(f"    and {len(repeats) - len(listed)} others")
    return lines


def _headline(found: Diagnostic) -> str:
    place = f"{_place(found.position)}: " if found.position else ""
    return _printable(f"{place}{found.severity}: {found.message}")


def _place(position: Position) -> str:
    return f"{_shown_path(position.file)}:{position.line}:{position.column}"


def _shown_path(file: str, folder: str | None = None) -> str:
    try:
        return Path(file).relative_to(folder or Path.cwd()).as_posix()
    except (ValueError, OSError):
        return file


def _lines_of(file: str) -> list[str]:
    if file in _KEPT_TEXTS:
        return _KEPT_TEXTS[file].split("\n")
    try:
        path = Path(file)
        return decode(path.read_bytes())[0].split("\n") if path.is_file() else []
    except (OSError, ValueError):
        return []


def _excerpt(lines: list[str], position: Position) -> list[str]:
    if not 0 < position.line <= len(lines):
        return []
    line, column = lines[position.line - 1], max(position.column - 1, 0)
    start = column - _EXCERPT_WIDTH // 3 if column > _EXCERPT_WIDTH * 2 // 3 else 0
    end = start + _EXCERPT_WIDTH
    before = ("..." if start else "") + _printable(line[start:column])
    after = _printable(line[column:end]) + ("..." if end < len(line) else "")
    number = str(position.line)
    return [
        f"  {number} | {before}{after}".rstrip(),
        f"  {' ' * len(number)} | {' ' * sum(map(_width, before))}^",
    ]


def _width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def _printable(text: str) -> str:
    """Text that cannot move the cursor, start a line or reorder what is shown."""
    if text.isprintable():
        return text
    return "".join(
        character if character.isprintable() else ascii(character)[1:-1]
        for character in text.replace("\t", "    ")
    )
