from contextlib import suppress
from datetime import datetime, timedelta

from django.db import transaction

from flex.access.roles import Actor, require
from flex.assets.bulk.models import HeldFile
from flex.assets.bulk.reading import read_lines
from flex.assets.bulk.review import Review, layout_of, review_file
from flex.assets.neighbours.operations import KEEPERS, add_neighbours, correct_neighbour
from flex.assets.registration import EDITORS, change_asset, register_assets
from flex.calendar.rules import day_at
from flex.errors import Refusal, gettext_noop
from flex.files.errors import NeedsDecimalMark
from flex.providers.models import Provider
from flex.providers.operations import require_trading
from flex.zones.rules import read_features

KEPT_FOR = timedelta(days=1)


class FaultyRows(Refusal):
    pass


def hold_file(
    *,
    purpose: HeldFile.Purpose,
    provider: Provider | None,
    name: str,
    content: bytes,
    now: datetime,
    by: Actor,
) -> HeldFile:
    """Keep a file for its preview, unless it cannot be read at all. Only assets have a provider."""
    held = HeldFile(purpose=purpose, provider=provider, name=name, content=content, uploaded_at=now)
    _require_right(held, by)
    if provider:
        require_trading(provider, now)
    if purpose == HeldFile.Purpose.ZONES:
        read_features(content)
    else:
        with suppress(NeedsDecimalMark):
            read_lines(content, name=name, layout=layout_of(purpose))
    with transaction.atomic():
        HeldFile.objects.filter(uploaded_at__lt=now - KEPT_FOR).delete()
        held.save()
    return held


@transaction.atomic
def store_file(
    *, held: HeldFile, decimal: str | None = None, now: datetime, by: Actor
) -> dict[str, int]:
    """Store every row or none. A second call stores nothing, and returns the first's counts."""
    _require_right(held, by)
    held = HeldFile.objects.select_for_update().get(pk=held.pk)
    if held.outcome is None:
        review = review_file(held, decimal=decimal, today=day_at(now))
        if review.faults:
            raise FaultyRows(gettext_noop("Nothing was stored, because some rows have errors."))
        _store(review, held.provider, now, by)
        held.outcome, held.content = review.counts, b""
        held.save()
    return held.outcome


def _store(review: Review, provider: Provider | None, now: datetime, by: Actor) -> None:
    if provider:
        register_assets(provider=provider, descriptions=review.new, now=now, by=by)
        for asset, description in review.changed:
            change_asset(asset=asset, description=description, now=now, by=by)
    else:
        add_neighbours(descriptions=review.new, by=by)
        for plant, description in review.changed:
            correct_neighbour(plant=plant, description=description, by=by)


def _require_right(held: HeldFile, by: Actor) -> None:
    roles = EDITORS if held.purpose == HeldFile.Purpose.ASSETS else KEEPERS
    require(by, *roles, provider_id=held.provider_id)
