from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Case, Count, F, OuterRef, QuerySet, Subquery, Value, When

from flex.access.roles import Viewer, restrict
from settlement.payments import queries as results
from settlement.payments.models import InstructionResult
from settlement.runs.models import Run

UNFINISHED = "unfinished"
_DEFAULT_JOB_TIMEOUT = 4 * 3600


def visible_to(user: Viewer) -> QuerySet[Run]:
    return restrict(Run.objects.all(), user, provider=None)


def time_limit() -> timedelta:
    return timedelta(seconds=getattr(settings, "FOLGA_JOB_TIMEOUT", _DEFAULT_JOB_TIMEOUT))


def runs_at(user: Viewer, now: datetime) -> QuerySet[Any]:
    """Return runs, latest first. One that has outlived a job's time limit is `UNFINISHED`."""
    died = When(finished_at=None, started_at__lt=now - time_limit(), then=Value(UNFINISHED))
    return (
        visible_to(user)
        .annotate(state=Case(died, default=F("status")), failed=Count("failures"))
        .order_by("-started_at", "-pk")
    )


def instruction_results(user: Viewer, run: Run) -> QuerySet[Any]:
    """Return the results that a run stored, each with the cents of the one that it replaced."""
    replaced = InstructionResult.objects.filter(
        instruction=OuterRef("instruction"), version=OuterRef("version") - 1
    )
    return (
        results.visible_to(user)
        .filter(run=run)
        .select_related("instruction", "contract")
        .defer("explanation")
        .annotate(cents_before=Subquery(replaced.values("cents")))
        .order_by("-day")
    )


def day_results(user: Viewer, run: Run) -> QuerySet[Any]:
    rows = results.days_visible_to(user).filter(run=run)
    return rows.select_related("contract").defer("explanation").order_by("-day")
