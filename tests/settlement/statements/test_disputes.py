import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from flex.access.roles import SYSTEM, Role
from flex.notifications.models import Notice
from settlement.closing.operations import review_payments
from settlement.disputes import operations
from settlement.disputes.models import Dispute
from settlement.disputes.queries import corrections_of
from tenders.dispatch.records import record_unavailability
from tests.factories.statements import (
    APRIL,
    MARCH,
    MAY,
    a_dispute,
    a_line,
    after,
    batteries,
    called,
    close,
    deliver,
    settle,
)
from tests.settlement.pages.site import text_of, url
from tests.settlement.stored_market import current, march

WHEN = {"now": after(MARCH), "by": SYSTEM}


def uphold(dispute, *remedies):
    return operations.uphold_dispute(
        dispute=dispute, text="You are right.", remedies=remedies, **WHEN
    )


def test_lifting_a_withholding_pays_it_on_the_next_statement(provider):
    backwards = called(batteries(provider), kw=-100)
    settle()
    review_payments(results=[current(backwards)], withhold=True, reason="Wrong way", **WHEN)
    dispute = a_dispute(provider, close()[0].lines.get(heading="utilisation"))
    uphold(dispute, "release")
    line = close(APRIL)[0].lines.get()
    assert (line.before_cents, line.after_cents) == (0, 3000)
    assert line.cause == f"Dispute {dispute} was upheld. The withholding was lifted."
    assert list(corrections_of(dispute)) == [line]
    deliver(backwards, 80)
    assert close(MAY)[0].lines.get().cause == "Meter readings were corrected."


def test_removing_an_unavailability_restores_its_hours(provider):
    unit = batteries(provider)
    span = record_unavailability(contract=unit, start=march(16, 18), end=march(16, 20), by=SYSTEM)
    uphold(a_dispute(provider, close()[0].lines.get()), str(span.pk))
    line = close(APRIL)[0].lines.get()
    assert (line.before_cents, line.after_cents) == (400, 600)
    assert "Recorded as unavailable: from 2.00 h to 0.00 h." in line.cause


def test_a_dispute_is_upheld_only_once_the_amount_changes(provider):
    instruction = called(batteries(provider), kw=70)
    dispute = a_dispute(provider, close()[0].lines.get(heading="utilisation"))
    with pytest.raises(operations.NothingToCorrect):
        uphold(dispute)
    deliver(instruction, 100)
    assert uphold(dispute).status == "upheld"
    with pytest.raises(operations.DisputeClosed):
        operations.reject_dispute(dispute=dispute, text="No.", **WHEN)
    assert close(APRIL)[0].net_cents == 900


def test_a_dispute_that_was_already_put_right_is_not_blamed_for_a_later_change(provider):
    instruction = called(batteries(provider), kw=70)
    dispute = a_dispute(provider, close()[0].lines.get(heading="utilisation"))
    deliver(instruction, 100)
    correction = close(APRIL)[0].lines.get()
    assert list(corrections_of(uphold(dispute))) == [correction]
    deliver(instruction, 90)
    assert close(MAY)[0].lines.get().cause == "Meter readings were corrected."


def test_a_remedy_that_changes_nothing_is_undone(provider):
    unit = batteries(provider)
    night = record_unavailability(contract=unit, start=march(16, 2), end=march(16, 4), by=SYSTEM)
    with pytest.raises(operations.NothingToCorrect):
        uphold(a_dispute(provider, close()[0].lines.get()), str(night.pk))
    assert unit.unavailabilities.get() == night


def test_a_line_that_was_corrected_is_contested_at_its_correction(provider):
    instruction = called(batteries(provider))
    first = close()[0].lines.get(heading="utilisation")
    deliver(instruction, 80)
    correction = close(APRIL)[0].lines.get()
    with pytest.raises(operations.NotContestable):
        a_dispute(provider, first)
    assert a_dispute(provider, correction).status == "open"


def test_a_provider_contests_with_attachments_and_staff_answer_and_reject(provider, client_as):
    line = a_line(provider)
    member, settler = client_as(Role.PROVIDER_OPERATOR), client_as(Role.SETTLER)

    def contest(content):
        files = [SimpleUploadedFile(f"{name}.pdf", content) for name in ("log", "photo")]
        return member.post(
            url("contest", line.pk), {"text": "<b>Too low</b>", "attachments": files}
        )

    assert "not of an accepted type" in text_of(contest(b"MZ"))
    contest(b"%PDF-1.7"), contest(b"%PDF-1.7")
    dispute = Dispute.objects.get()
    assert dispute.messages.get().documents.count() == 2
    page = url("dispute", dispute.pk)
    assert "<b>Too low</b> log.pdf photo.pdf" in text_of(settler.get(page))
    assert "Awaiting the operator’s answer" in text_of(settler.get("/", follow=True))
    assert member.post(page, {"action": "reject", "decision-text": "Mine"}).status_code == 403
    assert client_as(Role.AUDITOR).post(page, {"action": "answer", "text": "Hi"}).status_code == 403
    settler.post(page, {"action": "answer", "text": "Which meter?"})
    refused = settler.post(page, {"action": "uphold", "decision-text": "Agreed"})
    assert "nothing to correct" in text_of(refused)
    settler.post(page, {"action": "reject", "decision-text": "The readings stand."})
    assert "Rejected The readings stand." in text_of(member.get(page))
    assert Notice.objects.filter(user=member.user).count() == 2
