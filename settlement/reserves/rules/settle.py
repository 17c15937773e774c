"""From a market day's inputs to its items."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from flex.batches import grouped
from settlement.reserves.rules import band_items, energy_items, secondary_items
from settlement.reserves.rules.balance_items import close_period
from settlement.reserves.rules.day import Day
from settlement.reserves.rules.items import Balance, Charge, Heading, Item
from settlement.reserves.rules.positions import position_of

_RANKS = {heading: rank for rank, heading in enumerate(Heading)}


@dataclass(frozen=True)
class Settled:
    items: Sequence[Item]
    """By period, then by heading."""
    balances: Sequence[Balance]


def settle(day: Day) -> Settled:
    charges = _ordered(day)
    moved: Counter[tuple[str, int]] = Counter()
    for charge in charges:
        moved[charge.item.unit, charge.item.period] += charge.moved_wh
    positions = {
        slot.number: {
            unit.code: position_of(
                unit, slot, moved_wh=moved[unit.code, slot.number], values=day.values
            )
            for unit in day.units
        }
        for slot in day.slots
    }
    for unit in day.units:
        own = {number: by_unit[unit.code] for number, by_unit in positions.items()}
        charges += band_items.hourly_charges(unit, day, own)
    for slot in day.slots:
        charges += secondary_items.energy_charges(slot, day, positions[slot.number])
    by_period = grouped((charge.item.period, charge) for charge in charges)
    items, balances = [charge.item for charge in charges], []
    for slot in day.slots:
        closing, balance = close_period(slot, day, by_period[slot.number], positions[slot.number])
        items += closing
        balances.append(balance)
    return Settled(sorted(items, key=lambda item: (item.period, _RANKS[item.heading])), balances)


def _ordered(day: Day) -> list[Charge]:
    """Return the amounts that do not depend on what the units did in the period."""
    charges = [*day.others, *band_items.closing_charges(day)]
    for slot in day.slots:
        for unit in day.units:
            charges += secondary_items.band_charges(unit, slot, day)
            charges += energy_items.charges(unit, slot, day.values)
    return charges
