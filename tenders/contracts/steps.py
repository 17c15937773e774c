"""What every operation on the way to a contract starts and ends with."""

from typing import Any

from django.urls import reverse

from flex.access.roles import MEMBERS, Role
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from tenders.contracts.models import Contract
from tenders.contracts.progress import Progress, progress_of
from tenders.dispatch.checks import lock_units

TESTERS = (Role.REVIEWER, Role.DISPATCHER)
SIGNERS = (Role.REVIEWER, Role.PROVIDER_ADMINISTRATOR)
"""Who may bind either side: by filing the signed copy, or by withdrawing."""
LONGEST_TEXT = 4000


class OutOfTurn(Refusal):
    """The contract is not at the step that was asked for."""


class InvalidText(Refusal):
    pass


def locked(contract: Contract) -> Progress:
    """Lock a contract until the transaction ends, and read how it stands."""
    lock_units([contract.pk])
    return progress_of(Contract.objects.filter(pk=contract.pk))[0]


def require_open(progress: Progress) -> None:
    """Refuse unless the contract is in force, or being prepared for an announced award."""
    if progress.ending or not (progress.is_preparing or progress.is_in_force):
        raise OutOfTurn(gettext_noop("This contract has ended, so nothing more can be done."))
    if not progress.is_announced:
        raise OutOfTurn(gettext_noop("The award has not been announced to its provider yet."))


def require_preparing(progress: Progress) -> None:
    require_open(progress)
    if not progress.is_preparing:
        raise OutOfTurn(gettext_noop("This contract is already in force."))


def written(text: str, *, required: bool = True) -> str:
    text = text.strip()
    if required and not text:
        raise InvalidText(gettext_noop("This step must be explained in writing."))
    if len(text) > LONGEST_TEXT:
        raise InvalidText(
            gettext_noop("The text may have at most %(limit)s characters."), limit=LONGEST_TEXT
        )
    return text


def tell_provider(contract: Contract, subject: str, body: str, /, **values: object) -> None:
    """Notify the provider's people. Both templates may use `unit` and any of the values."""
    notify(members_of([contract.provider_id], *MEMBERS), **_notice(contract, subject, body, values))


def tell_staff(contract: Contract, subject: str, body: str, /, **values: object) -> None:
    notify(staff_with(Role.REVIEWER), **_notice(contract, subject, body, values))


def _notice(
    contract: Contract, subject: str, body: str, values: dict[str, object]
) -> dict[str, Any]:
    values = {"unit": contract.code, "provider": contract.provider.name, **values}
    return {
        "subject": Message(subject, values),
        "body": Message(body, values),
        "url": reverse("tenders:contract", args=[contract.pk]),
    }
