"""The changes to one SDK, and the version that they call for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from packaging.version import Version

from wirewright import pipeline
from wirewright.api import describe
from wirewright.api.naming.keeping import keep_names
from wirewright.api.naming.memory import Memory, remember
from wirewright.api.selection import select
from wirewright.changes.change import Change, Level, listed, quoted
from wirewright.changes.comparison import compare
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics
from wirewright.document.source.source_map import Node
from wirewright.emit.sdk import Sdk

Bump = Literal["major", "minor", "patch", "none"]
_BUMPS: dict[Level, Bump] = {
    "breaking": "major",
    "compatible": "minor",
    "documentation": "patch",
}
_EARLIEST_YEAR = 1970


@dataclass(frozen=True)
class SdkVersion:
    """One version of an SDK, and the document that it comes from."""

    sdk: Sdk
    tree: Node

    @property
    def names(self) -> Memory:
        """What its manifest would remember for the next version."""
        return remember(self.sdk.api)


def read_version(
    target: Target,
    remembered: Memory | None = None,
    on_read: Callable[[Path], None] | None = None,
) -> SdkVersion:
    """Raises InputError. Warnings are left to `validate`."""
    document = pipeline.read(target, Diagnostics(), on_read)
    api = describe(document, Diagnostics())
    api = select(api, document, target.tags, target.operations)
    api, _ = keep_names(api, remembered or {})
    return SdkVersion(pipeline.packaged(api, target), document.root)


@dataclass(frozen=True)
class Report:
    # None where two documents were named.
    target: str | None
    changes: list[Change]
    # None where the SDK is new, or has gone.
    old_version: str | None
    new_version: str | None

    @property
    def is_breaking(self) -> bool:
        return self.bump == "major"

    @property
    def bump(self) -> Bump:
        levels = {change.level for change in self.changes}
        return next((bump for level, bump in _BUMPS.items() if level in levels), "none")

    @property
    def next_version(self) -> str | None:
        """None where there is no semantic version to go on from."""
        if self.old_version is None or self.new_version is None:
            return None
        if self.bump == "none":
            return self.old_version
        old = Version(self.old_version)
        if old.major >= _EARLIEST_YEAR:
            return None
        numbers = [old.major, old.minor, old.micro]
        # Before 1.0, the second number marks a break and the third all else.
        index = min(list(_BUMPS.values()).index(self.bump) + (old.major == 0), 2)
        numbers[index:] = [numbers[index] + 1, 0, 0][: 3 - index]
        epoch = f"{old.epoch}!" if old.epoch else ""
        return epoch + ".".join(map(str, numbers))


def report(
    target: str | None, old: SdkVersion | None, new: SdkVersion | None
) -> Report:
    if old is None or new is None:
        change = (
            Change("compatible", "sdk-added", "package", "new target")
            if new
            else Change("breaking", "sdk-removed", "package", "no longer a target")
        )
        changes = [change]
    else:
        changes = list(_packaging(old.sdk, new.sdk)) if target is not None else []
        changes += compare(old.sdk.api, new.sdk.api, old.tree, new.tree)
        # By their text too, since NaN does not equal itself.
        if not changes and old.tree != new.tree and repr(old.tree) != repr(new.tree):
            message = "changed only in ways that leave the SDK's interface as it is"
            changes = [Change("documentation", "documentation", "document", message)]
    versions = [version.sdk.version if version else None for version in (old, new)]
    return Report(target, changes, *versions)


def _packaging(old: Sdk, new: Sdk) -> Iterator[Change]:
    for subject, before, after in (
        ("package", old.package, new.package),
        ("distribution", old.distribution, new.distribution),
    ):
        if before != after:
            message = f"renamed from {quoted(before)} to {quoted(after)}"
            yield Change("breaking", "packaging", subject, message)
    for noun, had, has in (
        ("extra", list(old.extras), list(new.extras)),
        ("command", list(old.scripts), list(new.scripts)),
    ):
        if removed := listed(name for name in had if name not in has):
            yield Change(
                "breaking", "packaging", "distribution", f"{noun} {removed} removed"
            )
        if added := listed(name for name in has if name not in had):
            yield Change(
                "compatible", "packaging", "distribution", f"new {noun} {added}"
            )
