from datetime import date, datetime

from django.db.models import Case, QuerySet, Value, When

from flex.access.roles import Viewer, restrict
from flex.calendar.queries import calendar
from flex.parameters.queries import parameters
from tenders.dispatch.checks import bookings
from tenders.dispatch.models import AvailabilityNotice, Instruction, Need, Unavailability
from tenders.dispatch.rules import Status


def visible_to(user: Viewer) -> QuerySet[Instruction]:
    return restrict(Instruction.objects.all(), user, provider="contract__provider")


def notices_visible_to(user: Viewer) -> QuerySet[AvailabilityNotice]:
    return restrict(AvailabilityNotice.objects.all(), user, provider="contract__provider")


def unavailabilities_visible_to(user: Viewer) -> QuerySet[Unavailability]:
    return restrict(Unavailability.objects.all(), user, provider="contract__provider")


def needs_visible_to(user: Viewer) -> QuerySet[Need]:
    return restrict(Need.objects.all(), user, provider=None)


def with_status(instructions: QuerySet[Instruction], now: datetime) -> QuerySet[Instruction]:
    """Add `stage`, which is `Instruction.status` for filtering and sorting."""
    return instructions.annotate(
        stage=Case(
            When(cancelled=True, then=Value(Status.CANCELLED.value)),
            When(declined=True, then=Value(Status.DECLINED.value)),
            When(acknowledged_at=None, start__gt=now, then=Value(Status.SENT.value)),
            When(acknowledged_at=None, then=Value(Status.UNANSWERED.value)),
            When(start__gt=now, then=Value(Status.ACCEPTED.value)),
            When(end__gt=now, then=Value(Status.RUNNING.value)),
            default=Value(Status.ENDED.value),
        )
    )


def late_days(notice: AvailabilityNotice) -> list[date]:
    """Return the days for which a notice, stored or not, comes too late to be paid."""
    return notice.as_notice().late_days(notice.contract.as_service(), calendar(), parameters())


def still_asked_during(span: Unavailability, now: datetime) -> QuerySet[Instruction]:
    return bookings(span.period).filter(contract=span.contract_id, end__gt=now).order_by("start")
