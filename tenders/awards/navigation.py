from collections.abc import Iterator
from datetime import datetime, timedelta

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer
from flex.calendar.rules import day_at
from flex.parameters.queries import parameters
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.awards import queries
from tenders.awards.queries import Stage
from tenders.awards.rules import days_after

_URGENT_DAYS = 7
_TICK = timedelta(microseconds=1)
"""Taken from a midnight, so that a deadline shows under its own last day."""


def rankings_due(user: Viewer, now: datetime) -> Iterator[Todo]:
    lots = queries.closed_lots(user, now).filter(cancelled_at=None, ranking__published_at=None)
    terms = parameters()
    for lot in lots.order_by("tender__deadline", "zone"):
        deadline = lot.tender.deadline
        due = days_after(deadline, terms.market_on(day_at(deadline)).publication_days)
        url = reverse("tenders:merit-order", args=[lot.pk])
        stage = Stage(vars(lot)["stage"]).label
        yield Todo(str(lot), url, stage, due=due - _TICK, urgent=(due - now).days < _URGENT_DAYS)
    waiting = queries.comments_visible_to(user).filter(answered_at=None).order_by("ranking__lot")
    counts = waiting.values_list("ranking__lot", "ranking__lot__zone__name").annotate(Count("pk"))
    for lot_id, zone, count in counts:
        url = reverse("tenders:ranking", args=[lot_id])
        yield Todo(_("Comments to answer"), f"{url}#comments", zone, str(count))


def open_for_comments(user: Viewer, now: datetime) -> Iterator[Todo]:
    mine = queries.own_lines(user).values("ranking")
    rankings = queries.published_rankings().filter(pk__in=mine, comments_until__gt=now)
    for one in rankings.select_related("lot__tender", "lot__zone").order_by("comments_until"):
        assert one.comments_until is not None
        url = reverse("tenders:ranking", args=[one.lot_id])
        yield Todo(str(one.lot), url, Stage.COMMENTS.label, due=one.comments_until - _TICK)


ENTRIES = [
    Entry(_("Awards"), "tenders:awards", Group.MARKET, order=32),
    Entry(_("Rankings"), "tenders:rankings", Group.MARKET, order=34),
]
PANELS = [
    Panel(_("Awards and rankings"), (Role.REVIEWER,), rankings_due, order=25),
    Panel(_("Rankings"), MEMBERS, open_for_comments, order=25),
]
