"""The time for a new process to import an SDK, and to reach or call a method."""

import sys
from functools import partial
from pathlib import Path

from benchmarks import first_call
from benchmarks.bench import Bench
from benchmarks.methods import demanding
from benchmarks.probes.timing import interleave
from benchmarks.probes.transports import URL
from benchmarks.processes import Failure, attempt, run
from benchmarks.report import Bar, Section, duration, ratio, table
from benchmarks.tools import OURS, Tool

MOST = 1.3
BASELINE = f"""
import httpx2, pydantic
client = httpx2.Client(base_url={URL!r})
class Pet(pydantic.BaseModel):
    id: int
    name: str
Pet(id=7, name="Biscuit")
"""


def report(bench: Bench) -> Section:
    document = bench.import_document
    timers = {(OURS, ""): partial(_seconds, OURS, BASELINE, None)}
    failures = {}
    for tool in bench.tools:
        try:
            timers |= _timers(tool, bench.sdk(tool, document))
        except Failure as failure:
            failures[tool] = failure
    print(f"Timing the import of {document.name}", file=sys.stderr)
    medians = interleave(timers, bench.rounds)
    baseline = medians.pop((OURS, ""))
    rows = [["httpx2 and pydantic", "one client and one model", duration(baseline)]]
    ours = None
    for tool in bench.tools:
        if tool in failures:
            rows.append([tool.name, f"failed: {failures[tool]}"])
            continue
        times = {name: time for (owner, name), time in medians.items() if owner is tool}
        worst = max(times, key=times.__getitem__)
        cells = [duration(times[worst]), ratio(times[worst], baseline)]
        rows.append([tool.name, f"`{worst}`", *cells, duration(min(times.values()))])
        if tool is OURS:
            ours = times[worst] / baseline
    blocks = [
        (
            f"A new process imports the SDK of {document.name} ({document.operations}"
            " operations), builds a client and reaches one method, with warm bytecode. This"
            " is tried for each SDK's three largest groups and its median group. Medians of"
            f" {bench.rounds} interleaved rounds."
        ),
        table(["Tool", "Slowest method", "Time", "Ratio", "Fastest method"], rows),
    ]
    found = attempt(_with_a_first_call, bench)
    blocks += (
        [f"The first call failed: {found}"] if isinstance(found, Failure) else found
    )
    return Section("Import", blocks, [Bar("Import ÷ httpx2 and pydantic", MOST, ours)])


def _with_a_first_call(bench: Bench) -> list[str]:
    document = bench.import_document
    sources = bench.sdk(OURS, document)
    groups = [one.name.rpartition(".")[0] for one in demanding(OURS.methods(sources))]
    programs = {"": first_call.BASELINE, **first_call.programs(document.path, groups)}
    timers = {
        name: partial(_seconds, OURS, code, sources) for name, code in programs.items()
    }
    print(f"Timing a first call of {document.name}", file=sys.stderr)
    medians = interleave(timers, bench.rounds)
    baseline = medians.pop("")
    rows = [["httpx2 and pydantic, one model", duration(baseline)]]
    rows += [
        [f"`{name}`", duration(time), ratio(time, baseline)]
        for name, time in sorted(medians.items(), key=lambda row: -row[1])
    ]
    return [
        (
            "What a script pays is the import together with a first call, which builds"
            " the models that it needs. In each of those groups of Wirewright's SDK, the"
            " method with the largest sample response is called over a mock transport."
        ),
        table(["Import and first call", "Time", "Ratio"], rows),
    ]


def _timers(tool: Tool, sources: Path) -> dict[tuple[Tool, str], partial[float]]:
    try:
        methods = demanding(tool.methods(sources))
    except SyntaxError as error:
        raise Failure(f"the SDK is not valid Python: {error}") from None
    if not methods:
        raise Failure("the SDK has no method")
    for method in methods:
        # An SDK that cannot be imported drops out before the rounds begin.
        _seconds(tool, method.code, sources)
    return {
        (tool, method.name): partial(_seconds, tool, method.code, sources)
        for method in methods
    }


def _seconds(tool: Tool, code: str, folder: Path | None) -> float:
    return run([tool.python, "-c", code], folder=folder).seconds
