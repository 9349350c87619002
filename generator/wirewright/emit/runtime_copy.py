"""Copies into an SDK the modules of the runtime that its code needs."""

import re
from collections.abc import Iterable

from wirewright.locations import RUNTIME

_HEADER = "# Copied from wirewright's runtime. Change that, not this file.\n"
_FROM_THE_SDK = re.compile(
    r"^ *from [\w.]*\b_runtime(?:\.(\w+) import| import (\([^)]*\)|.*))", re.MULTILINE
)
_FROM_A_SIBLING = re.compile(
    r"^ *from \.(?:(\w+) import| import (\([^)]*\)|.*))", re.MULTILINE
)


def runtime_for(sources: Iterable[str]) -> dict[str, str]:
    """Give the runtime's files, by name, that these modules import directly or not."""
    available = {path.stem: path for path in RUNTIME.glob("*.py")}
    waiting = [
        "__init__",
        *(name for text in sources for name in _imported(_FROM_THE_SDK, text)),
    ]
    texts: dict[str, str] = {}
    while waiting:
        name = waiting.pop()
        if name in available and name not in texts:
            texts[name] = available[name].read_text(encoding="utf-8")
            waiting += _imported(_FROM_A_SIBLING, texts[name])
    return {f"{name}.py": _HEADER + texts[name] for name in sorted(texts)}


def _imported(statement: re.Pattern[str], text: str) -> list[str]:
    return [
        name
        for module, names in statement.findall(text)
        for name in re.findall(r"\w+", module or names)
    ]
