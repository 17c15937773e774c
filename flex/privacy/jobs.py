from django.contrib.auth import get_user_model
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from flex.access.models import Invitation
from flex.access.roles import SYSTEM
from flex.api.queries import people
from flex.audit.models import AuditEntry
from flex.calendar.rules import day_at
from flex.privacy import erasure, queries
from flex.privacy.operations import lock_subject
from flex.privacy.rules import kept_since


def erase_expired() -> None:
    """Erase those who last signed in or acted over 20 years ago (clause 8.1.4).

    Only people who acted in the market are looked at: a host's other users are not Folga's.
    """
    now = timezone.now()
    today = day_at(now)
    since = kept_since(today)
    Invitation.objects.filter(expires_at__date__lt=since).delete()
    acts = AuditEntry.objects.exclude(user=None).values("user").annotate(last=Max("at"))
    idle = acts.filter(last__date__lt=since).values("user")
    away = people(get_user_model()._default_manager.filter(pk__in=idle))
    for pk in away.exclude(last_login__date__gte=since).values_list("pk", flat=True):
        with transaction.atomic():
            user = lock_subject(pk)
            if not queries.is_erased(user) and not queries.obstacles(user, today):
                erasure.erase(user, now, SYSTEM)
