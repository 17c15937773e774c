"""Contracts, instructions and answers as OpenADR's objects."""

from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from flex.assets.rules import Direction
from flex.calendar.rules import Period, start_of
from tenders.contracts.models import Contract
from tenders.dispatch.openadr.dialects import Dialect
from tenders.dispatch.openadr.models import OpenAdrReport
from tenders.dispatch.openadr.queries import EventRow
from tenders.dispatch.rules import Call, Kind

SETPOINT = "DISPATCH_SETPOINT_RELATIVE"
ACK = "ACK"
_SETPOINT_IN_KW = {"objectType": "EVENT_PAYLOAD_DESCRIPTOR", "payloadType": SETPOINT, "units": "KW"}
_ONE_ACK_AT_ONCE = {"payloadType": ACK, "startInterval": 0, "historical": False}

Object = dict[str, Any]


def program(contract: Contract, dialect: Dialect) -> Object:
    return {
        **_metadata("PROGRAM", contract.pk, contract.created_at, contract.in_force_at),
        "programName": contract.code,
        "intervalPeriod": _period(contract.days.period),
        "payloadDescriptors": [_SETPOINT_IN_KW],
        "targets": dialect.targets(contract.code),
    }


@lru_cache(maxsize=8192)
def event(row: EventRow, changed_at: datetime | None, dialect: Dialect) -> Object:
    """The key is all that the event is made from, freshly read, so a kept one is never stale."""
    whole = Period.covering(row.start, row.end)
    call = Call(row.code, Kind(row.kind), row.issued_at, whole, row.power_w, row.changes)
    sign = -1 if row.contract__direction == Direction.UP else 1
    return {
        **_metadata("EVENT", row.pk, row.issued_at, changed_at),
        "programID": str(row.contract_id),
        "eventName": f"{call.code} (test)" if call.kind is Kind.TEST else call.code,
        "targets": dialect.targets(row.contract__code),
        "payloadDescriptors": [_SETPOINT_IN_KW],
        "reportDescriptors": [_ONE_ACK_AT_ONCE],
        "intervalPeriod": _period(call.period),
        "intervals": [
            {
                "id": number,
                "intervalPeriod": _period(period),
                # OpenADR wants a JSON number. This one prints as the exact decimal.
                "payloads": [{"type": SETPOINT, "values": [sign * power_w / 1000]}],
            }
            for number, (period, power_w) in enumerate(call.steps())
        ],
    }


def report(stored: OpenAdrReport, dialect: Dialect) -> Object:
    owner = (
        {"programID": str(stored.instruction.contract_id)}
        if dialect.is_3_0
        else {"clientID": stored.client.client_id}
    )
    return {
        **_metadata("REPORT", stored.pk, stored.created_at, None),
        **owner,
        "eventID": str(stored.instruction_id),
        "clientName": stored.client_name,
        "reportName": stored.name or None,
        "resources": stored.resources,
    }


def _metadata(kind: str, pk: int, created: datetime, changed: datetime | None) -> Object:
    return {
        "id": str(pk),
        "objectType": kind,
        "createdDateTime": _instant(created),
        "modificationDateTime": _instant(max(created, changed or created)),
    }


def _period(period: Period) -> Object:
    return {"start": _instant(start_of(period.start)), "duration": f"PT{15 * len(period)}M"}


def _instant(moment: datetime) -> str:
    """Keep the fraction of a second, so that two quick changes can be told apart."""
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")
