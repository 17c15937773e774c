"""What a provider does with its assets. Nothing here looks at another provider's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import SYSTEM, Actor, Role, access_of, require
from flex.assets.descriptions import Description, Faults, InvalidAsset, asset_faults
from flex.assets.locks import SETTLED_BY, commitment, locks_on
from flex.assets.models import Asset, Claim, Evidence
from flex.assets.rules import clean_cpe
from flex.audit.operations import audit
from flex.calendar.rules import ALL_DAYS, day_at
from flex.changes.operations import note_changes
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from flex.providers.models import Provider
from flex.providers.operations import require_trading

EDITORS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
RETIRED = gettext_noop("The asset is retired. Reinstate it first.")
_TAKEN = {
    "cpe": gettext_noop("One of your assets, perhaps a retired one, already has this CPE."),
    "name": gettext_noop("One of your assets without a CPE already has this name."),
}
_VOUCHED_FOR = {"technology", "installed_kw", "location", "plan"}
"""A document that was accepted is checked again when one of these changes."""


class AssetRetired(Refusal):
    pass


class AssetCommitted(Refusal):
    pass


class NotPlanned(Refusal):
    pass


class NothingToClaim(Refusal):
    pass


def key_of(description: Description) -> tuple[str, str]:
    """Return the field, with its value, that tells one of a provider's assets from the others."""
    return ("cpe", description.cpe) if description.cpe else ("name", description.name)


@transaction.atomic
def register_assets(
    *, provider: Provider, descriptions: Sequence[Description], now: datetime, by: Actor
) -> list[Asset]:
    """Store assets, all or none, each with a claim to its CPE."""
    require(by, *EDITORS, provider_id=provider.pk)
    require_trading(Provider.objects.select_for_update().get(pk=provider.pk), now)
    taken = _keys(provider.assets.all())
    for one in descriptions:
        _refuse(asset_faults(one) | _clash(one, taken))
        taken.add(key_of(one))
    assets = [Asset(provider=provider).described_as(one) for one in descriptions]
    Asset.objects.bulk_create(assets)
    cpes = {asset: asset.stated_cpe for asset in assets if asset.stated_cpe}
    Claim.objects.bulk_create(Claim(asset=a, cpe=cpe, claimed_at=now) for a, cpe in cpes.items())
    if len(assets) == 1:
        audit("asset.registered", by=by, subject=assets[0], asset=str(assets[0]))
    elif assets:
        audit("asset.imported", by=by, subject=provider, count=len(assets), cpes=[*cpes.values()])
    return assets


@transaction.atomic
def register_asset(
    *, provider: Provider, description: Description, now: datetime, by: Actor
) -> Asset:
    """Store one asset. The very same one, sent again, is returned as it stands."""
    require(by, *EDITORS, provider_id=provider.pk)
    Provider.objects.select_for_update().get(pk=provider.pk)
    for asset in provider.assets.filter(name=description.name, retired_at=None):
        if asset.description == description:
            return asset
    return register_assets(provider=provider, descriptions=[description], now=now, by=by)[0]


def change_faults(asset: Asset, description: Description, today: date, *, staff: bool) -> Faults:
    if asset.retired_at:
        return {key_of(description)[0]: Message(RETIRED)}
    locks = locks_on(asset, today, for_staff=staff)
    changed = asset.description.differences(description)
    # What the operator recorded may have gaps, which the provider need not fill where it cannot.
    faults = {name: fault for name, fault in asset_faults(description).items() if name not in locks}
    return faults | {name: locks[name] for name in changed if name in locks}


@transaction.atomic
def change_asset(*, asset: Asset, description: Description, now: datetime, by: Actor) -> Asset:
    """Change an asset. A reviewer may also correct what a bid or a contract has fixed."""
    asset = _locked(asset, by, Role.REVIEWER)
    before, staff = asset.description, by is SYSTEM or access_of(by).is_staff
    if not (changed := before.differences(description)):
        return asset
    _refuse(change_faults(asset, description, day_at(now), staff=staff))
    if key_of(description) != key_of(before):
        _refuse(_clash(description, _keys(Asset.objects.filter(provider=asset.provider_id))))
    asset.described_as(description).save()
    if {"cpe", "state"} & set(changed):
        _claim(asset, now, connects=asset.planned and _waiting(asset, connects=True))
    if _VOUCHED_FOR & set(changed):
        accepted = asset.evidence.filter(status=Evidence.Status.ACCEPTED)
        accepted.update(status=Evidence.Status.WAITING, checked_at=None)
    if asset.cpe and set(SETTLED_BY) & set(changed) and asset.shares.exists():
        note_changes([(asset.cpe, ALL_DAYS)])
    values = {"before": vars(before), "after": vars(description)}
    audit("asset.changed", by=by, subject=asset, asset=str(asset), **values)
    if staff:
        subject = gettext_noop("The operator corrected the details of %(asset)s")
        tell_provider(asset, subject, gettext_noop("Check them on the asset’s page."))
    return asset


@transaction.atomic
def connect_asset(*, asset: Asset, cpe: str, now: datetime, by: Actor) -> Asset:
    """Declare a planned asset connected. It counts as existing once its CPE is confirmed."""
    asset = _active(_locked(asset, by))
    if not asset.planned:
        raise NotPlanned(gettext_noop("The asset is already an existing one."))
    description = replace(asset.description, cpe=clean_cpe(cpe))
    asset = change_asset(asset=asset, description=description, now=now, by=by)
    if not _waiting(asset, connects=True):
        _claim(asset, now, connects=True)
        audit("asset.connected", by=by, subject=asset, asset=str(asset), cpe=asset.stated_cpe)
    return asset


@transaction.atomic
def claim_again(*, asset: Asset, now: datetime, by: Actor) -> None:
    """Ask once more for the right to the CPE: after a refusal, or for other dates."""
    asset = _active(_locked(asset, by))
    if not asset.stated_cpe:
        raise NothingToClaim(gettext_noop("The asset has no CPE yet."))
    if not _waiting(asset):
        _claim(asset, now)
        audit("claim.renewed", by=by, subject=asset, cpe=asset.stated_cpe)


@transaction.atomic
def retire_asset(*, asset: Asset, now: datetime, by: Actor) -> None:
    """Take an asset off the market. Its right to the CPE ends today."""
    asset, today = _locked(asset, by), day_at(now)
    if asset.retired_at:
        return
    if commitment(asset, today):
        raise AssetCommitted(
            gettext_noop("An asset in a live bid or a running contract cannot be retired.")
        )
    asset.retired_at = now
    asset.save(update_fields=["retired_at"])
    asset.claims.filter(status=Claim.Status.WAITING).delete()
    rights = asset.claims.filter(status=Claim.Status.CONFIRMED, last_day__gt=today)
    rights.filter(first_day__gt=today).update(status=Claim.Status.ANNULLED)
    rights.update(last_day=today)
    audit("asset.retired", by=by, subject=asset, asset=str(asset))


@transaction.atomic
def reinstate_asset(*, asset: Asset, now: datetime, by: Actor) -> None:
    asset = _locked(asset, by)
    if asset.retired_at:
        asset.retired_at = None
        asset.save(update_fields=["retired_at"])
        _claim(asset, now)
        audit("asset.reinstated", by=by, subject=asset, asset=str(asset))


def tell_provider(asset: Asset, subject: str, body: str, **values: object) -> None:
    values["asset"] = str(asset)
    notify(
        members_of([asset.provider_id] if asset.provider_id else [], *EDITORS),
        subject=Message(subject, values),
        body=Message(body, values),
        url=reverse("flex:asset", args=[asset.pk]),
    )


def _locked(asset: Asset, by: Actor, *also: Role) -> Asset:
    """Lock the provider too, so that two of its assets cannot take one CPE at once."""
    require(by, *EDITORS, *also, provider_id=asset.provider_id)
    Provider.objects.select_for_update().get(pk=asset.provider_id or 0)
    return Asset.objects.select_for_update().get(pk=asset.pk)


def _active(asset: Asset) -> Asset:
    if asset.retired_at:
        raise AssetRetired(RETIRED)
    return asset


def _waiting(asset: Asset, **also: bool) -> bool:
    return asset.claims.filter(status=Claim.Status.WAITING, **also).exists()


def _claim(asset: Asset, now: datetime, *, connects: bool = False) -> None:
    """Replace any waiting claim, so that a decision on what staff saw cannot land on this one."""
    asset.claims.filter(status=Claim.Status.WAITING).delete()
    if asset.stated_cpe:
        Claim.objects.create(asset=asset, cpe=asset.stated_cpe, connects=connects, claimed_at=now)


def _keys(assets: Iterable[Asset]) -> set[tuple[str, str]]:
    return {key_of(asset.description) for asset in assets}


def _clash(description: Description, taken: set[tuple[str, str]]) -> Faults:
    field, _ = key = key_of(description)
    return {field: Message(_TAKEN[field])} if key in taken else {}


def _refuse(faults: Faults) -> None:
    if faults:
        raise InvalidAsset(faults)
