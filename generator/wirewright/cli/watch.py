"""Notices when an input changes.

It polls: inputs are few, and polling also sees saves by renaming, network drives and mounts in
containers, where the system's notifications do not arrive.
"""

import os
import time
from pathlib import Path

from wirewright.cache import files_below
from wirewright.config import CONFIG_FILE, Target, modules_beside

_POLL_SECONDS = 0.15

_State = list[tuple[str, int, int, int, int]]


class Inputs:
    """Files and folders, each as it was before a run read it: a save during the run counts."""

    def __init__(self) -> None:
        self._seen: dict[Path, _State] = {}

    def add(self, path: Path) -> None:
        if path not in self._seen:
            self._seen[path] = _state(path)

    def add_configuration(self) -> None:
        self.add(Path.cwd() / CONFIG_FILE)

    def add_target(self, target: Target, *, configured: bool) -> None:
        modules = target.modules or (
            modules_beside(target.spec) if configured else None
        )
        for path in (target.spec, *target.overlays, target.templates, modules):
            if isinstance(path, Path):
                self.add(path)

    def wait_for_change(self) -> None:
        """Return once something has changed and the saving has stopped.

        Earlier inputs stay watched, since a run that fails may not get as far as reading them.
        """
        latest = self._seen
        while True:
            time.sleep(_POLL_SECONDS)
            previous, latest = latest, {path: _state(path) for path in self._seen}
            if latest == previous != self._seen:
                self._seen = latest
                return


def _state(path: Path) -> _State:
    state = []
    for file in files_below(path) if os.path.isdir(path) else [str(path)]:
        try:
            status = os.stat(file)
        except (OSError, ValueError):
            continue
        state.append(
            (
                file,
                status.st_ino,
                status.st_size,
                status.st_mtime_ns,
                status.st_ctime_ns,
            )
        )
    return state
