"""The draft contract, and the provider's questions on it (clause 3.4.3)."""

from datetime import datetime

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import translation
from django.utils.text import slugify

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import Refusal, gettext_noop
from flex.languages import LANGUAGES
from flex.uploads.operations import store_document
from tenders.contracts.models import Contract
from tenders.contracts.progress import Progress
from tenders.contracts.signing.document import contract_pdf
from tenders.contracts.signing.models import Draft, DraftQuestion
from tenders.contracts.signing.terms import TERMS_JSON, language_of, terms_of
from tenders.contracts.steps import (
    OutOfTurn,
    locked,
    require_preparing,
    tell_provider,
    tell_staff,
    written,
)
from tenders.qualification.rules import LONGEST_RESPONSE_MINUTES, last_day_after

ASKERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
MOST_QUESTIONS = 50


class UnsuitableTerms(Refusal):
    pass


def require_qualified(progress: Progress) -> None:
    if not progress.is_qualified:
        raise OutOfTurn(gettext_noop("The unit must first pass a qualification test."))


@transaction.atomic
def issue_draft(
    *,
    contract: Contract,
    response_minutes: int | None = None,
    equipment: str = "",
    language: str | None = None,
    now: datetime,
    by: Actor,
) -> Draft:
    """Freeze the terms in a document and send it. Other terms make a new draft."""
    require(by, Role.REVIEWER)
    progress = locked(contract)
    contract = progress.contract
    require_preparing(progress)
    require_qualified(progress)
    if response_minutes is not None:
        contract.notice_minutes = response_minutes
    _require_tested_response(progress, now)
    contract.notice_minutes = progress.response_minutes(now)
    language = language or language_of(contract.provider)
    if language not in dict(LANGUAGES):
        raise UnsuitableTerms(gettext_noop("The contract cannot be written in that language."))
    terms = terms_of(progress, equipment=written(equipment, required=False), now=now)
    copied = TERMS_JSON.dump_python(terms, mode="json")
    if (last := progress.draft) and (last.terms, last.language) == (copied, language):
        return last
    contract.save(update_fields=["notice_minutes"])
    number = len(progress.drafts) + 1
    with translation.override(language):
        content = contract_pdf(terms, number=number, issued_at=now)
    upload = ContentFile(content, name=f"{slugify(contract.code)}-v{number}.pdf")
    days = progress.parameters.market_on(day_at(now)).contract_question_days
    draft = contract.drafts.create(
        number=number,
        language=language,
        terms=copied,
        document=store_document(upload=upload, provider=contract.provider, by=by),
        last_question_day=last_day_after(now, days=days),
        at=now,
        user_id=user_id_of(by),
    )
    audit("contract.drafted", by=by, subject=contract, unit=contract.code, number=number)
    tell_provider(
        contract,
        gettext_noop("Draft %(number)s of the contract for %(unit)s"),
        gettext_noop("Read the draft. You may ask questions about it until the end of %(day)s."),
        number=number,
        day=draft.last_question_day,
    )
    return draft


def _require_tested_response(progress: Progress, now: datetime) -> None:
    test = progress.passed_test
    tested = test.record.response_minutes if test and test.record else 0
    if progress.contract.notice_minutes > LONGEST_RESPONSE_MINUTES:
        raise UnsuitableTerms(gettext_noop("The response time can be at most seven days."))
    if progress.response_minutes(now) < tested:
        raise UnsuitableTerms(
            gettext_noop("The response time cannot be shorter than the %(minutes)s min tested."),
            minutes=tested,
        )


@transaction.atomic
def ask_question(*, contract: Contract, text: str, now: datetime, by: Actor) -> DraftQuestion:
    require(by, *ASKERS, provider_id=contract.provider_id)
    progress, text = locked(contract), written(text)
    require_preparing(progress)
    if (draft := progress.draft) is None:
        raise OutOfTurn(gettext_noop("There is no draft yet."))
    if same := next((one for one in progress.open_questions if one.text == text), None):
        return same
    if not progress.takes_questions(now):
        raise OutOfTurn(
            gettext_noop("The time for questions ended on %(day)s."), day=draft.last_question_day
        )
    if len(draft.questions.all()) >= MOST_QUESTIONS:
        raise OutOfTurn(
            gettext_noop("A draft takes at most %(limit)s questions."), limit=MOST_QUESTIONS
        )
    question = draft.questions.create(text=text, at=now, user_id=user_id_of(by))
    audit("contract.question_asked", by=by, subject=contract, unit=contract.code)
    tell_staff(
        contract,
        gettext_noop("A question on the draft for %(unit)s"),
        gettext_noop("%(provider)s asks: %(text)s"),
        text=text,
    )
    return question


@transaction.atomic
def answer_question(*, question: DraftQuestion, answer: str, now: datetime, by: Actor) -> None:
    require(by, Role.REVIEWER)
    progress, answer = locked(question.draft.contract), written(answer)
    contract = progress.contract
    question.refresh_from_db()
    if question.answer == answer:
        return
    require_preparing(progress)
    if question.answered_at:
        raise OutOfTurn(gettext_noop("This question has already been answered."))
    question.answer, question.answered_at = answer, now
    question.save(update_fields=["answer", "answered_at"])
    audit("contract.question_answered", by=by, subject=contract, unit=contract.code)
    tell_provider(
        contract,
        gettext_noop("Your question on the draft for %(unit)s was answered"),
        gettext_noop("You asked: %(text)s\n\nThe operator answers: %(answer)s"),
        text=question.text,
        answer=answer,
    )
