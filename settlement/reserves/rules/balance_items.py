"""Closes a period: its imbalances, consumption's shares and the rounding line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from settlement.reserves.rules import ledger
from settlement.reserves.rules.day import Day, Unit
from settlement.reserves.rules.energy import settled_wh
from settlement.reserves.rules.imbalance import Deviation
from settlement.reserves.rules.items import Balance, Charge, Heading, Item, Slot, Wait, figures
from settlement.reserves.rules.ledger import Account, Flow, Ledger
from settlement.reserves.rules.positions import Position, instructed_wh
from settlement.reserves.rules.reported import Reported

_SHARES = {
    Account.PDBF: Heading.SHARE_PDBF,
    Account.EABRS: Heading.SHARE_EABRS,
    Account.ERC: Heading.SHARE_ERC,
}
_OFFSETS = (
    (Heading.COMMISSIONING, Reported.COMMISSIONING_OVERCOST, Account.ERC),
    (Heading.EXCEPTIONAL_ENERGY, Reported.EXCEPTIONAL_OVERCOST, Account.EABRS),
)


@dataclass(frozen=True)
class _Standing:
    unit: Unit
    position: Position
    deviation_wh: int
    undelivered_wh: int
    justified: Fraction | None

    @property
    def deviation(self) -> Deviation:
        share = self.justified or Fraction(0)
        justified = Decimal(share.numerator) / share.denominator
        return Deviation(self.unit.code, self.deviation_wh, justified, self.unit.in_pool)

    @property
    def consumed_wh(self) -> int:
        return max(-self.position.metered_wh, 0) if self.unit.consumes else 0


def close_period(
    slot: Slot, day: Day, charges: Sequence[Charge], positions: Mapping[str, Position | Wait]
) -> tuple[list[Item], Balance]:
    """`charges` are the period's other amounts. One that is pending holds back all of these."""
    penalised = {one.item.unit for one in charges if one.item.heading == Heading.DISPATCH_MISSED}
    standings = {
        unit.code: _standing(unit, slot, position, penalised=unit.code in penalised)
        for unit in day.units
        if isinstance(position := positions[unit.code], Position)
    }
    missing = [(code, lack) for code, lack in positions.items() if isinstance(lack, Wait)]
    missing += [
        (code, Wait.JUSTIFIED)
        for code, one in standings.items()
        if one.deviation_wh and one.justified is None
    ]
    missing += _lacks(slot, day, charges)
    if not missing and slot.day_ahead is not None:
        try:
            return _closed(slot, day, charges, standings, slot.day_ahead)
        except ledger.NoConsumption:
            missing = [("", Wait.CONSUMPTION)]
    missing = [one for one in missing if one[1] != Wait.OTHERS] or missing
    items = list(_held_back(slot, day, charges, standings, missing))
    return items, Balance(slot.number, tuple(dict.fromkeys(missing)))


def _standing(unit: Unit, slot: Slot, position: Position, *, penalised: bool) -> _Standing:
    """The penalty for a missed dispatch repays the energy, so none is left undelivered."""
    undelivered = 0 if penalised else position.instructed_wh - position.delivered_wh
    return _Standing(
        unit,
        position,
        settled_wh(position.deviation_wh, minutes=slot.minutes),
        undelivered and settled_wh(undelivered, minutes=slot.minutes),
        unit.reports.fraction(Reported.JUSTIFIED, slot.span),
    )


def _lacks(slot: Slot, day: Day, charges: Sequence[Charge]) -> Iterator[tuple[str, Wait]]:
    if slot.day_ahead is None:
        yield "", Wait.PRICE
    for item in (charge.item for charge in charges):
        if item.pending:
            yield "" if item.pending == Wait.PRICE else item.unit, item.pending
    headings = {charge.item.heading for charge in charges}
    for heading, kind, _ in _OFFSETS:
        if heading in headings and day.system.total(kind, slot.span) is None:
            yield "", Wait.OVERCOST


def _held_back(
    slot: Slot,
    day: Day,
    charges: Sequence[Charge],
    standings: Mapping[str, _Standing],
    missing: Sequence[tuple[str, Wait]],
) -> Iterator[Item]:
    first_lack = dict(reversed(missing))
    accounts = {Account.ERC} | {charge.flow.account for charge in charges if charge.flow}
    for unit in day.units:
        known = standings.get(unit.code)
        headings = [Heading.IMBALANCE] if known is None or known.deviation_wh else []
        if known.undelivered_wh if known else instructed_wh(unit, slot):
            headings.append(Heading.UNDELIVERED)
        if unit.consumes and (known is None or known.consumed_wh):
            headings += [heading for account, heading in _SHARES.items() if account in accounts]
        reason = first_lack.get(unit.code) or first_lack.get("", Wait.OTHERS)
        yield from (Item(unit.code, slot.number, one, None, pending=reason) for one in headings)


def _closed(
    slot: Slot,
    day: Day,
    charges: Sequence[Charge],
    standings: Mapping[str, _Standing],
    day_ahead: Fraction,
) -> tuple[list[Item], Balance]:
    offsets = [
        Flow.moved_to_consumption(day.system.events(kind, slot.span), account)
        for _, kind, account in _OFFSETS
    ]
    consumption = {code: one.consumed_wh for code, one in standings.items()}
    closed = ledger.close(
        flows=[*(charge.flow for charge in charges if charge.flow), *offsets],
        deviations=[one.deviation for one in standings.values() if one.deviation_wh],
        undelivered_wh={
            c: one.undelivered_wh for c, one in standings.items() if one.undelivered_wh
        },
        consumption_wh=consumption,
        day_ahead_cents=day_ahead,
    )
    everyone = sum(consumption.values())
    items = [*_imbalances(slot, closed, standings), *_shares(slot, closed, standings, everyone)]
    inputs = figures(
        day_ahead_price=day_ahead,
        up_price=slot.up,
        down_price=slot.down,
        erd_cents=closed.erd_cents,
        weight_wh=closed.weight_wh,
        overcost_price=closed.overcost_cents,
        excess_price=day_ahead - closed.overcost_cents,
        deficit_price=day_ahead + closed.overcost_cents,
        all_consumed_wh=everyone,
        **{f"{account}_cents": cost for account, cost in closed.costs.items()},
    )
    return items, Balance(slot.number, (), inputs, closed.rounding_cents)


def _imbalances(slot: Slot, closed: Ledger, standings: Mapping[str, _Standing]) -> Iterator[Item]:
    shared = figures(
        day_ahead_price=slot.day_ahead, erd_cents=closed.erd_cents, weight_wh=closed.weight_wh
    )
    for one in closed.imbalances:
        code, position = one.deviation.unit, standings[one.deviation.unit].position
        inputs = figures(
            programme_wh=position.programme_wh,
            moved_wh=position.moved_wh or None,
            delivered_wh=position.delivered_wh or None,
            secondary_wh=position.secondary_wh or None,
            read_wh=None if position.loss_factor is None else position.read_wh,
            loss_factor=position.loss_factor,
            metered_wh=position.metered_wh,
            deviation_wh=one.deviation.wh,
            kd=one.kd,
            justified=one.deviation.justified,
        )
        formula = "imbalance_in_pool" if one.deviation.in_pool else "imbalance"
        yield Item(
            code,
            slot.number,
            Heading.IMBALANCE,
            one.cents,
            formula,
            inputs | shared,
            estimated=position.estimated,
        )
    for code, cents in closed.undelivered.items():
        position = standings[code].position
        inputs = figures(
            instructed_wh=position.instructed_wh,
            delivered_wh=position.delivered_wh,
            undelivered_wh=standings[code].undelivered_wh,
            overcost_price=closed.overcost_cents,
        )
        yield Item(
            code,
            slot.number,
            Heading.UNDELIVERED,
            cents,
            "undelivered",
            inputs | shared,
            estimated=position.estimated,
        )


def _shares(
    slot: Slot, closed: Ledger, standings: Mapping[str, _Standing], everyone_wh: int
) -> Iterator[Item]:
    for share in closed.shares:
        own = standings[share.unit]
        inputs = figures(
            consumed_wh=own.consumed_wh,
            all_consumed_wh=everyone_wh,
            kc=share.kc,
            cost_cents=closed.costs[share.account],
        )
        heading = _SHARES[share.account]
        yield Item(
            share.unit,
            slot.number,
            heading,
            share.cents,
            heading.value,
            inputs,
            estimated=own.position.estimated,
        )
