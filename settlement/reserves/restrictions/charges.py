"""Values what was ordered, as items of one market day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction

from flex.assets.rules import Direction
from flex.numbers import rounded
from settlement.reserves.rules import restrictions as rules
from settlement.reserves.rules.energy import settled_wh, worth
from settlement.reserves.rules.items import Charge, Heading, Item, Slot, Wait, figures, waiting
from settlement.reserves.rules.ledger import Account, Flow
from tenders.reserves.restrictions.models import Origin, RestrictionAward, Stage, ThermalOrder
from tenders.reserves.restrictions.standing import Versions
from tenders.reserves.rules.restrictions import Pair
from tenders.reserves.rules.starts import Terms

_HEADINGS: Mapping[str, Heading] = {
    Stage.PDBF: Heading.RESTRICTION_PDBF,
    Stage.PDVD: Heading.RESTRICTION_PDVD,
    Stage.PHF: Heading.RESTRICTION_PHF,
}
Value = tuple[int, str, dict[str, int | str]]
"""Cents, the formula's key and its inputs."""


class Valuer:
    def __init__(self, slots: Sequence[Slot], versions: Versions) -> None:
        self._slots, self._versions = slots, versions
        self._slot_at = {quarter: slot for slot in slots for quarter in slot.span}
        prices = [slot.day_ahead for slot in slots if slot.day_ahead is not None]
        self._mean = Fraction(sum(prices), len(slots)) if len(prices) == len(slots) else None

    def award(self, award: RestrictionAward) -> Charge:
        need, slot = award.restriction, self._slot_at[award.start]
        pair = Pair(award.unit.code, award.tenths, award.price_cents)
        wh = rules.pair_wh(pair, minutes=slot.minutes) * (1 if need.direction == "up" else -1)
        is_unoffered = award.origin == Origin.UNOFFERED
        value = self._at_mean(wh) if is_unoffered else _at_pair(award, pair, slot, wh)
        heading, part = _HEADINGS[need.stage], str(award.pk)
        charge = _charge(pair.unit, slot, heading, part, value, stage=need.stage, wh=wh)
        is_held = self._versions.hold(
            award.unit_id, award.start, stage=need.stage, ordered_at=need.ordered_at
        )
        return replace(charge, moved_wh=0 if is_held else wh)

    def run(self, order: ThermalOrder) -> Iterator[Charge]:
        """Yield the programmed energy, at the variable term or else at the day's mean price."""
        added, terms = dict(zip(order.programmed, order.added_w, strict=True)), order.terms
        heading = Heading.THERMAL_START if terms else Heading.RESTRICTION_PDVD
        for slot in self._slots:
            summed = sum(added.get(quarter, 0) for quarter in slot.span)
            if wh := settled_wh(Fraction(summed, 4), minutes=slot.minutes):
                value = _at_variable_term(wh, terms) if terms else self._at_mean(wh)
                code, part = order.unit.code, f"run_{order.pk}"
                charge = _charge(code, slot, heading, part, value, stage=order.stage, wh=wh)
                is_held = self._versions.hold(
                    order.unit_id, slot.span.start, stage=order.stage, ordered_at=order.ordered_at
                )
                yield replace(charge, moved_wh=0 if is_held else wh)

    def start(
        self, order: ThermalOrder, terms: Terms, gap_w: Sequence[int | None]
    ) -> Iterator[Charge]:
        """Yield this day's shares of the fixed term, or of a cancelled start's cost."""
        if order.cancelled_at and order.cancelled_at <= order.under_way_at:
            return
        step, first = order.market_day.minutes // 15, order.programmed.start
        quarters = range(first - first % step, order.end, step)
        shares = _fixed_shares(order, terms, len(quarters), gap_w)
        code, heading = order.unit.code, Heading.THERMAL_START
        for index, quarter in enumerate(quarters):
            if slot := self._slot_at.get(quarter):
                value = shares if isinstance(shares, Wait) else shares[index]
                part = f"fixed_{order.pk}_{index + 1}"
                yield _charge(code, slot, heading, part, value, stage=order.stage, wh=0)

    def _at_mean(self, wh: int) -> Value | Wait:
        if self._mean is None:
            return Wait.PRICE
        inputs = figures(energy_wh=wh, mean_price=self._mean)
        return rounded(worth(wh, self._mean)), "restriction_unoffered", inputs


def _at_pair(award: RestrictionAward, pair: Pair, slot: Slot, wh: int) -> Value:
    direction, marginal = Direction(award.restriction.direction), None
    formula = "restriction_default" if award.origin == Origin.DEFAULT else "restriction_pair"
    if award.restriction.stage == Stage.PHF:
        marginal = slot.up if direction == Direction.UP else slot.down
    cents = rules.pair_cents(
        pair, direction=direction, minutes=slot.minutes, marginal_cents=marginal
    )
    inputs = figures(
        energy_wh=wh,
        pair_price=pair.price_cents,
        marginal_price=marginal,
        day_ahead_price=award.day_ahead_cents,
    )
    return cents, formula if marginal is None else f"restriction_phf_{direction}", inputs


def _at_variable_term(wh: int, terms: Terms) -> Value:
    inputs = figures(energy_wh=wh, variable_price=terms.variable_cents)
    return rules.variable_cents(wh=wh, terms=terms), "thermal_variable", inputs


def _fixed_shares(
    order: ThermalOrder, terms: Terms, periods: int, gap_w: Sequence[int | None]
) -> list[Value] | Wait:
    inputs = figures(fixed_cents=terms.fixed_cents, run_periods=periods)
    if order.cancelled_at:
        elapsed = (order.cancelled_at - order.under_way_at) // timedelta(minutes=1)
        shares = rules.cancelled_shares(terms, periods=periods, elapsed_minutes=elapsed)
        inputs |= figures(
            elapsed_minutes=elapsed,
            synchronise_minutes=terms.synchronise_minutes,
            start_cents=sum(shares),
        )
        return _spread(shares, "thermal_cancelled", inputs)
    if order.synchronised is None:
        return Wait.SYNCHRONISATION
    known = [watts for watts in gap_w if watts is not None]
    if order.synchronised and len(known) < len(gap_w) and min(known, default=1) > 0:
        return Wait.PROGRAMME
    shares = rules.fixed_shares(
        terms, periods=periods, synchronised=order.synchronised, gap_programme_wh=known
    )
    waived = "thermal_kept_running" if order.synchronised else "thermal_failed"
    formula = "thermal_fixed" if sum(shares) == terms.fixed_cents else waived
    return _spread(shares, formula, inputs)


def _spread(shares: list[int], formula: str, inputs: dict[str, int | str]) -> list[Value]:
    """With spare cents, no plain division gives a share, so its formula shows none."""
    formula = formula if min(shares) == max(shares) else f"{formula}_uneven"
    return [(cents, formula, inputs) for cents in shares]


def _charge(
    unit: str, slot: Slot, heading: Heading, part: str, value: Value | Wait, *, stage: str, wh: int
) -> Charge:
    """Consumption bears a PDBF amount whole, and only the overcost of a later one."""
    if isinstance(value, Wait):
        return waiting(unit, slot, heading, value, part=part)
    item = Item(unit, slot.number, heading, *value, part)
    if stage == Stage.PDBF:
        return Charge(item, Flow.for_consumption(value[0], Account.PDBF))
    if slot.day_ahead is None:
        return waiting(unit, slot, heading, Wait.PRICE, part=part)
    return Charge(
        item, Flow.with_overcost(value[0], Account.ERC, up_wh=wh, day_ahead=slot.day_ahead)
    )
