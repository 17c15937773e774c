from collections.abc import Iterator
from datetime import date, datetime, timedelta

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer
from flex.calendar.rules import Period, start_of
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from settlement.earnings.months import month_name
from settlement.statements import queries
from settlement.statements.kinds import kind_of, offered_codes
from settlement.statements.operations import may_approve

_MOST_LISTED = 3


def end_of(day: date | None) -> datetime | None:
    """Return a day's last second, so that a deadline shows under its own date."""
    return start_of(Period.of_day(day).end) - timedelta(seconds=1) if day else None


def months_to_close(user: Viewer, now: datetime) -> Iterator[Todo]:
    for kind in map(kind_of, offered_codes()):
        if draft := queries.draft_of(kind):
            text = gettext("Statements for %(month)s") % {"month": month_name(draft.month)}
            mine = may_approve(draft, user)
            detail = _("Awaiting your approval") if mine else _("Awaiting a colleague’s approval")
            due = end_of(kind.issue_by(draft.month))
            yield Todo(
                f"{text} · {kind.prefix}", draft.get_absolute_url(), detail, due=due, urgent=mine
            )
        elif month := queries.month_to_close(kind, now):
            text = gettext("Close %(month)s") % {"month": month_name(month)}
            due = end_of(kind.issue_by(month))
            yield Todo(text, reverse(kind.closing_route), kind.title, due=due)
    if unpaid := queries.issued_visible_to(user).filter(invoicing__paid_on=None).count():
        url = f"{reverse('settlement:statements')}?paid=no"
        yield Todo(_("Not paid yet"), url, figure=formats.number(unpaid))


def latest_statements(user: Viewer, now: datetime) -> Iterator[Todo]:
    for one in queries.issued_visible_to(user).order_by("-month")[:_MOST_LISTED]:
        record = getattr(one, "invoicing", None)
        if record and record.paid_on:
            state = _("Paid")
        else:
            state = (
                _("Not paid yet") if record and record.invoice_number else _("No invoice recorded")
            )
        text = f"{one} · {capfirst(month_name(one.month))}"
        yield Todo(text, one.get_absolute_url(), state, formats.euros(one.total_cents))


ENTRIES = [Entry(_("Statements"), "settlement:statements", Group.SETTLEMENT, order=17)]
PANELS = [
    Panel(_("Statements"), (Role.SETTLER,), months_to_close),
    Panel(_("Statements"), MEMBERS, latest_statements),
]
