"""Pages by id, so that rows added meanwhile are neither skipped nor repeated."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from flex.api.fields import DayField, IdField, Input, InstantField


class Filters(Input):
    """A list's query parameters. Those that a subclass adds have an ORM lookup as `source`."""

    after = IdField(default=0, help_text="Only rows with a greater id. `next` sets it.")
    limit = serializers.IntegerField(
        default=100, min_value=1, max_value=500, help_text="The most rows on a page."
    )


class SpanFilters(Filters):
    """For rows with a `start` and an `end`."""

    since = InstantField(source="end__gt", required=False, help_text="Those that end after this.")
    until = InstantField(source="start__lt", required=False, help_text="Those that start before.")


class DayFilters(Filters):
    """For rows with a `day`."""

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            "from": DayField(source="day__gte", required=False, help_text="The first day."),
            "to": DayField(source="day__lte", required=False, help_text="The last day."),
        }


def page_of(
    rows: QuerySet[Any], request: Request, *, after: int, limit: int, **lookups: object
) -> tuple[list[Any], str | None]:
    """Return one page of the rows that match, and the address of the next if there is one."""
    found = list(rows.filter(pk__gt=after, **lookups).order_by("pk")[: limit + 1])
    if len(found) <= limit:
        return found, None
    address = request.build_absolute_uri()
    return found[:limit], replace_query_param(address, "after", found[limit - 1].pk)
