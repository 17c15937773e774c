"""Staff's steps from a lot's deadline to its published ranking."""

from datetime import datetime

from django.db import transaction
from django.db.models import ProtectedError

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.errors import gettext_noop
from flex.numbers import kilo
from tenders.auctions.models import Lot
from tenders.auctions.opening import open_due_lots
from tenders.auctions.queries import unsealed_lots
from tenders.awards import errors, notices
from tenders.awards.granting import grant, locked_lot
from tenders.awards.loading import Proposal, proposal_for, terms_of
from tenders.awards.models import Award, PassOver, RankedBid, Ranking
from tenders.awards.rules import Outcome, cents, days_after
from tenders.bids.models import Bid
from tenders.contracts.models import Contract


@transaction.atomic
def pass_over(*, bid: Bid, reason: str, now: datetime, by: Actor) -> None:
    """Leave out a bid that would overshoot the need. An unpublished decision is taken back."""
    lot = _unpublished_lot(bid.lot_id, now, by)
    reason = errors.checked_text(reason)
    if not any(p.offer.code == bid.code and p.overshoot_w for p in proposal_for(lot).order.winners):
        raise errors.CannotPassOver(
            gettext_noop("Only a selected bid that exceeds the need can be passed over.")
        )
    _take_back(lot, by)
    PassOver.objects.create(bid=bid, reason=reason)
    audit("award.bid_passed_over", by=by, subject=bid, bid=bid.code, reason=reason)


@transaction.atomic
def restore_bid(*, bid: Bid, now: datetime, by: Actor) -> None:
    """Undo `pass_over`. An unpublished decision is taken back."""
    lot = _unpublished_lot(bid.lot_id, now, by)
    if not PassOver.objects.filter(bid=bid).delete()[0]:
        raise errors.CannotPassOver(gettext_noop("This bid is not passed over."))
    _take_back(lot, by)
    audit("award.bid_restored", by=by, subject=bid, bid=bid.code)


@transaction.atomic
def award_lot(
    *, lot: Lot, below_minimum: bool = False, seen: str = "", now: datetime, by: Actor
) -> list[Award]:
    """Award a lot by its merit order. `seen` is the fingerprint of the one that staff looked at."""
    lot = _undecided_lot(lot.pk, now, by)
    proposal = proposal_for(lot)
    if seen and seen != proposal.fingerprint:
        raise errors.OrderChanged(
            gettext_noop("The merit order changed while this page was open. Check it again.")
        )
    if not proposal.order.winners:
        raise errors.NothingToAward(gettext_noop("No bid can be selected in this zone."))
    if not (proposal.order.minimum_reached or below_minimum):
        raise errors.MinimumNotReached(
            gettext_noop(
                "The zone’s minimum is not reached. Confirm that you award it all the same."
            )
        )
    Ranking.objects.create(lot=lot, decided_at=now)
    awards = grant(lot, proposal, announced=False, now=now, by=by)
    code = "award.made" if proposal.order.minimum_reached else "award.made_below_minimum"
    audit(code, by=by, subject=lot, lot=str(lot), kw=kilo(proposal.order.awarded_w))
    return awards


@transaction.atomic
def reject_bids(*, lot: Lot, reason: str, now: datetime, by: Actor) -> Ranking:
    """Select no bid (clause 3.2.13). The ranking is still to be published."""
    lot = _undecided_lot(lot.pk, now, by)
    reason = errors.checked_text(reason)
    _require_ground_to_reject(proposal_for(lot))
    audit("award.bids_rejected", by=by, subject=lot, lot=str(lot), reason=reason)
    return Ranking.objects.create(lot=lot, decided_at=now, rejection_reason=reason)


@transaction.atomic
def take_back_decision(*, lot: Lot, now: datetime, by: Actor) -> None:
    """Undo an award or a rejection that no provider has been told of."""
    lot = _unpublished_lot(lot.pk, now, by)
    _decision(lot)
    _take_back(lot, by)


@transaction.atomic
def publish_ranking(*, lot: Lot, now: datetime, by: Actor) -> Ranking:
    """Freeze the ranking, announce its awards and open it to comments (clauses 3.2.14-15)."""
    lot = _unpublished_lot(lot.pk, now, by)
    ranking, proposal = _decision(lot), proposal_for(lot)
    if ranking.rejection_reason:
        _require_ground_to_reject(proposal)
    elif is_outdated(lot, proposal):
        raise errors.OrderChanged(
            gettext_noop(
                "The merit order has changed since the award. Take it back, and repeat it."
            )
        )
    ranking.published_at = now
    ranking.comments_until = days_after(now, terms_of(lot).comment_days)
    ranking.save()
    _freeze(ranking, proposal)
    Award.objects.filter(bid__lot=lot).update(announced_at=now)
    audit("ranking.published", by=by, subject=lot, lot=str(lot))
    notices.ranking_published(ranking, {bid.provider_id for bid in proposal.bids.values()})
    return ranking


def is_outdated(lot: Lot, proposal: Proposal) -> bool:
    """Tell whether documents, or awards elsewhere, have changed the winners since the award."""
    awarded_w = dict(Award.objects.filter(bid__lot=lot).values_list("bid", "awarded_w"))
    return awarded_w != proposal.awarded_w


def _freeze(ranking: Ranking, proposal: Proposal) -> None:
    lines = []
    for place in proposal.order.places:
        bid = proposal.bids[place.offer.code]
        awarded_w = 0 if ranking.rejection_reason else place.awarded_w
        lines.append(
            RankedBid(
                ranking=ranking,
                bid=bid,
                position=place.position,
                total_cents=cents(place.total_bid),
                outcome=Outcome.REJECTED if ranking.rejection_reason else place.outcome,
                awarded_w=awarded_w,
                provider_name=bid.provider.name if awarded_w else "",
            )
        )
    RankedBid.objects.bulk_create(lines, batch_size=2000)


def _require_ground_to_reject(proposal: Proposal) -> None:
    if not proposal.may_be_rejected:
        raise errors.NoGroundToReject(
            gettext_noop(
                "The bids cannot be rejected: they reach the minimum and come from more than "
                "one provider."
            )
        )


def _take_back(lot: Lot, by: Actor) -> None:
    if not Ranking.objects.filter(lot=lot).delete()[0]:
        return
    awards = Award.objects.filter(bid__lot=lot)
    contracts = list(awards.values_list("contract", flat=True))
    awards.delete()
    try:
        Contract.objects.filter(pk__in=contracts).delete()
    except ProtectedError:
        raise errors.AlreadyDecided(
            gettext_noop("The award cannot be taken back: work on its contracts has begun.")
        ) from None
    audit("award.taken_back", by=by, subject=lot, lot=str(lot))


def _decision(lot: Lot) -> Ranking:
    if ranking := Ranking.objects.filter(lot=lot).first():
        return ranking
    raise errors.NotDecided(gettext_noop("This zone has not been awarded yet."))


def _undecided_lot(lot_id: int, now: datetime, by: Actor) -> Lot:
    lot = _unpublished_lot(lot_id, now, by)
    if Ranking.objects.filter(lot=lot).exists():
        raise errors.AlreadyDecided(gettext_noop("This zone has already been decided."))
    return lot


def _unpublished_lot(lot_id: int, now: datetime, by: Actor) -> Lot:
    require(by, Role.REVIEWER)
    open_due_lots(now)
    lot = locked_lot(lot_id)
    if lot.cancelled_at:
        raise errors.NotClosed(gettext_noop("The tender was cancelled in this zone."))
    if not unsealed_lots(now).filter(pk=lot_id).exists():
        raise errors.NotClosed(gettext_noop("The bids stay sealed until the tender’s deadline."))
    if Ranking.objects.filter(lot=lot, published_at__isnull=False).exists():
        raise errors.AlreadyPublished(gettext_noop("This ranking has already been published."))
    return lot
