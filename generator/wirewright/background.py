"""Runs part of a build on another core."""

import os
import pickle
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn, TypeVar

_Result = TypeVar("_Result")


@contextmanager
def in_background(work: Callable[[], _Result]) -> Iterator[Callable[[], _Result]]:
    """Start `work`, and give a function that waits for its result.

    A fork inherits the document without copying it. Where forking is not safe, or the
    child fails in any way, the work is done here instead, and any error is raised here.
    """
    if not _can_fork():
        yield work
        return
    reading, writing = os.pipe()
    try:
        child = os.fork()
    except OSError:
        child = None
    if child == 0:
        os.close(reading)
        _send_result(work, writing)
    os.close(writing)
    with open(reading, "rb") as pipe:

        def result() -> _Result:
            try:
                received: _Result = pickle.load(pipe)
            except (EOFError, pickle.UnpicklingError):
                return work()
            return received

        try:
            yield result
        finally:
            if child:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _can_fork() -> bool:
    """Only Linux lists a process's threads, those of compiled libraries included."""
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def _send_result(work: Callable[[], object], descriptor: int) -> NoReturn:
    try:
        with open(descriptor, "wb") as pipe:
            pipe.write(pickle.dumps(work()))
    finally:
        # The parent's clean-up and buffered output are not the child's to run.
        os._exit(0)
