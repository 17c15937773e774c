import numpy as np
import pytest

from baseline.rules.opinion import second_opinion
from tests.baseline.scene import LOAD, START, Scene, days, moment, period

FIRST = "2026-02-02"


def opinion(scene, issued="2026-03-16 16:00", count=2, **more):
    given = {"period": period(START, count), "issued_at": moment(issued), **more}
    return second_opinion([LOAD.cpe], records=scene.records(), **given)


def noisy(seed=0):
    """400 kW, 100 kW more from 18:00, and noise of up to 10 kW."""
    count = len(days(FIRST, "2026-03-16").period)
    evening = np.arange(count) % 96 >= 72
    noise = np.random.default_rng(seed).integers(-10_000, 10_001, count)
    scene = Scene()
    scene.read(LOAD, FIRST, (400_000 + 100_000 * evening + noise).tolist())
    return scene


def test_it_finds_the_usual_power_with_a_range_as_wide_as_the_noise():
    found = opinion(noisy())
    assert found.estimate_w == pytest.approx([500_000] * 2, abs=6000)
    widths = np.subtract(found.high_w, found.low_w)
    assert widths == pytest.approx([17_000] * 2, abs=4000)  # 84 % of the 20 kW that noise spans.


def test_nothing_from_the_quarter_hour_of_issue_onwards_moves_it():
    honest, inflated = noisy(), noisy()
    inflated.read(LOAD, "2026-03-16 16:00", [900_000] * 32)
    assert opinion(inflated, "2026-03-16 16:10") == opinion(honest, "2026-03-16 16:10")
    inflated.flat(LOAD, 900_000, "2026-03-14", "2026-03-16")
    assert opinion(inflated, "2026-03-14 00:00") == opinion(honest, "2026-03-14 00:00") is not None


def test_event_days_estimates_and_hours_under_another_instruction_are_not_learnt_from():
    def found(watts):
        scene = noisy()
        scene.instruct(LOAD, "2026-03-13 09:00")
        scene.flat(LOAD, watts, "2026-03-13", "2026-03-13")
        scene.read(LOAD, "2026-03-12 18:00", [watts] * 4, estimated=True)
        scene.read(LOAD, "2026-03-16 15:00", [watts] * 4)
        return opinion(scene, warned=[period("2026-03-16 15:00", 40)])

    assert found(0) == found(900_000) is not None


def test_it_follows_a_level_that_has_always_lasted_the_day():
    scene, chance = Scene(), np.random.default_rng(1)
    for day in days(FIRST, "2026-03-15"):
        scene.flat(LOAD, int(chance.integers(300_000, 500_000)), str(day), str(day))
    scene.flat(LOAD, 600_000, "2026-03-16", "2026-03-16")
    assert opinion(scene).estimate_w == pytest.approx([600_000] * 2, abs=10_000)


def test_a_week_of_readings_gives_no_opinion():
    scene = Scene()
    scene.flat(LOAD, 400_000, "2026-03-09")
    assert opinion(scene) is None
    assert opinion(Scene()) is None
