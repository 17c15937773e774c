"""Units' monthly totals and their failure cases, added up by the database."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, TypeVar

from django.db.models import Case, Count, QuerySet, Sum, Value, When

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days, Period, start_of
from settlement.earnings.months import month_after, months_of
from settlement.reports.rules import Tally
from settlement.totals.models import MonthTotal
from tenders.contracts.models import Contract
from tenders.failures.models import Failure

K = TypeVar("K", bound=Hashable)
Tallies = dict[tuple[Any, ...], Tally]
_SUMMED = [one.name for one in fields(Tally) if one.name not in Failure.Cause.values]


@dataclass(frozen=True)
class UnitMonth:
    unit: Contract
    month: date
    tally: Tally


def visible_to(user: Viewer) -> QuerySet[Contract]:
    """Return the units that a user may report on: those that are or were in force."""
    return restrict(in_force(), user, provider="provider")


def in_force() -> QuerySet[Contract]:
    return Contract.objects.filter(status=Contract.Status.IN_FORCE)


def tallies(
    units: QuerySet[Contract], days: Days, by: Sequence[str], *, conduct: bool = True
) -> Tallies:
    """Add up the whole months that these days touch. The caller decides who may see the units.

    A key has a value for each name in `by`: `month`, or a lookup that starts with `contract`.
    Without `conduct`, failures are not counted.
    """
    months = months_of(days)
    totals = MonthTotal.objects.filter(contract__in=units, month__range=(months[0], months[-1]))
    rows = totals.exclude(days=0, instructions=0).values_list(*by).annotate(*map(Sum, _SUMMED))
    found = {
        row[: len(by)]: Tally(**dict(zip(_SUMMED, row[len(by) :], strict=True))) for row in rows
    }
    if conduct:
        cases = _failures(units, months).values_list(*by, "cause")
        for *key, cause, count in cases.annotate(Count("pk")):
            setattr(found.setdefault(tuple(key), Tally()), cause, count)
    return found


def unit_months(units: QuerySet[Contract], days: Days, *, conduct: bool = True) -> list[UnitMonth]:
    found = tallies(units, days, ["contract", "month"], conduct=conduct)
    named = units.select_related("provider", "zone").defer("zone__geometry")
    by_id = {unit.pk: unit for unit in named}
    return [UnitMonth(by_id[pk], month, one) for (pk, month), one in sorted(found.items())]


def gathered(rows: Iterable[UnitMonth], key: Callable[[UnitMonth], K]) -> dict[K, Tally]:
    parts = defaultdict(list)
    for row in rows:
        parts[key(row)].append(row.tally)
    return {name: Tally.of(tallies) for name, tallies in parts.items()}


def _failures(units: QuerySet[Contract], months: list[date]) -> QuerySet[Any]:
    edges = [months[0], *map(month_after, months)]
    first, *ends = (start_of(Period.of_day(day).start) for day in edges)
    whens = (When(start__lt=end, then=Value(one)) for one, end in zip(months, ends, strict=True))
    return (
        Failure.objects.filter(contract__in=units, start__gte=first, start__lt=ends[-1])
        .exclude(state=Failure.State.CLEARED)
        .annotate(month=Case(*whens))
    )
