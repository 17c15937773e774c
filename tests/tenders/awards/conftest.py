from decimal import Decimal

import pytest

from flex.providers.models import Provider
from tests.factories.awards import DECIDED
from tests.factories.tenders import a_bid, a_lot, a_zone


@pytest.fixture(autouse=True)
def _after_the_deadline(time_machine, settings):
    settings.SESSION_COOKIE_AGE = 90 * 24 * 3600
    time_machine.move_to(DECIDED, tick=False)


@pytest.fixture
def lot(db):
    """It needs 1,000 kW, and 100 kW at least. A total bid is 500 × TD + 10 × TU."""
    return a_lot(zone=a_zone(name="Évora"))


@pytest.fixture
def rival(db):
    return Provider.objects.create(name="Baterias do Sul", status=Provider.Status.APPROVED)


@pytest.fixture
def bids(lot, provider, rival):
    """In their order of merit. The first wins 600 kW, and the second 400 of its 500."""
    return [
        a_bid(lot, bidder, power_w=1000 * kw, availability_price=Decimal(price))
        for bidder, kw, price in ((provider, 600, 8), (rival, 500, 9), (rival, 700, "11.4321"))
    ]
