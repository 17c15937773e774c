"""What one user may analyse, from imported files or from the market days cleared here."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db.models import F, Q, QuerySet

from flex.access.roles import Viewer, access_of
from flex.calendar.rules import ALL_DAYS, Days
from tenders.reserves.analysis.imports.layouts import LAYOUTS
from tenders.reserves.analysis.imports.queries import counting_days, stored_days
from tenders.reserves.analysis.rules import FUELS, Plant, Quotes
from tenders.reserves.days import queries as market_days
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules.periods import market_day
from tenders.reserves.secondary import queries as secondary
from tenders.reserves.secondary.models import SecondaryBlock, SecondaryPeriod, SecondaryRound
from tenders.reserves.units.models import ReserveUnit

Row = tuple[Any, ...]
_DAILY = SecondaryRound.Kind.DAILY


@dataclass(frozen=True)
class Source:
    """Imported files. A row is a period's first quarter-hour, then the other values of its kind."""

    user: Viewer
    now: datetime

    def months(self) -> list[date]:
        days = stored_days(self.user, "offers", "awards", "prices", "needs")
        return _months_of(days.order_by().values_list("day", flat=True).distinct())

    def minutes(self, kind: str, days: Days) -> dict[date, int]:
        """Return the length of a period on each day that has rows of this kind."""
        parts = counting_days(self.user, kind, days).values_list("day", "file__minutes")
        return {day: minutes for day, minutes in parts if day}

    def rows(self, kind: str, days: Days) -> list[Row]:
        counting = counting_days(self.user, kind, days)
        parts: Iterable[Row] = counting.values_list("day", "file__minutes", "rows")
        found: list[Row] = []
        for day, minutes, rows in parts:
            start, step = market_day(day).start, minutes // 15
            found += [(start + step * (period - 1), *values) for period, *values in rows]
        return found

    def is_partial(self, days: Days) -> bool:
        """Tell whether other providers' offers are hidden on any of these days."""
        return False

    @cached_property
    def quotes(self) -> Quotes:
        series: dict[str, dict[date, Fraction]] = defaultdict(dict)
        for kind in ("fuel", "co2"):
            parts = stored_days(self.user, kind).values_list("day", "rows")
            for day, (row,) in dict(parts).items():
                for name, value in zip(LAYOUTS[kind].values, row, strict=True):
                    if day and value is not None:
                        series[name][day] = Fraction(value)
        return Quotes(series)

    def wind_index(self) -> dict[date, Fraction]:
        parts = counting_days(self.user, "wind", ALL_DAYS).values_list("day", "rows")
        return {month: Fraction(rows[0][0]) for month, rows in parts if month}

    @cached_property
    def plants(self) -> dict[str, Plant]:
        """Return units by code, in capitals. Each file fills in, or corrects, what came before."""
        plants = {plant.code: plant for plant in self._registered_plants()}
        fuels: dict[str, Any] = {}
        for rows in stored_days(self.user, "units").values_list("rows", flat=True):
            for code, *cells in rows:
                pairs = zip(LAYOUTS["units"].values[1:], cells, strict=True)
                known = {name: value for name, value in pairs if value is not None}
                if fuel := known.pop("fuel", known.get("technology")):
                    fuels[code] = fuels.get(code) if fuel == "thermal" else fuel
                for name in known.keys() & {"efficiency", "heating_value", "emission"}:
                    known[name] = Fraction(known[name])
                plants[code] = replace(plants.get(code, Plant(code)), **known)
        burners = {code: fuel for code, fuel in fuels.items() if fuel in FUELS}
        return plants | {c: replace(plants[c], technology=fuel) for c, fuel in burners.items()}

    def _registered_plants(self) -> list[Plant]:
        """Of another provider's unit, only the technology shows, and once it is published."""
        access, units = access_of(self.user), ReserveUnit.objects.all()
        if not access.is_staff:
            published = Q(secondary_offers__round__market_day__published_at__isnull=False)
            units = units.filter(published | Q(provider=access.provider_id)).distinct()
        return [
            Plant(
                one.code.upper(),
                one.name,
                one.technology,
                one.balance_area.upper(),
                one.max_tenths,
                one.band_limit_tenths,
            )
            if access.is_staff or one.provider_id == access.provider_id
            else Plant(one.code.upper(), technology=one.technology)
            for one in (units if access.roles else ())
        ]


class ClearedHere(Source):
    """Daily auctions that have cleared, without their refused blocks. Other series are imported."""

    def months(self) -> list[date]:
        return _months_of(self._days(ALL_DAYS).values_list("day", flat=True))

    def minutes(self, kind: str, days: Days) -> dict[date, int]:
        if kind in ("load", "sales"):
            return super().minutes(kind, days)
        return dict(self._days(days).values_list("day", "minutes"))

    def rows(self, kind: str, days: Days) -> list[Row]:
        if kind == "offers":
            columns = ("period__start", "offer__unit__code", "up_mw", "down_mw", "price")
            return [
                (start, unit.upper(), int(10 * up), int(10 * down), int(100 * price))
                for start, unit, up, down, price in self._blocks(days).values_list(*columns)
            ]
        if kind == "awards":
            band = F("outcome__up_tenths") + F("outcome__down_tenths")
            won = self._blocks(days).annotate(band=band).filter(band__gt=0)
            awards = won.values_list("period__start", "offer__unit__code", "band")
            return [(start, unit.upper(), tenths, None) for start, unit, tenths in awards]
        if kind == "prices":
            return list(self._periods(days).values_list("start", "price_cents"))
        if kind == "needs":
            needs = ("start", "need_up_tenths", "need_down_tenths")
            return list(self._periods(days).values_list(*needs))
        return super().rows(kind, days)

    def is_partial(self, days: Days) -> bool:
        unpublished = self._days(days).filter(published_at=None)
        return not access_of(self.user).is_staff and unpublished.exists()

    def _days(self, days: Days) -> QuerySet[MarketDay]:
        return market_days.visible_to(self.user).filter(
            day__range=(days.first, days.last),
            rounds__kind=_DAILY,
            rounds__cleared_at__isnull=False,
        )

    def _periods(self, days: Days) -> QuerySet[SecondaryPeriod]:
        daily = Q(round__kind=_DAILY, round__market_day__in=self._days(days))
        return SecondaryPeriod.objects.filter(daily).order_by("start")

    def _blocks(self, days: Days) -> QuerySet[SecondaryBlock]:
        blocks = secondary.blocks_visible_to(self.user, self.now)
        return blocks.filter(period__in=self._periods(days), outcome__reason="").order_by("pk")


def _months_of(days: Iterable[date | None]) -> list[date]:
    return sorted({day.replace(day=1) for day in days if day}, reverse=True)
