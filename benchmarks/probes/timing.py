"""Times rivals in turns, so that a change in the machine's load falls on all alike."""

import time
from collections.abc import Callable, Mapping
from statistics import median
from typing import TypeVar

_Key = TypeVar("_Key")


def interleave(
    timers: Mapping[_Key, Callable[[], float]], rounds: int
) -> dict[_Key, float]:
    """Each timer's median, after one round to warm up. They take turns to go first."""
    keys = list(timers)
    times: dict[_Key, list[float]] = {key: [] for key in keys}
    for number in range(rounds + 1):
        first = number % len(keys)
        for key in keys[first:] + keys[:first]:
            times[key].append(timers[key]())
    return {key: median(each[1:]) for key, each in times.items()}


def seconds_each(work: Callable[[], object], times: int = 1) -> float:
    """The last result is kept until the clock has stopped: freeing it is not the work."""
    started = time.perf_counter()
    for _ in range(times):
        _kept = work()
    return (time.perf_counter() - started) / times
