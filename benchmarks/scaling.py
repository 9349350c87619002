"""How wirewright's time and memory grow with a densely linked document."""

from benchmarks.bench import Bench
from benchmarks.documents import WORK, read, write
from benchmarks.generation import cold
from benchmarks.processes import Failure, attempt
from benchmarks.report import Bar, Section, duration, megabytes, table
from benchmarks.synthetic import synthetic
from benchmarks.tools import OURS

MOST_GROWTH = 12
MOST_MEGABYTES = 500
# Enough that start-up, which does not grow, is not most of the smaller run.
RESOURCES = 100


def report(bench: Bench) -> Section:
    sizes, results = [], []
    for resources in RESOURCES, 10 * RESOURCES:
        tree = synthetic(resources)
        document = read(write(WORK / f"synthetic-{resources}.json", tree))
        result = cold(bench, OURS, document)
        results.append(result)
        counts = document.operations, len(tree["components"]["schemas"])
        sizes.append(
            [*map(str, counts), duration(result.seconds), megabytes(result.peak_bytes)]
        )
    rows, peaks = [], []
    for document in bench.documents:
        peak = attempt(bench.peak_bytes, OURS, document)
        if isinstance(peak, Failure):
            rows.append([document.name, f"failed: {peak}"])
        else:
            rows.append([document.name, megabytes(peak)])
            peaks.append(peak)
    highest = max(peaks) / 1e6 if len(peaks) == len(rows) else None
    small, large = results
    blocks = [
        "Cold generation of two densely linked synthetic documents:",
        table(["Operations", "Schemas", "Wall", "Peak memory"], sizes),
        "Peak memory of the whole process tree:",
        table(["Document", "Peak memory"], rows),
    ]
    bars = [
        Bar(
            "Time for ten times the document",
            MOST_GROWTH,
            large.seconds / small.seconds,
        ),
        Bar(
            "Memory for ten times the document",
            MOST_GROWTH,
            large.peak_bytes / small.peak_bytes,
        ),
        Bar("Highest peak memory", MOST_MEGABYTES, highest, "MB"),
    ]
    return Section("Scaling", blocks, bars)
