"""What the pages about accounts share."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render, resolve_url

from flex.calendar.rules import LISBON
from flex.errors import Refusal
from flex.web.formats import worded


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest, form: BaseForm, *, title: str, back: str, lead: str = "", button: str = ""
) -> HttpResponse:
    """Show a page that is one form. `back` is a route's name or an address."""
    context = {"title": title, "lead": lead, "form": form, "button": button}
    return render(request, "flex/access/form.html", {**context, "back": resolve_url(back)})


@contextmanager
def refusals_announced(request: HttpRequest) -> Iterator[None]:
    """Show a refusal on the next page, for an action that has no form to keep."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, worded(refusal))


def end_of(day: date) -> datetime:
    """Return the last second of a day that is a deadline."""
    return datetime.combine(day, time(23, 59, 59), LISBON)
