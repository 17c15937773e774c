import re
from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import datetime

from django.db import IntegrityError, transaction

from flex.access.roles import Actor, require
from flex.assets.models import Asset
from flex.audit.operations import audit
from flex.calendar.rules import LAST_DAY, Days, quarter_at
from flex.errors import Refusal, gettext_noop
from flex.providers import operations as providers
from flex.providers.models import Provider
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.days.errors import WrongStep
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules.periods import market_day_of
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.queries import locked

_CODE = re.compile(r"[A-Z0-9][A-Z0-9_.-]{0,39}")
RETIRED = gettext_noop("%(unit)s has left the reserve markets.")


class BadUnit(Refusal):
    pass


@dataclass(frozen=True, kw_only=True)
class Details:
    """What may change in a unit. Its provider, code and activity never do."""

    technology: str
    name: str = ""
    balance_area: str = ""
    min_tenths: int = 0
    max_tenths: int = 0
    band_limit_tenths: int | None = None
    obliged: bool = False
    in_pool: bool = False
    on_distribution: bool = False


@transaction.atomic
def record_unit(
    *,
    provider: Provider,
    code: str,
    activity: str,
    details: Details,
    assets: Collection[Asset] = (),
    by: Actor,
) -> ReserveUnit:
    require(by, *MANAGERS)
    if providers.locked(provider).status != Provider.Status.APPROVED:
        raise BadUnit(gettext_noop("The provider has no approved registration."))
    if not _CODE.fullmatch(code := code.strip().upper()):
        raise BadUnit(gettext_noop("A code has letters, digits, points and dashes, and no spaces."))
    unit = ReserveUnit(provider=provider, code=code, activity=activity, **asdict(details))
    _check(unit, assets)
    try:
        with transaction.atomic():
            unit.save()
    except IntegrityError:
        raise BadUnit(gettext_noop("There is already a unit %(unit)s."), unit=code) from None
    _link("reserve_unit.recorded", unit, details, assets, by)
    return unit


@transaction.atomic
def change_unit(
    *, unit: ReserveUnit, details: Details, assets: Collection[Asset], by: Actor
) -> None:
    require(by, *MANAGERS)
    providers.locked(unit.provider)
    if (unit := locked(unit)).retired_at:
        raise WrongStep(RETIRED, unit=unit.code)
    for name, value in asdict(details).items():
        setattr(unit, name, value)
    _check(unit, assets)
    unit.save()
    _link("reserve_unit.changed", unit, details, assets, by)


@transaction.atomic
def retire_unit(*, unit: ReserveUnit, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    if (unit := locked(unit)).retired_at:
        return
    quarter = quarter_at(now)
    if (
        holding_on(Days(market_day_of(quarter), LAST_DAY)).filter(unit=unit).exists()
        or unit.secondary_awards.filter(period__end__gt=quarter).exists()
        or unit.exceptional_bands.filter(end__gt=quarter).exists()
    ):
        raise WrongStep(gettext_noop("%(unit)s still has band to deliver."), unit=unit.code)
    unit.retired_at = now
    unit.save(update_fields=["retired_at"])
    audit("reserve_unit.retired", by=by, subject=unit, unit=unit.code)


def _check(unit: ReserveUnit, assets: Collection[Asset]) -> None:
    if unit.min_tenths > unit.max_tenths:
        raise BadUnit(gettext_noop("The least power is above the greatest."))
    for asset in assets:
        if asset.provider_id != unit.provider_id:
            raise BadUnit(gettext_noop("%(cpe)s is not an asset of this provider."), cpe=asset.cpe)
    others = ReserveUnit.objects.filter(retired_at=None).exclude(code=unit.code)
    taken = others.filter(assets__cpe__in=[asset.cpe for asset in assets])
    if clash := taken.values_list("code", "assets__cpe").first():
        template = gettext_noop("%(cpe)s is already part of the unit %(unit)s.")
        raise BadUnit(template, unit=clash[0], cpe=clash[1])


def _link(
    code: str, unit: ReserveUnit, details: Details, assets: Collection[Asset], by: Actor
) -> None:
    unit.assets.set(assets)
    cpes = sorted(asset.cpe for asset in assets)
    audit(code, by=by, subject=unit, unit=unit.code, cpes=cpes, **asdict(details))


def assets_named(provider: Provider, cpes: Collection[str]) -> list[Asset]:
    found = {one.cpe: one for one in Asset.objects.filter(provider=provider, cpe__in=cpes)}
    if unknown := [cpe for cpe in cpes if cpe not in found]:
        raise BadUnit(
            gettext_noop("%(cpe)s is not an asset of this provider."), cpe=unknown[0][:40]
        )
    return list(found.values())
