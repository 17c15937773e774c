"""Seeded markets, thick with ties and invalid blocks, against the laws of any clearing."""

import random
from decimal import Decimal

import pytest

from tests.tenders.reserves.markets import brr, brr_offer, cleared, secondary, tertiary

pytestmark = pytest.mark.parametrize("seed", range(4))
ROUNDS = 100


def mw(chance, least=0):
    return Decimal(chance.randint(least, 120)) / (10 if chance.random() < 0.95 else 100)


def price(chance):
    return chance.choice(["-1", "0", "5", "5", "5.01", "7.005", "12", "12", "20", "20.01"])


def test_band_awards_stay_within_offers_add_up_and_follow_the_merit_order(seed):
    chance = random.Random(seed)
    for _ in range(ROUNDS):
        offers = [
            brr_offer(
                str(n),
                *[(mw(chance, 30), price(chance)) for _ in range(chance.randint(1, 3))],
                at=f"09:0{chance.randint(0, 2)}:00Z",
                unit=str(chance.randint(0, 20)),
            )
            for n in range(12)
        ]
        need = chance.randint(1, 60)
        result = cleared(brr(need, *offers))
        total = offered = 0
        for offer, outcome in zip(offers, result["offers"], strict=True):
            awards = [Decimal(block["awarded_mw"]) for block in outcome["blocks"]]
            assert sum(awards) == Decimal(outcome["awarded_mw"])
            assert sum(awards) == 0 or sum(awards) >= 4
            for block, judged, won in zip(offer["blocks"], outcome["blocks"], awards, strict=True):
                size, asked = 0 if judged["reason"] else Decimal(block["mw"]), block["price"]
                assert 0 <= won <= size
                assert not won or Decimal(asked) <= Decimal(result["price"])
                assert won == size or Decimal(asked) >= Decimal(result["price"])
                total, offered = total + won, offered + size
        assert total == Decimal(result["awarded_mw"]) >= min(need, offered)


def test_secondary_awards_stay_within_offers_and_limits_and_add_up(seed):
    chance = random.Random(seed)
    for _ in range(ROUNDS):
        downs = [mw(chance) for _ in range(20)]
        blocks = [
            (chance.choice("ABCD"), 2 * down + mw(chance) // 4 - 1, down, price(chance))
            for down in downs
        ]
        need = chance.randint(1, 90)
        result = cleared(secondary(2 * need, need, blocks, unit_limits_mw={"A": "30"}))
        for position, name, wanted in ((1, "up_mw", 2 * need), (2, "down_mw", need)):
            awards = [Decimal(offer[name]) for offer in result["offers"]]
            assert sum(awards) == Decimal(result[name]) < Decimal("1.1") * wanted
            for block, offer, won in zip(blocks, result["offers"], awards, strict=True):
                assert 0 <= won <= (0 if offer["reason"] else block[position])
                assert not won or Decimal(block[3]) <= Decimal(result["price"])
        bands = {unit["unit"]: Decimal(unit["band_mw"]) for unit in result["units"]}
        assert sum(bands.values()) == Decimal(result["up_mw"]) + Decimal(result["down_mw"])
        assert bands.get("A", 0) <= 30


def test_tertiary_awards_stay_within_offers_add_up_and_get_no_worse_than_asked(seed):
    chance = random.Random(seed)
    for _ in range(ROUNDS):
        blocks = [
            (chance.choice(["up", "down"]), mw(chance), price(chance) if n % 5 else None)
            for n in range(16)
        ]
        needs = {"up": chance.randint(0, 50), "down": chance.randint(0, 50)}
        result = cleared(tertiary(*needs.values(), blocks, chance.randint(1, 60)))
        for direction, sign in (("up", 1), ("down", -1)):
            side, total, offered = result[direction], 0, 0
            for (way, size, asked), offer in zip(blocks, result["offers"], strict=True):
                if way == direction:
                    won, size = Decimal(offer["awarded_mw"]), 0 if offer["reason"] else size
                    assert 0 <= won <= size
                    if won and asked is not None:
                        assert sign * Decimal(asked) <= sign * Decimal(side["price"])
                    total, offered = total + won, offered + size
            assert total == Decimal(side["awarded_mw"]) == min(needs[direction], offered)
            assert total + Decimal(side["shortfall_mw"]) == needs[direction]
