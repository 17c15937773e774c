"""The instruction starts on 16 March at 18:00, and was issued at 17:00."""

import pytest

from baseline.rules.explanation import Lack, Pending, Reason
from baseline.rules.programme import discrepancies
from flex.parameters.rules import SettlementParameters
from tests.baseline.scene import CHP, START, at, moment, period

EVE, MORNING, NOON = "2026-03-15 12:00", "2026-03-16 08:00", "2026-03-16 12:00"


def faults(scene, *, in_window=False, instructed=False, **parameters):
    hour = period(START, 4)
    found = discrepancies(
        CHP.cpe,
        scene.records().programmes[CHP.cpe],
        quarters=hour,
        in_window=hour if in_window else (),
        services=[(hour, moment("2026-03-16 17:00"))] * instructed,
        parameters=SettlementParameters(**parameters),
    )
    return [one.fault for one in found]


def test_the_baseline_is_minus_the_last_version_dated_strictly_before_the_issue(scene):
    scene.programme("provider", EVE, [100, 110])
    scene.programme("provider", "2026-03-16 16:59:59", [200])
    scene.programme("provider", "2026-03-16 17:00", [300, 300])
    assert scene.baseline(CHP, count=2).values_w == [-200, -110]


def test_an_hourly_value_holds_for_its_four_quarter_hours(scene):
    scene.programme("provider", EVE, [100, 200], minutes=60)
    assert scene.baseline(CHP, count=5).values_w == [-100] * 4 + [-200]


@pytest.mark.parametrize(
    ("source", "dated"), [("provider", EVE), ("reference", EVE), ("reference", "2026-03-17 09:00")]
)
def test_of_two_versions_with_one_date_the_later_stored_counts(scene, source, dated):
    scene.programme(source, dated, [200])
    scene.programme(source, dated, [100])
    assert scene.baseline(CHP).values_w == [-100]


def test_with_nothing_declared_the_last_reference_before_the_issue_counts(scene):
    for dated, power in ((NOON, 200), (EVE, 100), ("2026-03-16 17:30", 300)):
        scene.programme("reference", dated, [power])
    assert scene.baseline(CHP).values_w == [-200]


def test_with_no_reference_before_the_issue_the_earliest_counts(scene):
    scene.programme("reference", "2026-03-17 09:00", [200])
    scene.programme("reference", "2026-03-16 17:30", [100])
    assert scene.baseline(CHP).values_w == [-100]


@pytest.mark.parametrize(
    ("declared", "reference", "expected"), [(15, 60, -2), (60, 60, -1), (60, 15, -1), (15, 15, -1)]
)
def test_only_an_hourly_reference_overrides_quarter_hours(scene, declared, reference, expected):
    scene.programme("provider", EVE, [1], minutes=declared)
    scene.programme("reference", EVE, [2], minutes=reference)
    assert scene.baseline(CHP).values_w == [expected]


def test_a_quarter_hour_that_no_version_covers_leaves_the_instruction_pending(scene):
    scene.programme("provider", EVE, [100])
    lack = Lack("chp", (at(START) + 1,))
    assert scene.baseline(CHP, count=2) == Pending(Reason.MISSING_PROGRAMME, (lack,))


def test_a_version_that_was_untrue_when_sent_is_a_discrepancy_beyond_the_tolerance(scene):
    scene.programme("reference", EVE, [100])
    scene.programme("provider", MORNING, [101])
    assert faults(scene) == ["untrue"]
    assert faults(scene, programme_tolerance_w=1) == []


@pytest.mark.parametrize(("mended", "expected"), [("17:59:59", []), ("18:00:00", ["untrue"])])
def test_a_version_can_be_mended_until_the_quarter_hour_starts(scene, mended, expected):
    scene.programme("reference", EVE, [100])
    scene.programme("provider", MORNING, [101])
    scene.programme("provider", f"2026-03-16 {mended}", [100])
    assert faults(scene) == expected


@pytest.mark.parametrize(
    ("published", "instructed", "expected"),
    [("15:59:59", True, ["stale"]), ("16:00:00", True, []), ("15:59:59", False, [])],
)
def test_a_version_is_stale_only_in_an_instruction_issued_over_an_hour_after_the_market_moved(
    scene, published, instructed, expected
):
    scene.programme("reference", EVE, [100])
    scene.programme("provider", MORNING, [100])
    scene.programme("reference", f"2026-03-16 {published}", [150])
    assert faults(scene, instructed=instructed) == expected


def test_a_version_sent_within_that_hour_is_checked_at_its_own_date(scene):
    scene.programme("reference", EVE, [100])
    scene.programme("reference", "2026-03-16 16:20", [150])
    scene.programme("provider", "2026-03-16 16:30", [150])
    assert faults(scene, instructed=True) == []


def test_declaring_nothing_is_a_discrepancy_only_in_a_window_that_a_reference_covers(scene):
    scene.programme("reference", EVE, [100, 100])
    assert faults(scene, in_window=True) == ["undeclared"] * 2
    assert faults(scene, instructed=True) == []


@pytest.mark.parametrize(
    ("quarters", "count"), [([90, 110, 80, 120], 0), ([90, 110], 0), ([90, 110, 80, 121], 4)]
)
def test_against_an_hourly_version_exact_means_over_the_shared_part_count(scene, quarters, count):
    scene.programme("reference", EVE, [100], minutes=60)
    scene.programme("provider", MORNING, quarters)
    assert faults(scene) == ["untrue"] * count
