"""Shows that an export's memory stays flat, and that its time grows with its rows.

    python -m benchmarks.export [--rows 100000 1000000] [--formats csv] [--columns A,B]

Each export is the real program in a process of its own, reading from a server in another.
The exit status is 1 if memory or time per row grows too much.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from benchmarks.processes import wait
from benchmarks.report import Bar, Section, duration, table

SDK = Path(__file__).parents[1] / "generated/clinical-one/src"
ID = "0123456789ABCDEF" * 2
START = datetime(2026, 1, 1, tzinfo=UTC)
MOST_MEMORY_GROWTH = 1.2
MOST_TIME_GROWTH = 1.3
ROWS = [100_000, 1_000_000]
FORMATS = ["parquet", "csv", "jsonl", "sqlite", "xlsx"]
# A workbook is several times slower to write.
ROWS_BY_FORMAT = {"xlsx": [10_000, 100_000]}


class Run(NamedTuple):
    rows: int
    seconds: float
    cpu_seconds: float
    peak_mib: float
    file_mib: float


def cells(kind: str, name: str, numbers: range) -> list[str]:
    """Every row has its own numbers, times and IDs. Other text changes every 50 rows."""
    if kind == "timestamp":
        times = (START + timedelta(milliseconds=1001 * n) for n in numbers)
        return [each.isoformat(timespec="milliseconds")[:-6] + "Z" for each in times]
    if kind != "text":
        return [f"{n}.5" if kind == "decimal" else str(n) for n in numbers]
    if name.endswith("_ID"):
        return [f"{n:032X}" for n in numbers]
    return [f"Zürich {n // 50}" for n in numbers]


def page_of(names: list[str], total: int, offset: int, limit: int) -> bytes:
    from clinical_one.tables import SiteRow  # type: ignore[import-not-found, unused-ignore]

    numbers, columns = range(total)[offset:][:limit], SiteRow.__table__.columns
    # Columns of one kind share their cells, to keep the server's work small.
    made: dict[tuple[str, bool], list[str]] = {}
    keys = [(columns[name].kind, name.endswith("_ID")) for name in names]
    for key, name in zip(keys, names, strict=True):
        made[key] = made.get(key) or cells(key[0], name, numbers)
    page = {
        "columns": names,
        "data": list(zip(*(made[key] for key in keys), strict=True)),
        "hasMore": "true" if numbers.stop < total else "false",
        "totalResults": total,
    }
    return json.dumps(page, ensure_ascii=False).encode("utf-8")


def serve(total: int, port: Connection) -> None:
    sys.path.insert(0, str(SDK))

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_POST(self) -> None:
            query = dict(parse_qsl(urlsplit(self.path).query))
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            offset, limit = int(query["offset"]), int(query["limit"])
            content = page_of(body["selectColumns"], total, offset, limit)
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *arguments: object) -> None:
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        port.send(server.server_port)
        server.serve_forever()


@contextmanager
def data_hub(total: int) -> Iterator[str]:
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=serve, args=(total, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        yield f"http://127.0.0.1:{ours.recv()}"
    finally:
        process.terminate()
        process.join()


def measure(rows: int, ending: str, columns: str | None) -> Run:
    with data_hub(rows) as url, tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"sites.{ending}"
        command = [sys.executable, "-m", "clinical_one", "export", "sites", "-o", path]
        command += ["--tenant-id", ID, "--study-id", ID, "--mode", "test"]
        command += ["--columns", columns] if columns else []
        settings = {k: v for k, v in os.environ.items() if "CLINICAL_ONE" not in k}
        settings |= {"PYTHONPATH": str(SDK), "CLINICAL_ONE_BASE_URL": url}
        started = time.perf_counter()
        with subprocess.Popen(
            list(map(str, command)), env=settings, stdout=subprocess.PIPE
        ) as process:
            usage = wait(process, started)
            summary = process.communicate()[0]
        if b" %d rows" % rows not in summary:
            raise SystemExit(f"The export of {rows} rows to {ending} failed.")
        mib = usage.peak_bytes / 2**20, path.stat().st_size / 2**20
        return Run(rows, usage.seconds, usage.cpu_seconds, *mib)


def growth(small: Run, large: Run) -> tuple[float, float]:
    """Of peak memory, and of CPU time per row."""
    pace = large.cpu_seconds / large.rows / (small.cpu_seconds / small.rows)
    return large.peak_mib / small.peak_mib, pace


def report() -> Section:
    lines, bars = [], []
    for ending in FORMATS:
        runs = [measure(n, ending, None) for n in ROWS_BY_FORMAT.get(ending, ROWS)]
        for run in runs:
            times = duration(run.seconds), duration(run.cpu_seconds)
            sizes = f"{run.peak_mib:.0f} MiB", f"{run.file_mib:.0f} MiB"
            lines.append([ending, f"{run.rows:,}", *times, *sizes])
        memory, pace = growth(runs[0], runs[-1])
        bars += [
            Bar(f"Export to {ending}: growth of memory", MOST_MEMORY_GROWTH, memory),
            Bar(f"Export to {ending}: growth of time per row", MOST_TIME_GROWTH, pace),
        ]
    head = ["Format", "Rows", "Wall", "CPU", "Peak memory", "File"]
    return Section("Export", [table(head, lines)], bars)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, nargs="+", default=ROWS)
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    parser.add_argument("--columns", help="as for the program (default: all)")
    given = parser.parse_args()
    print("format        rows  seconds  CPU seconds  peak MiB  file MiB")
    holds = True
    for ending in given.formats:
        runs = []
        for rows in sorted(given.rows):
            runs.append(run := measure(rows, ending, given.columns))
            print(
                f"{ending:7} {rows:10,} {run.seconds:8.1f} {run.cpu_seconds:12.1f}"
                f" {run.peak_mib:9.1f} {run.file_mib:9.1f}",
                flush=True,
            )
        memory, pace = growth(runs[0], runs[-1])
        print(f"{ending:7} peak memory x{memory:.2f}, CPU time per row x{pace:.2f}")
        holds = holds and memory <= MOST_MEMORY_GROWTH and pace <= MOST_TIME_GROWTH
    return 0 if holds else 1


if __name__ == "__main__":
    raise SystemExit(main())
