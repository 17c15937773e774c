import pytest

from tenders.reserves.rules.sharing import pro_rata
from tests.tenders.reserves.markets import (
    BANDS,
    brr,
    brr_offer,
    cleared,
    column,
    secondary,
    tertiary,
)


@pytest.mark.parametrize(
    ("total", "sizes", "shares"),
    [(100, [40, 70, 100], [19, 33, 48]), (50, [30] * 3, [17, 17, 16]), (99, [30, 0], [30, 0])],
)
def test_shares_round_down_and_the_leftover_goes_by_remainder_then_order(total, sizes, shares):
    assert pro_rata(total, sizes) == shares


def test_a_band_auction_shares_the_last_level_and_pays_one_price():
    def offer(name, reason, mw, eur, *blocks):
        blocks = [{"reason": why, "awarded_mw": won} for why, won in blocks]
        fields = ("id", "reason", "awarded_mw", "hourly_amount_eur", "blocks")
        return dict(zip(fields, (name, reason, mw, eur, blocks), strict=True))

    dear, small = "above_reserve_price", "min_block_too_small"
    assert cleared(brr(15)) == {
        "market": "brr",
        "price": "12.00",
        "awarded_mw": "15.0",
        "shortfall_mw": "0.0",
        "repeat_auction_possible": False,
        "offers": [
            offer("A", None, "7.8", "93.60", (None, "6.0"), (None, "1.8"), (dear, "0.0")),
            offer("B", None, "7.2", "86.40", (None, "4.0"), (None, "3.2")),
            offer("C", small, "0.0", "0.00", (small, "0.0")),
        ],
    }


def test_a_minimum_block_is_taken_whole_even_past_the_need():
    result = cleared(brr(8))
    assert column(result, "awarded_mw") == ["6.0", "4.0", "0.0"]
    assert (result["awarded_mw"], result["price"]) == ("10.0", "12.00")


@pytest.mark.parametrize(("need", "repeat"), [(33, True), (32, False)])
def test_an_auction_may_be_repeated_up_to_65_percent(need, repeat):
    result = cleared(brr(need))
    assert (result["awarded_mw"], result["shortfall_mw"]) == ("21.0", f"{need - 21}.0")
    assert result["repeat_auction_possible"] is repeat
    assert cleared(brr(20, brr_offer("A", (13, 1))))["repeat_auction_possible"]


def test_equal_minimum_blocks_go_by_instant_and_then_by_file_position():
    offers = [
        brr_offer(name, (4, 7), at=at)
        for name, at in [("A", "09:30:00Z"), ("B", "10:00:00+01:00"), ("C", "09:00:00Z")]
    ]
    assert column(cleared(brr(4, *offers)), "awarded_mw") == ["0.0", "4.0", "0.0"]


def test_a_later_offer_supersedes_even_if_it_is_invalid():
    result = cleared(
        brr(
            4,
            brr_offer("A", at="09:00:01Z", unit="U"),
            brr_offer("B", (4, 1), unit="U"),
            brr_offer("C", (4, 1), unit="V"),
            brr_offer("D", (3, 1), unit="V"),
        )
    )
    reasons = ["bad_format", "superseded", "superseded", "min_block_too_small"]
    assert (column(result, "reason"), result["price"]) == (reasons, None)


@pytest.mark.parametrize(
    ("blocks", "reason"),
    [
        ([(4, 1), (0, 2)], "bad_format"),
        ([("4.05", 1)], "bad_format"),
        ([(4, "1.001")], "bad_format"),
        ([(4, "-0.01")], "bad_format"),
        ([("4." + "0" * 40 + "1", 1)], "bad_format"),
        ([(3, 1), ("7.1", 99)], "above_max_power"),
        ([(6, 2), ("3.9", 1)], "min_block_too_small"),
        ([(3, 1), (7, 1)], "min_block_too_small"),
        ([("4.000", "-0"), (6, "20.000")], None),
    ],
)
def test_a_band_offer_is_rejected_for_its_first_fault(blocks, reason):
    assert column(cleared(brr(4, brr_offer("A", *blocks, max_mw="10"))), "reason") == [reason]


def test_blocks_past_the_tenth_cheapest_are_dropped():
    blocks = [(1, 30), *[(4, 5)] * 11]
    (listed,) = column(cleared(brr(99, brr_offer("A", *blocks))), "blocks")
    dropped = "too_many_blocks"
    assert [block["reason"] for block in listed] == [dropped, *[None] * 10, dropped]


def test_the_secondary_band_is_cut_to_its_needs_and_filled_by_direction():
    result = cleared(secondary(60, 30, price_cap="180", unit_limits_mw={"UA": "40"}))
    assert result == {
        "market": "secondary",
        "status": "met",
        "price": "25.00",
        "up_mw": "60.0",
        "down_mw": "30.0",
        "offers": [
            {"id": "1", "reason": None, "up_mw": "22.0", "down_mw": "10.0"},
            {"id": "2", "reason": None, "up_mw": "25.3", "down_mw": "13.3"},
            {"id": "3", "reason": None, "up_mw": "12.7", "down_mw": "6.7"},
            {"id": "4", "reason": "bad_ratio", "up_mw": "0.0", "down_mw": "0.0"},
        ],
        "units": [
            {"unit": "UA", "band_mw": "32.0", "amount_eur": "800.00"},
            {"unit": "UB", "band_mw": "38.6", "amount_eur": "965.00"},
            {"unit": "UC", "band_mw": "19.4", "amount_eur": "485.00"},
        ],
    }


@pytest.mark.parametrize(
    ("market", "expected"),
    [
        (secondary(60, 30, BANDS[:1]), ("20.0", "10.0", "short", "10.00")),
        (secondary(88, 44), ("82.0", "40.0", "met", "25.00")),
        (secondary(60, 30, []), ("0.0", "0.0", "short", None)),
        (secondary(20, 10, [("U", 18, 9, 1)]), ("18.0", "9.0", "short", "1.00")),
        (secondary(20, 10, [("U", 21, 10, 1)]), ("21.0", "10.0", "met", "1.00")),
        (secondary(20, 10, [("U", 22, 11, 1)]), ("20.0", "10.0", "met", "1.00")),
    ],
)
def test_secondary_totals_at_the_edges_of_the_ratio_and_the_window(market, expected):
    result = cleared(market)
    assert tuple(result[name] for name in ("up_mw", "down_mw", "status", "price")) == expected


def test_secondary_blocks_are_judged_from_the_cheapest():
    expected = {
        ("A", 2, 1, 9): None,
        ("A", 2, 1, 1): "below_min_band",
        ("A", 8, 4, 5): None,
        ("A", 2, 1, 10): "above_unit_limit",
        ("B", 8, 4, "50.01", "restricted"): "above_price_cap",
        ("B", 8, 4, 50, "restricted"): "restricted",
        ("C", 7, 3, 1): None,
        ("C", "7.1", 3, 1): "bad_ratio",
        ("C", "1.9", "1.1", 2): None,
        ("D", 0, 0, 1): "bad_format",
        ("D", 20, -1, 1): "bad_format",
        ("D", 8, 4, "1.005"): "bad_format",
    }
    market = secondary(60, 30, expected, price_cap="50", unit_limits_mw={"A": "15"})
    assert column(cleared(market), "reason") == list(expected.values())


def test_tertiary_energy_is_paid_at_the_margin_and_automatic_blocks_at_the_day_ahead_price():
    blocks = [("up", 30, 60), ("up", 40, 75), ("up", 20, 55, "indivisible")]
    result = cleared(tertiary(50, 30, [*blocks, ("down", 20, 20), ("down", 25, None)]))
    assert result["up"] == {"price": "75.00", "awarded_mw": "50.0", "shortfall_mw": "0.0"}
    assert result["down"] == {"price": "20.00", "awarded_mw": "30.0", "shortfall_mw": "0.0"}
    assert [tuple(offer.values()) for offer in result["offers"]] == [
        ("1", None, "30.0", "7.500000", "562.50"),
        ("2", None, "20.0", "5.000000", "375.00"),
        ("3", "indivisible", "0.0", "0.000000", "0.00"),
        ("4", None, "20.0", "5.000000", "-100.00"),
        ("5", None, "10.0", "2.500000", "-125.00"),
    ]


def test_down_takes_the_highest_repayment_first_and_prices_may_be_negative():
    blocks = [("down", 9, "-0.05"), ("down", "0.1", 3), ("down", 5, 9, "restricted")]
    result = cleared(tertiary(1, "6.1", blocks, minutes=1))
    assert result["up"] == {"price": None, "awarded_mw": "0.0", "shortfall_mw": "1.0"}
    assert result["down"]["price"] == "-0.05"
    assert column(result, "energy_mwh") == ["0.100000", "0.001667", "0.000000"]
    assert column(result, "amount_eur") == ["0.01", "0.00", "0.00"]


def test_automatic_blocks_alone_set_no_price_and_their_own_is_never_read():
    market = tertiary(1, 0, [("up", 2, None)], minutes=60, day_ahead="2.345")
    market["offers"][0]["price"] = ["not read"]
    result = cleared(market)
    assert (result["up"]["price"], column(result, "amount_eur")) == (None, ["2.35"])
