"""A git revision as a folder to read from. The work tree and the index are not touched."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from wirewright.diagnostics import Diagnostic, InputError

_FOLDER, _LINK, _SUBMODULE = b"040000", b"120000", b"160000"


class _GitError(Exception):
    pass


def _git(folder: Path, *arguments: str) -> bytes:
    try:
        done = subprocess.run(
            ["git", *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise InputError.of(
            f"cannot run git: {error.strerror}", "Install git, or name two documents."
        ) from None
    if done.returncode:
        raise _GitError(
            done.stderr.decode("utf-8", "replace").strip().partition("\n")[0]
        )
    return done.stdout


def _rev_parse(folder: Path, *arguments: str) -> str:
    return os.fsdecode(_git(folder, "rev-parse", *arguments)).removesuffix("\n")


class Revision:
    """Its folders and links are laid out at once, and each file when it is asked for."""

    def __init__(self, repository: Path, commit: str, copy: Path) -> None:
        self._repository, self._copy = repository, copy
        self._files: dict[Path, tuple[Path, str]] = {}
        links = list(self._lay_out(repository, commit, copy))
        # Last, so that nothing above is made through a link.
        for path, destination in links:
            with suppress(OSError):
                if os.path.realpath(path.parent) == str(path.parent):
                    path.symlink_to(self.place_of(Path(os.fsdecode(destination))))

    def place_of(self, path: Path) -> Path:
        """Where a path of the work tree is in the revision. Any other path stays."""
        if path.is_relative_to(self._repository) and not path.is_relative_to(
            self._copy
        ):
            return self._copy / path.relative_to(self._repository)
        return path

    def fetch(self, path: Path) -> bool:
        """Write the file, if the revision has it. Tells whether it is there now."""
        real = Path(os.path.realpath(path))
        if real in self._files:
            repository, name = self._files.pop(real)
            real.write_bytes(_git(repository, "cat-file", "blob", name))
        return real.is_file()

    def _lay_out(
        self, repository: Path, commit: str, copy: Path
    ) -> Iterator[tuple[Path, bytes]]:
        """Make the folders and note the files. Yields each link and where it leads."""
        listing = _git(repository, "ls-tree", "-r", "-t", "-z", "--full-tree", commit)
        for entry in listing.split(b"\0")[:-1]:
            details, _, raw_path = entry.partition(b"\t")
            mode, _, name = details.split()
            path = Path(os.fsdecode(raw_path))
            if ".." in path.parts or path.anchor:
                continue
            if mode in (_FOLDER, _SUBMODULE):
                (copy / path).mkdir(parents=True, exist_ok=True)
                if mode == _SUBMODULE and (repository / path / ".git").exists():
                    # One that lacks the commit matters only if a file of it is read.
                    with suppress(_GitError):
                        yield from self._lay_out(
                            repository / path, name.decode(), copy / path
                        )
            elif mode == _LINK:
                yield copy / path, _git(repository, "cat-file", "blob", name.decode())
            else:
                self._files[copy / path] = repository, name.decode()


@contextmanager
def open_revision(ref: str, folder: Path) -> Iterator[Revision]:
    """An error in one of its files is placed as `REF:path`."""
    try:
        repository = Path(_rev_parse(folder, "--show-toplevel"))
    except _GitError as error:
        raise InputError.of(
            f"--base needs a git repository: {error}",
            "Run it inside one, or name two documents.",
        ) from None
    commit = _commit(ref, repository)
    with tempfile.TemporaryDirectory(prefix="wirewright-") as scratch:
        copy = Path(os.path.realpath(scratch)) / "revision"
        copy.mkdir()
        try:
            yield Revision(repository, commit, copy)
        except InputError as error:
            raise InputError(
                _placed(one, copy, ref) for one in error.diagnostics
            ) from None
        except (_GitError, OSError) as error:
            raise InputError.of(f"cannot read the revision {ref!r}: {error}") from None


def _commit(ref: str, repository: Path) -> str:
    with suppress(_GitError):
        return _rev_parse(
            repository, "--verify", "--end-of-options", f"{ref}^{{commit}}"
        )
    if _rev_parse(repository, "--is-shallow-repository") == "true":
        raise InputError.of(
            f"this shallow clone has no revision {ref!r}",
            "Fetch the history: `git fetch --unshallow`, `fetch-depth: 0` in GitHub "
            "Actions, or `GIT_DEPTH: 0` in GitLab CI.",
        )
    raise InputError.of(
        f"git knows no revision {ref!r}",
        "Name a branch, a tag or a commit, such as origin/main. Fetch it first if need be.",
    )


def _placed(error: Diagnostic, copy: Path, ref: str) -> Diagnostic:
    def shown(text: str) -> str:
        text = text.replace(f"{copy}{os.sep}", f"{ref}:")
        return text.replace(f"{copy.parent}{os.sep}", f"{ref}:..{os.sep}")

    at = error.position and replace(error.position, file=shown(error.position.file))
    return replace(
        error, message=shown(error.message), hint=shown(error.hint), position=at
    )
