from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, require
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import Days, day_at
from flex.errors import gettext_noop
from tenders.reserves.band.contracts.models import BandContract, BandSuspension
from tenders.reserves.band.eligibility.operations import ASSESSORS
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.notices import tell
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.tertiary.queries import awards_on
from tenders.reserves.units.queries import locked

Ground, Ending = BandSuspension.Ground, BandContract.Ending
_DONE = gettext_noop("That step has already been taken.")


@transaction.atomic
def record_documents(*, contract: BandContract, day: date, now: datetime, by: Actor) -> None:
    require(by, *ASSESSORS)
    if _live(contract).documents_filed_on:
        raise WrongStep(_DONE)
    _require_within(day, _cleared_on(contract), min(day_at(now), contract.documents_due))
    _set(contract, "band.documents_filed", by, day, documents_filed_on=day)


@transaction.atomic
def request_test(*, contract: BandContract, now: datetime, by: Actor) -> None:
    require(by, *BIDDERS, provider_id=contract.unit.provider_id)
    if _live(contract).test_requested_on:
        raise WrongStep(_DONE)
    if (today := day_at(now)) > contract.test_request_due:
        template = gettext_noop("The test had to be requested by %(day)s.")
        raise WrongStep(template, day=contract.test_request_due)
    _set(contract, "band.test_requested", by, today, test_requested_on=today)


@transaction.atomic
def qualify(*, contract: BandContract, day: date, by: Actor) -> None:
    require(by, *ASSESSORS)
    if _live(contract).qualified_from:
        raise WrongStep(_DONE)
    if not (contract.documents_filed_on and contract.test_requested_on):
        raise WrongStep(gettext_noop("The documents and the request for a test come first."))
    earliest = max(contract.documents_filed_on, contract.test_requested_on)
    _require_within(day, earliest, contract.period.last_day)
    _set(contract, "band.qualified", by, day, qualified_from=day)
    _tell(contract, gettext_noop("%(contract)s is qualified from %(day)s"), day)


@transaction.atomic
def record_obeyed(*, contract: BandContract, day: date, now: datetime, by: Actor) -> None:
    """Exempt a unit from the lottery, since it obeyed a real activation on that day."""
    require(by, *MANAGERS)
    period = _live(contract).period
    _require_within(day, period.first_day, min(day_at(now), period.last_day))
    called = awards_on(Days(day, day)).filter(direction=Direction.UP, tenths__gt=0)
    if not called.filter(unit=contract.unit).exists():
        raise BadTerms(gettext_noop("The unit had no upward activation on that day."))
    _set(contract, "band.obeyed", by, day, obeyed_on=day)


@transaction.atomic
def suspend(*, contract: BandContract, ground: str, day: date, note: str, by: Actor) -> None:
    require(by, *MANAGERS)
    _require_within(day, _live(contract).period.first_day, contract.period.last_day)
    if contract.suspensions.filter(ground=ground, lifted_from=None).exists():
        raise WrongStep(gettext_noop("The contract is already suspended on those grounds."))
    contract.suspensions.create(ground=ground, first_day=day, note=note)
    _set(contract, "band.suspended", by, day)
    _tell(contract, gettext_noop("%(contract)s is suspended from %(day)s"), day)


@transaction.atomic
def lift_suspension(*, suspension: BandSuspension, day: date, by: Actor) -> None:
    require(by, *MANAGERS)
    locked(suspension.contract.unit)
    suspension.refresh_from_db()
    if suspension.lifted_from:
        raise WrongStep(_DONE)
    if suspension.ground == Ground.FAILED_TEST:
        raise WrongStep(gettext_noop("Only a passed retest lifts this suspension."))
    _require_within(day, suspension.first_day, suspension.contract.period.last_day)
    lift(suspension, day, by)


def lift(suspension: BandSuspension, day: date, by: Actor) -> None:
    suspension.lifted_from = day
    suspension.save(update_fields=["lifted_from"])
    _set(suspension.contract, "band.lifted", by, day)
    subject = gettext_noop("A suspension of %(contract)s is lifted from %(day)s")
    _tell(suspension.contract, subject, day)


@transaction.atomic
def declare_ready(*, contract: BandContract, now: datetime, by: Actor) -> None:
    require(by, *BIDDERS, provider_id=contract.unit.provider_id)
    waiting = _live(contract).suspensions.filter(ground=Ground.FAILED_TEST, lifted_from=None)
    if not waiting.filter(ready_on=None).update(ready_on=day_at(now)):
        raise WrongStep(gettext_noop("No failed test is waiting for that declaration."))
    _set(contract, "band.ready", by, day_at(now))


@transaction.atomic
def end_contract(
    *, contract: BandContract, day: date, note: str, ending: str = Ending.OTHER, by: Actor
) -> None:
    """A contract that never qualified ends as a whole, and no longer covers the need."""
    require(by, *MANAGERS)
    period = _live(contract).period
    if contract.qualified_from:
        _require_within(day, period.first_day, period.last_day)
    else:
        day, ending = period.first_day, Ending.NOT_QUALIFIED
    _set(contract, "band.ended", by, day, ended_from=day, ending=ending, ending_note=note)
    _tell(contract, gettext_noop("%(contract)s no longer holds from %(day)s"), day)


def restore(contract: BandContract, day: date, by: Actor) -> None:
    _set(contract, "band.restored", by, day, ended_from=None, ending="", ending_note="")
    _tell(contract, gettext_noop("%(contract)s holds again"), day)


def _live(contract: BandContract) -> BandContract:
    """Every change to a unit's contracts and tests takes the unit's lock."""
    locked(contract.unit)
    contract.refresh_from_db()
    if contract.ended_from:
        raise WrongStep(gettext_noop("The contract has ended."))
    return contract


def _cleared_on(contract: BandContract) -> date:
    return day_at(contract.period.auction.cleared_at or contract.period.auction.deadline)


def _require_within(day: date, first: date, last: date) -> None:
    if not first <= day <= last:
        raise BadTerms(
            gettext_noop("Give a day from %(first)s to %(last)s."), first=first, last=last
        )


def _set(contract: BandContract, code: str, by: Actor, day: date, **values: object) -> None:
    for name, value in values.items():
        setattr(contract, name, value)
    contract.save(update_fields=list(values))
    audit(code, by=by, subject=contract, contract=str(contract), day=day.isoformat())


def _tell(contract: BandContract, subject: str, day: date) -> None:
    body = gettext_noop("Band is paid only while the unit %(unit)s is qualified and not suspended.")
    url = reverse("tenders:band-contract", args=[contract.pk])
    tell([contract.unit], subject, body, url, contract=contract, unit=contract.unit.code, day=day)
