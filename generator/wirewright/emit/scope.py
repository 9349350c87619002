"""The imports of one generated module, gathered as its names are used."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

_DIGITS_OR_LETTER = re.compile(r"[0-9]+|.")


class Scope:
    """Where a name from the document hides one of ours, ours gives way."""

    def __init__(
        self, root: str, defined: Iterable[str] = (), local: Iterable[str] = ()
    ) -> None:
        """`root` leads to the package: `.`, `..` or its name.

        `defined` are the module's and its classes' own names. `local` ones, such as
        arguments, hide names only inside functions.
        """
        self.root = root
        self._defined = set(defined)
        self._taken = self._defined | set(local)
        self._names: dict[tuple[str, str], str] = {}
        self._modules: dict[str, str] = {}

    def use(self, module: str, name: str, alias: str | None = None) -> str:
        """Import a name, and give what to call it."""
        if (module, name) not in self._names:
            self._names[module, name] = self._free(alias or name)
        return self._names[module, name]

    def adopt(self, module: str, name: str) -> str:
        """Import one of the names that were given as `defined`."""
        return self._names.setdefault((module, name), name)

    def module(self, module: str, alias: str | None = None) -> str:
        if module not in self._modules:
            self._modules[module] = self._free(alias or module)
        return self._modules[module]

    def own(self, module: str, name: str, alias: str | None = None) -> str:
        """Import from a module of the package, or from the package if `module` is empty."""
        joint = "." if module and not self.root.endswith(".") else ""
        return self.use(self.root + joint + module, name, alias)

    def runtime(self, module: str, name: str) -> str:
        return self.own(f"_runtime.{module}", name)

    def typing(self, name: str) -> str:
        return self.use("typing", name)

    def builtin(self, name: str) -> str:
        return f"{self.module('builtins')}.{name}" if name in self._defined else name

    def _free(self, name: str) -> str:
        # Two leading underscores would be mangled inside a class.
        name = f"_{name}" if name in self._taken else name
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def imports(self) -> str:
        """Give the import statements, in the order that ruff wants."""
        sections: defaultdict[int, list[tuple[Any, str]]] = defaultdict(list)
        for module, alias in self._modules.items():
            line = f"import {module}" + (f" as {alias}" if alias != module else "")
            sections[self._section(module)].append(((0, _module_key(module)), line))
        plain: defaultdict[str, list[str]] = defaultdict(list)
        for (module, name), alias in self._names.items():
            if alias == name:
                plain[module].append(name)
            else:
                key = (1, _module_key(module), _member_key(name), 1)
                line = f"from {module} import {name} as {alias}"
                sections[self._section(module)].append((key, line))
        for module, names in plain.items():
            names.sort(key=_member_key)
            key = (1, _module_key(module), _member_key(names[0]), 0)
            line = f"from {module} import {', '.join(names)}"
            sections[self._section(module)].append((key, line))
        return "\n\n".join(
            "\n".join(line for _, line in sorted(lines))
            for _, lines in sorted(sections.items())
        )

    def _section(self, module: str) -> int:
        top = module.partition(".")[0]
        if top == "__future__":
            return 0
        if top in sys.stdlib_module_names:
            return 1
        return 4 if not top else 3 if top == self.root else 2


@cache
def _natural(text: str) -> list[tuple[int, int, str]]:
    return [
        (
            (ord("0"), 0 if part[0] == "0" else len(part), part)
            if "0" <= part[0] <= "9"
            else (ord(part), 0, "")
        )
        for part in _DIGITS_OR_LETTER.findall(text)
    ]


def _module_key(module: str) -> tuple[object, ...]:
    name = module.lstrip(".")
    return len(name) - len(module), _natural(name.lower())


def _kind(name: str) -> int:
    return 0 if name.isupper() and len(name) > 1 else 1 if name[0].isupper() else 2


def _member_key(name: str) -> tuple[object, ...]:
    return _kind(name), _natural(name.lower()), _natural(name)


def export_order(names: Iterable[str]) -> list[str]:
    """Sort the names in `__all__` as ruff wants."""
    return sorted(names, key=lambda name: (_kind(name), _natural(name)))
