# Copied from wirewright's runtime. Change that, not this file.
"""Lets a package import each of its names only when it is first used."""

import sys
from collections.abc import Mapping
from importlib import import_module


def export_lazily(package: str, modules: Mapping[str, str]) -> None:
    """Give `package` each name in `modules`, from the submodule that it maps to."""
    namespace = vars(sys.modules[package])

    def load(name: str) -> object:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        namespace[name] = getattr(import_module(f".{modules[name]}", package), name)
        return namespace[name]

    namespace["__all__"] = list(modules)
    namespace["__getattr__"] = load
    namespace["__dir__"] = lambda: sorted(modules)
