"""The items of secondary and exceptional band, and of the energy that follows the signal."""

from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from math import ceil

from flex.assets.rules import Direction
from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules import secondary
from settlement.reserves.rules.day import Day, SecondaryBand, Unit
from settlement.reserves.rules.energy import worth
from settlement.reserves.rules.items import Charge, Heading, Item, Slot, Wait, figures, waiting
from settlement.reserves.rules.ledger import Account, Flow
from settlement.reserves.rules.positions import Position, holds_secondary
from settlement.reserves.rules.reported import MILLION, Reported
from tenders.reserves.rules import exceptional, tertiary

_RANGE = (Reported.MAX_POWER, Reported.MIN_POWER, Reported.BASE_POWER)


def band_charges(unit: Unit, slot: Slot, day: Day) -> Iterator[Charge]:
    for quarter in slot.span:
        for band in unit.secondary_at.get(quarter, ()):
            if band.span.start != quarter:
                continue
            yield _payment(unit, slot, band, day.values)
            if band.redispatch_wh:
                yield _redispatch(unit, slot, band, day.values)
    if holds_secondary(unit, slot):
        yield from _penalties(unit, slot, day)


def _payment(unit: Unit, slot: Slot, band: SecondaryBand, values: ReserveParameters) -> Charge:
    heading = Heading.EXCEPTIONAL_BAND if band.exceptional else Heading.SECONDARY_BAND
    inputs = figures(
        up_tenths=band.up_tenths,
        down_tenths=band.down_tenths,
        band_price=band.price_cents,
        premium_percent=values.exceptional_band_percent if band.exceptional else None,
    )
    item = Item(unit.code, slot.number, heading, band.cents, heading.value, inputs, band.part)
    return Charge(item, Flow.for_consumption(band.cents, Account.EABRS))


def _redispatch(unit: Unit, slot: Slot, band: SecondaryBand, values: ReserveParameters) -> Charge:
    heading, wh = Heading.EXCEPTIONAL_ENERGY, band.redispatch_wh
    if slot.day_ahead is None:
        return Charge(waiting(unit.code, slot, heading, Wait.PRICE, part=band.part).item, None, wh)
    rule = exceptional.redispatch_up_price if wh > 0 else exceptional.redispatch_down_price
    marginal = slot.up if wh > 0 else slot.down
    price = rule(day_ahead=slot.day_ahead, tertiary=marginal, values=values)
    cents = rounded(worth(wh, price))
    inputs = figures(
        energy_wh=wh,
        price=price,
        day_ahead_price=slot.day_ahead,
        marginal_price=marginal,
        premium_percent=values.exceptional_band_percent,
    )
    formula = "exceptional_up" if wh > 0 else "exceptional_down"
    item = Item(unit.code, slot.number, heading, cents, formula, inputs, band.part)
    flow = Flow.with_overcost(cents, Account.EABRS, up_wh=wh, day_ahead=slot.day_ahead)
    return Charge(item, flow, wh)


def _penalties(unit: Unit, slot: Slot, day: Day) -> list[Charge]:
    """One for each different state that the unit's breach took in the period's quarter-hours."""
    heading, reports = Heading.SECONDARY_PENALTY, unit.reports
    shares: Counter[tuple[int, int, secondary.Capability, Fraction]] = Counter()
    for quarter in slot.span:
        held = unit.secondary_at.get(quarter)
        if not held or (share := reports.of(Reported.BREACH).get(quarter)) == 0:
            continue
        if share is None or (capability := _capability(unit, quarter)) is None:
            lack = Wait.BREACH if share is None else Wait.CAPABILITY
            return [waiting(unit.code, slot, heading, lack)]
        price = day.band_prices.get(quarter, Fraction(held[0].price_cents))
        up, down = sum(one.up_tenths for one in held), sum(one.down_tenths for one in held)
        shares[up, down, capability, price] += share
    charges: list[Charge] = []
    for (up, down, capability, price), millionths in shares.items():
        missing = secondary.missing_mw(up_tenths=up, down_tenths=down, unit=capability)
        breach = Fraction(millionths, MILLION * len(slot.span))
        if owed := secondary.band_penalty(
            missing=missing, share_in_breach=breach, price_cents=price, values=day.values
        ):
            inputs = figures(
                up_tenths=up,
                down_tenths=down,
                max_mw=capability.max_mw,
                min_mw=capability.min_mw,
                base_mw=capability.base_mw,
                missing_mw=missing,
                breach_share=breach,
                band_price=price,
                factor=day.values.secondary_penalty_factor,
            )
            formula = "signal_ignored" if capability.ignored_signal else "secondary_penalty"
            part = str(len(charges) + 1) if charges else ""
            item = Item(unit.code, slot.number, heading, -owed, formula, inputs, part)
            charges.append(Charge(item, Flow.for_consumption(-owed, Account.EABRS)))
    return charges


def _capability(unit: Unit, quarter: int) -> secondary.Capability | None:
    watts = [unit.reports.of(kind).get(quarter) for kind in _RANGE]
    known = [Decimal(one).scaleb(-6) for one in watts if one is not None]
    ignored = unit.reports.of(Reported.SIGNAL_IGNORED).get(quarter)
    if ignored is None or len(known) < len(_RANGE):
        return None
    return secondary.Capability(known[0], known[1], known[2], bool(ignored))


def energy_charges(
    slot: Slot, day: Day, positions: Mapping[str, Position | Wait]
) -> Iterator[Charge]:
    """Value each unit's energy at the price of the direction in which its balance area ended."""
    holders = [unit for unit in day.units if holds_secondary(unit, slot)]
    nets: Counter[tuple[str, str]] = Counter()
    unknown = set()
    for unit in holders:
        if isinstance(position := positions[unit.code], Position):
            nets[_area(unit)] += position.secondary_wh
        else:
            unknown.add(_area(unit))
    for unit in holders:
        position, net = positions[unit.code], nets[_area(unit)]
        if isinstance(position, Wait):
            yield waiting(unit.code, slot, Heading.SECONDARY_ENERGY, position)
        elif not position.secondary_wh:
            continue
        elif _area(unit) in unknown or (unknown and net and _marginal(slot, net) is None):
            yield waiting(unit.code, slot, Heading.SECONDARY_ENERGY, Wait.OTHERS)
        else:
            volume = sum(one for one in nets.values() if one * net > 0)
            yield _energy(unit, slot, position, *_price(slot, day, volume))


def _area(unit: Unit) -> tuple[str, str]:
    return (unit.area, "") if unit.area else ("", unit.code)


def _marginal(slot: Slot, wh: int) -> int | None:
    return slot.up if wh > 0 else slot.down


def _price(slot: Slot, day: Day, volume_wh: int) -> tuple[str, Fraction | int | None]:
    """Return the formula and the price for all the areas that ended in one direction."""
    direction = Direction.UP if volume_wh > 0 else Direction.DOWN
    if volume_wh:
        if (price := _marginal(slot, volume_wh)) is not None:
            return f"secondary_{direction.value}", price
        need = ceil(Fraction(abs(volume_wh) * 60, slot.minutes * 100_000))
        curve = day.curves.get((slot.span.start, direction), ())
        if (price := tertiary.awarded(curve, direction, need)[1]) is not None:
            return f"secondary_{direction.value}_curve", price
    return "secondary_day_ahead", slot.day_ahead


def _energy(
    unit: Unit, slot: Slot, position: Position, formula: str, price: Fraction | int | None
) -> Charge:
    heading = Heading.SECONDARY_ENERGY
    if price is None:
        return waiting(unit.code, slot, heading, Wait.PRICE)
    cents = rounded(worth(position.secondary_wh, price))
    inputs = figures(
        phof_wh=position.phof_wh,
        signal_wh=position.signal_wh,
        metered_wh=position.metered_wh,
        energy_wh=position.secondary_wh,
        price=price,
    )
    item = Item(
        unit.code, slot.number, heading, cents, formula, inputs, "", None, position.estimated
    )
    return Charge(item, Flow.for_imbalances(cents))
