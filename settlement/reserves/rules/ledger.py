"""Closes one period: who bears what the markets paid (Proc. 21 §5.2.4-5.3).

Everything here is positive when paid to an agent, so a period's amounts and its rounding line add
up to zero. Only `erd_cents` keeps the source's sign: negative when balancing cost money.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Self

from flex.errors import Refusal, gettext_noop
from flex.numbers import rounded
from settlement.reserves.rules import imbalance
from settlement.reserves.rules.energy import worth
from settlement.reserves.rules.imbalance import Deviation
from tenders.reserves.rules.quantities import Exact


class NoConsumption(Refusal):
    pass


class Account(StrEnum):
    """The costs that consumption bears."""

    PDBF = "pdbf"
    EABRS = "eabrs"
    ERC = "erc"


@dataclass(frozen=True)
class Flow:
    """An amount paid to an agent. Imbalances bear one part of it, and consumption the rest."""

    cents: int
    on_imbalances: Fraction
    account: Account = Account.ERC

    @classmethod
    def for_imbalances(cls, cents: int) -> Self:
        """Regulation energy, producers' dispatch penalties and generic units' surcharges."""
        return cls(cents, Fraction(cents))

    @classmethod
    def for_consumption(cls, cents: int, account: Account) -> Self:
        """PDBF restrictions, and the payments and penalties of either band."""
        return cls(cents, Fraction(0), account)

    @classmethod
    def with_overcost(cls, cents: int, account: Account, *, up_wh: int, day_ahead: Exact) -> Self:
        """Later restrictions, tests, commissioning and exceptional band's energy."""
        return cls(cents, worth(up_wh, day_ahead), account)

    @classmethod
    def moved_to_consumption(cls, overcost_cents: int, account: Account) -> Self:
        """The overcost of offsetting commissioning or exceptional band's energy."""
        return cls(0, Fraction(-overcost_cents), account)


@dataclass(frozen=True)
class Imbalance:
    deviation: Deviation
    kd: Decimal
    cents: int


@dataclass(frozen=True)
class Share:
    unit: str
    account: Account
    kc: Decimal
    cents: int


@dataclass(frozen=True)
class Ledger:
    erd_cents: int
    weight_wh: int
    overcost_cents: Fraction
    """c, for each MWh of imbalance."""
    imbalances: Sequence[Imbalance]
    undelivered: Mapping[str, int]
    costs: Mapping[Account, int]
    """What consumption pays in all, by account."""
    shares: Sequence[Share]
    rounding_cents: int


def close(
    *,
    flows: Sequence[Flow],
    deviations: Sequence[Deviation],
    undelivered_wh: Mapping[str, int],
    consumption_wh: Mapping[str, int],
    day_ahead_cents: Exact,
) -> Ledger:
    """Share out a period's flows.

    `undelivered_wh` is instructed less delivered upward energy. It is an imbalance with a line of
    its own, so `deviations` must count only the activations that were delivered.
    """
    everything = [*deviations, *(Deviation(unit, wh) for unit, wh in undelivered_wh.items())]
    energy = worth(sum(one.wh for one in everything), day_ahead_cents)
    erd = rounded(energy - sum(flow.on_imbalances for flow in flows))
    weight = imbalance.weight_wh(everything)
    overcost = imbalance.unit_overcost_cents(erd_cents=erd, weight_wh=weight)
    imbalances = [
        Imbalance(
            one,
            kd,
            -imbalance.imbalance_cents(one, kd=kd, erd_cents=erd, day_ahead_cents=day_ahead_cents),
        )
        for one, kd in zip(deviations, imbalance.kd_factors(everything), strict=False)
    ]
    undelivered = {
        unit: -imbalance.undelivered_cents(
            wh, day_ahead_cents=day_ahead_cents, overcost_cents=overcost
        )
        for unit, wh in undelivered_wh.items()
    }
    justified = sum(Fraction(one.kd) * Fraction(one.deviation.justified) for one in imbalances)
    costs = _costs(flows, left_by_imbalances=-erd * Fraction(justified if weight else 1))
    shares = _shares(costs, consumption_wh)
    amounts = [one.cents for group in (flows, imbalances, shares) for one in group]
    rounding = -sum(amounts) - sum(undelivered.values())
    return Ledger(erd, weight, overcost, imbalances, undelivered, costs, shares, rounding)


def _costs(flows: Sequence[Flow], *, left_by_imbalances: Fraction) -> dict[Account, int]:
    costs = dict.fromkeys(Account, Fraction(0)) | {Account.ERC: left_by_imbalances}
    for flow in flows:
        costs[flow.account] += flow.cents - flow.on_imbalances
    return {account: rounded(cost) for account, cost in costs.items()}


def _shares(costs: Mapping[Account, int], consumption_wh: Mapping[str, int]) -> list[Share]:
    consuming = {unit: wh for unit, wh in consumption_wh.items() if wh > 0}
    if any(costs.values()) and not consuming:
        raise NoConsumption(gettext_noop("No consumption is on record to bear the period’s costs."))
    total = sum(consuming.values())
    factors = {unit: imbalance.factor(Fraction(wh, total)) for unit, wh in consuming.items()}
    return [
        Share(unit, account, kc, -rounded(Fraction(kc) * cost))
        for unit, kc in factors.items()
        for account, cost in costs.items()
        if cost
    ]
