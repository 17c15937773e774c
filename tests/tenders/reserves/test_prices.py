from datetime import UTC, date, datetime

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days, quarter_at
from flex.errors import Refusal
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.prices.operations import import_prices, record_prices
from tenders.reserves.prices.queries import day_ahead_cents, days_without_prices
from tenders.reserves.prices.reading import read_prices
from tests.factories.day_ahead import DAY, NOW, price_file, stored_prices

CLEAN = {DAY: list(range(4150, 6451, 100))}
REPORT = (
    "OMIE - Mercado de electricidad;Fecha Emisión :01/06/2025 - 13:52;;02/06/2025;"
    "Precio del mercado diario (EUR/MWh);;;;\r\n\r\n"
    f";{';'.join(map(str, range(1, 25)))};\r\n"
    f"Precio marginal en el sistema español (EUR/MWh);{'  7,00;' * 24}\r\n"
    "Precio marginal en el sistema portugués (EUR/MWh);"
    f"{''.join(f'  {40 + n},50;' for n in range(1, 25))}\r\n"
    f"Energía total del mercado Ibérico (MWh);{'  22044,5;' * 24}\r\n;;;;\r\n"
).encode("latin-1")


@pytest.mark.parametrize(
    ("name", "day", "count", "total", "start"),
    [
        ("marginalpdbc_20211213.1", date(2021, 12, 13), 24, 643698, (2021, 12, 12, 23)),
        ("marginalpdbc_20251026.1", date(2025, 10, 26), 100, 512797, (2025, 10, 25, 22)),
        ("marginalpdbcpt_20261106.1", date(2026, 11, 6), 96, 2386937, (2026, 11, 5, 23)),
        ("PrecioMD_OMIE_20200329.txt", date(2020, 3, 29), 23, 47685, (2020, 3, 28, 23)),
    ],
)
def test_real_files_give_portugals_prices(db, shared, name, day, count, total, start):
    content = (shared / "data/market/omie" / name).read_bytes()
    (version,), _ = import_prices([(name, content)], now=NOW, by=SYSTEM)
    assert (version.day, len(version.cents), sum(version.cents)) == (day, count, total)
    assert min(day_ahead_cents(Days(day, day))) == quarter_at(datetime(*start, tzinfo=UTC))


@pytest.mark.parametrize(
    ("day", "count", "quarters"),
    [
        (date(2025, 3, 30), 23, 92),
        (date(2024, 10, 27), 25, 100),
        (date(2026, 3, 29), 92, 92),
        (date(2025, 10, 26), 100, 100),
    ],
)
def test_days_on_which_the_clocks_change_are_priced_whole(db, day, count, quarters):
    import_prices([("f", price_file(day, count))], now=NOW, by=SYSTEM)
    cents = list(day_ahead_cents(Days(day, day)).values())
    assert (len(cents), cents[0], cents[-1]) == (quarters, 4150, 4050 + 100 * count)


@pytest.mark.parametrize(
    "content",
    [
        price_file(),
        price_file().replace(b".", b","),
        price_file().replace(b";", b","),
        price_file().decode().replace(";", "\t").encode("utf-16"),
        price_file().strip(),
        price_file().replace(b";06;02;", b";6.0;2.0;"),
        REPORT,
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(content):
    assert read_prices(content, name="f") == CLEAN


def test_prices_may_be_negative_and_files_may_be_joined():
    joined = price_file() + price_file(date(2025, 6, 3), euros=-3)
    assert read_prices(joined, name="f")[date(2025, 6, 3)][:2] == [-250, -150]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (price_file()[:-3], "cut short"),
        (price_file(count=23), "has 24 periods, and period 24 is missing"),
        (price_file(count=25), "there is no period 25"),
        (price_file(date(2025, 10, 1)), "has 96 periods, and period 25 is missing"),
        (price_file().replace(b";2;42", b";1;42"), "row 3: period 1 is repeated"),
        (price_file().replace(b"41.5", b"1,250"), "row 2: “1,250” is not a price"),
        (price_file().replace(b"41.5;", b""), "row 2: .* is not a year"),
        (price_file().replace(b"MARGINALPDBC", b"MARGINALPIBC"), "not one of OMIE"),
        (price_file(count=0), "holds no prices"),
        (REPORT.replace(b"diario (EUR/MWh)", b"diario (Cent/kWh)"), "not one of OMIE"),
        (REPORT.replace(b";1;2;", b";2;1;"), "not in order"),
        (REPORT[: REPORT.index(b"64,50") + 2], "cut short"),
        (b"", "not one of OMIE"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_prices(content, name="f")


def test_a_correction_is_a_new_version_and_a_repeat_is_none(db):
    stored_prices()
    assert record_prices({DAY: [5000] * 24}, now=NOW, by=SYSTEM) == []
    stored_prices(cents=[6000] * 96)
    assert [one.minutes for one in DayAheadPrices.objects.order_by("pk")] == [60, 15]
    assert set(day_ahead_cents(Days(DAY, DAY)).values()) == {6000}
    assert days_without_prices(Days(date(2025, 6, 1), DAY)) == [date(2025, 6, 1)]


def test_only_recorders_store_prices_and_only_whole_days(user_with):
    with pytest.raises(PermissionDenied):
        record_prices(CLEAN, now=NOW, by=user_with(Role.AUDITOR))
    with pytest.raises(Refusal, match="24 hours, or 96"):
        record_prices({DAY: [1] * 25}, now=NOW, by=SYSTEM)


@time_machine.travel(datetime(2025, 6, 4, 12, tzinfo=UTC))
def test_the_page_stores_all_files_or_none_and_shows_what_is_missing(client_as):
    client = client_as(Role.SETTLER)

    def send(*contents):
        files = [SimpleUploadedFile(f"f{n}", one) for n, one in enumerate(contents)]
        return client.post(
            reverse("tenders:import-day-ahead-prices"), {"uploads": files}, follow=True
        )

    assert "differ from those in f0" in send(price_file(), price_file(euros=1)).text
    assert not DayAheadPrices.objects.exists()
    page = send(price_file(), price_file(date(2025, 6, 5)))
    assert (page.context["stored"], page.context["missing"]) == (2, 3)
    rows = client.get(reverse("tenders:day-ahead-prices"), {"export": "csv"}).text.splitlines()
    assert rows[1:3] == ["2025-06-01,Missing,,,,,,", "2025-06-02,Stored,24,41.50,53.00,64.50,1,f0"]


def test_the_api_takes_a_file_and_lists_its_prices(api_as, provider):
    def send(content):
        file = SimpleUploadedFile("f", content)
        url = reverse("folga_api:day_ahead_price_files")
        return api_as(None).post(url, {"file": file}, content_type=MULTIPART_CONTENT)

    assert send(price_file(count=3)).status_code == 400
    assert send(price_file()).json()["versions"][0]["prices"][:2] == ["41.50", "42.50"]
    assert send(price_file()).json() == {"versions": [], "unchanged_days": ["2025-06-02"]}
    listed = api_as(provider).get(reverse("folga_api:day_ahead_prices"), {"first_day": DAY})
    assert [one["day"] for one in listed.json()["results"]] == ["2025-06-02"]
