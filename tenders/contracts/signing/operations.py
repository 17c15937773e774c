"""The checks, the signed copy, and a contract's coming into force (clause 3.4)."""

import hashlib
from datetime import datetime
from typing import Any

from django.core.files import File
from django.db import transaction

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Days, day_at
from flex.errors import Message, Refusal, gettext_noop
from flex.providers.operations import require_trading
from flex.uploads.operations import check_upload, store_document
from tenders.contracts.models import Contract
from tenders.contracts.operations import note_unit_change
from tenders.contracts.progress import Progress
from tenders.contracts.readiness import require_documents, require_metered
from tenders.contracts.signing.drafts import require_qualified
from tenders.contracts.signing.endings import end_preparation, has_ended_for, locked_with_lot
from tenders.contracts.signing.models import ContractCheck, Draft, Ending, SignedCopy
from tenders.contracts.steps import (
    SIGNERS,
    OutOfTurn,
    locked,
    require_preparing,
    tell_provider,
    tell_staff,
    written,
)

Kind = ContractCheck.Kind
_NOT_PASSED = {
    Kind.TECHNICAL: gettext_noop("The technical check has not been passed."),
    Kind.ECONOMIC: gettext_noop("The economic check has not been passed."),
    Kind.LEGAL: gettext_noop("The legal check has not been passed."),
}


class TooLate(Refusal):
    pass


@transaction.atomic
def record_check(
    *, contract: Contract, kind: Kind, passed: bool, note: str = "", now: datetime, by: Actor
) -> None:
    """Record a check. A failed one needs a note; a failed legal one passes the award on."""
    require(by, Role.REVIEWER)
    kind, note = Kind(kind), written(note, required=not passed)
    ends = kind is Kind.LEGAL and not passed
    progress = locked_with_lot(contract)
    if ends and has_ended_for(progress, Ending.Cause.LEGAL):
        return
    require_preparing(progress)
    if (last := progress.checks.get(kind)) and (last.passed, last.note) == (passed, note):
        return
    if passed and kind is Kind.TECHNICAL:
        require_documents(progress)
    contract.checks.create(kind=kind, passed=passed, note=note, at=now, user_id=user_id_of(by))
    outcome = "passed" if passed else "failed"
    audit(f"contract.{kind}_check_{outcome}", by=by, subject=contract, unit=contract.code)
    if ends:
        end_preparation(progress, cause=Ending.Cause.LEGAL, notice=note, now=now, by=by)
    elif not passed:
        tell_provider(
            contract,
            gettext_noop("%(unit)s did not pass a check"),
            gettext_noop("%(outcome)s The reason given is: %(note)s"),
            outcome=Message(_NOT_PASSED[kind]),
            note=note,
        )
    elif progress.draft and progress.is_qualified and progress.unpassed_checks == [kind]:
        tell_provider(
            contract,
            gettext_noop("The contract for %(unit)s can be signed"),
            gettext_noop("Every check has been passed. Sign the contract and upload the copy."),
        )


@transaction.atomic
def upload_signed_copy(
    *, draft: Draft, upload: "File[Any]", now: datetime, by: Actor
) -> SignedCopy:
    """Take the signed draft from the provider, or from staff who received it by post."""
    contract = draft.contract
    require(by, *SIGNERS, provider_id=contract.provider_id)
    progress = locked(contract)
    _require_signable(progress, draft)
    check_upload(upload, ("pdf",))
    digest = hashlib.sha256(upload.read()).hexdigest()
    if progress.copy and progress.copy.document.sha256 == digest:
        return progress.copy
    if progress.copy:
        raise OutOfTurn(gettext_noop("A signed copy is already waiting to be checked."))
    if digest == draft.document.sha256:
        raise OutOfTurn(gettext_noop("This file is the draft as it was issued, with no signature."))
    require_trading(progress.contract.provider)
    document = store_document(upload=upload, provider=contract.provider, by=by)
    copy = draft.copies.create(document=document, at=now, user_id=user_id_of(by))
    audit("contract.copy_uploaded", by=by, subject=contract, unit=contract.code)
    tell_staff(
        contract,
        gettext_noop("The signed contract for %(unit)s has arrived"),
        gettext_noop("The signature of %(provider)s is waiting to be checked."),
    )
    return copy


def _require_signable(progress: Progress, draft: Draft) -> None:
    require_preparing(progress)
    if draft != progress.draft:
        raise OutOfTurn(gettext_noop("A later draft has replaced this one."))
    require_qualified(progress)
    if unpassed := progress.unpassed_checks:
        raise OutOfTurn(_NOT_PASSED[unpassed[0]])


@transaction.atomic
def accept_signed_copy(
    *, copy: SignedCopy, signature: SignedCopy.Signature, now: datetime, by: Actor
) -> Contract:
    """Bring the contract into force. Its service starts no sooner than the next day."""
    require(by, Role.REVIEWER)
    progress = locked(copy.draft.contract)
    contract = progress.contract
    copy.refresh_from_db()
    if copy.signature:
        return contract
    _require_signable(progress, copy.draft)
    if copy.refusal_reason:
        raise OutOfTurn(gettext_noop("This copy has already been checked."))
    if progress.open_questions:
        raise OutOfTurn(gettext_noop("Answer the provider’s questions first."))
    days = Days(max(contract.first_day, day_at(now) + ONE_DAY), contract.last_day)
    if not days:
        raise TooLate(gettext_noop("No day of the service period is left."))
    require_trading(contract.provider)
    require_documents(progress)
    require_metered(contract, days)
    copy.signature, copy.checked_at = SignedCopy.Signature(signature), now
    copy.save(update_fields=["signature", "checked_at"])
    contract.status, contract.in_force_at = Contract.Status.IN_FORCE, now
    contract.first_day = days.first
    contract.save(update_fields=["status", "in_force_at", "first_day"])
    note_unit_change(contract, Days(days.first, days.last + ONE_DAY))
    audit("contract.in_force", by=by, subject=contract, unit=contract.code, day=days.first)
    tell_provider(
        contract,
        gettext_noop("The contract for %(unit)s is in force"),
        gettext_noop("The signature was accepted. The service runs from %(first)s to %(last)s."),
        first=days.first,
        last=days.last,
    )
    return contract


@transaction.atomic
def refuse_signed_copy(*, copy: SignedCopy, reason: str, now: datetime, by: Actor) -> None:
    require(by, Role.REVIEWER)
    progress = locked(copy.draft.contract)
    contract = progress.contract
    copy.refresh_from_db()
    if copy.refusal_reason:
        return
    require_preparing(progress)
    if copy != progress.copy:
        raise OutOfTurn(gettext_noop("A later draft has replaced this one."))
    copy.refusal_reason, copy.checked_at = written(reason), now
    copy.save(update_fields=["refusal_reason", "checked_at"])
    audit("contract.copy_refused", by=by, subject=contract, unit=contract.code)
    tell_provider(
        contract,
        gettext_noop("The signed copy for %(unit)s was refused"),
        gettext_noop("Please upload another copy. The reason given is: %(reason)s"),
        reason=copy.refusal_reason,
    )
