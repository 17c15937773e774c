"""The two shapes of the units' and the band's pages: a record in sections, and one step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext

from flex.access.roles import Role, access_of
from flex.numbers import euros
from flex.web import formats
from flex.web.forms import bound, refusals_shown_on
from tenders.reserves.rules.quantities import megawatts

LIST = "tenders/reserves/units/list.html"


@dataclass(frozen=True)
class Link:
    text: object
    url: str
    is_main: bool = False


@dataclass(frozen=True)
class Section:
    """Headline figures, or else a table. Without headings, each row is a label and its value."""

    title: str = ""
    rows: Sequence[Sequence[object]] = ()
    headings: Sequence[str] = ()
    figures: Sequence[tuple[str, str]] = ()
    note: str = ""
    actions: Sequence[Link] = ()
    chart: dict[str, Any] | None = None


def link(text: object, route: str, *args: object, is_main: bool = False) -> Link:
    return Link(text, reverse(f"tenders:{route}", args=args), is_main)


def may(request: HttpRequest, roles: Sequence[Role]) -> bool:
    return access_of(request.user).has(*roles)


def record_page(
    request: HttpRequest, *, title: str, sections: Sequence[Section], **page: object
) -> HttpResponse:
    context = {"title": title, "sections": sections, **page}
    return render(request, "tenders/reserves/units/page.html", context)


def step_page(
    request: HttpRequest,
    *,
    title: str,
    back: Link,
    act: Callable[[dict[str, Any]], object],
    form: forms.Form | None = None,
    done: str = "",
    **page: object,
) -> HttpResponse:
    """Show a form, or ask for a confirmation. Then go back, or to the link that `act` returns."""
    form = bound(request, forms.Form) if form is None else form
    if form.is_valid():
        with refusals_shown_on(form):
            result = act(form.cleaned_data)
            messages.success(request, done or gettext("It was recorded."))
            return redirect(result.url if isinstance(result, Link) else back.url)
    context = {"title": title, "back": back, "form": form, **page}
    return render(request, "tenders/reserves/units/step.html", context)


def mw(tenths: int | None) -> str:
    return formats.NOTHING if tenths is None else f"{formats.number(megawatts(tenths), 1)}\xa0MW"


def mw_of_watts(watts: int | None) -> str:
    return formats.NOTHING if watts is None else f"{formats.number(Decimal(watts) / 10**6)}\xa0MW"


def band_price(cents: int | None) -> str:
    """Its unit may go to the next line, since a phone's tile is too narrow for both."""
    return formats.NOTHING if cents is None else f"{formats.number(euros(cents), 2)} €/MW/h"


def day_or_dash(day: date | None) -> str:
    return formats.day(day) if day else formats.NOTHING


def yes_or_no(value: object) -> str:
    return gettext("Yes") if value else gettext("No")
