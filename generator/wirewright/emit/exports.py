"""Emits an `__init__.py` that imports each of its names on first use."""

from collections.abc import Mapping

from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope, export_order


def lazy_package(renderer: Renderer, doc: str, homes: Mapping[str, str]) -> str:
    """`homes` maps each name to the submodule that defines it."""
    scope, exported = Scope("..", homes), Scope("..")
    for name, home in homes.items():
        exported.adopt(f".{home}", name)
    names = export_order(homes)
    return renderer.python(
        "lazy_package.py",
        doc=doc,
        names=names,
        homes={name: homes[name] for name in names},
        type_checking=scope.typing("TYPE_CHECKING") if names else "",
        export_lazily=scope.runtime("lazy", "export_lazily") if names else "",
        exports=exported.imports(),
        imports=scope.imports(),
    )
