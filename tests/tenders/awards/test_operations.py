from datetime import UTC, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.notifications.models import Email
from tenders.awards import errors, queries
from tenders.awards.loading import standing_awards
from tenders.awards.models import RankedBid, Ranking, RankingComment
from tenders.awards.operations import answer_comment, comment_on_ranking, end_award
from tenders.contracts.models import Contract
from tests.factories.awards import ANNOUNCED, an_award, awarded
from tests.factories.tenders import a_bid, a_lot, an_asset

WHO = {"now": ANNOUNCED + timedelta(days=1), "by": SYSTEM}
COMMENTS_END = datetime(2026, 2, 10, tzinfo=UTC)  # Published on the 4th.


def standing_kw():
    return {one.bid: one.contract.flexible_w // 1000 for one in standing_awards()}


def sign(award):
    Contract.objects.filter(award=award).update(status=Contract.Status.IN_FORCE)


def test_a_bidder_comments_once_until_the_end_of_the_fifth_day(lot, bids, provider):
    awarded(lot)
    words = {"lot": lot, "provider": provider, "text": "Why?", "by": SYSTEM}
    for _ in range(2):
        comment_on_ranking(**words, now=COMMENTS_END - timedelta(seconds=1))
    assert RankingComment.objects.count() == 1
    with pytest.raises(errors.CannotComment, match="is over"):
        comment_on_ranking(**words, now=COMMENTS_END)


def test_only_a_bidder_comments_and_only_on_a_published_ranking(provider, rival):
    hidden = an_award(provider, published=False).bid.lot
    with pytest.raises(errors.NotPublished):
        comment_on_ranking(lot=hidden, provider=provider, text="Why?", **WHO)
    with pytest.raises(errors.CannotComment, match="who bid"):
        comment_on_ranking(lot=an_award(provider).bid.lot, provider=rival, text="Why?", **WHO)


def test_a_comment_is_answered_once(provider, user_with):
    lot, member = an_award(provider).bid.lot, user_with(Role.PROVIDER_OPERATOR)
    comment = comment_on_ranking(lot=lot, provider=provider, text="Why?", **WHO)
    answer_comment(comment=comment, answer="By price.", **WHO)
    assert "By price." in Email.objects.get(address=member.email).body_text
    with pytest.raises(errors.AlreadyAnswered):
        answer_comment(comment=comment, answer="By chance.", **WHO)


def test_the_fall_back_fills_a_partial_award_then_takes_the_next_bid(lot, bids):
    first, second = awarded(lot)
    published = list(RankedBid.objects.values())
    end_award(award=first, reason="Failed twice", **WHO)
    assert standing_kw() == {bids[1]: 500, bids[2]: 500}
    assert second.shares.get().power_w == 500_000
    assert Contract.objects.get(award=first).status == Contract.Status.VOID
    assert list(RankedBid.objects.values()) == published
    assert queries.selected_providers(lot.ranking) == [("Baterias do Sul", 1_000_000)]


def test_a_signed_contract_stays_as_it_is(lot, bids):
    first, second = awarded(lot)
    sign(second)
    with pytest.raises(errors.CannotEndAward):
        end_award(award=second, reason="Regret", **WHO)
    end_award(award=first, reason="Withdrew", **WHO)
    assert standing_kw() == {bids[1]: 400, bids[2]: 600}


def test_an_award_ends_once_and_its_bid_never_returns(lot, bids):
    first, second = awarded(lot)
    end_award(award=first, reason="Withdrew", **WHO)
    with pytest.raises(errors.CannotEndAward):
        end_award(award=first, reason="Withdrew", **WHO)
    end_award(award=second, reason="Withdrew", **WHO)
    assert standing_kw() == {bids[2]: 700}


def test_with_no_bid_left_the_tender_ends_in_the_zone(provider):
    assert end_award(award=an_award(provider), reason="Unlawful", **WHO) == []
    assert Ranking.objects.get().ended_at == WHO["now"]


def test_an_ended_award_frees_its_power_for_another_tender(lot, provider):
    asset, other = an_asset(provider, flexible_w=400_000), a_lot()
    first = an_award(provider, lot=lot, assets=[asset])
    a_bid(other, provider, assets=[asset])
    with pytest.raises(errors.NothingToAward):
        awarded(other)
    end_award(award=first, reason="Withdrew", **WHO)
    assert awarded(other)[0].awarded_w == 400_000


def test_no_one_ends_a_rivals_award(provider, rival, user_with):
    outsider = user_with(Role.PROVIDER_ADMINISTRATOR, rival)
    with pytest.raises(PermissionDenied):
        end_award(award=an_award(provider), reason="Mine", now=WHO["now"], by=outsider)
