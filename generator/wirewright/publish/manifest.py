"""The manifest: which files in an output folder are the generator's, and the SDK's names."""

import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wirewright.build import Build
from wirewright.diagnostics import InputError, Position

MANIFEST = ".wirewright.json"
# Exists only while a run is writing, or after one was killed.
PENDING = ".wirewright.pending"
FORMAT = 1

_REBUILD = "Restore it from version control, or run `wirewright generate` with --force."
# Windows drops trailing dots and spaces, and reads a colon as a drive and a backslash as a slash.
_UNSAFE_PATH = re.compile(
    r"[\\:\x00-\x1f\ud800-\udfff]|(^|/)([. ]*|\.git)(/|$)|^\.wirewright\.(json|pending)(/|$)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Manifest:
    package: str | None
    # Path, to the digests of the texts that the generator has written there.
    files: dict[str, set[str]]
    # Sections of names, as `api.naming.memory` describes them.
    names: dict[str, dict[str, str]] = field(default_factory=dict)


def with_lf(content: bytes) -> bytes:
    """Git may check a file out with CRLF, which does not make it another text."""
    return content.replace(b"\r\n", b"\n") if b"\r" in content else content


def digest(content: bytes) -> str:
    return hashlib.sha256(with_lf(content)).hexdigest()


def stays_inside(path: str) -> bool:
    """Whether a path names an ordinary file below the output folder on every system."""
    return not _UNSAFE_PATH.search(path)


def manifest_content(build: Build) -> bytes:
    """One line for each file, operation and model, so that a change reads and merges well."""
    quote = json.JSONEncoder().encode
    files = [
        f'{quote(path)}: "{digest(build.files[path].encode("utf-8"))}"'
        for path in sorted(build.files)
    ]
    operations = [quote(operation) for operation in build.operations]
    names = [f"{quote(key)}: {quote(build.names[key])}" for key in sorted(build.names)]
    return (
        "{\n"
        f'  "format": {FORMAT},\n'
        f'  "package": {quote(build.package)},\n'
        f'  "files": {{{_indented(files)}}},\n'
        f'  "operations": [{_indented(operations)}],\n'
        f'  "names": {{{_indented(names)}}}\n'
        "}\n"
    ).encode()


def _indented(entries: list[str]) -> str:
    return "\n    " + ",\n    ".join(entries) + "\n  " if entries else ""


def read_manifest(folder: Path, *, salvage: bool = False) -> Manifest:
    """With `salvage`, a damaged manifest gives whatever can still be read of it."""
    path = folder / MANIFEST
    if path.is_symlink() or (path.exists() and not path.is_file()):
        raise InputError.of(
            f"the manifest {path} is not an ordinary file", "Move it away."
        )
    if not path.exists():
        return Manifest(None, {})
    text = path.read_bytes().decode("utf-8-sig", "replace")
    try:
        return _parse(text, path)
    except _Damaged as damage:
        if salvage:
            return _salvage(text)
        raise InputError.of(
            f"the manifest {damage.what}",
            _REBUILD,
            _position(path, text, damage.offset),
        ) from None


def remembered_names(folder: Path) -> dict[str, dict[str, str]]:
    """An error in the manifest is reported later, when the folder is compared."""
    try:
        return read_manifest(folder, salvage=True).names
    except (InputError, OSError):
        return {}


class _Damaged(Exception):
    def __init__(self, what: str, offset: int = 0) -> None:
        self.what, self.offset = what, offset


def _parse(text: str, path: Path) -> Manifest:
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        if marker := re.search(r"^(<{7}|={7}|>{7})", text, re.MULTILINE):
            raise _Damaged(
                "holds an unresolved merge conflict", marker.start()
            ) from None
        raise _Damaged(f"is not valid JSON: {error.msg}", error.pos) from None
    except (RecursionError, ValueError):
        raise _Damaged("is not valid JSON") from None
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise _Damaged("has no format version")
    if version > FORMAT:
        raise InputError.of(
            f"the manifest has format {version}, and this wirewright reads format {FORMAT}",
            "A newer wirewright wrote this folder: upgrade, or generate into an empty folder.",
            _position(path, text, text.find('"format"')),
        )
    package, files = data.get("package"), data.get("files")
    if not isinstance(package, str) or not isinstance(files, dict):
        raise _Damaged("lacks its package or its list of files")
    for name, recorded in files.items():
        if not stays_inside(name):
            what = f"lists {name!r}, which is no place for a file of this folder"
            raise _Damaged(what, text.find(json.dumps(name)))
        if not isinstance(recorded, str):
            raise _Damaged(f"has no hash for {name!r}", text.find(json.dumps(name)))
    names = (
        data["names"] if "names" in data else _names_of_calls(data.get("operations"))
    )
    if not (isinstance(names, dict) and all(map(_is_section, names.values()))):
        raise _Damaged("has names that cannot be read", text.find('"names"'))
    digests = {name: {recorded} for name, recorded in files.items()}
    return Manifest(package, digests, names)


def _is_section(value: Any) -> bool:
    return isinstance(value, dict) and set(map(type, value.values())) <= {str}


def _names_of_calls(operations: Any) -> dict[str, dict[str, str]]:
    """A manifest without `names` still says what each operation is called."""
    names = {}
    for one in operations if isinstance(operations, list) else ():
        if _is_section(one) and one.keys() >= {"method", "path", "call"}:
            group, _, call = one["call"].rpartition(".")
            section = {"id is unknown": "yes", "group": group, "call": call}
            names[f"{one['method']} {one['path']}"] = section
    return names


def _salvage(text: str) -> Manifest:
    """Both sides of a merge conflict count, so the files and names of either are found."""
    files: dict[str, set[str]] = {}
    for name, recorded in re.findall(r'"([^"\n]+)": "([0-9a-f]{64})"', text):
        if stays_inside(name):
            files.setdefault(name, set()).add(recorded)
    names: dict[str, dict[str, str]] = {}
    for line in re.findall(r'^ {4}(".*": \{.*\}),?\r?$', text, re.MULTILINE):
        with suppress(ValueError, RecursionError):
            for key, section in json.loads(f"{{{line}}}").items():
                if _is_section(section):
                    names[key] = section | names.get(key, {})
    package = re.search(r'"package": "([\w.]+)"', text)
    return Manifest(package[1] if package else None, files, names)


def _position(path: Path, text: str, offset: int) -> Position:
    offset = max(offset, 0)
    return Position(
        str(path), text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    )
