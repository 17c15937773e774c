from decimal import Decimal

import pytest

from flex.notifications.models import Email, Notice
from flex.providers.models import Provider
from tests.factories.awards import awarded
from tests.factories.tenders import a_bid, a_lot


@pytest.fixture
def rival(db):
    return Provider.objects.create(name="Rival", status=Provider.Status.APPROVED)


@pytest.fixture
def contract(provider, rival):
    """400 kW at 10 €/MW/h, from bids that closed on 2 February. The rival's is next in line."""
    lot = a_lot(required_w=400_000)
    a_bid(lot, provider)
    a_bid(lot, rival, availability_price=Decimal(11))
    return awarded(lot)[0].contract


def told(user):
    """Return the subjects of a user's notices, each of which must also have gone by e-mail."""
    notices = [one.subject_text for one in Notice.objects.filter(user=user).order_by("pk")]
    emails = Email.objects.filter(address=user.email).order_by("pk")
    assert [one.subject_text for one in emails] == notices
    return notices
