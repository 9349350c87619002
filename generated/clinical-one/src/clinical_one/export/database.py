# Copied by wirewright. Change the module beside the API's document instead.
"""Keeps a SQLite table up to date: each run merges what is new, in one transaction."""

import hashlib
import json
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from ..toolkit import ShiftError, in_utc, invalid_request, timestamp_text
from .destination import rights_of, unwritable
from .reading import LOADED_AT, Latest, Reading, column_names
from .report import ExportError, Misfit, Rejects
from .series import KEPT_AS_TEXT, Batch, Series

_STUDY = "STUDY_ID"
_STATE = "_clinical_one_exports"
_STATE_COLUMNS = """
    dataset TEXT, tenant_id TEXT, mode TEXT, key TEXT, study_id TEXT, query TEXT,
    is_mergeable INTEGER, next_since TEXT, PRIMARY KEY (dataset, study_id, query)
"""
# A decimal column has no type, or SQLite would round the text of a long number.
_TYPES = {"text": "TEXT", "integer": "INTEGER", "decimal": "", "timestamp": "TEXT"}
_FINER_THAN_MICROSECONDS = re.compile(r"[.,]\d{6}0*[1-9]")
_NUMERIC = re.compile(r"\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\s*", re.ASCII)
_SECONDS_FOR_A_LOCK = 60


def merge_into(
    path: Path,
    reading: Reading,
    key: Iterable[str],
    refresh: bool,
    before_commit: Callable[[], None],
) -> None:
    key = _key_of(reading, key)
    reading.add_columns(key)
    with _transaction(path) as database:
        merge = _Merge(database, reading, key)
        merge.prepare(refresh)
        for study_id in reading.study_ids:
            merge.read(study_id)
        merge.finish()
        before_commit()


def _key_of(reading: Reading, given: Iterable[str]) -> list[str]:
    dataset = reading.dataset
    if names := column_names(dataset, given, "key") or dataset.key:
        return list(dict.fromkeys([_STUDY, *names]))
    likely = ",".join([*dataset.table.stable_order, "VERSION_START"])
    raise invalid_request(
        "key",
        f"is needed to merge {dataset.name}, as we do not know which columns identify"
        f" its rows. Oracle's sort keys suggest {likely}",
    )


@contextmanager
def _transaction(path: Path) -> Iterator[sqlite3.Connection]:
    is_new = is_open = False
    try:
        is_new = rights_of(path, path) is None
        connection = sqlite3.connect(
            path.absolute(), timeout=_SECONDS_FOR_A_LOCK, isolation_level=None
        )
        # Closing without a commit rolls back.
        with closing(connection) as database:
            database.execute("BEGIN IMMEDIATE")
            database.execute(f"CREATE TABLE IF NOT EXISTS {_STATE} ({_STATE_COLUMNS})")
            is_open = True
            yield database
            database.execute("COMMIT")
    except sqlite3.Error as error:
        if is_open:
            raise ExportError(f"{path} cannot be written: {error}.") from error
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            if is_new and not path.stat().st_size:
                path.unlink()


class _Merge:
    def __init__(
        self, database: sqlite3.Connection, reading: Reading, key: Sequence[str]
    ) -> None:
        self._database, self._run = database, database.execute
        self._reading, self._key = reading, key
        self._name = reading.dataset.identifier
        self._table = _quoted(self._name)
        # A unique index lets nulls repeat, and a key may hold some.
        self._identity = ", ".join(f"ifnull({_quoted(n)}, x'')" for n in sorted(key))
        self._source = (reading.tenant_id, reading.mode or "", ",".join(sorted(key)))
        filters = reading.query.get("whereColumns") or []
        # A row that stops passing a filter is never sent again, so it would go stale.
        self._unstable = [
            one["columnName"]
            for one in filters
            if one["columnName"] not in key
            and not (one["columnName"] == LOADED_AT and one["operator"] in (">", ">="))
        ]
        columns = sorted((one.name, one.kind) for one in reading.columns)
        tests = sorted(json.dumps(one, sort_keys=True) for one in filters)
        described = json.dumps([columns, tests, reading.since])
        self._query = hashlib.sha256(described.encode()).hexdigest()
        self._pass = 0
        self._latest: list[Latest] = []
        self._rejects = Rejects()

    def prepare(self, refresh: bool) -> None:
        """Check that the table can take this query, before any request is sent."""
        declared = {
            name.upper(): type
            for _, name, type, *_ in self._run(f"PRAGMA table_info({self._table})")
        }
        if declared:
            self._check_source()
        else:
            self._run(f"DELETE FROM {_STATE} WHERE dataset = ?", [self._name])
        self._add_columns(declared)
        for study_id in self._reading.study_ids:
            if refresh:
                self._forget(study_id)
            self._check_other_queries(study_id)
        self._run("CREATE TEMP TABLE seen (key TEXT PRIMARY KEY, pass) WITHOUT ROWID")

    def read(self, study_id: str) -> None:
        reading = self._reading
        since, before = self._remembered(study_id), reading.summary.rows
        may_resume = not self._unstable and reading.dataset.is_in_load_order
        start, futile_passes, latest = since, 0, Latest()
        while True:
            self._pass += 1
            if self._unstable:
                self._forget(study_id)
            try:
                for batch in reading.batches(study_id, start, latest):
                    self._add(study_id, batch)
                break
            except ShiftError as error:
                # Merging a row twice does no harm, so only the rest is read again.
                reached = _reached(latest) if may_resume else None
                futile_passes = 1 if reached and reached != start else futile_passes + 1
                start, reading.summary.rows = reached or start, before
                reading.wait_to_settle(error, futile_passes)
        self._latest.append(latest)
        next_since = None if self._unstable else _reached(latest) or since
        state = (study_id, self._query, not self._unstable, next_since)
        self._run(
            f"REPLACE INTO {_STATE} VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            [self._name, *self._source, *state],
        )
        if self._unstable:
            kept = f"SELECT count(*) FROM {self._table} WHERE {_STUDY} = ?"
            self._check_study(self._run(kept, [study_id]).fetchone()[0], before)

    def finish(self) -> None:
        self._rejects.raise_if_any("Cells do not fit their column's type:")
        summary = self._reading.summary
        self._reading.note_next_since(self._latest)
        summary.next_since, summary.table = None, self._name
        summary.refetched_for = list(dict.fromkeys(self._unstable))
        if not self._unstable:
            [(summary.rows,)] = self._run("SELECT count(*) FROM temp.seen")

    def _check_study(self, kept: int, before: int) -> None:
        if kept != self._reading.summary.rows - before:
            raise ExportError(
                f"The rows' {_STUDY} is not that of the study, so a later run could not"
                " find them to replace them."
            )

    def _check_source(self) -> None:
        query = f"SELECT tenant_id, mode, key FROM {_STATE} WHERE dataset = ?"
        found = self._run(query, [self._name]).fetchone()
        if not found:
            reason = "was not made by an export"
        elif found[:2] != self._source[:2]:
            reason = "holds another tenant or mode, and no column tells those apart"
        elif found != self._source:
            reason = f"is merged by another key, {found[2]}"
        else:
            return
        raise self._conflict(reason)

    def _check_other_queries(self, study_id: str) -> None:
        others = self._run(
            f"SELECT is_mergeable FROM {_STATE}"
            " WHERE dataset = ? AND study_id = ? AND query != ?",
            [self._name, study_id, self._query],
        ).fetchall()
        if others and (self._unstable or (0,) in others):
            raise invalid_request(
                "refresh",
                f"is needed to replace the rows that another query put into {self._name}"
                f" for study {study_id}. One of the two filters on a column that can"
                " change, so a merge would leave stale rows. Or use another file",
            )

    def _add_columns(self, declared: dict[str, str]) -> None:
        types = {one.name: _TYPES[one.kind] for one in self._reading.columns}
        for name, type in types.items():
            if declared.get(name.upper(), type) != type:
                raise self._conflict(f"holds {name} with another type")
        new = [
            f"{_quoted(n)} {t}" for n, t in types.items() if n.upper() not in declared
        ]
        if not declared:
            self._run(f"CREATE TABLE {self._table} ({', '.join(new)})")
            index = _quoted(f"{self._name}_key")
            self._run(
                f"CREATE UNIQUE INDEX {index} ON {self._table} ({self._identity})"
            )
            return
        for column in new:
            self._run(f"ALTER TABLE {self._table} ADD COLUMN {column}")

    def _conflict(self, reason: str) -> Exception:
        advice = "Use another file, or drop the table"
        return invalid_request("path", f"its table {self._name} {reason}. {advice}")

    def _forget(self, study_id: str) -> None:
        self._run(f"DELETE FROM {self._table} WHERE {_STUDY} = ?", [study_id])
        self._run(
            f"DELETE FROM {_STATE} WHERE dataset = ? AND study_id = ?",
            [self._name, study_id],
        )

    def _remembered(self, study_id: str) -> str | None:
        found = self._run(
            f"SELECT next_since FROM {_STATE}"
            " WHERE dataset = ? AND study_id = ? AND query = ?",
            [self._name, study_id, self._query],
        ).fetchone()
        return (found and found[0]) or self._reading.since

    def _add(self, study_id: str, batch: Batch) -> None:
        misfits: list[Misfit] = []
        cells = {one.column.name: _cells(one, misfits, self._rejects) for one in batch}
        self._reading.summary.add_misfits(misfits)
        keys = zip(*(cells[name] for name in self._key), strict=True)
        marked = self._database.executemany(
            "INSERT INTO temp.seen VALUES (?, ?) ON CONFLICT (key)"
            " DO UPDATE SET pass = excluded.pass WHERE pass != excluded.pass",
            ((study_id + ascii(key), self._pass) for key in keys),
        )
        if marked.rowcount != len(batch[0].texts):
            raise ExportError(
                f"Two rows have the same {', '.join(self._key)}, so merging would lose"
                " one. The key needs more columns."
            )
        names = list(map(_quoted, cells))
        changes = ", ".join(f"{name} = excluded.{name}" for name in names)
        self._database.executemany(
            f"INSERT INTO {self._table} ({', '.join(names)})"
            f" VALUES ({', '.join('?' * len(names))})"
            f" ON CONFLICT ({self._identity}) DO UPDATE SET {changes}",
            zip(*cells.values(), strict=True),
        )


def _reached(latest: Latest) -> str | None:
    """Rows without a usable time would never be fetched again, so it must be all."""
    is_usable = not (latest.null or latest.unreadable)
    return timestamp_text(latest.time) if latest.time and is_usable else None


def _cells(series: Series, misfits: list[Misfit], rejects: Rejects) -> Sequence[object]:
    texts = series.storable_texts(misfits)
    if series.kind == "text":
        return texts
    values: dict[str | None, object] = {
        text: stored
        for text, value in series.values.items()
        if (stored := _stored(text, value)) is not None
    }
    misfits += series.unreadable(KEPT_AS_TEXT)
    if series.kind == "integer":
        # SQLite would turn such text into a rounded number.
        odd = filter(_NUMERIC.fullmatch, series.values.keys() - values)
        reasons = dict.fromkeys(odd, "cannot be held exactly as a 64-bit integer")
        rejects.add(series.misfits(reasons), are_fine_as_text=True)
    return [values.get(text, text) for text in texts]


def _stored(text: str, value: object) -> object:
    """Give the value as SQLite is to hold it, or None to keep the server's text."""
    if isinstance(value, datetime) and not _FINER_THAN_MICROSECONDS.search(text):
        with suppress(OverflowError):
            return timestamp_text(in_utc(value))
    if isinstance(value, int | Decimal):
        if -(2**63) <= value < 2**63 and value == int(value):
            return int(value)
        if isinstance(value, Decimal) and Decimal(repr(float(value))) == value:
            return float(value)
    return None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
