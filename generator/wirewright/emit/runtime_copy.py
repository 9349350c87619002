"""Copies into an SDK the modules of the runtime that its code needs."""

import ast
import re
from collections.abc import Iterable, Iterator
from functools import cache

from wirewright.locations import RUNTIME

_HEADER = "# Copied from wirewright's runtime. Change that, not this file.\n"
# Parsing every generated module would cost more than writing it, so only the import
# statements are picked out and parsed.
_IMPORT = re.compile(r"^[ \t]*(from [\w.]+ import (?:\([^)]*\)|.*))", re.MULTILINE)


def runtime_for(sources: Iterable[str]) -> dict[str, str]:
    """Give the runtime's files, by path, that these modules import directly or not."""
    statements = {
        statement
        for text in sources
        if "_runtime" in text
        for statement in _IMPORT.findall(text)
        if "_runtime" in statement
    }
    waiting = ["", *(name for one in statements for name in _named_by_the_sdk(one))]
    texts: dict[str, str] = {}
    while waiting:
        module = waiting.pop()
        path = _modules().get(module)
        if path and path not in texts:
            texts[path] = (RUNTIME / path).read_text(encoding="utf-8")
            waiting += [module.rpartition(".")[0], *_named_by(path, texts[path])]
    return {path: _HEADER + texts[path] for path in sorted(texts)}


@cache
def _modules() -> dict[str, str]:
    """Give each file's path by its dotted name within the runtime."""
    paths = (path.relative_to(RUNTIME) for path in RUNTIME.rglob("*.py"))
    return {
        ".".join(path.with_suffix("").parts)
        .removesuffix("__init__")
        .rstrip("."): (path.as_posix())
        for path in paths
    }


def _named_by_the_sdk(statement: str) -> Iterator[str]:
    for _, parts in _imports(statement):
        if "_runtime" in parts:
            yield ".".join(parts[parts.index("_runtime") + 1 :])


def _named_by(path: str, text: str) -> Iterator[str]:
    folders = path.split("/")[:-1]
    for statement in _IMPORT.findall(text):
        for level, parts in _imports(statement):
            if 0 < level <= len(folders) + 1:
                yield ".".join([*folders[: len(folders) + 1 - level], *parts])


def _imports(statement: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the level and the dotted parts of each module that a statement may name."""
    try:
        node = ast.parse(statement).body[0]
    except SyntaxError:
        # It was a line of a docstring.
        return
    assert isinstance(node, ast.ImportFrom)
    module = node.module.split(".") if node.module else []
    yield node.level, module
    for alias in node.names:
        yield node.level, [*module, alias.name]
