from fractions import Fraction

import numpy as np
import pytest

from baseline.rules.replay import Trial, replay
from flex.assets.rules import Direction
from flex.calendar.rules import Calendar, Period, local_time
from flex.parameters.rules import SettlementParameters
from settlement.quality import rules
from tenders.contracts.rules import DayType, Product, Window
from tests.baseline.scene import LOAD, Scene, days

VALUES = SettlementParameters()


def judged(errors_kw, direction=Direction.UP, parameters=VALUES):
    trials = [
        Trial(Period(0, len(row)), 500_000 + 1000 * np.array(row), np.full(len(row), 500_000))
        for row in errors_kw
    ]
    return rules.judge(trials, power_w=100_000, direction=direction, parameters=parameters)


def activations(start, end, span, product=Product.SECURE):
    window = Window(frozenset({3}), DayType.WORKING, start * 60, end * 60)
    given = {"days": days(*span), "calendar": Calendar(), "parameters": VALUES}
    return list(rules.imaginary_activations(windows=[window], product=product, **given))


def test_errors_become_money_and_verdicts_by_the_60_to_140_percent_band():
    quality = judged([[0, 40], [60, -70], [-40, 0], [150, 20]])
    assert (quality.bias_w, quality.error_w) == (20_000, 47_500)
    # Idle: 60 and 70 count, and 150 counts as 100. Exact: 100, 140; 100, 0; 60, 100; 100, 120.
    assert (quality.idle_share, quality.idle_best_share) == (Fraction(230, 800), Fraction(130, 200))
    assert quality.exact_share == Fraction(720, 800)
    assert (quality.paid_chance, quality.pass_chance) == (Fraction(3, 4), Fraction(1, 2))
    assert judged([[10, 30]], Direction.DOWN).bias_w == -20_000


def test_the_reliable_power_passes_nine_trials_in_ten():
    assert judged([[kw, 0] for kw in range(1, 11)]).reliable_w == 22_500  # 9 kW is 40 % of it.
    assert judged([[-8, 2]], parameters=SettlementParameters(80, 110)).reliable_w == 40_000
    assert judged([[1]], parameters=SettlementParameters(60, 100)).reliable_w is None


@pytest.mark.parametrize(
    ("start", "end", "hours", "length"),
    [(18, 22, {18, 19, 20}, 8), (23, 2, {23, 0}, 8), (9, 10, {9}, 4)],
)
def test_trials_move_along_the_window_on_its_own_days(start, end, hours, length):
    found = activations(start, end, ("2026-02-25", "2026-03-08"))
    assert [len(one.period) for one in found] == [length] * 5
    assert {local_time(one.period.start)[1] / 60 for one in found} == hours
    assert found[0].period.start > found[-1].period.start


def test_the_replay_skips_event_days_and_gaps_and_counts_what_would_be_pending():
    scene = Scene()
    scene.flat(LOAD, 400_000, "2026-02-23", "2026-03-13")
    scene.read(LOAD, "2026-03-13 18:00", [430_000] * 4)
    scene.instruct(LOAD, "2026-03-12 03:00")
    scene.forget(LOAD, "2026-03-11 18:15")
    scene.forget(LOAD, "2026-03-10 17:00")
    tried = activations(18, 19, ("2026-03-05", "2026-03-16"))
    found = replay([LOAD], tried, scene.records(), most=60)
    assert [trial.error_w.tolist() for trial in found.trials] == [[-30_000] * 4, [0] * 4]
    assert found.pending == 1
    assert len(replay([LOAD], tried, scene.records(), most=1).trials) == 1
