from datetime import UTC, datetime

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import Role
from tenders.contracts.navigation import contracts_in_preparation
from tenders.contracts.tables import status_badge
from tests.factories import contracts as steps
from tests.factories.awards import ANNOUNCED, an_award
from tests.factories.contracts import DRAFTED, progress
from tests.settlement.pages import site


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(DRAFTED):
        yield


def url(name, *args):
    return reverse(f"tenders:{name}", args=args)


def test_both_home_pages_count_down_to_the_end_of_the_45th_day(contract, user_with):
    for role in (Role.REVIEWER, Role.DISPATCHER, Role.PROVIDER_VIEWER):
        (line,) = contracts_in_preparation(user_with(role), ANNOUNCED)
        assert (line.url, line.due) == (
            url("contract", contract.pk),
            datetime(2026, 3, 19, 23, 59, 59, 999_999, UTC),
        )


def test_the_provider_s_home_page_counts_down_the_days_for_questions(contract, user_with):
    steps.drafted(contract)
    (line,) = contracts_in_preparation(user_with(Role.PROVIDER_OPERATOR), DRAFTED)
    assert line.due == datetime(2026, 2, 21, 23, 59, 59, 999_999, UTC)


def test_an_unannounced_award_is_hidden_from_its_provider(provider, client_as):
    contract, client = an_award(provider, published=False).contract, client_as(Role.PROVIDER_VIEWER)
    assert client.get(url("contract", contract.pk)).status_code == 404
    assert contract.code not in client.get(url("contracts")).text


def test_a_waiver_gives_the_new_verdict_at_once(contract, client_as):
    test = steps.held(contract, reactive_var=None)
    page = client_as(Role.REVIEWER).post(
        url("contract-test-waive", test.pk), {"reason": "<b>Small"}, follow=True
    )
    assert "Test passed" in page.text
    assert "&lt;b&gt;Small" in page.text


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("contract-draft", {"response_minutes": 15, "language": "en"}, "must first pass"),
        ("contract-remove", {"notice": "Kept text"}, "2 tests in a row"),
        ("contract-revoke", {"notice": "Kept text"}, "Kept text"),
        ("contract-test", {"day": "2026-02-17", "start": "10:05"}, "quarter-hour"),
        ("contract-test", {"day": "2026-03-29", "start": "01:15"}, "clocks change"),
        ("contract-test", {"day": "9999-12-31", "start": "10:00"}, "2099"),
        ("contract-test", {"day": "2026-02-16", "start": "10:00"}, "15 minutes of notice"),
        ("contract-test-day", {"day": "9999-12-31"}, "Choose a day"),
    ],
)
def test_a_step_out_of_turn_says_why_and_changes_nothing(contract, client_as, name, data, cause):
    usual = {"minutes": 60, "response_minutes": 15}
    page = client_as(Role.REVIEWER).post(url(name, contract.pk), usual | data)
    after = progress(contract)
    assert cause in page.text
    assert (after.is_preparing, after.tests, after.drafts) == (True, [], [])


def test_a_rival_cannot_download_the_draft_or_the_signed_copy(contract, rival, client_as):
    copy = steps.uploaded(contract)
    for document in (copy.document, copy.draft.document):
        address = document.get_absolute_url()
        assert client_as(Role.PROVIDER_ADMINISTRATOR, rival).get(address).status_code == 404
        download = client_as(Role.PROVIDER_VIEWER).get(address)
        assert b"".join(download.streaming_content).startswith(b"%PDF")


def test_the_list_and_the_panel_make_as_many_queries_for_many_as_for_one(provider, client_as):
    client, counts = client_as(Role.REVIEWER), []
    for more in (1, 9):
        for _ in range(more):
            an_award(provider)
        list(contracts_in_preparation(client.user, DRAFTED))  # The user's roles are read once.
        with CaptureQueriesContext(connection) as queries:
            client.get(url("contracts"))
            list(contracts_in_preparation(client.user, DRAFTED))
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize(("day", "badge"), [(20, "In force"), (21, "Service ended")])
def test_a_contract_says_when_its_last_day_has_passed(db, provider, day, badge):
    contract = site.unit(provider)  # Its last day is 20 March 2026.
    with time_machine.travel(datetime(2026, 3, day, 23, 30, tzinfo=UTC)):
        assert badge in status_badge(contract)


@pytest.mark.parametrize(
    ("day", "status", "label"), [(20, "in_force", "In force"), (21, "ended", "Service ended")]
)
def test_the_filter_and_the_export_agree_with_the_badge(client_as, provider, day, status, label):
    contract = site.unit(provider)  # Its last day is 20 March 2026.
    with time_machine.travel(datetime(2026, 3, day, 23, 30, tzinfo=UTC)):
        client = client_as(Role.REVIEWER, language="en")
        for asked in ("preparing", "in_force", "ended", "void"):
            text = client.get(url("contracts"), {"status": asked, "export": "csv"}).getvalue()
            assert (f"{contract.code},{label},".encode() in text) == (asked == status)
