"""The tables of ISEL 2015, imported as they are and read from the analyser's pages."""

import csv
from decimal import Decimal

import pytest

from tests.factories.analysis import imported


@pytest.fixture
def table(shared, db):
    def store(kind, name):
        path = next((shared / "data/reserves").glob(f"{name}_*"))
        imported(kind, path.read_bytes())
        return list(csv.DictReader(path.read_text().splitlines()))

    return store


def column(rows, index):
    return [row.split(",")[index] for row in rows]


def test_table_4_4_gives_aguieiras_curve(table, numbers):
    table("offers", "table_4_4")
    rows = numbers("curves")
    assert " ".join(column(rows, 3)) == "18.4 29.3 36.5 40.1 43.7 47.3 50.9 54.5 58.1 61.7 62.8"
    assert [column(rows, 4)[n] for n in (0, 1, -1)] == ["0.00", "13.00", "91.00"]


def test_table_4_1_has_seven_blocks_of_387_mw(table, numbers):
    table("offers", "table_4_1")
    totals = column(numbers("market"), 2)
    assert (len(totals), totals[-1]) == (7, "387.0")


def test_area_adouint_has_462_mw_of_band_and_1509_of_capacity(table, look):
    table("offers", "table_4_1")
    table("units", "annex_1")
    table("units", "annex_2")
    figures = dict(look("area", area="ADOUINT").context["study"].figures)
    assert figures == {"Capacity": "1,509\xa0MW", "Regulation band": "462\xa0MW"}


def test_the_co2_spread_is_as_printed_and_coal_costs_40_46(table, numbers):
    imported()
    imported("units")
    table("fuel", "table_4_2")
    printed = table("co2", "table_4_3")
    rows = {row[:10]: row.split(",") for row in numbers("costs", units="CARVAO")}
    assert [Decimal(rows[one["date"]][5]) for one in printed] == [
        Decimal(one["spread_eur_t"]) for one in printed
    ]
    assert rows["2012-01-09"][6] == "40.46"


def test_the_award_that_table_5_5_cannot_explain_is_reported(table, look, numbers):
    table("offers", "table_5_5")
    table("awards", "table_5_6")
    imported("prices", "date,hour,price\n2012-11-04,22,59.83\n")
    assert look("market").context["study"].notes == [
        "PICOTE4 was awarded 120 MW more than it is known to have offered."
    ]
    assert numbers("awards")[21] == "2012-11-04,22,242.1,37.5,279.6,,59.83"
