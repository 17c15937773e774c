"""Instructs the solar and wind units when the weather would congest the grid."""

from datetime import date

from flex.calendar.rules import ONE_DAY, Days, Period
from folga.demo.context import Demo
from folga.demo.market import SOLAR, WIND, Unit
from folga.demo.script import Scene
from folga.demo.simulation.timeline import at
from folga.demo.steps.instructions import play


def build(demo: Demo) -> None:
    _curtail_weekly(demo, SOLAR, start=12, end=14, story="sun")
    _curtail_weekly(demo, WIND, start=2, end=5, story="wind")


def _curtail_weekly(demo: Demo, unit: Unit, *, start: int, end: int, story: str) -> None:
    """Take each week's strongest day, and ask for what the plant can give up, in tenths."""

    def least_output_w(day: date) -> float:
        places = demo.timeline.places(Period.covering(at(day, start), at(day, end)))
        return -demo.undisturbed_w[unit.plants[0].name][places].max()

    # A night's window opens on the evening before, so the contract's first night has none.
    days = list(Days(demo.contracts[unit.code].first_day + ONE_DAY, demo.timeline.days.last))
    for first in range(0, len(days), 7):
        day = max(days[first : first + 7], key=least_output_w)
        share = min(int(7 * least_output_w(day) / unit.flexible_w), 10) / 10
        if share >= 0.5:
            play(demo, Scene(unit, 0, start, end, story, share=share), day)
