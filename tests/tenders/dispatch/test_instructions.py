from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days, Period
from flex.providers.models import Provider
from tenders.contracts.rules import Product, Service
from tenders.dispatch import errors, operations, queries
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind
from tests.factories.dispatch import ALWAYS, EVENING, NOON, answer, at, between, issue
from tests.settlement.pages.site import asset, read, settle, unit

SECOND = timedelta(seconds=1)


@pytest.fixture
def sent(provider):
    return issue(unit(provider))


def change(operation, instruction, now=NOON, **values):
    return getattr(operations, operation)(instruction=instruction, now=now, by=SYSTEM, **values)


@pytest.mark.parametrize(
    ("product", "agreed_minutes", "latest"),
    [
        (Product.DYNAMIC, 0, "17:45"),
        (Product.SECURE, 0, "17:45"),
        (Product.RESTORE, 0, "17:45"),
        (Product.SUSTAIN, 60, "06:15"),
        (Product.SECURE, 120, "16:00"),
    ],
)
def test_notice_is_the_longer_of_the_products_and_the_contracts(
    provider, product, agreed_minutes, latest
):
    contract = unit(provider, product=product)
    contract.notice_minutes = agreed_minutes
    contract.save()
    with pytest.raises(errors.ShortNotice, match="18:15"):
        issue(contract, now=at(latest) + SECOND)
    assert issue(contract, now=at(latest)).issued_at == at(latest)


def test_notice_counts_real_time_when_the_clocks_go_forward(provider):
    service = Service(Days(date(2026, 3, 1), date(2026, 3, 31)), (ALWAYS,))
    contract = unit(provider, product=Product.SUSTAIN, service=service)
    with pytest.raises(errors.ShortNotice):
        issue(contract, between("08:00", "09:00", 29), now=at("20:15", 28))
    assert issue(contract, between("08:00", "09:00", 29), now=at("19:15", 28)).start == datetime(
        2026, 3, 29, 7, tzinfo=UTC
    )


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"period": between("17:45", "19:00")}, errors.OutsideWindows),
        ({"period": between("20:00", "21:15")}, errors.OutsideWindows),
        ({"period": between("18:00", "19:00", 21)}, errors.OutsideWindows),
        ({"period": between("18:00", "19:00", 23)}, errors.OutsideWindows),
        ({"period": between("18:00", "18:00")}, errors.InvalidPeriod),
        ({"period": Period(EVENING.start, EVENING.start + 7 * 96 + 1)}, errors.InvalidPeriod),
        ({"power_w": 100_001}, errors.InvalidPower),
        ({"power_w": 0}, errors.InvalidPower),
        ({"power_w": 50_000, "kind": Kind.TEST}, errors.InvalidPower),
    ],
)
def test_what_the_contract_does_not_allow_is_refused(provider, values, error):
    with pytest.raises(error):
        issue(unit(provider), **values)
    assert not Instruction.objects.exists()


def test_a_test_needs_neither_a_window_nor_a_signed_contract(provider):
    contract = unit(provider, status="preparing")
    with pytest.raises(errors.NotInForce):
        issue(contract)
    assert issue(contract, between("13:00", "14:00"), kind=Kind.TEST).kind == "test"


def test_a_meter_is_booked_once_even_through_another_unit(provider):
    meter = asset(provider)
    first, second = unit(provider, [meter]), unit(provider, [meter, asset(provider)])
    booked = issue(first)
    for contract in (first, second):
        with pytest.raises(errors.AlreadyBooked, match=booked.code):
            issue(contract, between("18:45", "20:00"))
    assert issue(second, between("19:00", "20:00")).start == booked.end


def test_declining_or_cancelling_frees_the_meter(sent):
    answer(sent, False)
    change("cancel_instruction", issue(sent.contract))
    assert issue(sent.contract).code == f"{sent.contract.code}-03"


def test_the_status_follows_the_answer_and_the_clock_in_python_and_in_sql(sent):
    def statuses():
        rows = [queries.with_status(Instruction.objects, at(t)).get() for t in times]
        assert [row.stage for row in rows] == [
            row.status(at(time)) for row, time in zip(rows, times, strict=True)
        ]
        return [row.stage for row in rows]

    times = ("17:59", "18:00", "19:00")
    assert statuses() == ["sent", "unanswered", "unanswered"]
    answer(sent)
    assert statuses() == ["accepted", "running", "ended"]
    answer(sent, False)
    assert statuses() == ["declined"] * 3
    change("cancel_instruction", sent)
    assert statuses() == ["cancelled"] * 3


def test_a_repeated_answer_keeps_the_first_time(sent):
    answer(sent)
    again = answer(sent, now=at("13:00"))
    assert (again.version, again.acknowledged_at) == (2, NOON)


def test_a_refusal_is_final_and_so_is_an_acceptance_once_it_starts(sent):
    accepted = answer(issue(sent.contract, between("19:00", "20:00")))
    answer(sent, False)
    with pytest.raises(errors.AnswerIsFinal):
        answer(sent)
    with pytest.raises(errors.AnswerIsFinal):
        answer(accepted, False, now=at("19:00"))


def test_an_answer_is_taken_until_the_end_and_no_later(sent):
    with pytest.raises(errors.TooLate):
        answer(sent, now=at("19:00"))
    assert answer(sent, now=at("18:59")).status(at("18:59")) == "running"


def test_nobody_accepts_terms_that_they_have_not_seen(sent):
    change("amend_instruction", sent, end=at("21:00"))
    with pytest.raises(errors.AmendedSince):
        answer(sent, seen_version=1)
    assert answer(sent, seen_version=2).acknowledged_at == NOON


def test_only_its_own_provider_answers_and_only_a_dispatcher_issues(sent, user_with):
    rival = user_with(Role.PROVIDER_OPERATOR, Provider.objects.create(name="Rival"))
    for user in (rival, user_with(Role.PROVIDER_VIEWER), user_with(Role.DISPATCHER)):
        with pytest.raises(PermissionDenied):
            answer(sent, by=user)
    for role in (Role.PROVIDER_ADMINISTRATOR, Role.REVIEWER, Role.SETTLER):
        with pytest.raises(PermissionDenied):
            issue(sent.contract, between("19:00", "20:00"), by=user_with(role))


def test_a_phone_answer_counts_from_the_call_even_if_it_is_noted_afterwards(sent):
    call = {"accept": True, "caller": "Shift leader", "now": at("22:00")}
    for time in ("11:59", "22:01"):
        with pytest.raises(errors.InvalidAnswerTime):
            change("record_phone_answer", sent, answered_at=at(time), **call)
    noted = change("record_phone_answer", sent, answered_at=at("17:50"), **call)
    last = noted.versions.last()
    assert noted.acknowledged_at == at("17:50")
    assert (last.cause, last.note) == ("accepted_by_phone", "Shift leader")


def test_a_new_power_leaves_the_quarter_hours_that_have_begun(sent):
    amended = change("amend_instruction", answer(sent), at("18:15"), power_w=40_000)
    assert amended.as_call().steps() == [
        (between("18:00", "18:30"), 100_000),
        (between("18:30", "19:00"), 40_000),
    ]
    assert [(one.cause, one.changes) for one in amended.versions.all()] == [
        ("issued", []),
        ("accepted", []),
        ("amended", [[EVENING.start + 2, 40_000]]),
    ]


@pytest.mark.parametrize(
    ("now", "values", "error"),
    [
        ("18:20", {"power_w": 40_000, "power_from": at("18:15")}, errors.TooLate),
        ("18:20", {"end": at("18:15")}, errors.TooLate),
        ("18:00", {"start": at("18:30")}, errors.TooLate),
        ("19:00", {"end": at("20:00")}, errors.TooLate),
        ("18:50", {"power_w": 40_000}, errors.InvalidPeriod),
        ("12:00", {"end": at("19:10")}, errors.OffBoundary),
        ("12:00", {"end": at("20:15")}, errors.AlreadyBooked),
        ("12:00", {"start": at("17:45")}, errors.OutsideWindows),
        ("12:00", {"power_w": 100_001}, errors.InvalidPower),
    ],
)
def test_an_amendment_meets_the_same_rules_and_never_changes_the_past(sent, now, values, error):
    issue(sent.contract, between("20:00", "21:00"))
    with pytest.raises(error):
        change("amend_instruction", sent, at(now), **values)
    assert sent.versions.count() == 1


def test_an_earlier_start_needs_the_whole_notice_again(provider):
    contract = unit(provider, product=Product.SUSTAIN)
    sent = issue(contract, between("19:00", "20:00"), now=at("06:00"))
    with pytest.raises(errors.ShortNotice):
        change("amend_instruction", sent, start=at("18:45"))
    assert change("amend_instruction", sent, start=at("19:15")).start == at("19:15")


def test_a_stale_amendment_cannot_undo_a_cessation_but_a_repeated_one_is_harmless(sent):
    for _ in range(2):
        assert change("amend_instruction", sent, power_w=50_000, seen_version=1).version == 2
    change("cease_instruction", sent, at("18:05"))
    with pytest.raises(errors.AmendedSince):
        change("amend_instruction", sent, at("18:06"), end=at("19:00"), seen_version=2)


def test_before_the_start_it_is_cancelled_and_afterwards_ceased(sent):
    with pytest.raises(errors.InvalidPeriod, match="Cancel it"):
        change("cease_instruction", sent)
    with pytest.raises(errors.TooLate, match="cease"):
        change("cancel_instruction", sent, at("18:00"))
    assert change("cease_instruction", sent, at("18:15")).end == at("18:30")


def test_it_is_paid_as_finally_amended_and_ceased(provider):
    battery = asset(provider)
    running = answer(issue(unit(provider, [battery])))
    change("amend_instruction", running, at("18:05"), power_w=40_000)
    change("cease_instruction", running, at("18:35"))
    read(battery, {"2026-03-16 18:00": [-100, -40, -40, -40]})
    settle()
    # (25 + 10 + 10) kWh at 300 €/MWh.
    assert running.results.get().cents == 1350
