"""Figures and bars as Markdown."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Bar(NamedTuple):
    what: str
    most: float | None = None
    figure: float | None = None
    unit: str = "×"

    @property
    def met(self) -> bool | None:
        if self.figure is None or self.most is None:
            return None
        return self.figure <= self.most


class Section(NamedTuple):
    title: str
    blocks: list[str]
    bars: list[Bar]

    def markdown(self) -> str:
        return "\n\n".join([f"## {self.title}", *filter(None, self.blocks)])


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A short row is filled with empty cells."""

    def line(cells: Sequence[str]) -> str:
        texts = [" ".join(cell.split()).replace("|", r"\|") for cell in cells]
        return f"| {' | '.join(texts + [''] * (len(head) - len(cells)))} |"

    return "\n".join([line(head), "|" + "---|" * len(head), *map(line, rows)])


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    if seconds >= 0.001:
        return f"{seconds * 1e3:.1f} ms"
    return f"{seconds * 1e6:.1f} µs"


def ratio(figure: float, baseline: float) -> str:
    return f"{figure / baseline:.2f} ×"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def summary(bars: Iterable[Bar]) -> str:
    verdicts = {True: "met", False: "**missed**", None: "**not measured**"}
    rows = [
        [
            bar.what,
            "" if bar.most is None else f"{bar.most:g} {bar.unit}",
            "" if bar.figure is None else f"{bar.figure:.4g} {bar.unit}",
            verdicts[bar.met],
        ]
        for bar in bars
    ]
    return "## Bars\n\n" + table(["What", "At most", "Measured", "Verdict"], rows)
