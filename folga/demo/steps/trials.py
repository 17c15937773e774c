"""The winners' qualification tests. Their verdicts are left to settlement."""

from datetime import timedelta

import numpy as np

from flex.access.roles import SYSTEM
from flex.assets.rules import Technology
from flex.calendar.rules import Period
from folga.demo.calls import DAIRY, DYEWORKS, FOUNDRY, GLASSWORKS, PARK_BATTERY
from folga.demo.context import Demo
from folga.demo.market import Plant
from folga.demo.simulation.timeline import at
from tenders.dispatch.operations import answer_instruction
from tenders.qualification.operations import schedule_test

_WHOLE = (0.96, 1.03, 1, 0.98)
_NOISE_KEPT = 0.25


def build(demo: Demo) -> None:
    for plant in (GLASSWORKS, FOUNDRY, DYEWORKS, DAIRY):
        _steady(demo, plant)
    _hold(demo, GLASSWORKS, -12, _WHOLE)
    _hold(demo, FOUNDRY, -11, (0.2, 0.8, 1, 1))
    _hold(demo, FOUNDRY, -7, (1, 0.9, 0.35, 0.2))
    _hold(demo, DYEWORKS, -6, _WHOLE)
    _hold(demo, PARK_BATTERY, -4, _WHOLE)
    _hold(demo, DAIRY, -8, _WHOLE)


def _steady(demo: Demo, plant: Plant) -> None:
    """Keep a site close to its usual day, so that no verdict turns on the date's noise."""
    net_w, timeline = demo.net_w[plant.name], demo.timeline
    slots = (4 * timeline.hour).astype(int) + 96 * timeline.working
    usual_w = (np.bincount(slots, net_w) / np.bincount(slots))[slots]
    net_w[:] = usual_w + _NOISE_KEPT * (net_w - usual_w)


def _hold(demo: Demo, plant: Plant, offset: int, shares: tuple[float, ...]) -> None:
    contract, day = demo.awards[plant.name].contract, demo.working_day(offset)
    period, issued_at = Period.covering(at(day, 10), at(day, 11)), at(day, 9.75)
    test = schedule_test(contract=contract, period=period, now=issued_at, by=SYSTEM)
    net_w = demo.net_w[plant.name][demo.timeline.places(period)]
    if plant.technology is Technology.STORAGE:
        net_w[:] = 0
    net_w -= test.power_w * np.array(shares)
    answered_at = issued_at + timedelta(minutes=3)
    answer_instruction(instruction=test, accept=True, now=answered_at, by=SYSTEM)
