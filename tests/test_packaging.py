"""The generator works from its wheel, and each SDK without the generator."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.support.golden import ROOT, files_in


def run(*arguments, cwd, **environment):
    done = subprocess.run(
        [sys.executable, "-B", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def unpacked_wheel(project, folder):
    run("-m", "hatchling", "build", "-t", "wheel", "-d", folder / "dist", cwd=project)
    [wheel] = (folder / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return str(folder / "site")


def test_the_wheel_generates_with_its_own_templates(tmp_path):
    site = unpacked_wheel(ROOT, tmp_path)
    where = "from wirewright.locations import TEMPLATES; print(TEMPLATES)"
    assert run("-c", where, cwd=tmp_path, PYTHONPATH=site).startswith(site)
    case = ROOT / "tests/golden/legacy"
    command = ["generate", case / "openapi.yaml", "-o", "out", "--package", "sdk"]
    run("-m", "wirewright", *command, "--no-cache", cwd=tmp_path, PYTHONPATH=site)
    expected = files_in(case / "expected")
    del expected["runtime-modules.txt"]
    assert expected.items() <= files_in(tmp_path / "out").items()


@pytest.mark.parametrize("name", ["clinical-one", "ctrp"])
def test_an_sdk_stands_by_itself(tmp_path, name):
    site, package = unpacked_wheel(ROOT / "generated" / name, tmp_path), name.replace(
        "-", "_"
    )
    program = f"""
import pkgutil, sys
sys.modules["wirewright"] = None
import {package} as sdk
for module in pkgutil.walk_packages(sdk.__path__, "{package}."):
    if not module.name.endswith("__main__"):
        __import__(module.name)
print(sdk.__file__)
"""
    assert run("-c", program, cwd=tmp_path, PYTHONPATH=site).startswith(site)
    for marker in ("py.typed", "models/__init__.pyi"):
        assert (tmp_path / "site" / package / marker).is_file()


def test_an_sdk_gets_only_the_runtime_that_it_needs():
    def modules(case):
        listing = ROOT / "tests/golden" / case / "expected/runtime-modules.txt"
        return set(listing.read_text(encoding="utf-8").split())

    optional = {
        "pagination/iterators.py",
        "streaming/streams.py",
        "xml/reader.py",
    }
    assert optional <= modules("wire")
    assert not (optional | {"auth/oauth.py", "tables/reading.py"}) & modules("models")


def test_reaching_a_method_imports_no_heavy_library(tmp_path):
    program = """
import sys, ctrp
ctrp.Client().persons.get_person
print(sorted({"lxml", "pydantic"} & set(sys.modules)))
"""
    source = str(ROOT / "generated/ctrp/src")
    assert run("-c", program, cwd=tmp_path, PYTHONPATH=source) == "[]\n"
