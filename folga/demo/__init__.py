"""A synthetic market, dated relative to today. To extend it, add a file to `steps` and list it."""

from datetime import UTC, datetime

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db import transaction

from flex.assets.models import Asset
from flex.calendar.models import ExtraHoliday
from flex.errors import Refusal
from flex.metering.models import Meter
from flex.parameters.models import ParameterAmendment
from flex.providers.models import Provider
from folga.demo.context import Demo
from folga.demo.steps import (
    accounts,
    analysis,
    api_clients,
    assets,
    availability,
    contracts,
    control_room,
    curtailment,
    inboxes,
    instructions,
    label,
    market_days,
    national_month,
    national_notes,
    newcomers,
    programmes,
    providers,
    readings,
    registrations,
    reserve_band,
    restrictions,
    settlement,
    signatures,
    statements,
    tenders,
    trials,
    zones,
)
from folga.security import is_published

STEPS = (
    providers.build,
    accounts.build,
    api_clients.build,
    assets.build,
    contracts.build,
    zones.build,
    tenders.build,
    trials.build,
    instructions.build,
    curtailment.build,
    availability.build,
    programmes.build,
    readings.build,
    statements.build,
    settlement.build,
    signatures.build,
    control_room.build,
    registrations.build,
    newcomers.build,
    reserve_band.build,
    market_days.build,
    restrictions.build,
    national_month.build,
    national_notes.build,
    analysis.build,
    inboxes.build,
    label.build,
)
ON_A_REAL_SITE = (
    "The demo was not built: FOLGA_SITE_URL, FOLGA_ALLOWED_HOSTS or FOLGA_HTTPS describes a real "
    "site, and the demo's staff need no second step to sign in. See docs/accounts.md to create "
    "the first administrator."
)


class DatabaseNotEmpty(Refusal):
    pass


def is_empty() -> bool:
    """Tell whether no one has stored anything. Daily runs that found nothing do not count."""
    models = (get_user_model(), Provider, Asset, Meter, ExtraHoliday, ParameterAmendment)
    return not any(model.objects.exists() for model in models)


def is_real_site() -> bool:
    published = is_published(settings.ALLOWED_HOSTS, settings.FOLGA_SITE_URL)
    return published or settings.SECURE_SSL_REDIRECT


@transaction.atomic
def build_demo(now: datetime) -> Demo:
    """Fill an empty database, wholly or not at all."""
    if not is_empty():
        raise DatabaseNotEmpty(
            "The database already holds data, and the demo needs an empty one. "
            "Point FOLGA_DATA_DIR or DATABASE_URL at a new one, and run `migrate` first."
        )
    demo = Demo(now.astimezone(UTC))
    for step in STEPS:
        step(demo)
    return demo
