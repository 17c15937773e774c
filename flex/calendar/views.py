from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of, require
from flex.calendar.forms import HolidayForm
from flex.calendar.models import ExtraHoliday
from flex.calendar.operations import add_extra_holiday, remove_extra_holiday
from flex.calendar.rules import day_at, named_national_holidays
from flex.web import formats


@allow(*STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def holidays(request: HttpRequest) -> HttpResponse:
    today = day_at(timezone.now())
    if posted := request.method == "POST":
        require(request.user, Role.ADMINISTRATOR)
    form = HolidayForm(request.POST if posted else None, today=today)
    if form.is_valid():
        day, name = form.cleaned_data["day"], form.cleaned_data["name"]
        add_extra_holiday(day=day, name=name, by=request.user)
        messages.success(request, _("%(day)s is a holiday.") % {"day": formats.day(day)})
        return redirect("flex:holidays")
    context = {
        "title": _("Holidays"),
        "holidays": ExtraHoliday.objects.order_by("-day"),
        "national": [
            (year, named_national_holidays(year, in_english=get_language().startswith("en")))
            for year in (today.year, today.year + 1)
        ],
        "form": form if access_of(request.user).has(Role.ADMINISTRATOR) else None,
    }
    return render(request, "flex/calendar/holidays.html", context)


@allow(Role.ADMINISTRATOR)
@require_http_methods(["GET", "HEAD", "POST"])
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    holiday = get_object_or_404(ExtraHoliday, pk=pk)
    if request.method == "POST":
        remove_extra_holiday(day=holiday.day, by=request.user)
        messages.success(request, _("The holiday is removed."))
        return redirect("flex:holidays")
    begun = holiday.day <= day_at(timezone.now())
    context = {"title": _("Remove this holiday?"), "holiday": holiday, "begun": begun}
    return render(request, "flex/calendar/remove.html", context)
