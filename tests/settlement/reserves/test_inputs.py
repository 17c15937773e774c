import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import Role
from flex.calendar.rules import ONE_DAY, Days
from flex.errors import Refusal
from settlement.reserves.inputs.models import TsoImport, TsoSeries
from settlement.reserves.inputs.queries import current_series, reports_on
from settlement.reserves.inputs.sheet import read_entries
from tenders.reserves.days.sheets import Upload
from tests.factories.assets import registered
from tests.factories.market_days import DAY, a_reserve_unit
from tests.factories.reserve_results import report, store

pytestmark = pytest.mark.django_db
HEAD = "kind,unit,day,last_day,period,minutes,value\n"
DAYS = Days(DAY, DAY + ONE_DAY)


@pytest.fixture
def unit(provider):
    return a_reserve_unit(provider, "GEN")


def read(text):
    return read_entries(Upload(text.encode(), "values.csv"))


def test_a_portuguese_file_reads_like_a_clean_one(unit):
    text = (
        "\ufeffTipo;Unidade;Dia;Último dia;Período;Minutos;Valor\r\n"
        "Control signal;gen;2025-06-02;;2;60;10,000002\r\n"
        "loss_factor;;2025-06-02;2025-06-03;;;0,05\r\n"
    )
    store(*read(text))
    found = current_series(DAYS)
    signal = found["control_signal", unit.pk, DAY]
    assert signal[3:9] == [None, 2_500_001, 2_500_001, 2_500_000, 2_500_000, None]
    assert found["loss_factor", None, DAY + ONE_DAY] == [50_000] * 96


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("signal,GEN,2025-06-02,,1,60,1", "is not a kind of value"),
        ("control_signal,NONE,2025-06-02,,1,60,1", "no unit has the code"),
        ("control_signal,,2025-06-02,,1,60,1", "needs a unit"),
        ("control_signal,GEN,,,1,60,1", "“day” is empty"),
        ("control_signal,GEN,2025-06-02,,1,60,", "“value” is empty"),
        ("control_signal,GEN,2025-06-02,,1,60,much", "is not a number"),
        ("control_signal,GEN,2025-06-02,,1,,1", "needs its minutes"),
        ("control_signal,GEN,2025-06-02,,1.5,60,1", "a whole number"),
        ("control_signal,GEN,2025-03-30,,24,60,1", "the periods 1 to 23"),
        ("control_signal,GEN,2025-06-02,,,,7", "needs a period"),
        ("loss_factor,GEN,2025-06-02,,,,5", "from 0 to 1"),
        ("relay_failed,GEN,2025-06-02,,,,0.5", "at most 0 decimals"),
        ("loss_factor,GEN,2025-06-02,2025-06-01,,,0", "must not be earlier"),
        ("loss_factor,GEN,2025-06-02,2027-06-01,,,0", "over a year later"),
        ("breach_share,GEN,2025-06-02,,3,15,0.5", "an earlier row gives another"),
        ("exceptional_overcost,GEN,2025-06-02,,1,60,1", "the whole system's"),
        ("open_intraday,GEN,2025-06-02,,1,60,1", "only a generic unit"),
    ],
)
def test_one_bad_row_refuses_the_file_and_is_named(unit, row, cause):
    with pytest.raises(Refusal, match=f"values.csv, row 3: .*{cause}"):
        store(*read(f"{HEAD}breach_share,GEN,2025-06-02,,,,0\n{row}\n"))
    assert not TsoImport.objects.exists()


def test_a_unit_with_meters_takes_no_reported_energy(unit):
    unit.assets.add(registered(unit.provider))
    with pytest.raises(Refusal, match="its assets' readings"):
        report("metered_energy", unit, 1, 1)


def test_a_later_value_lies_over_an_earlier_one_which_stays(unit):
    report("loss_factor", None, "0.01")
    report("loss_factor", unit, "0.02")
    report("loss_factor", unit, "0.03", 2, minutes=15)
    store(*read(f"{HEAD}loss_factor,GEN,2025-06-02,,3,15,Retirar\n"))
    assert report("loss_factor", unit, "0.02", 1, minutes=15).series.count() == 0
    own = reports_on(DAYS).of(unit.pk).of("loss_factor")
    assert [own[quarter] for quarter in sorted(own)[:4]] == [20_000, 30_000, 10_000, 20_000]
    assert TsoSeries.objects.count() == 4


def test_a_file_is_previewed_and_then_stored_once(unit, client_as):
    client = client_as(Role.SETTLER)
    file = SimpleUploadedFile("a.csv", f"{HEAD}metered_energy,GEN,2025-06-02,,1,60,-8\n".encode())
    preview = client.post(reverse("settlement:import-tso-values"), {"file": file}, follow=True)
    assert "Check the signs of GEN" in preview.text
    assert not TsoSeries.objects.exists()
    for _ in range(2):
        client.post(reverse("settlement:confirm-tso-import", args=[TsoImport.objects.get().pk]))
    assert TsoSeries.objects.get().values[:5] == [-2_000_000] * 4 + [None]
    assert "a.csv" in client.get(reverse("settlement:tso-imports")).text


@pytest.mark.parametrize("language", ["en", "pt-pt"])
def test_the_template_has_the_headings_that_are_read(unit, client_as, language):
    url = reverse("settlement:import-tso-values")
    heading = client_as(Role.SETTLER, language=language).get(url, {"export": "csv"}).text
    row = "relay_failed,GEN,2025-06-02,,,,1\n".replace(",", ";" if ";" in heading else ",")
    assert [entry.value for entry in read(heading + row)] == [1]


def test_the_api_stores_all_values_or_none(unit, api_as):
    client, url = api_as(None, ["reserves:report"]), reverse("folga_api:tso_values")
    good = {"kind": "breach_share", "unit": "GEN", "day": "2025-06-02", "value": "0.25"}
    body = {"values": [good, good | {"unit": "NONE"}]}
    refused = client.post(url, body, content_type="application/json")
    assert (refused.status_code, TsoSeries.objects.count()) == (400, 0)
    assert "values[1]: no unit" in refused.text
    stored = client.post(url, {"values": [good]}, content_type="application/json")
    assert (stored.status_code, stored.json()["changed_series"]) == (201, 1)
    assert TsoSeries.objects.get().values == [250_000] * 96
