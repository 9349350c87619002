"""`make demo`, and the programs that show a sandbox in the manual."""

import os
import re
import subprocess
import sys

import pytest

from examples.demo import PROGRAMS, ROOT

SHOWS = {
    "register_investigator": "A search by affiliation finds Quillfeather",
    "dispense_kit": "Two subjects had 2 dispensations",
    "view_code": "use the code view of ec-ors-svc",
    "send_notification": "was accepted, with priority HIGH",
    "list_sites": "Site 015 in Lyon, new since 2026-03-06",
}


@pytest.fixture(scope="module")
def demo():
    done = subprocess.run(
        [sys.executable, "-m", "examples.demo"],
        cwd=ROOT,
        # A sandbox must ignore a user's own settings. This one would stop a client.
        env=os.environ | {"CTRP_BASE_URL": "not a URL"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_demo_runs_every_program():
    files = {path.stem for path in (ROOT / "examples").glob("*.py")}
    programs = {name for name in files if not name.startswith(("test_", "_"))}
    assert programs - {"demo"} == set(PROGRAMS) == set(SHOWS)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_shows_its_result(demo, program):
    output = demo.partition(f"$ python examples/{program}.py\n")[2].partition("\n$")[0]
    assert SHOWS[program] in output


def test_no_program_prints_the_treatment(demo):
    assert "Velarimab" not in demo
    assert "Placebo" not in demo


@pytest.mark.parametrize("page", ["ctrp.md", "clinical-one.md"])
def test_a_sandbox_program_prints_what_its_comments_say(page, capsys):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", text)
    (code,) = (block for block in blocks if "import Sandbox" in block)
    exec(code, {})  # noqa: S102
    promised = re.findall(r"print\(.*\)  # (.*)", code)
    assert capsys.readouterr().out.splitlines() == promised != []
