"""Recording the provider's invoice and its payment. Neither changes the statement."""

from datetime import date, datetime

from django.db import transaction

from flex.access.roles import SYSTEM, Actor, Role, access_of, require
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import Refusal, gettext_noop
from settlement.statements.kinds import kind_of
from settlement.statements.models import Invoicing, Statement

INVOICERS = (Role.SETTLER, Role.PROVIDER_ADMINISTRATOR)


class NotIssued(Refusal):
    pass


class AlreadyPaid(Refusal):
    pass


class StillContested(Refusal):
    pass


class InvalidPaymentDay(Refusal):
    pass


@transaction.atomic
def record_invoice(*, statement: Statement, number: str, by: Actor) -> None:
    require(by, *INVOICERS, provider_id=statement.provider_id)
    record, number = _locked(statement), " ".join(number.split())
    if number == record.invoice_number:
        return
    if record.paid_on and by is not SYSTEM and not access_of(by).is_staff:
        raise AlreadyPaid(
            gettext_noop(
                "This statement was paid. Only the operator can change its invoice number."
            )
        )
    record.invoice_number = number
    record.save()
    audit("statement.invoiced", by=by, subject=statement, number=statement.number, invoice=number)


@transaction.atomic
def record_payment(*, statement: Statement, paid_on: date | None, now: datetime, by: Actor) -> None:
    """Record the day of payment or, given none, take back one that was recorded in error."""
    require(by, Role.SETTLER)
    record = _locked(statement)
    assert statement.issued_at is not None
    if paid_on and not day_at(statement.issued_at) <= paid_on <= day_at(now):
        raise InvalidPaymentDay(
            gettext_noop("The payment date must lie between the day of issue and today.")
        )
    standing = kind_of(statement.kind).standing(statement, now)
    if paid_on and not record.paid_on and standing and standing.acceptance == "contested":
        raise StillContested(
            gettext_noop("It was contested in time. Decide the dispute before it is paid.")
        )
    if paid_on != record.paid_on:
        record.paid_on = paid_on
        record.save()
        audit("statement.paid", by=by, subject=statement, number=statement.number, day=paid_on)


def _locked(statement: Statement) -> Invoicing:
    if statement.issued_at is None:
        raise NotIssued(gettext_noop("This statement is still a draft."))
    return Invoicing.objects.select_for_update().get_or_create(statement_id=statement.pk)[0]
