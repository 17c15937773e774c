from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import ONE_DAY
from flex.errors import Refusal
from flex.providers.models import Provider
from settlement.payments.models import DayResult
from settlement.runs.operations import run_settlement
from tenders.contracts.signing.drafts import answer_question, ask_question, issue_draft
from tenders.contracts.signing.endings import remove_unit, withdraw
from tenders.contracts.signing.operations import (
    accept_signed_copy,
    record_check,
    refuse_signed_copy,
    upload_signed_copy,
)
from tests.factories import contracts as steps
from tests.factories.contracts import DRAFTED, progress, signed_pdf
from tests.tenders.contracts.conftest import told

THEN = {"now": DRAFTED, "by": SYSTEM}


def paid_quarters(contract):
    days = DayResult.objects.filter(contract=contract, is_current=True)
    return {one.day: one.outcome.paid_quarters for one in days if one.outcome.paid_quarters}


def april(day):
    return datetime(2026, 4, day, 12, tzinfo=UTC)


def test_the_draft_follows_a_passed_test_and_states_the_terms_as_text(contract, provider):
    with pytest.raises(Refusal, match="must first pass"):
        issue_draft(contract=contract, **THEN)
    steps.held(contract)
    Provider.objects.filter(pk=provider.pk).update(name="<b>Łódź & Filhos")
    terms = {"response_minutes": 30, "equipment": "Analisador <i>", "language": "pt-pt"}
    draft = issue_draft(contract=contract, **terms, **THEN)
    assert issue_draft(contract=contract, **terms, **THEN) == draft
    with draft.document.file.open() as file:
        text = " ".join(" ".join(p.extract_text() for p in PdfReader(file).pages).split())
    stated = ["<b>Łódź & Filhos", "400 kW", "10,00 €/MW/h", "200,00 €/MWh", "30 min", "18:00–20:00"]
    stated += ["Analisador <i>", "Tempo de resposta", contract.assets.get().cpe]
    assert [one for one in stated if one not in text] == []
    assert progress(contract).contract.notice_minutes == 30


def test_questions_close_with_the_fifth_day_and_are_answered_before_signature(contract, user_with):
    member, reviewer = user_with(Role.PROVIDER_OPERATOR), user_with(Role.REVIEWER)
    copy, closed = steps.uploaded(contract), datetime(2026, 2, 22, tzinfo=UTC)
    last = closed - timedelta(seconds=1)
    question = ask_question(contract=contract, text="Which meter?", now=last, by=member)
    assert ask_question(contract=contract, text="Which meter?", now=last, by=member) == question
    with pytest.raises(Refusal, match="time for questions ended"):
        ask_question(contract=contract, text="And VAT?", now=closed, by=member)
    with pytest.raises(Refusal, match="questions first"):
        accept_signed_copy(copy=copy, signature="digital", now=closed, by=reviewer)
    answer_question(question=question, answer="Ours.", now=closed, by=reviewer)
    accept_signed_copy(copy=copy, signature="digital", now=closed, by=reviewer)
    unit = contract.code
    assert told(reviewer)[-1] == f"A question on the draft for {unit}"
    assert told(member)[-4:] == [
        f"Draft 1 of the contract for {unit}",
        f"The contract for {unit} can be signed",
        f"Your question on the draft for {unit} was answered",
        f"The contract for {unit} is in force",
    ]


@pytest.mark.parametrize("lacking", ["technical", "economic", "legal"])
def test_no_copy_is_taken_while_a_check_is_lacking(contract, lacking):
    draft = steps.drafted(contract)
    steps.checked(contract, {"technical", "economic", "legal"} - {lacking})
    with pytest.raises(Refusal, match=f"{lacking} check has not been passed"):
        upload_signed_copy(draft=draft, upload=signed_pdf(), **THEN)


def test_the_unsigned_draft_and_other_files_are_no_signed_copy(contract):
    draft = steps.drafted(contract)
    steps.checked(contract)
    with draft.document.file.open() as file:
        unsigned = file.read()
    for content, cause in ((unsigned, "no signature"), (b"Signed, honestly", "PDF")):
        with pytest.raises(Refusal, match=cause):
            upload_signed_copy(draft=draft, upload=SimpleUploadedFile("a.pdf", content), **THEN)


def test_a_refused_copy_is_replaced_and_cannot_be_accepted(contract):
    copy = steps.uploaded(contract)
    refuse_signed_copy(copy=copy, reason="No certificate", **THEN)
    with pytest.raises(Refusal, match="already been checked"):
        accept_signed_copy(copy=copy, signature="digital", **THEN)
    second = upload_signed_copy(draft=copy.draft, upload=signed_pdf("Again"), **THEN)
    assert accept_signed_copy(copy=second, signature="certified", **THEN).status == "in_force"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda unit: issue_draft(contract=unit, equipment="A logger", **THEN), "later draft"),
        (lambda unit: steps.held(unit, date(2026, 2, 11), percents=[0] * 4), "must first pass"),
        (lambda unit: withdraw(contract=unit, notice="No need", **THEN), "has ended"),
        (lambda unit: Provider.objects.update(status="revoked"), "approved"),
        (
            lambda unit: record_check(
                contract=unit, kind="economic", passed=False, note="Debts", **THEN
            ),
            "economic check",
        ),
    ],
)
def test_what_changes_after_the_upload_stops_the_signature(contract, change, cause):
    copy = steps.uploaded(contract)
    change(contract)
    with pytest.raises(Refusal, match=cause):
        accept_signed_copy(copy=copy, signature="digital", **THEN)


def test_a_failed_legal_check_passes_the_award_on_until_no_bid_is_left(contract, rival):
    failure = {"kind": "legal", "passed": False, **THEN}
    with pytest.raises(Refusal, match="in writing"):
        record_check(contract=contract, **failure)
    record_check(contract=contract, note="No licence", **failure)
    record_check(contract=rival.contracts.get(), note="No licence", **failure)
    assert progress(contract).award.bid.lot.ranking.ended_at == DRAFTED


@pytest.mark.parametrize(
    ("role", "cause"),
    [(Role.PROVIDER_ADMINISTRATOR, "provider_withdrew"), (Role.REVIEWER, "operator_withdrew")],
)
def test_either_side_withdraws_which_cancels_the_test(contract, rival, user_with, role, cause):
    test, user = steps.scheduled(contract), user_with(role)
    stranger = user_with(Role.PROVIDER_ADMINISTRATOR, rival)
    with pytest.raises(PermissionDenied):
        withdraw(contract=contract, notice="Mine", now=test.issued_at, by=stranger)
    withdraw(contract=contract, notice="Plans changed", now=test.issued_at, by=user)
    after = progress(contract)
    assert (after.ending.cause, after.tests[0].standing) == (cause, "cancelled")
    assert rival.contracts.count() == 1


def test_no_one_withdraws_from_a_contract_in_force(contract):
    steps.in_force(contract)
    with pytest.raises(Refusal, match="already in force"):
        withdraw(contract=contract, notice="Too late", **THEN)


def test_nothing_is_paid_until_the_day_after_the_signature(contract):
    copy = steps.uploaded(contract)
    run_settlement(now=april(7), by=SYSTEM)
    assert paid_quarters(contract) == {}
    accept_signed_copy(copy=copy, signature="digital", now=april(7), by=SYSTEM)
    run_settlement(now=april(13), by=SYSTEM)
    # Wednesday to Friday, from 18:00 to 20:00.
    assert paid_quarters(contract) == {date(2026, 4, day): 8 for day in (8, 9, 10)}


def test_a_unit_removed_after_signature_keeps_what_it_earned(contract):
    steps.in_force(contract)
    for day in (date(2026, 2, 17), date(2026, 2, 17) + ONE_DAY):
        steps.held(contract, day, percents=[0] * 4)
    remove_unit(contract=contract, notice="It fails", now=april(2), by=SYSTEM)
    run_settlement(now=april(13), by=SYSTEM)
    assert paid_quarters(contract) == {date(2026, 4, 1): 8, date(2026, 4, 2): 8}
