"""Stores what happened under a contract: with its version, audit entry and change note.

Nothing here checks permissions, notice periods or windows. That is for the operation that calls it.
"""

from datetime import datetime
from typing import Any

from django.db import transaction

from flex.access.roles import Actor, user_id_of
from flex.audit.operations import audit
from tenders.contracts.models import Contract
from tenders.contracts.operations import note_unit_change
from tenders.dispatch.models import (
    STATE_FIELDS,
    AvailabilityNotice,
    Instruction,
    InstructionVersion,
    Unavailability,
)
from tenders.dispatch.rules import Kind


@transaction.atomic
def record_instruction(
    *, contract: Contract, code: str, kind: Kind, by: Actor, **state: Any
) -> Instruction:
    """Store a new instruction. `state` holds fields of `InstructionState`."""
    instruction = Instruction.objects.create(contract=contract, code=code, kind=kind, **state)
    _keep_version(instruction, cause="issued", by=by)
    return instruction


@transaction.atomic
def revise_instruction(
    instruction: Instruction, *, cause: str, note: str = "", by: Actor, **state: Any
) -> Instruction:
    """Return the instruction with a new version, unless `state` changes nothing."""
    current = Instruction.objects.select_for_update().get(pk=instruction.pk)
    if all(getattr(current, name) == value for name, value in state.items()):
        return current
    note_unit_change(current.contract, current.period.days)
    for name, value in state.items():
        setattr(current, name, value)
    current.version += 1
    current.save()
    _keep_version(current, cause=cause, note=note, by=by)
    return current


def _keep_version(instruction: Instruction, *, cause: str, note: str = "", by: Actor) -> None:
    InstructionVersion.objects.create(
        instruction=instruction,
        number=instruction.version,
        cause=cause,
        note=note,
        user_id=user_id_of(by),
        **{name: getattr(instruction, name) for name in STATE_FIELDS},
    )
    note_unit_change(instruction.contract, instruction.period.days)
    audit(
        f"instruction.{cause}",
        by=by,
        subject=instruction,
        unit=instruction.contract.code,
        instruction=instruction.code,
        version=instruction.version,
    )


@transaction.atomic
def record_notice(
    *, contract: Contract, issued_at: datetime, start: datetime, end: datetime, by: Actor
) -> AvailabilityNotice:
    notice = contract.notices.create(issued_at=issued_at, start=start, end=end)
    note_unit_change(contract, notice.period.days)
    audit("availability.notified", by=by, subject=notice, unit=contract.code, start=start, end=end)
    return notice


@transaction.atomic
def record_unavailability(
    *,
    contract: Contract,
    start: datetime,
    end: datetime,
    reason: str = "",
    declared: bool = False,
    by: Actor,
) -> Unavailability:
    span = contract.unavailabilities.create(start=start, end=end, reason=reason, declared=declared)
    note_unit_change(contract, span.period.days)
    audit("availability.lost", by=by, subject=span, unit=contract.code, start=start, end=end)
    return span
