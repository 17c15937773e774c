"""A synthetic month of secondary band for the analyser, and day-ahead prices up to today."""

import math
import random
from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days
from flex.parameters.rules import ReserveParameters
from flex.topics import national_markets_on
from folga.demo.context import Demo
from tenders.reserves.analysis.imports import operations
from tenders.reserves.analysis.imports.reading import Contents
from tenders.reserves.prices.operations import record_prices
from tenders.reserves.prices.queries import days_without_prices
from tenders.reserves.rules import secondary
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.rules.quantities import megawatts

_UNITS = (
    # Code, name, technology, balance area, capacity, then blocks of (MW down, usual price).
    ("ALBUF1", "Albufeira 1", "reservoir", "NORTE", 330, ((8, 5), (6, 22), (4, 38), (4, 70))),
    ("ALBUF2", "Albufeira 2", "reservoir", "SUL", 250, ((14, 33), (10, 52))),
    ("FIO1", "Fio de água 1", "run_of_river", "NORTE", 186, ((11, 44),)),
    ("FIO2", "Fio de água 2", "run_of_river", "NORTE", 240, ((16, 45),)),
    ("GAS1", "Ciclo combinado 1", "gas", "CENTRO", 390, ((20, 41), (15, 58))),
    ("CARVAO1", "Carvão 1", "coal", "SUL", 300, ((12, 36), (6, 49))),
)
_FUEL_DATA = {"gas": ["0.55", "9000", "2.1"], "coal": ["0.36", "6000", "2.4"]}
_Files = dict[str, dict[date | None, list[list[Any]]]]


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    month = Days.month_of(demo.today.replace(day=1) - ONE_DAY)
    files: _Files = defaultdict(lambda: defaultdict(list))
    chance = random.Random(2012)
    for day in month:
        _quotes(files, day, chance)
        for period in range(1, len(periods_of(day, 60)) + 1):
            _auction(files, day, period, chance)
    files["wind"][month.first] = [["0.94"]]
    files["units"][None] = [
        [
            *(code, f"{name} (sintética)", technology, None, area, 10 * capacity),
            30 * sum(down for down, _ in blocks),
            *_FUEL_DATA.get(technology, [None] * 3),
        ]
        for code, name, technology, area, capacity, blocks in _UNITS
    ]
    for kind, days in files.items():
        name, contents = f"synthetic-{kind}.xlsx", Contents(days, [])
        file = operations.hold_file(
            contents=contents, name=name, kind=kind, now=demo.now, by=SYSTEM
        )
        operations.store_file(file=file, now=demo.now, by=SYSTEM)
        if kind != "sales":
            operations.publish_file(file=file, now=demo.now, by=SYSTEM)
    prices = {
        day: [round(4000 + 5000 * _demand(n / 4)) for n in range(len(periods_of(day, 15)))]
        for day in days_without_prices(Days(month.first, demo.today))
    }
    record_prices(prices, source="synthetic", now=demo.now, by=SYSTEM)


def _demand(hour: float) -> float:
    """From 0 at night to about 1 in the evening."""
    return 0.7 * math.exp(-(((hour - 12) / 4) ** 2)) + math.exp(-(((hour - 20.5) / 2.5) ** 2))


def _quotes(files: _Files, day: date, chance: random.Random) -> None:
    if day.weekday() < 5 or day.day == 1:
        gas, coal, eua = (f"{usual * chance.uniform(0.95, 1.05):.2f}" for usual in (8, 105, 8))
        files["fuel"][day] = [[gas, coal, "1.28"]]
        files["co2"][day] = [[eua, "3.8"]]


def _auction(files: _Files, day: date, period: int, chance: random.Random) -> None:
    demand = _demand(period)
    need_down = round(500 + 250 * demand)
    river_offers = chance.random() < 0.35 + 0.5 * demand
    offers: list[list[Any]] = []
    for code, _, technology, _, _, blocks in _UNITS:
        takes_part = river_offers or technology != "run_of_river"
        if takes_part and chance.random() < 0.9:
            mood = 6 if code == "FIO2" and chance.random() < 0.08 else chance.uniform(0.9, 1.15)
            offers += [[period, code, 20 * mw, 10 * mw, round(100 * p * mood)] for mw, p in blocks]
    result = secondary.clear(
        [
            secondary.Block(code, megawatts(up), megawatts(down), Decimal(cents) / 100)
            for _, code, up, down, cents in offers
        ],
        secondary.Auction(2 * need_down, need_down, Decimal(10), ReserveParameters()),
    )
    files["offers"][day] += offers
    files["awards"][day] += [
        [period, won.unit, won.up_tenths + won.down_tenths, None] for won in result.units
    ]
    files["prices"][day].append([period, result.price_cents])
    files["needs"][day].append([period, 2 * need_down, need_down])
    files["load"][day].append([period, round(43_000 + 30_000 * demand)])
    files["sales"][day].append([period, "NORTE", round(1000 + 4000 * demand)])
