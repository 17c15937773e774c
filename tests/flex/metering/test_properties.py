from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from flex.calendar.rules import LISBON, Period, start_of, utc_text
from flex.errors import Refusal
from flex.files import delimited, sheets
from flex.metering.packing import DayGrid
from flex.metering.reading import combine
from flex.metering.rules import apply_readings
from tests.flex.metering.samples import (
    CPE,
    HOME,
    OTHER_CPE,
    as_csv,
    export,
    lines,
    listed,
    powers,
    read,
    series_from,
)

seeded = settings(derandomize=True, deadline=None, max_examples=40, database=None)
days = st.dates(date(2024, 1, 1), date(2030, 12, 31)) | st.sampled_from(
    [date(2026, 3, 29), date(2026, 10, 25)]
)
kilowatts = st.decimals(0, 5000, places=7)


def half_up(value):
    return int(value.quantize(Decimal(1), ROUND_HALF_UP))


@seeded
@given(days, st.lists(kilowatts, min_size=8, max_size=8), st.randoms(use_true_random=False))
def test_the_order_of_rows_and_files_changes_nothing(day, values, random):
    starts = [utc_text(start_of(Period.of_day(day).start + n)) for n in (0, 1, 6, 11)]
    keys = [(cpe, start) for cpe in (CPE, OTHER_CPE) for start in starts]
    rows = [f"{c},{s},{kw:f},measured" for (c, s), kw in zip(keys, values, strict=True)]
    rows += [*random.sample(rows, 3), *(f"{c},{s},9,estimated" for c, s in random.sample(keys, 3))]
    random.shuffle(rows)
    cut = random.randint(1, len(rows) - 1)
    files = [read(lines("cpe,start,import_kw,status", *part)) for part in (rows[:cut], rows[cut:])]
    expected = [
        (*key, half_up(kw * 1000), None, False) for key, kw in zip(keys, values, strict=True)
    ]
    for order in (files, files[::-1]):
        assert [(s.cpe, *row) for s in combine(order) for row in listed(s)] == expected


@seeded
@given(days, st.sampled_from([",", ";", "\t"]), st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]))
def test_any_days_export_reads_back_wherever_its_blocks_are_cut(day, separator, encoding):
    period = Period.of_day(day)
    ends = [start_of(quarter + 1).astimezone(LISBON) for quarter in period]
    rows = [[f"{e:%Y/%m/%d}", f"{e:%H:%M}", f"{n},5", "Real"] for n, e in enumerate(ends)]
    data = as_csv([["Funções"], HOME, *rows], separator, encoding, "\r\n")
    with (
        mock.patch.multiple(delimited, FIRST_CHUNK_BYTES=201, CHUNK_BYTES=600 + day.day),
        mock.patch.object(sheets, "CHUNK_BYTES", 600),
    ):
        (series,) = read(data, cpe=CPE).series
    assert series.quarters.tolist() == list(period)
    assert series.net_w.tolist() == [1000 * n + 500 for n in range(len(period))]


@seeded
@given(st.integers(0, 10**8), st.sampled_from(["0", "0.000000001", "-0.000000000001"]))
def test_energy_rounds_exactly_at_and_around_half_a_watt(watts, nudge):
    kwh = (Decimal(watts) + Decimal("0.5")) / 4000 + Decimal(nudge)
    data = lines("start,export_kwh", f"2026-01-01T00:00Z,{kwh:f}")
    assert list(powers(data, cpe=CPE).values()) == [-half_up(kwh * 4000)]


@seeded
@given(days, st.lists(st.integers(-(2 * 10**9), 2 * 10**9), min_size=92, max_size=92))
def test_a_packed_day_unpacks_to_its_readings(day, values):
    series = series_from(utc_text(start_of(Period.of_day(day).start)), values)
    changed, _ = apply_readings(series, {})
    grid = DayGrid.empty(1)
    grid.unpack(0, changed[day])
    assert (list(changed), grid.net_w[0, :92].tolist()) == ([day], values)
    assert apply_readings(series, changed)[0] == {}


@settings(seeded, max_examples=150)
@given(st.integers(0, 200), st.integers(0, 9), st.text('019,;.:/-" \n\rTZe\x00é٣', max_size=4))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(at, length, junk):
    data = export("2025/02/03 10:15 1.5 Real", "2025/02/03 10:30 2 Real")
    try:
        outcome = read(data[:at] + junk.encode() + data[at + length :]).series
    except Refusal as refusal:
        outcome = "meter.csv" in str(refusal)
    assert outcome
