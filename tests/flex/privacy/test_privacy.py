from datetime import UTC, date, datetime

import pytest
import time_machine
from django.apps import apps
from django.contrib.auth.models import User
from django.core import serializers

from flex.access.people import CannotJoin
from flex.access.roles import SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.privacy import operations
from flex.privacy.jobs import erase_expired
from flex.privacy.models import DataRequest
from flex.privacy.rules import answer_due, kept_since
from flex.providers import review
from tests.factories.accounts import CONTACT, NIF, NOW, an_application, subjects_to
from tests.factories.awards import an_award
from tests.factories.tenders import a_bid, a_lot

pytestmark = pytest.mark.django_db
OWNER = Role.PROVIDER_ADMINISTRATOR
PERSONS_NIF = "123456789"


def asked(user, kind="erasure"):
    return operations.make_request(kind=kind, detail="My words", now=NOW, by=user)


def tables_holding(text):
    return {
        model.__name__
        for model in apps.get_models()
        if text in serializers.serialize("json", model._base_manager.all())
    }


def test_the_time_limits_hold_at_the_ends_of_months():
    assert answer_due(date(2026, 1, 31)) == date(2026, 2, 28)
    assert answer_due(date(2026, 12, 15)) == date(2027, 1, 15)
    assert kept_since(date(2048, 2, 29)) == date(2028, 2, 29)


def test_the_notice_names_the_officer_and_the_cnpd(client, settings):
    settings.FOLGA_DATA_PROTECTION_OFFICER = "Gabinete <EPD>, epd@example.org"
    page = client.get("/privacy/").text
    assert all(
        part in page for part in ("&lt;EPD&gt;", "mailto:epd@example.org", "CNPD", "20 anos")
    )


def test_a_person_corrects_and_exports_their_own_data_and_nobody_elses(client_as):
    person, other = client_as(), an_application(name="Another company")
    an_application(person.user)
    person.post("/my-data/name/", {"first_name": "Ana", "last_name": "Teste"})
    answer = person.get("/my-data/export/")
    data = answer.json()
    assert answer["Content-Disposition"].startswith("attachment")
    assert (data["account"]["name"], data["applications"][0]["nif"]) == ("Ana Teste", NIF)
    assert [one["phone"] for one in data["contact_of"]] == [CONTACT.phone]
    assert [one["code"] for one in data["actions"]] == [
        "provider.applied",
        "privacy.name_corrected",
    ]
    assert other.name not in answer.text


def test_an_erasure_leaves_nothing_of_a_sole_trader_but_the_last_message(client_as, api_as):
    person, staff = client_as(), client_as(Role.ADMINISTRATOR)
    provider = an_application(person.user, name="Ana Sozinha", nif=PERSONS_NIF)
    review.ask_question(provider=provider, text="Secret question", now=NOW, by=SYSTEM)
    review.approve(provider=provider, now=NOW, by=SYSTEM)
    api_as(provider)
    person.post("/my-data/", {"kind": "erasure", "detail": "My words"})
    url = f"/data-requests/{DataRequest.objects.get().pk}/"
    assert "Tick this box" in staff.post(url, {"decision": "grant"}).text
    staff.post(url, {"decision": "grant", "is_final": "on"})
    traces = ["Ana Sozinha", PERSONS_NIF, "Ana Teste", CONTACT.phone, "Secret question", "My words"]
    assert [tables_holding(trace) for trace in traces] == [set()] * len(traces)
    assert tables_holding(person.user.email) == {"Email"}
    assert len(subjects_to(person.user.email)) == 1
    assert person.get("/my-data/").status_code == 302
    assert provider.api_clients.get().revoked_at


def test_a_standing_bid_keeps_its_authors_data_until_the_service_ends(user_with, provider):
    user_with(OWNER)
    bidder = user_with(Role.PROVIDER_OPERATOR)
    a_bid(a_lot(), provider, user=bidder)
    request = asked(bidder)
    with pytest.raises(operations.DataStillNeeded, match="A bid depends"):
        operations.grant(request=request, now=datetime(2027, 3, 31, 12, tzinfo=UTC), by=SYSTEM)
    operations.grant(request=request, now=datetime(2027, 4, 1, 12, tzinfo=UTC), by=SYSTEM)
    assert not User.objects.get(pk=bidder.pk).is_active


def test_a_contract_keeps_the_data_of_its_providers_only_member(user_with, provider):
    an_award(provider)
    request = asked(user_with(OWNER))
    with pytest.raises(operations.DataStillNeeded, match="A contract depends"):
        operations.grant(request=request, now=datetime(2027, 6, 1, tzinfo=UTC), by=SYSTEM)


def test_the_last_administrator_cannot_leave_colleagues_without_one(user_with):
    user_with(Role.PROVIDER_VIEWER)
    with pytest.raises(operations.DataStillNeeded, match="last administrator"):
        operations.grant(request=asked(user_with(OWNER), "objection"), now=NOW, by=SYSTEM)


@pytest.mark.parametrize("kind", ["restriction", "objection"])
def test_restricted_data_is_kept_but_takes_no_role_until_its_owner_lifts_that(client_as, kind):
    person = client_as(Role.SETTLER)
    operations.grant(request=asked(person.user, kind), now=NOW, by=SYSTEM)
    assert person.get("/providers/").status_code == 403
    assert person.user.email in person.get("/my-data/").text
    with pytest.raises(CannotJoin, match="restricted"):
        an_application(person.user)
    person.post("/my-data/lift/")
    assert an_application(person.user).status == "applied"


def test_a_refusal_needs_an_administrator_and_a_reason_and_is_final(client_as):
    person, staff = client_as(), client_as(Role.ADMINISTRATOR)
    url = f"/data-requests/{asked(person.user, 'correction').pk}/"
    assert client_as(Role.AUDITOR).post(url, {"decision": "grant"}).status_code == 403
    assert "Give the reason" in staff.post(url, {"decision": "refuse"}).text
    staff.post(url, {"decision": "refuse", "reason": "It is correct"})
    assert "It is correct" in person.get("/my-data/").text
    assert "already been decided" in staff.post(url, {"decision": "grant"}).text


def test_data_is_erased_once_twenty_years_after_its_last_use(user_with):
    idle, returning, stranger = user_with(), user_with(), user_with()
    with time_machine.travel(NOW):
        an_application(idle), an_application(returning)
    User.objects.filter(pk=returning.pk).update(last_login=NOW.replace(year=2030))

    def kept_on(day):
        with time_machine.travel(NOW.replace(year=2046, day=day)):
            erase_expired()
        return set(User.objects.filter(is_active=True))

    assert kept_on(1) == {idle, returning, stranger}
    assert kept_on(2) == kept_on(3) == {returning, stranger}
    assert AuditEntry.objects.filter(code="privacy.erased").count() == 1
