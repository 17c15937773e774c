from collections.abc import Iterator
from datetime import date, datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer, access_of
from flex.calendar.rules import ONE_DAY, day_at, midnight, quarter_at, start_of
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.reserves.band.auctions import queries as auctions
from tenders.reserves.band.auctions.operations import url_of
from tenders.reserves.band.auctions.sections import stage_of
from tenders.reserves.band.contracts import queries as contracts
from tenders.reserves.band.contracts.steps import STEPS
from tenders.reserves.band.eligibility.operations import ASSESSORS
from tenders.reserves.band.trials import queries as trials
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.band.trials.operations import result_due
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units


def to_do(user: Viewer, now: datetime) -> Iterator[Todo]:
    access = access_of(user)
    if access.has(*MANAGERS, *BIDDERS):
        yield from _tests(user, now)
    if access.has(*MANAGERS) or (
        access.has(*BIDDERS) and active_units(user).filter(activity="consumption").exists()
    ):
        for one in auctions.visible_to(user).filter(cleared_at=None, cancelled_at=None):
            yield Todo(one.name, url_of(one), detail=stage_of(one, now), due=one.deadline)
    yield from _contracts(user, day_at(now))


def _tests(user: Viewer, now: datetime) -> Iterator[Todo]:
    for test in trials.visible_to(user).filter(status=BandTest.Status.NOTIFIED):
        url = reverse("tenders:band-test", args=[test.pk])
        detail = f"{test.unit.code} · {formats.span(test.span)}"
        if quarter_at(now) < test.span.end:
            yield Todo(_("Availability test"), url, detail, urgent=True)
        elif access_of(user).is_staff:
            yield Todo(_("Record the result"), url, detail, due=_end_of(result_due(test)))


def _contracts(user: Viewer, today: date) -> Iterator[Todo]:
    for one in contracts.visible_to(user).filter(ended_from=None, period__last_day__gte=today):
        url, detail = reverse("tenders:band-contract", args=[one.pk]), f"{one} · {one.unit.code}"
        dues = {"documents": one.documents_due, "request": one.test_request_due}
        for name in ("documents", "request", "qualify", "ready"):
            step, due = STEPS[name], dues.get(name)
            if step.is_next(one) and access_of(user).has(*step.roles):
                yield Todo(step.label, url, detail, due=_end_of(due) if due else None)
            elif step.is_next(one) and name == "documents":
                text = _("File the qualification documents with the operator")
                yield Todo(text, url, detail, due=_end_of(one.documents_due))


def _end_of(day: date) -> datetime:
    return start_of(midnight(day + ONE_DAY)) - ONE_DAY / 86_400


ENTRIES = [
    Entry(_("Band auctions"), "tenders:band-auctions", Group.RESERVES, order=30),
    Entry(_("Band contracts"), "tenders:band-contracts", Group.RESERVES, order=31),
    Entry(_("Daily band duty"), "tenders:band-duty", Group.RESERVES, order=32),
    Entry(_("Band tests"), "tenders:band-tests", Group.RESERVES, order=33),
]
PANELS = [Panel(_("Regulation reserve band"), (*ASSESSORS, *BIDDERS), to_do, order=61)]
