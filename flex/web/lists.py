"""A page that lists rows: it sorts, filters, pages and exports."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify
from django.utils.translation import gettext, gettext_lazy

from flex.web import exports, formats
from flex.web.forms import DayInput

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

ROWS_ON_A_PAGE = 50
MOST_COUNTED = 10_000
MAX_EXPORTED_ROWS = 250_000
_PAST_ANY_PAGE = 10**9


class DayFilter(django_filters.DateFilter):
    """A date filter with the browser's own picker."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, widget=DayInput, **options)


class ChoiceFilter(django_filters.ChoiceFilter):
    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("empty_label", gettext_lazy("All"))
        super().__init__(*args, **options)


def list_page(
    request: HttpRequest,
    *,
    title: "StrOrPromise",
    table: type[tables.Table],
    rows: QuerySet[Any, Any] | Sequence[Any] | None = None,
    filters: django_filters.FilterSet | None = None,
    empty: "StrOrPromise",
    lead: "StrOrPromise" = "",
    exclude: Sequence[str] = (),
    template: str = "flex/web/list.html",
    context: Mapping[str, object] | None = None,
    as_many: QuerySet[Any, Any] | None = None,
) -> HttpResponse:
    """Show `rows`, or those that `filters` selects. `empty` says what to do when there are none.

    `as_many` has as many rows as the unfiltered list, and is quicker to count.
    """
    if filters is not None:
        rows = filters.qs if not filters.errors else filters.queryset.none()
    filtered = filters is not None and filters.is_bound and filters.form.has_changed()
    shown = table(rows, exclude=exclude, template_name="flex/web/table.html")
    shown.empty_text = gettext("Nothing matches these filters.") if filtered else empty
    _sort(shown, request)
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        if len(shown.rows) <= MAX_EXPORTED_ROWS:
            return exports.download(shown.as_values(), name=slugify(str(title)), kind=kind)
        refusal = gettext("An export holds at most %(limit)s rows. Narrow the list with a filter.")
        messages.error(request, refusal % {"limit": formats.number(MAX_EXPORTED_ROWS)})
    if filters is not None and (filtered or filters.errors):
        as_many = None
    _paginate(shown, request.GET.get("page", ""), as_many)
    page = {"title": title, "lead": lead, "table": shown, "filters": filters, "filtered": filtered}
    return render(request, template, {**page, **(context or {})})


def _sort(table: tables.Table, request: HttpRequest) -> None:
    if keys := [key for key in request.GET.getlist("sort") if key.removeprefix("-")]:
        table.order_by = keys
    rows = table.data.data
    if isinstance(rows, QuerySet) and not (rows.query.values_select or rows.query.is_sliced):
        # Rows that tie must keep one order, or a page could repeat or skip some.
        table.data.data = rows.order_by(*(rows.query.order_by or rows.model._meta.ordering), "pk")


def _paginate(table: tables.Table, asked: str, as_many: QuerySet[Any, Any] | None) -> None:
    """Count a long list only so far past the page asked for. `more_than` then says how far."""
    table.paginator, table.more_than = Paginator(table.rows, ROWS_ON_A_PAGE), None
    rows, number = table.data.data if as_many is None else as_many, _page_number(asked)
    if isinstance(rows, QuerySet) and not rows.query.is_sliced:
        most = max(MOST_COUNTED, number * ROWS_ON_A_PAGE)
        plain = rows.query.values_select or rows.query.distinct or rows.query.combinator
        counted = rows if plain else rows.values("pk")
        table.paginator.count = counted.order_by()[: most + 1].count()
        table.more_than = most if table.paginator.count > most else None
    table.page = table.paginator.get_page(number)


def _page_number(asked: str) -> int:
    if not asked.isdecimal():
        return _PAST_ANY_PAGE if asked == "last" else 1
    return int(asked) if len(asked) < 10 else _PAST_ANY_PAGE
