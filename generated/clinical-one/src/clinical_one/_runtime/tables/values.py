# Copied from wirewright's runtime. Change that, not this file.
"""Reads the text of a cell, and writes that of a filter, whatever the locale.

Each reader gives the text back, unchanged, if it cannot be sure what it means.
"""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

Value: TypeAlias = str | int | float | Decimal | date | datetime

_NUMBER = re.compile(
    r"\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?\s*", re.ASCII
)
_PLAIN_ISO = re.compile(
    r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,9})?Z?", re.ASCII
)
_TIMESTAMP = re.compile(
    r"""
    (?: (?P<year>\d{4}) [-/] (?P<month>\d\d) [-/] (?P<day>\d\d)
      | (?P<oracle_day>\d\d?) [- ] (?P<month_name>[a-z]{3}) [- ] (?P<oracle_year>\d{4}|\d\d)
    )
    (?: (?:T|[ ]+) (?P<hour>\d\d?) [:.] (?P<minute>\d\d)
        (?: [:.] (?P<second>\d\d) (?: [.,] (?P<fraction>\d+) )? )?
        (?: [ ]* (?P<half>[AP]) \.? M \.? )?
        (?: [ ]* (?: (?:UTC|GMT)? (?P<sign>[+-]) (?P<hours>\d\d|\d(?=:)) (?: :? (?P<minutes>[0-5]\d) )?
                   | (?P<utc>Z|UTC|GMT)
                   | (?P<region>[a-z]+(?:/[\w+-]+){1,2})
                 )
            (?: \[ [\w/+-]+ \] )?
        )?
    )?
    """,
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_MONTHS = (
    "JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC",
)  # fmt: skip
_LONGEST_NUMBER = 1_000
# Below this, Oracle's two rules for a two-digit year (RR and YY) name the same century.
_FIRST_UNSURE_YEAR = 50


def read_integer(text: str) -> int | str:
    if text.isascii() and text.isdigit() and len(text) < _LONGEST_NUMBER:
        return int(text)
    number = read_decimal(text)
    return text if isinstance(number, str) or number != int(number) else int(number)


def read_decimal(text: str) -> Decimal | str:
    is_number = len(text) < _LONGEST_NUMBER and _NUMBER.fullmatch(text)
    return Decimal(text) if is_number else text


def read_timestamp(text: str) -> datetime | str:
    """A time without a zone stays naive. Digits past the microsecond are cut off."""
    try:
        if _PLAIN_ISO.fullmatch(text):
            return datetime.fromisoformat(text)
        match = _TIMESTAMP.fullmatch(text.strip())
        return _timestamp(match) if match else text
    except (ValueError, OverflowError):
        return text


def _timestamp(match: re.Match[str]) -> datetime:
    moment = datetime(
        *_day(match),
        _hour(match),
        int(match["minute"] or 0),
        int(match["second"] or 0),
        int((match["fraction"] or "").ljust(6, "0")[:6]),
        _zone(match),
    )
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise ValueError("the clocks skip or repeat this time")
    return moment


def _day(match: re.Match[str]) -> tuple[int, int, int]:
    if match["year"]:
        return int(match["year"]), int(match["month"]), int(match["day"])
    year = int(match["oracle_year"])
    if len(match["oracle_year"]) == 2:
        if year >= _FIRST_UNSURE_YEAR:
            raise ValueError("the century is unknown")
        year += 2000
    month = _MONTHS.index(match["month_name"].upper()) + 1
    return year, month, int(match["oracle_day"])


def _hour(match: re.Match[str]) -> int:
    hour = int(match["hour"] or 0)
    if not match["half"]:
        return hour
    if not 1 <= hour <= 12:
        raise ValueError("the hour is not on a 12-hour clock")
    return hour % 12 + (12 if match["half"] in "Pp" else 0)


def _zone(match: re.Match[str]) -> tzinfo | None:
    if match["sign"]:
        minutes = int(match["hours"]) * 60 + int(match["minutes"] or 0)
        return timezone(
            timedelta(minutes=-minutes if match["sign"] == "-" else minutes)
        )
    if match["region"]:
        return _region(match["region"].lower())
    return UTC if match["utc"] else None


def _region(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    if name not in _regions():
        raise ValueError("the zone is unknown")
    return ZoneInfo(_regions()[name])


@lru_cache(maxsize=1)
def _regions() -> dict[str, str]:
    """Oracle writes a region's name in capitals."""
    from zoneinfo import available_timezones

    return {name.lower(): name for name in available_timezones()}


def filter_text(value: object, is_timestamp: bool) -> str | None:
    """Write a filter's value, or give None if it has no text form."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, datetime):
        try:
            return timestamp_text(value)
        except (ValueError, OverflowError):
            return None
    if isinstance(value, date):
        return f"{value.isoformat()}T00:00:00.000Z" if is_timestamp else str(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        return None
    number = Decimal(float.__repr__(value) if isinstance(value, float) else value)
    is_usable = number.is_finite() and abs(number.adjusted()) < _LONGEST_NUMBER
    return f"{number:f}" if is_usable else None


def cell_text(value: object, kind: str) -> str | None:
    """Write a cell so that it reads back as `value`; None if it is of another kind."""
    if kind == "text":
        return value if isinstance(value, str) else None
    if isinstance(value, datetime) and kind == "timestamp":
        return filter_text(value, True) if value.tzinfo else value.isoformat()
    text = filter_text(value, kind == "timestamp")
    read = {"integer": read_integer, "decimal": read_decimal}.get(kind, read_timestamp)
    return None if text is None or isinstance(read(text), str) else text


def in_utc(moment: datetime) -> datetime:
    """A time without a zone is taken to be in UTC."""
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def timestamp_text(moment: datetime) -> str:
    """Write a time in UTC, in milliseconds unless that would lose digits."""
    digits = "microseconds" if moment.microsecond % 1000 else "milliseconds"
    return in_utc(moment).replace(tzinfo=None).isoformat(timespec=digits) + "Z"
