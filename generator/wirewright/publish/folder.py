"""Brings output folders up to date, or says how far they are from it."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from wirewright.build import Build
from wirewright.diagnostics import Diagnostics, InputError, Position
from wirewright.locations import native
from wirewright.publish.journal import JOURNAL, read_journal, write_journal
from wirewright.publish.lock import locked
from wirewright.publish.manifest import MANIFEST, PENDING, digest, with_lf
from wirewright.publish.plan import Change, Conflict, Plan, make_plan

OnWait = Callable[[Path], None]
KEEP_YOUR_FILES = (
    "Give the SDK a folder of its own, such as -o sdk. To put it inside your project,\n"
    "use --package-only, as in: -o app/depot --package app.depot --package-only"
)


def compare(
    builds: Mapping[Path, Build],
    *,
    force: bool = False,
    on_wait: OnWait = lambda _: None,
) -> list[Plan]:
    with _all_locked(builds, create=False, on_wait=on_wait):
        errors = Diagnostics()
        plans = _plans(builds, errors, force=force)
        if errors.has_errors:
            raise InputError(errors)
        return plans


def publish(
    builds: Mapping[Path, Build],
    *,
    force: bool = False,
    on_wait: OnWait = lambda _: None,
) -> list[Plan]:
    """Write each build to its folder. After a conflict in any of them, none is touched."""
    with _all_locked(builds, create=True, on_wait=on_wait):
        errors = Diagnostics()
        plans = _plans(builds, errors, force=force)
        for plan in plans:
            _report_conflicts(plan, errors, force=force)
        if errors.has_errors:
            raise InputError(errors)
        outdated = [plan for plan in plans if not plan.up_to_date]
        # All that needs room on the disk comes before the first file is replaced.
        with ExitStack() as undo:
            for plan in outdated:
                undo.callback(_unstage, plan)
                with _explained("write to", plan.folder):
                    _stage(plan)
            undo.pop_all()
        for plan in outdated:
            with _explained("write to", plan.folder):
                _commit(plan)
        return plans


@contextmanager
def _all_locked(
    builds: Mapping[Path, Build], *, create: bool, on_wait: OnWait
) -> Iterator[None]:
    with ExitStack() as locks:
        # Every run takes its locks in the same order, so two cannot wait for each other.
        for folder in sorted(builds, key=os.path.realpath):
            with _explained("use the folder", folder):
                locks.enter_context(locked(folder, create=create, on_wait=on_wait))
        yield


@contextmanager
def _explained(action: str, folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = (
            "a file has that name"
            if isinstance(error, FileExistsError)
            else error.strerror
        )
        culprit = error.filename2 or error.filename
        detail = f" ({culprit})" if culprit and str(culprit) != str(folder) else ""
        raise InputError.of(
            f"cannot {action} {folder}: {cause or error}{detail}",
            "Fix that and run the same command again. Nothing of yours was lost.",
        ) from None


def _plans(
    builds: Mapping[Path, Build], errors: Diagnostics, *, force: bool
) -> list[Plan]:
    plans = []
    for folder, build in builds.items():
        try:
            with _explained("read", folder):
                plans.append(make_plan(build, folder, force=force))
        except InputError as error:
            errors.extend(error.diagnostics)
    return plans


def _report_conflicts(plan: Plan, errors: Diagnostics, *, force: bool) -> None:
    for change in plan.changes:
        if change.conflict is Conflict.BLOCKED:
            hint = (
                "Move it away. Even --force replaces only files, and follows no link."
            )
        elif change.conflict is None or force:
            continue
        elif change.conflict is Conflict.EDITED:
            hint = "Move the edit to an overlay, a template or a module; --force discards it."
        elif change.conflict is Conflict.EDITED_STALE:
            hint = "Rename the file to keep it; --force deletes it."
        elif change.conflict is Conflict.USERS_OWN:
            hint = KEEP_YOUR_FILES
        else:
            hint = "Move it away or choose another output folder; --force replaces it."
        file = plan.file(change)
        if change.old is None:
            errors.error(
                None, f"{file} {change.conflict.value}", hint, change.conflict.name
            )
        else:
            position = Position(str(file), first_changed_line(change), 1)
            errors.error(
                position,
                f"{change.path} {change.conflict.value}",
                hint,
                change.conflict.name,
            )


def first_changed_line(change: Change) -> int:
    old, new = (with_lf(side or b"").split(b"\n") for side in (change.old, change.new))
    pairs = enumerate(zip(old, new, strict=False), start=1)
    return next((line for line, (a, b) in pairs if a != b), min(len(old), len(new)))


def _stage(plan: Plan) -> None:
    pending = plan.folder / PENDING
    pending.mkdir(exist_ok=True)
    _clear_drafts(pending)
    claims = read_journal(plan.folder)
    for path in plan.retired:
        claims.setdefault(path, set())
    for number, change in enumerate(plan.changes):
        if change.new is not None:
            with open(pending / str(number), "xb") as draft:
                draft.write(change.new)
        if change.path != MANIFEST:
            # The old text is claimed too: the manifest may lack it, and --force has given it up.
            sides = [side for side in (change.old, change.new) if side is not None]
            claims.setdefault(change.path, set()).update(map(digest, sides))
    write_journal(plan.folder, claims)


def _unstage(plan: Plan) -> None:
    with suppress(OSError):
        _clear_drafts(plan.folder / PENDING)
        if not plan.interrupted:
            _remove_tree(plan.folder / PENDING)


def _clear_drafts(pending: Path) -> None:
    for name in os.listdir(pending):
        if name != JOURNAL:
            os.unlink(pending / name)


def _commit(plan: Plan) -> None:
    for change in plan.changes:
        if change.new is None:
            plan.file(change).unlink(missing_ok=True)
    _prune(plan)
    for number, change in enumerate(plan.changes):
        if change.new is not None:
            file = plan.file(change)
            if file.is_dir() and not file.is_symlink():
                # The plan has made sure that it holds no file.
                _remove_tree(file)
            file.parent.mkdir(parents=True, exist_ok=True)
            os.replace(plan.folder / PENDING / str(number), file)
    _remove_tree(plan.folder / PENDING)


def _prune(plan: Plan) -> None:
    """Remove emptied folders: Python would still import one as a namespace package."""
    root = plan.folder.resolve()
    folders = {
        root / parent
        for path in plan.retired
        for parent in Path(native(path)).parents[:-1]
    }
    for folder in sorted(folders, reverse=True):
        behind_link = os.path.realpath(folder) != str(folder)
        if (
            not behind_link
            and folder.is_dir()
            and set(os.listdir(folder)) <= {"__pycache__"}
        ):
            _remove_tree(folder)


def _remove_tree(folder: Path) -> None:
    import shutil

    shutil.rmtree(folder)
