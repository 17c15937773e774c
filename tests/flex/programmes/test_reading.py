import io
import json
from datetime import datetime

import pytest
import xlsxwriter

from flex.calendar.rules import start_of, utc_text
from flex.errors import Refusal
from flex.files.errors import NeedsDecimalMark
from flex.programmes.reading import Answers, NeedsResolution, PriceFile, read_programme_file
from tests.factories.programmes import BODY, CPE, omie, schedule, time_series

MIDNIGHT = "2026-03-16T00:00:00Z"
TWO_HOURS = [(MIDNIGHT, 60, (1_500_000, 1_250_500))]


def series(content, **answers):
    content = content.encode() if isinstance(content, str) else content
    return read_programme_file(content, name="f", answers=Answers(**answers)).series


def read(content, **answers):
    return [
        (utc_text(start_of(one.start)), one.resolution_minutes, one.injection_w)
        for one in series(content, **answers)
    ]


def table(heading, *rows):
    return "\n".join([heading, *(f"2026-03-16 {row}" for row in rows), ""])


@pytest.mark.parametrize(
    ("day", "periods", "start", "end", "minutes"),
    [
        ("2026;03;16", 96, "2026-03-15T23", "2026-03-16T23", 15),
        ("2026;07;01", 96, "2026-06-30T22", "2026-07-01T22", 15),
        ("2026;03;29", 92, "2026-03-28T23", "2026-03-29T22", 15),
        ("2026;10;25", 100, "2026-10-24T22", "2026-10-25T23", 15),
        ("2024;03;31", 23, "2024-03-30T23", "2024-03-31T22", 60),
        ("2024;10;27", 25, "2024-10-26T22", "2024-10-27T23", 60),
    ],
)
@pytest.mark.parametrize("kind", ["PDBC", "PDBF", "PHF", "PHFC"])
def test_an_omie_day_runs_from_madrids_midnight_in_megawatts(
    kind, day, periods, start, end, minutes
):
    (one,) = series(omie(kind, day, periods, mw="-1.5"))
    ends = [utc_text(start_of(quarter))[:13] for quarter in (one.period.start, one.period.end)]
    assert (one.key, ends, one.resolution_minutes) == ("COGEN01", [start, end], minutes)
    assert one.injection_w == (-1_500_000,) * periods


def test_the_day_ahead_market_stayed_hourly_for_longer_than_the_others():
    assert read(omie("PDBC", "2025;09;30", 24))[0][1] == 60
    assert read(omie("PDBC", "2025;10;01", 96))[0][1] == 15
    assert read(omie("PDBF", "2025;03;19", 96))[0][1] == 15


@pytest.mark.parametrize(
    ("content", "minutes", "start"),
    [
        (omie("PDBC", periods=24), 60, "2026-03-15T23:00:00Z"),
        (omie("PHFC", periods=[21, 22]), 15, "2026-03-16T04:00:00Z"),
        (omie("PHF", "2025;03;18", [21, 22]), 60, "2025-03-18T19:00:00Z"),
        (omie("PDBC", "2025;09;30", 96), 15, "2025-09-29T22:00:00Z"),
        (table("start,injection_kw", "00:00,5"), 15, MIDNIGHT),
        (table("start,injection_kw", "00:00,5", "00:30,5"), 15, MIDNIGHT),
        (table("start,injection_kw", "00:00,5", "01:00,5", "01:15,5"), 15, MIDNIGHT),
    ],
)
def test_an_unclear_resolution_is_refused_until_it_is_given(content, minutes, start):
    with pytest.raises(NeedsResolution, match="whether the resolution is 15 or 60 minutes"):
        read(content)
    assert read(content, resolution_minutes=minutes)[0][:2] == (start, minutes)


def test_an_intraday_file_runs_on_from_one_date_into_the_next():
    evening = omie("PHF", "2026;03;15", [95, 96]).removesuffix(b"*\r\n")
    night = omie("PHF", periods=2, mw="2").removeprefix(b"PHF;\r\n")
    values = (1_500_000, 1_500_000, 2_000_000, 2_000_000)
    assert read(evening + night) == [("2026-03-15T22:30:00Z", 15, values)]


def test_an_offer_and_a_bilateral_contract_are_added():
    content = "PDBF;\n2026;03;16;50;U1;1.5;;1;7;\n2026;03;16;50;U1;-0.2;99;4;8;\n*"
    assert read(content) == [("2026-03-16T11:15:00Z", 15, (1_300_000,))]


def test_a_period_without_a_row_is_not_made_up():
    assert [len(values) for *_, values in read(omie(periods=[40, 41, 43]))] == [2, 1]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("1.5", "1,5").replace("PDBC;", "PDBC;;;;").replace("*", "*;;;"),
        lambda text: text.replace(";", ","),
        lambda text: "\n" + text.replace(";", "\t").replace("COGEN01", '"cogen01"') + "\n\n",
    ],
)
def test_an_omie_file_reads_the_same_after_an_editor_or_a_spreadsheet(saved):
    assert series(saved(omie().decode())) == series(omie())


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(BODY),
        json.dumps([BODY]).encode("utf-16"),
        json.dumps({"programmes": [BODY | {"injection_kw": [1500, 1250.5]}]}),
        table("start,injection_kw", "00:00,1500", "01:00,1250.5"),
        table("Início;Injeção (MW)", "01:00;1,2505", "00:00;1,5"),
        table("start,resolution_minutes,injection_kwh", "00:00,60,1500", "01:00,60,1250.5"),
        schedule(time_series({1: "1.5", 2: "1.2505"})),
        schedule(time_series({2: "1250.5", 1: "1500"}, unit="KWT", resolution="PT1H")),
        schedule(time_series({1: 2, 2: 2}), time_series({1: ".5", 2: "0.7495"}, business="A04")),
    ],
)
def test_every_format_gives_the_same_watts(content):
    assert read(content) == TWO_HOURS


def test_a_workbook_with_real_dates_is_read():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["CPE", "start", "injection_kw"])
        for hour, kw in enumerate([1500, 1250.5]):
            sheet.write_row(hour + 1, 0, [CPE, datetime.fromisoformat(f"2026-03-16 0{hour}"), kw])
    assert read(stream.getvalue()) == TWO_HOURS


def test_energy_in_a_quarter_hour_is_four_times_as_much_power():
    rows = table("start,injection_mwh", "00:00,0.25", "00:15,0.5")
    document = schedule(
        time_series({1: "0.25", 2: "0.5"}, unit="MWH", resolution="PT15M", end="2026-03-16T00:30Z")
    )
    assert read(rows) == read(document) == [(MIDNIGHT, 15, (1_000_000, 2_000_000))]


def test_a_table_is_on_lisbons_clock_and_needs_offsets_in_the_repeated_hour():
    spring = "start,injection_kw\n2026-03-29 00:00,1\n2026-03-29 02:00,2\n"
    assert read(spring) == [("2026-03-29T00:00:00Z", 60, (1000, 2000))]
    autumn = "start,injection_kw\n2026-10-25 00:00,1\n2026-10-25 01:00{},2\n2026-10-25 01:00{},3\n"
    assert read(autumn.format("+01:00", "Z")) == [("2026-10-24T23:00:00Z", 60, (1000, 2000, 3000))]
    with pytest.raises(Refusal, match="clocks change"):
        read(autumn.format("", ""))


def test_omies_megawatts_may_have_a_spreadsheets_exponent():
    assert series(omie(mw="-6.16E+01"))[0].injection_w == (-61_600_000,) * 96


def test_a_number_with_two_readings_is_asked_about():
    content = table("start;injection_kw", "00:00;1.500", "01:00;1.250")
    with pytest.raises(NeedsDecimalMark):
        read(content)
    assert read(content, decimal="comma")[0][2] == (1_500_000, 1_250_000)


def test_in_curve_a03_a_value_holds_until_the_next_and_consumption_is_negative():
    content = schedule(time_series({1: 1, 4: 2}, curve="A03", resolution="PT15M", business="A04"))
    assert read(content) == [(MIDNIGHT, 15, (-1_000_000,) * 3 + (-2_000_000,) * 5)]


def test_hourly_production_and_finer_consumption_make_quarter_hours():
    used = time_series({1: 1, 2: 0}, curve="A03", resolution="PT15M", business="A04", unit="KWT")
    content = schedule(time_series({1: 5, 2: 6}, unit="KWT"), used)
    assert read(content) == [(MIDNIGHT, 15, (4000, 5000, 5000, 5000, 6000, 6000, 6000, 6000))]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (omie()[:-3], "cut short"),
        (omie(periods=[50, 50]), "row 3: it repeats the period of row 2"),
        (omie("PDBF", periods=[50, 50]), "repeats the period"),
        (omie(day="2026;03;29"), "no period 93 on 2026-03-29, which has 92"),
        (omie(day="2026;02;30"), "row 2: .* is not a row of a pdbc file"),
        (omie(mw="1,500"), "is not a row"),
        (omie(mw="1,5").replace(b";", b","), "is not a row"),
        (omie("PHFC", periods=0), "holds no programme values"),
        ("MARGINALPDBCPT;\n2026;03;16;1;50;50;\n*", "market prices"),
        ("<P><Point><price.amount>5</price.amount></Point></P>", "market prices"),
        ("<html></html>", "a programme is a Schedule_MarketDocument"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        (schedule(time_series({1: 1, 2: 1}))[:-9], "damaged or cut short"),
        (schedule(time_series({1: 1})), "position 2 is missing"),
        (schedule(time_series({2: 1}, curve="A03")), "position 1 is missing"),
        (schedule(time_series({1: 1, 3: 1})), "not from 1 to 2"),
        (schedule(time_series({1: -1, 2: 1})), "no minus sign"),
        (schedule(time_series({1: 1}, business="A02")), "businessType is “A02”"),
        (schedule(time_series({1: 1}, unit="MAR")), "measurement_Unit.name is “MAR”"),
        (schedule(time_series({1: 1}, resolution="PT30M")), "resolution is “PT30M”"),
        (schedule(time_series({1: 1}, end="2026-03-16T02:00")), "must be instants"),
        (schedule(time_series({1: 1}, curve="A03", end="2099-01-01T00:00Z")), "more than 400000"),
        (schedule(*[time_series({1: 1, 2: 1})] * 2), "same point and time"),
        (table("start,injection", "00:00,1"), "exactly one of these columns"),
        (table("start,injection_kw,injection_mw", "00:00,1,1"), "exactly one"),
        (table("start,injection_kw", "00:00,1", "01:00,"), "row 3: it needs a start and a value"),
        (table("start,injection_kw", "00:00,1", "01:00,1", "01:00,2"), "repeats the period"),
        (table("start,injection_kw", "00:30,1", "01:30,1"), "cannot start at this time"),
        (table("start,end,injection_kw", "00:00,2026-03-16 00:30,1"), "this one has 30"),
        (table("start,cpe,injection_kw", "00:00,PT1,1"), "row 2: “PT1” is not a CPE"),
        (json.dumps(BODY | {"start": "2026-03-16T00:00"}), "start: .* needs an offset"),
        ("", "holds no programme values"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_faulty_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(Refusal, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("name", "start", "values", "megawatt_hours"),
    [
        ("omie/pdbc_SOMEN_20211213.1", "2021-12-12T23", 24, "-1781.1"),
        ("omie/pdbc_SOMEN_20220103.1", "2022-01-02T23", 24, "-1462.7"),
        ("omie-format-examples/pdbc_example.txt", "2025-09-03T22", 8, "-118.6"),
        ("omie-format-examples/pdbf_example.txt", "2025-02-04T23", 8, "1515.0"),
        ("omie-format-examples/phf_example.txt", "2011-02-04T19", 8, "1562.6"),
        ("omie-format-examples/phfc_example.txt", "2017-02-02T23", 24, "200.0"),
        ("constructed/schedule_PT60M_A01.xml", "2021-12-12T23", 24, "-1781.1"),
        ("constructed/schedule_PT15M_A01.xml", "2021-12-12T23", 96, "-1781.1"),
        ("constructed/schedule_PT15M_A03.xml", "2021-12-12T23", 96, "-1781.1"),
    ],
)
def test_the_market_samples_give_their_totals(shared, name, start, values, megawatt_hours):
    found = series((shared / "data/market" / name).read_bytes())
    assert {utc_text(start_of(one.start))[:13] for one in found} == {start}
    assert sum(len(one.injection_w) for one in found) == values
    assert sum(one.energy_wh for one in found) == int(megawatt_hours.replace(".", "")) * 100_000


def test_the_markets_price_files_are_refused_as_such(shared):
    market = shared / "data/market"
    files = [
        *market.glob("omie/marginal*"),
        *market.glob("omie/Precio*"),
        *market.glob("*/*price.xml"),
    ]
    assert len(files) == 5
    for file in files:
        with pytest.raises(PriceFile):
            series(file.read_bytes())
