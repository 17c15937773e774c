from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Viewer
from flex.calendar.rules import Days, day_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from settlement.earnings import queries
from settlement.earnings.months import month_before, month_name
from settlement.payments import queries as results
from settlement.payments.rules.outcomes import Status

_MOST_LISTED = 5


def recent_earnings(user: Viewer, now: datetime) -> Iterator[Todo]:
    today = day_at(now)
    days = Days(month_before(today.replace(day=1)), today)
    earned = queries.earned(user, days)
    for month in sorted(earned, reverse=True):
        sums = earned[month]
        parts = gettext("Availability %(availability)s, utilisation %(utilisation)s") % {
            "availability": formats.euros(sums.availability_cents),
            "utilisation": formats.euros(sums.utilisation_cents),
        }
        url = f"{reverse('settlement:earnings')}?month={month:%Y-%m}"
        yield Todo(str(capfirst(month_name(month))), url, parts, formats.euros(sums.cents))
    if count := results.visible_to(user).filter(is_current=True, status=Status.PENDING).count():
        url = f"{reverse('settlement:payments')}?status={Status.PENDING}"
        yield Todo(_("Pending instructions"), url, _("Waiting for data"), formats.number(count))
    lost = results.days_visible_to(user).filter(
        is_current=True, forfeited=True, day__gte=days.first
    )
    latest = lost.order_by("-day", "pk").values_list("contract", "contract__code", "day")
    for pk, code, day in latest[:_MOST_LISTED]:
        url = f"{reverse('settlement:unit-month', args=[pk, day])}#day-{day.day}"
        yield Todo(_("Day forfeited"), url, f"{code} · {formats.day(day)}", urgent=True)


def latest_payments(user: Viewer, now: datetime) -> Iterator[Todo]:
    paid = queries.instructions_with_results(user).filter(status=Status.SETTLED, kind="service")
    for one in paid[:_MOST_LISTED]:
        url, names = reverse("settlement:instruction", args=[one.pk]), (one.contract.code, one.code)
        yield Todo(formats.span(one.period), url, " · ".join(names), formats.euros(one.cents))


ENTRIES = [
    Entry(_("Earnings"), "settlement:earnings", Group.SETTLEMENT, order=10),
    Entry(_("Payments by instruction"), "settlement:payments", Group.SETTLEMENT, order=15),
]
PANELS = [
    Panel(_("Earnings"), MEMBERS, recent_earnings, _("Nothing was settled this month or last.")),
    Panel(_("Latest payments"), MEMBERS, latest_payments, order=55),
]
