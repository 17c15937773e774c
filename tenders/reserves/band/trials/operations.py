"""One availability test, from its notice to its verdict and what follows from it."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Calendar, Days, day_at, day_of, start_of
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import staff_with
from flex.parameters.queries import parameters
from flex.parameters.rules import ReserveParameters
from tenders.reserves.band.contracts import operations as contracts
from tenders.reserves.band.contracts.models import BandContract, BandSuspension
from tenders.reserves.band.contracts.queries import holding_on, qualified_tenths
from tenders.reserves.band.duty.queries import band_hours, programme_mw
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.band.trials.queries import tests_on
from tenders.reserves.days.errors import WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.notices import tell
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.lottery import passes_test
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.units.queries import locked

NOTICE = timedelta(minutes=15)
Status, _FAILED_TEST = BandTest.Status, BandSuspension.Ground.FAILED_TEST
_NO_BAND = gettext_noop("The unit holds no qualified band in that hour.")
_NOT_NOW = gettext_noop("The test is not at that step.")


def result_due(test: BandTest) -> date:
    days = _values(test).brr_test_result_working_days
    return Calendar().add_working_days(day_of(test.start), days)


def comments_due(test: BandTest) -> date | None:
    days = timedelta(_values(test).brr_test_comment_days)
    return day_at(test.decided_at) + days if test.decided_at else None


@transaction.atomic
def give_notice(*, test: BandTest, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    _require_status(test, Status.PLANNED)
    if start_of(test.start) - now < NOTICE:
        raise WrongStep(gettext_noop("A test needs at least 15 minutes' notice."))
    if not (tenths := qualified_tenths(test.day)[test.unit_id]):
        raise WrongStep(_NO_BAND)
    test.status, test.notified_at = Status.NOTIFIED, now
    _save(test, "band.test_notified", by)
    subject = gettext_noop("Availability test of %(unit)s: %(hour)s")
    body = gettext_noop("Keep consumption at least %(mw)s MW below the programme for that hour.")
    _tell(test, subject, body, mw=megawatts(tenths))


@transaction.atomic
def decide(*, test: BandTest, consumed_mw: Decimal, now: datetime, by: Actor) -> None:
    """Judge the hour's mean loss-adjusted consumption against the stored programme and offer."""
    require(by, *MANAGERS)
    _require_status(test, Status.NOTIFIED)
    if now < start_of(test.span.end):
        raise WrongStep(gettext_noop("The test's hour is not over."))
    if not MarketDay.objects.filter(day=test.day).exists():
        raise WrongStep(
            gettext_noop(
                "That market day was never opened, so the unit could not offer. Void the test."
            )
        )
    days = Days(test.day, test.day)
    hours = [
        hour
        for hour in band_hours(days)
        if (hour.contract.unit_id, hour.start) == (test.unit_id, test.start) and hour.is_qualified
    ]
    if not hours:
        raise WrongStep(_NO_BAND)
    band, offered = megawatts(sum(hour.contract.tenths for hour in hours)), hours[0].offered_mw
    programme = programme_mw(programmes_w([test.unit], Kind.PHF, days)[test.unit_id], test.span)
    programme = band if programme is None else programme
    passed = passes_test(
        programme_mw=programme,
        band_mw=band,
        offered_mw=offered,
        consumed_mw=consumed_mw,
        values=_values(test),
    )
    test.band_w, test.programme_w, test.offered_w, test.consumed_w = (
        round(mw * 10**6) for mw in (band, programme, offered, consumed_mw)
    )
    test.status, test.decided_at = Status.PASSED if passed else Status.FAILED, now
    _save(test, "band.test_passed" if passed else "band.test_failed", by)
    _tell(
        test,
        gettext_noop("%(unit)s passed an availability test")
        if passed
        else gettext_noop("%(unit)s failed an availability test"),
        gettext_noop("The portal shows the figures. You may comment until %(day)s."),
        day=comments_due(test),
    )
    for hour in hours:
        (_after_a_pass if passed else _after_a_failure)(test, hour.contract, by)


def _after_a_pass(test: BandTest, contract: BandContract, by: Actor) -> None:
    suspensions = contract.suspensions.filter(ground=_FAILED_TEST, lifted_from=None)
    for suspension in suspensions.filter(first_day__lte=test.day):
        contracts.lift(suspension, test.day, by)


def _after_a_failure(test: BandTest, contract: BandContract, by: Actor) -> None:
    if contract.ended_from:  # It was ended from a later day, and takes no more steps.
        contract.suspensions.create(ground=_FAILED_TEST, first_day=test.day)
        return
    if not contract.suspensions.filter(ground=_FAILED_TEST, lifted_from=None).update(ready_on=None):
        contracts.suspend(contract=contract, ground=_FAILED_TEST, day=test.day, note="", by=by)
    is_too_many = _failures(contract) >= _values(test).brr_failed_tests_to_end
    if is_too_many and test.day < contract.period.last_day:
        ending = BandContract.Ending.FAILED_TESTS
        contracts.end_contract(
            contract=contract, day=test.day + ONE_DAY, note="", ending=ending, by=by
        )


def _failures(contract: BandContract) -> int:
    since = max(contract.period.first_day, contract.qualified_from or contract.period.first_day)
    tests = tests_on(Days(since, contract.period.last_day))
    return tests.filter(unit=contract.unit, status=Status.FAILED).count()


@transaction.atomic
def reschedule(*, test: BandTest, note: str, by: Actor) -> None:
    """Void a test, for a meter failure or force majeure. What its failure caused is undone."""
    require(by, *MANAGERS)
    _require_status(test, Status.PLANNED, Status.NOTIFIED, Status.FAILED)
    if had_failed := test.status == Status.FAILED:
        later = test.unit.band_tests.filter(start__gt=test.start)
        if later.filter(status__in=(Status.PASSED, Status.FAILED)).exists():
            raise WrongStep(gettext_noop("A later test of this unit already has its verdict."))
    test.status, test.note = Status.RESCHEDULED, note
    _save(test, "band.test_rescheduled", by)
    if had_failed:
        for contract in holding_on(Days(test.day, test.day)).filter(unit=test.unit):
            _undo_failure(test, contract, by)
    if test.notified_at:
        subject = gettext_noop("An availability test of %(unit)s is to be drawn again")
        _tell(test, subject, gettext_noop("The test of %(hour)s does not count."))


def _undo_failure(test: BandTest, contract: BandContract, by: Actor) -> None:
    if contract.ending == BandContract.Ending.FAILED_TESTS:
        contracts.restore(contract, test.day, by)
    suspensions = contract.suspensions.filter(ground=_FAILED_TEST, lifted_from=None)
    for suspension in suspensions.filter(first_day=test.day):
        contracts.lift(suspension, test.day, by)
    suspensions.filter(ready_on=None).update(ready_on=test.day)


@transaction.atomic
def comment(*, test: BandTest, text: str, now: datetime, by: Actor) -> None:
    require(by, *BIDDERS, provider_id=test.unit.provider_id)
    _require_status(test, Status.PASSED, Status.FAILED)
    if day_at(now) > (due := comments_due(test) or day_at(now)):
        raise WrongStep(gettext_noop("Comments were due by %(day)s."), day=due)
    defaults = {"made_at": now, "user_id": user_id_of(by)}
    if test.comments.get_or_create(text=text, defaults=defaults)[1]:
        audit("band.test_commented", by=by, subject=test, unit=test.unit.code)
        subject = gettext_noop("An availability test of %(unit)s got a comment")
        notify(
            staff_with(*MANAGERS),
            subject=Message(subject, {"unit": test.unit.code}),
            body=Message("%(text)s", {"text": text}),
            url=_url(test),
        )


def _require_status(test: BandTest, *statuses: str) -> None:
    locked(test.unit)
    test.refresh_from_db()
    if test.status not in statuses:
        raise WrongStep(_NOT_NOW)


def _values(test: BandTest) -> ReserveParameters:
    return parameters().reserves_on(test.day)


def _save(test: BandTest, code: str, by: Actor) -> None:
    test.save()
    audit(code, by=by, subject=test, unit=test.unit.code)


def _url(test: BandTest) -> str:
    return reverse("tenders:band-test", args=[test.pk])


def _tell(test: BandTest, subject: str, body: str, **values: object) -> None:
    tell([test.unit], subject, body, _url(test), unit=test.unit.code, hour=test.span, **values)
