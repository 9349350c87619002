"""What mypy and pyright say of a program that builds and reads models."""

import re
import subprocess
import sys

import pytest

from tests.support.sdks import write_document, write_sdk

SCHEMAS = """
Id: {type: string, format: uuid}
Pot:
  type: object
  required: [id, ownerId]
  properties:
    id: {type: integer, readOnly: true}
    ownerId: ref(Id)
    bytes: {type: string, format: byte}
    keys: {type: array, items: {type: string, format: uuid}}
BigPot: {allOf: [ref(Pot)], description: A big one.}
Lid:
  type: object
  required: [id, lidName]
  properties: {id: {type: integer, readOnly: true}, lidName: {type: string}}
"""
PROGRAM = """
import uuid
from typing import assert_type

from pots import models

keys: list[str] = []
pot = models.BigPot(owner_id=uuid.uuid4(), bytes=b"a", keys=keys)
assert_type(pot.id, int)
assert_type(pot.owner_id, str)
assert_type(models.Lid(lid_name="a").id, int)
assert_type(models.Pot.from_model(pot), models.Pot)
models.Lid()  # error
models.Lid(lid_name=b"a")  # error
models.Pot(owner_id=7)  # error
models.Pot(owner_id="a", ownr="b")  # error
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pots")
    write_sdk(write_document(folder, schemas=SCHEMAS), folder, "pots")
    (folder / "src/program.py").write_text(PROGRAM)
    return folder / "src"


@pytest.mark.parametrize(
    "checker", [["mypy", "--strict"], ["pyright", "--pythonpath", sys.executable]]
)
def test_constructors_are_checked_by_python_name(source, checker):
    command = [sys.executable, "-m", *checker, "program.py"]
    done = subprocess.run(
        command, cwd=source, capture_output=True, text=True, check=False
    )
    found = re.findall(r"(\w+\.py):(\d+)(?::|:\d+ -) error", done.stdout)
    lines = enumerate(PROGRAM.splitlines(), 1)
    wrong = {("program.py", str(n)) for n, line in lines if line.endswith("# error")}
    assert set(found) == wrong, done.stdout
