"""The steps that a contract can take: who takes each, when it is offered, and with what form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Role
from tenders.fields.times import DayForm
from tenders.reserves.band.auctions.forms import ReasonForm
from tenders.reserves.band.contracts import operations
from tenders.reserves.band.contracts.models import BandContract, BandSuspension
from tenders.reserves.band.eligibility.operations import ASSESSORS
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS

Ground = BandSuspension.Ground


class EndForm(ReasonForm, DayForm):
    pass


class SuspensionForm(EndForm):
    ground = forms.ChoiceField(
        label=_("Grounds"), choices=[(g.value, g.label) for g in Ground if g != Ground.FAILED_TEST]
    )
    field_order = ("day", "ground")


@dataclass(frozen=True)
class Step:
    label: Any
    text: Any
    roles: Sequence[Role]
    form: type[forms.Form]
    operation: Callable[..., None]
    is_next: Callable[[BandContract], object]
    takes_now: bool = False


def awaits_readiness(contract: BandContract) -> bool:
    return any(
        one.ground == Ground.FAILED_TEST and not (one.lifted_from or one.ready_on)
        for one in contract.suspensions.all()
    )


STEPS = {
    "documents": Step(
        _("Record the documents"),
        _("Give the day on which the provider filed its qualification documents."),
        ASSESSORS,
        DayForm,
        operations.record_documents,
        lambda contract: not contract.documents_filed_on,
        takes_now=True,
    ),
    "request": Step(
        _("Request the qualification test"),
        _("This tells the operator that the unit is ready to be tested."),
        BIDDERS,
        forms.Form,
        operations.request_test,
        lambda contract: not contract.test_requested_on,
        takes_now=True,
    ),
    "qualify": Step(
        _("Qualify the unit"),
        _("Give the first day on which it counts as qualified. Band is paid from then on."),
        ASSESSORS,
        DayForm,
        operations.qualify,
        lambda one: one.documents_filed_on and one.test_requested_on and not one.qualified_from,
    ),
    "ready": Step(
        _("Declare ready for a retest"),
        _("The unit enters the next draw, and is paid again once it passes."),
        BIDDERS,
        forms.Form,
        operations.declare_ready,
        awaits_readiness,
        takes_now=True,
    ),
    "obeyed": Step(
        _("Record an obeyed activation"),
        _("A unit that obeyed a real activation is exempt from the next draws."),
        MANAGERS,
        DayForm,
        operations.record_obeyed,
        lambda contract: contract.qualified_from and not contract.obeyed_on,
        takes_now=True,
    ),
    "suspend": Step(
        _("Suspend the contract"),
        _("Give the first day that is not paid."),
        MANAGERS,
        SuspensionForm,
        operations.suspend,
        lambda contract: contract.qualified_from,
    ),
    "end": Step(
        _("End the contract"),
        _("Give the first day on which it no longer holds. One that never qualified ends whole."),
        MANAGERS,
        EndForm,
        operations.end_contract,
        lambda contract: True,
    ),
}


def standing_of(contract: BandContract, day: date) -> str:
    if contract.ended_from and (contract.ended_from <= day or not contract.qualified_from):
        return contract.get_ending_display()
    if day > contract.period.last_day:
        return str(_("Delivery is over"))
    if not contract.qualified_from:
        return str(_("Awaiting qualification"))
    if contract.is_suspended_on(day):
        return str(_("Payment suspended"))
    is_paid = contract.holds_on(day) and contract.is_qualified_on(day)
    return str(_("In force") if is_paid else _("Qualified, not yet begun"))
