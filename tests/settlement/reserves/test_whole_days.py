"""Seeded days with everything in them, and the published imbalance prices."""

import csv
import random
import re
from collections import Counter
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from flex.batches import grouped
from flex.calendar.rules import Days, Period
from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from settlement.reserves.earnings.explanation import Explanation
from settlement.reserves.inputs.wording import KINDS
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.results.formulas import FORMULAS
from settlement.reserves.results.queries import current_on
from settlement.reserves.results.wording import HEADINGS, WAITS
from settlement.reserves.rules.day import Activation, Day, Reports, Unit
from settlement.reserves.rules.items import Heading, Slot, Wait
from settlement.reserves.rules.reported import MEASURES, Reported
from settlement.reserves.rules.settle import settle as settle_inputs
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.secondary.models import ExceptionalBand
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import (
    a_day,
    a_reserve_unit,
    a_unit_programme,
    call,
    cleared,
    offer_band,
    offer_reserve,
)
from tests.factories.reserve_results import NOW, a_held_band, an_entry, ledger_of, settle, store

FLEET = {
    "HYDRO1": (120, {"balance_area": "NORTH"}),
    "HYDRO2": (90, {"balance_area": "NORTH"}),
    "GAS": (200, {}),
    "MILL": (-20, {"activity": "consumption"}),
    "SHOPS": (-250, {"activity": "retail", "in_pool": True}),
    "HOMES": (-140, {"activity": "retail", "in_pool": True}),
}


def a_random_day(provider, dice, when, minutes):
    day, numbers = a_day(when, minutes), range(1, len(periods_of(when, minutes)) + 1)
    stored_prices(when, [dice.randint(-2000, 15_000) for _ in numbers])
    units = {code: a_reserve_unit(provider, code, **more) for code, (_, more) in FLEET.items()}
    generic, entries = a_reserve_unit(provider, "GENERIC", activity="generic"), []

    def tell(kind, unit, least, most, *, places=3, chance=1):
        for number in numbers:
            value = dice.randint(int(least * 10**places), int(most * 10**places))
            value = Decimal(value * (dice.random() < chance)).scaleb(-places)
            entries.append(an_entry(kind, unit, value, number, minutes=minutes, day=when))

    for code, (mw, _) in FLEET.items():
        unit, energy = units[code], mw * minutes / 60
        a_unit_programme(unit, mw, when)
        tell("metered_energy", unit, *sorted((0.8 * energy, 1.2 * energy)))
        tell("justified_fraction", unit, 0, 1, chance=0.2)
        tell("loss_factor", unit, 0, 0.1)
        if mw > 0:
            tell("control_signal", unit, 0.9 * energy, 1.1 * energy)
            tell("breach_share", unit, 0, 1, chance=0.2)
            offer_band(day, unit, *((n, 20, 10, dice.randint(5, 60)) for n in numbers[::2]))
        ways = ("up", "down") if mw > 0 else ("up",)
        blocks = [
            (n, way, dice.randint(6, 14), dice.randint(-10, 120)) for n in numbers for way in ways
        ]
        offer_reserve(day, unit, *blocks)
    for kind, least, most in (
        ("max_power", 100, 140),
        ("min_power", 80, 100),
        ("base_power", 90, 130),
    ):
        for code in ("HYDRO1", "HYDRO2", "GAS"):
            tell(kind, units[code], least, most)
    tell("signal_ignored", None, 0, 1, places=0)
    tell("justified_fraction", generic, 0, 0)
    for name in ("test", "commissioning"):
        tell(f"{name}_energy", units["GAS"], -3, 3, chance=0.1)
        tell(f"{name}_amount", units["GAS"], -300, 300, places=2, chance=0.1)
    tell("dispatch_penalty", units["GAS"], 0, 500, places=2, chance=0.1)
    tell("relay_energy", units["MILL"], 0, 2, chance=0.1)
    for kind in ("open_day_ahead", "open_intraday"):
        tell(kind, generic, -2, 2, chance=0.2)
    for kind in ("commissioning_overcost", "exceptional_overcost"):
        tell(kind, None, 0, 200, places=2, chance=0.3)
    tell("relay_failed", None, 1, 1, places=0)
    tell("communications_uptime", None, 0.8, 1)
    store(*entries)
    a_held_band(units["MILL"], when, when, 97, 1237)
    cleared(day)
    for span in day.periods[1:6:2]:
        ExceptionalBand.objects.create(
            market_day=day,
            unit=units["GAS"],
            start=span.start,
            end=span.end,
            up_tenths=200,
            down_tenths=100,
            marginal_cents=4000,
            cents=138_000,
            assigned_at=NOW,
            redispatch_wh=dice.randint(-5000, 5000) * 1000,
        )
    for hour in sorted(dice.sample(range(22), 8)):
        way, start = dice.choice(("up", "down")), 60 * hour + dice.randint(0, 50)
        call(day, way, dice.randint(5, 30), minute=start, minutes=dice.randint(5, 60))


def recomputed(item):
    """Work the arithmetic that a provider is shown, from the inputs that it is shown."""
    values = {
        name: INPUTS[name].exact(stored) / (100 if INPUTS[name].unit == "%" else 1)
        for name, stored in item.inputs.items()
    }
    values |= {f"abs_{name}": abs(value) for name, value in values.items()}
    text = FORMULAS[item.formula].arithmetic.translate(str.maketrans("−×;", "-*,"))
    return rounded(100 * eval(re.sub("[{}]", "", text), values))


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("seed", "when", "minutes"),
    [(1, date(2025, 3, 30), 60), (2, date(2025, 10, 26), 15), (3, date(2025, 12, 31), 60)],
)
def test_every_period_sums_to_zero_and_every_item_recomputes(provider, seed, when, minutes):
    a_random_day(provider, random.Random(seed), when, minutes)
    assert settle(Days(when, when)).failed == []
    items = [item for result in current_on(Days(when, when)) for item in result.items]
    by_period, balances = grouped((item.period, item) for item in items), ledger_of(when).balances
    assert len(balances) == len(by_period) == len(periods_of(when, minutes))
    for balance in balances:
        own = by_period[balance.period]
        assert sum(item.cents for item in own) + balance.rounding_cents == 0
        assert abs(balance.rounding_cents) <= len(own)
    assert len({item.heading for item in items}) >= 16
    assert max(Counter((item.unit, item.key) for item in items).values()) == 1
    for item in items:
        if Explanation(item, barred_cpes=()).working:
            assert recomputed(item) == item.inputs.get("hour_cents", item.cents), item


def test_every_heading_reason_and_kind_has_its_words():
    assert (list(HEADINGS), set(WAITS)) == (list(Heading), set(Wait))
    assert set(KINDS) == set(MEASURES) == set(Reported)


def table(shared, name):
    with (shared / "data" / "reserves" / name).open() as file:
        return [
            {key: Decimal(text or 0) for key, text in row.items() if key != "date"}
            for row in csv.DictReader(file)
        ]


def an_hour(day_ahead, activations, deficit_wh):
    """One producer delivers its activations, and one consumer is the whole imbalance."""
    span = Period(0, 4)
    zeros = dict.fromkeys(span, 0)
    reports = Reports({Reported.LOSS_FACTOR: zeros, Reported.JUSTIFIED: zeros})
    moved = dict.fromkeys(span, sum(one.wh for one in activations))
    units = [
        Unit("GEN", phf_w=zeros, metered_w=moved, activations=activations),
        Unit(
            "LOAD",
            consumes=True,
            phf_w=dict.fromkeys(span, -(10**10)),
            reports=reports,
            metered_w=dict.fromkeys(span, -(10**10) - deficit_wh),
        ),
    ]
    slot = Slot(1, span, Fraction(100 * day_ahead))
    return settle_inputs(Day([slot], ReserveParameters(), units)).balances[0].inputs


def test_the_twenty_published_imbalance_prices_follow_from_their_unit_overcost(shared):
    rows = table(shared, "table_3_3_imbalance_prices.csv")
    for row in rows:
        price = int(100 * (row["day_ahead_eur_mwh"] + row["unit_overcost_eur_mwh"]))
        found = an_hour(row["day_ahead_eur_mwh"], [Activation(0, "", 10**6, price, price)], 10**6)
        assert found["excess_price"] == 100 * row["excess_eur_mwh"]
        assert -found["deficit_price"] == 100 * row["deficit_eur_mwh"]
    assert len(rows) == 10


def test_the_published_total_overcost_agrees_in_only_six_of_ten_hours(shared):
    agreeing = []
    for energy, row in zip(
        table(shared, "table_3_2_regulation_energy.csv"),
        table(shared, "table_3_3_imbalance_prices.csv"),
        strict=True,
    ):
        activations, slack = [], 0
        for way, sign in (("up", 1), ("down", -1)):
            mwh = sign * (energy[f"secondary_{way}_mwh"] + energy[f"tertiary_{way}_mwh"])
            price = 100 * energy[f"price_{way}_eur_mwh"]
            activations.append(
                Activation(0, way, int(mwh * 10**6), int(price), rounded(mwh * price))
            )
            # Each of the two energies is printed to 0.1 MWh.
            slack += abs(price - 100 * row["day_ahead_eur_mwh"]) / 10 if mwh else 0
        found = an_hour(row["day_ahead_eur_mwh"], activations, sum(one.wh for one in activations))
        if abs(-found["erd_cents"] - 100 * row["total_overcost_eur"]) <= slack:
            agreeing.append(row["hour"])
    assert agreeing == [3, 4, 5, 6, 7, 8]
