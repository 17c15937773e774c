from datetime import date, datetime

from django.db.models import QuerySet

from flex.calendar.rules import FIRST_DAY, Days, day_at
from flex.parameters.queries import parameters
from settlement.disputes.models import Dispute
from settlement.earnings.months import month_after
from settlement.reserves.notes.items import key_of
from settlement.reserves.notes.rules import Deadlines, Reason
from settlement.reserves.results.queries import current_on
from settlement.reserves.rules import deadlines
from settlement.statements.models import Closing, Statement
from settlement.statements.queries import stating_lines

KIND = "reserves"


def issued_notes() -> QuerySet[Statement]:
    return Statement.objects.filter(kind=KIND, issued_at__isnull=False)


def issue_by(month: date) -> date:
    days = Days.month_of(month)
    return deadlines.issue_by(days, parameters().reserves_on(days.last))


def correction_limits() -> dict[date, date]:
    """Return, for each month with notes and in order, the last day on which to correct it."""
    rows = issued_notes().order_by("month").values_list("month", "details__correct_by").distinct()
    return {month: date.fromisoformat(day) for month, day in rows}


def correct_by(month: date) -> date | None:
    """A month that had no notes of its own counts from the first notes after it."""
    return min((day for one, day in correction_limits().items() if one >= month), default=None)


def correctable_from(now: datetime) -> date:
    lapsed = [month for month, day in correction_limits().items() if day < day_at(now)]
    return month_after(max(lapsed)) if lapsed else FIRST_DAY


def earliest_next_note(now: datetime) -> date:
    closed = Closing.objects.filter(kind=KIND).exclude(approved_at=None).latest("month")
    return max(day_at(now), month_after(month_after(closed.month)))


def open_claims(note: Statement) -> list[date]:
    """Return the days on which the note's undecided claims were made."""
    rows = Dispute.objects.filter(line__statement=note, status=Dispute.Status.OPEN)
    return [day_at(opened_at) for opened_at in rows.values_list("opened_at", flat=True)]


def doubts_about(note: Statement) -> set[Reason]:
    """Compare the latest results of a note's month with all that was stated of them."""
    lines = stating_lines(KIND).filter(statement__provider=note.provider_id, month=note.month)
    columns = ("key", "after_cents", "pending", "statement__activity", "details__unit_id")
    latest = {key: rest for key, *rest in lines.values_list(*columns)}
    activities = {unit_id: activity for _, _, activity, unit_id in latest.values()}
    own = {key: rest[:2] for key, rest in latest.items() if rest[2] == note.activity}
    results = [
        one
        for one in current_on(Days.month_of(note.month))
        .filter(provider=note.provider_id)
        .defer("packed")
        if activities.get(one.unit_id, one.unit.activity) == note.activity
    ]
    owed = {
        key_of(one.unit_id, one.day, heading): cents
        for one in results
        for heading, cents in one.totals.items()
        if cents
    }
    found = {
        Reason.PENDING: any(one.pending for one in results),
        Reason.ESTIMATED: any(one.estimated for one in results),
        Reason.CHANGED: owed != {key: cents for key, (cents, _) in own.items() if cents},
    }
    return {reason for reason, holds in found.items() if holds}


def deadlines_at_issue(month: date, now: datetime) -> Deadlines:
    values = parameters().reserves_on(Days.month_of(month).last)
    return Deadlines.of(month, issued_on=day_at(now), values=values)
