"""The ways in which an award ends without a contract, and the removal of a unit."""

from datetime import datetime

from django.db import transaction

from flex.access.roles import SYSTEM, Actor, access_of, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Days, day_at
from flex.errors import gettext_noop
from tenders.auctions.models import Lot
from tenders.awards.operations import end_award
from tenders.contracts.models import Contract
from tenders.contracts.operations import note_unit_change
from tenders.contracts.progress import Progress
from tenders.contracts.signing.models import Ending
from tenders.contracts.steps import (
    SIGNERS,
    TESTERS,
    OutOfTurn,
    locked,
    require_open,
    require_preparing,
    tell_provider,
    tell_staff,
    written,
)
from tenders.dispatch.operations import cancel_instruction
from tenders.qualification.rules import Standing, end_of

Cause = Ending.Cause


@transaction.atomic
def withdraw(*, contract: Contract, notice: str, now: datetime, by: Actor) -> None:
    """Let either side give up a contract that is not yet in force (clause 3.4.5)."""
    require(by, *SIGNERS, provider_id=contract.provider_id)
    by_provider = by is not SYSTEM and not access_of(by).is_staff
    cause = Cause.PROVIDER_WITHDREW if by_provider else Cause.OPERATOR_WITHDREW
    progress = locked_with_lot(contract)
    if has_ended_for(progress, cause):
        return
    require_preparing(progress)
    end_preparation(progress, cause=cause, notice=notice, now=now, by=by)


@transaction.atomic
def revoke(*, contract: Contract, notice: str, now: datetime, by: Actor) -> None:
    """Revoke an award whose unit passed no test in time (clause 3.3.5)."""
    require(by, *TESTERS)
    progress = locked_with_lot(contract)
    if has_ended_for(progress, Cause.REVOKED):
        return
    require_preparing(progress)
    if not progress.has_lapsed(now):
        raise OutOfTurn(
            gettext_noop("An award can be revoked only when its last day ends with no test passed.")
        )
    _require_verdicts(progress, now)
    if [test.standing for test in progress.tests[-1:]] == [Standing.AWAITING_DATA]:
        raise OutOfTurn(gettext_noop("The last test is waiting for data, and may yet be passed."))
    end_preparation(progress, cause=Cause.REVOKED, notice=notice, now=now, by=by)


@transaction.atomic
def remove_unit(*, contract: Contract, notice: str, now: datetime, by: Actor) -> None:
    """Remove a unit that keeps failing its tests, before or after signature (clause 3.3.9)."""
    require(by, *TESTERS)
    progress = locked_with_lot(contract)
    if has_ended_for(progress, Cause.REMOVED):
        return
    require_open(progress)
    if progress.failures < (needed := progress.failures_for_removal(now)):
        raise OutOfTurn(
            gettext_noop("A unit can be removed only after failing %(count)s tests in a row."),
            count=needed,
        )
    _require_verdicts(progress, now)
    if progress.is_preparing:
        end_preparation(progress, cause=Cause.REMOVED, notice=notice, now=now, by=by)
    else:
        _end_service(progress.contract, notice=notice, now=now, by=by)


def locked_with_lot(contract: Contract) -> Progress:
    """Lock the lot before the contract, in the order in which awards are made and ended."""
    lots = Lot.objects.filter(bids__award__contract=contract).values("pk")
    list(Lot.objects.select_for_update().filter(pk__in=lots))
    return locked(contract)


def has_ended_for(progress: Progress, cause: Cause) -> bool:
    return progress.ending is not None and progress.ending.cause == cause


def _require_verdicts(progress: Progress, now: datetime) -> None:
    if any(test.instruction.start <= now for test in progress.unjudged_tests):
        raise OutOfTurn(gettext_noop("A test has no verdict yet. Have it worked out first."))


def end_preparation(
    progress: Progress, *, cause: Cause, notice: str, now: datetime, by: Actor
) -> None:
    """Void a contract and pass its award on. The caller has checked that it may."""
    contract = progress.contract
    ending = _record(contract, cause=cause, notice=notice, since=now, now=now, by=by)
    if progress.award:
        end_award(award=progress.award, reason=ending.notice, now=now, by=by)
        return
    contract.status = Contract.Status.VOID
    contract.save(update_fields=["status"])
    for tell in (tell_provider, tell_staff):
        tell(
            contract,
            gettext_noop("The contract for %(unit)s will not be concluded"),
            gettext_noop("The reason given is: %(notice)s"),
            notice=ending.notice,
        )


def _end_service(contract: Contract, *, notice: str, now: datetime, by: Actor) -> None:
    """End the service with today. What it has earned stands."""
    today, days = day_at(now), contract.days
    ending = _record(
        contract, cause=Cause.REMOVED, notice=notice, since=end_of(today), now=now, by=by
    )
    if today < contract.first_day:
        contract.status = Contract.Status.VOID
    else:
        contract.last_day = min(today, contract.last_day)
    contract.save(update_fields=["status", "last_day"])
    note_unit_change(contract, Days(min(today, days.last), days.last + ONE_DAY))
    tell_provider(
        contract,
        gettext_noop("%(unit)s was removed after failing its tests"),
        gettext_noop("It provides no service after %(day)s. The notice reads: %(notice)s"),
        day=min(today, days.last),
        notice=ending.notice,
    )


def _record(
    contract: Contract, *, cause: Cause, notice: str, since: datetime, now: datetime, by: Actor
) -> Ending:
    """Keep the notice, and cancel the instructions that would start from `since`."""
    ending = Ending.objects.create(
        contract=contract, cause=cause, notice=written(notice), at=now, user_id=user_id_of(by)
    )
    ahead = contract.instructions.filter(start__gt=now, start__gte=since, cancelled=False)
    for instruction in ahead.filter(declined=False):
        cancel_instruction(instruction=instruction, reason=ending.notice, now=now, by=SYSTEM)
    audit(f"contract.{cause}", by=by, subject=contract, unit=contract.code)
    return ending
