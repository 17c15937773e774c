"""Dispatch as plain JSON values, the same in webhooks and in the API."""

from datetime import datetime
from typing import Any

from flex.calendar.rules import start_of, utc_text
from flex.numbers import kilo
from tenders.dispatch.models import AvailabilityNotice, Instruction, Unavailability


def instruction_payload(instruction: Instruction, now: datetime) -> dict[str, Any]:
    """`power_kw` is the power first instructed, and `steps` what is asked as it stands."""
    answered_at = instruction.acknowledged_at
    return {
        "id": instruction.pk,
        "code": instruction.code,
        "version": instruction.version,
        "contract": instruction.contract_id,
        "unit": instruction.contract.code,
        "kind": str(instruction.kind),
        "status": instruction.status(now).value,
        "direction": str(instruction.contract.direction),
        "issued_at": utc_text(instruction.issued_at),
        **_span(instruction.start, instruction.end),
        "power_kw": str(kilo(instruction.power_w)),
        "steps": [
            _span(start_of(period.start), start_of(period.end)) | {"power_kw": str(kilo(power))}
            for period, power in instruction.as_call().steps()
        ],
        "acknowledged_at": utc_text(answered_at) if answered_at else None,
        "declined": instruction.declined,
        "cancelled": instruction.cancelled,
    }


def notice_payload(notice: AvailabilityNotice) -> dict[str, Any]:
    return {
        "id": notice.pk,
        "contract": notice.contract_id,
        "unit": notice.contract.code,
        "issued_at": utc_text(notice.issued_at),
        **_span(notice.start, notice.end),
    }


def unavailability_payload(span: Unavailability) -> dict[str, Any]:
    return {
        "id": span.pk,
        "contract": span.contract_id,
        "unit": span.contract.code,
        **_span(span.start, span.end),
        "reason": span.reason,
        "declared": span.declared,
        "withdrawn": span.withdrawn,
    }


def _span(start: datetime, end: datetime) -> dict[str, str]:
    return {"start": utc_text(start), "end": utc_text(end)}
