"""What the pages about accounts share."""

from datetime import date, datetime, time

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render, resolve_url

from flex.calendar.rules import LISBON


def form_page(
    request: HttpRequest, form: BaseForm, *, title: str, back: str, lead: str = "", button: str = ""
) -> HttpResponse:
    """Show a page that is one form. `back` is a route's name or an address."""
    context = {"title": title, "lead": lead, "form": form, "button": button}
    return render(request, "flex/access/form.html", {**context, "back": resolve_url(back)})


def end_of(day: date) -> datetime:
    """Return the last second of a day that is a deadline."""
    return datetime.combine(day, time(23, 59, 59), LISBON)
