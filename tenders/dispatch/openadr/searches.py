"""The three lists. Each returns one page of objects, narrowed by what `Search` has read."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from flex.access.roles import Viewer
from tenders.contracts import queries as contracts
from tenders.dispatch.openadr import objects, queries
from tenders.dispatch.openadr.dialects import Dialect
from tenders.dispatch.openadr.objects import Object

M = TypeVar("M", bound=Model)
Sought = Mapping[str, Any]
Finder = Callable[[Viewer, Sought, Dialect, datetime], list[Object]]


def number_of(object_id: str) -> int:
    """Return the key that an id stands for, or else one that no row has."""
    return int(object_id) if re.fullmatch(r"[1-9][0-9]{0,17}", object_id) else 0


def programs(user: Viewer, sought: Sought, dialect: Dialect, now: datetime) -> list[Object]:
    rows = contracts.visible_to(user).order_by("-last_day", "pk")
    return [objects.program(row, dialect) for row in _page(rows, sought, units="code__in")]


def events(user: Viewer, sought: Sought, dialect: Dialect, now: datetime) -> list[Object]:
    rows = queries.events_visible_to(user)
    rows = _narrowed(rows, sought, programID="contract", units="contract__code__in")
    ended_too = not sought.get("active")
    page = queries.most_pressing_first(rows, now, places=_places(sought), ended_too=ended_too)
    changed = queries.last_changes(page)
    return [objects.event(row, changed.get(row.pk), dialect) for row in page]


def reports(user: Viewer, sought: Sought, dialect: Dialect, now: datetime) -> list[Object]:
    page = _page(
        queries.reports_visible_to(user).order_by("-pk"),
        sought,
        programID="instruction__contract",
        eventID="instruction",
        clientName="client_name",
    )
    return [objects.report(row, dialect) for row in page]


def _page(rows: QuerySet[M], sought: Sought, **lookups: str) -> list[M]:
    return list(_narrowed(rows, sought, **lookups)[_places(sought)])


def _places(sought: Sought) -> slice:
    return slice(sought["skip"], sought["skip"] + sought["limit"])


def _narrowed(rows: QuerySet[M], sought: Sought, **lookups: str) -> QuerySet[M]:
    for name, lookup in {"objectID": "pk", **lookups}.items():
        if (value := sought.get(name)) is not None:
            rows = rows.filter(**{lookup: number_of(value) if name.endswith("ID") else value})
    return rows
