"""Compares a Parquet export with the least that any export to Parquet must do.

    python -m benchmarks.parquet [--rows 30000] [--rounds 11]

The baseline parses the same pages with `json.loads`, and writes every cell as text with
pyarrow. Pages come from memory, so no server is timed. The two take turns.
"""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import httpx2

from benchmarks.export import ID, SDK, page_of
from benchmarks.probes.timing import interleave
from benchmarks.processes import Failure, run
from benchmarks.report import Bar, Section, duration, table

MOST_RATIO = 1.6
ROWS = 30_000
GROUP_PAGES = 25


def write_as_text(pages: Iterable[bytes], path: Path) -> None:
    """Its row groups are as large as the export's."""
    import pyarrow  # type: ignore[import-untyped, unused-ignore]
    import pyarrow.parquet  # type: ignore[import-untyped, unused-ignore]

    writer, group = None, []
    for content in pages:
        page = json.loads(content)
        columns = zip(*page["data"], strict=True)
        arrays = [pyarrow.array(cells, pyarrow.string()) for cells in columns]
        group.append(pyarrow.record_batch(arrays, names=page["columns"]))
        writer = writer or pyarrow.parquet.ParquetWriter(path, group[0].schema)
        if len(group) == GROUP_PAGES or page["hasMore"] == "false":
            writer.write_table(pyarrow.Table.from_batches(group))
            group = []
    if writer:
        writer.close()


def cpu_seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def measure(rows: int, rounds: int) -> dict[str, float]:
    sys.path.insert(0, str(SDK))
    from clinical_one import Client  # type: ignore[import-not-found, unused-ignore]
    from clinical_one.export import (  # type: ignore[import-not-found, unused-ignore]
        export_sites,
    )

    pages: dict[int, bytes] = {}

    def respond(request: httpx2.Request) -> httpx2.Response:
        offset, limit = (int(request.url.params[key]) for key in ("offset", "limit"))
        if offset not in pages:
            names = json.loads(request.content)["selectColumns"]
            pages[offset] = page_of(names, rows, offset, limit)
        headers = {"Content-Type": "application/json"}
        return httpx2.Response(200, headers=headers, content=pages[offset])

    http = httpx2.Client(transport=httpx2.MockTransport(respond))
    with (
        Client(base_url="http://127.0.0.1", http_client=http) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        path = Path(folder) / "sites.parquet"

        def export() -> None:
            if export_sites(client, ID, ID, "test", path).rows != rows:
                raise Failure("the export lost rows")

        def baseline() -> None:
            write_as_text(pages.values(), path)

        timers = {
            "export": partial(cpu_seconds, export),
            "baseline": partial(cpu_seconds, baseline),
        }
        found = interleave(timers, rounds)
    return found | {"ratio": found["export"] / found["baseline"]}


def report(rounds: int) -> Section:
    """Measures in a process of its own, as pyarrow would add to later peaks of memory."""
    command = [sys.executable, "-m", "benchmarks.parquet", f"--rounds={rounds}"]
    found = json.loads(run(command, folder=Path(__file__).parents[1]).output)
    lines = [
        ["Parquet export", duration(found["export"])],
        ["Parsing the pages, and writing them as text", duration(found["baseline"])],
    ]
    head = [f"{ROWS:,} sites with all columns", "CPU time"]
    bar = Bar("Parquet export ÷ parsing and writing text", MOST_RATIO, found["ratio"])
    return Section("Parquet", [table(head, lines)], [bar])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=ROWS)
    parser.add_argument("--rounds", type=int, default=11)
    given = parser.parse_args()
    print(json.dumps(measure(given.rows, given.rounds)))


if __name__ == "__main__":
    main()
