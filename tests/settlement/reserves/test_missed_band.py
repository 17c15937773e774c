from datetime import UTC, date, datetime

import pytest

from flex.access.roles import Role
from settlement.reserves.results.navigation import national_work
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import a_day, offer_reserve
from tests.factories.reserve_results import a_held_band, a_running_unit, all_is_usual, settle

pytestmark = pytest.mark.django_db
DAYS = date(2025, 5, 31), date(2025, 6, 1)


def test_over_half_of_the_band_missed_in_two_months_running_is_pointed_out(provider, user_with):
    """Each unit holds 10 MW on one day of May and one of June, and offers these MW all day."""
    offers = {"BOTH": (4, 4), "HALF": (4, 5), "JUNE": (10, 1), "MAY": (1, 9)}
    units = {code: a_running_unit(provider, code, -20, day=DAYS[0]) for code in offers}
    for unit in units.values():
        a_held_band(unit, *DAYS)
    for place, when in enumerate(DAYS):
        day = a_day(when)
        stored_prices(when)
        all_is_usual(when)
        for code, unit in units.items():
            offer_reserve(day, unit, *((n, "up", offers[code][place], 80) for n in range(1, 25)))
    settle()
    officer = user_with(Role.SETTLER)

    def grounds(month):
        todos = national_work(officer, datetime(2025, month, 2, tzinfo=UTC))
        return [str(one.text) for one in todos if "suspending" in str(one.text)]

    assert [grounds(month) for month in (6, 7, 8)] == [[], ["Grounds for suspending BOTH"], []]
