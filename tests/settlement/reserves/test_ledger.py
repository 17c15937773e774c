import csv
import random
from decimal import Decimal as D
from fractions import Fraction

import pytest

from settlement.reserves.rules import imbalance
from settlement.reserves.rules.imbalance import Deviation
from settlement.reserves.rules.ledger import Account, Flow, NoConsumption, close

MWH = 1_000_000


def closed(flows=(), deviations=(), undelivered=None, consumption=None, price=5000):
    return close(
        flows=flows,
        deviations=deviations,
        undelivered_wh=undelivered or {},
        consumption_wh={"Z": MWH} if consumption is None else consumption,
        day_ahead_cents=price,
    )


def test_imbalances_bear_the_overcost_and_consumption_what_is_justified():
    deviations = [
        Deviation("A", 30 * MWH),
        Deviation("B", -10 * MWH, justified=D("0.5")),
        Deviation("C", 25 * MWH, in_pool=True),
        Deviation("D", -5 * MWH, in_pool=True),
    ]
    ledger = closed([Flow.for_imbalances(320_000)], deviations)
    assert (ledger.erd_cents, ledger.weight_wh) == (-120_000, 60 * MWH)
    assert [(str(one.kd), -one.cents) for one in ledger.imbalances] == [
        ("0.5000000", 210_000),
        ("0.1666667", -40_000),
        ("0.2777778", 158_333),
        ("0.0555556", -18_333),
    ]
    assert [(one.account, one.cents) for one in ledger.shares] == [(Account.ERC, -10_000)]
    assert ledger.rounding_cents == 0


def test_with_no_net_imbalance_consumption_bears_it_all():
    pool = [Deviation("C", MWH, in_pool=True), Deviation("D", -MWH, in_pool=True)]
    ledger = closed([Flow.for_imbalances(700)], pool)
    assert [(one.kd, one.cents) for one in ledger.imbalances] == [(0, -5000), (0, 5000)]
    assert ledger.costs[Account.ERC] == 700


def test_consumption_pays_by_its_share_and_a_later_restriction_only_its_overcost():
    later = Flow.with_overcost(85_000, Account.ERC, up_wh=10 * MWH, day_ahead=5000)
    flows = [Flow.for_consumption(900_000, Account.EABRS), later]
    consumption = {"Y": 100 * MWH, "Z": 5900 * MWH, "idle": 0}
    ledger = closed(flows, [Deviation("A", 10 * MWH)], consumption=consumption)
    assert ledger.costs == {Account.PDBF: 0, Account.EABRS: 900_000, Account.ERC: 35_000}
    assert (str(ledger.shares[0].kc), ledger.shares[0].cents) == ("0.0166667", -15_000)
    assert {share.unit for share in ledger.shares} == {"Y", "Z"}


def test_costs_with_nobody_to_bear_them_are_refused():
    with pytest.raises(NoConsumption):
        closed([Flow.for_consumption(1, Account.PDBF)], consumption={})


def test_undelivered_tertiary_energy_is_valued_at_the_average_price():
    # 10 MWh are bought for 823.20 €, so c = (823.20 - 10 × 25.02) / 10.
    ledger = closed(
        [Flow.for_imbalances(82_320)], [Deviation("A", 8 * MWH)], {"U": 2 * MWH}, None, 2502
    )
    assert ledger.overcost_cents == 5730
    assert (ledger.undelivered, ledger.rounding_cents) == ({"U": -16_464}, 0)
    prices = imbalance.average_prices(day_ahead_cents=2502, overcost_cents=5730)
    assert prices == (-3228, -8232)


def test_an_unclosed_generic_unit_owes_a_surcharge():
    given = {"wh": -4 * MWH, "day_ahead_cents": 5000}
    owed = [imbalance.generic_unit_cents(times=D(times), **given) for times in ("1.5", "3")]
    assert owed == [30_000, 60_000]


def test_the_twenty_published_imbalance_prices(shared):
    with (shared / "data/reserves/table_3_3_imbalance_prices.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 10
    for row in rows:
        price, overcost, *published = (
            Fraction(row[f"{name}_eur_mwh"] or 0) * 100
            for name in ("day_ahead", "unit_overcost", "excess", "deficit")
        )
        prices = imbalance.average_prices(day_ahead_cents=price, overcost_cents=overcost)
        assert list(prices) == published


@pytest.mark.parametrize("seed", range(4))
def test_a_period_sums_to_zero_and_rounding_stays_within_a_cent_an_item(seed):
    chance = random.Random(seed)

    def wh():
        return chance.choice([0, chance.randint(-20 * MWH, 20 * MWH)])

    def flow(price):
        cents, account = chance.randint(-200_000, 500_000), chance.choice(list(Account))
        return chance.choice(
            [
                Flow.for_imbalances(cents),
                Flow.for_consumption(cents, account),
                Flow.with_overcost(cents, account, up_wh=wh(), day_ahead=price),
                Flow.moved_to_consumption(cents, account),
            ]
        )

    for _ in range(150):
        price = chance.randint(-2000, 20_000)
        flows = [flow(price) for _ in range(chance.randint(0, 6))]
        deviations = [
            Deviation(str(n), wh(), D(chance.choice(["0", "0.37", "1"])), chance.random() < 0.4)
            for n in range(chance.randint(0, 7))
        ]
        consumption = {str(n): chance.randint(1, 90 * MWH) for n in range(chance.randint(1, 7))}
        ledger = closed(flows, deviations, {"U": wh()}, consumption, price)
        items = [one.cents for group in (flows, ledger.imbalances, ledger.shares) for one in group]
        items += ledger.undelivered.values()
        assert sum(items) + ledger.rounding_cents == 0
        assert abs(ledger.rounding_cents) <= len(items)
