import pytest

from flex.access.roles import Role
from tests.factories.tenders import OPEN, a_lot, a_zone, an_asset


@pytest.fixture(autouse=True)
def _while_bids_are_open(time_machine):
    time_machine.move_to(OPEN, tick=False)


@pytest.fixture
def lot(db):
    return a_lot(zone=a_zone(name="Évora"))


@pytest.fixture
def asset(provider):
    return an_asset(provider, name="Mill")


@pytest.fixture
def bidder(client_as, settings):
    settings.SESSION_COOKIE_AGE = 30 * 24 * 3600
    return client_as(Role.PROVIDER_OPERATOR)
