"""Marginal costs and offer curves (ISEL 2015, eq. 4.1-4.4 and §4.4)."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import accumulate

MWH_IN_A_KCAL = Fraction("1.163e-6")
MWH_IN_AN_MMBTU = Fraction("0.293071")
HYDRO = ("reservoir", "run_of_river", "pumping", "hydro")
FUELS = ("gas", "coal")


@dataclass(frozen=True)
class Plant:
    """What is known of a unit. Sizes are in tenths of a MW."""

    code: str
    name: str = ""
    technology: str = "unknown"
    area: str = ""
    max_tenths: int | None = None
    band_tenths: int | None = None
    efficiency: Fraction | None = None
    heating_value: Fraction | None = None
    """Lower heating value, in kcal for a kg of coal or a Nm³ of gas."""
    emission: Fraction | None = None
    """kg of CO2 for a kg of coal or a Nm³ of gas."""


@dataclass(frozen=True)
class Cost:
    """In €/MWh."""

    fuel: Fraction
    co2: Fraction

    @property
    def total(self) -> Fraction:
        return self.fuel + self.co2


class Quotes:
    """Daily series by name: `gas` in $/MMBtu, `coal` in $/t, `dollars` a euro, `eua` in €/t."""

    def __init__(self, series: Mapping[str, Mapping[date, Fraction]]) -> None:
        self._series = series
        self._days = {name: sorted(quotes) for name, quotes in series.items()}

    def on(self, name: str, day: date) -> Fraction | None:
        """Return the day's quote, or else the last earlier one."""
        days = self._days.get(name, [])
        found = bisect_right(days, day)
        return self._series[name][days[found - 1]] if found else None


def marginal_cost(plant: Plant, quotes: Quotes, day: date) -> Cost | None:
    """Return None if an input is lacking, or if the technology has no formula."""
    if plant.technology in HYDRO:
        return Cost(Fraction(0), Fraction(0))
    if plant.technology not in FUELS:
        return None
    price, dollars, eua = (quotes.on(name, day) for name in (plant.technology, "dollars", "eua"))
    if price is None or eua is None or plant.emission is None:
        return None
    if not (dollars and plant.heating_value and plant.efficiency):
        return None
    heat_mwh = MWH_IN_A_KCAL * plant.heating_value
    quoted_amounts = heat_mwh / MWH_IN_AN_MMBTU if plant.technology == "gas" else Fraction(1, 1000)
    output_mwh = heat_mwh * plant.efficiency
    return Cost(
        fuel=price / dollars * quoted_amounts / output_mwh,
        co2=eua / 1000 * plant.emission / output_mwh,
    )


def step_curve(blocks: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Turn blocks of (band, price) into steps of (cumulative band, price), cheapest first."""
    ordered = sorted(blocks, key=lambda block: block[1])
    totals = accumulate(band for band, _ in ordered)
    return [(total, price) for total, (_, price) in zip(totals, ordered, strict=True)]


def spread_over_blocks(
    blocks: Sequence[tuple[str, int]], awards: Mapping[str, int]
) -> tuple[list[int], dict[str, int]]:
    """Fill each unit's award over its (unit, band) blocks, which are in merit order.

    Also return, by unit, the awarded band for which no offer is known.
    """
    left, filled = dict(awards), []
    for unit, band in blocks:
        filled.append(min(band, left.get(unit, 0)))
        left[unit] = left.get(unit, 0) - filled[-1]
    return filled, {unit: band for unit, band in left.items() if band}
