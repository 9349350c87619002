# Copied by wirewright. Change the module beside the API's document instead.
"""The program's commands and flags."""

from argparse import (
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Sequence

from .filters import column_named, parse_filter

FLAGS = {
    "as_text": "--as-text",
    "limit": "--page-size",
    "mode": "--mode",
    "path": "--output",
    "since": "--since",
    "study_id": "--study-id",
    "tenant_id": "--tenant-id",
}
"""The flag behind each argument of `export_sites`."""

_LARGEST_PAGE = 2**31 - 1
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


def parse(arguments: Sequence[str] | None) -> Namespace:
    program = _parser()
    given, unknown = program.parse_known_args(arguments)
    if unknown:
        # argparse would repeat the values, and that of a --token is a secret.
        flags = [one.partition("=")[0] for one in unknown if one.startswith("--")]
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
        description="Write a dataset to a file, which appears only when complete.",
        epilog=_EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    columns = commands.add_parser(
        "columns", help="list a dataset's columns, with their types and meanings"
    )
    for command in (export, columns):
        command.add_argument("dataset", choices=["sites"])
    _add_source(export)
    _add_rows(export)
    _add_output(export)
    return program


def _add_source(export: ArgumentParser) -> None:
    add = export.add_argument_group("the study").add_argument
    add("--tenant-id", required=True, metavar="ID", help="32 hexadecimal digits")
    add("--study-id", required=True, metavar="ID", help="32 hexadecimal digits")
    add("--mode", required=True, choices=["test", "active", "training"])


def _add_rows(export: ArgumentParser) -> None:
    add = export.add_argument_group("what to read").add_argument
    add(
        "--columns",
        type=_columns,
        action="extend",
        metavar="A,B",
        help="these columns, in this order and any letter case (default: all)",
    )
    add(
        "--where",
        type=parse_filter,
        action="append",
        default=[],
        metavar="FILTER",
        help="only rows that pass; repeat it for several filters",
    )
    add("--current", action="store_true", help="only the current version of each row")
    add("--since", metavar="TIME", help="only rows whose DH_TIMESTAMP is this or later")
    add("--page-size", type=_page_size, metavar="N", help="rows per request")


def _add_output(export: ArgumentParser) -> None:
    add = export.add_argument_group("what to write").add_argument
    add(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="ending in .parquet, .csv, .jsonl or .ndjson",
    )
    add(
        "--verbatim",
        action="store_true",
        help="CSV: no byte-order mark, and no apostrophe before a formula",
    )
    add(
        "--as-text",
        type=_columns,
        action="extend",
        default=[],
        metavar="A,B",
        help="write these columns as the server's text, whatever their type",
    )
    add(
        "--allow-incomplete",
        action="store_true",
        help="keep the file even if fewer rows came than the server counts",
    )


def _columns(text: str) -> list[str]:
    names = text.replace(",", " ").split()
    if not names:
        raise ArgumentTypeError("name at least one column")
    return [column_named(name).name for name in names]


def _page_size(text: str) -> int:
    is_number = text.isascii() and text.isdigit() and len(text) <= 10
    if not is_number or not 1 <= int(text) <= _LARGEST_PAGE:
        raise ArgumentTypeError(f"must be a whole number from 1 to {_LARGEST_PAGE}")
    return int(text)
