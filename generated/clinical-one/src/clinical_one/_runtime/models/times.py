# Copied from wirewright's runtime. Change that, not this file.
"""Dates and times, as RFC 3339 text or as a count since 1970."""

import datetime as dt
import re
from collections.abc import Iterator
from typing import Any

from pydantic_core import CoreSchema

from ..text import patterns
from ..text.lossless import WrittenDate, WrittenDateTime
from .adapter import Adapter, Mode, Purpose, Walk
from .fast_path import Schemas

_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_ZONE = r"[Zz]|[+-][0-9]{2}:[0-9]{2}"
_DATE = re.compile(f"({_DAY})({_ZONE})?")
_ROUGHLY_A_TIME = re.compile(f"{_DAY}[Tt ][0-9]")
_RFC_3339 = re.compile(
    rf"{_DAY}[Tt ](?:[0-9]{{2}}:){{2}}[0-9]{{2}}(?:\.[0-9]+)?(?:{_ZONE})"
)
_LEAP_SECOND = re.compile(r"(?<=[0-9]{2}:[0-9]{2}:)60")
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_HALF_A_DAY = dt.timedelta(hours=12)
_MINUTE = dt.timedelta(minutes=1)


def parse_date(text: str) -> WrittenDate | None:
    """Read a date. XML may add a zone to it."""
    if not (match := _DATE.fullmatch(text)):
        return None
    try:
        midnight = _midnight(match)
    except ValueError:
        return None
    day = WrittenDate(midnight.year, midnight.month, midnight.day)
    day.written = text
    return day


def _midnight(match: re.Match[str]) -> dt.datetime:
    return dt.datetime.fromisoformat(f"{match[1]}T00:00{match[2] or 'Z'}".upper())


def parse_time(text: str) -> WrittenDateTime | None:
    """Read a time in any of the ISO 8601 forms that begin with a whole date."""
    if not _ROUGHLY_A_TIME.match(text):
        return None
    try:
        time = WrittenDateTime.fromisoformat(text.upper())
    except ValueError:
        return None
    time.written = text
    return time


def time_text(value: dt.date) -> str:
    """Write a date or a time as the server did, or else by RFC 3339."""
    if isinstance(written := getattr(value, "written", None), str):
        return written
    if isinstance(value, dt.datetime) and (value.utcoffset() or _MINUTE) % _MINUTE:
        value = value.astimezone(dt.UTC)
    return value.isoformat().replace("+00:00", "Z")


class Date(Adapter):
    expected = "a date"

    def fits(self, value: object) -> bool:
        return isinstance(value, str | dt.date) and not isinstance(value, dt.datetime)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if not isinstance(value, str):
            return value
        day = parse_date(value)
        if day is None or len(value) > len("2024-12-31"):
            walk.add_error(value, "must be a date such as 2024-12-31", "format")
        return day or value

    def dump(self, value: Any, purpose: Purpose) -> Any:
        return time_text(value) if isinstance(value, dt.date) else value

    def schema(self, schemas: Schemas) -> CoreSchema:
        return self.schema_from_load()

    def from_text(self, text: str) -> object:
        return parse_date(text.strip()) or text


class DateTime(Date):
    expected = "a datetime"

    def fits(self, value: object) -> bool:
        return isinstance(value, str | dt.datetime)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if isinstance(value, str):
            time = parse_time(value)
            if not (_RFC_3339.fullmatch(value) and (time or _is_leap_second(value))):
                walk.add_error(
                    value, "must be a time such as 2024-12-31T23:59:00Z", "format"
                )
            return time or value
        # What is computed from a server's time keeps its class.
        if value.utcoffset() is None and not isinstance(value, WrittenDateTime):
            walk.add_error(value, "must have a time zone", "format")
        return value

    def from_text(self, text: str) -> object:
        return parse_time(text.strip()) or text


def _is_leap_second(text: str) -> bool:
    """`datetime` cannot hold one, so it stays a string."""
    before = parse_time(_LEAP_SECOND.sub("59", text, count=1))
    if before is None or (offset := before.utcoffset()) is None:
        return False
    return (before.hour * 60 + before.minute - offset // _MINUTE) % 1440 == 1439


def like_received(value: Any, received: object) -> Any:
    """Let a time go without a zone, in place of one that the server gave without."""
    if not isinstance(received, WrittenDateTime) or received.utcoffset() is not None:
        return value
    if isinstance(value, str):
        return parse_time(value) or value
    if type(value) is dt.datetime and value.utcoffset() is None:
        return WrittenDateTime.combine(value.date(), value.time())
    return value


class PatternedTime(Adapter):
    """A date or a time that is written in a form which its schema's pattern takes."""

    def __init__(self, calendar: Date, pattern: str) -> None:
        self.calendar = calendar
        self.pattern = pattern
        self.expected = calendar.expected

    def fits(self, value: object) -> bool:
        return self.calendar.fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if isinstance(value, str) and patterns.matches(self.pattern, value):
            return self.calendar.from_text(value)
        if isinstance(value, str) or getattr(value, "written", None):
            known = len(walk.problems)
            loaded = self.calendar.load(value, walk)
            is_the_servers = walk.mode is Mode.RECEIVE or not isinstance(value, str)
            if is_the_servers or len(walk.problems) > known or isinstance(loaded, str):
                return loaded
            value = loaded
        for text in _forms(value):
            if patterns.matches(self.pattern, text):
                return _written_as(value, text)
        if isinstance(value, dt.datetime) and value.utcoffset() is None:
            return walk.add_error(value, "must have a time zone", "format")
        reason = f"must match {self.pattern}; a string that does is sent as it is"
        return walk.add_error(value, reason, "pattern")

    def dump(self, value: Any, purpose: Purpose) -> Any:
        return self.calendar.dump(value, purpose)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return self.schema_from_load()

    def from_text(self, text: str) -> object:
        return self.calendar.from_text(text)


def _forms(value: dt.date) -> Iterator[str]:
    """Yield the usual ways to write a time: RFC 3339 first, and the least exact last."""
    if not isinstance(value, dt.datetime):
        yield from (value.isoformat(), value.isoformat().replace("-", ""))
        return
    if value.utcoffset() is None:
        zoned = [(value, "")]
    else:
        utc, offset = value.astimezone(dt.UTC), value.strftime("%z")
        zoned = [(value, f"{offset[:3]}:{offset[3:]}"), (value, offset)] * (
            len(offset) == 5
        )
        zoned.insert(1 if value.utcoffset() else 0, (utc, "Z"))
        zoned.append((utc, "+00:00"))
    fraction = f"{value.microsecond:06}000"
    needed = len(fraction.rstrip("0"))
    usual = 6 if needed else 0
    for digits in (usual, *range(needed, 10), *reversed(range(needed))):
        for time, zone in zoned:
            start = time.replace(tzinfo=None).isoformat(timespec="seconds")
            text = f"{start}.{fraction[:digits]}".rstrip(".") + zone
            yield from (text, text.replace("T", " "))


def _written_as(value: dt.date, text: str) -> dt.date:
    written: WrittenDate | WrittenDateTime
    if isinstance(value, dt.datetime):
        written = WrittenDateTime.fromisoformat(text)
    else:
        written = WrittenDate(value.year, value.month, value.day)
    written.written = text
    return written


class EpochAdapter(Adapter):
    """A date or a time that JSON carries as a count since 1970, and XML as text."""

    def __init__(self, calendar: Date, unit: str) -> None:
        self.calendar = calendar
        self.expected = calendar.expected
        self.unit = dt.timedelta(**{unit: 1})

    def fits(self, value: object) -> bool:
        return type(value) is int or self.calendar.fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        if isinstance(value, str) and walk.mode is Mode.RECEIVE:
            return self.wrong_kind(value, walk)
        if type(value) is not int:
            return self.calendar.load(value, walk)
        loaded: WrittenDate | WrittenDateTime
        try:
            time = _EPOCH + value * self.unit
            if isinstance(self.calendar, DateTime):
                loaded = WrittenDateTime.combine(time.date(), time.timetz())
            else:
                # Midnight in an unknown zone is nearest to the same day's in UTC.
                loaded = WrittenDate.fromordinal((time + _HALF_A_DAY).toordinal())
        except OverflowError:
            return walk.add_error(
                value, "must lie between the years 1 and 9999", "format"
            )
        loaded.written = value
        return loaded

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if not isinstance(value, dt.date):
            return value
        if isinstance(written := getattr(value, "written", None), int):
            return written
        if not isinstance(value, dt.datetime):
            match = _DATE.fullmatch(time_text(value))
            assert match
            value = _midnight(match)
        return (value.replace(tzinfo=value.tzinfo or dt.UTC) - _EPOCH) // self.unit

    def text(self, value: dt.date) -> str:
        """Write for XML, where a date keeps the zone in which it was midnight."""
        written = getattr(value, "written", None)
        if isinstance(value, dt.datetime) or not isinstance(written, int):
            return time_text(value)
        midnight = dt.datetime.combine(value, dt.time(), dt.UTC)
        offset = (midnight - _EPOCH - written * self.unit) // _MINUTE * _MINUTE
        local = midnight.replace(tzinfo=dt.timezone(offset))
        return time_text(local).replace("T00:00:00", "")

    def schema(self, schemas: Schemas) -> CoreSchema:
        return self.schema_from_load()

    def from_text(self, text: str) -> object:
        return self.calendar.from_text(text)
