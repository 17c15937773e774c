"""Two daily runs, yesterday's and today's, with a corrected reading between them."""

from datetime import datetime

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY
from flex.errors import Refusal
from flex.metering.operations import store_readings
from folga.demo.context import Demo
from folga.demo.market import FACTORY
from folga.demo.steps.readings import true_series
from settlement.runs.operations import run_settlement


class DemoNotSettled(Refusal):
    pass


def build(demo: Demo) -> None:
    _settle(demo.now - ONE_DAY)
    measured = true_series(demo, FACTORY.plants[0].name)
    store_readings(series=[measured], source="Synthetic correction", by=SYSTEM)
    _settle(demo.now)


def _settle(now: datetime) -> None:
    run = run_settlement(now=now, by=SYSTEM)
    if failure := run.failures.first():
        raise DemoNotSettled("The demo could not be settled: %(error)s", error=failure.error)
