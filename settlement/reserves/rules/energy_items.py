"""The items that need no reading: tertiary energy, and what the transmission operator reports."""

from collections.abc import Iterator
from dataclasses import replace

from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules.day import Unit
from settlement.reserves.rules.energy import settled_wh, worth
from settlement.reserves.rules.imbalance import generic_unit_cents
from settlement.reserves.rules.items import Charge, Heading, Item, Slot, Wait, figures, waiting
from settlement.reserves.rules.ledger import Account, Flow
from settlement.reserves.rules.reported import Reported

_PRICED_OUTSIDE = (
    (Heading.TEST_ENERGY, Reported.TEST_ENERGY, Reported.TEST_AMOUNT),
    (Heading.COMMISSIONING, Reported.COMMISSIONING_ENERGY, Reported.COMMISSIONING_AMOUNT),
)


def charges(unit: Unit, slot: Slot, values: ReserveParameters) -> Iterator[Charge]:
    for one in unit.activations:
        if one.start in slot.span:
            formula = "tertiary_automatic" if one.automatic else "tertiary"
            inputs = figures(energy_wh=one.wh, price=one.price_cents)
            heading = Heading.TERTIARY_ENERGY
            item = Item(unit.code, slot.number, heading, one.cents, formula, inputs, one.part)
            yield Charge(item, Flow.for_imbalances(one.cents))
    if wh := _reported_wh(unit, slot, Reported.RELAY_ENERGY):
        yield replace(_relay_trip(unit, slot, wh), moved_wh=wh)
    for heading, energy, amount in _PRICED_OUTSIDE:
        wh = _reported_wh(unit, slot, energy)
        if wh or unit.reports.events(amount, slot.span):
            known = unit.reports.total(energy, slot.span) is not None or wh
            cents = unit.reports.total(amount, slot.span) if known else None
            yield replace(_priced_outside(unit, slot, heading, wh, cents), moved_wh=wh)
    if owed := unit.reports.events(Reported.DISPATCH_PENALTY, slot.span):
        item = Item(unit.code, slot.number, Heading.DISPATCH_PENALTY, -owed, "dispatch_penalty")
        yield Charge(item, Flow.for_imbalances(-owed))
    if unit.is_generic:
        yield from _surcharges(unit, slot, values)


def _reported_wh(unit: Unit, slot: Slot, kind: Reported) -> int:
    wh = unit.reports.events(kind, slot.span)
    return wh and settled_wh(wh, minutes=slot.minutes)


def _relay_trip(unit: Unit, slot: Slot, wh: int) -> Charge:
    heading, price = Heading.TERTIARY_ENERGY, slot.day_ahead if slot.up is None else slot.up
    if price is None:
        return waiting(unit.code, slot, heading, Wait.PRICE, part="relay")
    cents, inputs = rounded(worth(wh, price)), figures(energy_wh=wh, price=price)
    item = Item(unit.code, slot.number, heading, cents, "relay_trip", inputs, "relay")
    return Charge(item, Flow.for_imbalances(cents))


def _priced_outside(unit: Unit, slot: Slot, heading: Heading, wh: int, cents: int | None) -> Charge:
    if cents is None or slot.day_ahead is None:
        return waiting(unit.code, slot, heading, Wait.AMOUNT if cents is None else Wait.PRICE)
    item = Item(unit.code, slot.number, heading, cents, "reported_amount", figures(energy_wh=wh))
    return Charge(item, Flow.with_overcost(cents, Account.ERC, up_wh=wh, day_ahead=slot.day_ahead))


def _surcharges(unit: Unit, slot: Slot, values: ReserveParameters) -> Iterator[Charge]:
    heading = Heading.GENERIC_SURCHARGE
    for kind, times in (
        (Reported.OPEN_DAY_AHEAD, values.generic_day_ahead_factor),
        (Reported.OPEN_INTRADAY, values.generic_intraday_factor),
    ):
        part = kind.value
        if unit.reports.total(kind, slot.span) is None:
            yield waiting(unit.code, slot, heading, Wait.POSITION, part=part)
        elif not (wh := _reported_wh(unit, slot, kind)):
            continue
        elif slot.day_ahead is None:
            yield waiting(unit.code, slot, heading, Wait.PRICE, part=part)
        elif slot.day_ahead > 0:
            owed = generic_unit_cents(wh=wh, day_ahead_cents=slot.day_ahead, times=times)
            inputs = figures(energy_wh=wh, day_ahead_price=slot.day_ahead, factor=times)
            item = Item(unit.code, slot.number, heading, -owed, part, inputs, part)
            yield Charge(item, Flow.for_imbalances(-owed))
