"""What an instruction must meet (clauses 4 to 6). Each check refuses with its cause."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from flex.calendar.rules import (
    ALL_DAYS,
    Calendar,
    Period,
    day_of,
    is_on_quarter,
    quarter_at,
    start_of,
    stretches,
)
from flex.errors import gettext_noop
from flex.parameters.rules import Parameters
from flex.web import formats
from tenders.contracts.models import Contract, ContractAsset
from tenders.contracts.rules import Product
from tenders.dispatch import errors, rules
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind

_EARLIEST, _LATEST = start_of(ALL_DAYS.period.start), start_of(ALL_DAYS.period.end)


def boundary(instant: datetime) -> int:
    """Return the quarter-hour that starts at an instant."""
    check_plausible(instant)
    if not is_on_quarter(instant):
        raise errors.OffBoundary(
            gettext_noop("Times must fall on a quarter-hour: :00, :15, :30 or :45.")
        )
    return quarter_at(instant)


def period_between(start: datetime, end: datetime) -> Period:
    return Period(boundary(start), boundary(end))


def check_plausible(instant: datetime) -> None:
    if not _EARLIEST <= instant < _LATEST:
        raise errors.InvalidPeriod(gettext_noop("Dates must lie in the years 2000 to 2099."))


def check_span(start: datetime, end: datetime, *, most_days: int, now: datetime) -> None:
    check_plausible(start)
    check_plausible(end)
    if end <= start:
        raise errors.InvalidPeriod(gettext_noop("The end must be after the start."))
    if end - start > timedelta(days=most_days):
        raise errors.InvalidPeriod(
            gettext_noop("The period may last at most %(days)s days."), days=most_days
        )
    if start - now > timedelta(days=rules.MOST_DAYS):
        raise errors.InvalidPeriod(
            gettext_noop("The start may be at most %(days)s days ahead."), days=rules.MOST_DAYS
        )


def check_period(period: Period, now: datetime) -> None:
    start, end = start_of(period.start), start_of(period.end)
    check_span(start, end, most_days=rules.MOST_INSTRUCTION_DAYS, now=now)


def check_in_force(contract: Contract, kind: Kind = Kind.SERVICE) -> None:
    may_test = kind == Kind.TEST and contract.status == Contract.Status.PREPARING
    if contract.status != Contract.Status.IN_FORCE and not may_test:
        raise errors.NotInForce(
            gettext_noop("The contract of %(unit)s is not in force."), unit=contract.code
        )


def notice_of(contract: Contract, start: int, parameters: Parameters) -> timedelta:
    return rules.least_notice(
        Product(contract.product),
        agreed_minutes=contract.notice_minutes,
        values=parameters.market_on(day_of(start)),
    )


def check_notice(contract: Contract, start: int, now: datetime, parameters: Parameters) -> None:
    notice = notice_of(contract, start, parameters)
    if start_of(start) - now < notice:
        raise errors.ShortNotice(
            gettext_noop(
                "%(unit)s needs %(minutes)s minutes of notice, so it can start from %(time)s."
            ),
            unit=contract.code,
            minutes=notice // timedelta(minutes=1),
            time=formats.when(Period.within(now + notice, now + notice).start),
        )


def check_windows(contract: Contract, period: Period, calendar: Calendar) -> None:
    inside = rules.window_quarters(period, contract.as_service(), calendar)
    if outside := stretches(set(period).difference(inside)):
        raise errors.OutsideWindows(
            gettext_noop("%(unit)s has no service window in %(period)s."),
            unit=contract.code,
            period=formats.span(outside[0]),
        )


def check_power(contract: Contract, kind: Kind, power_w: int) -> None:
    if kind == Kind.TEST and power_w != contract.flexible_w:
        raise errors.InvalidPower(
            gettext_noop("A test asks for the full contracted power, %(most)s."),
            most=formats.kw(contract.flexible_w),
        )
    if not rules.LEAST_POWER_W <= power_w <= contract.flexible_w:
        raise errors.InvalidPower(
            gettext_noop("The power must be from %(least)s to the %(most)s that %(unit)s offers."),
            least=formats.kw(rules.LEAST_POWER_W),
            most=formats.kw(contract.flexible_w),
            unit=contract.code,
        )


def sharing_meters(contract_ids: Iterable[int]) -> QuerySet[Contract]:
    """Return these units, and every other that has one of their CPEs."""
    ids = list(contract_ids)
    cpes = ContractAsset.objects.filter(contract__in=ids).exclude(asset__cpe="")
    others = ContractAsset.objects.filter(asset__cpe__in=cpes.values("asset__cpe"))
    return Contract.objects.filter(Q(pk__in=ids) | Q(pk__in=others.values("contract")))


def lock_units(contract_ids: Iterable[int]) -> dict[int, Contract]:
    """Lock all units that could clash with these, always in one order, and return them afresh."""
    units = sharing_meters(contract_ids).select_for_update(no_key=True).order_by("pk")
    return {one.pk: one for one in units}


def bookings(period: Period) -> QuerySet[Instruction]:
    """Return the instructions that hold their meters at some time in a period."""
    return Instruction.objects.filter(
        cancelled=False,
        declined=False,
        start__lt=start_of(period.end),
        end__gt=start_of(period.start),
    )


def check_free(contract: Contract, period: Period, *, apart_from: int = 0) -> None:
    clashes = bookings(period).filter(contract__in=sharing_meters([contract.pk]))
    if clash := clashes.exclude(pk=apart_from).order_by("start").first():
        raise already_booked(contract, clash)


def already_booked(contract: Contract, clash: Instruction) -> errors.AlreadyBooked:
    return errors.AlreadyBooked(
        gettext_noop("A meter of %(unit)s is already under instruction %(code)s, in %(period)s."),
        unit=contract.code,
        code=clash.code,
        period=formats.span(clash.period),
    )
