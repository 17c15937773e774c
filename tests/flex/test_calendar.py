from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flex.calendar import rules
from flex.calendar.rules import ONE_DAY, Calendar, Days, Period, quarter_at, start_of

law = settings(derandomize=True, database=None, deadline=None)
any_day = st.dates(rules.FIRST_DAY, rules.LAST_DAY)
near_day = st.dates(date(2026, 3, 20), date(2026, 4, 5))
some_days = st.builds(Days, near_day, near_day)
periods = st.builds(lambda a, n: Period(a, a + n), st.integers(0, 20), st.integers(0, 10))
instants = st.integers(0, 7200).map(lambda n: start_of(1_970_000) + timedelta(seconds=n))


@pytest.mark.parametrize(("day", "count"), [((3, 29), 92), ((3, 30), 96), ((10, 25), 100)])
def test_a_day_has_92_96_or_100_quarter_hours(day, count):
    assert len(Period.of_day(date(2026, *day))) == count


def test_a_summer_day_starts_at_23_utc():
    instant = datetime(2026, 6, 30, 23, tzinfo=UTC)
    assert rules.local_time(quarter_at(instant)) == (date(2026, 7, 1), 0)
    assert rules.day_at(instant - timedelta(seconds=1)) == date(2026, 6, 30)
    assert rules.utc_text(instant.astimezone(rules.LISBON)) == "2026-06-30T23:00:00Z"


def test_half_past_one_is_skipped_in_spring_and_repeated_in_autumn():
    assert rules.quarters_at_clock(date(2026, 3, 29), 90) == ()
    assert [start_of(q) for q in rules.quarters_at_clock(date(2026, 10, 25), 90)] == [
        datetime(2026, 10, 25, hour, 30, tzinfo=UTC) for hour in (0, 1)
    ]


def test_there_are_thirteen_national_holidays_and_carnival_is_not_one():
    assert " ".join(f"{day:%m-%d}" for day in sorted(rules.national_holidays(2026))) == (
        "01-01 04-03 04-05 04-25 05-01 06-04 06-10 08-15 10-05 11-01 12-01 12-08 12-25"
    )


def test_the_operator_can_add_a_holiday():
    carnival = date(2026, 2, 17)
    assert Calendar().is_working(carnival)
    assert not Calendar(frozenset({carnival})).is_working(carnival)


def test_counting_working_days_steps_over_easter():
    assert Calendar().add_working_days(date(2026, 4, 1), 5) == date(2026, 4, 9)


@law
@given(any_day)
def test_days_tile_time_and_each_quarter_hour_is_found_at_its_clock_time(day):
    whole = Period.of_day(day)
    assert whole.end == Period.of_day(day + ONE_DAY).start
    assert whole.days == Days(day, day)
    assert all(q in rules.quarters_at_clock(*rules.local_time(q)) for q in whole)


@law
@given(any_day)
def test_a_month_holds_its_own_days_and_no_others(day):
    month = Days.month_of(day)
    assert {(one.year, one.month) for one in month} == {(day.year, day.month)}
    assert month.first.day == (month.last + ONE_DAY).day == 1
    assert month.period.days == month


@law
@given(periods, periods, st.integers(-1, 31))
def test_periods_behave_as_sets_of_quarter_hours(one, other, quarter):
    assert one.overlaps(other) == bool(set(one) & set(other))
    assert (quarter in one) == (quarter in set(one))
    assert len(one) == len(set(one))


@law
@given(some_days, some_days, near_day)
def test_days_behave_as_sets_even_when_empty(one, other, day):
    assert set(one & other) == set(one) & set(other)
    assert one.overlaps(other) == bool(set(one) & set(other))
    assert (day in one) == (day in set(one))
    assert len(one) == len(set(one))


@law
@given(st.lists(instants, min_size=2, max_size=2, unique=True).map(sorted))
def test_a_span_covers_the_quarter_hours_it_touches_and_holds_those_wholly_inside(span):
    start, end = span
    near = {q: (start_of(q), start_of(q + 1)) for q in range(1_969_999, 1_970_010)}
    assert set(Period.covering(*span)) == {q for q, (a, b) in near.items() if a < end and start < b}
    assert set(Period.within(*span)) == {q for q, (a, b) in near.items() if start <= a and b <= end}
