"""What a baseline's errors would do to payments and tests, on days when nobody did anything."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from math import ceil

import numpy as np

from baseline.rules.inputs import Activation
from baseline.rules.replay import Trial
from flex.assets.rules import Direction
from flex.calendar.rules import (
    MINUTES_IN_A_DAY,
    ONE_DAY,
    Calendar,
    Days,
    Period,
    quarters_at_clock,
    start_of,
)
from flex.numbers import divide
from flex.parameters.rules import SettlementParameters
from settlement.payments.rules.utilisation import valued_energy
from tenders.contracts.rules import Product, Window

MOST_TRIALS = 60
LEAST_TRIALS = 10
"""With fewer, the figures are shown with a warning."""
RELIABLE_PERCENT = 90
_TRIAL_QUARTERS = 8
_NOTICE = timedelta(minutes=15)


@dataclass(frozen=True)
class Quality:
    trials: int
    bias_w: int
    """The mean of baseline less measured, positive where it favours the provider."""
    error_w: int
    """The mean absolute error of a quarter-hour."""
    idle_share: Fraction
    idle_best_share: Fraction
    """What doing nothing earns of the full utilisation payment: overall, and at its best."""
    exact_share: Fraction
    """What delivering exactly earns of it."""
    paid_chance: Fraction
    """That exact delivery is valued in every quarter-hour of an instruction."""
    pass_chance: Fraction
    reliable_w: int | None
    """The least power whose exact delivery passes nine tests in ten, if any does."""


def imaginary_activations(
    *,
    windows: Sequence[Window],
    product: Product,
    days: Days,
    calendar: Calendar,
    parameters: SettlementParameters,
) -> Iterator[Activation]:
    """Yield up to two hours in each window of each day, the latest day first.

    The start moves an hour along the window from day to day, so that all of it is tried.
    """
    for day in reversed(list(days)):
        periods = {_period_in(one, day) for one in windows if one.opens_on(day, calendar)}
        for period in sorted(filter(None, periods)):
            issued_at = start_of(period.start) - _NOTICE
            yield Activation(period, issued_at, product is not Product.DYNAMIC, parameters)


def in_any_month(windows: Sequence[Window]) -> list[Window]:
    return [replace(window, months=frozenset(range(1, 13))) for window in windows]


def judge(
    trials: Sequence[Trial], *, power_w: int, direction: Direction, parameters: SettlementParameters
) -> Quality:
    """There is at least one trial, and the power is at least 4 W."""
    favours = [(direction.sign * trial.error_w).tolist() for trial in trials]
    every = np.concatenate(favours)
    target = divide(power_w, 4)

    def valued(moved_w: int) -> list[list[int]]:
        achieved = [[abs(divide(moved_w + one, 4)) for one in row] for row in favours]
        return [
            [valued_energy(achieved_wh=wh, target_wh=target, parameters=parameters) for wh in row]
            for row in achieved
        ]

    idle, exact = valued(0), valued(power_w)
    passes = [_passes(row, power_w, parameters) for row in favours]
    return Quality(
        trials=len(trials),
        bias_w=divide(int(every.sum()), len(every)),
        error_w=divide(int(np.abs(every).sum()), len(every)),
        idle_share=Fraction(sum(map(sum, idle)), target * len(every)),
        idle_best_share=max(Fraction(sum(row), target * len(row)) for row in idle),
        exact_share=Fraction(sum(map(sum, exact)), target * len(every)),
        paid_chance=Fraction(sum(map(all, exact)), len(trials)),
        pass_chance=Fraction(sum(passes), len(trials)),
        reliable_w=_reliable_w(favours, parameters),
    )


def _period_in(window: Window, day: date) -> Period | None:
    minutes = window.minutes
    first, end = ceil(minutes.start / 15), ceil(minutes.stop / 15)
    length = min(end - first, _TRIAL_QUARTERS)
    starts = [*range(first, end - length, 4), end - length]
    later, minute = divmod(15 * starts[day.toordinal() % len(starts)], MINUTES_IN_A_DAY)
    quarters = quarters_at_clock(day + later * ONE_DAY, minute)
    return Period(quarters[0], quarters[0] + length) if quarters else None


def _passes(favours_w: Sequence[int], power_w: int, parameters: SettlementParameters) -> bool:
    """Criteria b, c and e, for a unit that moves by exactly the power asked."""
    target = divide(power_w, 4)
    lower, upper = parameters.lower_band_percent * target, parameters.upper_band_percent * target
    return all(lower <= 100 * divide(power_w + one, 4) <= upper for one in favours_w)


def _reliable_w(favours: Sequence[Sequence[int]], parameters: SettlementParameters) -> int | None:
    room = (parameters.upper_band_percent - 100, 100 - parameters.lower_band_percent)
    least = []
    for row in favours:
        strays = (max(*row, 0), -min(*row, 0))
        if all(margin or not stray for stray, margin in zip(strays, room, strict=True)):
            needs = (Fraction(100 * s, m) for s, m in zip(strays, room, strict=True) if s)
            least.append(ceil(max(needs, default=0)))
    enough = ceil(Fraction(RELIABLE_PERCENT * len(favours), 100))
    return sorted(least)[enough - 1] if len(least) >= enough else None
