"""Reads a TOML file and finds its keys again, since tomllib keeps no positions."""

import codecs
import re
from pathlib import Path
from typing import Any

from wirewright.diagnostics import InputError, Position

Key = tuple[str, ...]

_PART = r"""[\w-]+|"[^"]*"|'[^']*'"""
# A table's header, or the left side of an assignment.
_STATEMENT = rf"[ \t]*(\[+[ \t]*)?((?:{_PART})(?:[ \t]*\.[ \t]*(?:{_PART}))*)[ \t]*[]=]"


class TomlFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._text = self._read()
        self.data = self._parse()

    def position(self, key: Key) -> Position:
        """Where a key stands or, failing that, its nearest parent."""
        best, depth = (1, 1), 0
        table: Key = ()
        for number, line in enumerate(self._text.split("\n"), start=1):
            if not (match := re.match(_STATEMENT, line)):
                continue
            names = tuple(name.strip("\"'") for name in re.findall(_PART, match[2]))
            if match[1]:
                table, names = names, ()
            found = (table + names)[: len(key)]
            if len(found) > depth and found == key[: len(found)]:
                inline = re.search(
                    rf"""[{{,]\s*(["']?{re.escape(key[-1])}["']?)\s*=""", line
                )
                column = inline.start(1) if inline and found != key else match.start(2)
                best, depth = (number, column + 1), len(found)
        return Position(str(self._path), *best)

    def _read(self) -> str:
        try:
            content = self._path.read_bytes().removeprefix(codecs.BOM_UTF8)
        except OSError as error:
            raise InputError.of(f"cannot read {self._path}: {error.strerror}") from None
        # UTF-16 without a byte-order mark would decode, with a NUL in every other place.
        offset = content.find(b"\0")
        try:
            if offset < 0:
                return content.decode("utf-8")
        except UnicodeDecodeError as error:
            offset = error.start
        raise InputError.of(
            f"{self._path.name} is not UTF-8 text, which TOML requires",
            "Save it as UTF-8.",
            Position(str(self._path), content.count(b"\n", 0, offset) + 1, 1),
        )

    def _parse(self) -> dict[str, Any]:
        import tomllib

        try:
            return tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            cause = re.sub(r" \(at [^()]*\)$", "", str(error))
            place = re.search(r"\(at line (\d+), column (\d+)\)$", str(error))
            end = (self._text.rstrip().count("\n") + 1, 1)
            line, column = map(int, place.groups()) if place else end
            position = Position(str(self._path), line, column)
            raise InputError.of(
                f"invalid TOML: {cause}",
                "Check the quotes, the brackets, and any invisible character.",
                position,
            ) from None
