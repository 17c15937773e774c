"""All that a contract's document states, copied at the moment it is drafted."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from django.conf import settings
from pydantic import TypeAdapter

from flex.access.roles import Role
from flex.calendar.rules import day_at
from flex.languages import nearest_language
from flex.notifications.queries import languages_of, members_of
from flex.providers.models import Provider
from tenders.contracts.progress import Progress
from tenders.contracts.rules import Window


@dataclass(frozen=True)
class Terms:
    unit: str
    operator: str
    provider: str
    nif: str
    address: str
    contact: str
    tender: str
    bid: str
    zone: str
    product: str
    direction: str
    flexible_w: int
    availability_price: Decimal
    utilisation_price: Decimal
    first_day: date
    last_day: date
    windows: tuple[Window, ...]
    response_minutes: int
    equipment: str
    tested_at: datetime | None
    lower_band_percent: int
    upper_band_percent: int
    reactive_limit_percent: int
    availability_notice_days: int
    assets: tuple[tuple[str, str, str, int], ...]
    """Each one's name, CPE, technology and installed watts."""


TERMS_JSON = TypeAdapter(Terms)


def terms_of(progress: Progress, *, equipment: str, now: datetime) -> Terms:
    contract, award, test = progress.contract, progress.award, progress.passed_test
    provider, values = contract.provider, progress.parameters.settlement_on(day_at(now))
    assets = contract.assets.order_by("cpe", "pk")
    return Terms(
        unit=contract.code,
        operator=getattr(settings, "FOLGA_OPERATOR_NAME", ""),
        provider=provider.name,
        nif=provider.nif,
        address=provider.full_address,
        contact=", ".join(filter(None, [provider.contact_name, provider.contact_email])),
        tender=award.bid.lot.tender.title if award else "",
        bid=award.bid.code if award else "",
        zone=contract.zone.name if contract.zone else "",
        product=contract.product,
        direction=contract.direction,
        flexible_w=contract.flexible_w,
        availability_price=contract.availability_price,
        utilisation_price=contract.utilisation_price,
        first_day=contract.first_day,
        last_day=contract.last_day,
        windows=contract.as_service().windows,
        response_minutes=progress.response_minutes(now),
        equipment=equipment,
        tested_at=test.instruction.start if test else None,
        lower_band_percent=values.lower_band_percent,
        upper_band_percent=values.upper_band_percent,
        reactive_limit_percent=values.reactive_limit_percent,
        availability_notice_days=values.availability_notice_days,
        assets=tuple(assets.values_list("name", "cpe", "technology", "installed_w")),
    )


def language_of(provider: Provider) -> str:
    """Return the language of the provider's first administrator who has one, or the site's."""
    signers = members_of([provider.pk], Role.PROVIDER_ADMINISTRATOR).values_list("pk", flat=True)
    chosen = languages_of(signers)
    return nearest_language(chosen[min(chosen)] if chosen else settings.LANGUAGE_CODE)
