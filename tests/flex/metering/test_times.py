import pytest

from flex.metering.reading import NeedsDateOrder, NeedsDecimalMark, NeedsLabels
from flex.metering.reading.errors import ImpossibleTime, WrongInterval
from tests.flex.metering.samples import CPE, export, lines, powers, read

CLOCKS = [f"{minutes // 60:02}:{minutes % 60:02}" for minutes in range(0, 1440, 15)]
AUTUMN = ["00:45", *CLOCKS[4:8], *CLOCKS[4:8], "02:00"]
IN_ORDER = [f"2024/10/27 {clock} {kw}" for kw, clock in enumerate(AUTUMN)]
INTERLEAVED = sorted(IN_ORDER)
STARTS = ["2024-10-26T23:30", "2024-10-26T23:45", *(f"2024-10-27T{c}" for c in CLOCKS[:8])]
EXPECTED = {start: 1000 * kw for kw, start in enumerate(STARTS)}


def october(rows):
    return export(*rows, month="outubro 2024")


@pytest.mark.parametrize("rows", [IN_ORDER, INTERLEAVED, IN_ORDER[::-1]])
def test_the_autumn_hour_reads_in_order_interleaved_and_backwards(rows):
    assert powers(october(rows)) == EXPECTED


def test_an_interleaved_autumn_hour_that_runs_backwards_is_refused():
    with pytest.raises(ImpossibleTime, match="backwards"):
        read(october(INTERLEAVED[::-1]))


@pytest.mark.parametrize("gap", range(1, 9))
def test_a_gap_in_the_autumn_hour_moves_no_other_reading(gap):
    rows = IN_ORDER[:gap] + IN_ORDER[gap + 1 :]
    assert powers(october(rows)) == {s: w for s, w in EXPECTED.items() if s != STARTS[gap]}


def test_an_empty_first_occurrence_still_counts_as_summer_time():
    assert powers(october(["2024/10/27 01:15 ", "2024/10/27 01:15 2"])) == {
        "2024-10-27T01:00": 2000
    }


def test_a_lone_autumn_time_is_summer_time_with_a_warning():
    data = lines("start,import_kw", "2024-10-27T01:15,1")
    assert powers(data, cpe=CPE) == {"2024-10-27T00:15": 1000}
    assert "read as summer time" in str(read(data, cpe=CPE).warnings[0])


def test_october_joined_twice_counts_once():
    assert powers(october(IN_ORDER) + october(INTERLEAVED)) == EXPECTED


def test_spring_goes_from_0045_to_0200_without_a_gap():
    data = export("2025/03/30 00:45 1", "2025/03/30 02:00 2", month="março 2025")
    assert powers(data) == {"2025-03-30T00:30": 1000, "2025-03-30T00:45": 2000}


def test_2400_ends_its_own_day():
    assert powers(export("2025/02/03 24:00 1")) == {"2025-02-03T23:45": 1000}


def test_days_that_run_from_0000_to_2345_need_the_users_word():
    data = export(*(f"2025/02/01 {clock} 1" for clock in CLOCKS))
    with pytest.raises(NeedsLabels, match="may be the starts"):
        read(data)
    assert min(powers(data, labels="start")) == "2025-02-01T00:00"
    assert min(powers(data, labels="end")) == "2025-01-31T23:45"
    assert "outside the period in the title" in str(read(data, labels="end").warnings[0])


def test_a_heading_that_says_start_outweighs_the_labels_option():
    data = lines("start,import_kw", "2026-01-01T10:00Z,1")
    assert powers(data, cpe=CPE, labels="end") == {"2026-01-01T10:00": 1000}
    assert "your choice was not used" in str(read(data, cpe=CPE, labels="end").warnings[0])


@pytest.mark.parametrize(
    "starts",
    [
        ["01T18:00", "02T18:00", "03T18:00"],
        ["01T18:00", "01T19:00"],
        ["01T16:00", "01T16:15", "01T17:00", "01T18:00", "01T19:00"],
    ],
)
def test_a_sparse_file_is_gaps_and_not_another_interval(starts):
    data = lines("start,import_kw", *(f"2026-01-{start}Z,1" for start in starts))
    assert list(powers(data, cpe=CPE)) == [f"2026-01-{start}" for start in starts]


@pytest.mark.parametrize(
    ("starts", "minutes"),
    [
        (["01T10:00", "01T10:30", "01T11:00"], 30),
        (["01T00:00", "02T00:00", "03T00:00"], 1440),
        ([f"01T{c}" for c in CLOCKS] + [f"02T{c}" for c in CLOCKS[::4]], 60),
    ],
)
def test_coarser_rows_are_refused_even_after_good_ones(starts, minutes):
    with pytest.raises(WrongInterval, match=f"is {minutes} minutes"):
        read(lines("start,import_kwh", *(f"2026-01-{start}Z,1" for start in starts)), cpe=CPE)


def test_day_and_month_are_asked_about_unless_something_tells_them_apart():
    data = lines("start,import_kw", "03/02/2025 10:00,1")
    with pytest.raises(NeedsDateOrder, match="row 2: “03/02/2025 10:00”"):
        read(data, cpe=CPE)
    assert list(powers(data, cpe=CPE, dates="mdy")) == ["2025-03-02T10:00"]
    assert min(powers(data + b"13/02/2025 10:15,1\n", cpe=CPE)) == "2025-02-03T10:00"
    assert min(powers(data + b"03/13/2025 10:15,1\n", cpe=CPE)) == "2025-03-02T10:00"
    assert list(powers(export("02/03/2025 10:15 1"))) == ["2025-02-03T10:00"]


@pytest.mark.parametrize(
    "days", [("03/02/25", "04/02/25"), ("2/3/25", "2/4/25"), ("25/02/03", "25/02/04")]
)
def test_days_that_run_together_show_their_order(days):
    data = lines("start,import_kw", f"{days[0]} 23:45,1", f"{days[1]} 00:00,1")
    assert list(powers(data, cpe=CPE)) == ["2025-02-03T23:45", "2025-02-04T00:00"]


def numbers(separator, *cells, **options):
    rows = (f'2026-01-01T{CLOCKS[n]}Z{separator}"{cell}"' for n, cell in enumerate(cells))
    return list(powers(lines(f"start{separator}import_kw", *rows), cpe=CPE, **options).values())


@pytest.mark.parametrize(
    ("separator", "cells", "watts"),
    [
        (",", ["1.234", "500"], [1234, 500_000]),
        (";", ["1,234", "500"], [1234, 500_000]),
        (";", ["1.234", "0.5"], [1234, 500]),
        (",", ["1,234", "0,5"], [1234, 500]),
        (";", ["1.234", "1.234,5"], [1_234_000, 1_234_500]),
        (",", ["1,234", "1,234.5"], [1_234_000, 1_234_500]),
        (";", ["1\u00a0234,5", "0.5"], [1_234_500, 500]),
    ],
)
def test_the_decimal_mark_is_the_one_that_the_file_shows(separator, cells, watts):
    assert numbers(separator, *cells) == watts


@pytest.mark.parametrize(
    ("separator", "cells"),
    [(",", ["1,234"]), (";", ["1.234", "987"]), (";", ["1.234", "0,5"]), (";", ["1.234", "1,234"])],
)
def test_a_mark_that_may_be_for_thousands_is_asked_about(separator, cells):
    with pytest.raises(NeedsDecimalMark, match="row 2"):
        numbers(separator, *cells)


def test_the_decimal_option_settles_it():
    assert numbers(";", "1.234", "987", decimal="comma") == [1_234_000, 987_000]
    assert numbers(";", "1.234", "987", decimal="point") == [1234, 987_000]
