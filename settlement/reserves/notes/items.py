"""A note's lines: one for each unit, market day and heading.

A line's basis is the version of the unit's day that it was made from. That version never changes,
so it holds the line's periods, formulas and inputs for good.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction

from flex.batches import grouped
from flex.calendar.rules import Days
from flex.numbers import rounded
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.queries import current_on
from settlement.reserves.results.rights import Rights
from settlement.reserves.rules import items as settled
from settlement.reserves.rules.items import Heading
from settlement.statements.rules import Identity, Item

ENERGIES = {
    Heading.SECONDARY_ENERGY: "energy_wh",
    Heading.EXCEPTIONAL_ENERGY: "energy_wh",
    Heading.TERTIARY_ENERGY: "energy_wh",
    Heading.RESTRICTION_PDBF: "energy_wh",
    Heading.RESTRICTION_PDVD: "energy_wh",
    Heading.RESTRICTION_PHF: "energy_wh",
    Heading.TEST_ENERGY: "energy_wh",
    Heading.COMMISSIONING: "energy_wh",
    Heading.IMBALANCE: "deviation_wh",
    Heading.SHARE_PDBF: "consumed_wh",
    Heading.SHARE_EABRS: "consumed_wh",
    Heading.SHARE_ERC: "consumed_wh",
}
"""The input that a heading's lines add up beside their amount."""


def key_of(unit_id: int, day: date, heading: str) -> str:
    return f"reserves:{unit_id}:{day}:{heading}"


def items_on(days: Days, stated: Mapping[Identity, Item]) -> Iterator[Item]:
    earlier = grouped(
        ((one.details["unit_id"], one.details["day"]), one) for one in stated.values()
    )
    rights = Rights()
    for result in current_on(days).defer("packed").iterator():
        own = earlier[result.unit_id, result.day.isoformat()]
        if own and all(one.basis == str(result.pk) for one in own):
            yield from own
            continue
        activity = own[0].activity if own else result.unit.activity
        for heading, periods in grouped((one.heading, one) for one in result.items).items():
            yield _item(result, heading, periods, activity, rights)


def _item(
    result: UnitDay,
    heading: Heading,
    periods: Sequence[settled.Item],
    activity: str,
    rights: Rights,
) -> Item:
    waiting = sorted({one.pending.value for one in periods if one.pending})
    details = {
        "unit_id": result.unit_id,
        "day": result.day.isoformat(),
        "result_id": result.pk,
        "result_version": result.version,
        "minutes": result.minutes,
        "periods": len({one.period for one in periods}),
        "pending_periods": len({one.period for one in periods if one.pending}),
        "waiting_for": waiting,
        "estimated": any(one.estimated for one in periods),
    }
    name = ENERGIES.get(heading, "")
    energies = [Fraction(one.inputs[name]) for one in periods if name in one.inputs]
    if energies and not any(rights.barred_cpes(result, one) for one in periods):
        details[name] = rounded(sum(energies, Fraction()))
    return Item(
        provider_id=result.provider_id,
        activity=activity,
        key=key_of(result.unit_id, result.day, heading),
        unit=result.unit.code,
        month=result.day.replace(day=1),
        heading=heading.value,
        cents=sum(one.cents or 0 for one in periods),
        pending=bool(waiting),
        basis=str(result.pk),
        details=details,
    )
