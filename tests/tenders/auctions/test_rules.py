from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from flex.calendar.rules import Calendar, Days
from tenders.auctions.rules import MONTHS, InvalidTerms, check_terms, proposed_hours
from tenders.auctions.wording import window_text
from tenders.contracts.rules import DayType, Service, Window
from tests.factories.tenders import TERMS

YEAR = Days(date(2027, 1, 1), date(2027, 12, 31))


def window(start, end, months=MONTHS, days=DayType.ALL):
    return Window(frozenset(months), days, int(start * 60), int(end * 60))


@pytest.mark.parametrize(
    ("days", "windows", "hours"),
    [
        (YEAR, [window(18, 20)], 730),
        (YEAR, [window(18, 20), window(19, 21.25)], "1186.25"),  # The overlap counts once.
        (YEAR, [window(18, 20, [1], DayType.WORKING)], 40),  # 21 weekdays, less New Year's Day.
        (YEAR, [window(0, 24, [3])], 743),  # The clocks go forward.
        (YEAR, [window(22, 2, [12])], 124),  # The last one closes in 2028.
        (Days(date(2027, 1, 1), date(2029, 12, 31)), [window(18, 20)], 730),
        (Days(date(2028, 2, 29), date(2030, 1, 1)), [window(18, 19)], 366),
        (Days(date(2027, 1, 1), date(2027, 1, 10)), [window(18, 20)], 20),
    ],
)
def test_the_hours_proposed_are_those_in_the_windows_of_the_first_year(days, windows, hours):
    assert proposed_hours(Service(days, tuple(windows)), Calendar()) == Decimal(hours)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"required_w": 0}, "Require some power"),
        ({"minimum_w": 1_000_001}, "cannot exceed"),
        ({"voltage_levels": frozenset()}, "voltage level"),
        ({"activation_probability": Decimal("1.01")}, "probability"),
        ({"activation_hours": Decimal("NaN")}, "Hours a year"),
        ({"availability_hours": Decimal(8785)}, "Hours a year"),
        ({"service": Service(YEAR, ())}, "from 1 to 24 windows"),
        ({"service": Service(YEAR, (window(18.1, 20),))}, "quarter-hour"),
        ({"service": Service(Days(YEAR.last, YEAR.first), (window(1, 2),))}, "end before"),
        ({"service": Service(Days(YEAR.first, YEAR.first), (window(1, 2, [6]),))}, "No window"),
    ],
)
def test_terms_that_cannot_be_met_are_refused(change, cause):
    with pytest.raises(InvalidTerms, match=cause):
        check_terms(replace(TERMS, **change), Calendar())


def test_a_window_is_worded_with_its_runs_of_months():
    text = window_text(window(22, 2, [1, 2, 3, 7, 12], DayType.WORKING))
    assert text == "Jan–Mar, Jul, Dec · Working days · 22:00–02:00 of the next day"
