import logging
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Role
from flex.notifications.operations import notify
from flex.notifications.queries import staff_with
from settlement.monitoring.models import Alarm
from settlement.monitoring.queries import Problem

logger = logging.getLogger(__name__)


@transaction.atomic
def raise_alarm(problem: Problem, *, now: datetime) -> None:
    """Tell settlement officers and market administrators, once for each occurrence."""
    key = f"{problem.code}:{problem.occasion}"
    if Alarm.objects.get_or_create(key=key, defaults={"raised_at": now})[1]:
        logger.error("%s. %s", problem.subject, problem.body)
        staff = staff_with(Role.SETTLER, Role.ADMINISTRATOR)
        notify(staff, subject=problem.subject, body=problem.body, url=reverse("settlement:runs"))
