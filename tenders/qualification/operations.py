"""Scheduling tests, waiving the reactive criterion, and agreeing another last day."""

from datetime import date, datetime

from django.db import transaction

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import Period, day_at
from flex.errors import Refusal, gettext_noop
from tenders.contracts.models import Contract
from tenders.contracts.progress import Progress, Trial
from tenders.contracts.readiness import require_metered
from tenders.contracts.steps import (
    TESTERS,
    OutOfTurn,
    locked,
    require_open,
    require_preparing,
    tell_provider,
    written,
)
from tenders.dispatch.models import Instruction
from tenders.dispatch.operations import issue_instruction
from tenders.dispatch.records import revise_instruction
from tenders.dispatch.rules import Kind
from tenders.qualification.models import Qualification
from tenders.qualification.rules import LONGEST_RESPONSE_MINUTES, LONGEST_TEST_QUARTERS


class UnsuitableTest(Refusal):
    pass


class UnsuitableDay(Refusal):
    pass


@transaction.atomic
def schedule_test(
    *,
    contract: Contract,
    period: Period,
    on_site: bool = False,
    response_minutes: int | None = None,
    now: datetime,
    by: Actor,
) -> Instruction:
    """Ask for the whole contracted power. A response time, if given, becomes the contract's."""
    require(by, *TESTERS)
    progress = locked(contract)
    contract = progress.contract
    require_open(progress)
    if ahead := next((test.instruction for test in progress.tests if test.is_ahead(now)), None):
        if ahead.period == period:
            return ahead
        raise OutOfTurn(gettext_noop("A test is already scheduled. Cancel it, or let it end."))
    _require_suitable(progress, period)
    require_metered(contract, period.days)
    if response_minutes not in (None, contract.notice_minutes):
        _agree_response_time(progress, response_minutes or 0)
    instruction = issue_instruction(
        contract=contract,
        kind=Kind.TEST,
        period=period,
        power_w=contract.flexible_w,
        now=now,
        by=by,
    )
    Qualification.objects.create(
        instruction=instruction, on_site=on_site, response_minutes=contract.notice_minutes
    )
    audit("test.scheduled", by=by, subject=contract, unit=contract.code, test=instruction.code)
    if on_site:
        tell_provider(
            contract,
            gettext_noop("The operator will attend the test of %(unit)s"),
            gettext_noop(
                "The operator’s staff will attend the test that starts at %(start)s. Please give "
                "them access to the installation and to the place where the unit is managed."
            ),
            start=instruction.start,
        )
    return instruction


def _require_suitable(progress: Progress, period: Period) -> None:
    if not 0 < period.end - period.start <= LONGEST_TEST_QUARTERS:
        raise UnsuitableTest(gettext_noop("A test lasts from 15 minutes to 24 hours."))
    if (last := progress.last_test_day) and period.days.last > last:
        raise UnsuitableTest(
            gettext_noop("The test must end by %(day)s. To hold it later, agree another date."),
            day=last,
        )


def _agree_response_time(progress: Progress, minutes: int) -> None:
    if progress.draft or not progress.is_preparing:
        raise UnsuitableTest(gettext_noop("The response time is already set in the contract."))
    if not 0 <= minutes <= LONGEST_RESPONSE_MINUTES:
        raise UnsuitableTest(gettext_noop("The response time can be at most seven days."))
    progress.contract.notice_minutes = minutes
    progress.contract.save(update_fields=["notice_minutes"])


@transaction.atomic
def waive_reactive(*, test: Instruction, reason: str, now: datetime, by: Actor) -> Instruction:
    """Waive an unknown criterion f. The verdict changes when the test is next worked out."""
    require(by, *TESTERS)
    progress = locked(test.contract)
    trial = _trial(progress, test)
    if trial.instruction.waiver_reason:
        return trial.instruction
    require_open(progress)
    if not trial.lacks_only_reactive:
        raise OutOfTurn(
            gettext_noop("Criterion f can be waived only when it is unknown and all others hold.")
        )
    return revise_instruction(test, cause="waived", by=by, waiver_reason=written(reason))


def _trial(progress: Progress, test: Instruction) -> Trial:
    for trial in progress.tests:
        if trial.instruction.pk == test.pk:
            return trial
    raise UnsuitableTest(gettext_noop("This instruction is not a test."))


@transaction.atomic
def agree_test_day(*, contract: Contract, day: date, now: datetime, by: Actor) -> None:
    """Replace the last day for passing a test (clause 3.3.4)."""
    require(by, *TESTERS)
    progress = locked(contract)
    contract = progress.contract
    require_preparing(progress)
    if day == progress.last_test_day:
        return
    ends = [test.instruction.period.days.last for test in progress.unjudged_tests]
    earliest = max([day_at(now), *ends])
    if not earliest <= day < contract.last_day:
        raise UnsuitableDay(
            gettext_noop("Choose a day from %(first)s, and before the service ends on %(last)s."),
            first=earliest,
            last=contract.last_day,
        )
    contract.agreed_test_day = day
    contract.save(update_fields=["agreed_test_day"])
    audit("test.day_agreed", by=by, subject=contract, unit=contract.code, day=day)
    tell_provider(
        contract,
        gettext_noop("%(unit)s has another date for its test"),
        gettext_noop("The unit must now pass its qualification test by the end of %(day)s."),
        day=day,
    )
