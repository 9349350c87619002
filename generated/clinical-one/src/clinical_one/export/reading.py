# Copied by wirewright. Change the module beside the API's document instead.
"""Walks through the dataset a page at a time, and keeps count."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any, NamedTuple

from .._client import Client
from .._runtime.errors import ConfigurationError, invalid_request
from .._runtime.operations.operation import Call
from .._runtime.options import Options
from .._runtime.tables.reading import TextPage, checked, text_pages
from .._runtime.tables.rows import TextCell
from .._runtime.tables.values import filter_text, in_utc, read_timestamp, timestamp_text
from ..tables import SiteColumn, SiteQuery, SiteRow
from .report import ExportError, Misfit, Summary

_TABLE = SiteRow.__table__
_LOADED_AT = SiteColumn.DH_TIMESTAMP.value
_NOUNS = {"integer": "an integer", "decimal": "a number", "timestamp": "a timestamp"}


class Series(NamedTuple):
    """One column of one page."""

    name: str
    kind: str
    first_row: int
    texts: Sequence[str | None]
    values: dict[str, Any]
    """What each distinct text means: itself if it does not fit. Empty for text."""

    def misfits(self, reasons: dict[str, str]) -> list[Misfit]:
        """Find the cells whose text has a reason against it."""
        if not reasons:
            return []
        return [
            Misfit(row, self.name, reasons[text])
            for row, text in enumerate(self.texts, self.first_row)
            if text is not None and text in reasons
        ]

    def unreadable(self, outcome: str = "") -> list[Misfit]:
        """Find the cells that are not of the column's type."""
        texts = [text for text, value in self.values.items() if isinstance(value, str)]
        reason = f"cannot be read as {_NOUNS.get(self.kind)}{outcome}"
        return self.misfits(dict.fromkeys(texts, reason))

    def invalid_unicode(self, outcome: str = "") -> list[Misfit]:
        """Find the cells that hold half of a surrogate pair, which UTF-8 cannot."""
        texts = [
            text
            for text in self.texts
            if text and any("\ud800" <= letter <= "\udfff" for letter in text)
        ]
        return self.misfits(dict.fromkeys(texts, f"is not valid Unicode{outcome}"))


class Reading:
    """One export's query, which is checked at once, and its summary so far."""

    def __init__(
        self,
        client: Client,
        tenant_id: str,
        study_id: str,
        mode: str,
        body: object,
        since: date | str | None,
        limit: int | None,
        options: Options | None,
    ) -> None:
        # This loads pydantic, which `--help` should not wait for.
        from .._operations.data_hub import query_sites

        if not isinstance(client, Client):
            raise ConfigurationError("An export needs a Client, not an AsyncClient.")
        self._core = client._core
        place = {"tenant_id": tenant_id, "study_id": study_id, "mode": mode}
        body = SiteQuery() if body is None else body
        call = Call(query_sites(), {**place, "limit": limit}, body, options)
        call = checked(call, SiteRow)
        self._core.prepare(call)
        names = list(dict.fromkeys(call.body[_TABLE.select]))
        self.columns = [_TABLE.find(name) or TextCell(name) for name in names]
        self.summary = Summary(columns=names)
        # The next `since` needs this column, even where the file does not.
        query = {**call.body, _TABLE.select: list(dict.fromkeys([*names, _LOADED_AT]))}
        if since is not None:
            self.summary.next_since = start = _start(since)
            # Not ">": more rows with the very same time may have arrived since.
            recent = SiteQuery().where(_LOADED_AT, ">=", start)["whereColumns"]
            query["whereColumns"] = [*(query.get("whereColumns") or []), *recent]
        self._call = replace(call, body=query)
        self._latest: datetime | None = None
        self._totals_agree = True

    def keep_as_text(self, names: Iterable[str]) -> None:
        for name in [names] if isinstance(names, str) else names:
            if not (found := _TABLE.find(name)):
                raise invalid_request("as_text", _TABLE.explain_unknown(name))
            text = TextCell(found.name, description=found.description)
            self.columns = [text if one is found else one for one in self.columns]

    def batches(
        self,
        allow_incomplete: bool,
        progress: Callable[[int, int | None], None] | None,
    ) -> Iterator[list[Series]]:
        """Yield each page by its columns. The summary is whole after the last."""
        summary = self.summary
        for page in text_pages(self._core, self._call, SiteRow):
            self._note_total(page.total)
            if page.rows:
                yield self._batch(page)
                summary.rows += len(page.rows)
            if progress:
                progress(summary.rows, summary.total)
        total = summary.rows if summary.total is None else summary.total
        if summary.rows != total:
            doubt = f"{summary.rows} rows were read, but the server's total is {total}"
            if summary.rows < total and not allow_incomplete:
                raise ExportError(f"The export is incomplete: {doubt}.")
            summary.doubts.append(doubt)
        if self._latest and summary.rows >= total:
            summary.next_since = timestamp_text(self._latest)

    def _note_total(self, total: int | None) -> None:
        summary = self.summary
        if total is None:
            return
        if summary.total not in (None, total) and self._totals_agree:
            self._totals_agree = False
            summary.doubts.append(
                f"the server's total went from {summary.total} to {total} after row"
                f" {summary.rows}, so a later row may be missing or repeated"
            )
        summary.total = total

    def _batch(self, page: TextPage) -> list[Series]:
        cells = list(zip(*page.rows, strict=True))
        # Rows come in the order of this time. Once they have shifted between two
        # pages, the next export has to start from before the shift.
        if self._totals_agree and _LOADED_AT in page.positions:
            self._note_latest(cells[page.positions[_LOADED_AT]])
        batch, first_row = [], self.summary.rows + 1
        for column in self.columns:
            if column.name not in page.positions:
                raise ExportError(f"The server left out the column {column.name}.")
            texts = cells[page.positions[column.name]]
            distinct = () if column.kind == "text" else set(texts)
            values = {text: column.read(text) for text in distinct if text is not None}
            batch.append(Series(column.name, column.kind, first_row, texts, values))
        return batch

    def _note_latest(self, texts: Sequence[str | None]) -> None:
        times = [time for text in set(texts) if text and (time := _instant(text))]
        self._latest = max(filter(None, [self._latest, *times]), default=None)


def _instant(text: str) -> datetime | None:
    moment = read_timestamp(text)
    try:
        return None if isinstance(moment, str) else in_utc(moment)
    except OverflowError:
        return None


def _start(since: date | str) -> str:
    moment = _instant(since) if isinstance(since, str) else since
    if not isinstance(moment, date) or not (text := filter_text(moment, True)):
        raise invalid_request(
            "since", "must be a time, such as 2026-03-09T14:07:02.115Z"
        )
    return text
