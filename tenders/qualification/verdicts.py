"""Takes tests' verdicts from settlement, and tells both sides when one is new or has changed."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from flex.access.roles import SYSTEM
from flex.audit.operations import audit
from flex.errors import Message, gettext_noop
from tenders.contracts.models import Contract
from tenders.contracts.steps import tell_provider, tell_staff
from tenders.dispatch.models import Instruction
from tenders.qualification.models import Qualification
from tenders.qualification.rules import Standing

if TYPE_CHECKING:
    from tenders.outcomes import Reported

_SUBJECTS = {
    Standing.PASSED: gettext_noop("%(unit)s passed its test"),
    Standing.FAILED: gettext_noop("%(unit)s failed its test"),
    Standing.INCONCLUSIVE: gettext_noop("The test of %(unit)s was inconclusive"),
    Standing.AWAITING_DATA: gettext_noop("The test of %(unit)s is waiting for data"),
}
_BODIES = {
    Standing.PASSED: gettext_noop("The test that started at %(start)s was passed."),
    Standing.FAILED: gettext_noop(
        "The test that started at %(start)s was failed. Criteria not met: %(failed)s."
    ),
    Standing.INCONCLUSIVE: gettext_noop(
        "The meter data could not decide the test that started at %(start)s. This is not a failure."
    ),
    Standing.AWAITING_DATA: gettext_noop(
        "The test that started at %(start)s will be judged once the missing data arrives."
    ),
}
_CHANGED = gettext_noop("%(verdict)s This replaces the earlier verdict on the same test.")


def record_verdicts(results: Sequence["Reported"], *, now: datetime) -> None:
    tests = {result.instruction_id: result for result in results if result.verdict}
    if not tests:
        return
    instructions = Instruction.objects.filter(pk__in=tests).select_related("contract__provider")
    # A signature that is being checked either sees the new verdict, or comes wholly before it.
    units = Contract.objects.filter(pk__in=instructions.values("contract")).order_by("pk")
    list(units.select_for_update(no_key=True).values_list("pk"))
    for instruction in instructions.order_by("start", "pk"):
        _record(instruction, tests[instruction.pk], now)


def _record(instruction: Instruction, result: "Reported", now: datetime) -> None:
    record, _ = Qualification.objects.get_or_create(instruction=instruction)
    earlier = record.verdict
    standing = Standing.AWAITING_DATA if result.pending else Standing(result.verdict)
    record.verdict, record.criteria, record.judged_at = standing, dict(result.criteria), now
    record.save()
    if standing == earlier:
        return
    contract, test = instruction.contract, instruction.code
    audit(f"test.{standing}", by=SYSTEM, subject=contract, unit=contract.code, test=test)
    values = {"start": instruction.start, "failed": ", ".join(result.failed_criteria)}
    verdict = Message(_BODIES[standing], values)
    body = verdict.template if earlier in ("", Standing.AWAITING_DATA) else _CHANGED
    for tell in (tell_provider, tell_staff):
        tell(contract, _SUBJECTS[standing], body, verdict=verdict, **values)
