"""The national markets as a kind of statement."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from django.db.models import Min
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from flex.access.roles import Actor
from flex.calendar.rules import Days, day_at
from flex.errors import Message, Refusal, gettext_noop
from flex.topics import national_markets_on
from flex.web import formats
from flex.web.exports import Rows
from settlement.reserves.notes import items, periods, queries, rules, wording
from settlement.reserves.notes.rules import Acceptance, Deadlines, Reason
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.operations import settle_reserves
from settlement.reserves.results.queries import current_on
from settlement.reserves.results.staleness import unsettled_days
from settlement.statements.extras import Standing, Working
from settlement.statements.kinds import Kind, Notices
from settlement.statements.models import Line, Statement
from settlement.statements.rules import Identity, Item
from tenders.reserves.units.models import ReserveUnit


class DayNotSettled(Refusal):
    pass


class MonthlyNote(Kind):
    code = queries.KIND
    prefix = "NLM"
    title = gettext_lazy("Monthly settlement note")
    numbered = gettext_lazy("Monthly note %(number)s")
    notice = gettext_lazy(
        "This note is not an invoice. A positive amount is paid to the agent, and a negative one "
        "by it. The portal and the Excel file give each period, with its programmes, readings and "
        "prices."
    )
    notices = Notices(
        to_approve=gettext_noop("Monthly notes to approve"),
        prepared=gettext_noop(
            "The monthly notes for %(days)s are prepared, and need your approval."
        ),
        issued=gettext_noop("Monthly note %(number)s was issued"),
        total=gettext_noop("Monthly note %(number)s, for %(days)s, comes to %(total)s € with VAT."),
        disputed=gettext_noop("Dispute %(dispute)s was opened on monthly note %(number)s"),
    )
    closing_route = "settlement:reserve-notes"
    closing_label = gettext_lazy("Issue the monthly notes")
    headings = wording.HEADINGS
    activities = dict(ReserveUnit.Activity.choices)
    is_long = True

    def first_day_with_results(self, since: date) -> date | None:
        rows = UnitDay.objects.filter(is_current=True, day__gte=since)
        first: date | None = rows.aggregate(first=Min("day"))["first"]
        return first

    def obstacles(self, month: date) -> list[Message]:
        if not (days := unsettled_days(month)):
            return []
        text = gettext_noop(
            "Market days that are not settled, or whose data has changed: %(count)s, "
            "from %(day)s. Settle them first."
        )
        return [Message(text, {"count": len(days), "day": days[0]})]

    def items(self, days: Days, stated: Mapping[Identity, Item]) -> Iterable[Item]:
        return items.items_on(days, stated)

    def current_cents(self, line: Line) -> int:
        result = current_on(_day_of(line)).filter(unit=line.details["unit_id"]).first()
        return int(result.totals.get(line.heading, 0)) if result else 0

    def remedy(
        self, line: Line, codes: Collection[str], *, reason: str, now: datetime, by: Actor
    ) -> None:
        if settle_reserves(now=now, days=_day_of(line), by=by).failed:
            raise DayNotSettled(gettext_noop("This market day could not be settled again."))

    def note(self, line: Line) -> str:
        return " ".join(wording.notes(line.details)) if line.basis else ""

    def explanation_url(self, line: Line) -> str:
        if not (line.basis and national_markets_on()):
            return ""
        return f"{reverse('settlement:reserve-day', args=[line.basis])}?heading={line.heading}"

    def workings(self, line: Line) -> Sequence[Working]:
        return periods.workings(line)

    def sheets(self, statement: Statement) -> Mapping[str, Rows]:
        return {gettext("Periods"): periods.period_rows(statement)}

    def issue_by(self, month: date) -> date:
        return queries.issue_by(month)

    def correctable_from(self, now: datetime) -> date:
        return queries.correctable_from(now)

    def details_at_issue(self, statement: Statement, now: datetime) -> dict[str, Any]:
        due = queries.deadlines_at_issue(statement.month, now)
        doubts = queries.doubts_about(statement)
        reasons = rules.provisional_because(doubts, due=due, today=day_at(now))
        return {**due.written(), "provisional_at_issue": [reason.value for reason in reasons]}

    def reminder(self, statement: Statement) -> Message:
        text = gettext_noop("Unless you contest it by %(day)s, it is accepted for payment.")
        return Message(text, {"day": Deadlines.read(statement.details).contest_by})

    def standing(self, statement: Statement, now: datetime | None) -> Standing | None:
        if statement.issued_at is None:
            return None
        due, issued_on = Deadlines.read(statement.details), day_at(statement.issued_at)
        if now is None:
            reasons = [Reason(code) for code in statement.details["provisional_at_issue"]]
            return wording.standing(reasons, Acceptance.AWAITED, due=due, issued_on=issued_on)
        claims, today = queries.open_claims(statement), day_at(now)
        doubts = queries.doubts_about(statement) | ({Reason.CLAIM} if claims else set())
        return wording.standing(
            rules.provisional_because(doubts, due=due, today=today),
            rules.acceptance(claims, due=due, today=today),
            due=due,
            issued_on=issued_on,
        )

    def is_late(self, statement: Statement, claimed_at: datetime) -> bool:
        return day_at(claimed_at) > Deadlines.read(statement.details).contest_by

    def claim_terms(self, statement: Statement, claimed_at: datetime) -> str:
        if statement.issued_at is None:
            return ""
        if self.is_late(statement, claimed_at):
            text = gettext(
                "The deadline to contest was %(day)s. The note stays accepted for payment, "
                "and this claim can affect only later notes."
            )
        else:
            text = gettext(
                "The deadline to contest is %(day)s. A claim made by then holds the note’s "
                "payment until it is decided."
            )
        return text % {"day": formats.day(Deadlines.read(statement.details).contest_by)}

    def claim_obstacle(self, line: Line, now: datetime) -> Message | None:
        if not national_markets_on():
            text = gettext_noop("The national markets are off, so no note can be corrected.")
            return Message(text)
        limit = queries.correct_by(line.month)
        if limit is None or queries.earliest_next_note(now) <= limit:
            return None
        text = gettext_noop(
            "The deadline to correct this month is %(day)s, and no further note can be issued "
            "by then."
        )
        return Message(text, {"day": limit})


def _day_of(line: Line) -> Days:
    day = date.fromisoformat(line.details["day"])
    return Days(day, day)
