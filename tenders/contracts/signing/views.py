from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import Role
from flex.web.forms import bound
from tenders.contracts.checklist import check_scope
from tenders.contracts.pages import progress_or_404, step_page
from tenders.contracts.signing import drafts, endings, forms, operations, queries
from tenders.contracts.signing.models import ContractCheck
from tenders.contracts.signing.terms import language_of
from tenders.contracts.steps import SIGNERS


@allow(Role.REVIEWER)
def check(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    progress, which = progress_or_404(request, pk), ContractCheck.Kind(kind)
    warning = _("If the legal requirements are not met, the award ends for good and passes on.")
    return step_page(
        request,
        progress,
        title=which.label,
        lead=check_scope(which),
        warning=warning if which is ContractCheck.Kind.LEGAL else "",
        form=bound(request, forms.CheckForm),
        button=_("Record the check"),
        act=lambda data, now: operations.record_check(
            contract=progress.contract, kind=which, now=now, by=request.user, **data
        ),
        done=_("The check was recorded."),
    )


@allow(Role.REVIEWER)
def draft(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    contract, last = progress.contract, progress.draft
    initial = {
        "response_minutes": progress.response_minutes(timezone.now()),
        "equipment": last.terms["equipment"] if last else "",
        "language": last.language if last else language_of(contract.provider),
    }
    warning = _("A new draft replaces the last one and any signed copy of it.")
    return step_page(
        request,
        progress,
        title=_("Draft contract"),
        lead=_("The terms and the parties’ details are copied into a PDF that never changes."),
        warning=warning if last else "",
        form=bound(request, forms.DraftForm, initial=initial),
        button=_("Issue the draft"),
        act=lambda data, now: drafts.issue_draft(
            contract=contract, now=now, by=request.user, **data
        ),
        done=_("The provider has the draft."),
    )


@allow(*drafts.ASKERS)
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    return step_page(
        request,
        progress,
        title=_("Ask a question"),
        lead=_("The operator answers before the contract comes into force."),
        documents=[(_("Draft contract"), progress.draft.document)] if progress.draft else [],
        form=bound(request, forms.QuestionForm),
        button=_("Send the question"),
        act=lambda data, now: drafts.ask_question(
            contract=progress.contract, now=now, by=request.user, **data
        ),
        done=_("Your question was sent."),
    )


@allow(Role.REVIEWER)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    question = get_object_or_404(queries.questions_visible_to(request.user), pk=pk)
    return step_page(
        request,
        progress_or_404(request, question.draft.contract_id),
        title=_("Answer a question"),
        quote=question.text,
        documents=[(_("Draft contract"), question.draft.document)],
        form=bound(request, forms.AnswerForm),
        button=_("Send the answer"),
        act=lambda data, now: drafts.answer_question(
            question=question, now=now, by=request.user, **data
        ),
        done=_("Your answer was sent."),
    )


@allow(*SIGNERS)
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.drafts_visible_to(request.user), pk=pk)
    return step_page(
        request,
        progress_or_404(request, found.contract_id),
        title=_("Upload the signed copy"),
        lead=_("Sign the draft with a digital certificate or a certified signature."),
        documents=[(_("Draft contract"), found.document)],
        form=bound(request, forms.CopyForm),
        button=_("Upload the signed copy"),
        act=lambda data, now: operations.upload_signed_copy(
            draft=found, now=now, by=request.user, **data
        ),
        done=_("The copy is on file, and its signature will be checked."),
    )


@allow(Role.REVIEWER)
def signature(request: HttpRequest, pk: int) -> HttpResponse:
    copy = get_object_or_404(queries.copies_visible_to(request.user), pk=pk)

    def decide(data: dict[str, Any], now: datetime) -> None:
        by = request.user
        if data["signature"] == forms.SignatureForm.REFUSED:
            operations.refuse_signed_copy(copy=copy, reason=data["reason"], now=now, by=by)
        else:
            operations.accept_signed_copy(copy=copy, signature=data["signature"], now=now, by=by)

    return step_page(
        request,
        progress_or_404(request, copy.draft.contract_id),
        title=_("Signature check"),
        lead=_("Compare the copy with the draft, and verify the signature in your PDF reader."),
        warning=_("Accepting the copy brings the contract into force. That cannot be undone."),
        documents=[(_("Signed copy"), copy.document), (_("Draft contract"), copy.draft.document)],
        form=bound(request, forms.SignatureForm),
        button=_("Record the check"),
        act=decide,
        done=_("The check was recorded."),
    )


@allow(*SIGNERS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    return step_page(
        request,
        progress,
        title=_("Withdraw from the contract"),
        lead=_("Either side may withdraw until the contract is in force."),
        warning=_("The award ends for good, and passes to the next bid if there is one."),
        form=bound(request, forms.NoticeForm),
        button=_("Withdraw from the contract"),
        final=True,
        act=lambda data, now: endings.withdraw(
            contract=progress.contract, now=now, by=request.user, **data
        ),
        done=_("The withdrawal was recorded."),
    )
