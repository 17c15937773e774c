import pytest
from django.utils import timezone

from flex.access.roles import Role
from flex.audit.models import AuditEntry
from flex.calendar.rules import LISBON
from flex.notifications.models import Email
from flex.providers.models import Provider
from tenders.reserves.restrictions.queries import standing_pairs
from tests.factories import restrictions as make
from tests.factories.market_days import a_running_day, an_open_day
from tests.tenders.reserves.days.test_pages import send, url

pytestmark = pytest.mark.django_db
API = "/api/v1/reserves"


def test_sealed_offers_reach_no_staff_page_export_email_or_audit_entry(provider, client_as, api_as):
    day, bidder = an_open_day(), client_as(Role.PROVIDER_OPERATOR)
    unit = make.a_thermal_unit(provider, day, mw=100)
    make.offer_pairs(day, unit, (1, "up", 20, "173.91"), by=bidder.user)
    make.offer_start(day, unit, make.Terms(1000, 17_391, 60, 30))
    pairs = url("restriction-blocks", day.pk)
    pages = [pairs, f"{pairs}?export=csv", url("restrictions", day.pk)]
    resources = [f"{API}/days/{day.pk}/restrictions/pairs/", f"{API}/thermal/offers/"]

    def shown(client, addresses):
        return [b"173.91" in client.get(address).getvalue() for address in addresses]

    assert all(shown(bidder, pages) + shown(api_as(provider), resources))
    assert not any(shown(client_as(Role.DISPATCHER), pages) + shown(api_as(None), resources))
    assert "173" not in str([*Email.objects.values("body"), *AuditEntry.objects.values("data")])


def test_a_provider_sees_only_its_own_part_of_a_solution(provider, client_as):
    day = a_running_day()
    rival = Provider.objects.create(name="Rival", status=Provider.Status.APPROVED)
    units = [make.a_plant(provider, day, "MINE"), make.a_plant(rival, day, "THEIRS")]
    for unit in units:
        make.offer_pairs(day, unit, (1, "up", 10, 40))
    solved, client = make.solve(day, "up", 20, *units), client_as(Role.PROVIDER_OPERATOR)
    for address in (url("restriction", solved.pk), url("restriction-blocks", day.pk)):
        page = client.get(address).text
        assert ("MINE" in page, "THEIRS" in page) == (True, False)


def test_a_sheet_of_pairs_is_trimmed_and_a_bad_one_stores_nothing(provider, client_as):
    day, client = an_open_day(), client_as(Role.PROVIDER_OPERATOR)
    make.a_plant(provider, day, "GEN", max_tenths=1600)
    rows = "Unidade;Período;Sentido;Potência (MW);Preço\nGEN;1;subir;50;-40,5\nGEN;1;subir;30;55\n"
    address = url("restriction-sheet", day.pk)
    assert "no period 25" in send(client, address, f"{rows}GEN;25;subir;1;1").text
    assert not standing_pairs(day)
    page = send(client, address, rows)
    assert [step.tenths for step in page.context["table"].data] == [500, 100]
    assert "Cut to the feasible amount" in page.text
    assert "Below the feasible amount" in page.text


def test_staff_set_limits_and_export_them(provider, client_as, api_as):
    day, client = an_open_day(), client_as(Role.DISPATCHER)
    unit = make.a_plant(provider, day, "GEN", on_distribution=True)
    limits = {"unit": unit.pk, "first": 2, "last": 3, "floor_tenths": "-5.5", "grounds": "=Works"}
    address = url("set-network-limits", day.pk)
    assert "steps of 0.1" in client.post(address, limits | {"ceiling_tenths": "1.25"}).text
    client.post(address, limits)
    exported = client.get(url("network-limits", day.pk) + "?export=csv").getvalue().decode()
    assert (exported.count("GEN,"), exported.count(",-5.5,"), ",=Works" in exported) == (
        2,
        2,
        False,
    )
    listed = api_as(None).get(f"{API}/restrictions/limits/?day={day}").json()["results"]
    assert [(one["period"], one["floor_mw"], one["ceiling_mw"]) for one in listed] == [
        (2, "-5.5", None),
        (3, "-5.5", None),
    ]


def test_a_dispatcher_sees_a_solution_before_confirming_it(provider, client_as):
    day, client = a_running_day(), client_as(Role.DISPATCHER)
    unit, address = make.a_plant(provider, day), url("solve-restriction", day.pk)
    make.offer_pairs(day, unit, (1, "down", 20, 40))
    need = {"stage": "PDBF", "direction": "down", "first": 1, "last": 1, "need_tenths": "25"}
    need |= {"units": [unit.pk], "grounds": "A line", "key": "0" * 31 + "1"}
    page = client.post(address, need)
    assert "up to 5.0 MW are missing" in page.text
    assert "has changed" in client.post(address, need | {"digest": "guessed"}).text
    assert not day.restrictions.exists()
    for _ in range(2):
        done = client.post(address, need | {"digest": page.context["proposal"].digest}, follow=True)
    assert [award.tags for award in done.context["table"].data] == [{"udl"}]
    client.post(url("withdraw-restriction", day.restrictions.get().pk), {"reason": "Repaired"})
    assert day.restrictions.get().withdrawn_because == "Repaired"


def test_a_start_is_offered_in_a_window_ordered_and_cancelled(provider, client_as):
    day, staff = a_running_day(), client_as(Role.DISPATCHER)
    unit = make.a_thermal_unit(provider, day)

    def typed(instant):
        return f"{instant.astimezone(LISBON):%Y-%m-%dT%H:%M}"

    window = {"opens_at": typed(timezone.now()), "closes_at": typed(make.at(day, 8))}
    staff.post(url("thermal-window", day.pk), window | {"opens_at_fold": 0})
    terms = {"fixed_cents": "120000.50", "variable_cents": "90"}
    terms |= {"synchronise_minutes": 180, "to_minimum_minutes": 30}
    sets = {f"{which}-{name}": v for which in ("first", "later") for name, v in terms.items()}
    client_as(Role.PROVIDER_OPERATOR).post(url("thermal-offer", day.pk, unit.pk), sets)
    run = {"unit": unit.pk, "kind": "start", "stage": "PDVD", "tenths": "50", "grounds": "Voltage"}
    run |= {"starts_at": typed(make.at(day, 8)), "ends_at": typed(make.at(day, 9))}
    for _ in range(2):
        staff.post(url("order-thermal-run", day.pk), run | {"key": "0" * 31 + "1"})
    order = day.thermal_orders.get()
    assert order.terms == make.Terms(12_000_050, 9000, 180, 30)
    assert "Order cancelled" in staff.post(url("cancel-thermal-run", order.pk), follow=True).text
