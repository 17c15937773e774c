"""Staff's decisions on instructions. Each takes the results that were seen, all or none."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from settlement.closing.audit_codes import WORDING
from settlement.closing.models import Review
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import Status
from settlement.runs.operations import run_settlement
from tenders.dispatch.models import Instruction
from tenders.dispatch.records import revise_instruction
from tenders.dispatch.rules import Kind


class ReasonNeeded(Refusal):
    pass


class ResultChanged(Refusal):
    pass


class NotReviewable(Refusal):
    pass


class InvalidExclusion(Refusal):
    pass


def review_payments(
    *, results: Sequence[InstructionResult], withhold: bool, reason: str, now: datetime, by: Actor
) -> None:
    """Withhold these payments or confirm them, which lifts any withholding."""
    require(by, Role.SETTLER)
    reason = _checked(reason)
    with transaction.atomic():
        changed = [_review(one, withhold, reason, now, by) for one in _locked(results)]
    if any(changed):
        run_settlement(now=now, by=by)


def exclude_assets(
    *, result: InstructionResult, cpes: Collection[str], reason: str, now: datetime, by: Actor
) -> None:
    """Leave exactly these assets out of an instruction. With none, all count again."""
    require(by, Role.SETTLER)
    with transaction.atomic():
        _exclude(next(_locked([result])), set(cpes), _checked(reason), by)
    run_settlement(now=now, by=by)


def exclude_lacking_assets(
    *, results: Sequence[InstructionResult], reason: str, now: datetime, by: Actor
) -> None:
    """Leave out of each pending instruction the assets whose data it is waiting for."""
    require(by, Role.SETTLER)
    with transaction.atomic():
        for one in _locked(results):
            if (pending := one.outcome.pending) is None:
                template = gettext_noop("Instruction %(code)s is not pending.")
                raise InvalidExclusion(template, code=one.instruction.code)
            cpes = {*one.outcome.excluded_cpes, *(lack.cpe for lack in pending.lacks)}
            _exclude(one, cpes, _checked(reason), by)
    run_settlement(now=now, by=by)


def _checked(reason: str) -> str:
    if not reason.strip():
        raise ReasonNeeded(gettext_noop("Give a reason."))
    return reason.strip()


def _locked(results: Sequence[InstructionResult]) -> Iterator[InstructionResult]:
    for seen in sorted(results, key=lambda one: one.instruction_id):
        instruction = Instruction.objects.select_for_update().get(pk=seen.instruction_id)
        result = InstructionResult.objects.get(pk=seen.pk)
        result.instruction = instruction
        yield result


def _check_current(result: InstructionResult) -> None:
    if not result.is_current:
        template = gettext_noop("Instruction %(code)s has a newer result. Look at that one first.")
        raise ResultChanged(template, code=result.instruction.code)


def _review(
    result: InstructionResult, withhold: bool, reason: str, now: datetime, by: Actor
) -> bool:
    """Record the decision, and tell whether it changed the instruction."""
    instruction, withholding = result.instruction, reason if withhold else ""
    decision = Review.Decision.WITHHELD if withhold else Review.Decision.CONFIRMED
    changes = instruction.withholding_reason != withholding
    if not changes and result.reviews.filter(decision=decision, reason=reason).exists():
        return False
    _check_current(result)
    if result.status != Status.SETTLED or instruction.kind != Kind.SERVICE:
        template = gettext_noop("Instruction %(code)s has no payment to confirm or withhold.")
        raise NotReviewable(template, code=instruction.code)
    result.reviews.create(decision=decision, reason=reason, user_id=user_id_of(by), decided_at=now)
    if changes:
        _revise(
            instruction,
            "withheld" if withhold else "released",
            reason,
            by,
            withholding_reason=withholding,
        )
    else:
        names = {"instruction": instruction.code, "reason": reason}
        audit("instruction.reviewed", by=by, subject=instruction, **names)
    return changes


def _exclude(result: InstructionResult, cpes: set[str], reason: str, by: Actor) -> None:
    instruction = result.instruction
    if cpes == set(instruction.excluded_cpes):
        return
    _check_current(result)
    own = set(instruction.contract.assets.values_list("cpe", flat=True))
    if not cpes <= own:
        template = gettext_noop("%(cpe)s is not an asset of this unit.")
        raise InvalidExclusion(template, cpe=min(cpes - own))
    if cpes == own:
        template = gettext_noop(
            "Instruction %(code)s would be left with no asset. It has to wait for its data."
        )
        raise InvalidExclusion(template, code=instruction.code)
    state = {"excluded_cpes": sorted(cpes), "exclusion_reason": reason if cpes else ""}
    _revise(instruction, "assets_excluded", reason, by, **state)


def _revise(instruction: Instruction, cause: str, reason: str, by: Actor, **state: object) -> None:
    revise_instruction(instruction, cause=cause, note=reason, by=by, **state)
    notify(
        members_of([instruction.contract.provider_id]),
        subject=Message(WORDING[f"instruction.{cause}"], {"instruction": instruction.code}),
        body=Message(gettext_noop("Reason: %(reason)s"), {"reason": reason}),
        url=reverse("settlement:instruction", args=[instruction.pk]),
    )
