"""Rewrites totals from the results. They are never adjusted, so no error can build up."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Count, F, QuerySet, Sum

from flex.batches import batches, grouped
from flex.bulk import insert_all
from flex.calendar.rules import Days
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.availability import availability_cents
from settlement.payments.rules.outcomes import DayOutcome, Status
from settlement.totals.models import MonthTotal
from tenders.dispatch.rules import Kind

_Totals = defaultdict[int, MonthTotal]


@transaction.atomic(savepoint=False)
def rewrite_totals(unit_days: Iterable[tuple[int, date]]) -> None:
    """Rewrite the months of these contracts' days. The caller holds the units' locks."""
    months = grouped({(day.replace(day=1), pk) for pk, day in unit_days})
    for month, contract_ids in months.items():
        for some in batches(sorted(contract_ids)):
            _rewrite(month, some)


def _rewrite(month: date, contract_ids: Sequence[int]) -> None:
    days = month, Days.month_of(month).last
    current = {"is_current": True, "contract__in": contract_ids, "day__range": days}
    totals: _Totals = defaultdict(MonthTotal)
    _add_availability(totals, DayResult.objects.filter(**current), month)
    _add_instructions(totals, InstructionResult.objects.filter(**current))
    for pk, total in totals.items():
        total.contract_id, total.month = pk, month
    MonthTotal.objects.filter(contract__in=contract_ids, month=month).delete()
    insert_all(MonthTotal, totals.values())


def _add_availability(totals: _Totals, days: QuerySet[Any], month: date) -> None:
    terms = days.values_list("contract", "flexible_w", "price_millionths")
    paid = defaultdict(list)
    for pk, power_w, price, count, due, quarters in terms.annotate(
        Count("pk"), Sum("window_quarters"), Sum("paid_quarters")
    ):
        total = totals[pk]
        total.days += count
        total.window_quarters += due
        total.paid_quarters += quarters
        total.paid_watt_quarters += power_w * quarters
        paid[pk].append(DayOutcome(month, power_w, Decimal(price).scaleb(-6), quarters, {}))
    for pk, outcomes in paid.items():
        totals[pk].availability_cents = availability_cents(outcomes)


def _add_instructions(totals: _Totals, results: QuerySet[Any]) -> None:
    own = (
        "contract_id",
        "status",
        "delay_quarters",
        "target_wh",
        "delivered_wh",
        "set_wh",
        "cents",
    )
    call = {name: F(f"instruction__{name}") for name in ("kind", "issued_at", "acknowledged_at")}
    for row in results.annotate(**call).values_list(*own, *call, named=True):
        total = totals[row.contract_id]
        if row.kind == Kind.SERVICE:
            _add_service(total, row)
        else:
            total.tests += 1
            total.pending_tests += row.status == Status.PENDING


def _add_service(total: MonthTotal, row: Any) -> None:
    total.instructions += 1
    total.pending += row.status == Status.PENDING
    total.settled += row.status == Status.SETTLED
    total.target_wh += row.target_wh
    total.delivered_wh += row.delivered_wh
    total.paid_wh += row.set_wh if row.cents > 0 else 0
    total.utilisation_cents += row.cents
    if row.delay_quarters is not None:
        total.reached += 1
        total.prompt += row.delay_quarters == 0
        total.delay_quarters += row.delay_quarters
    if row.acknowledged_at and row.acknowledged_at >= row.issued_at:
        total.answered += 1
        total.answer_seconds += int(row.acknowledged_at.timestamp()) - int(
            row.issued_at.timestamp()
        )
