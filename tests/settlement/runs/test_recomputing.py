"""Each kind of late change, long after the day that it affects was settled."""

from datetime import date
from decimal import Decimal

import pytest

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Technology, cpe_for
from flex.calendar.operations import add_extra_holiday
from flex.calendar.rules import quarter_at
from flex.parameters.operations import amend_parameter
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from settlement.payments.models import DayResult
from tenders.contracts.rules import Product
from tenders.dispatch.records import record_notice, record_unavailability, revise_instruction
from tests.settlement.stored_market import (
    current,
    instruct,
    march,
    obedient_consumer,
    read,
    settle,
    site,
    unit,
)

LATER = march(28, 3)


@pytest.fixture
def paid(provider):
    instruction = obedient_consumer(provider)
    settle(LATER)
    assert current(instruction).cents == 3000
    return instruction


def paid_quarters(contract, day):
    return DayResult.objects.get(contract=contract, day=day.date(), is_current=True).paid_quarters


def test_a_corrected_reading_gives_a_new_version_and_keeps_the_old(paid):
    read(cpe_for(1), march(16, 18), march(16, 19), 320)
    settle(LATER)
    assert list(paid.results.order_by("version").values_list("cents", flat=True)) == [3000, 2400]


def test_corrected_history_days_move_the_baseline(paid):
    # The two oldest candidates. One is dropped as the highest: VR = (7 × 400 + 480) / 8 = 410 kW.
    for day in (2, 3):
        read(cpe_for(1), march(day, 18), march(day, 19), 480)
    settle(LATER)
    assert current(paid).cents == 3300


def test_a_reading_that_no_instruction_depends_on_recomputes_none(paid):
    read(cpe_for(1), march(20), march(21), 123)
    assert settle(LATER).instructions == 0


def test_a_late_instruction_of_another_unit_on_the_meter_takes_a_history_day_away(paid, provider):
    instruct(unit(provider, code="U2", assets=paid.contract.assets.all()), march(5, 3))
    settle(LATER)
    assert current(paid).reason == "short_history"


def test_a_late_holiday_takes_a_history_day_away(paid):
    add_extra_holiday(day=date(2026, 3, 4), by=SYSTEM)
    settle(LATER)
    assert current(paid).reason == "short_history"


def test_an_amended_instruction_is_paid_as_amended_and_keeps_its_versions(paid):
    revise_instruction(paid, cause="ceased", end=march(16, 18, 30), by=SYSTEM)
    settle(LATER)
    assert current(paid).cents == 1500
    assert [one.end for one in paid.versions.all()] == [march(16, 19), march(16, 18, 30)]


@pytest.mark.parametrize(("first_day", "cents"), [(16, 0), (17, 2400)])
def test_a_parameter_applies_only_from_its_day(paid, first_day, cents):
    read(cpe_for(1), march(16, 18), march(16, 19), 320)
    settle(LATER)
    amend_parameter(
        name="lower_band_percent",
        applies_from=date(2026, 3, first_day),
        value=Decimal(90),
        by=SYSTEM,
    )
    settle(LATER)
    assert current(paid).cents == cents


def test_late_unavailability_takes_the_quarter_hours_that_it_touches(paid):
    record_unavailability(
        contract=paid.contract, start=march(4, 18, 10), end=march(4, 18, 20), by=SYSTEM
    )
    settle(LATER)
    assert paid_quarters(paid.contract, march(4)) == 10


def test_a_notice_recorded_late_pays_a_dynamic_unit(provider):
    contract = unit(provider, site(1), product=Product.DYNAMIC)
    settle(LATER)
    assert paid_quarters(contract, march(10)) == 0
    record_notice(contract=contract, issued_at=march(3), start=march(10), end=march(11), by=SYSTEM)
    settle(LATER)
    assert paid_quarters(contract, march(10)) == 12


@pytest.fixture
def solar(provider):
    """A plant that injects 100 kW more than its twenty neighbours, for the hour it is called."""
    instruction = instruct(unit(provider, site(1, Technology.SOLAR, coordinates=(38.0, -8.0))))
    read(cpe_for(1), march(16), march(17), -200)
    read(cpe_for(1), march(16, 18), march(16, 19), -300)
    for number in range(2, 22):
        add_plant(number, latitude=38 + number / 100)
    settle(LATER)
    assert current(instruction).cents == 3000
    return instruction


def add_plant(number, latitude):
    plant = site(number, Technology.SOLAR, coordinates=(latitude, -8.0))
    record_asset(site=plant, provider=None, provides_flexibility=False, by=SYSTEM)
    read(plant.cpe, march(16), march(17), -200)


def test_a_neighbours_corrected_reading_moves_the_baseline(solar):
    read(cpe_for(7), march(16, 18), march(16, 19), -400)  # 200 kW over twenty plants is 10 kW.
    settle(LATER)
    assert current(solar).cents == 2700


def test_a_nearer_plant_registered_later_becomes_a_neighbour(solar):
    read(cpe_for(99), march(16), march(17), -200)
    read(cpe_for(99), march(16, 18), march(16, 19), -400)
    settle(LATER)
    plant = site(99, Technology.SOLAR, coordinates=(38.001, -8.0))
    record_asset(site=plant, provider=None, provides_flexibility=False, by=SYSTEM)
    settle(LATER)
    assert current(solar).cents == 2700


@pytest.fixture
def generator(provider):
    """A plant that declared 200 kW and injected 300 kW when called."""
    instruction = instruct(unit(provider, site(1, Technology.CHP, wholesale_programme=True)))
    read(cpe_for(1), march(16), march(17), -300)
    send_programme(instruction, Source.PROVIDER, [200] * 24)
    return instruction


def send_programme(instruction, source, hourly_kw):
    values = tuple(1000 * kw for kw in hourly_kw)
    version = Version(source, march(15, 12), quarter_at(march(16)), 60, values)
    store_programme(asset=instruction.contract.assets.get(), version=version, by=SYSTEM)


def test_a_late_reference_that_differs_forfeits_both_payments(generator):
    settle(LATER)
    assert (current(generator).cents, paid_quarters(generator.contract, march(16))) == (3000, 12)
    send_programme(generator, Source.REFERENCE, [201] + [200] * 23)
    settle(LATER)
    assert (current(generator).cents, paid_quarters(generator.contract, march(16))) == (0, 0)


def test_a_discrepancy_later_in_the_day_counts_once_it_has_happened(generator):
    send_programme(generator, Source.REFERENCE, [200] * 23 + [201])
    settle(march(16, 20))
    assert current(generator).cents == 3000
    settle(march(17, 3))
    assert current(generator).cents == 0
