"""The evidence that goes with a month's statements, checked against the stored results."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from flex.batches import grouped
from flex.calendar.rules import Days
from flex.errors import Refusal, gettext_noop
from settlement.closing.items import day_outcomes, key_of
from settlement.evidence.queries import evidence_for, evidence_zip
from settlement.payments.rules.totals import UnitTotals
from settlement.statements.kinds import Proof
from settlement.statements.rules import Entry, Item, Part
from tenders.contracts.models import Contract


class EvidenceDiffers(Refusal):
    pass


def proofs_for(entries: Sequence[Entry], items: Sequence[Item], now: datetime) -> Iterator[Proof]:
    wanted = {
        (one.item.details["contract_id"], one.item.month)
        for one in entries
        if one.part is not Part.CARRIED
    }
    stored = grouped(((item.details["contract_id"], item.month), item) for item in items)
    contracts = Contract.objects.select_related("progress").in_bulk({pk for pk, _ in wanted})
    by_days = grouped(
        ((month, _days_on_record(contracts[pk], month)), contracts[pk])
        for pk, month in sorted(wanted)
    )
    for (month, days), units in by_days.items():
        for contract, evidence in evidence_for(units, days, now=now):
            _check(contract, month, evidence.totals, stored[contract.pk, month])
            yield Proof(
                provider_id=contract.provider_id,
                unit=contract.code,
                month=month,
                cents=evidence.totals.cents,
                content=evidence_zip(evidence),
                days_shown=evidence.days_shown,
            )


def _days_on_record(contract: Contract, month: date) -> Days:
    """Return the month or, for a unit loaded from a case, the part of it that was settled."""
    days = Days.month_of(month)
    if (case_days := contract.progress.case_days) is None or not case_days.overlaps(days):
        return days
    settled = (Days(one.day, one.day) for one in day_outcomes(contract.pk, month))
    return Days.spanning([days & case_days, *settled])


def _check(contract: Contract, month: date, totals: UnitTotals, items: Sequence[Item]) -> None:
    found = {key_of(contract.pk, month, one.code): one.cents for one in totals.instructions}
    found[key_of(contract.pk, month)] = totals.availability_cents
    if {k: cents for k, cents in found.items() if cents} != {
        i.key: i.cents for i in items if i.cents
    }:
        template = gettext_noop(
            "The data of unit %(unit)s no longer gives its stored results for %(month)s. "
            "Settle that month again, with `folga settle --from --to`."
        )
        raise EvidenceDiffers(template, unit=contract.code, month=f"{month:%Y-%m}")
