from datetime import UTC, date, datetime, timedelta

import pytest

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.calendar.rules import ONE_DAY
from flex.errors import Refusal
from settlement.payments.models import InstructionResult
from settlement.runs.on_demand import judge_test
from settlement.runs.operations import run_settlement
from tenders.contracts.signing.endings import remove_unit, revoke
from tenders.dispatch.operations import answer_instruction
from tenders.qualification import rules
from tenders.qualification.operations import agree_test_day, schedule_test, waive_reactive
from tenders.qualification.rules import Standing
from tests.factories.awards import ANNOUNCED, an_award
from tests.factories.contracts import (
    DRAFTED,
    TEST_DAY,
    held,
    hour_from_ten,
    meter,
    progress,
    scheduled,
)
from tests.tenders.contracts.conftest import told

SLOW = (59, 100, 100, 100)
LAST_DAY = date(2026, 3, 19)  # 2 February, then 26 days of February and 19 of March.
LAPSED = datetime(2026, 3, 20, tzinfo=UTC)


def standings(contract):
    return [test.standing for test in progress(contract).tests]


@pytest.mark.parametrize(
    ("history", "failures", "qualified"),
    [
        ("", 0, False),
        ("failed inconclusive cancelled failed", 2, False),
        ("failed passed failed", 1, False),
        ("failed failed passed awaiting_data", 0, True),
    ],
)
def test_only_conclusive_tests_count(history, failures, qualified):
    tests = [Standing(word) for word in history.split()]
    assert (rules.failures_in_a_row(tests), rules.is_qualified(tests)) == (failures, qualified)


@pytest.mark.parametrize(
    ("metering", "verdict", "unmet"),
    [
        ({"percents": (60, 140, 100, 100)}, "passed", ""),
        ({"percents": SLOW}, "failed", "be"),
        ({"percents": (100, 100, 100, 59)}, "failed", "ce"),
        ({"percents": (100, 141, 100, 100)}, "failed", "e"),
        ({"percents": (-100,) * 4}, "failed", "bce"),
        ({"estimated": True}, "inconclusive", "d"),
        ({"reactive_var": None}, "inconclusive", "f"),
    ],
)
def test_the_meter_gives_the_verdict_and_nothing_is_paid(contract, metering, verdict, unmet):
    record = held(contract, **metering).qualification
    assert record.verdict == verdict
    assert "".join(sorted(one for one, holds in record.criteria.items() if not holds)) == unmet
    assert InstructionResult.objects.get().cents == 0


def test_the_daily_job_judges_a_test_when_its_data_comes_and_tells_both_sides_once(
    contract, user_with
):
    member, reviewer = user_with(Role.PROVIDER_VIEWER), user_with(Role.REVIEWER)
    test = scheduled(contract)
    answer_instruction(instruction=test, accept=True, now=test.issued_at, by=SYSTEM)
    run_settlement(now=test.end + ONE_DAY, by=SYSTEM)
    assert standings(contract) == ["awaiting_data"]
    meter(contract.assets.get().cpe, test.period, 400_000)
    for days in (2, 3):
        run_settlement(now=test.end + days * ONE_DAY, by=SYSTEM)
    assert standings(contract) == ["passed"]
    for user in (member, reviewer):
        assert told(user).count(f"{contract.code} passed its test") == 1


def test_a_corrected_reading_takes_a_pass_back(contract):
    test = held(contract)
    meter(contract.assets.get().cpe, test.period, 0)
    run_settlement(now=DRAFTED, by=SYSTEM)
    assert standings(contract) == ["failed"]


def test_a_declined_test_fails_on_criterion_a_alone(contract):
    test = scheduled(contract)
    answer_instruction(instruction=test, accept=False, now=test.issued_at, by=SYSTEM)
    run_settlement(now=DRAFTED, by=SYSTEM)
    record = progress(contract).tests[0].record
    assert (record.verdict, record.criteria) == ("failed", {"a": False})


def test_an_unknown_f_is_waived_with_a_reason_and_a_failed_test_is_not(contract):
    failed = held(contract, percents=SLOW, reactive_var=None)
    with pytest.raises(Refusal, match="only when it is unknown"):
        waive_reactive(test=failed, reason="Small meter", now=DRAFTED, by=SYSTEM)
    test = held(contract, TEST_DAY + ONE_DAY, reactive_var=None)
    with pytest.raises(Refusal, match="in writing"):
        waive_reactive(test=test, reason=" ", now=DRAFTED, by=SYSTEM)
    waive_reactive(test=test, reason="Small meter", now=DRAFTED, by=SYSTEM)
    run_settlement(now=DRAFTED, by=SYSTEM)
    assert standings(contract) == ["failed", "passed"]


def test_a_test_is_scheduled_once_for_the_full_power_and_judged_only_after_its_end(contract):
    test = scheduled(contract)
    assert (scheduled(contract), test.power_w) == (test, 400_000)
    with pytest.raises(Refusal, match="already scheduled"):
        scheduled(contract, TEST_DAY - ONE_DAY)
    with pytest.raises(Refusal, match="has ended"):
        judge_test(test=test, now=test.end - timedelta(seconds=1), by=SYSTEM)


def test_a_test_needs_the_response_time_a_confirmed_cpe_and_an_announced_award(contract, provider):
    with pytest.raises(Refusal, match="121 minutes of notice"):
        scheduled(contract, response_minutes=121)
    assert progress(contract).contract.notice_minutes == 0
    with pytest.raises(Refusal, match="not been announced"):
        scheduled(an_award(provider, published=False).contract)
    Claim.objects.all().delete()
    with pytest.raises(Refusal, match="not confirmed"):
        scheduled(contract)


def test_two_failures_allow_removal_and_the_next_bid_takes_over(contract, rival):
    held(contract, percents=SLOW)
    held(contract, TEST_DAY + ONE_DAY, estimated=True)
    with pytest.raises(Refusal, match="2 tests in a row"):
        remove_unit(contract=contract, notice="Too slow", now=DRAFTED, by=SYSTEM)
    held(contract, TEST_DAY + 2 * ONE_DAY, percents=SLOW)
    for _click in range(2):
        remove_unit(contract=contract, notice="Too slow", now=DRAFTED, by=SYSTEM)
    successor = rival.contracts.get()
    assert progress(contract).contract.status == "void"
    assert (successor.status, successor.availability_price) == ("preparing", 11)


def test_an_award_can_be_revoked_only_after_the_45th_day(contract, rival):
    with pytest.raises(Refusal, match="must end by"):
        scheduled(contract, LAST_DAY + ONE_DAY)
    with pytest.raises(Refusal, match="only when its last day ends"):
        revoke(contract=contract, notice="Late", now=LAPSED - timedelta(seconds=1), by=SYSTEM)
    revoke(contract=contract, notice="Late", now=LAPSED, by=SYSTEM)
    assert progress(contract).ending.cause == "revoked"
    assert rival.contracts.count() == 1


def test_a_test_on_the_last_day_is_judged_before_any_revocation(contract):
    scheduled(contract, LAST_DAY)
    with pytest.raises(Refusal, match="no verdict yet"):
        revoke(contract=contract, notice="Late", now=LAPSED, by=SYSTEM)
    run_settlement(now=LAPSED, by=SYSTEM)
    with pytest.raises(Refusal, match="waiting for data"):
        revoke(contract=contract, notice="Late", now=LAPSED, by=SYSTEM)


def test_an_agreed_date_replaces_the_limit(contract, user_with):
    member, later = user_with(Role.PROVIDER_OPERATOR), date(2026, 3, 25)
    with pytest.raises(Refusal, match="Choose a day"):
        agree_test_day(contract=contract, day=LAST_DAY - ONE_DAY, now=LAPSED, by=SYSTEM)
    agree_test_day(contract=contract, day=later, now=LAPSED, by=SYSTEM)
    assert told(member) == [f"{contract.code} has another date for its test"]
    with pytest.raises(Refusal, match="only when its last day ends"):
        revoke(contract=contract, notice="Late", now=LAPSED, by=SYSTEM)
    assert held(contract, later).qualification.verdict == "passed"


def test_a_late_fall_back_is_not_revoked_before_a_date_is_agreed_with_it(contract, rival):
    revoke(contract=contract, notice="Late", now=LAPSED, by=SYSTEM)
    successor, now = rival.contracts.get(), LAPSED + ONE_DAY
    assert progress(successor).last_test_day is None
    with pytest.raises(Refusal, match="only when its last day ends"):
        revoke(contract=successor, notice="Late", now=now, by=SYSTEM)
    agree_test_day(contract=successor, day=date(2026, 3, 25), now=now, by=SYSTEM)
    revoke(contract=successor, notice="Late", now=now + 5 * ONE_DAY, by=SYSTEM)
    assert progress(successor).contract.status == "void"


def test_a_declined_test_does_not_undo_the_pass_of_the_earlier_one_that_replaced_it(contract):
    period, now = hour_from_ten(TEST_DAY + 3 * ONE_DAY), ANNOUNCED
    declined = schedule_test(contract=contract, period=period, now=now, by=SYSTEM)
    answer_instruction(instruction=declined, accept=False, now=now, by=SYSTEM)
    held(contract)
    run_settlement(now=DRAFTED, by=SYSTEM)
    assert standings(contract) == ["failed", "passed"]
    assert progress(contract).is_qualified
