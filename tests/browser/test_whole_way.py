"""From sign-up to the first settled availability. Only meters and the daily job bypass pages."""

import re
from datetime import UTC, date, datetime

import pytest
import time_machine
from django.core import mail
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.assets.rules import cpe_for
from flex.notifications.jobs import send_due_emails
from flex.notifications.models import Email
from flex.providers.models import Provider
from flex.terms.operations import publish_terms
from settlement.payments.models import DayResult
from settlement.runs.operations import run_settlement
from tenders.auctions.models import Lot
from tenders.contracts.models import Contract
from tests.browser.visitor import Visitor, portuguese
from tests.conftest import PASSWORD
from tests.factories.contracts import hour_from_ten, meter, signed_pdf
from tests.factories.tenders import a_zone

pytestmark = pytest.mark.django_db(transaction=True)

CHEAP = {"name": "Moagem do Vale", "email": "geral@moagem.example.com", "nif": "599990015"}
STEADY = {"name": "Frio da Serra", "email": "geral@frio.example.com", "nif": "599990023"}
CHEAP["cpe"], STEADY["cpe"] = cpe_for(9999 * 10**12 + 1), cpe_for(9999 * 10**12 + 2)
STAFF = "reviewer-1@example.org"


def at(month, day, hour=8):
    return datetime(2026, month, day, hour, tzinfo=UTC)


@pytest.fixture
def clock():
    with time_machine.travel(at(1, 5)) as traveller:
        yield traveller


def test_a_provider_goes_from_sign_up_to_its_first_availability_payment(page, user_with, clock):
    visitor, zone = Visitor(page), a_zone(name="Alentejo")
    assert user_with(Role.REVIEWER).email == STAFF
    texts = {"text_pt": "Condições.", "text_en": "Terms."}
    texts |= {"summary_pt": "Primeira versão.", "summary_en": "First version."}
    publish_terms(number=1, applies_from=date(2026, 1, 5), **texts, now=at(1, 5), by=SYSTEM)
    register(visitor)
    publish_a_tender(visitor, zone)
    bid(visitor, CHEAP, "9", total="6 500")  # 9 × 500 h + 0.25 × 40 h × 200
    bid(visitor, STEADY, "12,50", total="8 250")

    clock.move_to(at(2, 3))
    award(visitor)
    first = Contract.objects.get()
    assert first.provider.name == CHEAP["name"]

    for day in (10, 11):
        hold_a_test(visitor, clock, first, CHEAP, day, delivered_w=200_000)  # 50 % of 400 kW.
        visitor.sees(portuguese("Test failed"))
    visitor.press("See the chart and the working")
    page.wait_for_selector(".main-svg")
    visitor.check()
    visitor.follow(first.code)
    visitor.press("Remove the unit")
    visitor.fill(notice="Reprovou em dois testes.")
    visitor.submit()

    second = Contract.objects.get(status="preparing")
    assert second.provider.name == STEADY["name"]
    hold_a_test(visitor, clock, second, STEADY, 12, delivered_w=390_000)
    visitor.sees(portuguese("Test passed"))
    sign(visitor, second)

    clock.move_to(at(4, 3))
    run_settlement(now=at(4, 3), by=SYSTEM)
    visitor.sign_in(STEADY["email"], reverse("tenders:contract", args=[second.pk]))
    visitor.press("Earnings")
    visitor.sees("30,00 €")  # 0.4 MW × 12.50 €/MW/h × 3 h, on 1 and 2 April.
    assert {one.contract for one in DayResult.objects.all() if one.outcome.paid_quarters} == {
        second
    }
    assert f"The contract for {second.code} is in force" in subjects(STEADY)
    assert subjects(CHEAP).count(f"{first.code} failed its test") == 2
    assert visitor.faults == []


def subjects(company):
    return [one.subject_text for one in Email.objects.filter(address=company["email"])]


def register(visitor):
    for company in (CHEAP, STEADY):
        sign_up(visitor, company)
    visitor.sign_in(STAFF)
    for provider in Provider.objects.all():
        visitor.open(reverse("flex:provider", args=[provider.pk]))
        visitor.press("Approve the application")
    for company in (CHEAP, STEADY):
        add_an_asset(visitor, company)
    visitor.sign_in(STAFF)
    for claim in Claim.objects.all():
        visitor.open(reverse("flex:claim", args=[claim.pk]))
        visitor.fill(first_day="2026-01-01")
        visitor.press("Confirm the right")


def sign_up(visitor, company):
    visitor.leave()
    visitor.open(reverse("account_signup"))
    visitor.fill(email=company["email"], password1=PASSWORD, password2=PASSWORD)
    visitor.submit()
    (letter,) = (one for one in delivered_mail() if one.to == [company["email"]])
    visitor.open(re.search(r"/accounts/confirm/\S+", letter.body)[0])
    visitor.submit()
    visitor.press("Apply to be a provider")
    visitor.fill(name=company["name"], nif=company["nif"], contact_email=company["email"])
    visitor.fill(address="Rua Direita, 1", postal_code="7000-001", locality="Évora")
    visitor.fill(contact_name="Secretaria", phone="266000000")
    visitor.tick("[name=kind][value=connected]", "[name=can_vary_load]")
    visitor.tick("[name=consents]", "[name=terms_1]")
    visitor.press("Send the application")


def delivered_mail():
    send_due_emails()
    return mail.outbox


def add_an_asset(visitor, company):
    visitor.sign_in(company["email"], reverse("flex:asset_add"))
    visitor.fill(name="Fábrica", cpe=company["cpe"], technology="load", voltage="medium")
    visitor.fill(installed_kw="2000", flexible_kw="400", location="38.5, -8.5")
    visitor.tick("[name=directions][value=up]")
    visitor.press("Save the asset")


def publish_a_tender(visitor, zone):
    visitor.open(reverse("tenders:manage-tenders"))
    visitor.press("New tender")
    visitor.fill(title="Ponta da tarde", deadline="2026-02-02T17:00")
    visitor.submit()
    visitor.tick(f"[name=zones][value='{zone.pk}']", "[name=voltage_levels][value=medium]")
    visitor.fill(product="secure", direction="up", first_day="2026-04-01", last_day="2027-03-31")
    visitor.fill(required_w="400", minimum_w="100", minimum_asset_w="10")
    visitor.fill(availability_hours="500", activation_percent="25", activation_hours="40")
    visitor.press("Save the draft")
    visitor.press("Publish the tender")
    visitor.submit()


def bid(visitor, company, price, *, total):
    visitor.sign_in(company["email"], reverse("tenders:new-bid", args=[Lot.objects.get().pk]))
    visitor.tick("[name^=asset-]")
    visitor.fill(availability_price=price, utilisation_price="200")
    visitor.press("Submit the bid")
    visitor.sees(total)


def award(visitor):
    visitor.sign_in(STAFF, reverse("tenders:merit-order", args=[Lot.objects.get().pk]))
    visitor.follow("400 kW")
    visitor.press("Publish the ranking")


def hold_a_test(visitor, clock, contract, company, day, *, delivered_w):
    clock.move_to(at(2, day))
    visitor.open(reverse("tenders:contract-test", args=[contract.pk]))
    visitor.fill(day=f"2026-02-{day}", start="10:00")
    visitor.submit()
    visitor.sign_in(company["email"], reverse("tenders:contract", args=[contract.pk]))
    visitor.press("Accept or decline the test")
    visitor.press("Accept")
    clock.move_to(at(2, day + 1, hour=7))
    meter(company["cpe"], hour_from_ten(date(2026, 2, day)), delivered_w)
    visitor.sign_in(STAFF)
    visitor.follow(contract.code)
    visitor.press("Work it out now")


def sign(visitor, contract):
    for kind in ("technical", "economic", "legal"):
        visitor.press("Record the check", within=f"#step-{kind}")
        visitor.tick("[name=passed][value=yes]")
        visitor.submit()
    visitor.press("Issue the draft")
    visitor.submit()
    visitor.sign_in(STEADY["email"])
    visitor.follow(contract.code)
    visitor.press("Upload the signed copy")
    with visitor.page.expect_download() as draft:
        visitor.main.get_by_role("link", name=".pdf").press("Enter")
    assert draft.value.path().read_bytes().startswith(b"%PDF")
    visitor.attach("assinado.pdf", signed_pdf().read())
    visitor.submit()
    visitor.sign_in(STAFF)
    visitor.follow(contract.code)
    visitor.press("Check the signature")
    visitor.tick("[name=signature][value=digital]")
    visitor.submit()
    visitor.sees(portuguese("In force since"))
