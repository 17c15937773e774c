from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from flex.access.roles import Role
from flex.audit.models import AuditEntry
from flex.calendar.rules import start_of
from flex.notifications.models import Email
from flex.providers.models import Provider
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.secondary.models import ExceptionalBand, SecondaryBlock
from tenders.reserves.tertiary.models import TertiaryBlock
from tests.factories import market_days as make


def url(name, *args):
    return reverse(f"tenders:{name}", args=args)


def send(client, address, content, **more):
    content = content.encode() if isinstance(content, str) else content
    return client.post(address, {"file": SimpleUploadedFile("a.csv", content), **more}, follow=True)


def test_staff_open_a_long_day_with_recommended_needs_and_needs_from_a_sheet(client_as):
    client = client_as(Role.DISPATCHER)
    address = url("open-market-day") + "?day=2098-10-26&minutes=60"
    guide = client.get(f"{address}&load=6000&wind=2000&generation=400&pumping=200").context["guide"]
    assert (guide["up"], guide["down"]) == (720, 520)
    terms = dict.fromkeys(["secondary_deadline", "tertiary_deadline"], "2098-10-25T18:45")
    rows = ["Período;Subir (MW);Descer (MW)", *(f"{n};{2 * n},4;{n},2" for n in range(1, 26))]
    short = send(client, address, "\n".join(rows[:-1]), min_band_tenths="10", **terms)
    assert "lack period 25 of 25" in short.text
    send(client, address, "\n".join(rows), min_band_tenths="10", **terms)
    last = MarketDay.objects.get(day=date(2098, 10, 26)).rounds.get().periods.latest("start")
    assert (last.number, last.need_up_tenths, last.need_down_tenths) == (25, 504, 252)


def test_a_sealed_offer_reaches_no_page_export_email_or_audit_entry(provider, client_as, api_as):
    day, unit = make.an_open_day(), make.a_reserve_unit(provider)
    round, bidder = day.rounds.get(), client_as(Role.PROVIDER_OPERATOR)
    make.offer_band(day, unit, (1, 20, 10, "173.91"), by=bidder.user)
    make.offer_reserve(day, unit, (1, "up", 20, "173.91"), by=bidder.user)
    pages = [url("secondary-blocks", round.pk), url("tertiary-blocks", day.pk)]
    assert all("173.91" in bidder.get(page).text for page in pages)
    staff, operator = client_as(Role.ADMINISTRATOR), api_as(None)
    texts = [staff.get(page + query).text for page in pages for query in ("", "?export=csv")]
    texts += [operator.get(f"/api/v1/reserves/{m}/blocks/").text for m in ("secondary", "tertiary")]
    texts += [str(list(Email.objects.values("subject", "body")))]
    texts += [str(list(AuditEntry.objects.values("data")))]
    assert Email.objects.filter(address=bidder.user.email).count() == 2
    assert not any("173.91" in text for text in texts)


def test_results_show_a_rival_the_price_but_no_offer_or_award(provider, client_as):
    day, unit = make.a_day(), make.a_reserve_unit(provider, "SECRET")
    make.offer_band(day, unit, (1, 40, 20, "13.57"), (1, 20, 10, "24.68"))
    make.offer_reserve(day, unit, (1, "up", 5, "13.57"), (1, "up", 5, "24.68"))
    round, activation = make.cleared(day), make.call(day, "up", 10)
    rival = client_as(Role.PROVIDER_VIEWER, Provider.objects.create(name="Rival"))
    for page in (url("secondary-round", round.pk), url("tertiary-activation", activation.pk)):
        text = rival.get(page).text
        assert ("24.68" in text, "13.57" in text, "SECRET" in text) == (True, False, False)
        assert "13.57" in client_as(Role.AUDITOR).get(page).text
    assert "SECRET" not in rival.get(url("secondary-awards", round.pk)).text


@pytest.mark.parametrize(("language", "kind"), [("en", "xlsx"), ("pt-pt", "csv")])
def test_a_template_holds_the_standing_offer_and_reads_back_the_same(
    provider, client_as, language, kind
):
    day, unit = make.an_open_day(), make.a_reserve_unit(provider)
    make.offer_band(day, unit, (1, "20.2", "10.1", "12.5"), (3, 20, 10, 100))
    make.offer_reserve(day, unit, (2, "down", "7.5", "-3.25"))
    client = client_as(Role.PROVIDER_OPERATOR, language=language)
    for address in (url("secondary-sheet", day.rounds.get().pk), url("tertiary-sheet", day.pk)):
        assert send(client, address, client.get(f"{address}?export={kind}").content).redirect_chain
    assert (SecondaryBlock.objects.count(), TertiaryBlock.objects.count()) == (2, 1)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",OTHER,1,20,10,5", "is not the code of a unit"),
        ("2020-01-01,UA,1,20,10,5", "is not this market day"),
        (",UA,26,20,10,5", "There is no period 26"),
        (",UA,1,20,,5", "“Down (MW)” is empty"),
        (",UA,1,20,10,cheap", "is not a number"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(provider, client_as, row, cause):
    make.a_reserve_unit(provider, "UA")
    make.a_reserve_unit(Provider.objects.create(name="Rival"), "OTHER")
    address = url("secondary-sheet", make.an_open_day().rounds.get().pk)
    content = f"Day,Unit,Period,Up (MW),Down (MW),Price (€/MW)\n,UA,2,20,10,5\n{row}\n"
    text = send(client_as(Role.PROVIDER_OPERATOR), address, content).text
    assert ("row 3" in text, cause in text) == (True, True)
    assert not SecondaryBlock.objects.exists()


def test_a_row_of_the_form_is_a_block_in_each_of_its_periods(provider, client_as):
    address = url("tertiary-offer", make.an_open_day().pk, make.a_reserve_unit(provider).pk)
    row = {"first": 2, "last": 4, "direction": "down", "mw": "7,5", "price": "-3"}
    data = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0}
    data |= {f"form-0-{name}": value for name, value in row.items()}
    client = client_as(Role.PROVIDER_OPERATOR)
    assert len(client.post(address, data | {"more": ""}).context["rows"]) == 5
    assert "required" in client.post(address, data | {"form-0-price": ""}).text
    assert not TertiaryBlock.objects.exists()
    client.post(address, data)
    stored = [(one.number, one.mw, one.price) for one in TertiaryBlock.objects.order_by("pk")]
    assert stored == [(2, 7.5, -3), (3, 7.5, -3), (4, 7.5, -3)]
    [shown] = client.get(address).context["rows"].initial
    assert (shown["first"], shown["last"]) == (2, 4)


def test_the_api_gives_each_blocks_reason(provider, api_as):
    address = f"/api/v1/reserves/secondary/rounds/{make.an_open_day().rounds.get().pk}/offers/"
    blocks = [{"period": 1, "up_mw": up, "down_mw": "10", "price": "5"} for up in ("20", "10")]
    answer = api_as(provider).post(
        address, {"unit": make.a_reserve_unit(provider).code, "blocks": blocks}
    )
    assert [block["reason"] for block in answer.json()["blocks"]] == [None, "bad_ratio"]


def test_a_dispatcher_calls_assigns_and_opens_a_round_by_form(provider, client_as):
    day, client = make.a_traded_day(provider, make.a_running_day()), client_as(Role.DISPATCHER)
    form = client.get(url("tertiary-activate", day.pk)).context["form"]
    order = {name: form[name].value() for name in ("key", "starts_at", "minutes")}
    for _click in range(2):
        client.post(url("tertiary-activate", day.pk), order | {"direction": "up", "need_tenths": 5})
    assert day.activations.filter(need_tenths=50).get().starts_at == start_of(day.span.start)
    band = {"unit": make.a_reserve_unit(provider).pk, "first": 1, "last": 1, "grounds": "Fault"}
    band |= {"up_tenths": 20, "down_tenths": 10, "redispatch_wh": "-2.5"}
    assert "Fault" in client.post(url("secondary-exceptional", day.pk), band, follow=True).text
    assert ExceptionalBand.objects.values_list("cents", "redispatch_wh").get() == (
        86_250,
        -2_500_000,
    )
    form = client.get(url("secondary-additional", day.pk)).context["form"]
    step = {
        "change": day.span.start + 8,
        "step_mw": 900,
        "published_at": form["published_at"].value(),
    }
    client.post(url("secondary-additional", day.pk), step)
    assert day.rounds.get(kind="additional").opens_at > timezone.now()


def test_programmes_are_imported_as_whole_days_of_the_stated_period(provider, client_as):
    make.a_reserve_unit(provider, "ÁGUA")
    rows = "".join(f"30/03/2025;a\u0301gua;phf;{number};-1,5\n" for number in range(1, 24))
    content, client = f"Dia;Unidade;Programa;Período;Injeção (MW)\n{rows}", client_as(Role.SETTLER)
    address = url("import-unit-programmes")
    assert "lack period 24 of 92" in send(client, address, content, minutes=15).text
    send(client, address, content, minutes=60)
    stored = UnitProgramme.objects.get()
    assert (stored.day, stored.injection_w) == (date(2025, 3, 30), [-1_500_000] * 23)
