"""A battery that earns 3 € a day for availability and 30 € for an instruction delivered exactly."""

import itertools
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import Days
from settlement.disputes.operations import open_dispute
from settlement.earnings.months import month_after
from settlement.runs.operations import run_settlement
from settlement.statements.kinds import kind_of
from settlement.statements.operations import approve_month, prepare_month
from tenders.contracts.operations import record_contract
from tenders.contracts.rules import DayType, Product, Service, Window
from tests.settlement.stored_market import instruct, march, read

MARCH, APRIL, MAY = (date(2026, month, 1) for month in (3, 4, 5))
TWO_DAYS = Days(date(2026, 3, 16), date(2026, 3, 17))
_numbers = itertools.count(3_000_000_000_001)


def after(month):
    """Return the third of the next month."""
    following = month_after(month)
    return datetime(following.year, following.month, 3, 9, tzinfo=UTC)


def batteries(provider, count=1, days=TWO_DAYS, code=None, **terms):
    sites = [Site(cpe_for(next(_numbers)), Technology.STORAGE, 500_000) for _ in range(count)]
    window = Window(frozenset(range(1, 13)), DayType.ALL, 18 * 60, 21 * 60)
    usual = {"availability_price": Decimal(10), "utilisation_price": Decimal(300)}
    return record_contract(
        code=code or f"U{next(_numbers) % 10_000}",
        provider=provider,
        assets=[record_asset(site=one, provider=provider, by=SYSTEM) for one in sites],
        product=Product.SECURE,
        direction=Direction.UP,
        flexible_w=100_000,
        service=Service(days, (window,)),
        by=SYSTEM,
        **usual | terms,
    )


def deliver(instruction, kw, asset=0):
    cpe = instruction.contract.assets.order_by("pk")[asset].cpe
    read(cpe, instruction.start, instruction.end, -kw)


def called(contract, kw=100, start=None, code="I1"):
    """Return an instruction of 100 kW for an hour. With `kw=None` its readings are missing."""
    instruction = instruct(contract, start or march(16, 18), code)
    if kw is not None:
        deliver(instruction, kw)
    return instruction


def settle(month=MARCH):
    assert not run_settlement(now=after(month) - timedelta(hours=1), by=SYSTEM).failures.exists()


def prepare(month=MARCH, by=SYSTEM):
    return prepare_month(kind=kind_of("flexibility"), month=month, now=after(month), by=by)


def approve(closing, by=SYSTEM):
    return approve_month(closing=closing, now=after(closing.month), by=by)


def close(month=MARCH):
    """Settle, prepare and approve, and return the month's statements."""
    settle(month)
    return list(approve(prepare(month)).statements.order_by("number"))


def a_statement(provider):
    called(batteries(provider))
    return close()[0]


def a_line(provider):
    return a_statement(provider).lines.get(heading="utilisation")


def a_dispute(provider, line=None):
    line = line or a_line(provider)
    return open_dispute(line=line, text="We delivered more.", now=after(MARCH), by=SYSTEM)
