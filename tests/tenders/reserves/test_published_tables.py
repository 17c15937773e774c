"""The tables of J. M. O. Damião's thesis (ISEL, 2015). It publishes no needs; these are assumed."""

import csv
from decimal import Decimal

import pytest

from tests.tenders.reserves.markets import cleared, secondary


@pytest.fixture
def table(shared):
    def read(name):
        with (shared / "data" / "reserves" / f"{name}.csv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture
def clear(table):
    def run(name, up, down):
        rows = table(f"table_{name}_secondary_offers")
        blocks = [(r["unit"], r["up_mw"], r["down_mw"], r["price_eur_mw"]) for r in rows]
        limits = {r["unit"]: r["regulation_band_mw"] for r in table("annex_1_units")}
        limits = {unit: mw for unit, mw in limits.items() if mw}
        return blocks, cleared(secondary(up, down, blocks, unit_limits_mw=limits))

    return run


def bands(result):
    return {unit["unit"]: unit["band_mw"] for unit in result["units"]}


def test_hour_22_of_4_november_2012_clears_as_published_but_for_one_swap(clear):
    _, result = clear("5_5", "186.4", "93.2")
    assert result["price"] == "59.83"
    # The thesis gives RIBATE1's 120 MW to PICOTE4, which has no offer in its excerpt.
    expected = {"AGUIEI": "56.1", "RPG02": "37.5", "BEMPOS4": "66.0", "RIBATE1": "120.0"}
    assert bands(result) == expected
    assert {"unit": "AGUIEI", "band_mw": "56.1", "amount_eur": "3356.46"} in result["units"]


@pytest.mark.parametrize("down", ["79", "100", "121.7"])
def test_that_price_does_not_hang_on_the_assumed_need(clear, down):
    _, result = clear("5_5", 2 * Decimal(down), down)
    assert (result["price"], bands(result)["AGUIEI"]) == ("59.83", "56.1")


@pytest.mark.parametrize(("name", "count", "total"), [("3_1", 14, "634.5"), ("4_1", 7, "387")])
def test_the_other_published_offers_are_valid(clear, name, count, total):
    blocks, result = clear(name, 180, 90)
    valid = [b for b, offer in zip(blocks, result["offers"], strict=True) if not offer["reason"]]
    assert len(valid) == count
    assert sum(Decimal(up) + Decimal(down) for _, up, down, _ in valid) == Decimal(total)


def test_table_3_1_has_the_published_winner_and_loser(clear):
    _, result = clear("3_1", 180, 90)
    assert (result["up_mw"], result["down_mw"], result["price"]) == ("179.0", "89.5", "69.37")
    assert {"BEMPOS4", "CBODE"} & set(bands(result)) == {"BEMPOS4"}
