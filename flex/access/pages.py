"""What pages share about accounts, and the plain page of one form."""

from datetime import date, datetime, time

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render, resolve_url

from flex.access.roles import access_of
from flex.calendar.rules import LISBON
from flex.providers.models import Provider


def form_page(
    request: HttpRequest, form: BaseForm, *, title: str, back: str, lead: str = "", button: str = ""
) -> HttpResponse:
    """Show a page that is one form. `back` is a route's name or an address."""
    context = {"title": title, "lead": lead, "form": form, "button": button}
    return render(request, "flex/access/form.html", {**context, "back": resolve_url(back)})


def own_provider(request: HttpRequest) -> Provider:
    """Return the provider that the user acts for. Staff have none, and get 404."""
    return get_object_or_404(Provider, pk=access_of(request.user).provider_id)


def end_of(day: date) -> datetime:
    """Return the last second of a day that is a deadline."""
    return datetime.combine(day, time(23, 59, 59), LISBON)
