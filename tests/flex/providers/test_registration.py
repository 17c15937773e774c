from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from flex.access.people import CannotJoin
from flex.access.roles import SYSTEM, Role, access_of
from flex.errors import Refusal
from flex.providers import applications, review
from flex.providers.models import Provider
from flex.providers.operations import NotTrading, require_trading, set_vat_rate
from flex.providers.queries import vat_percent_of, working_days_left
from flex.providers.rules import InvalidNif, checked_nif
from tests.factories.accounts import FORM, NIF, NOW, an_application, some_terms, subjects_to

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("typed", [NIF, "501 964 843", "PT501964843", "501.964.843", f"\xa0{NIF}"])
def test_a_nif_is_read_however_it_is_spaced(typed):
    assert checked_nif(typed) == NIF


@pytest.mark.parametrize(
    ("typed", "cause"), [("501964842", "last digit"), ("50196484", "nine"), ("abc", "nine")]
)
def test_a_wrong_nif_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InvalidNif, match=cause):
        checked_nif(typed)


def test_the_five_working_days_skip_good_friday_and_count_down():
    application = an_application()
    assert application.decision_due == date(2026, 4, 9)
    left = [working_days_left(application, date(2026, 4, day)) for day in (1, 2, 5, 9, 10)]
    assert left == [5, 4, 4, 0, -1]


def test_an_application_after_midnight_in_lisbon_counts_from_the_new_day():
    monday_in_lisbon = datetime(2026, 7, 5, 23, 30, tzinfo=UTC)
    assert an_application(now=monday_in_lisbon).decision_due == date(2026, 7, 13)


@pytest.mark.parametrize("left_out", ["can_vary_load", "consents", "terms_1", "kind"])
def test_an_incomplete_application_is_refused_and_keeps_what_was_typed(client_as, left_out):
    some_terms()
    form = {name: value for name, value in (FORM | {"terms_1": "on"}).items() if name != left_out}
    assert "Frio do Norte" in client_as().post("/apply/", form).text
    assert not Provider.objects.exists()


def test_a_tick_for_terms_that_were_replaced_meanwhile_does_not_count(client_as):
    some_terms(), some_terms()
    assert "accept version 2" in client_as().post("/apply/", FORM | {"terms_1": "on"}).text
    with pytest.raises(applications.TermsChanged):
        an_application(accepted_terms=1)


def test_an_applicant_is_questioned_answers_and_becomes_the_administrator(client_as):
    some_terms()
    applicant, reviewer = client_as(), client_as(Role.REVIEWER)
    applicant.post("/language/", {"language": "en"})
    for _ in range(2):
        applicant.post("/apply/", FORM | {"terms_1": "on"})
    provider = Provider.objects.get(nif=NIF)
    assert applicant.get("/provider/").status_code == 403
    assert "Frio do Norte" in reviewer.get("/").text
    for _ in range(2):
        reviewer.post(f"/providers/{provider.pk}/ask/", {"text": "Which <loads>?"})
    assert "A question is waiting" in applicant.get("/").text
    assert "Which &lt;loads&gt;?" in applicant.get("/application/").text
    question = provider.application_questions.get()
    applicant.post("/application/", {"question": question.pk, "answer": "Cold rooms"})
    assert "Cold rooms" in reviewer.get(f"/providers/{provider.pk}/").text
    reviewer.post(f"/providers/{provider.pk}/decide/", {"decision": "approve"})
    assert access_of(applicant.user).roles == {Role.PROVIDER_ADMINISTRATOR}
    require_trading(provider)
    assert subjects_to(applicant.user.email)[-3:] == [
        "We have received your application",
        "The operator has a question about your application",
        "Your application was approved",
    ]


def test_a_rejection_needs_a_reason_which_the_applicant_reads_before_applying_again(client_as):
    applicant = client_as()
    provider = an_application(applicant.user)
    with pytest.raises(review.NothingWritten):
        review.reject(provider=provider, reason=" ", now=NOW, by=SYSTEM)
    review.reject(provider=provider, reason="No connection", now=NOW, by=SYSTEM)
    assert "No connection" in applicant.get("/").text
    assert NIF in applicant.get("/apply/").text
    assert an_application(applicant.user).pk != provider.pk


def test_a_withdrawn_application_cannot_be_approved(client_as):
    applicant = client_as()
    provider = an_application(applicant.user)
    applicant.post("/application/withdraw/")
    url = f"/providers/{provider.pk}/decide/"
    page = client_as(Role.REVIEWER).post(url, {"decision": "approve"})
    assert "no longer under review" in page.text
    assert not provider.members.exists()


def test_only_its_applicant_answers_and_only_a_reviewer_decides(user_with):
    provider = an_application()
    question = review.ask_question(provider=provider, text="?", now=NOW, by=SYSTEM)
    with pytest.raises(PermissionDenied):
        applications.answer_question(question=question, answer="!", now=NOW, by=user_with())
    with pytest.raises(PermissionDenied):
        review.approve(provider=provider, now=NOW, by=provider.applicant)
    with pytest.raises(CannotJoin):
        an_application(user_with(Role.REVIEWER))


def test_a_false_claim_to_a_nif_does_not_keep_its_holder_out(client_as):
    false, true = an_application(name="Impostor"), an_application()
    review.approve(provider=false, now=NOW, by=SYSTEM)
    assert "Impostor" in client_as(Role.REVIEWER).get(f"/providers/{true.pk}/").text
    with pytest.raises(review.NifTaken):
        review.approve(provider=true, now=NOW, by=SYSTEM)
    review.revoke(provider=false, reason="Not the holder", now=NOW, by=SYSTEM)
    review.approve(provider=true, now=NOW, by=SYSTEM)
    with pytest.raises(NotTrading):
        require_trading(false)
    with pytest.raises(review.NifTaken):
        review.reinstate(provider=false, now=NOW, by=SYSTEM)


def test_a_late_decision_shows_as_overdue(client_as):
    an_application()
    with time_machine.travel(datetime(2026, 4, 9, 23, 0, 1, tzinfo=UTC)):
        assert "Overdue since 9\xa0Apr\xa02026 23:59" in client_as(Role.REVIEWER).get("/").text


def test_a_provider_changes_its_contact_but_not_its_name(client_as, provider):
    client_as(Role.PROVIDER_ADMINISTRATOR).post(f"/providers/{provider.pk}/edit/", FORM)
    provider.refresh_from_db()
    assert (provider.name, provider.nif, provider.locality) == ("Moagem do Vale", "", "Lisboa")


def test_a_providers_own_vat_rate_holds_from_its_day_until_it_is_cleared(client_as, provider):
    settler = client_as(Role.SETTLER)
    for percent, day in [("0", "2026-03-01"), ("0", "2026-03-01"), ("", "2026-05-01")]:
        form = {"percent": percent, "applies_from": day, "reason": "Exempt"}
        settler.post(f"/providers/{provider.pk}/vat/", form)
    days = [date(2026, 2, 28), date(2026, 3, 1), date(2026, 4, 30), date(2026, 5, 1)]
    assert [vat_percent_of(provider, day) for day in days] == [23, 0, 0, 23]
    assert provider.vat_rates.count() == 2


@pytest.mark.parametrize("percent", ["-1", "100.01", "6.125"])
def test_an_impossible_vat_rate_is_refused(provider, percent):
    with pytest.raises(Refusal, match="VAT rate"):
        set_vat_rate(
            provider=provider,
            percent=Decimal(percent),
            applies_from=NOW.date(),
            reason="",
            by=SYSTEM,
        )


def test_the_list_of_providers_makes_as_many_queries_for_many_as_for_one(client_as, provider):
    reviewer = client_as(Role.REVIEWER)

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert reviewer.get("/providers/").status_code == 200
        return len(made)

    few = queries()
    Provider.objects.bulk_create(Provider(name=str(number)) for number in range(200))
    assert queries() == few


def test_a_visitor_lands_on_a_page_that_explains_the_market(client):
    page = client.get("/", headers={"accept-language": "en"}).text
    assert all(part in page for part in ("5 working days", "11 h 45 min", "/accounts/signup/"))
