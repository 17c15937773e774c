"""What follows a published ranking: comments, and the fall-back when a winner drops out."""

from datetime import datetime

from django.db import transaction

from flex.access.roles import SYSTEM, Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import gettext_noop
from flex.numbers import kilo
from flex.providers.models import Provider
from tenders.auctions.models import Lot
from tenders.awards import errors, notices
from tenders.awards.granting import grant, locked_lot, note_contract_change, raise_award
from tenders.awards.loading import fall_back_for, standing_awards
from tenders.awards.models import Award, AwardChange, Ranking, RankingComment
from tenders.contracts.models import Contract

COMMENTERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
MOST_COMMENTS = 20
"""From one provider on one ranking."""


@transaction.atomic
def comment_on_ranking(
    *, lot: Lot, provider: Provider, text: str, now: datetime, by: Actor
) -> RankingComment:
    """Record what a bidder has to say (clause 3.2.15). The same words twice are one comment."""
    require(by, *COMMENTERS, provider_id=provider.pk)
    text = errors.checked_text(text)
    ranking = _published(lot.pk)
    if not ranking.lines.filter(bid__provider=provider).exists():
        raise errors.CannotComment(gettext_noop("Only those who bid in this zone can comment."))
    if ranking.comments_until is None or now >= ranking.comments_until:
        raise errors.CannotComment(gettext_noop("The time for comments is over."))
    earlier = ranking.comments.filter(provider=provider)
    if same := earlier.filter(text=text).first():
        return same
    if earlier.count() >= MOST_COMMENTS:
        raise errors.CannotComment(
            gettext_noop("A bidder can make at most %(most)s comments."), most=MOST_COMMENTS
        )
    comment = ranking.comments.create(provider=provider, user_id=user_id_of(by), text=text, at=now)
    audit("ranking.commented", by=by, subject=comment, lot=str(lot), provider=provider.name)
    notices.comment_made(comment)
    return comment


@transaction.atomic
def answer_comment(*, comment: RankingComment, answer: str, now: datetime, by: Actor) -> None:
    require(by, Role.REVIEWER)
    answer = errors.checked_text(answer)
    unanswered = RankingComment.objects.filter(pk=comment.pk, answered_at=None)
    if not unanswered.update(answer=answer, answered_at=now):
        raise errors.AlreadyAnswered(gettext_noop("This comment has already been answered."))
    comment.refresh_from_db()
    lot, provider = comment.ranking.lot, comment.provider
    audit("ranking.comment_answered", by=by, subject=comment, lot=str(lot), provider=provider.name)
    notices.comment_answered(comment)


@transaction.atomic
def end_award(*, award: Award, reason: str, now: datetime, by: Actor) -> list[Award]:
    """End an unsigned award and pass its power on. Return the awards that were made or raised."""
    require(by, Role.REVIEWER, Role.DISPATCHER, *COMMENTERS, provider_id=award.bid.provider_id)
    if not reason.strip():
        raise errors.InvalidText(gettext_noop("Say why the award ends."))
    lot = locked_lot(award.bid.lot_id)
    ranking = _published(lot.pk)
    # Locked, so that no test or draft starts on a power that the fall-back is about to raise.
    list(Contract.objects.filter(award__bid__lot=lot).select_for_update(of=["self"]).values("pk"))
    award.refresh_from_db()
    _end(award, reason.strip(), now, by)
    _note(ranking, award, AwardChange.Kind.ENDED, -award.awarded_w, now)
    awards = [] if lot.cancelled_at or day_at(now) > lot.last_day else _fall_back(ranking, now)
    standing_w = sum(standing_awards().filter(bid__lot=lot).values_list("awarded_w", flat=True))
    if not standing_w:
        ranking.ended_at = now
        ranking.save(update_fields=["ended_at"])
        audit("award.lot_ended", by=SYSTEM, subject=lot, lot=str(lot))
        notices.lot_ended(ranking)
    notices.fell_back(award, standing_w)
    return awards


def _end(award: Award, reason: str, now: datetime, by: Actor) -> None:
    contract = award.contract
    if award.ended_at:
        raise errors.CannotEndAward(gettext_noop("This award has already ended."))
    if contract.status == Contract.Status.IN_FORCE:
        raise errors.CannotEndAward(gettext_noop("The contract is signed, so its award stands."))
    award.ended_at, award.end_reason = now, reason
    award.save(update_fields=["ended_at", "end_reason"])
    contract.status = Contract.Status.VOID
    contract.save(update_fields=["status"])
    note_contract_change(contract)
    audit("award.ended", by=by, subject=contract, unit=contract.code, reason=reason)
    notices.award_ended(award)


def _fall_back(ranking: Ranking, now: datetime) -> list[Award]:
    proposal = fall_back_for(ranking.lot)
    raised = []
    for place in proposal.order.winners:
        if place.offer.held_w:
            award = Award.objects.get(bid=proposal.bids[place.offer.code])
            raise_award(award, place)
            _note(ranking, award, AwardChange.Kind.RAISED, place.awarded_w, now)
            notices.award_raised(award)
            raised.append(award)
    made = grant(ranking.lot, proposal, announced=True, now=now, by=SYSTEM)
    for award in made:
        _note(ranking, award, AwardChange.Kind.AWARDED, award.awarded_w, now)
        unit, kw = award.contract, kilo(award.awarded_w)
        audit("award.passed_on", by=SYSTEM, subject=unit, unit=unit.code, kw=kw)
        notices.award_passed_on(award)
    return raised + made


def _note(ranking: Ranking, award: Award, kind: str, power_w: int, now: datetime) -> None:
    name = award.bid.provider.name
    ranking.changes.create(bid=award.bid, provider_name=name, kind=kind, power_w=power_w, at=now)


def _published(lot_id: int) -> Ranking:
    published = Ranking.objects.filter(lot=lot_id, published_at__isnull=False)
    if ranking := published.select_for_update().first():
        return ranking
    raise errors.NotPublished(gettext_noop("The ranking has not been published yet."))
