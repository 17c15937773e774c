import pytest

from tests.factories.tenders import OPEN


@pytest.fixture(autouse=True)
def _while_bids_are_open(time_machine):
    time_machine.move_to(OPEN, tick=False)
