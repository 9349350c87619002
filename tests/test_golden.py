"""The output is what was reviewed, is the same everywhere, and is clean Python.

`make golden` refreshes what these compare with.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.golden import CASES, ROOT, files_in, output_of
from tests.support.sdks import write_sdk


def run(module, *arguments, cwd, **environment):
    done = subprocess.run(
        [sys.executable, "-B", "-m", module, *arguments],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_small_documents_give_the_reviewed_output(case):
    assert output_of(case) == files_in(case / "expected")


@pytest.mark.parametrize(
    "environment",
    [
        {"PYTHONHASHSEED": "1", "TZ": "Pacific/Kiritimati", "LC_ALL": "C.UTF-8"},
        {"PYTHONHASHSEED": "2", "TZ": "America/Adak", "LC_ALL": "C", "PYTHONUTF8": "0"},
    ],
    ids=["utf-8", "ascii"],
)
def test_the_two_sdks_are_rebuilt_byte_for_byte_anywhere(tmp_path, environment):
    folder = tmp_path / "another place"
    shutil.copytree(ROOT / "specs", folder / "specs")
    shutil.copy(ROOT / "pyproject.toml", folder)
    run("wirewright", "generate", "--no-cache", cwd=folder, **environment)
    built = [path for path in (folder / "generated").rglob("*") if path.is_file()]
    assert len(built) > 100
    for path in built:
        assert path.read_bytes() == (ROOT / path.relative_to(folder)).read_bytes(), path
    run("wirewright", "check", "--no-cache", cwd=ROOT, **environment)


def test_the_generator_knows_neither_api_by_name():
    for folder in ("generator", "templates"):
        for name, text in files_in(ROOT / folder).items():
            assert not re.search(
                r"ctrp|clinical.?one|data.?hub", text, re.IGNORECASE
            ), name


@pytest.fixture(scope="module")
def sdks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdks")
    for case in CASES:
        write_sdk(case / "openapi.yaml", folder / case.name, f"sdk_{case.name}")
    return folder


def test_the_output_is_in_blacks_style(sdks):
    run("black", "--check", "--extend-exclude", "_runtime", ".", cwd=sdks)


def test_the_output_passes_ruff(sdks):
    run("ruff", "check", "--no-cache", ".", cwd=sdks)


def test_the_output_passes_strict_mypy(sdks):
    packages = [f"{case.name}/src/sdk_{case.name}" for case in CASES]
    run("mypy", "--strict", *packages, cwd=sdks)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_output_passes_its_own_tests(sdks, case):
    run("pytest", "-q", "-p", "no:cacheprovider", cwd=sdks / case.name)
