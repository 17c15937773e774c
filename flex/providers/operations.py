"""What happens to a provider once it is registered."""

from dataclasses import asdict
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.rules import ALL_DAYS, day_at
from flex.errors import Refusal, gettext_noop
from flex.providers.models import Provider, VatRate
from flex.providers.rules import Contact
from flex.terms import queries as terms

VAT_SETTERS = (Role.SETTLER, Role.ADMINISTRATOR)


class NotTrading(Refusal):
    pass


class InvalidVatRate(Refusal):
    pass


def require_trading(provider: Provider, now: datetime | None = None) -> None:
    """Refuse a provider that is not approved, or has not accepted the terms in force."""
    if not Provider.objects.filter(pk=provider.pk, status=Provider.Status.APPROVED).exists():
        raise NotTrading(gettext_noop("The provider has no approved registration."))
    if version := terms.overdue_for(provider, day_at(now or timezone.now())):
        raise NotTrading(
            gettext_noop(
                "An administrator of the provider must first accept version %(number)s "
                "of the terms."
            ),
            number=version.number,
        )


def locked(provider: Provider) -> Provider:
    return Provider.objects.select_for_update().get(pk=provider.pk)


@transaction.atomic
def update_contact(*, provider: Provider, contact: Contact, by: Actor) -> None:
    require(by, Role.PROVIDER_ADMINISTRATOR, Role.REVIEWER, provider_id=provider.pk)
    Provider.objects.filter(pk=provider.pk).update(**asdict(contact))
    audit("provider.contact_changed", by=by, subject=provider, provider=provider.pk)


@transaction.atomic
def rename(*, provider: Provider, name: str, by: Actor) -> None:
    """The name was checked against the NIF, so only a reviewer changes it."""
    require(by, Role.REVIEWER)
    if Provider.objects.filter(pk=provider.pk).exclude(name=name).update(name=name):
        audit("provider.renamed", by=by, subject=provider, provider=provider.pk)


@transaction.atomic
def set_vat_rate(
    *, provider: Provider, percent: Decimal | None, applies_from: date, reason: str, by: Actor
) -> VatRate:
    """Give a provider its own rate from a day on. `None` returns it to the market's."""
    require(by, *VAT_SETTERS)
    if percent is not None and not (0 <= percent <= 100 and percent == round(percent, 2)):
        raise InvalidVatRate(gettext_noop("A VAT rate is from 0 to 100, to two decimals."))
    if applies_from not in ALL_DAYS:
        raise InvalidVatRate(gettext_noop("A VAT rate must start in the years 2000 to 2099."))
    latest = locked(provider).vat_rates.filter(applies_from=applies_from).first()
    if latest and (latest.percent, latest.reason) == (percent, reason):
        return latest
    code = "provider.vat_cleared" if percent is None else "provider.vat_set"
    audit(code, by=by, subject=provider, provider=provider.pk, percent=percent, day=applies_from)
    return provider.vat_rates.create(percent=percent, applies_from=applies_from, reason=reason)
