from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Asset
from flex.notifications.models import Email
from tenders.auctions.errors import CannotCancel
from tenders.auctions.operations import cancel_lot
from tenders.awards import decisions, errors, queries
from tenders.awards.loading import proposal_for, publication_due
from tenders.awards.models import Award, RankedBid, Ranking
from tenders.contracts.models import Contract
from tenders.contracts.queries import visible_to as contracts_of
from tests.factories.awards import DECIDED, awarded
from tests.factories.tenders import DEADLINE, a_bid, a_lot, an_asset, many_assets

WHO = {"now": DECIDED, "by": SYSTEM}


def test_each_winner_gets_a_contract_in_preparation_at_its_own_prices(lot, bids):
    contracts = [award.contract for award in awarded(lot)]
    assert [(c.flexible_w, c.availability_price, c.status) for c in contracts] == [
        (600_000, 8, Contract.Status.PREPARING),
        (400_000, 9, Contract.Status.PREPARING),
    ]
    assert contracts[0].as_service() == lot.as_service()
    lines = RankedBid.objects.order_by("position").values_list("total_cents", "provider_name")
    assert list(lines) == [(600_000, "Moagem do Vale"), (650_000, "Baterias do Sul"), (771_605, "")]


def test_replaced_and_withdrawn_bids_are_not_ranked(lot, provider):
    for status in ("replaced", "withdrawn"):
        a_bid(lot, provider, status=status)
    with pytest.raises(errors.NothingToAward):
        decisions.award_lot(lot=lot, below_minimum=True, **WHO)


def test_no_step_comes_early_or_twice(lot, bids):
    with pytest.raises(errors.NotClosed):
        decisions.award_lot(lot=lot, now=DEADLINE - timedelta(seconds=1), by=SYSTEM)
    with pytest.raises(errors.NotDecided):
        decisions.publish_ranking(lot=lot, **WHO)
    decisions.award_lot(lot=lot, now=DEADLINE, by=SYSTEM)
    with pytest.raises(errors.AlreadyDecided):
        decisions.award_lot(lot=lot, **WHO)
    decisions.publish_ranking(lot=lot, **WHO)
    for step in (decisions.publish_ranking, decisions.take_back_decision):
        with pytest.raises(errors.AlreadyPublished):
            step(lot=lot, **WHO)
    assert Award.objects.count() == 2


def test_only_a_reviewer_awards(lot, bids, user_with):
    for role in (Role.AUDITOR, Role.PROVIDER_ADMINISTRATOR):
        with pytest.raises(PermissionDenied):
            decisions.award_lot(lot=lot, now=DECIDED, by=user_with(role))


def test_a_provider_learns_nothing_until_publication(lot, bids, user_with):
    member = user_with(Role.PROVIDER_VIEWER)
    awarded(lot, published=False)
    assert not (queries.visible_to(member))
    assert not (contracts_of(member))
    assert not (Email.objects.all())
    decisions.publish_ranking(lot=lot, **WHO)
    assert queries.visible_to(member).count() == contracts_of(member).count() == 1
    assert "Moagem do Vale; Baterias do Sul" in Email.objects.get(address=member.email).body_text


def test_a_loser_is_told_too(lot, provider, rival, user_with):
    loser = user_with(Role.PROVIDER_OPERATOR)
    a_bid(lot, provider, availability_price=Decimal(99))
    a_bid(lot, rival, power_w=1_000_000)
    awarded(lot)
    assert "not selected" in Email.objects.get(address=loser.email).body_text


def test_a_decision_taken_back_leaves_nothing(lot, bids):
    awarded(lot, published=False)
    with pytest.raises(CannotCancel):
        cancel_lot(lot=lot, reason="No need", **WHO)
    decisions.take_back_decision(lot=lot, **WHO)
    assert not (Award.objects.all())
    assert not (Contract.objects.all())
    assert not (Ranking.objects.all())


def test_only_an_overshoot_is_passed_over_and_only_with_a_reason(lot, bids):
    with pytest.raises(errors.CannotPassOver):
        decisions.pass_over(bid=bids[1], reason="Disliked", **WHO)
    bids[1].minimum_w = 500_000
    bids[1].save()
    with pytest.raises(errors.InvalidText):
        decisions.pass_over(bid=bids[1], reason=" ", **WHO)
    seen = proposal_for(lot).fingerprint
    decisions.pass_over(bid=bids[1], reason="Too much", **WHO)
    assert proposal_for(lot).awarded_w == {bids[0].pk: 600_000, bids[2].pk: 400_000}
    with pytest.raises(errors.OrderChanged):
        decisions.award_lot(lot=lot, seen=seen, **WHO)
    decisions.restore_bid(bid=bids[1], **WHO)
    assert proposal_for(lot).awarded_w == {bids[0].pk: 600_000, bids[1].pk: 500_000}


def test_bids_are_rejected_only_below_the_minimum_or_without_competition(lot, bids, provider):
    with pytest.raises(errors.NoGroundToReject):
        decisions.reject_bids(lot=lot, reason="Too dear", **WHO)
    alone = a_bid(a_lot(), provider).lot
    decisions.reject_bids(lot=alone, reason="One bidder", **WHO)
    line = decisions.publish_ranking(lot=alone, **WHO).lines.get()
    assert (line.outcome, line.awarded_w, Award.objects.count()) == ("rejected", 0, 0)


def test_an_award_below_the_minimum_must_be_confirmed(lot, provider):
    a_bid(lot, provider, power_w=99_999)
    with pytest.raises(errors.MinimumNotReached):
        decisions.award_lot(lot=lot, **WHO)
    assert decisions.award_lot(lot=lot, below_minimum=True, **WHO)[0].awarded_w == 99_999


@pytest.mark.parametrize(("opens", "second_w"), [(19, 200_000), (20, 300_000)])
def test_the_same_power_is_awarded_once_where_windows_overlap(lot, provider, opens, second_w):
    asset, other = an_asset(provider, flexible_w=500_000), a_lot()
    other.windows.update(start_minute=60 * opens, end_minute=22 * 60)
    for one in (lot, other):
        a_bid(one, provider, power_w=300_000, assets=[asset])
    assert [awarded(one)[0].awarded_w for one in (lot, other)] == [300_000, second_w]


def test_a_planned_asset_without_its_documents_wins_nothing(lot, provider, rival):
    planned = a_bid(lot, provider, power_w=20_000, assets=many_assets(provider, 1))
    a_bid(lot, rival)
    assert len(awarded(lot)) == 1
    assert planned.ranked.outcome == "lacks_documents"


def test_an_award_that_no_longer_follows_the_order_is_not_published(lot, provider, rival):
    a_bid(lot, provider, power_w=20_000, assets=many_assets(provider, 1))
    a_bid(lot, rival)
    awarded(lot, published=False)
    Asset.objects.update(planned=False, cpe="PT0002000000000001BG")
    with pytest.raises(errors.OrderChanged):
        decisions.publish_ranking(lot=lot, **WHO)


def test_publication_is_due_at_the_end_of_the_45th_day(lot):
    # 2 February and 45 days is 19 March.
    assert publication_due(lot) == datetime(2026, 3, 20, tzinfo=UTC)
