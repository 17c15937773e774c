from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from settlement.earnings.months import month_before, month_name
from settlement.reserves.earnings import queries
from settlement.reserves.ledgers.queries import lacks
from settlement.reserves.results.missed_band import units_missing_band
from settlement.reserves.results.queries import failed_days
from settlement.reserves.results.wording import WAITS


def national_earnings(user: Viewer, now: datetime) -> Iterator[Todo]:
    for month in queries.settled_months(user)[:-3:-1]:
        sums = queries.sums_of(queries.month_of(user, month))
        url = f"{reverse('settlement:reserve-earnings')}?month={month:%Y-%m}"
        detail = (
            f"{gettext('Pending items')}: {formats.number(sums.pending)}" if sums.pending else ""
        )
        yield Todo(str(capfirst(month_name(month))), url, detail, formats.euros(sums.cents))


def national_work(user: Viewer, now: datetime) -> Iterator[Todo]:
    url = reverse("settlement:reserve-pending")
    if failed := failed_days().count():
        yield Todo(_("Market days that could not be settled"), url, figure=str(failed), urgent=True)
    days = Counter(
        reason for reason, _day in sorted({(one.reason, one.day) for one in lacks(user)})
    )
    for reason, count in days.items():
        yield Todo(WAITS[reason], url, _("Market days"), formats.number(count))
    month = month_before(day_at(now).replace(day=1))
    for unit in units_missing_band(user, month):
        yield Todo(
            gettext("Grounds for suspending %(unit)s") % {"unit": unit.code},
            reverse("settlement:reserve-unit-month", args=[unit.pk, month]),
            _(
                "Too much band was not offered in each of the last two months. A"
                " dispatcher can suspend its contract."
            ),
        )


ENTRIES = [
    Entry(_("National earnings"), "settlement:reserve-earnings", Group.RESERVES, order=55),
    Entry(_("National settlement"), "settlement:reserve-ledgers", Group.RESERVES, order=56),
    Entry(_("The transmission operator's values"), "settlement:tso-imports", Group.RESERVES, 72),
]
PANELS = [
    Panel(_("National earnings"), MEMBERS, national_earnings, order=70),
    Panel(_("National settlement"), (Role.SETTLER,), national_work, order=70),
]
