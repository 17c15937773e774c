from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from settlement.payments.models import DayResult
from tenders.contracts.rules import Product
from tenders.dispatch import availability, errors, queries
from tenders.dispatch.models import Unavailability
from tests.factories.dispatch import NOON, at
from tests.settlement.pages.site import settle, unit


def notify(contract, now, start=NOON):
    return availability.send_notice(
        contract=contract, start=start, end=at("23:00", 18), now=now, by=SYSTEM
    )


def declare(contract, by, reason="Repair"):
    return availability.declare_unavailability(
        contract=contract, start=at("18:10"), end=at("20:00"), reason=reason, now=NOON, by=by
    )


def withdraw(span, now, by, **more):
    return availability.withdraw_unavailability(unavailability=span, now=at(now), by=by, **more)


def paid_quarters():
    settle()
    days = DayResult.objects.filter(is_current=True, paid_quarters__gt=0)
    return {one.day.day: one.paid_quarters for one in days}


def test_the_days_warned_of_are_those_that_are_not_paid(provider):
    contract = unit(provider, product=Product.DYNAMIC)
    notice = notify(contract, at("23:59", 10))
    assert notify(contract, at("09:00", 11)) == notice
    assert queries.late_days(notice) == [date(2026, 3, 16)]
    assert paid_quarters() == {17: 12, 18: 12}


def test_a_notice_needs_a_dynamic_unit_a_window_and_a_start_that_is_ahead(provider):
    dynamic = unit(provider, product=Product.DYNAMIC)
    with pytest.raises(errors.NotDynamic):
        notify(unit(provider), NOON)
    with pytest.raises(errors.OutsideWindows):
        notify(dynamic, NOON, start=at("21:00", 18))
    with pytest.raises(errors.TooLate):
        notify(dynamic, at("12:01"))


def test_unavailability_costs_each_quarter_hour_that_it_touches_until_it_is_withdrawn(
    provider, user_with
):
    contract, member = unit(provider), user_with(Role.PROVIDER_OPERATOR)
    span = declare(contract, member)
    assert declare(contract, member) == span
    assert paid_quarters()[16] == 4
    assert withdraw(span, "18:50", member).end == at("19:00")
    assert paid_quarters()[16] == 8
    with pytest.raises(errors.TooLate):
        withdraw(span, "19:00", member)
    withdraw(span, "22:00", user_with(Role.SETTLER), in_error=True)
    assert paid_quarters()[16] == 12


def test_a_provider_withdraws_only_its_own_and_never_the_past(provider, user_with):
    contract, member = unit(provider), user_with(Role.PROVIDER_OPERATOR)
    recorded, own = declare(contract, user_with(Role.DISPATCHER)), declare(contract, member)
    with pytest.raises(PermissionDenied):
        withdraw(recorded, "13:00", member)
    with pytest.raises(PermissionDenied):
        withdraw(own, "22:00", member, in_error=True)
    withdraw(own, "13:00", member)
    assert list(Unavailability.objects.all()) == [recorded]


def test_unavailability_needs_a_reason(provider):
    with pytest.raises(errors.ReasonNeeded):
        declare(unit(provider), SYSTEM, " ")
