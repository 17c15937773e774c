import pytest

from baseline.rules.explanation import Lack, Pending, Reason
from baseline.rules.unit import method_of
from flex.assets.rules import Site, Technology
from tests.baseline.scene import BATTERY, CHP, LOAD, OTHER_LOAD, SOLAR, at, period


@pytest.mark.parametrize(
    ("technology", "without_programme", "with_programme"),
    [
        ("storage", "zero", "zero"),
        ("solar", "neighbours", "programme"),
        ("wind", "neighbours", "programme"),
        ("hydro", "neighbours", "programme"),
        ("chp", "history", "programme"),
        ("other_generation", "history", "programme"),
        ("load", "history", "history"),
        ("ev_charging", "history", "history"),
    ],
)
def test_an_asset_takes_the_first_method_that_fits(technology, without_programme, with_programme):
    methods = [method_of(Site("", Technology(technology), 1, None, has)) for has in (False, True)]
    assert methods == [without_programme, with_programme]


def test_storage_has_a_baseline_of_zero_whatever_it_did_before(scene):
    scene.flat(BATTERY, 5000)
    baseline = scene.baseline(BATTERY, count=2)
    assert (baseline.values_w, baseline.adjustment_quarters) == ([0, 0], ())


@pytest.mark.parametrize(
    ("before", "adjustment"),
    [([104] + [100] * 7, 1), ([96] + [100] * 7, -1), ([103] + [100] * 7, 0), ([9100] * 8, 9000)],
)
def test_the_adjustment_is_a_rounded_mean_of_either_sign_with_no_cap(scene, before, adjustment):
    scene.flat(LOAD, 100)
    scene.read(LOAD, "2026-03-16 16:00", before)
    assert scene.baseline(LOAD).values_w == [100 + adjustment]


@pytest.mark.parametrize(("dynamic", "expected"), [(False, -170), (True, -190)])
def test_a_mixed_unit_sums_its_parts_and_dynamic_adjusts_only_neighbours(scene, dynamic, expected):
    scene.flat(LOAD, 100)
    scene.read(LOAD, "2026-03-16 16:00", [120] * 8)  # VR 100, FA 20.
    scene.neighbours(20, -50)
    scene.flat(SOLAR, -90)  # VR −50, FA −40.
    scene.programme("provider", "2026-03-15 12:00", [200])  # VR −200.
    assert scene.baseline(LOAD, SOLAR, CHP, BATTERY, dynamic=dynamic).values_w == [expected]


def test_the_adjustment_steps_over_instructions_on_any_of_the_units_assets(scene):
    scene.flat(LOAD, 100)
    scene.read(LOAD, "2026-03-16 17:00", [0] * 3)
    scene.instruct(LOAD, "2026-03-16 17:00", 2)
    scene.instruct(BATTERY, "2026-03-16 17:15", 2)
    scene.instruct(OTHER_LOAD, "2026-03-16 16:00")
    baseline = scene.baseline(LOAD, BATTERY)
    assert baseline.adjustment_quarters == (*period("2026-03-16 15:15", 7), at("2026-03-16 17:45"))
    assert baseline.values_w == [100]


def test_a_missing_adjustment_reading_is_not_taken_for_zero(scene):
    scene.flat(LOAD, 100)
    scene.forget(LOAD, "2026-03-16 16:00")
    lack = Lack("load", (at("2026-03-16 16:00"),))
    assert scene.baseline(LOAD) == Pending(Reason.MISSING_READINGS, (lack,))
    assert scene.baseline(LOAD, dynamic=True).values_w == [100]


def test_pending_reasons_come_in_their_order_as_each_is_mended(scene):
    def reason():
        return scene.baseline(LOAD, SOLAR, CHP).reason

    scene.flat(LOAD, 100, first="2026-03-10")
    assert reason() == "missing_readings"
    scene.flat(SOLAR, -50)
    assert reason() == "missing_programme"
    scene.programme("reference", "2026-03-15 12:00", [200])
    assert reason() == "few_neighbours"
    scene.neighbours(20, -50)
    assert reason() == "short_history"
