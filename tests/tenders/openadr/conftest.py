from datetime import timedelta

import pytest
from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import Period
from tenders.dispatch.operations import issue_instruction
from tenders.dispatch.rules import Kind
from tests.settlement.pages.site import at, unit

NOW = at("2026-03-16 16:00")
SIX, SEVEN, EIGHT = (NOW + timedelta(hours=hours) for hours in (2, 3, 4))
VERSIONS = ("3.1.0", "3.0.1")


@pytest.fixture(autouse=True)
def _monday_afternoon(time_machine):
    time_machine.move_to(NOW)


@pytest.fixture
def contract(provider):
    """100 kW up, on the evenings of the week of 16 March 2026, when Lisbon's clock is on UTC."""
    return unit(provider, code="MOAGEM-1")


def dispatch(operation, **arguments):
    return operation(**arguments, now=timezone.now(), by=SYSTEM)


def issue(contract, days_on=0, power_w=80_500, kind=Kind.SERVICE):
    """Instruct from 18:00 to 20:00."""
    period = Period.covering(SIX + timedelta(days_on), EIGHT + timedelta(days_on))
    return dispatch(issue_instruction, contract=contract, kind=kind, period=period, power_w=power_w)
