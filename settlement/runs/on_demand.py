"""Works out one test at once, so that its verdict need not wait for the daily job."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from settlement.runs.batch import settle_batch
from settlement.runs.models import Run, UnitProgress
from settlement.runs.operations import finish_run
from tenders.contracts.steps import TESTERS
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind

JUDGES = (*TESTERS, Role.SETTLER)


class NothingToJudge(Refusal):
    pass


@transaction.atomic
def judge_test(*, test: Instruction, now: datetime, by: Actor) -> None:
    """Run settlement for the test's unit and day alone. An equal result adds no version."""
    require(by, *JUDGES)
    if test.kind != Kind.TEST or test.cancelled or now < test.end:
        raise NothingToJudge(gettext_noop("Only a test that has ended can be worked out."))
    began, day = timezone.now(), test.period.days.first
    run = Run.objects.create(
        started_at=now, user_id=user_id_of(by), first_day=day, last_day=day, is_planned=True
    )
    UnitProgress.objects.get_or_create(contract_id=test.contract_id)
    settle_batch(run, [test.contract_id])
    finish_run(run, now=now + (timezone.now() - began))
    audit("test.worked_out", by=by, subject=test.contract, unit=test.contract.code, test=test.code)
