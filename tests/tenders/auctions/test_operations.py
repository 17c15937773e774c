from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.notifications.models import Notice
from flex.providers.models import Provider
from tenders.auctions import operations
from tenders.auctions.errors import CannotCancel, InvalidDeadline, InvalidTender, NotADraft, NotOpen
from tenders.awards.models import Award
from tenders.contracts.models import Contract
from tests.factories.tenders import (
    DEADLINE,
    OPEN,
    OUTSIDE,
    TERMS,
    a_bid,
    a_lot,
    a_tender,
    a_zone,
    an_asset,
)

pytestmark = pytest.mark.django_db
DAY = timedelta(days=1)


def test_publishing_tells_each_provider_with_an_asset_in_a_zone_once(provider, user_with):
    far = Provider.objects.create(name="Far away", status="approved")
    an_asset(provider), an_asset(provider), an_asset(far, at=OUTSIDE)
    member, _ = user_with(Role.PROVIDER_VIEWER), user_with(Role.PROVIDER_OPERATOR, far)
    tender = operations.create_tender(title="Peaks", deadline=DEADLINE, now=OPEN, by=SYSTEM)
    zones = [a_zone(name="Beja"), a_zone(name="Évora")]
    lots = operations.add_lots(tender=tender, zones=zones, terms=TERMS, by=SYSTEM)
    assert [lot.availability_hours for lot in lots] == [60, 60]
    operations.publish_tender(tender=tender, now=OPEN, by=SYSTEM)
    notice = Notice.objects.get()
    assert (notice.user, notice.subject_text) == (member, "New tender: Peaks")
    assert "Beja, Évora" in notice.body_text


def test_a_draft_needs_a_zone_and_a_deadline_between_now_and_the_service():
    tender = a_tender(published_at=None)
    with pytest.raises(InvalidTender, match="at least one zone"):
        operations.publish_tender(tender=tender, now=OPEN, by=SYSTEM)
    a_lot(tender, first_day=OPEN.date())
    with pytest.raises(InvalidDeadline, match="future"):
        operations.publish_tender(tender=tender, now=DEADLINE, by=SYSTEM)
    with pytest.raises(InvalidDeadline, match="would start before"):
        operations.publish_tender(tender=tender, now=OPEN, by=SYSTEM)


def test_a_zone_is_in_a_tender_once():
    lot = a_lot(a_tender(published_at=None))
    with pytest.raises(InvalidTender, match="already in"):
        operations.add_lots(tender=lot.tender, zones=[a_zone(), lot.zone], terms=TERMS, by=SYSTEM)
    assert lot.tender.lots.count() == 1


def test_nothing_but_the_deadline_changes_once_open():
    lot = a_lot()
    tender = lot.tender
    tender.published_at = None  # As a request would see it that began before the publication.
    heading = {"title": "Other", "deadline": DEADLINE, "description": "", "now": OPEN}
    for operation, arguments in [
        (operations.edit_lot, {"lot": lot, "terms": TERMS}),
        (operations.remove_lot, {"lot": lot}),
        (operations.edit_tender, {"tender": tender, **heading}),
        (operations.add_lots, {"tender": tender, "zones": [a_zone()], "terms": TERMS}),
        (operations.publish_tender, {"tender": tender, "now": OPEN}),
        (operations.discard_tender, {"tender": tender}),
    ]:
        with pytest.raises(NotADraft):
            operation(**arguments, by=SYSTEM)


def test_a_deadline_moves_only_later_and_only_while_open(provider, user_with):
    lot, member = a_lot(), user_with(Role.PROVIDER_OPERATOR)
    a_bid(lot, provider)

    def extend(deadline, now, tender=lot.tender):
        operations.extend_deadline(tender=tender, deadline=deadline, now=now, by=SYSTEM)

    with pytest.raises(InvalidDeadline):
        extend(DEADLINE, OPEN)
    with pytest.raises(NotOpen):
        extend(DEADLINE + DAY, DEADLINE)
    with pytest.raises(NotOpen):
        extend(DEADLINE + DAY, OPEN, a_lot(a_tender(published_at=None)).tender)
    with pytest.raises(NotOpen):
        extend(DEADLINE + DAY, OPEN, a_lot(opened_at=DEADLINE).tender)
    extend(DEADLINE + DAY, OPEN)
    assert "3\xa0Feb\xa02026 17:00" in Notice.objects.get(user=member).body_text


@pytest.mark.parametrize("now", [OPEN, DEADLINE + DAY])
def test_cancelling_a_zone_needs_a_reason_and_tells_its_bidders(provider, user_with, now):
    lot, member = a_lot(), user_with(Role.PROVIDER_OPERATOR)
    a_bid(lot, provider)
    with pytest.raises(CannotCancel, match="reason"):
        operations.cancel_lot(lot=lot, reason=" ", now=now, by=SYSTEM)
    with pytest.raises(PermissionDenied):
        operations.cancel_lot(lot=lot, reason="No", now=now, by=user_with(Role.AUDITOR))
    operations.cancel_lot(lot=lot, reason="The line was rebuilt", now=now, by=SYSTEM)
    with pytest.raises(CannotCancel, match="already"):
        operations.cancel_lot(lot=lot, reason="Again", now=now, by=SYSTEM)
    assert "The line was rebuilt" in Notice.objects.get(user=member).body_text


def test_a_zone_with_a_live_award_cannot_be_cancelled(provider):
    lot = a_lot()
    terms = {"flexible_w": 1, "availability_price": 0, "utilisation_price": 0}
    days = {"first_day": lot.first_day, "last_day": lot.last_day}
    contract = Contract.objects.create(provider=provider, **terms, **days)
    Award.objects.create(bid=a_bid(lot, provider), contract=contract, awarded_w=1, awarded_at=OPEN)
    with pytest.raises(CannotCancel, match="award"):
        operations.cancel_lot(lot=lot, reason="No need", now=DEADLINE, by=SYSTEM)
    Award.objects.update(ended_at=DEADLINE)
    operations.cancel_lot(lot=lot, reason="No need", now=DEADLINE, by=SYSTEM)
    assert lot.cancelled_at == DEADLINE
