"""A tender from draft to deadline. Whatever locks a tender and its lots locks the tender first."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.queries import calendar
from flex.calendar.rules import LAST_DAY, day_at
from flex.errors import gettext_noop
from flex.zones.models import Zone
from tenders.auctions import notices
from tenders.auctions.errors import (
    CannotCancel,
    InvalidDeadline,
    InvalidTender,
    NotADraft,
    NotOpen,
)
from tenders.auctions.models import Lot, LotWindow, Tender
from tenders.auctions.rules import Terms, check_terms


@transaction.atomic
def create_tender(
    *, title: str, deadline: datetime, description: str = "", now: datetime, by: Actor
) -> Tender:
    """Start a draft, which only staff see."""
    require(by, Role.REVIEWER)
    _check_heading(title, deadline, now)
    tender = Tender.objects.create(title=title.strip(), description=description, deadline=deadline)
    audit("tender.created", by=by, subject=tender, tender=tender.title)
    return tender


@transaction.atomic
def edit_tender(
    *, tender: Tender, title: str, deadline: datetime, description: str, now: datetime, by: Actor
) -> None:
    require(by, Role.REVIEWER)
    _lock_draft(tender)
    _check_heading(title, deadline, now)
    tender.title, tender.description, tender.deadline = title.strip(), description, deadline
    tender.save()
    audit("tender.edited", by=by, subject=tender, tender=tender.title)


@transaction.atomic
def discard_tender(*, tender: Tender, by: Actor) -> None:
    require(by, Role.REVIEWER)
    _lock_draft(tender)
    audit("tender.discarded", by=by, subject=tender, tender=tender.title)
    tender.delete()


@transaction.atomic
def add_lots(*, tender: Tender, zones: Sequence[Zone], terms: Terms, by: Actor) -> list[Lot]:
    """Seek the same in each of these zones. A tender has one lot a zone."""
    require(by, Role.REVIEWER)
    _lock_draft(tender)
    if taken := tender.lots.filter(zone__in=zones).first():
        template = gettext_noop("%(zone)s is already in this tender.")
        raise InvalidTender(template, zone=taken.zone.name)
    columns = _columns(terms, check_terms(terms, calendar()))
    lots = [Lot.objects.create(tender=tender, zone=z, **columns) for z in dict.fromkeys(zones)]
    _store_windows(lots, terms)
    names = ", ".join(lot.zone.name for lot in lots)
    audit("tender.zones_added", by=by, subject=tender, tender=tender.title, zones=names)
    return lots


@transaction.atomic
def edit_lot(*, lot: Lot, terms: Terms, by: Actor) -> None:
    require(by, Role.REVIEWER)
    _lock_draft_lot(lot)
    Lot.objects.filter(pk=lot.pk).update(**_columns(terms, check_terms(terms, calendar())))
    lot.windows.all().delete()
    _store_windows([lot], terms)
    lot.refresh_from_db()
    audit("lot.edited", by=by, subject=lot, tender=lot.tender.title, zone=lot.zone.name)


@transaction.atomic
def remove_lot(*, lot: Lot, by: Actor) -> None:
    require(by, Role.REVIEWER)
    _lock_draft_lot(lot)
    audit("lot.removed", by=by, subject=lot, tender=lot.tender.title, zone=lot.zone.name)
    lot.delete()


@transaction.atomic
def publish_tender(*, tender: Tender, now: datetime, by: Actor) -> None:
    """Open a draft to bids, and tell the providers that have an asset in its zones (3.1.2)."""
    require(by, Role.REVIEWER)
    _lock_draft(tender)
    if not tender.lots.exists():
        raise InvalidTender(gettext_noop("Add at least one zone before publishing."))
    _check_deadline(tender.deadline, now)
    _check_service_follows(tender, tender.deadline)
    tender.published_at = now
    tender.save(update_fields=["published_at"])
    audit("tender.published", by=by, subject=tender, tender=tender.title)
    notices.announce_tender(tender)


@transaction.atomic
def extend_deadline(*, tender: Tender, deadline: datetime, now: datetime, by: Actor) -> None:
    """Move an open tender's deadline later (3.1.3)."""
    require(by, Role.REVIEWER)
    _lock(tender)
    lots = list(tender.lots.select_for_update().order_by("pk"))
    if any(lot.opened_at for lot in lots) or not any(lot.takes_bids(now) for lot in lots):
        raise NotOpen(gettext_noop("Only a tender that is open to bids can be extended."))
    if deadline <= tender.deadline:
        raise InvalidDeadline(gettext_noop("The new deadline must be later than the present one."))
    _check_deadline(deadline, now)
    _check_service_follows(tender, deadline)
    former, tender.deadline = tender.deadline, deadline
    tender.save(update_fields=["deadline"])
    data = {"tender": tender.title, "former": former, "deadline": deadline}
    audit("tender.extended", by=by, subject=tender, **data)
    notices.announce_extension(tender)


@transaction.atomic
def cancel_lot(*, lot: Lot, reason: str, now: datetime, by: Actor) -> None:
    """Call a zone off (3.2.13). If its deadline is still ahead, its bids are never unsealed."""
    require(by, Role.REVIEWER)
    lot.refresh_from_db(from_queryset=Lot.objects.select_for_update())
    if lot.tender.published_at is None:
        raise CannotCancel(gettext_noop("This tender is a draft. Remove the zone instead."))
    if lot.cancelled_at:
        raise CannotCancel(gettext_noop("This zone is already cancelled."))
    if lot.bids.filter(award__isnull=False, award__ended_at=None).exists():
        raise CannotCancel(gettext_noop("This zone has an award that stands. End it first."))
    if not reason.strip():
        raise CannotCancel(gettext_noop("Give the reason, which will be published."))
    lot.cancelled_at, lot.cancellation_reason = now, reason.strip()
    lot.save(update_fields=["cancelled_at", "cancellation_reason"])
    data = {"tender": lot.tender.title, "zone": lot.zone.name, "reason": lot.cancellation_reason}
    audit("lot.cancelled", by=by, subject=lot, **data)
    notices.announce_cancellation(lot)


def require_draft(tender: Tender) -> None:
    if tender.published_at:
        raise NotADraft(gettext_noop("This tender is published. Only its deadline can change."))


def _lock(tender: Tender) -> None:
    try:
        tender.refresh_from_db(from_queryset=Tender.objects.select_for_update())
    except Tender.DoesNotExist:
        raise NotADraft(gettext_noop("This draft has been discarded.")) from None


def _lock_draft(tender: Tender) -> None:
    _lock(tender)
    require_draft(tender)


def _lock_draft_lot(lot: Lot) -> None:
    _lock_draft(lot.tender)
    if not Lot.objects.filter(pk=lot.pk).exists():
        raise InvalidTender(gettext_noop("This zone has been removed from the draft."))


def _check_heading(title: str, deadline: datetime, now: datetime) -> None:
    if not 0 < len(title.strip()) <= 200:
        raise InvalidTender(gettext_noop("Give the tender a title of up to 200 characters."))
    _check_deadline(deadline, now)


def _check_deadline(deadline: datetime, now: datetime) -> None:
    if deadline <= now or deadline.year > LAST_DAY.year:
        raise InvalidDeadline(gettext_noop("The deadline must be in the future, and before 2100."))


def _check_service_follows(tender: Tender, deadline: datetime) -> None:
    if early := tender.lots.filter(cancelled_at=None, first_day__lt=day_at(deadline)).first():
        template = gettext_noop("The service in %(zone)s would start before the deadline for bids.")
        raise InvalidDeadline(template, zone=early.zone.name)


def _columns(terms: Terms, availability_hours: Decimal) -> dict[str, object]:
    columns = {name: value for name, value in vars(terms).items() if name != "service"}
    return columns | {
        "voltage_levels": sorted(terms.voltage_levels),
        "first_day": terms.service.days.first,
        "last_day": terms.service.days.last,
        "availability_hours": availability_hours,
    }


def _store_windows(lots: Sequence[Lot], terms: Terms) -> None:
    LotWindow.objects.bulk_create(
        LotWindow(lot=lot, **LotWindow.columns(window))
        for lot in lots
        for window in terms.service.windows
    )
