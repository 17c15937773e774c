"""A synthetic day of the secondary band and tertiary reserve, built through the real operations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from math import pi, sin
from random import Random

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, start_of
from flex.providers.models import Provider
from folga.demo.simulation.timeline import at
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.operations import Terms, open_day
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.programmes.operations import NewProgramme, record_programmes
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.secondary import operations as secondary
from tenders.reserves.secondary.clearing import clear_round
from tenders.reserves.tertiary import operations as tertiary
from tenders.reserves.tertiary.activations import activate
from tenders.reserves.units.models import ReserveUnit


@dataclass(frozen=True)
class Plant:
    code: str
    name: str
    provider: str
    technology: str
    least_mw: int
    most_mw: int
    usual_mw: int
    band_eur: int
    energy_eur: int


PLANTS = (
    Plant("SALBUF1", "Albufeira do Norte", "renewables", "reservoir", 40, 330, 160, 14, 78),
    Plant("SFIO2", "Fio de Água do Interior", "renewables", "run_of_river", 30, 240, 120, 19, 70),
    Plant("SCICLO3", "Ciclo Combinado do Litoral", "industry", "gas", 160, 420, 290, 24, 96),
    Plant("SBAT4", "Baterias da Planície", "storage", "storage", 0, 160, 50, 11, 110),
    Plant("SHIDRO5", "Mini-hídricas Agregadas", "aggregator", "reservoir", 10, 190, 80, 21, 85),
)
Fleet = Mapping[ReserveUnit, Plant]


def fleet_of(providers: Mapping[str, Provider]) -> dict[ReserveUnit, Plant]:
    return {
        ReserveUnit.objects.get_or_create(
            code=plant.code,
            defaults={
                "provider": providers[plant.provider],
                "name": f"{plant.name} (synthetic)",
                "activity": ReserveUnit.Activity.PRODUCTION,
                "technology": plant.technology,
                "min_tenths": 10 * plant.least_mw,
                "max_tenths": 10 * plant.most_mw,
                "band_limit_tenths": 900,
                "obliged": plant.technology != "storage",
            },
        )[0]: plant
        for plant in PLANTS
    }


def open_synthetic_day(
    day: date, fleet: Fleet, *, minutes: int = 60, deadlines: Sequence[datetime], now: datetime
) -> MarketDay:
    """Open a day, with prices and programmes. `deadlines` are the secondary and the tertiary."""
    load = _load(day, minutes)
    terms = Terms(
        needs=[(20 * round(80 + 15 * share), 10 * round(80 + 15 * share)) for share in load],
        min_band_tenths=100,
        price_cap_cents=18_000,
        secondary_deadline=deadlines[0],
        tertiary_deadline=deadlines[1],
        tertiary_up_tenths=7_200,
        tertiary_down_tenths=5_200,
    )
    if not DayAheadPrices.objects.filter(day=day).exists():
        cents = [round(6_000 + 1_800 * share) for share in load]
        DayAheadPrices.objects.create(
            day=day, minutes=minutes, cents=cents, source="synthetic", stored_at=now
        )
    programmes = [
        NewProgramme(unit, kind, day, [round(plant.usual_mw + 10 * s) * 10**6 for s in load])
        for unit, plant in fleet.items()
        for kind in ("PDBF", "PHF")
    ]
    record_programmes(programmes, source="synthetic", now=now, by=SYSTEM)
    return open_day(day=day, minutes=minutes, terms=terms, now=now, by=SYSTEM)


def send_offers(market_day: MarketDay, fleet: Fleet, *, now: datetime) -> None:
    chance = Random(market_day.day.toordinal())
    load = list(enumerate(_load(market_day.day, market_day.minutes), start=1))

    def near(euros: float) -> Decimal:
        return Decimal(round(100 * euros * chance.uniform(0.9, 1.1))).scaleb(-2)

    band, reserve = {}, {}
    for unit, plant in fleet.items():
        band[unit] = [
            secondary.NewBlock(n, Decimal(2 * mw), Decimal(mw), near(plant.band_eur * (x + s / 4)))
            for n, s in load
            for mw, x in ((14, 1), (12, 1.6))
        ]
        reserve[unit] = [
            tertiary.NewBlock(n, direction, Decimal(mw), near(plant.energy_eur * (x + s / 10)))
            for n, s in load
            for direction, mw, x in (("up", 30, 1), ("down", 15, 0.4))
        ]
    secondary.submit_offers(round=market_day.rounds.get(), offers=band, now=now, by=SYSTEM)
    tertiary.submit_offers(market_day=market_day, offers=reserve, now=now, by=SYSTEM)


def cleared_day(day: date, fleet: Fleet, *, minutes: int = 60) -> MarketDay:
    """Run a day's eve: opened at noon, offered for at 18:00, and cleared at 19:00."""
    eve = day - ONE_DAY
    deadlines = at(eve, 18) + timedelta(minutes=45), at(eve, 20)
    market_day = open_synthetic_day(
        day, fleet, minutes=minutes, deadlines=deadlines, now=at(eve, 12)
    )
    send_offers(market_day, fleet, now=at(eve, 18))
    clear_round(round=market_day.rounds.get(), now=at(eve, 19))
    return market_day


def call_reserve(market_day: MarketDay) -> None:
    """Call a morning rise that is then reversed, and an evening one that needs automatic blocks."""
    calls = ((36, "up", 50, 60), (38, "down", 70, 30), (82, "up", 180, 30))
    for quarter, direction, mw, minutes in calls:
        start = start_of(market_day.span.start + quarter)
        activate(
            market_day=market_day,
            direction=direction,
            need_tenths=10 * mw,
            starts_at=start,
            minutes=minutes,
            now=start - timedelta(minutes=15),
            by=SYSTEM,
        )


def _load(day: date, minutes: int) -> list[float]:
    """From −1 before dawn to 1 in the late afternoon."""
    count = len(periods_of(day, minutes))
    return [sin(2 * pi * (index / count - 0.48)) for index in range(count)]
