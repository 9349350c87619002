import subprocess
import sys

import pytest

PROGRAM = """
import os, threading
from wirewright.background import in_background
here = os.getpid()
{setup}
with in_background(lambda: {work}) as result:
    print(result())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.parametrize(
    "setup, work, printed",
    [
        ("", "os.getpid() == here", "False"),
        ("", "os.getpid() == here or os._exit(1)", "True"),
        ("", "1 / 0", "ZeroDivisionError: division by zero"),
        (
            "threading.Thread(target=threading.Event().wait, daemon=True).start()",
            "os.getpid() == here",
            "True",
        ),
    ],
    ids=["forked", "child dies", "error", "threads"],
)
def test_work_is_done_in_a_child_or_else_here(setup, work, printed):
    program = PROGRAM.format(setup=setup, work=work)
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=False
    )
    assert (done.stdout + done.stderr).splitlines()[-1] == printed


STANDING_BY = """
import os
from wirewright.background import standing_by
here, prepared = os.getpid(), []
def work(text):
    return len(text), prepared, os.getpid() == here
with standing_by(work, lambda: {prepare}) as start:
    print(start("x" * 1_000_000)())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.parametrize(
    "prepare, printed",
    [
        ("prepared.append(1)", "(1000000, [1], False)"),
        ("1 / 0", "(1000000, [], True)"),
    ],
    ids=["prepared", "child dies"],
)
def test_a_child_stands_by_for_an_argument_larger_than_a_pipe(prepare, printed):
    program = STANDING_BY.format(prepare=prepare)
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=False
    )
    assert done.stdout + done.stderr == printed + "\n"
