from datetime import timedelta
from decimal import Decimal

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core import serializers
from django.test import Client
from django.urls import NoReverseMatch, reverse

from flex.access.checks import folga_routes
from flex.access.models import StaffRole
from flex.access.roles import STAFF, SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.notifications.models import Email, Notice
from flex.providers.models import Provider
from tenders.auctions.operations import cancel_lot
from tenders.bids import operations
from tenders.bids.queries import visible_to
from tenders.bids.rules import Offer
from tests.factories.tenders import DEADLINE, OPEN, a_bid

LATER = DEADLINE + timedelta(days=400)
# Decimals of both prices and of the totals, too long to turn up by chance.
SECRETS = ("731942", "864213", "731941", "74.61313", "74,61313")


@pytest.fixture
def bid(lot, provider, asset, bidder):
    def offer(price):
        prices = {"availability_price": Decimal(price), "utilisation_price": Decimal("0.864213")}
        return Offer(shares={asset.pk: 100_000}, **prices)

    who = {"now": OPEN, "by": bidder.user}
    first = operations.submit_bid(lot=lot, provider=provider, offer=offer("1.731941"), **who)
    return operations.revise_bid(bid=first, offer=offer("1.731942"), **who)


def leaks(text):
    return [secret for secret in SECRETS if secret in text]


def pages_about(bid):
    """Every page of tenders, bids and awards that takes no argument or one of this bid's ids."""
    topics = ("tenders.auctions", "tenders.bids", "tenders.awards", "flex.audit", "flex.web")
    for name, route in folga_routes():
        if route.callback.__module__.startswith(topics):
            for args in {(), (bid.pk,), (bid.lot_id,), (bid.lot.tender_id,)}:
                try:
                    yield reverse(name, args=args)
                except NoReverseMatch:
                    continue


def test_no_page_or_export_shows_a_sealed_price_to_anyone_else(bid, bidder, client_as):
    assert leaks(bidder.get(reverse("tenders:bid", args=[bid.pk])).text)
    staff = client_as(STAFF[0])
    StaffRole.objects.bulk_create(StaffRole(user=staff.user, role=role) for role in STAFF[1:])
    rival = client_as(Role.PROVIDER_OPERATOR, Provider.objects.create(name="R", status="approved"))
    urls = list(pages_about(bid))
    assert reverse("tenders:merit-order", args=[bid.lot_id]) in urls
    for client in (staff, rival, Client()):
        for url in urls:
            for query in ({}, {"export": "csv", "sort": "availability_price"}):
                response = client.get(url, query)
                assert not leaks(response.content.decode(errors="replace")), url
    assert staff.get(reverse("tenders:bid", args=[bid.pk]), {"export": "txt"}).status_code == 404


def test_no_notice_email_or_audit_entry_holds_a_price_or_the_salt(bid):
    for model in (Notice, Email, AuditEntry):
        stored = serializers.serialize("json", model.objects.all())
        assert bid.code in stored
        assert not leaks(stored)
        assert bid.salt not in stored


def test_others_have_no_row_to_sort_or_filter_until_the_deadline(bid, user_with):
    staff = user_with(Role.AUDITOR)
    rival = user_with(Role.PROVIDER_ADMINISTRATOR, Provider.objects.create(name="Rival"))
    assert not visible_to(staff, DEADLINE - timedelta(microseconds=1)).exists()
    assert list(visible_to(staff, DEADLINE)) == [bid]  # Without the one that it replaced.
    for outsider in (rival, user_with(), AnonymousUser()):
        assert not visible_to(outsider, LATER).exists()


@pytest.mark.parametrize(("cancelled_at", "seen"), [(OPEN, 0), (DEADLINE, 1)])
def test_a_lot_cancelled_before_its_deadline_stays_sealed(bid, user_with, cancelled_at, seen):
    cancel_lot(lot=bid.lot, reason="No need", now=cancelled_at, by=SYSTEM)
    assert visible_to(user_with(Role.REVIEWER), LATER).count() == seen


def test_staff_see_a_count_and_get_the_merit_order_only_after_the_deadline(
    lot, provider, client_as, time_machine
):
    bid = a_bid(lot, provider)
    url = reverse("tenders:tender", args=[lot.tender_id])
    merit_order = f'"{reverse("tenders:merit-order", args=[lot.pk])}"'
    before = client_as(Role.REVIEWER).get(url).text
    assert "1 sealed bid" in before
    assert not any(text in before for text in (merit_order, bid.code, provider.name))
    time_machine.move_to(DEADLINE)
    assert merit_order in client_as(Role.REVIEWER).get(url).text
