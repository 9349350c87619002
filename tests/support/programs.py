"""Writes the manual's programs into a folder, for the type checkers.

`python -m tests.support.programs FOLDER`
"""

import re
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
_BLOCK = re.compile(r"(?ms)^```python\n(.*?)^```")
_USES_AN_SDK = re.compile(r"(?m)^(?:from|import) (?:ctrp|clinical_one)\b")
# What the pages leave to the reader.
_GIVEN = 'from typing import Any; TENANT = STUDY = ""; VISIT: dict[str, Any] = {}'


def write_programs(folder):
    """Each file is named after its page, and keeps the page's line numbers."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        text = page.read_text(encoding="utf-8")
        for block in _BLOCK.finditer(text):
            if _USES_AN_SDK.search(block[1]):
                line = text.count("\n", 0, block.start(1))
                path = folder / f"{page.stem.replace('-', '_')}_{line + 1}.py"
                path.write_text(_GIVEN + "\n" * line + block[1], encoding="utf-8")


if __name__ == "__main__":
    write_programs(Path(sys.argv[1]))
