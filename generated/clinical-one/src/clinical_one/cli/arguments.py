# Copied by wirewright. Change the module beside the API's document instead.
"""The program's commands and flags."""

import math
from argparse import (
    Action,
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable, Sequence
from functools import partial

from ..export.formats import FORMATS
from ..export.patience import USUAL_RETRIES
from .console import say

FLAGS = {
    "as_text": "--as-text",
    "columns": "--columns",
    "format": "--format",
    "key": "--key",
    "limit": "--page-size",
    "mode": "--mode",
    "path": "--output",
    "refresh": "--refresh",
    "since": "--since",
    "study_id": "--study-id",
    "tenant_id": "--tenant-id",
    "where": "--where",
}
"""The flag behind each argument that an error may name."""

_USUAL_TIMEOUT = 300
_LARGEST_NUMBER = 2**31 - 1
_EPILOG = """\
filters:
  --where "CITY = Lyon"                  also != <> < <= > >=
  --where "ORG_NAME LIKE 'Alder%'"       also NOT LIKE
  --where "SITE_ID_NAME IN (007, 012)"   also NOT IN
  --where "SITE_WID BETWEEN 1 AND 99"    also NOT BETWEEN
  --where "PHONE IS NULL"                also IS NOT NULL

environment:
  CLINICAL_ONE_BASE_URL   your tenant's URL
  CLINICAL_ONE_TOKEN      an access token; or else CLINICAL_ONE_CLIENT_ID,
                          CLINICAL_ONE_CLIENT_SECRET, CLINICAL_ONE_TOKEN_URL
                          and CLINICAL_ONE_SCOPE

exit status: 0 for success, 1 for a failure, 2 for a bad argument or setting
"""


class _LastWins(Action):
    """Stores a flag's one value, and warns if that replaces another."""

    def __call__(
        self,
        parser: ArgumentParser,
        namespace: Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        given = vars(namespace).setdefault("flags_given", set())
        if self.dest in given:
            flag = max(self.option_strings, key=len)
            say(f"warning: {flag} is given more than once; the last one is used")
        given.add(self.dest)
        setattr(namespace, self.dest, values)


def parse(arguments: Sequence[str] | None) -> Namespace:
    program = _parser()
    given, unknown = program.parse_known_args(arguments)
    if unknown:
        # argparse would repeat the values, and that of a --token is a secret.
        flags = [one.partition("=")[0] for one in unknown if one.startswith("--")]
        if any(quote in one for one in unknown for quote in "\u2018\u2019\u201c\u201d"):
            program.error("the shell does not know curly quotes; type straight ones")
        program.error(
            f"unrecognized arguments: {' '.join(flags) or 'a value with no flag'}."
            " Credentials come from the environment; see `export --help`."
        )
    return given


def _parser() -> ArgumentParser:
    program = ArgumentParser(
        prog="clinical-one",
        description="Export a study's datasets from Clinical One Data Hub.",
        allow_abbrev=False,
    )
    commands = program.add_subparsers(dest="command", required=True)
    export = commands.add_parser(
        "export",
        help="write a dataset to a file",
        description="Write a dataset to a file, which changes only on success.",
        epilog=_EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    columns = commands.add_parser(
        "columns", help="list a dataset's columns, with their types and meanings"
    )
    for command in (export, columns):
        command.add_argument(
            "dataset", help="such as sites; see the command `datasets`"
        )
    commands.add_parser("datasets", help="list the datasets, and say which unblind")
    _add_source(export.add_argument_group("the study").add_argument)
    _add_rows(export.add_argument_group("what to read").add_argument)
    _add_output(export.add_argument_group("what to write").add_argument)
    _add_patience(export.add_argument_group("how long to wait").add_argument)
    return program


def _add_source(add: Callable[..., object]) -> None:
    one = partial(add, action=_LastWins)
    one("--tenant-id", required=True, metavar="ID", help="32 hexadecimal digits")
    add(
        "--study-id",
        action="append",
        required=True,
        metavar="ID",
        help="32 hexadecimal digits; repeat it for several studies",
    )
    one(
        "--mode",
        type=str.lower,
        choices=["test", "active", "training"],
        help="needed for all but the design datasets and the code lists",
    )


def _add_rows(add: Callable[..., object]) -> None:
    one, many = partial(add, action=_LastWins), partial(
        add, action="append", default=[]
    )
    many(
        "--columns",
        metavar="A,B",
        help="these columns, in this order and any letter case (sites: all by default)",
    )
    many(
        "--where",
        metavar="FILTER",
        help="only rows that pass; repeat it for several filters",
    )
    add("--current", action="store_true", help="only the current version of each row")
    one("--since", metavar="TIME", help="only rows whose DH_TIMESTAMP is this or later")
    one("--page-size", type=partial(_whole, 1), metavar="N", help="rows per request")


def _add_output(add: Callable[..., object]) -> None:
    one, many = partial(add, action=_LastWins), partial(
        add, action="append", default=[]
    )
    switch = partial(add, action="store_true")
    one(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help=f"ending in .{', .'.join(FORMATS)}; or - for standard output",
    )
    one(
        "--format",
        type=str.lower,
        choices=FORMATS,
        metavar="FORMAT",
        help="one of those endings, for standard output or a file with another",
    )
    switch(
        "--verbatim", help="CSV: no byte-order mark, and no apostrophe before a formula"
    )
    many("--key", metavar="A,B", help="SQLite: the columns that identify a row")
    switch("--refresh", help="SQLite: read every row again, and replace the study's")
    many(
        "--as-text",
        metavar="A,B",
        help="write these columns as the server's text, whatever their type",
    )
    switch(
        "--allow-incomplete",
        help="keep the file even if fewer rows came than the server counts",
    )


def _add_patience(add: Callable[..., object]) -> None:
    one = partial(add, action=_LastWins)
    one(
        "--timeout",
        type=_seconds,
        default=_USUAL_TIMEOUT,
        metavar="SECONDS",
        help=f"for each step of a request (default: {_USUAL_TIMEOUT})",
    )
    one(
        "--retries",
        "--max-retries",
        type=partial(_whole, 0),
        metavar="N",
        help=f"for each page (default: {USUAL_RETRIES}, about 14 minutes)",
    )


def _whole(least: int, text: str) -> int:
    is_number = text.isascii() and text.isdigit() and len(text) <= 10
    if not is_number or not least <= int(text) <= _LARGEST_NUMBER:
        raise ArgumentTypeError(
            f"must be a whole number from {least} to {_LARGEST_NUMBER}"
        )
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 86_400:
        raise ArgumentTypeError("must be a number of seconds, above 0 and up to 86400")
    return seconds
