from collections.abc import Iterator
from datetime import datetime

from django.db.models import Count, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.pages import end_of
from flex.access.roles import Role, Viewer
from flex.calendar.rules import ONE_DAY
from flex.providers import queries
from flex.providers.models import Provider
from flex.web.navigation import Entry, Group, Panel, Todo

SHOWN = 8


def registrations(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting = queries.visible_to(user).filter(status=Provider.Status.APPLIED)
    counted = waiting.annotate(
        asked=Count("application_questions"),
        answered=Count(
            "application_questions", filter=Q(application_questions__answered_at__isnull=False)
        ),
    )
    for one in counted.order_by("decision_due", "pk")[:SHOWN]:
        due = end_of(one.decision_due) if one.decision_due else None
        detail = _("The applicant has answered.") if one.asked else ""
        yield Todo(
            one.name,
            reverse("flex:provider", args=[one.pk]),
            _("Waiting for the applicant’s answer.") if one.asked > one.answered else detail,
            due=due,
            urgent=due is not None and due - now < ONE_DAY,
        )
    if (count := waiting.count()) > SHOWN:
        url = reverse("flex:providers", query={"status": Provider.Status.APPLIED})
        yield Todo(_("All applications under review"), url, figure=str(count))


ENTRIES = [
    Entry(_("Providers"), "flex:providers", Group.MARKET, order=55),
    Entry(_("Company details"), "flex:own-provider", Group.ADMINISTRATION, order=10),
]
PANELS = [
    Panel(
        _("Registrations"),
        (Role.REVIEWER,),
        registrations,
        empty=_("No application is waiting."),
        order=10,
    )
]
