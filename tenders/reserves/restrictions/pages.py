"""What the pages of restrictions share."""

from collections.abc import Sequence
from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from flex.web import formats
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import visible_to
from tenders.reserves.rules.restrictions import Tag

FOLDER = "tenders/reserves/restrictions"


def day_of(request: HttpRequest, pk: int) -> MarketDay:
    return get_object_or_404(visible_to(request.user), pk=pk)


def dated(title: object, market_day: MarketDay) -> str:
    return f"{title} · {formats.day(market_day.day)}"


def numbered(market_day: MarketDay) -> dict[int, Period]:
    return dict(enumerate(market_day.periods, start=1))


def form_page(request: HttpRequest, form: forms.Form, day: MarketDay, **page: Any) -> HttpResponse:
    return render(request, f"{FOLDER}/form.html", {"form": form, "market_day": day, **page})


def grounds_field(**options: Any) -> forms.CharField:
    return forms.CharField(label=_("Reason"), max_length=200, **options)


def tags_text(tags: set[Tag]) -> str:
    return " + ".join(tag.upper() for tag in Tag if tag in tags)


def plain(table: type[tables.Table], rows: Sequence[Any] | Any, empty: object = "") -> Any:
    """Return a table for a section of a page, without sorting or paging."""
    return table(rows, template_name="flex/web/table.html", orderable=False, empty_text=empty)


class SpanColumn(tables.Column):
    def render(self, value: Period) -> str:
        return formats.span(value)
