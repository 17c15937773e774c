import csv
from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import Role
from flex.providers.models import Provider
from flex.web.navigation import panels_for
from tenders.awards.lines import proposed_lines, supply_curve
from tenders.awards.loading import proposal_for
from tenders.awards.models import Award, RankingComment
from tests.factories.awards import awarded
from tests.factories.tenders import DEADLINE, a_bid, a_lot


def url(name, *args):
    return reverse(f"tenders:{name}", args=args)


def test_a_reviewer_passes_over_awards_and_publishes(lot, bids, client_as, rival):
    bids[1].minimum_w = 500_000
    bids[1].save()
    staff = client_as(Role.REVIEWER)
    assert url("pass-over-bid", bids[1].pk) in staff.get(url("merit-order", lot.pk)).text
    staff.post(url("pass-over-bid", bids[1].pk), {"text": "It <b>overshoots</b>"})
    assert "not been awarded" in staff.post(url("publish-ranking", lot.pk), follow=True).text
    for _ in range(2):
        staff.post(url("award-lot", lot.pk))
    assert Client().get(url("ranking", lot.pk)).status_code == 404
    staff.post(url("publish-ranking", lot.pk))
    assert {award.bid for award in Award.objects.all()} == {bids[0], bids[2]}
    assert "overshoots" not in Client().get(url("ranking", lot.pk)).text
    told = client_as(Role.PROVIDER_VIEWER, rival).get(url("ranking", lot.pk)).text
    assert "It &lt;b&gt;overshoots" in told


def test_the_export_gives_the_provider_and_the_prices_columns_of_their_own(lot, bids, client_as):
    text = client_as(Role.AUDITOR).get(url("merit-order", lot.pk), {"export": "csv"}).text
    row = list(csv.reader(text.splitlines()))[2]
    assert row[1:4] == [bids[1].code, "Baterias do Sul", "All existing"]
    assert [Decimal(cell) for cell in row[4:9]] == [500, 9, 200, 6500, 400]


def test_a_bidders_pages_give_the_result_only_once_it_is_published(lot, bids, client_as):
    def told():
        linked = (url("bid", bids[0].pk), url("tender", lot.tender_id))
        links = [f'"{url("ranking", lot.pk)}"' in member.get(one).text for one in linked]
        return ["Selected" in member.get(url("bids")).text, *links]

    member = client_as(Role.PROVIDER_VIEWER)
    awarded(lot, published=False)
    assert not any(told())
    client_as(Role.REVIEWER).post(url("publish-ranking", lot.pk))
    assert all(told())


def test_the_curve_steps_through_the_power_in_the_order_of_merit(lot, bids):
    won, spare = supply_curve(lot, proposed_lines(lot, proposal_for(lot)))["data"]
    assert (won["x"], won["width"], won["y"]) == ([0, 600], [600, 400], [6000, 6500])
    assert (spare["x"], spare["width"], spare["y"]) == ([1000, 1100], [100, 700], [6500, 7716.05])


def test_the_public_see_totals_but_no_price_and_no_losers_name(lot, bids):
    bids[2].provider = Provider.objects.create(name="Unlucky")
    bids[2].save()
    awarded(lot)
    for query in ({}, {"export": "csv"}):
        text = Client(headers={"accept-language": "en"}).get(url("ranking", lot.pk), query).text
        assert "716.05" in text
        assert "11.4321" not in text
        assert "Unlucky" not in text


def test_a_comment_shows_only_to_its_provider_and_to_staff(lot, bids, client_as, rival):
    awarded(lot)
    author = client_as(Role.PROVIDER_OPERATOR)
    author.post(url("comment-on-ranking", lot.pk), {"text": "Our own doubt"})
    readers = author, client_as(Role.AUDITOR), client_as(Role.PROVIDER_OPERATOR, rival), Client()
    seen = ["Our own doubt" in one.get(url("ranking", lot.pk)).text for one in readers]
    assert seen == [True, True, False, False]


def test_a_late_comment_is_refused_and_keeps_its_words(lot, bids, client_as, time_machine):
    awarded(lot)
    time_machine.move_to(DEADLINE + timedelta(days=8))
    page = client_as(Role.PROVIDER_OPERATOR).post(
        url("comment-on-ranking", lot.pk), {"text": "Our own doubt"}
    )
    assert "The time for comments is over." in page.text
    assert "Our own doubt" in page.text
    assert not RankingComment.objects.exists()


@pytest.mark.parametrize(("days", "words"), [(45, "must be published"), (46, "is overdue")])
def test_the_page_counts_down_to_publication(lot, client_as, time_machine, days, words):
    time_machine.move_to(DEADLINE + timedelta(days=days))
    staff = client_as(Role.REVIEWER)
    assert words in staff.get(url("merit-order", lot.pk)).text
    assert url("merit-order", lot.pk) in staff.get("/", follow=True).text


def queries_for(client, addresses):
    counts = []
    for address in addresses:
        client.get(address)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        counts.append(len(captured))
    return counts


def test_lists_make_as_many_queries_for_many_rows_as_for_few(provider, client_as):
    def bid_in(lot, count):
        for number in range(count):
            a_bid(lot, Provider.objects.create(name=f"P{lot.pk}-{number}"), power_w=100_000)
        a_bid(lot, provider, power_w=100_000)
        return lot

    def counts(count):
        closed, ranked = bid_in(a_lot(), count), bid_in(a_lot(), count)
        awarded(ranked)
        ranking = url("ranking", ranked.pk)
        orders = [url("merit-order", one.pk) for one in (closed, ranked)]
        of_staff = queries_for(staff, [url("awards"), url("rankings"), ranking, *orders])
        return of_staff + queries_for(member, [ranking])

    staff, member = client_as(Role.REVIEWER), client_as(Role.PROVIDER_OPERATOR)
    assert counts(1) == counts(12)


@pytest.mark.django_db
@pytest.mark.parametrize(("role", "is_listed"), [(Role.REVIEWER, True), (Role.AUDITOR, False)])
def test_a_ranking_that_is_due_is_work_for_reviewers_alone(user_with, role, is_listed):
    lot = a_lot()
    panels = panels_for(user_with(role), DEADLINE + timedelta(days=1))
    assert (str(lot) in [one.text for _, todos in panels for one in todos]) == is_listed
