"""The journal: what a run is about to replace, so that the next run can finish its work.

The manifest is replaced last. Until then a folder holds old and new files, and the journal
tells the new ones from a user's.
"""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from wirewright.publish.manifest import PENDING, stays_inside

JOURNAL = "journal.json"


def read_journal(folder: Path) -> dict[str, set[str]]:
    """A journal that cannot be read claims no files, which can only lead to a conflict."""
    try:
        data = json.loads((folder / PENDING / JOURNAL).read_bytes())
        return {
            path: set(digests) for path, digests in data.items() if stays_inside(path)
        }
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def write_journal(folder: Path, claims: Mapping[str, set[str]]) -> None:
    draft = folder / PENDING / "journal.draft"
    with draft.open("x", encoding="utf-8") as file:
        json.dump({path: sorted(digests) for path, digests in claims.items()}, file)
        file.flush()
        os.fsync(file.fileno())
    os.replace(draft, folder / PENDING / JOURNAL)
