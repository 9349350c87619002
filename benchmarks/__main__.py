"""Measures Wirewright beside other generators, and prints the figures as Markdown.

The exit status is 1 if a bar is missed or cannot be measured, and 2 for unusable input.
"""

import argparse
import sys
from collections.abc import Callable, Collection
from pathlib import Path

from benchmarks import (
    call,
    decoding,
    export,
    generation,
    imports,
    large,
    machine,
    parquet,
    scaling,
)
from benchmarks.bench import Bench
from benchmarks.documents import PROJECT_DOCUMENTS, read
from benchmarks.processes import Failure
from benchmarks.report import Bar, Section, summary
from benchmarks.tools import OURS, PEERS

PARTS: dict[str, Callable[[Bench], Section]] = {
    "generation": generation.report,
    "import": imports.report,
    "call": call.report,
    "decoding": decoding.report,
    "scaling": scaling.report,
    "large": large.report,
    "parquet": lambda bench: parquet.report(bench.rounds),
    "export": lambda _: export.report(),
}


def names_from(known: Collection[str]) -> Callable[[str], list[str]]:
    def names(text: str) -> list[str]:
        given = [name.strip() for name in text.split(",") if name.strip()]
        for name in given:
            if name not in known:
                raise argparse.ArgumentTypeError(
                    f"{name!r} is not one of {', '.join(known)}"
                )
        return given

    return names


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def arguments() -> argparse.ArgumentParser:
    peers = [peer.name for peer in PEERS]
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "documents",
        nargs="*",
        type=Path,
        default=PROJECT_DOCUMENTS,
        metavar="DOCUMENT",
        help="OpenAPI documents (default: those in specs/)",
    )
    parser.add_argument(
        "--only",
        type=names_from(PARTS),
        default=[part for part in PARTS if part != "export"],
        metavar="PART,...",
        help=f"of {', '.join(PARTS)} (default: all but export, which is slow)",
    )
    parser.add_argument(
        "--peers",
        type=names_from(peers),
        default=peers,
        metavar="PEER,...",
        help=f"of {', '.join(peers)} (default: all; '' for none)",
    )
    parser.add_argument(
        "--import-document",
        type=Path,
        metavar="DOCUMENT",
        help="whose SDK to import (default: the one with the most operations)",
    )
    parser.add_argument(
        "--runs", type=count, default=1, help="timed cold generations (default: 1)"
    )
    parser.add_argument(
        "--rounds", type=count, default=11, help="of each short timing (default: 11)"
    )
    return parser


def main() -> int:
    given = arguments().parse_args()
    try:
        documents = [read(path) for path in given.documents]
        largest = max(documents, key=lambda document: document.operations)
        imported = read(given.import_document) if given.import_document else largest
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2
    tools = [OURS, *(peer for peer in PEERS if peer.name in given.peers)]
    bench = Bench(tools, documents, imported, given.runs, given.rounds)
    print(machine.describe(bench), end="\n\n", flush=True)
    bars: list[Bar] = []
    for name in given.only:
        try:
            section = PARTS[name](bench)
        except Failure as failure:
            section = Section(name.title(), [f"Failed: {failure}"], [Bar(name.title())])
        print(section.markdown(), end="\n\n", flush=True)
        bars += section.bars
    print(summary(bars))
    return 0 if all(bar.met for bar in bars) else 1


if __name__ == "__main__":
    raise SystemExit(main())
