"""Lists what programs can rely on, one fact on each line.

`python -m tests.release.surface` adds today's facts to the record, at a release.
"""

import importlib
import inspect
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pydantic

ROOT = Path(__file__).parents[2]
RECORD = Path(__file__).with_name("record")
DOCUMENTS = {
    path.parent.name: path
    for pattern in ("specs/*/openapi.yaml", "tests/golden/*/openapi.yaml")
    for path in sorted(ROOT.glob(pattern))
}


def _output(*arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def command_line():
    overview = _output("wirewright", "--help")
    commands = re.findall(r"(?m)^ {2,4}([a-z]+) {2,}\S", overview)
    pages = {"": overview} | {c: _output("wirewright", c, "--help") for c in commands}
    return {
        " ".join(filter(None, ["wirewright", command, flag]))
        for command, page in pages.items()
        for line in re.findall(r"(?m)^  (-\S.*?)(?:  |$)", page)
        for flag in re.findall(r"(?<![\w-])--?[a-z-]+", line)
    }


def sdk(name, folder):
    """Generate a document's SDK into `folder`, and give its facts."""
    package, spec = f"surface_{name.replace('-', '_')}", DOCUMENTS[name]
    modules = spec.with_name("python")
    flags = ["--modules", modules] if modules.is_dir() else []
    _output("wirewright", "generate", spec, "-o", folder, "--package", package, *flags)
    sys.path.insert(0, str(folder / "src"))
    try:
        return set(_package(importlib.import_module(package)))
    finally:
        del sys.path[0]


def _package(package):
    for client in (package.Client, package.AsyncClient):
        yield from _signature(client.__name__, client)
        yield from _methods(client.__name__, client(base_url="http://127.0.0.1"))
    yield from package.__all__
    for part in ("base", "errors", "models", "tables", "export"):
        if importlib.util.find_spec(f"{package.__name__}.{part}"):
            module = importlib.import_module(f"{package.__name__}.{part}")
            for name in getattr(module, "__all__", ()):
                yield from _member(f"{part}.{name}", getattr(module, name))


def _member(name, value):
    yield name
    if inspect.isfunction(value):
        yield from _signature(name, value)
    elif inspect.isclass(value) and issubclass(value, pydantic.BaseModel):
        for field, info in value.model_fields.items():
            yield f"{name}.{field} is {info.alias or field!a}"
    elif inspect.isclass(value) and name.startswith("tables."):
        yield from (f"{name}.{one}" for one in vars(value) if not one.startswith("_"))


def _methods(prefix, holder):
    for name in dir(holder):
        value = None if name.startswith("_") else getattr(holder, name)
        if inspect.ismethod(value):
            yield from _signature(f"{prefix}.{name}", value)
        elif ".resources." in type(value).__module__:
            yield from _methods(f"{prefix}.{name}", value)


def _signature(name, function):
    yield name
    for index, one in enumerate(inspect.signature(function).parameters.values()):
        is_positional = one.kind is one.POSITIONAL_OR_KEYWORD
        yield f"{name} takes {one.name}" + (f" at {index}" if is_positional else "")
        if one.default is not one.empty:
            yield f"{name} can do without {one.name}"


def recorded(name):
    path = RECORD / f"{name}.txt"
    return set(path.read_text("utf-8").splitlines()) if path.exists() else set()


def _add(name, facts):
    lines = "".join(f"{fact}\n" for fact in sorted(recorded(name) | facts))
    (RECORD / f"{name}.txt").write_text(lines, "utf-8", newline="\n")


if __name__ == "__main__":
    _add("command-line", command_line())
    for document in DOCUMENTS:
        with tempfile.TemporaryDirectory() as scratch:
            _add(document, sdk(document, Path(scratch)))
