from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.assets.rules import cpe_for
from flex.calendar.rules import Days
from flex.metering.models import MeterDay
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.queries import unit_totals
from settlement.runs import batch
from settlement.runs.models import Run
from settlement.runs.operations import run_settlement
from tenders.contracts.models import Contract
from tenders.dispatch.records import revise_instruction
from tenders.dispatch.rules import Kind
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

MARCH = Days.month_of(date(2026, 3, 1))


def totals(contract):
    return unit_totals([contract], MARCH)[0]


def everything_stored():
    return list(InstructionResult.objects.values()), list(DayResult.objects.values())


def test_a_run_settles_the_instructions_and_days_that_have_ended(provider):
    instruction = obedient_consumer(provider)
    ahead = instruct(instruction.contract, march(17, 18), code="I2")

    assert settle().status == Run.Status.SUCCEEDED

    assert current(instruction).cents == 3000
    assert not ahead.results.exists()
    assert totals(instruction.contract).availability_cents == 16 * 300


def test_an_instruction_is_settled_when_it_ends_and_its_day_when_that_does(provider):
    instruction = obedient_consumer(provider)
    settle(march(16, 18, 59))
    assert not instruction.results.exists()

    settle(march(16, 19))

    assert current(instruction).cents == 3000
    assert totals(instruction.contract).availability_cents == 15 * 300


def test_a_second_run_changes_nothing_and_works_out_nothing(provider):
    obedient_consumer(provider)
    settle()
    before = everything_stored()

    again = settle()

    assert everything_stored() == before
    assert (again.units, again.instructions, again.new_results) == (0, 0, 0)


def test_days_asked_for_are_worked_out_again_but_stored_once(provider):
    obedient_consumer(provider)
    settle()
    before = everything_stored()

    again = settle(days=MARCH)

    assert again.instructions == 1
    assert everything_stored() == before


def test_asking_for_one_day_leaves_the_others_to_the_daily_job(provider):
    contract = obedient_consumer(provider).contract
    settle(days=Days(date(2026, 3, 10), date(2026, 3, 10)))
    assert totals(contract).cents == 300

    settle()

    assert totals(contract).cents == 16 * 300 + 3000


def test_missed_nights_are_caught_up(provider):
    instruction = obedient_consumer(provider)
    settle(march(3, 3))

    settle(march(25, 3))

    assert totals(instruction.contract).cents == 24 * 300 + 3000


def test_a_pending_instruction_is_tried_by_every_run_until_its_readings_arrive(provider):
    instruction = instruct(unit(provider, site(1)))
    read(cpe_for(1), march(1), march(16, 18), 400)
    assert [settle(march(day, 3)).pending for day in (17, 18)] == [1, 1]
    assert current(instruction).reason == "missing_readings"

    read(cpe_for(1), march(16, 18), march(16, 19), 300)
    settle(march(19, 3))

    versions = instruction.results.order_by("version").values_list("status", "cents", "is_current")
    assert list(versions) == [("pending", 0, False), ("settled", 3000, True)]


def test_a_unit_with_a_damaged_day_fails_alone_and_is_settled_once_mended(provider):
    first, damaged, last = (obedient_consumer(provider, n, f"U{n}") for n in (1, 2, 3))
    day = MeterDay.objects.filter(meter__cpe=cpe_for(2), day=date(2026, 3, 13))
    intact = day.get().net_w
    day.update(net_w=b"damaged")

    run = settle()

    assert run.status == Run.Status.FAILED
    assert [one.contract.code for one in run.failures.all()] == ["U2"]
    assert (current(first).cents, current(last).cents, run.units) == (3000, 3000, 2)
    assert totals(damaged.contract).cents == 0

    day.update(net_w=intact)
    assert settle().status == Run.Status.SUCCEEDED
    assert totals(damaged.contract).cents == 16 * 300 + 3000


def test_a_correction_is_not_forgotten_when_the_run_that_saw_it_dies(provider, monkeypatch):
    instruction = obedient_consumer(provider)
    settle()
    read(cpe_for(1), march(16, 18), march(16, 19), 320)

    def die(*args):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(batch, "store_day_results", die)
        with pytest.raises(KeyboardInterrupt):
            settle()
    assert current(instruction).cents == 3000

    settle()
    assert current(instruction).cents == 2400


def test_a_contract_in_preparation_has_its_test_judged_and_earns_nothing(provider):
    contract = unit(provider, site(1), status=Contract.Status.PREPARING)
    test = instruct(contract, kind=Kind.TEST, waiver_reason="The meter has no reactive register.")
    read(cpe_for(1), march(1), march(17), 400)
    read(cpe_for(1), march(16, 18), march(16, 19), 300)

    settle()

    assert current(test).verdict == "passed"
    assert totals(contract).cents == 0


def test_a_cancelled_instruction_keeps_its_old_result_but_no_longer_counts(provider):
    instruction = obedient_consumer(provider)
    settle()

    revise_instruction(instruction, cause="cancelled", cancelled=True, by=SYSTEM)
    settle()

    assert totals(instruction.contract).utilisation_cents == 0
    assert instruction.results.get().cents == 3000


def test_only_a_settlement_officer_may_start_a_run(user_with):
    with pytest.raises(PermissionDenied):
        run_settlement(now=march(17), by=user_with(Role.AUDITOR))
    assert run_settlement(now=march(17), by=user_with(Role.SETTLER)).user is not None
