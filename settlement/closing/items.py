"""Stored results as the items of statements: one for each instruction, and each unit's month."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max
from django.db.models.functions import TruncMonth

from flex.batches import batches, grouped
from flex.calendar.rules import Days, start_of, utc_text
from flex.errors import Message, gettext_noop
from flex.numbers import kilo
from settlement.closing.queries import service_results
from settlement.closing.rules import causes_of_change
from settlement.earnings.availability import LOSSES
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.availability import availability_cents, availability_hours
from settlement.payments.rules.outcomes import DayOutcome, Loss, Status
from settlement.statements.rules import Identity, Item
from tenders.contracts.models import Contract, ServiceWindow

AVAILABILITY, UTILISATION = "availability", "utilisation"
_AT_ONCE = 200


def key_of(contract_id: int, month: date, instruction_code: str | None = None) -> str:
    last = AVAILABILITY if instruction_code is None else f"{UTILISATION}/{instruction_code}"
    return f"{contract_id}/{month:%Y-%m}/{last}"


def items_up_to(month: date, stated: Mapping[Identity, Item]) -> Iterator[Item]:
    """Yield every item. Only results that are newer than what was stated are opened."""
    contracts = {one.pk: one for one in Contract.objects.prefetch_related("windows")}
    yield from _availability_items(month, contracts, stated)
    yield from _utilisation_items(month, contracts, stated)


def day_outcomes(contract_id: int, month: date) -> list[DayOutcome]:
    rows = DayResult.objects.filter(
        contract=contract_id, is_current=True, day__range=(month, Days.month_of(month).last)
    )
    return [one.outcome for one in rows.order_by("day")]


def _availability_items(
    month: date, contracts: Mapping[int, Contract], stated: Mapping[Identity, Item]
) -> Iterator[Item]:
    rows = DayResult.objects.filter(is_current=True, day__lte=Days.month_of(month).last)
    months = rows.values_list("contract", TruncMonth("day")).annotate(newest=Max("pk"))
    for pk, its_month, newest in sorted(months, key=lambda row: (contracts[row[0]].code, row[1])):
        contract, key = contracts[pk], key_of(pk, its_month)
        last = stated.get((contract.provider_id, key))
        if last and last.basis == str(newest):
            yield last
            continue
        days = day_outcomes(pk, its_month)
        details = _availability_details(contract, days)
        if last or any(one.window_quarters for one in days):
            yield Item(
                provider_id=contract.provider_id,
                key=key,
                unit=contract.code,
                month=its_month,
                heading=AVAILABILITY,
                cents=availability_cents(days),
                basis=str(newest),
                details=details,
                causes=tuple(_availability_causes(last.details, details)) if last else (),
            )


def _availability_details(contract: Contract, days: Sequence[DayOutcome]) -> dict[str, Any]:
    lost = grouped(pair for one in days for pair in one.lost_quarters.items())
    return {
        **_terms(contract),
        "flexible_kw": f"{kilo(days[-1].flexible_w):f}",
        "availability_price": f"{days[-1].availability_price:f}",
        "available_hours": f"{availability_hours(days):f}",
        "hours_by_day": [
            [d.day.isoformat(), _hours(d.paid_quarters)] for d in days if d.paid_quarters
        ],
        "lost_hours": {loss.value: _hours(sum(lost[loss])) for loss in Loss if loss in lost},
    }


def _availability_causes(before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[Message]:
    terms = ("flexible_kw", "availability_price", "service_period")
    if any(before[name] != after[name] for name in terms):
        yield Message(gettext_noop("The contract’s terms were corrected."))
    for loss in Loss:
        old, new = (Decimal(one["lost_hours"].get(loss, "0.00")) for one in (before, after))
        if old != new:
            template = gettext_noop("%(why)s: from %(before)s h to %(after)s h.")
            yield Message(template, {"why": LOSSES[loss], "before": old, "after": new})


def _utilisation_items(
    month: date, contracts: Mapping[int, Contract], stated: Mapping[Identity, Item]
) -> Iterator[Item]:
    rows = service_results(month).order_by("contract__code", "instruction__start", "pk")
    for some in batches(rows.values_list("pk", "contract", "day", "instruction__code"), _AT_ONCE):
        last = {
            pk: stated.get((contracts[contract].provider_id, key_of(contract, day, code)))
            for pk, contract, day, code in some
        }
        newer = {pk: one for pk, one in last.items() if one is None or one.basis != str(pk)}
        wanted = [*newer, *(int(one.basis) for one in newer.values() if one and one.basis)]
        results = InstructionResult.objects.select_related("instruction").in_bulk(wanted)
        for pk, before in last.items():
            if before and pk not in newer:
                yield before
                continue
            item = _utilisation_item(results[pk], contracts[results[pk].contract_id])
            if before and before.basis:
                old = results[int(before.basis)].outcome
                item = replace(item, causes=causes_of_change(old, results[pk].outcome))
            yield item


def _utilisation_item(result: InstructionResult, contract: Contract) -> Item:
    instruction, outcome = result.instruction, result.outcome
    settled = outcome.status is Status.SETTLED
    details = {
        **_terms(contract),
        "instruction_id": instruction.pk,
        "instruction": instruction.code,
        "result_version": result.version,
        "status": result.status,
        "start": utc_text(instruction.start),
        "end": utc_text(instruction.end),
        "used_hours": _hours(0 if instruction.declined else len(instruction.period)),
        "requested_kw": f"{kilo(instruction.power_w):f}",
        "amendments": [[utc_text(start_of(q)), f"{kilo(w):f}"] for q, w in instruction.changes],
        "utilisation_price": f"{outcome.utilisation_price:f}",
        "set_kwh": f"{kilo(outcome.set_wh):f}" if settled else None,
        "pending_reason": result.reason,
        "withholding_reason": instruction.withholding_reason,
        "excluded_cpes": list(outcome.excluded_cpes),
        "flags": result.flags.split(),
    }
    return Item(
        provider_id=contract.provider_id,
        key=key_of(contract.pk, result.day, instruction.code),
        unit=contract.code,
        month=result.day.replace(day=1),
        heading=UTILISATION,
        cents=result.cents,
        pending=outcome.status is Status.PENDING,
        basis=str(result.pk),
        details=details,
    )


def _terms(contract: Contract) -> dict[str, Any]:
    return {
        "contract_id": contract.pk,
        "flexible_kw": f"{kilo(contract.flexible_w):f}",
        "service_period": {
            "first_day": contract.first_day.isoformat(),
            "last_day": contract.last_day.isoformat(),
            "windows": [ServiceWindow.columns(one.as_window()) for one in contract.windows.all()],
        },
    }


def _hours(quarters: int) -> str:
    return f"{Decimal(25 * quarters).scaleb(-2):f}"
