"""Runs part of a build on another core.

A fork inherits the document without copying it. Where forking is not safe, or the child
fails in any way, the work is done here instead, and any error is raised here.
"""

import os
import pickle
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NoReturn, TypeAlias, TypeVar

_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")

Start: TypeAlias = Callable[[_Argument], Callable[[], _Result]]
"""Starts some work, once, and gives a function that waits for its result."""


@contextmanager
def in_background(work: Callable[[], _Result]) -> Iterator[Callable[[], _Result]]:
    """Start `work`, and give a function that waits for its result."""
    with standing_by(lambda _: work()) as start:
        yield start(None)


@contextmanager
def standing_by(
    work: Callable[[_Argument], _Result], prepare: Callable[[], object] = lambda: None
) -> Iterator[Start[_Argument, _Result]]:
    """For work whose argument is not known yet. The child runs `prepare` meanwhile."""
    if not (forked := _fork(work, prepare)):
        yield lambda argument: partial(work, argument)
        return
    child, arguments, results = forked

    def result(argument: _Argument) -> _Result:
        try:
            with open(results, "rb", closefd=False) as pipe:
                received: _Result = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            return work(argument)
        return received

    def start(argument: _Argument) -> Callable[[], _Result]:
        with suppress(BrokenPipeError):
            _send(argument, arguments)
        return partial(result, argument)

    try:
        yield start
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(arguments)
        os.close(results)


def _fork(
    work: Callable[[_Argument], object], prepare: Callable[[], object]
) -> tuple[int, int, int] | None:
    """Give the child's ID, and the pipes for its argument and its result."""
    if not _can_fork():
        return None
    from_parent, arguments = os.pipe()
    results, to_parent = os.pipe()
    try:
        child = os.fork()
    except OSError:
        child = None
    if not child:
        os.close(arguments)
        os.close(results)
    if child == 0:
        _serve(work, prepare, from_parent, to_parent)
    os.close(from_parent)
    os.close(to_parent)
    return (child, arguments, results) if child else None


def _can_fork() -> bool:
    """Only Linux lists a process's threads, those of compiled libraries included."""
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def _serve(
    work: Callable[[_Argument], object],
    prepare: Callable[[], object],
    arguments: int,
    results: int,
) -> NoReturn:
    try:
        prepare()
        with open(arguments, "rb") as pipe:
            argument = pickle.load(pipe)
        _send(work(argument), results)
    finally:
        # The parent's clean-up and buffered output are not the child's to run.
        os._exit(0)


def _send(value: object, descriptor: int) -> None:
    with open(descriptor, "wb", closefd=False) as pipe:
        pickle.dump(value, pipe)
