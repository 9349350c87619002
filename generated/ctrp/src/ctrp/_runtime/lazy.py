# Copied from wirewright's runtime. Change that, not this file.
"""Lets a package import each of its names only when it is first used."""

import sys
from collections.abc import Callable, Collection, Mapping
from importlib import import_module


def export_lazily(package: str, modules: Mapping[str, str]) -> None:
    """Give `package` each name in `modules`, from the submodule that it maps to."""

    def find(name: str) -> object:
        return getattr(import_module(f".{modules[name]}", package), name)

    _install(package, modules, find)


def import_lazily(package: str, modules: Collection[str]) -> None:
    """Give `package` each of these submodules."""
    _install(package, modules, lambda name: import_module(f".{name}", package))


def _install(
    package: str, names: Collection[str], find: Callable[[str], object]
) -> None:
    namespace = vars(sys.modules[package])

    def load(name: str) -> object:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        namespace[name] = find(name)
        return namespace[name]

    namespace["__all__"] = list(names)
    namespace["__getattr__"] = load
    namespace["__dir__"] = lambda: sorted(names)
