"""An export outlasts an outage, and cleans up after one that did not."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from tests.support.data_hub import STUDY, TENANT, data_hub, site
from tests.support.server import HANG_UP, Reply

HEALTHY = data_hub([site(n) for n in range(120)])
NAMES = ["--columns", "site_id_name", "-o", "a.csv"]


def failing(server, reply, requests):
    server.respond = lambda r: reply if len(server.requests) in requests else HEALTHY(r)


def start(*flags, **streams):
    place = ["--tenant-id", TENANT, "--study-id", STUDY, "--mode", "test"]
    command = [sys.executable, "-m", "clinical_one", "export", "sites", *place, *flags]
    return subprocess.Popen(command, **{"stdout": subprocess.DEVNULL} | streams)


@pytest.mark.parametrize(
    "reply",
    [Reply(status=503), Reply(status=429), HANG_UP, Reply('{"data": [', cut=True)],
    ids=["503", "429", "no response", "cut off"],
)
def test_only_the_failed_page_is_asked_for_again(program, server, waits, reply):
    failing(server, reply, range(2, 11))
    status, _, err = program(*NAMES)
    assert status == 0 and "trying again in 60 s" in err
    assert waits == [0.5, 1, 2, 4, 8, 16, 32, 60, 60]
    assert [dict(r.query)["offset"] for r in server.requests] == [
        "0",
        *["49"] * 10,
        "98",
    ]
    assert Path("a.csv").read_text().split()[1:] == [f"{n:03}" for n in range(120)]


def test_retry_after_is_honoured(program, server, waits):
    failing(server, Reply(status=429, headers={"Retry-After": "90"}), [2])
    assert (program(*NAMES)[0], waits) == (0, [90])


@pytest.mark.parametrize(("flags", "requests"), [([], 21), (["--retries", "1"], 2)])
def test_the_retries_have_an_end(program, server, flags, requests):
    server.reply(Reply(status=503))
    assert (program(*NAMES, *flags)[0], len(server.requests)) == (1, requests)


def test_the_timeout_has_a_flag(program, server):
    server.reply(Reply(delay=60))
    status, _, err = program(*NAMES, "--timeout", "0.05", "--retries", "0")
    assert status == 1 and "time" in err.lower()


def test_a_token_that_expires_midway_is_replaced(
    program, server, other_server, monkeypatch
):
    monkeypatch.delenv("CLINICAL_ONE_TOKEN")
    monkeypatch.setenv("CLINICAL_ONE_CLIENT_ID", "id")
    monkeypatch.setenv("CLINICAL_ONE_CLIENT_SECRET", "hush")
    monkeypatch.setenv("CLINICAL_ONE_TOKEN_URL", other_server.url)
    other_server.reply({"access_token": "a"}, Reply(status=503), {"access_token": "b"})
    failing(server, Reply(status=401), [2])
    assert program(*NAMES)[0] == 0
    assert server.last.headers["Authorization"] == "Bearer b"


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_a_partial_file_is_removed_once_its_run_is_dead(program, server, name):
    midway = threading.Event()

    def respond(request):
        if len(server.requests) != 2:
            return HEALTHY(request)
        midway.set()
        return Reply(delay=60)

    server.respond = respond
    with start("-o", name) as process:
        try:
            assert midway.wait(60)
            leftovers = set(os.listdir())
            assert program(*NAMES)[0] == 0
            assert leftovers and set(os.listdir()) == {"a.csv", *leftovers}
        finally:
            process.kill()
    Path("notes.partial").touch()
    assert program(*NAMES)[0] == 0
    assert sorted(os.listdir()) == ["a.csv", "notes.partial"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(("output", "status"), [("a.csv", 0), ("a.db", 0), ("-", 1)])
def test_a_full_log_fails_only_an_export_that_goes_there(
    program, server, output, status
):
    server.respond = HEALTHY
    flags = ["-o", output, *["--format", "csv"] * (output == "-")]
    with open("/dev/full", "w") as full:
        assert start(*flags, stdout=full, stderr=full).wait() == status
    assert Path(output).exists() == (status == 0)
