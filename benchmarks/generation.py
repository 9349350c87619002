"""The time and memory that each tool takes to write an SDK."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.documents import Document
from benchmarks.processes import Failure, attempt
from benchmarks.report import Bar, Section, duration, megabytes, ratio, table
from benchmarks.tools import OPENAPI_GENERATOR, OURS, Tool

MOST_COLD = 0.5
MOST_UNCHANGED = 0.1
COLD_COLUMNS = [
    "Document (operations)",
    "Tool",
    "Wall",
    "CPU",
    "Peak memory",
    "wirewright ÷ tool",
]


class Cold(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def cold(bench: Bench, tool: Tool, document: Document) -> Cold:
    peak = bench.peak_bytes(tool, document)
    runs = [bench.generate(tool, document) for _ in range(bench.runs)]
    return Cold(
        median(run.seconds for run in runs),
        median(run.cpu_seconds for run in runs),
        peak,
    )


def total(results: Sequence[Cold | Failure]) -> Cold | Failure:
    """A sum over fewer documents would flatter the tool, so there is none."""
    done = [result for result in results if isinstance(result, Cold)]
    if len(done) < len(results):
        return Failure(f"{len(results) - len(done)} of {len(results)} documents")
    seconds, cpu_seconds, peaks = zip(*done, strict=True)
    return Cold(sum(seconds), sum(cpu_seconds), max(peaks))


def report(bench: Bench) -> Section:
    results: dict[Tool, list[Cold | Failure]] = {tool: [] for tool in bench.tools}
    rows, again = [], []
    for document in bench.documents:
        found = {tool: attempt(cold, bench, tool, document) for tool in bench.tools}
        for tool, result in found.items():
            results[tool].append(result)
        rows += cold_rows(f"{document.name} ({document.operations})", found)
        if isinstance(ours := found[OURS], Cold):
            again.append((document.name, ours.seconds, _unchanged(bench, document)))
    totals = {tool: total(each) for tool, each in results.items()}
    rows += cold_rows("**Total**", totals)

    against_peer = against_cold = None
    if isinstance(ours := totals[OURS], Cold):
        unchanged = sum(seconds for _, _, seconds in again)
        again.append(("**Total**", ours.seconds, unchanged))
        against_cold = unchanged / ours.seconds
        if isinstance(peer := totals.get(OPENAPI_GENERATOR), Cold):
            against_peer = ours.seconds / peer.seconds
    blocks = [
        (
            f"Cold: an empty cache and output folder, and warm bytecode (median of"
            f" {bench.runs}). wirewright also writes its tests and docs. Memory is"
            " that of the whole process tree, from a run of its own. The peers get a"
            " bundled copy of a document that spans several files. A run counts if the tool"
            " says that it succeeded, even if it left operations out."
        ),
        table(COLD_COLUMNS, rows),
        f"wirewright again, with nothing changed (median of {bench.rounds}):",
        table(
            ["Document", "Cold", "Unchanged", "Ratio"],
            ([name, duration(a), duration(b), ratio(b, a)] for name, a, b in again),
        ),
    ]
    bars = [
        Bar("Cold generation ÷ OpenAPI Generator", MOST_COLD, against_peer),
        Bar("Generation with nothing changed ÷ cold", MOST_UNCHANGED, against_cold),
    ]
    return Section("Generation", blocks, bars)


def _unchanged(bench: Bench, document: Document) -> float:
    runs = (bench.generate(OURS, document, cold=False) for _ in range(bench.rounds))
    return median(run.seconds for run in runs)


def cold_rows(title: str, results: dict[Tool, Cold | Failure]) -> list[list[str]]:
    ours, rows = results[OURS], []
    for tool, result in results.items():
        if isinstance(result, Failure):
            cells = [f"failed: {result}"]
        else:
            cells = [duration(result.seconds), duration(result.cpu_seconds)]
            cells.append(megabytes(result.peak_bytes))
            if tool is not OURS and isinstance(ours, Cold):
                cells.append(ratio(ours.seconds, result.seconds))
        rows.append([title if tool is OURS else "", tool.name, *cells])
    return rows
