"""Operations on a unit's availability: Dynamic notices, and unavailability."""

from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction

from flex.access.roles import SYSTEM, Actor, Role, access_of, require
from flex.audit.operations import audit
from flex.calendar.queries import calendar
from flex.calendar.rules import Period, start_of
from flex.errors import gettext_noop
from flex.web import formats
from tenders.contracts.models import Contract
from tenders.contracts.operations import note_unit_change
from tenders.contracts.rules import Product
from tenders.dispatch import checks, errors, records
from tenders.dispatch.announcements import (
    ACTING_MEMBERS,
    announce_notice,
    announce_unavailability,
)
from tenders.dispatch.models import AvailabilityNotice, Unavailability
from tenders.dispatch.rules import MOST_DAYS, window_quarters
from tenders.failures.detection import review_unavailability

RECORDERS = (Role.DISPATCHER, Role.SETTLER)
"""The staff who may record a unit as unavailable."""


@transaction.atomic
def send_notice(
    *, contract: Contract, start: datetime, end: datetime, now: datetime, by: Actor
) -> AvailabilityNotice:
    """Tell a Dynamic unit to be available. `queries.late_days` says what of it is not paid."""
    require(by, Role.DISPATCHER)
    contract = _locked(contract)
    check_notice(contract, start, end, now)
    if same := contract.notices.filter(start=start, end=end).first():
        return same
    notice = records.record_notice(contract=contract, issued_at=now, start=start, end=end, by=by)
    announce_notice(notice)
    return notice


def check_notice(contract: Contract, start: datetime, end: datetime, now: datetime) -> None:
    checks.check_in_force(contract)
    if contract.product != Product.DYNAMIC:
        raise errors.NotDynamic(
            gettext_noop("Only Dynamic units get availability notices, and %(unit)s is not one."),
            unit=contract.code,
        )
    checks.check_span(start, end, most_days=MOST_DAYS, now=now)
    period = checks.period_between(start, end)
    if start < now:
        raise errors.TooLate(gettext_noop("A notice cannot start in the past."))
    if not window_quarters(period, contract.as_service(), calendar()):
        raise errors.OutsideWindows(
            gettext_noop("%(unit)s has no service window in %(period)s."),
            unit=contract.code,
            period=formats.span(period),
        )


@transaction.atomic
def declare_unavailability(
    *, contract: Contract, start: datetime, end: datetime, reason: str, now: datetime, by: Actor
) -> Unavailability:
    """Store what a provider declares or staff record. The same period again changes nothing."""
    require(by, *ACTING_MEMBERS, *RECORDERS, provider_id=contract.provider_id)
    contract = _locked(contract)
    checks.check_in_force(contract)
    checks.check_span(start, end, most_days=MOST_DAYS, now=now)
    if not reason.strip():
        raise errors.ReasonNeeded(gettext_noop("Say why the unit is unavailable."))
    declared = _is_member(by)
    if same := contract.unavailabilities.filter(start=start, end=end, declared=declared).first():
        return same
    span = records.record_unavailability(
        contract=contract, start=start, end=end, reason=reason.strip(), declared=declared, by=by
    )
    announce_unavailability(span, "recorded")
    review_unavailability(span, now)
    return span


@transaction.atomic
def withdraw_unavailability(
    *, unavailability: Unavailability, in_error: bool = False, now: datetime, by: Actor
) -> Unavailability:
    """Withdraw what is still ahead. Only staff, for one made `in_error`, undo time that is past."""
    contract = unavailability.contract
    require(by, *ACTING_MEMBERS, *RECORDERS, provider_id=contract.provider_id)
    span = Unavailability._base_manager.select_for_update().get(pk=unavailability.pk)
    if _is_member(by) and (in_error or not span.declared):
        raise PermissionDenied
    if span.withdrawn:
        return span
    days = span.period.days
    if in_error or now <= span.start:
        span.withdrawn = True
    elif span.end <= now:
        raise errors.TooLate(gettext_noop("That time is past, so it cannot be withdrawn."))
    elif (back_at := start_of(Period.covering(span.start, now).end)) < span.end:
        span.end = back_at
    else:
        return span
    span.save()
    note_unit_change(contract, days)
    code = "availability.withdrawn" if span.withdrawn else "availability.shortened"
    audit(code, by=by, subject=span, unit=contract.code, start=span.start, end=span.end)
    announce_unavailability(span, "withdrawn" if span.withdrawn else "shortened")
    review_unavailability(span, now)
    return span


def _is_member(by: Actor) -> bool:
    return by is not SYSTEM and access_of(by).provider_id is not None


def _locked(contract: Contract) -> Contract:
    return Contract.objects.select_for_update(no_key=True).get(pk=contract.pk)
