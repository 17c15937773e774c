from datetime import date

import pytest

from flex.calendar.rules import Calendar
from tenders.contracts.rules import DayType, Service, Window
from tests.baseline.scene import days, period


def window(start, end, day_type=DayType.ALL, months=range(1, 13)):
    return Window(frozenset(months), day_type, 60 * start, 60 * end)


def quarters(day, *windows, first="2025-01-01", last="2026-12-31", holidays=()):
    service = Service(days(first, last), windows)
    return service.quarters_on(date.fromisoformat(day), Calendar(frozenset(holidays)))


def test_a_window_includes_its_start_but_not_its_end():
    assert quarters("2026-07-01", window(18, 21)) == set(period("2026-07-01 17:00Z", 12))


def test_overlapping_windows_count_once():
    assert len(quarters("2026-07-01", window(18, 21), window(20, 22))) == 16


@pytest.mark.parametrize("whole", [window(0, 24), window(0, 0), window(6, 6)])
@pytest.mark.parametrize(
    ("day", "count"), [("2026-03-29", 92), ("2026-03-30", 96), ("2026-10-25", 100)]
)
def test_a_window_round_the_clock_has_every_real_quarter_hour(whole, day, count):
    assert len(quarters(day, whole)) == count


@pytest.mark.parametrize(("day", "count"), [("2026-03-29", 0), ("2026-10-25", 8)])
def test_the_hour_of_the_clock_change_counts_never_or_twice(day, count):
    assert len(quarters(day, window(1, 2))) == count


def test_the_day_on_which_a_night_window_opens_decides_its_day_type():
    nights = window(22, 1, DayType.WORKING)
    assert quarters("2026-03-14", nights) == set(period("2026-03-14 00:00", 4))  # Saturday.
    assert quarters("2026-03-16", nights) == set(period("2026-03-16 22:00", 8))  # Monday.


def test_the_day_on_which_a_night_window_opens_decides_its_month():
    march = window(22, 1, months=[3])
    assert [len(quarters(day, march)) for day in ("2026-03-01", "2026-04-01")] == [8, 4]


def test_a_night_window_outlasts_the_contracts_last_day_but_does_not_precede_its_first():
    contract = {"first": "2026-05-11", "last": "2026-05-12"}
    counts = [len(quarters(f"2026-05-{day}", window(22, 1), **contract)) for day in range(10, 15)]
    assert counts == [0, 8, 12, 4, 0]


def test_holidays_open_the_non_working_windows():
    both = window(8, 9, DayType.WORKING), window(10, 12, DayType.NON_WORKING)
    assert len(quarters("2026-06-10", *both)) == 8
    assert len(quarters("2026-02-17", *both)) == 4
    assert len(quarters("2026-02-17", *both, holidays=[date(2026, 2, 17)])) == 8
