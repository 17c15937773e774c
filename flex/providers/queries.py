from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.queries import calendar
from flex.calendar.rules import ONE_DAY
from flex.parameters.queries import parameters
from flex.providers.models import Provider


def visible_to(user: Viewer) -> QuerySet[Provider]:
    return restrict(Provider.objects.all(), user, provider="pk")


def latest_application(user: Viewer) -> Provider | None:
    if not user.is_authenticated:
        return None
    return Provider.objects.filter(applicant_id=user.pk).order_by("-pk").first()


def sharing_nif(provider: Provider) -> QuerySet[Provider]:
    """Return the other providers and open applications that give the same NIF. For staff only."""
    live = (Provider.Status.APPLIED, Provider.Status.APPROVED, Provider.Status.REVOKED)
    same = Provider.objects.filter(nif=provider.nif, status__in=live).exclude(nif="")
    return same.exclude(pk=provider.pk).order_by("pk")


def working_days_left(provider: Provider, today: date) -> int | None:
    """Count the working days after today in which to decide. It is -1 once they are past."""
    if provider.status != Provider.Status.APPLIED or provider.decision_due is None:
        return None
    if (days := (provider.decision_due - today).days) < 0:
        return -1
    is_working = calendar().is_working
    return sum(is_working(today + ahead * ONE_DAY) for ahead in range(1, days + 1))


def vat_percent_of(provider: Provider, day: date) -> Decimal:
    """Return the provider's own rate on a day or, if it has none, the market's."""
    own = provider.vat_rates.filter(applies_from__lte=day).first()
    if own is None or own.percent is None:
        return parameters().market_on(day).vat_percent
    return own.percent
