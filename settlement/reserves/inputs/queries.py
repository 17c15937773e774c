from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days
from settlement.reserves.inputs.models import TsoImport, TsoSeries
from settlement.reserves.inputs.rules import Key, KnownUnit, overlaid
from settlement.reserves.rules.day import Reports
from settlement.reserves.rules.reported import SHAREABLE, Reported
from tenders.reserves.rules.periods import market_day
from tenders.reserves.units.models import ReserveUnit


def visible_to(user: Viewer) -> QuerySet[TsoSeries]:
    """Only staff see the series. A provider sees its own values in its items' explanations."""
    return restrict(TsoSeries.objects.all(), user, provider=None)


def imports_visible_to(user: Viewer) -> QuerySet[TsoImport]:
    return restrict(TsoImport.objects.all(), user, provider=None)


def current_series(days: Days, kinds: Collection[Reported] = ()) -> dict[Key, list[int | None]]:
    """Return the values that count, by kind, unit's id and day."""
    rows = TsoSeries.objects.filter(day__range=(days.first, days.last))
    rows = rows.filter(kind__in=kinds) if kinds else rows
    found: dict[Key, list[int | None]] = {}
    for kind, unit_id, day, cells in rows.order_by("pk").values_list(
        "kind", "unit", "day", "values"
    ):
        key = Reported(kind), unit_id, day
        found[key] = overlaid(found.get(key) or [None] * len(cells), cells)
    return found


def known_units() -> dict[str, KnownUnit]:
    metered = set(ReserveUnit.objects.filter(assets__isnull=False).values_list("pk", flat=True))
    return {
        code: KnownUnit(pk, pk in metered, activity == ReserveUnit.Activity.GENERIC)
        for pk, code, activity in ReserveUnit.objects.values_list("pk", "code", "activity")
    }


@dataclass(frozen=True)
class AllReports:
    by_unit: dict[int | None, dict[Reported, dict[int, int]]]

    def of(self, unit_id: int | None) -> Reports:
        """Return a unit's own values, over those that were given for every unit."""
        own, shared = self.by_unit.get(unit_id, {}), self.by_unit.get(None, {})
        inherited = {k: v | own.get(k, {}) for k, v in shared.items() if k in SHAREABLE}
        return Reports(own | inherited)


def reports_on(days: Days, kinds: Collection[Reported] = ()) -> AllReports:
    by_unit: dict[int | None, dict[Reported, dict[int, int]]] = defaultdict(dict)
    for (kind, unit_id, day), values in current_series(days, kinds).items():
        pairs = zip(market_day(day), values, strict=True)
        if known := {quarter: value for quarter, value in pairs if value is not None}:
            by_unit[unit_id].setdefault(kind, {}).update(known)
    return AllReports(dict(by_unit))
