"""Last month in the national markets, settled: two plants, a retailer, and whoever holds band."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.assets.rules import Direction
from flex.calendar.rules import ONE_DAY, Days, start_of
from flex.topics import national_markets_on
from folga.demo.context import Demo
from folga.demo.simulation import market_days, tso_values
from folga.demo.simulation.timeline import at
from settlement.reserves.inputs.operations import import_entries
from settlement.reserves.results.operations import settle_reserves
from settlement.reserves.rules.reported import Reported
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.operations import NewProgramme, record_programmes
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary.clearing import clear_round
from tenders.reserves.tertiary.activations import activate
from tenders.reserves.tertiary.operations import NewBlock, submit_offers
from tenders.reserves.units.models import ReserveUnit

_PLANTS = ("SALBUF1", "SCICLO3")
_TRADED_EVERY = 10
"""Days. On the others the plants make no offers, which keeps the demo quick to build."""
_DUTY_PRICE = Decimal(150)
_BREACH = {
    Reported.BREACH: "0.5",
    Reported.MAX_POWER: "175",
    Reported.MIN_POWER: "40",
    Reported.BASE_POWER: "165",
}


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    month = Days.month_of(demo.today.replace(day=1) - ONE_DAY)
    fleet = market_days.fleet_of(demo.providers)
    fleet = {unit: plant for unit, plant in fleet.items() if unit.code in _PLANTS}
    opened = set(MarketDay.objects.values_list("day", flat=True))
    held = {contract.unit: contract.tenths for contract in holding_on(month)}
    for day in month:
        if day not in opened:
            _run(day, fleet, held)
    _programme_consumers(demo, month, held)
    entries = [
        *tso_values.usual_values(Days(month.first, demo.today)),
        *tso_values.energies(month),
        *(
            tso_values.in_an_hour(kind, _PLANTS[0], month.first, 20, Decimal(value))
            for kind, value in _BREACH.items()
        ),
    ]
    settled_at = min(at(month.last + ONE_DAY, 3), demo.now)
    import_entries(entries, source="synthetic", now=settled_at, by=SYSTEM)
    settle_reserves(now=settled_at, days=month, by=SYSTEM)


def _run(day: date, fleet: market_days.Fleet, held: Mapping[ReserveUnit, int]) -> None:
    eve = day - ONE_DAY
    market_day = market_days.open_synthetic_day(
        day, fleet, deadlines=(at(eve, 19), at(eve, 20)), now=at(eve, 12)
    )
    hours = range(1, len(market_day.periods) + 1)
    duty = {
        unit: [NewBlock(n, Direction.UP, megawatts(tenths), _DUTY_PRICE) for n in hours]
        for unit, tenths in held.items()
    }
    if duty:
        submit_offers(market_day=market_day, offers=duty, now=at(eve, 18), by=SYSTEM)
    is_traded = day.day % _TRADED_EVERY == 1
    if is_traded:
        market_days.send_offers(market_day, fleet, now=at(eve, 18))
    clear_round(round=market_day.rounds.get(), now=at(eve, 19))
    for quarter, direction, mw in ((36, "up", 12), (60, "down", 8)) if is_traded else ():
        start = start_of(market_day.span.start + quarter)
        activate(
            market_day=market_day,
            direction=direction,
            need_tenths=10 * mw,
            starts_at=start,
            minutes=60,
            now=start - timedelta(minutes=15),
            by=SYSTEM,
        )


def _programme_consumers(demo: Demo, month: Days, held: Mapping[ReserveUnit, int]) -> None:
    retailer = ReserveUnit.objects.create(
        provider=demo.providers["aggregator"],
        code="SCOMERC6",
        name="Carteira de Clientes (synthetic)",
        activity=ReserveUnit.Activity.RETAIL,
        technology=ReserveUnit.Technology.LOAD,
        max_tenths=6000,
        in_pool=True,
    )
    # A holder that is read at one of the demo's small meters programmes as little as is still paid.
    watts = {unit: (21_000 if unit.assets.exists() else 170_000) * n for unit, n in held.items()}
    programmes = [
        NewProgramme(unit, "PHF", day, [-consumed] * len(periods_of(day, 60)))
        for unit, consumed in {retailer: 450_000_000, **watts}.items()
        for day in month
    ]
    record_programmes(programmes, source="synthetic", now=at(month.first - ONE_DAY, 22), by=SYSTEM)
