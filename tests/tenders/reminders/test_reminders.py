import pytest
import time_machine

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import quarter_at
from flex.notifications.models import Notice
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tenders.contracts.models import Contract
from tenders.failures.models import Failure
from tenders.reminders import jobs
from tests.factories.api import credentials
from tests.factories.programmes import plant
from tests.settlement.pages.site import at, text_of, unit

SUNDAY, TUESDAY = "2026-03-15 16:00", "2026-03-17 00:20"


@pytest.fixture
def asset(provider):
    """A plant whose contract starts on Monday 16 March, with a window from 18:00 to 21:00."""
    asset = plant(provider)
    unit(provider, [asset])
    return asset


@pytest.fixture
def operator(user_with, provider):
    user_with(Role.PROVIDER_VIEWER)
    credentials(provider)
    return user_with(Role.PROVIDER_OPERATOR)


def declare(asset, start="2026-03-15 23:00", hours=24, sent=SUNDAY, source=Source.PROVIDER):
    version = Version(source, at(sent), quarter_at(at(start)), 60, (0,) * hours)
    store_programme(asset=asset, version=version, by=SYSTEM)


def run(job, now):
    with time_machine.travel(at(now)):
        job()


def test_those_who_can_send_are_reminded_once_a_day(asset, operator):
    for now in (SUNDAY, "2026-03-15 17:00", "2026-03-16 16:00"):
        run(jobs.remind_of_programmes, now)
    assert [notice.user for notice in Notice.objects.all()] == [operator] * 2


@pytest.mark.parametrize(
    ("version", "reminders"),
    [
        ({}, 0),
        ({"start": "2026-03-16 18:00", "hours": 3}, 0),
        ({"start": "2026-03-16 00:00", "hours": 20}, 1),
        ({"source": Source.REFERENCE}, 1),
    ],
)
def test_a_market_day_that_covers_the_windows_needs_no_reminder(
    asset, operator, version, reminders
):
    declare(asset, **version)
    run(jobs.remind_of_programmes, SUNDAY)
    assert Notice.objects.count() == reminders


def test_nothing_is_asked_outside_a_contract_in_force(asset, operator):
    run(jobs.remind_of_programmes, "2026-03-14 16:00")
    Contract.objects.update(status=Contract.Status.PREPARING)
    run(jobs.remind_of_programmes, SUNDAY)
    assert not Notice.objects.exists()


@pytest.mark.parametrize(
    ("version", "failures"),
    [
        ({}, 0),
        ({"sent": "2026-03-16 10:00"}, 0),
        ({"sent": "2026-03-16 23:30"}, 1),
        ({"start": "2026-03-16 23:00"}, 1),
    ],
)
def test_a_day_that_had_no_programme_in_time_is_one_failure(asset, version, failures):
    declare(asset, **version)
    for _ in range(2):
        run(jobs.record_missing_programmes, TUESDAY)
    assert Failure.objects.filter(cause=Failure.Cause.MISSING_PROGRAMME).count() == failures


def test_the_home_page_asks_until_the_programme_is_sent(asset, client_as):
    with time_machine.travel(at(SUNDAY)):
        client = client_as(Role.PROVIDER_OPERATOR)
        assert "Tomorrow’s programme is missing" in text_of(client.get("/"))
        declare(asset)
        assert "programme is missing" not in text_of(client.get("/"))
