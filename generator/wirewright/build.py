"""What the pipeline makes of one target, before anything is written."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Build:
    package: str
    # POSIX path relative to the output folder, to text.
    files: dict[str, str]
    # The method, path and call of each operation.
    operations: list[dict[str, str]]
    # Each document, example and overlay, to the SHA-256 of the bytes that were read.
    inputs: dict[Path, str]
    uses_remote: bool = False
    # Extra lines for the summary.
    notes: list[str] = field(default_factory=list)
    # What the manifest remembers of the SDK's names.
    names: dict[str, dict[str, str]] = field(default_factory=dict)
