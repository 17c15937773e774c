"""Each unit's months, added up by the database from the results' integer columns."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

from django.db.models import BigIntegerField, Case, Count, F, Func, Q, QuerySet, Sum, When

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days, Period, start_of
from settlement.earnings.months import month_after, months_of
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.availability import availability_cents
from settlement.payments.rules.outcomes import DayOutcome, Status
from settlement.reports.rules import Tally
from tenders.contracts.models import Contract
from tenders.dispatch.rules import Kind
from tenders.failures.models import Failure

K = TypeVar("K", bound=Hashable)
Tallies: TypeAlias = dict[tuple[int, int], Tally]
"""By a contract's id and a month's place in the span."""


@dataclass(frozen=True)
class UnitMonth:
    unit: Contract
    month: date
    tally: Tally


class _Seconds(Func):
    """An instant in whole seconds. To subtract instants, SQLite would call Python on each row."""

    template = "FLOOR(EXTRACT(EPOCH FROM %(expressions)s))::bigint"
    output_field = BigIntegerField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "CAST(strftime('%%%%s', %(expressions)s) AS INTEGER)"
        return self.as_sql(compiler, connection, template=template, **context)


def visible_to(user: Viewer) -> QuerySet[Contract]:
    """Return the units that a user may report on: those that are or were in force."""
    return restrict(in_force(), user, provider="provider")


def in_force() -> QuerySet[Contract]:
    return Contract.objects.filter(status=Contract.Status.IN_FORCE)


def unit_months(units: QuerySet[Contract], days: Days, *, conduct: bool = True) -> list[UnitMonth]:
    """Return the whole months that these days touch. The caller decides who may see the units.

    Without `conduct`, answers and failures are not counted.
    """
    months = months_of(days)
    found: Tallies = defaultdict(Tally)
    _add_availability(found, _by_month(DayResult.objects.all(), units, months))
    services = InstructionResult.objects.filter(instruction__kind=Kind.SERVICE)
    _add_instructions(found, _by_month(services, units, months), conduct=conduct)
    if conduct:
        _add_failures(found, units, months)
    named = units.select_related("provider", "zone").defer("zone__geometry")
    by_id = {unit.pk: unit for unit in named}
    return [UnitMonth(by_id[pk], months[place], one) for (pk, place), one in sorted(found.items())]


def gathered(rows: Iterable[UnitMonth], key: Callable[[UnitMonth], K]) -> dict[K, Tally]:
    parts = defaultdict(list)
    for row in rows:
        parts[key(row)].append(row.tally)
    return {name: Tally.of(tallies) for name, tallies in parts.items()}


def _place(column: str, ends: Sequence[date]) -> Case:
    # SQLite would call Python for every row to truncate a date.
    return Case(*(When(Q((f"{column}__lt", end)), then=place) for place, end in enumerate(ends)))


def _by_month(rows: QuerySet[Any], units: QuerySet[Contract], months: list[date]) -> QuerySet[Any]:
    ends = [month_after(month) for month in months]
    within = rows.filter(is_current=True, contract__in=units, day__gte=months[0], day__lt=ends[-1])
    return within.annotate(place=_place("day", ends))


def _add_availability(found: Tallies, days: QuerySet[Any]) -> None:
    terms = days.values_list("contract", "place", "flexible_w", "price_millionths")
    paid = defaultdict(list)
    for pk, place, power_w, price, due, quarters in terms.annotate(
        Sum("window_quarters"), Sum("paid_quarters")
    ):
        tally = found[pk, place]
        tally.window_quarters += due
        tally.paid_quarters += quarters
        tally.paid_watt_quarters += power_w * quarters
        outcome = DayOutcome(date.min, power_w, Decimal(price).scaleb(-6), quarters, {})
        paid[pk, place].append(outcome)
    for key, outcomes in paid.items():
        found[key].availability_cents = availability_cents(outcomes)


def _add_instructions(found: Tallies, results: QuerySet[Any], *, conduct: bool) -> None:
    sums = {
        "instructions": Count("pk"),
        "pending": Count("pk", filter=Q(status=Status.PENDING)),
        "settled": Count("pk", filter=Q(status=Status.SETTLED)),
        "prompt": Count("pk", filter=Q(delay_quarters=0)),
        "reached": Count("delay_quarters"),
        "delay_quarters": Sum("delay_quarters"),
        "target_wh": Sum("target_wh"),
        "delivered_wh": Sum("delivered_wh"),
        "paid_wh": Sum("set_wh", filter=Q(cents__gt=0)),
        "utilisation_cents": Sum("cents"),
    }
    if conduct:
        answered, issued = F("instruction__acknowledged_at"), F("instruction__issued_at")
        timed = Q(instruction__acknowledged_at__gte=issued)
        sums["answered"] = Count("pk", filter=timed)
        sums["answer_seconds"] = Sum(_Seconds(answered) - _Seconds(issued), filter=timed)
    named = {f"sum_{name}": expression for name, expression in sums.items()}
    for pk, place, *values in results.values_list("contract", "place").annotate(**named):
        for name, value in zip(sums, values, strict=True):
            setattr(found[pk, place], name, int(value or 0))


def _add_failures(found: Tallies, units: QuerySet[Contract], months: list[date]) -> None:
    edges = [months[0], *map(month_after, months)]
    first, *ends = (start_of(Period.of_day(day).start) for day in edges)
    cases = (
        Failure.objects.filter(contract__in=units, start__gte=first, start__lt=ends[-1])
        .exclude(state=Failure.State.CLEARED)
        .annotate(place=_place("start", ends))
    )
    for pk, place, cause, count in cases.values_list("contract", "place", "cause").annotate(
        Count("pk")
    ):
        setattr(found[pk, place], cause, count)
