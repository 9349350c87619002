"""Remembers builds, so that a run with unchanged inputs need not start the pipeline.

An entry stands in for the pipeline only. Its texts are still compared with the output folder,
so none can hide that the output is out of date. The cache is safe to delete, and no error in
it stops a run.
"""

import hashlib
import json
import os
import sys
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, reduce
from pathlib import Path
from typing import Any

from wirewright import locations
from wirewright.build import Build
from wirewright.config import Target
from wirewright.diagnostics import Diagnostic, Position

MAX_BYTES = 256 * 1024 * 1024
MAX_ENTRIES = 200
_SUFFIXES = (".build", ".draft")


def cache_folder() -> Path:
    if chosen := os.environ.get("WIREWRIGHT_CACHE_DIR"):
        return Path(chosen, "builds")
    from platformdirs import user_cache_path

    return user_cache_path("wirewright", appauthor=False) / "builds"


def file_digest(path: str | Path) -> str | None:
    """None for what cannot be read, or, like a pipe, cannot be read twice."""
    if not os.path.isfile(path):
        return None
    try:
        with open(path, "rb", buffering=0) as file:
            return hashlib.sha256(file.read()).hexdigest()
    except OSError:
        return None


def files_below(folder: Path | None) -> Iterator[str]:
    """Every file that could be an input, in a fixed order."""
    if folder is None:
        return
    visited = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        real = os.path.realpath(parent)
        folders[:] = [] if real in visited else sorted(set(folders) - {"__pycache__"})
        visited.add(real)
        for name in sorted(names):
            yield os.path.join(parent, name)


class Entry:
    """The place in the cache for one target, as its settings and folders are now."""

    def __init__(
        self, target: Target, remembered: Mapping[str, Mapping[str, str]] | None = None
    ) -> None:
        self._target = target
        self._remembered = remembered or {}
        self._key = _key(target, _generator_at_start())
        self._file = cache_folder() / f"{self._key}.build"

    def load(
        self, on_read: Callable[[Path], None]
    ) -> tuple[Build, list[Diagnostic]] | None:
        """The build and its warnings, unless an input has changed since."""
        try:
            with self._file.open("rb") as file:
                checksum, line = int(file.readline(20)), file.readline()
                header = json.loads(line)
                # Asking for the package by the name that it was given changes nothing.
                if self._target.package not in (header["asked"], header["package"]):
                    return None
                # A build that remembers its own names gives them again.
                if self._remembered != header["names"] and (
                    _digest(self._remembered) != header["remembered"]
                ):
                    return None
                for path, digest in header["read"].items():
                    on_read(Path(path))
                    if file_digest(path) != digest:
                        return None
                # File by file: one buffer for all would cost more in page faults than the reads.
                files, actual = {}, zlib.crc32(line)
                for path, size in header["sizes"].items():
                    content = file.read(min(size, MAX_BYTES))
                    files[path], actual = content.decode("utf-8"), zlib.crc32(
                        content, actual
                    )
            if actual != checksum:
                return None
            found = _build(header, files), list(map(_warning, header["warnings"]))
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None
        with suppress(OSError):
            os.utime(self._file)
        return found

    def store(
        self, build: Build, warnings: list[Diagnostic], tried: Mapping[Path, str | None]
    ) -> None:
        """`tried` adds files that the pipeline looked for: a missing one decides output too."""
        read = {str(path): digest for path, digest in {**tried, **build.inputs}.items()}
        # A template or the generator may have been saved while the pipeline was running.
        if build.uses_remote or _key(self._target, _generator()) != self._key:
            return
        contents = [text.encode("utf-8") for text in build.files.values()]
        header = {
            "asked": self._target.package,
            "package": build.package,
            "read": read,
            "inputs": list(map(str, build.inputs)),
            "operations": build.operations,
            "notes": build.notes,
            "names": build.names,
            "remembered": _digest(self._remembered),
            "warnings": list(map(_warning_fields, warnings)),
            "sizes": dict(zip(build.files, map(len, contents), strict=True)),
        }
        contents.insert(0, json.dumps(header).encode("utf-8") + b"\n")
        checksum = reduce(lambda crc, part: zlib.crc32(part, crc), contents, 0)
        draft = self._file.with_suffix(f".{os.getpid()}.draft")
        with suppress(OSError):
            try:
                self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with draft.open("wb") as file:
                    file.writelines([b"%d\n" % checksum, *contents])
                os.replace(draft, self._file)
            finally:
                draft.unlink(missing_ok=True)
            _evict(self._file.parent)


def _key(target: Target, generator: str) -> str:
    named = [target.spec, *target.overlays]
    facts = [
        generator,
        repr(replace(target, package=None)),
        [os.path.realpath(path) for path in named],
        _folder_digests(target.templates),
        _folder_digests(target.modules),
    ]
    return _digest(facts)


def _digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode("utf-8")).hexdigest()


def _generator() -> str:
    folders = dict.fromkeys([locations.PACKAGE, locations.TEMPLATES])
    return json.dumps([sys.version, _installed(), *map(_folder_digests, folders)])


@cache
def _generator_at_start() -> str:
    """A watcher keeps running the code that it started with, whatever is on the disk later."""
    return _generator()


def _installed() -> list[str]:
    """Every library's name and version, from folder names: importlib.metadata is slow."""
    names: list[str] = []
    for folder in sys.path:
        with suppress(OSError):
            names += sorted(
                n for n in os.listdir(folder) if n.endswith(("-info", ".egg"))
            )
    return names


def _folder_digests(folder: Path | None) -> list[tuple[str, str | None]]:
    return [(path, file_digest(path)) for path in files_below(folder)]


def _build(header: dict[str, Any], files: dict[str, str]) -> Build:
    return Build(
        package=header["package"],
        files=files,
        operations=header["operations"],
        inputs={Path(path): header["read"][path] for path in header["inputs"]},
        notes=header["notes"],
        names=header["names"],
    )


def _warning_fields(warning: Diagnostic) -> list[Any]:
    at = warning.position
    place = [at.file, at.line, at.column] if at else None
    return [warning.severity, warning.message, place, warning.hint, warning.kind]


def _warning(fields: list[Any]) -> Diagnostic:
    severity, message, place, hint, kind = fields
    position = Position(*place) if place else None
    return Diagnostic(severity, message, position, hint, kind)


def _evict(folder: Path) -> None:
    """Keep the most recently used entries that fit within both bounds."""
    entries = [
        (path.stat(), path) for path in folder.iterdir() if path.suffix in _SUFFIXES
    ]
    entries.sort(key=lambda entry: entry[0].st_mtime_ns, reverse=True)
    size = 0
    for number, (status, path) in enumerate(entries, start=1):
        size += status.st_size
        if size > MAX_BYTES or number > MAX_ENTRIES:
            path.unlink(missing_ok=True)
