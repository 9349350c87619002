"""Kills, full disks and rival runs, each in a real process."""

import errno
import itertools
import multiprocessing
import os
import sys
import threading

import pytest

from tests.publish.folders import MANIFEST, build, put, tree, write
from wirewright.diagnostics import InputError
from wirewright.publish import lock
from wirewright.publish.folder import compare, publish

resource = pytest.importorskip("resource", reason="these tests fork")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")

FIRST = {"same.md": "same", "src/a.py": "1", "src/one/b.py": "1", "src/turns": "file"}
SECOND = {
    "same.md": "same",
    "src/a.py": "2",
    "src/two/c.py": "2",
    "src/turns/d.py": "2",
}
THIRD = {"same.md": "same", "src/a.py": "3", "src/three/e.py": "3"}
DISK_EVENTS = {"open", "os.mkdir", "os.rename", "os.remove", "os.rmdir"}
STOPPED = 9


def start(action):
    def child():
        try:
            action()
        except InputError:
            os._exit(STOPPED)

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    return process


def status_of(process):
    process.join()
    return process.exitcode


def kill():
    os._exit(STOPPED)


def fill_disk():
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def put_until(step, accident, folder, files, **options):
    """Have the accident at the given access to the disk. False if the run ends before it."""

    def action():
        steps = itertools.count()
        sys.addaudithook(
            lambda event, _: event in DISK_EVENTS and next(steps) == step and accident()
        )
        put(folder, files, **options)
        os._exit(STOPPED if next(steps) > step else 0)

    status = status_of(start(action))
    assert status in (0, STOPPED)
    return status == STOPPED


@pytest.fixture
def third(tmp_path):
    put(tmp_path / "third", THIRD)
    return tree(tmp_path / "third")


@pytest.mark.parametrize("accident", [kill, fill_disk])
@pytest.mark.parametrize("past", ["none", "generated", "edited"])
def test_the_next_run_repairs_an_accident_at_any_step(tmp_path, third, accident, past):
    for step in itertools.count():
        out = tmp_path / str(step)
        if past != "none":
            put(out, FIRST)
        if past == "edited":
            write(out / "src/a.py", "mine")
            write(
                out / MANIFEST,
                (out / MANIFEST).read_text(encoding="utf-8") + "=======\n",
            )
        before = tree(out)
        stopped = put_until(step, accident, out, SECOND, force=past == "edited")
        # A forced run that never got to replace anything leaves the edit protected.
        put(out, THIRD, force=past == "edited" and before.items() <= tree(out).items())
        assert tree(out) == third, step
        if not stopped:
            break
    assert step > 10


def test_two_kills_in_a_row_are_repaired(tmp_path, third):
    for step in range(10, 30, 2):
        out = tmp_path / str(step)
        put(out, FIRST)
        put_until(step, kill, out, SECOND)
        put_until(step + 1, kill, out, {"src/a.py": "other", "src/other/f.py": ""})
        put(out, THIRD)
        assert tree(out) == third, step


def test_an_edit_after_a_kill_is_still_protected(tmp_path):
    put(tmp_path, FIRST)
    steps = itertools.count()
    while not (tmp_path / ".wirewright.pending/journal.json").exists():
        put_until(next(steps), kill, tmp_path, SECOND)
    assert not compare({tmp_path: build(FIRST)})[0].up_to_date
    write(tmp_path / "src/a.py", "mine")
    with pytest.raises(InputError, match="edited by hand"):
        put(tmp_path, THIRD)


def test_without_room_for_the_last_target_the_first_stays_as_it_was(tmp_path):
    put(tmp_path / "a", FIRST)
    before = tree(tmp_path)

    def action():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
        publish(
            {tmp_path / "a": build(SECOND), tmp_path / "b": build({"big": "x" * 9000})}
        )

    assert status_of(start(action)) == STOPPED
    assert tree(tmp_path) == before


def test_rival_runs_leave_one_whole_build(tmp_path):
    builds = [
        {f"{n % 3}/{n + rival}.py": str(rival) for n in range(40)} for rival in range(4)
    ]
    rivals = [
        start(lambda files=files: [put(tmp_path / "out", files) for _ in range(4)])
        for files in builds
    ]
    assert list(map(status_of, rivals)) == [0] * 4
    for number, files in enumerate(builds):
        put(tmp_path / str(number), files)
    assert tree(tmp_path / "out") in [
        tree(tmp_path / str(number)) for number in range(4)
    ]


def test_a_second_run_says_that_it_waits(tmp_path):
    out, waiting = tmp_path / "out", threading.Event()
    second = threading.Thread(
        target=lambda: put(out, FIRST, on_wait=lambda _: waiting.set())
    )
    with lock.locked(out, create=True, on_wait=pytest.fail):
        second.start()
        assert waiting.wait(30)
        assert tree(out) == {}
    second.join()
    assert (out / "same.md").read_bytes() == b"same"
