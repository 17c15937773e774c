from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Viewer, access_of
from flex.calendar.rules import ONE_DAY, Days, Period, day_at
from flex.web.columns import NumberColumn
from flex.web.lists import list_page
from tenders.fields.times import DayForm
from tenders.reserves.band.contracts.queries import qualified_tenths
from tenders.reserves.band.duty.models import DefaultBlock
from tenders.reserves.band.duty.queries import band_hours, programme_mw
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.tables import CentsColumn, PeriodColumn
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.duty import required_offer
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.units.pages import LIST
from tenders.reserves.units.queries import visible_to


class DutyTable(tables.Table):
    unit = tables.Column(gettext_lazy("Unit"))
    hour = PeriodColumn()
    due = NumberColumn(gettext_lazy("Offer due (MW)"), places=1)
    offered = NumberColumn(gettext_lazy("Offer that counts (MW)"), places=1)
    default_cents = CentsColumn(gettext_lazy("Default price (€/MWh)"))
    verdict = tables.Column(gettext_lazy("Verdict"))


@allow(*STAFF, *MEMBERS)
def duty(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    form = DayForm({"day": request.GET.get("day") or day_at(now)})
    return list_page(
        request,
        title=_("Daily band duty"),
        lead=_(
            "A unit offers its band, or its programme if that is less, as upward tertiary reserve "
            "at or below the default price. A missing offer is created at that price."
        ),
        table=DutyTable,
        rows=list(_rows(request.user, form.cleaned_data["day"], now)) if form.is_valid() else [],
        empty=_("No unit holds qualified band on that day. Choose another."),
        template=LIST,
        context={"form": form},
    )


def _rows(user: Viewer, day: date, now: datetime) -> Iterator[dict[str, Any]]:
    days, held = Days(day, day), qualified_tenths(day)
    units = {unit.pk: unit for unit in visible_to(user).filter(pk__in=held)}
    programmes = programmes_w(units.values(), Kind.PHF, days)
    sealed = set(MarketDay.objects.filter(tertiary_deadline__gt=now).values_list("day", flat=True))
    # The default price comes from the offers of the day before, so it is sealed with them.
    is_hidden = day - ONE_DAY in sealed or (day in sealed and access_of(user).is_staff)
    made = DefaultBlock.objects.filter(duty__market_day__day=day, block__replaced=False)
    created = {(pk, q - q % 4) for pk, q in made.values_list("block__offer__unit", "block__start")}
    hours = {(one.contract.unit_id, one.start): one for one in band_hours(days)}
    for (pk, start), hour in hours.items():
        if pk in units:
            span = Period(start, start + 4)
            programme = programme_mw(programmes[pk], span)
            due = required_offer(band_mw=megawatts(held[pk]), programme_mw=programme)
            verdict = _("Duty met") if hour.offered_mw >= due else _("Below what is due")
            if (pk, start) in created:
                verdict = _("Created by default")
            yield {
                "unit": units[pk].code,
                "hour": span,
                "due": due,
                "offered": None if is_hidden else hour.offered_mw,
                "default_cents": None if day - ONE_DAY in sealed else hour.default_cents,
                "verdict": _("Still sealed") if is_hidden else verdict,
            }
