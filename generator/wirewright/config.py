"""What to build: the targets under `[tool.wirewright]` in a project's pyproject.toml."""

import keyword
import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any

from wirewright import config_values as values
from wirewright.diagnostics import Diagnostics, InputError, suggestion
from wirewright.toml_file import Key, TomlFile

CONFIG_FILE = "pyproject.toml"
MODULES_FOLDER = "python"
STANDARD_INPUT = "-"

_EXAMPLE = (
    'Add a table such as [tool.wirewright.targets.pets] with spec = "openapi.yaml" and '
    'output = "sdk", or name a document on the command line.'
)
# What an SDK and its tests import, directly or through their dependencies.
_DEPENDENCIES = frozenset(
    {
        "annotated_types",
        "anyio",
        "h11",
        "httpcore2",
        "httpx2",
        "idna",
        "lxml",
        "pydantic",
    }
    | {
        "pydantic_core",
        "pytest",
        "truststore",
        "typing_extensions",
        "typing_inspection",
    }
)


@dataclass(frozen=True)
class Target:
    # A file, or else a URL or STANDARD_INPUT.
    spec: Path | str
    output: Path | None = None
    # None: derived from the document's title.
    package: str | None = None
    overlays: tuple[Path, ...] = ()
    templates: Path | None = None
    # Hand-written modules to copy into the package.
    modules: Path | None = None
    # These five go into the SDK's pyproject.toml.
    distribution: str | None = None
    version: str | None = None
    dependencies: tuple[str, ...] = ()
    extras: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    scripts: Mapping[str, str] = field(default_factory=dict)
    # With either, only the operations that they select.
    tags: tuple[str, ...] = ()
    operations: tuple[str, ...] = ()
    # The output folder is the package itself, inside the user's own project.
    package_only: bool = False
    typed_dicts: bool = True
    strict: bool = False
    allow_remote: bool = False
    allow_outside: bool = False
    project: Path = field(default_factory=Path.cwd)


def configured_targets(folder: Path) -> dict[str, Target]:
    """The targets in `folder`'s pyproject.toml by name. Raises InputError with every error."""
    if not os.path.lexists(folder / CONFIG_FILE):
        raise InputError.of(f"there is no {CONFIG_FILE} in {folder}", _EXAMPLE)
    return _Reader(folder).targets()


def package_name_error(
    name: str, dependencies: Iterable[str] = (), *, may_be_dotted: bool = True
) -> tuple[str, str] | None:
    """What is wrong with a package's name and how to fix it, if anything is."""
    top, *inner = name.split(".")
    if inner and all(map(_can_be_imported, [top, *inner])):
        if may_be_dotted:
            return package_name_error(top, dependencies)
        return (
            f"the package name {name!r} is dotted, which needs package-only",
            f"Add that option, or choose a name such as {'_'.join([top, *inner])!r}.",
        )
    required = {re.split(r"[^\w.-]", text.strip())[0] for text in dependencies}
    if not (name.isidentifier() and name.isascii()):
        error = "is not an identifier of ASCII letters, digits and underscores"
    elif keyword.iskeyword(name):
        error = "is a Python keyword"
    elif name in sys.stdlib_module_names or name.startswith("__"):
        error = "would shadow the standard library"
    elif name in _DEPENDENCIES | {
        re.sub(r"[.-]", "_", text.lower()) for text in required
    }:
        error = "would shadow a dependency of the SDK"
    else:
        return None
    stem = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_") or "my"
    stem = f"api_{stem}" if stem[0].isdigit() else stem
    taken = (
        keyword.iskeyword(stem)
        or stem in sys.stdlib_module_names
        or stem in _DEPENDENCIES
    )
    better = f"{stem}_sdk" if taken or stem == name else stem
    return f"the package name {name!r} {error}", f"Choose another, such as {better!r}."


def _can_be_imported(name: str) -> bool:
    return name.isidentifier() and name.isascii() and not keyword.iskeyword(name)


def folder_errors(target: Target) -> Iterable[tuple[str, str, str]]:
    """The setting, the error and a hint, for each folder that cannot serve."""
    for key, folder in (("templates", target.templates), ("modules", target.modules)):
        if folder and not os.path.isdir(folder):
            yield key, f"the {key} folder {folder} does not exist", "Check its path."
        elif folder and target.output and _contains(folder, target.output):
            message = (
                f"the output lies in the {key} folder, so each run would read the last"
            )
            yield "output", message, "Choose an output folder outside it."


def modules_beside(spec: Path | str) -> Path | None:
    """Where a configured target's hand-written modules are by default."""
    return spec.parent / MODULES_FOLDER if isinstance(spec, Path) else None


def _contains(outer: Path, inner: Path) -> bool:
    return Path(os.path.realpath(inner)).is_relative_to(os.path.realpath(outer))


_SHARED: dict[str, values.Parser] = {
    "templates": values.as_path,
    "typed-dicts": values.as_flag,
    "strict": values.as_flag,
    "allow-remote-refs": values.as_flag,
    "allow-outside-refs": values.as_flag,
}
_SETTINGS: dict[str, values.Parser] = {
    "spec": values.as_path_or_url,
    "output": values.as_path,
    "package": values.as_text,
    "overlays": values.list_of(values.as_path),
    "modules": values.as_path,
    "tags": values.list_of(values.as_text),
    "operations": values.list_of(values.as_text),
    "package-only": values.as_flag,
    "distribution": values.as_name,
    "version": values.as_version,
    "dependencies": values.list_of(values.as_requirement),
    "extras": values.table_of(values.list_of(values.as_requirement)),
    "scripts": values.table_of(values.as_entry_point),
    **_SHARED,
}
_ROOT = ("tool", "wirewright")


class _Reader:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.file = TomlFile(folder / CONFIG_FILE)
        self.errors = Diagnostics()

    def targets(self) -> dict[str, Target]:
        table = self._own_table()
        entries = table.pop("targets", {})
        shared = self._settings(_ROOT, table, _SHARED)
        targets = {}
        if not isinstance(entries, dict) or not (entries or self.errors.has_errors):
            self._error(
                (*_ROOT, "targets"),
                "[tool.wirewright] has no table of targets",
                _EXAMPLE,
            )
        else:
            for name, entry in entries.items():
                if target := self._target((*_ROOT, "targets", name), entry, shared):
                    targets[name] = target
        for (first, a), (second, b) in combinations(targets.items(), 2):
            assert a.output and b.output
            if _contains(a.output, b.output) or _contains(b.output, a.output):
                self._error(
                    (*_ROOT, "targets", second, "output"),
                    f"the outputs of the targets {first!r} and {second!r} overlap",
                    "Give each a folder of its own, neither inside the other.",
                )
        if self.errors.has_errors:
            raise InputError(self.errors)
        return targets

    def _own_table(self) -> dict[str, Any]:
        tools = self.file.data.get("tool")
        table = tools.get("wirewright") if isinstance(tools, dict) else None
        if not isinstance(table, dict):
            raise InputError.of(
                f"{CONFIG_FILE} has no [tool.wirewright] table", _EXAMPLE
            )
        return table

    def _target(self, key: Key, entry: object, shared: dict[str, Any]) -> Target | None:
        if not isinstance(entry, dict):
            self._error(key, f"the target {key[-1]!r} is not a table", _EXAMPLE)
            return None
        settings = shared | self._settings(key, entry, _SETTINGS)
        for required in ("spec", "output"):
            if required not in entry:
                message = f"the target {key[-1]!r} has no {required!r}"
                self._error(key, message, f'Add {required} = "..." to it.')
        if "package" in settings and (
            error := package_name_error(
                settings["package"],
                settings.get("dependencies", ()),
                may_be_dotted=settings.get("package-only", False),
            )
        ):
            self._error((*key, "package"), *error)
        if not {"spec", "output"} <= settings.keys():
            return None

        for name, value in settings.items():
            if isinstance(value, Path):
                settings[name] = self.folder / value
        settings["overlays"] = tuple(
            self.folder / path for path in settings.get("overlays", ())
        )
        if (beside := modules_beside(settings["spec"])) and os.path.isdir(beside):
            settings.setdefault("modules", beside)
        target = Target(
            allow_remote=settings.pop("allow-remote-refs", False),
            allow_outside=settings.pop("allow-outside-refs", False),
            typed_dicts=settings.pop("typed-dicts", True),
            package_only=settings.pop("package-only", False),
            project=self.folder,
            **settings,
        )
        for name, message, hint in folder_errors(target):
            inherited = name in shared and name not in entry
            self._error((*(_ROOT if inherited else key), name), message, hint)
        if _contains(settings["output"], self.folder):
            message = (
                f"the output holds this {CONFIG_FILE}, and an SDK has one of its own"
            )
            self._error(
                (*key, "output"), message, 'Choose a folder below it, such as "sdk".'
            )
            return None
        return target

    def _settings(
        self, key: Key, table: dict[str, Any], parsers: dict[str, values.Parser]
    ) -> dict[str, Any]:
        settings = {}
        for name, value in table.items():
            if name not in parsers:
                message = f"unknown key {name!r} in [{'.'.join(key)}]"
                self._error((*key, name), message, _hint_for_unknown(name, key))
                continue
            try:
                settings[name] = parsers[name](value)
            except values.BadValue as bad:
                self._error((*key, name), f"{name!r} {bad.args[0]}", bad.args[1])
        return settings

    def _error(self, key: Key, message: str, hint: str) -> None:
        self.errors.error(self.file.position(key), message, hint)


def _hint_for_unknown(name: str, table: Key) -> str:
    if table == _ROOT and name in _SETTINGS:
        return "Move it to a [tool.wirewright.targets.<name>] table."
    known = ["targets", *_SHARED] if table == _ROOT else list(_SETTINGS)
    close = suggestion(name, known)
    return f"Did you mean {close!r}?" if close else f"The keys are: {', '.join(known)}."
