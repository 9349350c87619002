from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wirewright.runtime.tables.values import (
    filter_text,
    read_decimal,
    read_integer,
    read_timestamp,
)

seeded = settings(max_examples=150)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("2026-03-09T14:05:27.310Z", "2026-03-09T14:05:27.310000+00:00"),
        ("3099-12-31 00:00:00.0", "3099-12-31T00:00:00"),
        ("2026-03-09", "2026-03-09T00:00:00"),
        ("2026/03/09 14:05", "2026-03-09T14:05:00"),
        ("2026-03-09T14:05:27.123456789Z", "2026-03-09T14:05:27.123456+00:00"),
        ("2026-03-09T14:05:27,5+0530", "2026-03-09T14:05:27.500000+05:30"),
        ("2026-03-09 14:05:27 -5:00", "2026-03-09T14:05:27-05:00"),
        ("2026-03-09 14:05:27 -00:30", "2026-03-09T14:05:27-00:30"),
        ("2026-03-09T14:05:27+01:00[Europe/Paris]", "2026-03-09T14:05:27+01:00"),
        ("31-DEC-3099 12.00.00.000000 AM", "3099-12-31T00:00:00"),
        ("09-Mar-26 12.30.00.000000000 PM UTC", "2026-03-09T12:30:00+00:00"),
        ("9-MAR-2026 02.05.27 P.M. +02:00", "2026-03-09T14:05:27+02:00"),
        ("01-JUL-26 09.00.00 AM AMERICA/DETROIT", "2026-07-01T09:00:00-04:00"),
        ("31-DEC-49", "2049-12-31T00:00:00"),
    ],
)
def test_timestamps_are_read(text, meaning):
    assert read_timestamp(text).isoformat() == meaning


@pytest.mark.parametrize(
    "text",
    [
        "",
        "31-DEC-99",
        "03/04/2026",
        "1773065127",
        "2026-02-30",
        "2026-03-09T24:00:00",
        "09-MÄR-2026",
        "09-MAR-2026 13.00.00 PM",
        "2026-03-09 14:05:27 IST",
        "2026-03-09 14:05:27 +25:00",
        "2026-03-09 14:05:27 Mars/Olympus",
        "2026-11-01 01:30:00 America/Detroit",
        "2026-03-08 02:30:00 America/Detroit",
        "٢٠٢٦-03-09",
    ],
)
def test_a_doubtful_timestamp_stays_text(text):
    assert read_timestamp(text) == text


def test_numbers_are_exact():
    assert [read_integer(t) for t in ("042", "-7", "4.0", "1E3")] == [42, -7, 4, 1000]
    assert read_integer("4.5") == "4.5"
    assert read_decimal(".1" + "0" * 40 + "1") == Decimal("0.1" + "0" * 40 + "1")


@pytest.mark.parametrize(
    "text", ["", "NaN", "Infinity", "1_000", "1,5", "٤٢", "²", "1e999999", "9" * 5000]
)
def test_what_python_alone_takes_for_a_number_stays_text(text):
    assert (read_integer(text), read_decimal(text)) == (text, text)


def test_filter_values_are_written_plainly():
    paris = timezone(timedelta(hours=1))
    written = {
        1e21: "1000000000000000000000",
        0.1: "0.1",
        Decimal("1.50"): "1.50",
        date(2026, 3, 9): "2026-03-09T00:00:00.000Z",
        datetime(2026, 3, 9, 1, tzinfo=paris): "2026-03-09T00:00:00.000Z",
        datetime(2026, 3, 9, 0, 0, 0, 7, UTC): "2026-03-09T00:00:00.000007Z",
    }
    assert {value: filter_text(value, True) for value in written} == written
    assert filter_text(date(2026, 3, 9), False) == "2026-03-09"
    for value in (True, None, float("nan"), Decimal("Infinity"), b"1"):
        assert filter_text(value, False) is None


@seeded
@given(st.datetimes(timezones=st.just(UTC)))
def test_a_time_survives_both_forms(moment):
    assert read_timestamp(filter_text(moment, True)) == moment
    month = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"[3 * moment.month - 3 :][:3]
    half = "AM" if moment.hour < 12 else "PM"
    text = f"{moment.day:02}-{month}-{moment.year:04} {moment:%I.%M.%S.%f} {half} UTC"
    assert read_timestamp(text) == moment


@seeded
@given(st.text("0123456789-+.:eETZ APMDEC/", max_size=30))
def test_any_text_is_converted_or_kept(text):
    kinds = {read_integer: int, read_decimal: Decimal, read_timestamp: datetime}
    for read, kind in kinds.items():
        assert isinstance(read(text), kind) or read(text) == text
