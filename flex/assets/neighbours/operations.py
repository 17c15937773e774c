from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import IntegrityError, transaction

from flex.access.roles import Actor, Role, require
from flex.assets.descriptions import Description, InvalidAsset, neighbour_faults
from flex.assets.models import Asset
from flex.audit.operations import audit
from flex.calendar.rules import ALL_DAYS
from flex.changes.operations import note_changes, note_market_change
from flex.errors import Message, gettext_noop

KEEPERS = (Role.ADMINISTRATOR, Role.REVIEWER)


@transaction.atomic
def add_neighbours(*, descriptions: Sequence[Description], by: Actor) -> list[Asset]:
    require(by, *KEEPERS)
    plants = [_described(Asset(provides_flexibility=False), one) for one in descriptions]
    with _each_cpe_once():
        Asset.objects.bulk_create(plants)
    cpes = [plant.cpe for plant in plants]
    note_changes((cpe, ALL_DAYS) for cpe in cpes)
    if plants:
        audit("neighbour.imported", by=by, count=len(plants), cpes=cpes)
    return plants


@transaction.atomic
def correct_neighbour(*, plant: Asset, description: Description, by: Actor) -> Asset:
    require(by, *KEEPERS)
    plant = Asset.objects.select_for_update().get(pk=plant.pk, provider=None)
    before = plant.description
    if not (changed := before.differences(description)):
        return plant
    with _each_cpe_once():
        _described(plant, description).save()
    if "technology" in changed:  # A note on the CPE would reach only the new technology's units.
        note_market_change(ALL_DAYS)
    elif changed != ["name"]:
        note_changes([(plant.cpe, ALL_DAYS)])
    values = {"before": vars(before), "after": vars(description)}
    audit("neighbour.corrected", by=by, subject=plant, cpe=plant.cpe, **values)
    return plant


@transaction.atomic
def remove_neighbour(*, plant: Asset, by: Actor) -> None:
    """Remove a plant from the pool, for all days. Its readings stay."""
    require(by, *KEEPERS)
    for found in Asset.objects.select_for_update().filter(pk=plant.pk, provider=None):
        before = vars(found.description)
        audit("neighbour.removed", by=by, subject=found, cpe=found.cpe, before=before)
        found.delete()
        note_market_change(ALL_DAYS)


def _described(plant: Asset, description: Description) -> Asset:
    if faults := neighbour_faults(description):
        raise InvalidAsset(faults)
    return plant.described_as(description)


@contextmanager
def _each_cpe_once() -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except IntegrityError as error:
        taken = Message(gettext_noop("A neighbour plant already has this CPE."))
        raise InvalidAsset({"cpe": taken}) from error
