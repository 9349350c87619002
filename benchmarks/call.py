"""What one small GET costs, over an in-memory transport."""

from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.documents import read
from benchmarks.processes import Failure, attempt
from benchmarks.report import Bar, Section, duration, ratio, table
from benchmarks.tools import OURS

MOST = 1.2


def report(bench: Bench) -> Section:
    document = read(Path(__file__).with_name("small.yaml"))
    rows, ours = [], None
    for tool in bench.tools:
        found = attempt(bench.probe, "call", tool, document)
        if isinstance(found, Failure):
            rows.append([tool.name, f"failed: {found}"])
            continue
        rows.append(row := [tool.name, duration(found["sdk"])])
        for baseline in found["relative"], found["absolute"]:
            row += [duration(baseline), ratio(found["sdk"], baseline)]
        if tool is OURS:
            ours = found["sdk"] / found["absolute"]
    blocks = [
        (
            "One small GET, decoded to a model. Bare is `client.get(path).json()` on an"
            " httpx2 client with a `base_url` and a mock transport. An absolute URL spares"
            " httpx2 the joining, and so is the stricter baseline. Each SDK is interleaved"
            " with both in one process. openapi-python-client runs on httpx's mock"
            " transport, and OpenAPI Generator on a urllib3 pool that responds from memory."
        ),
        table(["Tool", "Call", "Bare", "Ratio", "Bare, absolute URL", "Ratio"], rows),
    ]
    return Section(
        "Call",
        blocks,
        [Bar("One small GET ÷ bare httpx2 with an absolute URL", MOST, ours)],
    )
