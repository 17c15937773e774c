from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from flex.access.roles import SYSTEM, Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import gettext_noop
from flex.jobs.queue import enqueue
from tenders.reserves.band.auctions.models import BandAuction, BandBlock, BandOffer, BandPeriod
from tenders.reserves.band.auctions.offers import NOT_ELIGIBLE, blocks_of
from tenders.reserves.band.auctions.operations import url_of
from tenders.reserves.band.auctions.queries import locked, terms_of
from tenders.reserves.band.eligibility.queries import limits_tenths
from tenders.reserves.days.errors import WrongStep
from tenders.reserves.days.notices import tell
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules import brr
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.units.models import ReserveUnit


def ask_to_clear(*, auction: BandAuction, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    if auction.cancelled_at:
        raise WrongStep(gettext_noop("The auction was cancelled."))
    if now < auction.deadline:
        raise WrongStep(gettext_noop("Offers are sealed until the deadline."))
    enqueue(clear_due_auctions)


def clear_due_auctions() -> None:
    """A job. The earliest deadline goes first, since its awards use up the units' power."""
    now = timezone.now()
    due = BandAuction.objects.filter(deadline__lte=now, cleared_at=None, cancelled_at=None)
    for auction in due.order_by("deadline", "pk"):
        clear_auction(auction=auction, now=now)


@transaction.atomic
def clear_auction(*, auction: BandAuction, now: datetime) -> bool:
    """Clear each delivery period, if the auction is due. Tell whether this call did it."""
    auction = locked(auction)
    if auction.cleared_at or auction.cancelled_at or now < auction.deadline:
        return False
    # Locked, so that two auctions cannot both award the same power.
    sent = BandOffer.objects.filter(period__auction=auction, replaced_at=None).values("unit")
    units = list(ReserveUnit.objects.select_for_update().filter(pk__in=sent).order_by("pk"))
    for period in auction.periods.all():
        _clear(period, units, now)
    auction.cleared_at = now
    auction.save(update_fields=["cleared_at"])
    audit("band.cleared", by=SYSTEM, subject=auction, auction=auction.name)
    tell(
        units,
        gettext_noop("Band auction “%(auction)s” was cleared"),
        gettext_noop("The portal shows the price, your awards and the deadlines to qualify."),
        url_of(auction),
        auction=auction.name,
    )
    return True


def _clear(period: BandPeriod, units: Sequence[ReserveUnit], now: datetime) -> None:
    limits, terms = limits_tenths(units, period.days), terms_of(period)
    standing = period.offers.filter(replaced_at=None)
    barred = standing.exclude(unit__in=limits)
    BandBlock.objects.filter(offer__in=barred).update(reason=NOT_ELIGIBLE, awarded_tenths=0)
    barred.update(reason=NOT_ELIGIBLE)
    rows = list(standing.filter(unit__in=limits).prefetch_related("blocks").order_by("pk"))
    offers = [
        brr.Offer(str(r.unit_id), r.submitted_at, megawatts(limits[r.unit_id]), blocks_of(r))
        for r in rows
    ]
    result = brr.clear(offers, terms)
    period.price_cents, period.awarded_tenths = result.price_cents, result.tenths
    period.save(update_fields=["price_cents", "awarded_tenths"])
    documents_due = day_at(now) + timedelta(terms.values.brr_documents_days)
    for row, outcome in zip(rows, result.outcomes, strict=True):
        _record(row, outcome, limits[row.unit_id])
        if outcome.tenths:
            period.contracts.create(
                unit_id=row.unit_id,
                tenths=outcome.tenths,
                price_cents=result.price_cents or 0,
                documents_due=documents_due,
                test_request_due=documents_due + timedelta(terms.values.brr_test_request_days),
            )


def _record(offer: BandOffer, outcome: brr.Outcome, limit: int) -> None:
    offer.reason, offer.max_tenths = outcome.verdict.reason or "", limit
    offer.save(update_fields=["reason", "max_tenths"])
    blocks = list(offer.blocks.all())
    verdicts = zip(outcome.verdict.blocks, outcome.block_tenths, strict=True)
    for block, (reason, tenths) in zip(blocks, verdicts, strict=True):
        block.reason, block.awarded_tenths = reason or "", tenths
    BandBlock.objects.bulk_update(blocks, ["reason", "awarded_tenths"])
