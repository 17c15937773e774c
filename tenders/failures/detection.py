"""Opens one case for each service failure, and clears it when a correction undoes the failure."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse

from flex.access.roles import Role
from flex.audit.models import AuditEntry
from flex.batches import batches, grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import Period, day_at, start_of
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from tenders.contracts.models import Contract
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import Instruction, Unavailability
from tenders.dispatch.rules import Kind, window_quarters
from tenders.failures.models import Failure

if TYPE_CHECKING:
    from tenders.outcomes import Reported

Cause, State = Failure.Cause, Failure.State
Finding = tuple[Failure, bool]
"""A failure that could have happened, and whether it did."""

NEWS_FOR = timedelta(days=7)
"""An older failure opens its case without telling anyone, as when history is loaded."""

_CAUSES: dict[str, str] = {
    Cause.DECLINED: gettext_noop("Instruction declined"),
    Cause.UNANSWERED: gettext_noop("Instruction not answered"),
    Cause.SHORT: gettext_noop("Too little delivered"),
    Cause.MISSING_PROGRAMME: gettext_noop("Programme not sent"),
    Cause.UNAVAILABLE: gettext_noop("Unit unavailable"),
}


def review_answer(instruction: Instruction, now: datetime) -> None:
    if instruction.kind == Kind.SERVICE:
        _reconcile(_answer_findings(instruction, now), now)


@transaction.atomic
def review_answers(now: datetime) -> None:
    """Open the cases of services that were declined, or that started without an answer."""
    cases = Failure.objects.filter(instruction=OuterRef("pk"))
    services = Instruction.objects.filter(kind=Kind.SERVICE, cancelled=False).filter(
        Q(~Exists(cases.filter(cause=Cause.DECLINED)), declined=True)
        | Q(~Exists(cases.filter(cause=Cause.UNANSWERED)), acknowledged_at=None, start__lte=now)
    )
    locked = services.select_for_update().order_by("pk")
    _reconcile([found for one in locked for found in _answer_findings(one, now)], now)


def _answer_findings(instruction: Instruction, now: datetime) -> list[Finding]:
    status = instruction.status(now)
    return [
        (_of_instruction(instruction, cause), status.value == cause.value)
        for cause in (Cause.DECLINED, Cause.UNANSWERED)
    ]


def review_unavailability(span: Unavailability, now: datetime) -> None:
    """Being unavailable is a failure only where it touches a service window."""
    failure = Failure(
        contract=span.contract,
        cause=Cause.UNAVAILABLE,
        key=str(span.pk),
        start=span.start,
        end=span.end,
    )
    in_window = window_quarters(span.period, span.contract.as_service(), calendar())
    _reconcile([(failure, bool(in_window) and not span.withdrawn)], now)


def review_results(results: Sequence["Reported"], *, now: datetime) -> None:
    """Take settlement's results of services. One that is pending clears nothing."""
    reported = {one.instruction_id: one for one in results if not one.verdict}
    findings: list[Finding] = []
    for ids in batches(reported):
        known = Failure.objects.filter(instruction__in=ids).values_list("instruction", flat=True)
        failed = (pk for pk in ids if reported[pk].short_quarters or reported[pk].missing_programme)
        for instruction in Instruction.objects.filter(pk__in={*known, *failed}):
            result = reported[instruction.pk]
            short = _of_instruction(instruction, Cause.SHORT)
            short.short_quarters = list(result.short_quarters)
            missing = _of_day(instruction.contract_id, day_at(instruction.start))
            missing.instruction = instruction
            if result.missing_programme:
                findings.append((missing, True))
            elif not result.pending:
                findings += [(short, bool(result.short_quarters)), (missing, False)]
    _reconcile(findings, now)


@transaction.atomic
def record_missing_programme(contract: Contract, day: date, now: datetime) -> None:
    """Open the case for a day without a programme, unless it has one."""
    _reconcile([(_of_day(contract.pk, day), True)], now)


def _of_instruction(instruction: Instruction, cause: Failure.Cause) -> Failure:
    return Failure(
        contract_id=instruction.contract_id,
        cause=cause,
        key=str(instruction.pk),
        instruction=instruction,
        start=instruction.start,
        end=instruction.end,
    )


def _of_day(contract_id: int, day: date) -> Failure:
    period = Period.of_day(day)
    return Failure(
        contract_id=contract_id,
        cause=Cause.MISSING_PROGRAMME,
        key=day.isoformat(),
        start=start_of(period.start),
        end=start_of(period.end),
    )


def _identity(failure: Failure) -> tuple[int, str, str]:
    return failure.contract_id, str(failure.cause), failure.key


def _stored(failures: Sequence[Failure]) -> dict[tuple[int, str, str], Failure]:
    rows = Failure.objects.select_for_update().order_by("pk")
    return {
        _identity(one): one
        for some in batches(failures)
        for one in rows.filter(
            contract__in={one.contract_id for one in some}, key__in={one.key for one in some}
        )
    }


def _reconcile(findings: Sequence[Finding], now: datetime) -> None:
    stored = _stored([found for found, _ in findings])
    new: dict[tuple[int, str, str], Failure] = {}
    changed, reopened, cleared = [], [], []
    for found, happened in findings:
        case = stored.get(_identity(found))
        if case is None:
            if happened:
                found.opened_at = now
                new.setdefault(_identity(found), found)
        elif happened:
            if case.state == State.CLEARED:
                case.state, case.closed_at = State.OPEN, None
                reopened.append(case)
            case.start, case.end, case.short_quarters = found.start, found.end, found.short_quarters
            if found.instruction_id is None:
                case.instruction_id = None  # The day lacks its programme: no result clears it.
            changed.append(case)
        elif case.state != State.CLEARED and case.instruction_id == found.instruction_id:
            case.state, case.closed_at = State.CLEARED, now
            cleared.append(case)
    fields = ["state", "closed_at", "start", "end", "short_quarters", "instruction"]
    Failure.objects.bulk_update(changed + cleared, fields, batch_size=500)
    Failure.objects.bulk_create(new.values(), ignore_conflicts=True)
    created = [one for key, one in _stored(list(new.values())).items() if key in new]
    _tell(created + reopened, cleared, now)


def _tell(opened: list[Failure], cleared: list[Failure], now: datetime) -> None:
    if not (opened or cleared):
        return
    units = Contract.objects.in_bulk({one.contract_id for one in opened + cleared})
    for one in opened + cleared:
        one.contract = units[one.contract_id]
    AuditEntry.objects.bulk_create(
        AuditEntry(
            code=code,
            subject_type=Failure._meta.label_lower,
            subject_id=str(one.pk),
            data={"case": str(one), "unit": one.contract.code},
        )
        for code, cases in (("failure.opened", opened), ("failure.cleared", cleared))
        for one in cases
    )
    news = [one for one in opened if one.end > now - NEWS_FOR]
    if news:
        _notify(list(staff_with(Role.DISPATCHER)), news)
    for provider_id, cases in grouped((one.contract.provider_id, one) for one in news).items():
        _notify(list(members_of([provider_id], *ACTING_MEMBERS)), cases)


def _notify(users: list[Any], cases: list[Failure]) -> None:
    """Send one notification, however many cases there are."""
    if len(cases) > 1:
        subject = Message(gettext_noop("%(count)s new service failures"), {"count": len(cases)})
        body = Message(gettext_noop("Each has a case, in which the operator may require measures."))
        notify(users, subject=subject, body=body, url=reverse("tenders:failures"))
        return
    case = cases[0]
    values = {
        "case": str(case),
        "unit": case.contract.code,
        "cause": Message(_CAUSES[case.cause]),
        "start": case.start,
        "end": case.end,
    }
    body_text = gettext_noop("Case %(case)s is open, for the period from %(start)s to %(end)s.")
    notify(
        users,
        subject=Message(gettext_noop("%(unit)s: %(cause)s"), values),
        body=Message(body_text, values),
        url=reverse("tenders:failure", args=[case.pk]),
    )
