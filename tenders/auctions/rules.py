"""What a tender may ask of a zone (clauses 3.1 and 3.2)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from flex.assets.rules import Direction, Voltage
from flex.calendar.rules import ALL_DAYS, MINUTES_IN_A_DAY, ONE_DAY, Calendar, Days
from flex.errors import Refusal, gettext_noop
from flex.numbers import MAX_WATTS
from tenders.contracts.rules import Product, Service, Window

MAX_HOURS = 366 * 24
MAX_WINDOWS = 24
MONTHS = frozenset(range(1, 13))


class InvalidTerms(Refusal):
    pass


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What is sought in one zone."""

    product: Product
    direction: Direction
    voltage_levels: frozenset[Voltage]
    required_w: int
    minimum_w: int
    minimum_asset_w: int
    service: Service
    availability_hours: Decimal | None = None
    """In a year. None takes `proposed_hours`."""
    activation_probability: Decimal
    activation_hours: Decimal


def proposed_hours(service: Service, calendar: Calendar) -> Decimal:
    """Return the hours in the windows that open in the service's first twelve months."""
    first = service.days.first
    anniversary = date(first.year + 1, first.month, 1) + (first.day - 1) * ONE_DAY
    year = Service(service.days & Days(first, anniversary - ONE_DAY), service.windows)
    days = Days(first, year.days.last + ONE_DAY)  # The last window may run past midnight.
    return Decimal(sum(len(year.quarters_on(day, calendar)) for day in days)) / 4


def check_service(service: Service) -> None:
    days = service.days
    if days.first not in ALL_DAYS or days.last not in ALL_DAYS:
        raise InvalidTerms(gettext_noop("The service must lie between the years 2000 and 2099."))
    if not days:
        raise InvalidTerms(gettext_noop("The service cannot end before it starts."))
    if not 1 <= len(service.windows) <= MAX_WINDOWS:
        raise InvalidTerms(gettext_noop("Give from 1 to %(most)s windows."), most=MAX_WINDOWS)
    for window in service.windows:
        _check_window(window)


def _check_window(window: Window) -> None:
    if not window.months or not window.months <= MONTHS:
        raise InvalidTerms(gettext_noop("Each window needs at least one month."))
    starts, ends = range(0, MINUTES_IN_A_DAY, 15), range(0, MINUTES_IN_A_DAY + 1, 15)
    if window.start_minute not in starts or window.end_minute not in ends:
        raise InvalidTerms(gettext_noop("A window starts and ends on a quarter-hour."))


def check_terms(terms: Terms, calendar: Calendar) -> Decimal:
    """Refuse terms that cannot be met or ranked on, and return their availability hours."""
    check_service(terms.service)
    _check_powers(terms)
    if not terms.voltage_levels:
        raise InvalidTerms(gettext_noop("Choose at least one voltage level."))
    if not (proposed := proposed_hours(terms.service, calendar)):
        raise InvalidTerms(gettext_noop("No window opens in the service’s first twelve months."))
    hours = proposed if terms.availability_hours is None else terms.availability_hours
    if not all(_within(one, MAX_HOURS, places=2) for one in (hours, terms.activation_hours)):
        template = gettext_noop("Hours a year go from 0 to %(most)s, to two decimals.")
        raise InvalidTerms(template, most=MAX_HOURS)
    if not _within(terms.activation_probability, 1, places=4):
        template = gettext_noop("The probability goes from 0 to 100 per cent, to two decimals.")
        raise InvalidTerms(template)
    return hours


def _check_powers(terms: Terms) -> None:
    if not (0 < terms.required_w <= MAX_WATTS and 0 <= terms.minimum_asset_w <= MAX_WATTS):
        raise InvalidTerms(gettext_noop("Require some power, and keep each power within 2 GW."))
    if not 0 <= terms.minimum_w <= terms.required_w:
        raise InvalidTerms(
            gettext_noop("The minimum to contract cannot exceed the power required.")
        )


def _within(value: Decimal, most: int, *, places: int) -> bool:
    return value.is_finite() and 0 <= value <= most and value == round(value, places)
