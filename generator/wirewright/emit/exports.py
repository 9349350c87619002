"""Emits a package that imports each of its names on first use."""

from collections.abc import Mapping

from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order


def lazy_package(
    renderer: Renderer, folder: str, doc: str, homes: Mapping[str, str]
) -> dict[str, str]:
    """`homes` maps each name to its submodule. A stub shows the names to editors."""
    names = export_order(homes)
    ordered = {name: homes[name] for name in names}
    module = renderer.python("lazy_package.py", doc=doc, homes=ordered)
    if not names:
        return {f"{folder}/__init__.py": module}
    scope = Scope("..")
    for name, home in homes.items():
        scope.adopt(f".{home}", name)
    stub = renderer.python("lazy_package.pyi", names=names, imports=scope.imports())
    return {f"{folder}/__init__.py": module, f"{folder}/__init__.pyi": stub}
