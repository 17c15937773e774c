"""Today, a network limit bounds one plant's offer, and two plants solve a restriction."""

from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.assets.rules import Direction
from flex.calendar.rules import ONE_DAY
from flex.topics import national_markets_on
from folga.demo.context import Demo
from folga.demo.simulation.timeline import at
from tenders.reserves.days.models import MarketDay
from tenders.reserves.restrictions.limits.operations import set_limits
from tenders.reserves.restrictions.models import Stage
from tenders.reserves.restrictions.needs.operations import confirm_solution
from tenders.reserves.restrictions.needs.solving import Need, propose
from tenders.reserves.restrictions.pairs.operations import submit_offers
from tenders.reserves.restrictions.thermal.offers import submit_offer
from tenders.reserves.rules.starts import StartOffer, Terms
from tenders.reserves.tertiary.operations import NewBlock
from tenders.reserves.units.models import ReserveUnit

_EVENING = range(20, 23)
_PAIRS = {"SHIDRO5": ((10, 40), (30, 44)), "SBAT4": ((20, 46), (40, 95))}
"""Upward MW, and euros for a MWh."""
_STARTS = StartOffer(Terms(1_200_000, 9_000, 180, 60), Terms(800_000, 9_500, 90, 45))


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    day, eve = MarketDay.objects.get(day=demo.today), demo.today - ONE_DAY
    ReserveUnit.objects.filter(code="SHIDRO5").update(on_distribution=True)
    units = ReserveUnit.objects.in_bulk([*_PAIRS, "SCICLO3"], field_name="code")
    set_limits(
        market_day=day,
        unit=units["SHIDRO5"],
        periods=_EVENING,
        ceiling_tenths=1_150,
        grounds="Transformador em manutenção (synthetic)",
        now=at(eve, 15),
        by=SYSTEM,
    )
    offers = {
        units[code]: [
            NewBlock(period, Direction.UP, Decimal(mw), Decimal(price))
            for period in _EVENING
            for mw, price in pairs
        ]
        for code, pairs in _PAIRS.items()
    }
    submit_offers(market_day=day, offers=offers, now=at(eve, 18), by=SYSTEM)
    submit_offer(market_day=day, unit=units["SCICLO3"], sets=_STARTS, now=at(eve, 18), by=SYSTEM)
    need = Need(
        stage=Stage.PDBF,
        direction=Direction.UP,
        periods=_EVENING,
        need_tenths=400,
        units=list(offers),
        grounds="Sobrecarga de uma linha de 150 kV (synthetic)",
    )
    now = day.tertiary_deadline
    digest = propose(day, need, now).digest
    confirm_solution(market_day=day, need=need, digest=digest, now=now, by=SYSTEM)
