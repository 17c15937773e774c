"""Where a unit stood in a period: its programme, what it was told to do, and what it did."""

from dataclasses import dataclass
from fractions import Fraction

from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules.day import Series, Unit, total
from settlement.reserves.rules.energy import loss_adjusted_wh, settled_wh
from settlement.reserves.rules.items import Slot, Wait
from settlement.reserves.rules.reported import Reported
from settlement.reserves.rules.secondary import secondary_wh


@dataclass(frozen=True)
class Position:
    """Energy is net injection, and a consumer's is loss-adjusted."""

    programme_wh: int
    """The PHF, or a producer's recorded PHOF less its orders."""
    moved_wh: int
    instructed_wh: int
    metered_wh: int
    read_wh: int
    """Before the loss adjustment."""
    loss_factor: Fraction | None = None
    signal_wh: int | None = None
    secondary_wh: int = 0
    estimated: bool = False

    @property
    def phof_wh(self) -> int:
        return self.programme_wh + self.moved_wh + self.instructed_wh

    @property
    def move_wh(self) -> int:
        """The metered move from the programme that no other order explains."""
        return self.metered_wh - self.programme_wh - self.moved_wh - self.secondary_wh

    @property
    def delivered_wh(self) -> int:
        least, most = sorted((0, self.instructed_wh))
        return max(least, min(self.move_wh, most))

    @property
    def deviation_wh(self) -> int:
        """ED, without the undelivered activation. A deficit is positive."""
        return self.delivered_wh - self.move_wh


def energy_of(watts: Series, slot: Slot) -> int | None:
    summed = total(watts, slot.span)
    return None if summed is None else settled_wh(Fraction(summed, 4), minutes=slot.minutes)


def holds_secondary(unit: Unit, slot: Slot) -> bool:
    return not unit.secondary_at.keys().isdisjoint(slot.span)


def instructed_wh(unit: Unit, slot: Slot) -> int:
    return sum(one.wh for one in unit.activations if one.start in slot.span)


def position_of(
    unit: Unit, slot: Slot, *, moved_wh: int, values: ReserveParameters
) -> Position | Wait:
    """Return the unit's position, or the first thing that it lacks."""
    if unit.is_generic:
        sold = unit.reports.total(Reported.OPEN_INTRADAY, slot.span)
        return Wait.POSITION if sold is None else Position(sold, 0, 0, 0, 0)
    instructed = instructed_wh(unit, slot)
    if (programme := _programme_wh(unit, slot, ordered_wh=moved_wh + instructed)) is None:
        return Wait.PROGRAMME
    if (read := energy_of(unit.metered_w, slot)) is None:
        return Wait.READINGS
    metered, losses = read, None
    if unit.consumes:
        if (losses := unit.reports.fraction(Reported.LOSS_FACTOR, slot.span)) is None:
            return Wait.LOSS_FACTOR
        metered = loss_adjusted_wh(read, loss_factor=losses, minutes=slot.minutes)
    signal, secondary = None, 0
    if holds_secondary(unit, slot):
        if (signal := unit.reports.total(Reported.SIGNAL, slot.span)) is None:
            return Wait.SIGNAL
        followed = _followed_wh(unit, slot, 1 + (losses or Fraction(0)), values)
        secondary = settled_wh(followed - programme - moved_wh - instructed, minutes=slot.minutes)
    estimated = any(quarter in slot.span for quarter in unit.estimated)
    return Position(
        programme, moved_wh, instructed, metered, read, losses, signal, secondary, estimated
    )


def _programme_wh(unit: Unit, slot: Slot, *, ordered_wh: int) -> int | None:
    if not unit.consumes and (recorded := energy_of(unit.phof_w, slot)) is not None:
        return recorded - ordered_wh
    if (phf := energy_of(unit.phf_w, slot)) is not None:
        return phf
    hour = next((hour for hour in unit.band_hours if slot.span.start in hour.span), None)
    return None if hour is None else -hour.wh * len(slot.span) // 4


def _followed_wh(unit: Unit, slot: Slot, losses: Fraction, values: ReserveParameters) -> int:
    """Return the metered energy, held in each quarter-hour to the tolerance around the signal."""
    return sum(
        secondary_wh(
            phof_wh=0,
            signal_wh=unit.reports.of(Reported.SIGNAL)[quarter],
            metered_wh=settled_wh(losses * unit.metered_w[quarter] / 4, minutes=15),
            values=values,
        )
        for quarter in slot.span
    )
