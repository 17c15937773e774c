"""Issuing, changing and answering instructions."""

from datetime import datetime
from itertools import count
from typing import Any

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.calendar.queries import calendar
from flex.calendar.rules import Period, start_of
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from flex.web import formats
from tenders.contracts.models import Contract
from tenders.dispatch import checks, errors
from tenders.dispatch.announcements import ACTING_MEMBERS, announce_instruction
from tenders.dispatch.models import Instruction, Need
from tenders.dispatch.records import record_instruction, revise_instruction
from tenders.dispatch.rules import Kind, next_boundary
from tenders.failures.detection import review_answer


def roles_for(kind: str) -> tuple[Role, ...]:
    """Return the staff who may issue and change this kind of instruction."""
    return (Role.DISPATCHER, Role.REVIEWER) if kind == Kind.TEST else (Role.DISPATCHER,)


@transaction.atomic
def issue_instruction(
    *,
    contract: Contract,
    kind: Kind,
    period: Period,
    power_w: int,
    need: Need | None = None,
    now: datetime,
    by: Actor,
) -> Instruction:
    """`checks.period_between` makes the period from two instants."""
    require(by, *roles_for(kind))
    contract = checks.lock_units([contract.pk])[contract.pk]
    checks.check_in_force(contract, kind)
    checks.check_period(period, now)
    checks.check_power(contract, kind, power_w)
    checks.check_notice(contract, period.start, now, parameters())
    if kind == Kind.SERVICE:
        checks.check_windows(contract, period, calendar())
    checks.check_free(contract, period)
    instruction = record_instruction(
        contract=contract,
        code=_next_code(contract),
        kind=kind,
        need=need,
        issued_at=now,
        start=start_of(period.start),
        end=start_of(period.end),
        power_w=power_w,
        by=by,
    )
    announce_instruction(instruction, "issued", now)
    return instruction


def _next_code(contract: Contract) -> str:
    taken = set(contract.instructions.values_list("code", flat=True))
    codes = (f"{contract.code[:90]}-{number:02d}" for number in count(len(taken) + 1))
    return next(code for code in codes if code not in taken)


@transaction.atomic
def amend_instruction(
    *,
    instruction: Instruction,
    start: datetime | None = None,
    end: datetime | None = None,
    power_w: int | None = None,
    power_from: datetime | None = None,
    reason: str = "",
    seen_version: int | None = None,
    now: datetime,
    by: Actor,
) -> Instruction:
    """Change what is given. Without `power_from`, a power applies to all that is still ahead."""
    require(by, *roles_for(instruction.kind))
    checks.lock_units([instruction.contract_id])
    current = _locked(instruction)
    _check_open(current, now)
    checks.check_in_force(current.contract, Kind(current.kind))
    period = checks.period_between(start or current.start, end or current.end)
    if period != current.period:
        _check_new_period(current, period, now)
    change = None
    if power_w is not None:
        checks.check_power(current.contract, Kind(current.kind), power_w)
        change = _power_boundary(period, power_from, now), power_w
    state = _state_for(current, period, change)
    if state != _state_for(current, current.period) and _changed_since(current, seen_version):
        raise errors.AmendedSince(
            gettext_noop("Someone else changed it meanwhile, so your amendment was not sent.")
        )
    return _revise(current, "amended", note=reason, now=now, by=by, **state)


def _check_new_period(current: Instruction, period: Period, now: datetime) -> None:
    contract, old = current.contract, current.period
    checks.check_period(period, now)
    if period.start != old.start:
        if current.start <= now:
            raise errors.TooLate(gettext_noop("It has started, so its start cannot change."))
        # To be called earlier than it was told, a unit gets its full notice anew.
        told_at = now if period.start < old.start else current.issued_at
        checks.check_notice(contract, period.start, told_at, parameters())
    _check_ahead(period.end, now)
    if period.start < old.start or period.end > old.end:
        if current.kind == Kind.SERVICE:
            checks.check_windows(contract, period, calendar())
        checks.check_free(contract, period, apart_from=current.pk)


def _power_boundary(period: Period, power_from: datetime | None, now: datetime) -> int:
    quarter = checks.boundary(power_from) if power_from else max(period.start, next_boundary(now))
    _check_ahead(quarter, now)
    if quarter not in period:
        raise errors.InvalidPeriod(
            gettext_noop("The new power must take effect within %(period)s, before its end."),
            period=formats.span(period),
        )
    return quarter


def _state_for(
    current: Instruction, period: Period, change: tuple[int, int] | None = None
) -> dict[str, Any]:
    changes = [list(one) for one in current.as_call().amended(period, change)]
    return {"start": start_of(period.start), "end": start_of(period.end), "changes": changes}


@transaction.atomic
def cancel_instruction(
    *, instruction: Instruction, reason: str = "", now: datetime, by: Actor
) -> Instruction:
    require(by, *roles_for(instruction.kind))
    current = _locked(instruction)
    if current.start <= now and not current.cancelled:
        raise errors.TooLate(
            gettext_noop("It has started, so it cannot be cancelled. Order it to cease instead.")
        )
    return _revise(current, "cancelled", note=reason, now=now, by=by, cancelled=True)


@transaction.atomic
def cease_instruction(
    *,
    instruction: Instruction,
    at: datetime | None = None,
    reason: str = "",
    now: datetime,
    by: Actor,
) -> Instruction:
    """End it early: at a boundary still ahead, by default the next."""
    require(by, *roles_for(instruction.kind))
    current = _locked(instruction)
    _check_open(current, now)
    end = checks.boundary(at) if at else next_boundary(now)
    _check_ahead(end, now)
    if end <= current.period.start:
        raise errors.InvalidPeriod(
            gettext_noop("It will not have started by then. Cancel it instead.")
        )
    if end > current.period.end:
        raise errors.InvalidPeriod(
            gettext_noop("It already ends earlier, at %(time)s."), time=formats.when(current.end)
        )
    state = _state_for(current, Period(current.period.start, end))
    return _revise(current, "ceased", note=reason, now=now, by=by, **state)


@transaction.atomic
def answer_instruction(
    *,
    instruction: Instruction,
    accept: bool,
    reason: str = "",
    seen_version: int | None = None,
    now: datetime,
    by: Actor,
) -> Instruction:
    """Take the provider's answer. Repeating the one that stands changes nothing."""
    require(by, *ACTING_MEMBERS, provider_id=instruction.contract.provider_id)
    current = _locked(instruction)
    if _changed_since(current, seen_version):
        raise errors.AmendedSince(
            gettext_noop("It was amended while you were reading. Check it, then answer again.")
        )
    return _answer(current, accept, at=now, note=reason, now=now, by=by)


@transaction.atomic
def record_phone_answer(
    *,
    instruction: Instruction,
    accept: bool,
    caller: str,
    answered_at: datetime | None = None,
    now: datetime,
    by: Actor,
) -> Instruction:
    """Record an answer as of the time of the call, which may be noted after the end."""
    require(by, *roles_for(instruction.kind))
    current, at = _locked(instruction), answered_at or now
    if not caller.strip():
        raise errors.ReasonNeeded(gettext_noop("Say who gave the answer."))
    # A time is typed to the minute, so a call in the minute of the issue counts.
    if not current.issued_at.replace(second=0, microsecond=0) <= at <= now:
        raise errors.InvalidAnswerTime(
            gettext_noop("The call must lie between the issue, at %(time)s, and now."),
            time=formats.when(current.issued_at),
        )
    at = max(at, current.acknowledged_at or current.issued_at)
    return _answer(current, accept, at=at, note=caller, phoned=True, now=now, by=by)


def _answer(
    current: Instruction,
    accept: bool,
    *,
    at: datetime,
    note: str,
    phoned: bool = False,
    now: datetime,
    by: Actor,
) -> Instruction:
    if current.acknowledged_at and current.declined != accept and not current.cancelled:
        return current
    if current.declined and not current.cancelled:
        raise errors.AnswerIsFinal(
            gettext_noop("It was declined, and that is final. The operator can issue a new one.")
        )
    _check_open(current, at)
    if current.acknowledged_at and current.start <= at:
        raise errors.AnswerIsFinal(
            gettext_noop(
                "It was accepted and has started. If the unit cannot go on, declare it unavailable."
            )
        )
    change = "accepted" if accept else "declined"
    cause = f"{change}_by_phone" if phoned else change
    return _revise(
        current, cause, note=note, now=now, by=by, acknowledged_at=at, declined=not accept
    )


def _locked(instruction: Instruction) -> Instruction:
    return Instruction.objects.select_for_update().get(pk=instruction.pk)


def _changed_since(current: Instruction, seen_version: int | None) -> bool:
    if not seen_version:
        return False
    later = current.versions.filter(number__gt=seen_version)
    return later.filter(cause__in=("amended", "ceased")).exists()


def _check_open(current: Instruction, now: datetime) -> None:
    if current.cancelled:
        raise errors.NoLongerOpen(gettext_noop("The instruction was cancelled."))
    if current.declined:
        raise errors.NoLongerOpen(gettext_noop("The instruction was declined."))
    if current.end <= now:
        raise errors.TooLate(
            gettext_noop("The instruction ended at %(time)s."), time=formats.when(current.end)
        )


def _check_ahead(quarter: int, now: datetime) -> None:
    if quarter < next_boundary(now):
        raise errors.TooLate(
            gettext_noop("A change can take effect from %(time)s at the earliest."),
            time=formats.when(next_boundary(now)),
        )


def _revise(
    current: Instruction, cause: str, *, note: str, now: datetime, by: Actor, **state: Any
) -> Instruction:
    revised = revise_instruction(current, cause=cause, note=note.strip(), by=by, **state)
    if revised.version != current.version:
        announce_instruction(revised, cause.removesuffix("_by_phone"), now)
        review_answer(revised, now)
    return revised
