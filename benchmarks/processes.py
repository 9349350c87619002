"""Runs a program, and measures its time and memory."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, ParamSpec, TypeVar

import psutil

Command = Sequence[str | Path]
LONGEST_SECONDS = 900
SAMPLE_SECONDS = 0.02
# These would keep bytecode cold, or give an SDK settings from outside.
_UNWANTED = ("PYTHONDONTWRITEBYTECODE", "PYTHONPATH", "SDK_")
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Failure(Exception):
    """Why there is no figure."""


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    output: str = ""


def attempt(
    work: Callable[_Arguments, _Result],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> _Result | Failure:
    try:
        return work(*args, **kwargs)
    except Failure as failure:
        return failure


def wait(process: subprocess.Popen[bytes], started: float) -> Usage:
    """The peak is that of the largest single process, and at least that of this one."""
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, peak)


def run(
    command: Command,
    settings: Mapping[str, str] | None = None,
    *,
    folder: Path | None = None,
    whole_tree: bool = False,
) -> Usage:
    """`whole_tree` samples the memory of all descendants together, which costs time."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(_UNWANTED)}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        try:
            process = subprocess.Popen(
                command,
                env={**inherited, **(settings or {})},
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                process_group=0,
            )
        except OSError as error:
            raise Failure(str(error)) from None
        usage = _supervise(process, started, whole_tree)
        output.seek(0)
        errors.seek(0)
        printed = output.read().decode("utf-8", "replace")
        complaints = errors.read().decode("utf-8", "replace")
    if usage.seconds >= LONGEST_SECONDS:
        raise Failure(f"stopped after {LONGEST_SECONDS} s")
    if process.returncode:
        cause = last_words(complaints.strip() or printed)
        raise Failure(f"exit status {process.returncode}: {cause}")
    return usage._replace(output=printed)


def last_words(log: str) -> str:
    """The line most likely to name the cause. Stack frames are indented."""
    lines = [line for line in log.splitlines() if line[:1].strip()]
    causes = [line for line in lines if "error" in line.lower() or "Exception" in line]
    return (causes or lines or ["no message"])[-1][:240]


def _supervise(
    process: subprocess.Popen[bytes], started: float, whole_tree: bool
) -> Usage:
    ended = threading.Event()

    def watch() -> int:
        peak = 0
        while not ended.wait(SAMPLE_SECONDS if whole_tree else LONGEST_SECONDS):
            if time.perf_counter() - started >= LONGEST_SECONDS:
                _stop(process)
            elif whole_tree:
                peak = max(peak, _tree_bytes(process.pid))
        return peak

    with ThreadPoolExecutor(1) as pool:
        sampled = pool.submit(watch)
        try:
            usage = wait(process, started)
        finally:
            ended.set()
            _stop(process)
    return usage._replace(peak_bytes=max(usage.peak_bytes, sampled.result()))


def _stop(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _tree_bytes(pid: int) -> int:
    """Proportional set size, where there is one, counts a page that forks share once."""
    total = 0
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in [root, *root.children(recursive=True)]:
            with suppress(psutil.Error):
                memory = process.memory_full_info()
                total += getattr(memory, "pss", memory.rss)
    return total
