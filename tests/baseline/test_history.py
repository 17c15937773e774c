from datetime import date, timedelta

import pytest

from baseline.rules.explanation import DayFate, Lack, Pending, Reason
from flex.calendar.rules import Calendar
from tests.baseline.scene import LOAD, OTHER_LOAD, WORKING_DAYS, days

CANDIDATE = (DayFate.KEPT, DayFate.HIGHEST, DayFate.LOWEST)


def dated(baseline, *fates):
    return [str(one.day) for one in baseline.parts[0].days if one.fate in fates]


def evenings(scene, *values, site=LOAD):
    """Give the ten working days their readings from 18:00, most recent first."""
    for day, row in zip(WORKING_DAYS, zip(*values, strict=True), strict=True):
        scene.read(site, f"{day} 18:00", row)


def test_a_working_day_averages_ten_days_without_the_highest_and_the_lowest(scene):
    evenings(scene, [101, 102, 103, 110, 104, 105, 95, 106, 107, 108])
    baseline = scene.baseline(LOAD, dynamic=True)
    assert baseline.values_w == [105]  # 836 / 8 = 104.5, and a half goes up.
    assert dated(baseline, DayFate.HIGHEST, DayFate.LOWEST) == ["2026-03-10", "2026-03-05"]


def test_a_negative_half_is_rounded_away_from_zero(scene):
    evenings(scene, [-101, -102, -103, -110, -104, -105, -95, -106, -107, -108])
    assert scene.baseline(LOAD, dynamic=True).values_w == [-105]


def test_a_holiday_takes_four_non_working_days_and_keeps_two(scene):
    # Friday 1 May is a holiday; 3 April is too far back to be needed.
    scene.flat(LOAD, 999, "2026-04-01", "2026-05-01")
    for day, power in (("26", 10), ("25", 20), ("19", 30), ("18", 50)):
        scene.read(LOAD, f"2026-04-{day} 18:00", [power])
    assert scene.baseline(LOAD, start="2026-05-01 18:00", dynamic=True).values_w == [25]


def test_an_extra_holiday_is_not_a_working_candidate(scene):
    scene.flat(LOAD, 100)
    scene.calendar = Calendar(frozenset({date(2026, 3, 12)}))
    assert dated(scene.baseline(LOAD), *CANDIDATE) == [
        "2026-03-13",
        *WORKING_DAYS[2:],
        "2026-02-27",
    ]


def test_among_equal_days_the_oldest_is_the_highest_and_the_next_oldest_the_lowest(scene):
    scene.flat(LOAD, 100)
    baseline = scene.baseline(LOAD)
    assert dated(baseline, DayFate.HIGHEST) == ["2026-03-02"]
    assert dated(baseline, DayFate.LOWEST) == ["2026-03-03"]


def test_days_are_ranked_by_the_activation_alone(scene):
    scene.flat(LOAD, 100)
    scene.read(LOAD, "2026-03-12 16:00", [9000] * 8)
    scene.read(LOAD, "2026-03-11 18:00", [150, 60])
    scene.read(LOAD, "2026-03-10 18:00", [190, 5])
    baseline = scene.baseline(LOAD, count=2)
    assert dated(baseline, DayFate.HIGHEST) == ["2026-03-11"]  # 210 against 200.
    assert dated(baseline, DayFate.LOWEST) == ["2026-03-10"]  # 195.


@pytest.mark.parametrize(
    ("spike", "expected"),
    [
        (17_000, 10_875),  # 0.6745 × 7,000 = 3.5 × 1,349 exactly, so it stays: 87,000 / 8.
        (17_001, 10_000),  # Left out: 70,000 / 7.
    ],
)
def test_a_kept_value_is_left_out_only_above_the_score(scene, spike, expected):
    # Over all ten days the median is 10,000 and the MAD 1,349. The second column picks the two
    # oldest days to drop.
    first = [spike, 10_000, 10_000, 10_000, 8651, 8651, 11_349, 11_349, 8651, 8651]
    evenings(scene, first, [50_000] * 8 + [0, 100_000])
    assert scene.baseline(LOAD, count=2, dynamic=True).values_w == [expected, 50_000]


def test_nothing_is_left_out_when_the_mad_is_zero(scene):
    evenings(scene, [100] * 8 + [900, 950])
    assert scene.baseline(LOAD, dynamic=True).values_w == [200]  # (7 × 100 + 900) / 8


def test_a_day_with_an_instruction_at_any_hour_is_skipped(scene):
    scene.flat(LOAD, 100)
    scene.instruct(LOAD, "2026-03-10 23:45", 2)
    scene.instruct(LOAD, "2026-03-04 23:00", 4)  # Ends at midnight, so spares the 5th.
    scene.instruct(OTHER_LOAD, "2026-03-13 18:00")
    skipped = dated(scene.baseline(LOAD), DayFate.EVENT_DAY)
    assert skipped == ["2026-03-11", "2026-03-10", "2026-03-04"]


def test_a_gap_skips_a_day_only_where_a_reading_is_needed(scene):
    scene.flat(LOAD, 100)
    scene.forget(LOAD, "2026-03-13 16:00")
    scene.forget(LOAD, "2026-03-12 15:45")
    assert dated(scene.baseline(LOAD), DayFate.MISSING_READINGS) == ["2026-03-13"]
    assert dated(scene.baseline(LOAD, dynamic=True), DayFate.MISSING_READINGS) == []


def test_a_night_activation_maps_across_midnight_and_takes_its_first_days_type(scene):
    scene.flat(LOAD, 100, first="2026-02-16")
    for day in days("2026-02-16", "2026-03-13"):
        scene.read(LOAD, f"{day} 00:00", [40])
    baseline = scene.baseline(LOAD, start="2026-03-13 23:45", count=2, dynamic=True)
    assert baseline.values_w == [100, 40]
    # Thursday's night runs into Friday, the day of the activation itself.
    assert dated(baseline, DayFate.EVENT_DAY) == ["2026-03-12"]


def test_an_adjustment_that_maps_to_an_event_day_skips_the_day_after_it(scene):
    scene.flat(LOAD, 100)
    scene.instruct(LOAD, "2026-03-08 12:00")
    baseline = scene.baseline(LOAD, start="2026-03-16 00:30")
    assert dated(baseline, DayFate.EVENT_DAY) == ["2026-03-09"]


def test_a_day_on_which_the_clock_time_does_not_exist_is_skipped(scene):
    scene.flat(LOAD, 100, "2026-03-01", "2026-04-03")
    baseline = scene.baseline(LOAD, start="2026-04-03 01:30", dynamic=True)
    assert dated(baseline, DayFate.CLOCK_CHANGE) == ["2026-03-29"]


def test_a_clock_time_that_occurs_twice_maps_to_its_first_occurrence(scene):
    scene.flat(LOAD, 100, "2025-10-01", "2025-11-01")
    scene.read(LOAD, "2025-10-26 01:30+01:00", [111])
    scene.read(LOAD, "2025-10-26 01:30+00:00", [222])
    baseline = scene.baseline(LOAD, start="2025-11-01 01:30", dynamic=True)
    assert baseline.parts[0].days[0].values_w == (111,)


def test_history_follows_the_local_clock_across_a_clock_change(scene):
    for day in days("2026-03-01", "2026-03-29"):
        scene.read(LOAD, f"{day} 17:00", [1, 1, 1, 1, 70])
    assert scene.baseline(LOAD, start="2026-03-30 18:00", dynamic=True).values_w == [70]


@pytest.mark.parametrize(("back", "found"), [(366, True), (367, False)])
def test_the_walk_goes_back_366_days_and_no_further(scene, back, found):
    for day in WORKING_DAYS[:9]:
        scene.read(LOAD, f"{day} 18:00", [100])
    scene.read(LOAD, f"{date(2026, 3, 20) - timedelta(back)} 18:00", [100])
    baseline = scene.baseline(LOAD, start="2026-03-20 18:00", dynamic=True)
    if found:
        assert baseline.oldest_day == date(2025, 3, 19)
    else:
        assert baseline == Pending(Reason.SHORT_HISTORY, (Lack("load", found=9, needed=10),))


def test_assets_are_summed_before_days_are_chosen(scene):
    evenings(scene, [180] + [100] * 9)
    evenings(scene, [20] + [100] * 7 + [180, 180], site=OTHER_LOAD)
    baseline = scene.baseline(LOAD, OTHER_LOAD, dynamic=True)
    # The sums are 200 eight times and 280 twice: (7 × 200 + 280) / 8.
    assert (baseline.values_w, baseline.per_asset) == ([210], False)


@pytest.mark.parametrize(("tenth", "split"), [("2026-01-30", False), ("2026-01-29", True)])
def test_assets_with_too_few_days_in_common_by_day_45_are_taken_singly(scene, tenth, split):
    for day in (*WORKING_DAYS[:9], tenth):
        scene.read(LOAD, f"{day} 18:00", [100])
        scene.read(OTHER_LOAD, f"{day} 18:00", [30])
    baseline = scene.baseline(LOAD, OTHER_LOAD, dynamic=True)
    assert (baseline.values_w, baseline.per_asset, len(baseline.parts)) == ([130], split, 1 + split)


def test_after_a_split_each_asset_has_its_own_event_days(scene):
    scene.flat(LOAD, 100)
    scene.flat(OTHER_LOAD, 30, first="2026-01-05")
    scene.instruct(OTHER_LOAD, "2026-02-23 00:00", 14 * 96)
    load, other = scene.baseline(LOAD, OTHER_LOAD).parts
    assert (str(load.days[-1].day), str(other.days[-1].day)) == ("2026-03-02", "2026-02-16")
