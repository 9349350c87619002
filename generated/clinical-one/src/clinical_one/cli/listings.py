# Copied by wirewright. Change the module beside the API's document instead.
"""The commands that list datasets and columns."""

import sys
import textwrap
from shutil import get_terminal_size

from ..export import DATASETS, Dataset
from .console import say


def list_datasets() -> None:
    rows = [("DATASET", "BLINDING", "ORACLE'S NAME", "RIGHT NEEDED")]
    rows += [
        (one.name, "UNBLINDED" if one.is_unblinded else "-", one.title, one.right)
        for one in DATASETS.values()
    ]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip(), flush=True)


def list_columns(dataset: Dataset) -> None:
    columns = dataset.table.columns.values()
    width = max(len(column.name) for column in columns)
    for column in columns:
        start = f"{column.name:{width}}  {column.kind:9}  "
        meaning = f"{column.description} {'(sensitive)' * column.sensitive}".strip()
        if sys.stdout.isatty():
            room = max(get_terminal_size().columns - len(start), 30)
            meaning = ("\n" + " " * len(start)).join(textwrap.wrap(meaning, room))
        print(start + meaning, flush=True)
    if dataset.table.is_open:
        say(
            "these are only the columns that we know of. Any other from Oracle's page on"
            f" the {dataset.title} dataset can be named too."
        )
