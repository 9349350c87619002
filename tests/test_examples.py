import os
import subprocess
import sys

import pytest

from examples.demo import PROGRAMS, ROOT

SHOWS = {
    "register_investigator": "is a HealthCareProvider",
    "dispense_kit": "Hand over kit K-20481",
    "view_code": "code_break=<hidden>",
    "send_notification": "was accepted, with priority HIGH",
    "list_sites": "Site 027 in Lyon, new since 2026-03-05",
}


@pytest.fixture(scope="module")
def demo():
    done = subprocess.run(
        [sys.executable, "-m", "examples.demo"],
        cwd=ROOT,
        # The demo must set aside a user's own settings. This one would stop a client.
        env=os.environ | {"CTRP_BASE_URL": "not a URL"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_demo_runs_every_program():
    files = {path.stem for path in (ROOT / "examples").glob("*.py")}
    assert files - {"__init__", "demo"} == set(PROGRAMS) == set(SHOWS)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_shows_its_result(demo, program):
    output = demo.partition(f"$ python examples/{program}.py\n")[2].partition("\n$")[0]
    assert SHOWS[program] in output


def test_no_program_prints_the_treatment(demo):
    assert "Velarimab" not in demo
