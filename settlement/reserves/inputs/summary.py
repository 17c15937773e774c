"""What an import would change."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from flex.batches import grouped
from flex.calendar.rules import Days
from settlement.reserves.inputs.queries import current_series
from settlement.reserves.inputs.rules import WITHDRAWN, Cell, Changes, Key
from settlement.reserves.rules.reported import MEASURES, Reported
from tenders.reserves.units.models import ReserveUnit


@dataclass(frozen=True)
class Line:
    """One kind of value of one unit. The counts are of quarter-hours."""

    kind: Reported
    unit: str
    days: Days
    new: int
    changed: int
    unchanged: int
    least: Decimal | None
    most: Decimal | None
    total: Decimal | None
    """Of a kind that adds up."""
    sign_is_doubtful: bool
    """A consumer injects, or a producer consumes, on balance."""


def with_earlier(changes: Changes) -> dict[Key, list[tuple[int | None, Cell]]]:
    """Pair each cell with the value that counts now."""
    days = Days.spanning(Days(day, day) for _, _, day in changes)
    current = current_series(days, {kind for kind, _, _ in changes})
    return {
        key: list(zip(current.get(key) or [None] * len(cells), cells, strict=True))
        for key, cells in changes.items()
    }


def differs(old: int | None, cell: Cell) -> bool:
    return cell is not None and old != (None if cell == WITHDRAWN else cell)


def summary(changes: Changes) -> list[Line]:
    units, pairs, lines = ReserveUnit.objects.in_bulk(), with_earlier(changes), []
    for (kind, unit_id), keys in grouped((key[:2], key) for key in changes).items():
        given = [(old, cell) for key in keys for old, cell in pairs[key] if cell is not None]
        counts = Counter((differs(old, cell), old is None) for old, cell in given)
        numbers = [cell for _, cell in given if isinstance(cell, int)]
        unit, measure, net = units.get(unit_id), MEASURES[kind], sum(numbers)
        figures = [min(numbers), max(numbers), net] if numbers else []
        scaled = [Decimal(one).scaleb(-measure.places) for one in figures]
        is_odd = unit is not None and net != 0 and (net > 0) == unit.consumes
        lines.append(
            Line(
                kind=kind,
                unit=unit.code if unit else "",
                days=Days.spanning(Days(day, day) for _, _, day in keys),
                new=counts[True, True],
                changed=counts[True, False],
                unchanged=counts[False, True] + counts[False, False],
                least=scaled[0] if scaled else None,
                most=scaled[1] if scaled else None,
                total=scaled[2] if scaled and measure.adds_up else None,
                sign_is_doubtful=is_odd and kind in (Reported.METERED, Reported.SIGNAL),
            )
        )
    return lines
