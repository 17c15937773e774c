"""An earlier contract, whose months are closed: with a correction, a payment and a dispute."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
from django.contrib.auth import get_user_model

from flex.access.roles import SYSTEM, Actor
from flex.assets.operations import record_asset
from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import ONE_DAY, Days, Period
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from folga.demo.context import Demo
from folga.demo.market import AREAS, FACTORY
from folga.demo.simulation.timeline import at
from settlement.closing.kind import Flexibility
from settlement.closing.operations import review_payments
from settlement.closing.queries import results_to_review
from settlement.disputes.operations import open_dispute
from settlement.earnings.months import month_after, month_before
from settlement.runs.operations import run_settlement
from settlement.statements.invoicing import record_invoice, record_payment
from settlement.statements.models import Statement
from settlement.statements.operations import approve_month, prepare_month
from tenders.contracts.models import Contract
from tenders.contracts.operations import record_contract
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.models import Instruction
from tenders.dispatch.records import record_instruction
from tenders.dispatch.rules import Kind

_CPE = cpe_for(9999 * 10**12 + 900_001)
_POWER_KW = 400


def build(demo: Demo) -> None:
    """Close the two months before last, which leaves last month to close."""
    second = month_before(month_before(demo.today.replace(day=1)))
    first = month_before(second)
    contract = _contract(demo, Days(first, Days.month_of(second).last))
    misread = _call(contract, first.replace(day=4), kw=290)
    _call(contract, first.replace(day=18), kw=396)
    backwards = _call(contract, second.replace(day=6), kw=-310)
    late = _call(contract, second.replace(day=13), kw=None)

    paid = _close(demo, first)
    record_invoice(statement=paid, number=f"FT {first.year}/184", by=SYSTEM)
    record_payment(statement=paid, paid_on=second.replace(day=20), now=demo.now, by=SYSTEM)
    _read(misread, 402)
    contested = _close(demo, second)
    _read(late, 388)
    open_dispute(
        line=contested.lines.get(details__instruction=backwards.code),
        text="A bateria descarregou, como pedido. O contador tem os sentidos trocados desde a "
        "intervenção desse dia. (Synthetic.)",
        now=at(month_after(second).replace(day=8), 11),
        by=_person(f"administrator@{FACTORY.provider}.example.com"),
    )


def _person(address: str) -> Actor:
    return get_user_model().objects.get(email=address)


def _contract(demo: Demo, days: Days) -> Contract:
    provider = demo.providers[FACTORY.provider]
    site = Site(_CPE, Technology.STORAGE, 500_000, AREAS[FACTORY.area])
    evenings = Window(frozenset(range(1, 13)), DayType.ALL, 18 * 60, 20 * 60)
    return record_contract(
        code="MGR-PILOT",
        provider=provider,
        zone=demo.zones[FACTORY.area],
        assets=[record_asset(site=site, provider=provider, name="Bateria-piloto", by=SYSTEM)],
        product=Product.SECURE,
        direction=Direction.UP,
        flexible_w=1000 * _POWER_KW,
        availability_price=Decimal("9.40"),
        utilisation_price=Decimal(215),
        service=Service(days, (evenings,)),
        by=SYSTEM,
    )


def _call(contract: Contract, day: date, *, kw: int | None) -> Instruction:
    start = at(day, 18)
    instruction = record_instruction(
        contract=contract,
        code=f"{contract.code}-{contract.instructions.count() + 1:02d}",
        kind=Kind.SERVICE,
        issued_at=start - timedelta(minutes=50),
        acknowledged_at=start - timedelta(minutes=46),
        start=start,
        end=at(day, 19),
        power_w=contract.flexible_w,
        by=SYSTEM,
    )
    if kw is not None:
        _read(instruction, kw)
    return instruction


def _read(instruction: Instruction, injected_kw: int) -> None:
    period = instruction.period
    quarters = np.array(list(Period.of_day(period.days.first)))
    during = (period.start <= quarters) & (quarters < period.end)
    net_w = np.where(during, -1000 * injected_kw, 0).astype(np.int32)
    series = Series(_CPE, quarters, net_w, np.full_like(net_w, MISSING), quarters < 0)
    store_readings(series=[series], source="Synthetic readings", by=SYSTEM)


def _close(demo: Demo, month: date) -> Statement:
    day = Days.month_of(month).last + 4 * ONE_DAY
    officer, now = _person("settler@example.org"), at(day, 10)
    run_settlement(now=at(day, 3), by=SYSTEM)
    reason = "A unidade consumiu, quando lhe foi pedido que injetasse. (Synthetic.)"
    flagged = results_to_review(month)
    review_payments(results=flagged, withhold=True, reason=reason, now=now, by=officer)
    draft = prepare_month(kind=Flexibility(), month=month, now=now, by=officer)
    closing = approve_month(closing=draft, now=at(day, 15), by=_person("staff@example.org"))
    return closing.statements.get(provider=demo.providers[FACTORY.provider])
