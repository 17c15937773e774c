from datetime import date

import pytest
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.notifications.models import Notice
from settlement.payments.models import DayResult
from tenders import outcomes
from tenders.dispatch import availability
from tenders.dispatch.operations import cancel_instruction, record_phone_answer
from tenders.dispatch.rules import Kind
from tenders.failures import operations
from tenders.failures.detection import record_missing_programme
from tenders.failures.jobs import detect_unanswered
from tenders.failures.models import Failure
from tests.factories.dispatch import EVENING, NOON, answer, at, issue
from tests.settlement.pages.site import START, battery_call, read, settle, text_of, unit


def cases():
    return list(Failure.objects.order_by("pk").values_list("cause", "state"))


def report(instruction, short=(), *, missing=False, pending=False):
    result = outcomes.Reported(instruction.pk, "", "", short, missing, pending)
    outcomes.report([result], now=at("03:00", 17))


@pytest.fixture
def case(provider):
    return answer(issue(unit(provider)), False).failures.get()


def test_a_refusal_opens_a_case_and_tells_the_control_room(provider, user_with):
    dispatcher = user_with(Role.DISPATCHER)
    declined = answer(issue(unit(provider)), False)
    assert cases() == [("declined", "open")]
    assert Notice.objects.filter(user=dispatcher).count() == 1
    cancel_instruction(instruction=declined, now=NOON, by=SYSTEM)
    assert cases() == [("declined", "cleared")]


def test_silence_opens_one_case_at_the_start_and_a_noted_call_clears_it(provider, time_machine):
    sent = issue(unit(provider))
    for time, count in (("17:59", 0), ("18:00", 1), ("18:05", 1)):
        time_machine.move_to(at(time), tick=False)
        detect_unanswered()
        assert cases() == [("unanswered", "open")] * count
    record_phone_answer(
        instruction=sent,
        accept=True,
        caller="Shift leader",
        answered_at=at("17:00"),
        now=at("20:00"),
        by=SYSTEM,
    )
    assert cases() == [("unanswered", "cleared")]


def test_tests_open_no_case(provider):
    answer(issue(unit(provider), kind=Kind.TEST), False)
    battery_call(provider, (0, 0), kind=Kind.TEST)
    settle()
    assert cases() == []


def test_a_quarter_hour_below_the_band_opens_a_case_that_a_correction_clears(provider):
    instruction = battery_call(provider, (-60, -59.9, 100, -200))
    settle()
    assert Failure.objects.get().short_quarters == [EVENING.start + 1, EVENING.start + 2]
    read(instruction.contract.assets.get(), {START: [-100] * 4})
    settle()
    assert cases() == [("short", "cleared")]


def test_a_result_that_goes_pending_clears_nothing(provider):
    instruction = answer(issue(unit(provider)))
    report(instruction, (EVENING.start,))
    report(instruction, pending=True)
    assert cases() == [("short", "open")]


def test_a_day_without_a_programme_has_one_case_however_it_is_found(provider):
    instruction = answer(issue(unit(provider)))
    report(instruction, missing=True, pending=True)
    record_missing_programme(instruction.contract, date(2026, 3, 16), at("04:00", 17))
    report(instruction)
    assert cases() == [("missing_programme", "open")]


def test_unavailability_is_a_failure_only_in_a_window(provider):
    common = {"contract": unit(provider), "start": at("13:00"), "now": NOON, "by": SYSTEM}
    availability.declare_unavailability(end=at("18:00"), reason="Repair", **common)
    assert cases() == []
    span = availability.declare_unavailability(end=at("18:01"), reason="Repair", **common)
    assert cases() == [("unavailable", "open")]
    availability.withdraw_unavailability(unavailability=span, now=NOON, by=SYSTEM)
    assert cases() == [("unavailable", "cleared")]


def test_the_quarter_hours_that_failed_can_be_made_unavailable_once(provider):
    battery_call(provider, (-100, 0, -100, 0))
    settle()
    for _ in range(2):
        operations.record_lost_hours(failure=Failure.objects.get(), by=SYSTEM)
    settle()
    assert Failure.objects.get().lost_hours.count() == 2
    assert DayResult.objects.get(day=date(2026, 3, 16), is_current=True).paid_quarters == 10


def test_a_case_runs_from_a_measure_through_a_late_response_to_its_close(
    case, client_as, time_machine
):
    time_machine.move_to(NOON)
    staff, member = client_as(Role.DISPATCHER), client_as(Role.PROVIDER_OPERATOR)
    for _ in range(2):
        form = {"kind": "rectification", "due_on": "2026-03-16"}
        staff.post(reverse("tenders:failure-require", args=[case.pk]), form)
    assert f"{case}: Rectification plan" in text_of(member.get("/"))
    time_machine.move_to(at("00:00", 17))
    staff.force_login(staff.user)
    member.force_login(member.user)
    assert f"{case}: Rectification plan" in text_of(staff.get("/"))
    respond = reverse("tenders:failure-respond", args=[case.measures.get().pk])
    answered = member.post(respond, {"response": "<b>A spare</b> pump"}, follow=True)
    assert "Past its deadline <b>A spare</b> pump" in text_of(answered)
    assert "already has a response" in text_of(member.post(respond, {"response": "Another"}))
    assert f"Read the response in case {case}" in text_of(staff.get("/"))
    staff.post(reverse("tenders:failure-close", args=[case.pk]), {"conclusion": "Accepted"})
    assert cases() == [("declined", "closed")]
    with pytest.raises(operations.CaseNotOpen):
        operations.record_lost_hours(failure=case, by=SYSTEM)


@pytest.mark.parametrize(
    ("kind", "due_on", "error"),
    [
        ("retest", date(2026, 3, 15), operations.InvalidDeadline),
        ("change", date(2027, 3, 18), operations.InvalidDeadline),
        ("other", date(2026, 3, 20), operations.TextNeeded),
    ],
)
def test_a_measure_needs_a_deadline_ahead_and_words_if_it_is_unnamed(case, kind, due_on, error):
    with pytest.raises(error):
        operations.require_measure(failure=case, kind=kind, due_on=due_on, now=NOON, by=SYSTEM)
