import io
from datetime import date

import pytest
import xlsxwriter

from flex.errors import Refusal
from tenders.reserves.analysis.imports.reading import read_file
from tests.factories.analysis import FILES, OFFER_HEADINGS

DAY = date(2012, 11, 29)
CLEAN = {DAY: [[20, "RIO", 123, 61, 5983]]}


def read(content, kind="offers", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_file(data, name="f", kind=kind, **options)


def workbook(*rows):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "dd-mm-yyyy"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        OFFER_HEADINGS + "29-11-2012;20;RIO;12,3;6,1;59,83",
        "Ofertas\n\n" + OFFER_HEADINGS + "29 nov 2012;20; rio ;12,30;6,1;59,83 €\n;;;;;\n",
        "date,hour,unit,up_mw,down_mw,price_eur_mw\n11/29/2012,20,RIO,12.3,6.1,59.830\n",
        (OFFER_HEADINGS + "2012-11-29;20;RIO;12.3;6.1;59.83").replace(";", "\t").encode("utf-16"),
        workbook(["REN"], OFFER_HEADINGS.strip().split(";"), [DAY, 20, "RIO", 12.3, 6.1, 59.83]),
    ],
)
def test_offers_read_the_same_however_they_were_saved(content):
    contents = read(content)
    assert (contents.days, contents.warnings) == (CLEAN, [])


def test_fuel_and_co2_workbooks_have_two_title_rows_and_may_lack_a_quote():
    fuel = workbook(*(line.split(";") for line in FILES["fuel"].splitlines()))
    assert read(fuel, "fuel").days == {
        date(2012, 1, 9): [["2.92", "110.1", "1.28"]],
        date(2012, 1, 13): [["3", None, "1.25"]],
    }
    assert read(FILES["co2"], "co2").days == {date(2012, 1, 9): [["6.51", "3.76"]]}


def test_a_date_with_two_readings_has_its_day_first_and_a_warning_unless_told():
    content = OFFER_HEADINGS + "01-11-2012;1;RIO;2;1;5"
    assumed, told = read(content), read(content, order="mdy")
    assert list(assumed.days) == [date(2012, 11, 1)]
    assert "“01-11-2012” was read with its day first" in str(assumed.warnings[0])
    assert (list(told.days), told.warnings) == ([date(2012, 1, 11)], [])


def test_a_mark_with_two_readings_is_settled_by_other_columns_or_by_the_user():
    row = OFFER_HEADINGS + "29-11-2012;20;RIO;%s;6;1.250"
    assert read(row % "12.3").days[DAY][0][-1] == 125
    assert read(row % "12", decimal="comma").days[DAY][0][-1] == 125_000
    with pytest.raises(Refusal, match="may stand for decimals or for thousands"):
        read(row % "12")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("29-11-2012;25;RIO;2;1;5", "row 3: there is no period 25 on 2012-11-29, which has 24"),
        ("25-03-2012;24;RIO;2;1;5", "which has 23"),
        ("29-11-2012;0;RIO;2;1;5", "no period 0"),
        ("31-11-2012;1;RIO;2;1;5", "“31-11-2012” is not a date"),
        ("29-11-2012 23:00;1;RIO;2;1;5", "without a time"),
        (";1;RIO;2;1;5", "“DATA” is empty"),
        ("29-11-2012;1;Total;2;1;5", "“Total” is not a code"),
        ("29-11-2012;1;;2;1;5", "“UFISICA” is empty"),
        ("29-11-2012;1;RIO;2;1;", "“PRECO” is empty"),
        ("29-11-2012;1;RIO;-2;1;5", "is outside"),
        ("29-11-2012;1;RIO;2,25;1;5", "too many decimals"),
        ("29-11-2012;1;RIO;dois;1;5", "is not a number"),
        ("29-11-2012;1;RIO;2,5;1.5;5", "another decimal mark"),
        (f"29-11-2012;1;{'R' * 41};2;1;5", "up to 40 characters"),
    ],
)
def test_a_bad_row_is_refused_with_its_place_and_cause(row, cause):
    with pytest.raises(Refusal, match=cause):
        read(f"{OFFER_HEADINGS}28-10-2012;25;RIO;2;1;5\n{row}\n")


def test_a_file_of_another_kind_is_told_the_headings_that_it_lacks():
    with pytest.raises(Refusal, match="Date / Data, Period / Período, Unit / Unidade"):
        read(FILES["co2"])


def test_offers_cannot_pass_for_clearing_prices():
    with pytest.raises(Refusal, match="repeats the period of row"):
        read(FILES["offers"], "prices")


def test_hours_that_are_said_to_be_quarter_hours_bring_a_warning():
    contents = read(OFFER_HEADINGS + "29-11-2012;20;RIO;2;1;5", minutes=15)
    assert "none is above 25" in str(contents.warnings[0])


def test_the_last_row_of_a_unit_counts_and_efficiency_is_a_share_or_a_percentage():
    contents = read("unit,max_mw,efficiency\nA,1,0.5\nB,2,0.36\nA,3,55\n", "units")
    rows = [(row[0], row[5], row[7]) for row in contents.days[None]]
    assert rows == [("A", 30, "0.55"), ("B", 20, "0.36")]
    assert "the last counts: A" in str(contents.warnings[0])
