"""Compares a build with a folder. Nothing here writes."""

import os
import stat
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from wirewright.build import Build
from wirewright.diagnostics import InputError
from wirewright.locations import native
from wirewright.publish.journal import read_journal
from wirewright.publish.manifest import (
    MANIFEST,
    PENDING,
    digest,
    manifest_content,
    read_manifest,
    stays_inside,
    with_lf,
)

_JUNCTION = getattr(stat, "IO_REPARSE_TAG_MOUNT_POINT", 0xA0000003)


class Conflict(Enum):
    """Why a change would lose something. The values complete a sentence about the file."""

    EDITED = "was edited by hand"
    EDITED_STALE = "was edited by hand, and is no longer generated"
    FOREIGN = "was not written by wirewright"
    LINK = "is a link, not a generated file"
    BLOCKED = "stands in the way of a generated file"


@dataclass(frozen=True)
class Change:
    path: str
    # None where there is no file to read, and where the file is to go.
    old: bytes | None
    new: bytes | None
    conflict: Conflict | None = None


@dataclass(frozen=True)
class Plan:
    folder: Path
    # By path, with the manifest last.
    changes: list[Change]
    unchanged: int
    # Paths that were the generator's and are no longer, whether or not a file is still there.
    retired: list[str]
    interrupted: bool

    @property
    def up_to_date(self) -> bool:
        return not self.changes and not self.interrupted

    def file(self, change: Change) -> Path:
        return self.folder / native(change.path)


def make_plan(build: Build, folder: Path, *, force: bool = False) -> Plan:
    if folder.exists() and not folder.is_dir():
        raise InputError.of(
            f"the output {folder} is a file, not a folder", "Choose another."
        )
    disk = _Disk(folder)
    if disk.kind(PENDING) not in (_Kind.ABSENT, _Kind.FOLDER):
        raise InputError.of(f"{folder / PENDING} is not a folder", "Move it away.")
    _check_paths(build)
    manifest = manifest_content(build)
    old_manifest = disk.read(MANIFEST) if disk.kind(MANIFEST) is _Kind.FILE else None
    manifest_is_current = old_manifest is not None and with_lf(old_manifest) == manifest
    interrupted = disk.kind(PENDING) is _Kind.FOLDER

    # The interrupted run may have been the one that was forced to replace a damaged manifest.
    salvage = force or interrupted
    # A current manifest claims only the new texts, which need no claim.
    owned = {} if manifest_is_current else read_manifest(folder, salvage=salvage).files
    if interrupted:
        for path, digests in read_journal(folder).items():
            owned.setdefault(path, set()).update(digests)
    retired = sorted(owned.keys() - build.files.keys())
    changes = {
        path: _removal(disk, path, owned[path])
        for path in retired
        if disk.kind(path) is _Kind.FILE
    }
    going = set(changes)
    respelt = _respelt(folder, going, build.files)
    unchanged = 0
    for path, text in build.files.items():
        new = text.encode("utf-8")
        kind = _Kind.ABSENT if path in respelt else disk.kind(path)
        if kind is _Kind.FILE:
            old = disk.read(path)
            if old == new or with_lf(old) == with_lf(new):
                unchanged += 1
            elif digest(old) in owned.get(path, ()):
                changes[path] = Change(path, old, new)
            else:
                known = manifest_is_current or path in owned
                conflict = Conflict.EDITED if known else Conflict.FOREIGN
                changes[path] = Change(path, old, new, conflict)
        elif kind is _Kind.LINK:
            changes[path] = Change(path, None, new, Conflict.LINK)
        elif obstacle := disk.obstacle(path, kind, going):
            changes[obstacle] = Change(obstacle, None, None, Conflict.BLOCKED)
        else:
            changes[path] = Change(path, None, new)

    ordered = [changes[path] for path in sorted(changes)]
    if not manifest_is_current:
        ordered.append(Change(MANIFEST, old_manifest, manifest))
    return Plan(folder, ordered, unchanged, retired, interrupted)


def _check_paths(build: Build) -> None:
    for path in build.files:
        if not stays_inside(path):
            raise InputError.of(
                f"an SDK cannot hold a file named {path!r}",
                "Rename the module or template that it comes from.",
            )


def _removal(disk: "_Disk", path: str, digests: set[str]) -> Change:
    old = disk.read(path)
    return Change(
        path, old, None, None if digest(old) in digests else Conflict.EDITED_STALE
    )


def _respelt(folder: Path, going: set[str], paths: Iterable[str]) -> set[str]:
    """New paths that a file system which ignores case takes for a stale file."""
    stale = {path.casefold(): path for path in going}
    return {
        path
        for path in paths
        if (twin := stale.get(path.casefold()))
        and (folder / native(path)).exists()
        and (folder / native(path)).samefile(folder / native(twin))
    }


class _Kind(Enum):
    ABSENT = auto()
    FILE = auto()
    FOLDER = auto()
    LINK = auto()
    SPECIAL = auto()


class _Disk:
    """What is in an output folder, seen without following any link."""

    def __init__(self, folder: Path) -> None:
        # Plain strings: pathlib would double the time of a run that changes nothing.
        self._prefix = os.path.join(folder, "")
        self._kinds = {"": _Kind.FOLDER if folder.is_dir() else _Kind.ABSENT}

    def kind(self, path: str) -> _Kind:
        if path not in self._kinds:
            reachable = self.kind(path.rpartition("/")[0]) is _Kind.FOLDER
            self._kinds[path] = self._look(path) if reachable else _Kind.ABSENT
        return self._kinds[path]

    def _look(self, path: str) -> _Kind:
        try:
            status = os.lstat(self._prefix + native(path))
        except FileNotFoundError:
            return _Kind.ABSENT
        if stat.S_ISREG(status.st_mode):
            return _Kind.FILE
        if (
            stat.S_ISLNK(status.st_mode)
            or getattr(status, "st_reparse_tag", 0) == _JUNCTION
        ):
            return _Kind.LINK
        return _Kind.FOLDER if stat.S_ISDIR(status.st_mode) else _Kind.SPECIAL

    def read(self, path: str) -> bytes:
        with open(self._prefix + native(path), "rb", buffering=0) as file:
            return file.read()

    def obstacle(self, path: str, kind: _Kind, going: set[str]) -> str | None:
        """What would still keep a file from being put at `path` once stale files are gone."""
        if kind is not _Kind.ABSENT:
            return None if self._empties(path, going) else path
        while path := path.rpartition("/")[0]:
            if (
                self.kind(path) not in (_Kind.ABSENT, _Kind.FOLDER)
                and path not in going
            ):
                return path
        return None

    def _empties(self, path: str, going: set[str]) -> bool:
        if self.kind(path) is not _Kind.FOLDER:
            return path in going
        names = set(os.listdir(self._prefix + native(path))) - {"__pycache__"}
        return all(self._empties(f"{path}/{name}", going) for name in names)
