# Copied by wirewright. Change the module beside the API's document instead.
"""Reads a dataset a page at a time, one study after another, and keeps count."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, TypeVar

from .. import Client, Options, errors
from ..toolkit import (
    Cell,
    Pages,
    ShiftError,
    TextCell,
    TextPage,
    in_utc,
    invalid_request,
    pages_of,
    read_timestamp,
    timestamp_text,
)
from .datasets import Dataset, hex_id
from .patience import Patience, backoff
from .report import ExportError, Summary
from .series import Batch, Series

if TYPE_CHECKING:
    from .. import models

T = TypeVar("T")
Body: TypeAlias = "models.DatasetQuery | Mapping[str, Any]"

LOADED_AT = "DH_TIMESTAMP"
_MOST_PASSES = 5


class ReadOptions(TypedDict, total=False):
    """The keywords that every export takes."""

    body: "Body | None"
    """The query. Only `sites` has a default: every row and column."""
    since: date | str | None
    """Only rows whose `DH_TIMESTAMP` is this or later."""
    as_text: Iterable[str]
    """Columns to write as the server's text, whatever their type."""
    allow_incomplete: bool
    """Keep the result even if fewer rows came than the server counts."""
    limit: int | None
    """Rows per page."""
    options: Options | None
    """For each request. With `max_retries` here, `retries` is 0 by default."""
    retries: int | None
    """How often to ask again for a page, on top of the client's own retries."""
    progress: Callable[[int, int | None], None] | None
    """Called after each page, with the rows so far and the server's total."""
    on_wait: Callable[[errors.ApiError, float], None] | None
    """Called with the reason and the seconds, before a retry or another pass."""


class Latest:
    """The latest `DH_TIMESTAMP` among some rows."""

    def __init__(self) -> None:
        self.time: datetime | None = None
        self.unreadable = False
        self.null = False

    def note(self, texts: Iterable[str | None]) -> None:
        distinct = set(texts)
        self.null |= None in distinct
        present = [text for text in distinct if text is not None]
        try:
            # The usual form, which the standard library reads many times faster.
            times = {_instant(max(map(datetime.fromisoformat, present)))}
        except (ValueError, TypeError):
            times = set(map(_instant, present))
        self.unreadable |= None in times
        self.time = max(filter(None, [self.time, *times]), default=None)


class Reading:
    """One export's query, which is checked at once, and its summary so far."""

    def __init__(
        self,
        client: Client,
        dataset: Dataset,
        tenant_id: str,
        study_id: str | Iterable[str],
        mode: str | None,
        given: ReadOptions,
    ) -> None:
        if unknown := given.keys() - ReadOptions.__annotations__:
            raise TypeError(f"An export has no keyword {min(unknown)!r}.")
        if not isinstance(client, Client):
            raise errors.ConfigurationError(
                "An export needs a Client, not an AsyncClient."
            )
        if dataset.has_mode and mode is None:
            raise invalid_request("mode", f"is needed for {dataset.name}")
        self.dataset, self._given = dataset, given
        self._iterate = getattr(client.data_hub, f"query_{dataset.identifier}_iter")
        self.tenant_id = _id("tenant_id", tenant_id)
        self.study_ids = _study_ids(study_id)
        self.mode = mode if dataset.has_mode else None
        body, since = given.get("body"), given.get("since")
        body = dataset.query() if body is None else body
        self.query = self._pages(self.study_ids[0], body).query
        self.since = None if since is None else _start(since)
        self._as_text = column_names(dataset, given.get("as_text", ()), "as_text")
        self.columns: list[Cell[Any]] = []
        self.summary = Summary()
        self.add_columns(self.query[dataset.table.select])
        retries = given.get("retries")
        if retries is None and "max_retries" in (given.get("options") or {}):
            retries = 0
        self._patience = Patience(retries, given.get("on_wait"))

    def add_columns(self, names: Iterable[str]) -> None:
        for name in names:
            column = self.dataset.table.find(name) or TextCell(name)
            if column.name in self._as_text:
                column = TextCell(column.name, description=column.description)
            if column.name not in self.summary.columns:
                self.columns.append(column)
                self.summary.columns.append(column.name)

    def until_settled(self, write: Callable[[Iterator[Batch]], T]) -> T:
        """Hand every study's rows to `write`, and start again if they shift."""
        passes = 0
        while True:
            self.summary = Summary(columns=self.summary.columns)
            try:
                return write(self._all_studies())
            except ShiftError as error:
                passes += 1
                self.wait_to_settle(error, passes)

    def wait_to_settle(self, shift: ShiftError, passes: int) -> None:
        if passes >= _MOST_PASSES:
            raise ExportError(
                f"The rows shifted between two pages in each of {passes} passes, as the"
                " data keeps changing. Try at a quieter time, or with larger pages."
            ) from shift
        self._patience.wait(shift, backoff(passes - 1))

    def batches(
        self, study_id: str, since: str | None, latest: Latest
    ) -> Iterator[Batch]:
        """Yield one study's pages by their columns. Raises ShiftError if rows move."""
        summary, table = self.summary, self.dataset.table
        # The next `since` needs this column, even where the file does not.
        names = list(dict.fromkeys([*summary.columns, LOADED_AT]))
        query = {**self.query, table.select: names}
        if since:
            # Not ">": more rows with the very same time may have arrived since.
            recent = self.dataset.query().where(LOADED_AT, ">=", since)["whereColumns"]
            query["whereColumns"] = [*(query.get("whereColumns") or []), *recent]
        pages, before, total = self._pages(study_id, query), summary.rows, None
        while page := self._patience.get(lambda: next(pages, None)):
            if page.total is not None:
                total, summary.total = page.total, before + page.total
            if page.rows:
                yield self._batch(page, latest)
                summary.rows += len(page.rows)
            if progress := self._given.get("progress"):
                progress(summary.rows, summary.total)
            del page
        if not self._is_complete(summary.rows - before, total):
            latest.time = None

    def _all_studies(self) -> Iterator[Batch]:
        found: list[Latest] = []
        waiting, seen = deque(self.study_ids), set()
        while waiting:
            study_id, latest, before = waiting.popleft(), Latest(), self.summary.rows
            yield from self.batches(study_id, self.since, latest)
            if self.summary.rows > before:
                found.append(latest)
            elif waiting and not found and study_id not in seen:
                # It has no time of its own to go on from. Read after a study that
                # has one, it cannot miss a row that is older than that.
                seen.add(study_id)
                waiting.append(study_id)
        self.note_next_since(found)

    def note_next_since(self, studies: Sequence[Latest]) -> None:
        """Give the time from which a later export misses nothing of any study."""
        summary = self.summary
        times = [latest.time for latest in studies if latest.time]
        is_known = bool(times) and len(times) == len(studies)
        summary.next_since = timestamp_text(min(times)) if is_known else self.since
        if any(latest.unreadable for latest in studies):
            summary.since_warning = f"{LOADED_AT} cannot be read as a time in some rows"
        elif any(latest.null for latest in studies):
            summary.since_warning = f"{LOADED_AT} is empty in some rows"

    def _is_complete(self, rows: int, total: int | None) -> bool:
        if total is None or rows == total:
            return True
        doubt = f"{rows} rows were read, but the server's total is {total}"
        if rows < total and not self._given.get("allow_incomplete"):
            raise ExportError(f"The export is incomplete: {doubt}.")
        self.summary.doubts.append(doubt)
        return rows > total

    def _pages(self, study_id: str, body: object) -> Pages:
        place = [self.tenant_id, study_id, *([self.mode] if self.mode else [])]
        limit, options = self._given.get("limit"), self._given.get("options")
        return pages_of(self._iterate(*place, body=body, limit=limit, options=options))

    def _batch(self, page: TextPage, latest: Latest) -> Batch:
        positions, rows, _ = page
        at = positions.get(LOADED_AT)
        latest.note([None] if at is None else [cells[at] for cells in rows])
        for column in self.columns:
            if column.name not in positions:
                raise ExportError(f"The server left out the column {column.name}.")
        first_row = self.summary.rows + 1
        return [
            Series(one, first_row, rows, positions[one.name]) for one in self.columns
        ]


def column_names(dataset: Dataset, names: Iterable[str], argument: str) -> list[str]:
    """Give the dataset's spelling of each name."""
    found = []
    for name in [names] if isinstance(names, str) else names:
        if not (column := dataset.table.find(name)):
            raise invalid_request(argument, dataset.table.explain_unknown(name))
        found.append(column.name)
    return list(dict.fromkeys(found))


def _id(argument: str, given: object) -> str:
    if found := hex_id(str(given)):
        return found
    raise invalid_request(argument, "must be an ID of 32 hexadecimal digits")


def _study_ids(given: str | Iterable[str]) -> list[str]:
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    found = [_id("study_id", one) for one in (given if is_several else [given])]
    if not found:
        raise invalid_request("study_id", "must name at least one study")
    return list(dict.fromkeys(found))


def _instant(moment: date | str) -> datetime | None:
    read = read_timestamp(moment) if isinstance(moment, str) else moment
    if not isinstance(read, date):
        return None
    try:
        return in_utc(
            read if isinstance(read, datetime) else datetime.combine(read, time())
        )
    except OverflowError:
        return None


def _start(since: date | str) -> str:
    if moment := _instant(since):
        return timestamp_text(moment)
    raise invalid_request("since", "must be a time, such as 2026-03-09T14:07:02.115Z")
