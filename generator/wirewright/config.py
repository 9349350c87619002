"""What to build: the targets under `[tool.wirewright]` in a project's pyproject.toml."""

import keyword
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any

from wirewright.diagnostics import Diagnostics, InputError, suggestion
from wirewright.locations import native
from wirewright.toml_file import Key, TomlFile

CONFIG_FILE = "pyproject.toml"
MODULES_FOLDER = "python"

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
_NAME = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?")


@dataclass(frozen=True)
class Target:
    spec: Path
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
    typed_dicts: bool = True
    strict: bool = False
    allow_remote: bool = False
    allow_outside: bool = False
    project: Path = field(default_factory=Path.cwd)


def configured_targets(folder: Path) -> dict[str, Target]:
    """The targets in `folder`'s pyproject.toml by name. Raises InputError with every fault."""
    if not os.path.lexists(folder / CONFIG_FILE):
        raise InputError.of(f"there is no {CONFIG_FILE} in {folder}", _EXAMPLE)
    return _Reader(folder).targets()


def package_name_error(
    name: str, dependencies: Iterable[str] = ()
) -> tuple[str, str] | None:
    """What is wrong with a package's name and how to mend it, if anything is."""
    required = {re.split(r"[^\w.-]", text.strip())[0] for text in dependencies}
    if not (name.isidentifier() and name.isascii()):
        fault = "is not an identifier of ASCII letters, digits and underscores"
    elif keyword.iskeyword(name):
        fault = "is a Python keyword"
    elif name in sys.stdlib_module_names or name.startswith("__"):
        fault = "would shadow the standard library"
    elif name in _DEPENDENCIES | {
        re.sub(r"[.-]", "_", text.lower()) for text in required
    }:
        fault = "would shadow a dependency of the SDK"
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
    return f"the package name {name!r} {fault}", f"Choose another, such as {better!r}."


def folder_faults(target: Target) -> Iterable[tuple[str, str, str]]:
    """The setting, the fault and the mend, for each folder that cannot serve."""
    for key, folder in (("templates", target.templates), ("modules", target.modules)):
        if folder and not os.path.isdir(folder):
            yield key, f"the {key} folder {folder} does not exist", "Check its path."
        elif folder and target.output and _contains(folder, target.output):
            message = (
                f"the output lies in the {key} folder, so each run would read the last"
            )
            yield "output", message, "Choose an output folder outside it."


def _contains(outer: Path, inner: Path) -> bool:
    return Path(os.path.realpath(inner)).is_relative_to(os.path.realpath(outer))


class _BadValue(Exception):
    """Its arguments are the end of a sentence about the key, and the mend."""


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise _BadValue(
            f"must be a string, not {value!r}", "Write one value, in quotes."
        )
    if not value.strip():
        raise _BadValue("is empty", "Give it a value, or remove it.")
    return value.strip()


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise _BadValue(
            f"must be true or false, not {value!r}", "Write it without quotes."
        )
    return value


def _path(value: object) -> Path:
    text = _text(value)
    if re.match(r"https?://", text):
        raise _BadValue("is a URL", "Save the file in the project, and give its path.")
    if re.search(r"[\\\x00-\x1f]", text):
        raise _BadValue(
            f"has a backslash or a control character: {text!r}",
            "Write paths with forward slashes, which work on every system.",
        )
    return Path(os.path.expanduser(native(text)))


def _name(value: object) -> str:
    if not _NAME.fullmatch(text := _text(value)):
        raise _BadValue(
            f"has an invalid name, {text!r}",
            "Use letters and digits, with '-', '_' or '.' between them.",
        )
    return text


def _version(value: object) -> str:
    from packaging.version import InvalidVersion, Version

    try:
        Version(text := _text(value))
    except InvalidVersion:
        raise _BadValue(
            f"is no Python version: {value!r}", 'Write it like "1.4.0".'
        ) from None
    return text


def _requirement(value: object) -> str:
    from packaging.requirements import InvalidRequirement, Requirement

    try:
        Requirement(text := _text(value))
    except InvalidRequirement:
        hint = 'Write it like "pyarrow>=20".'
        raise _BadValue(f"has an invalid requirement, {value!r}", hint) from None
    return text


def _entry_point(value: object) -> str:
    module, _, function = (text := _text(value)).partition(":")
    if not all(part.isidentifier() for part in f"{module}.{function}".split(".")):
        hint = 'Write it like "package.module:function".'
        raise _BadValue(f"has an invalid entry point, {text!r}", hint)
    return text


_Parser = Callable[[object], Any]


def _list_of(parse: _Parser) -> _Parser:
    def parse_list(value: object) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise _BadValue(
                f"must be a list, not {value!r}", "Put it in square brackets."
            )
        return tuple(map(parse, value))

    return parse_list


def _table_of(parse: _Parser) -> _Parser:
    def parse_table(value: object) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise _BadValue(
                f"must be a table, not {value!r}", "Write it like {name = ...}."
            )
        return {_name(name): parse(item) for name, item in value.items()}

    return parse_table


_SHARED: dict[str, _Parser] = {
    "templates": _path,
    "typed-dicts": _flag,
    "strict": _flag,
    "allow-remote-refs": _flag,
    "allow-outside-refs": _flag,
}
_SETTINGS: dict[str, _Parser] = {
    "spec": _path,
    "output": _path,
    "package": _text,
    "overlays": _list_of(_path),
    "modules": _path,
    "distribution": _name,
    "version": _version,
    "dependencies": _list_of(_requirement),
    "extras": _table_of(_list_of(_requirement)),
    "scripts": _table_of(_entry_point),
    **_SHARED,
}
_ROOT = ("tool", "wirewright")


class _Reader:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.file = TomlFile(folder / CONFIG_FILE)
        self.faults = Diagnostics()

    def targets(self) -> dict[str, Target]:
        table = self._own_table()
        entries = table.pop("targets", {})
        shared = self._settings(_ROOT, table, _SHARED)
        targets = {}
        if not isinstance(entries, dict) or not (entries or self.faults.has_errors):
            self._fault(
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
                self._fault(
                    (*_ROOT, "targets", second, "output"),
                    f"the outputs of the targets {first!r} and {second!r} overlap",
                    "Give each a folder of its own, neither inside the other.",
                )
        if self.faults.has_errors:
            raise InputError(self.faults)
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
            self._fault(key, f"the target {key[-1]!r} is not a table", _EXAMPLE)
            return None
        settings = shared | self._settings(key, entry, _SETTINGS)
        for required in ("spec", "output"):
            if required not in entry:
                message = f"the target {key[-1]!r} has no {required!r}"
                self._fault(key, message, f'Add {required} = "..." to it.')
        if "package" in settings and (
            fault := package_name_error(
                settings["package"], settings.get("dependencies", ())
            )
        ):
            self._fault((*key, "package"), *fault)
        if not {"spec", "output"} <= settings.keys():
            return None

        for name in settings.keys() & {"spec", "output", "templates", "modules"}:
            settings[name] = self.folder / settings[name]
        settings["overlays"] = tuple(
            self.folder / path for path in settings.get("overlays", ())
        )
        if os.path.isdir(beside := settings["spec"].parent / MODULES_FOLDER):
            settings.setdefault("modules", beside)
        target = Target(
            allow_remote=settings.pop("allow-remote-refs", False),
            allow_outside=settings.pop("allow-outside-refs", False),
            typed_dicts=settings.pop("typed-dicts", True),
            project=self.folder,
            **settings,
        )
        for name, message, hint in folder_faults(target):
            inherited = name in shared and name not in entry
            self._fault((*(_ROOT if inherited else key), name), message, hint)
        if _contains(settings["output"], self.folder):
            message = (
                f"the output holds this {CONFIG_FILE}, and an SDK has one of its own"
            )
            self._fault(
                (*key, "output"), message, 'Choose a folder below it, such as "sdk".'
            )
            return None
        return target

    def _settings(
        self, key: Key, table: dict[str, Any], parsers: dict[str, _Parser]
    ) -> dict[str, Any]:
        settings = {}
        for name, value in table.items():
            if name not in parsers:
                message = f"unknown key {name!r} in [{'.'.join(key)}]"
                self._fault((*key, name), message, _mend_for_unknown(name, key))
                continue
            try:
                settings[name] = parsers[name](value)
            except _BadValue as bad:
                self._fault((*key, name), f"{name!r} {bad.args[0]}", bad.args[1])
        return settings

    def _fault(self, key: Key, message: str, hint: str) -> None:
        self.faults.error(self.file.position(key), message, hint)


def _mend_for_unknown(name: str, table: Key) -> str:
    if table == _ROOT and name in _SETTINGS:
        return "Move it to a [tool.wirewright.targets.<name>] table."
    known = ["targets", *_SHARED] if table == _ROOT else list(_SETTINGS)
    close = suggestion(name, known)
    return f"Did you mean {close!r}?" if close else f"The keys are: {', '.join(known)}."
