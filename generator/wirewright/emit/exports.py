"""Emits a package that imports each of its names on first use."""

from collections.abc import Mapping

from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order


def lazy_package(
    renderer: Renderer, folder: str, doc: str, homes: Mapping[str, str]
) -> dict[str, str]:
    """`homes` maps each name to its submodule. A stub shows the names to editors."""
    ordered = {name: homes[name] for name in export_order(homes)}
    module = renderer.python("lazy_package.py", doc=doc, homes=ordered)
    files = {f"{folder}/__init__.py": module}
    return files | _stub(renderer, folder, homes)


def operations_package(renderer: Renderer, modules: list[str]) -> dict[str, str]:
    """Its modules import pydantic, which reaching a method should not."""
    module = renderer.python("operations_init.py", modules=export_order(modules))
    files = {"_operations/__init__.py": module}
    return files | _stub(renderer, "_operations", dict.fromkeys(modules, ""))


def _stub(renderer: Renderer, folder: str, homes: Mapping[str, str]) -> dict[str, str]:
    if not homes:
        return {}
    scope = Scope("..")
    for name, home in homes.items():
        scope.adopt(f".{home}", name)
    text = renderer.python(
        "lazy_package.pyi", names=export_order(homes), imports=scope.imports()
    )
    return {f"{folder}/__init__.pyi": text}
