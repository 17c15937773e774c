from dataclasses import replace
from datetime import UTC, datetime

import pytest

from flex.assets.rules import Direction
from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules import restrictions, starts
from tenders.reserves.rules.restrictions import Bounds, Pair, Tag

UP, DOWN, VALUES = Direction.UP, Direction.DOWN, ReserveParameters()
TERMS = starts.Terms(1_200_000, 9000, synchronise_minutes=420, to_minimum_minutes=60)
OFFER = starts.StartOffer(TERMS, replace(TERMS, synchronise_minutes=100))


@pytest.mark.parametrize(
    ("direction", "prices", "kept"),
    [(UP, (40, 55), [500, 100]), (DOWN, (40, 55), [300, 300]), (DOWN, (40, 40), [500, 100])],
)
def test_the_worst_price_is_cut_first_and_then_the_last_listed(direction, prices, kept):
    pairs = [Pair("U", tenths, price) for tenths, price in zip((500, 300), prices, strict=True)]
    trimmed = restrictions.trimmed(pairs, direction=direction, feasible=600)
    assert [pair.tenths for pair in trimmed] == kept


@pytest.mark.parametrize(
    ("is_selling", "direction", "prices"),
    [
        (True, UP, [5100, -2300]),
        (False, DOWN, [6900, -1700]),
        (True, DOWN, [6000, -2000]),
        (False, UP, [6000, -2000]),
    ],
)
def test_default_prices_on_either_side_of_zero(is_selling, direction, prices):
    given = {"is_selling": is_selling, "direction": direction, "values": VALUES}
    found = [restrictions.default_price_cents(day_ahead_cents=p, **given) for p in (6000, -2000)]
    assert found == prices


def test_a_default_pair_fills_only_a_gap():
    def filled(feasible):
        return restrictions.default_pair("U", [Pair("U", 500, 1)], feasible=feasible, price_cents=9)

    assert (filled(600), filled(500)) == (Pair("U", 100, 9, is_default=True), None)


def test_the_cheapest_pairs_are_chosen_and_ties_share():
    pairs = [Pair("A", 100, 50), Pair("B", 100, -5), Pair("C", 300, 50)]
    assert restrictions.chosen(pairs, direction=UP, need_tenths=200) == [25, 100, 75]
    assert restrictions.chosen(pairs, direction=DOWN, need_tenths=200) == [50, 0, 150]


def test_a_network_limit_and_a_tag_bound_what_is_feasible():
    def feasible(direction, other):
        bounds = [Bounds(floor=0, ceiling=500), other]
        return restrictions.feasible_tenths(programme=100, direction=direction, bounds=bounds)

    assert [feasible(UP, Bounds(ceiling=limit)) for limit in (120, 50, None)] == [20, 0, 400]
    raised = restrictions.bounds_of(restrictions.tags_after(UP), programme=100)
    lowered = restrictions.bounds_of(restrictions.tags_after(DOWN), programme=100)
    assert [feasible(way, tag) for tag in (raised, lowered) for way in (UP, DOWN)] == [
        400,
        0,
        0,
        100,
    ]
    assert restrictions.tags_after(UP, thermal_run_above_minimum=True) == {Tag.UDO, Tag.UDL}


def test_start_times_are_limited_and_grow_only_in_a_window():
    def check(first, later, in_window):
        offer = starts.StartOffer(*(replace(TERMS, synchronise_minutes=m) for m in (first, later)))
        starts.check(offer, former=OFFER, in_window=in_window, values=VALUES)

    check(400, 100, in_window=False)
    check(420, 101, in_window=True)
    with pytest.raises(starts.InvalidStartOffer, match="only in the windows"):
        check(400, 101, in_window=False)
    with pytest.raises(starts.InvalidStartOffer, match="at most 480"):
        check(421, 100, in_window=True)
    assert [starts.terms_for(OFFER, earlier_requests=n) for n in (0, 1)] == [TERMS, OFFER.later]


@pytest.mark.parametrize(("minute", "hour"), [(0, 12), (1, 11)])
def test_with_four_hours_of_notice_the_provider_trades_the_ramp(minute, hour):
    def at(*clock):
        return datetime(2025, 6, 2, *clock, tzinfo=UTC)

    given = {"at_minimum": at(12), "terms": TERMS, "values": VALUES}
    assert starts.programmed_from(ordered_at=at(7, minute), **given) == at(hour)
