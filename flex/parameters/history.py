"""Parameters and their amendments as the pages list them."""

from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal

from flex.calendar.rules import ONE_DAY
from flex.parameters.models import ParameterAmendment
from flex.parameters.names import NAMES
from flex.parameters.rules import DEFINITIONS, ReserveParameters
from flex.topics import national_markets_on


@dataclass(frozen=True)
class Change:
    name: str
    label: str
    applies_from: date
    former: int | Decimal
    value: Decimal
    reason: str
    recorded_at: datetime
    replaced: bool
    """A later amendment for the same day took its place."""


@dataclass(frozen=True)
class Standing:
    name: str
    label: str
    clause: str
    default: int | Decimal
    value: int | Decimal
    since: date | None
    coming: Change | None


def label_of(name: str) -> str:
    return str(NAMES.get(name, name))


def changes() -> list[Change]:
    """Return every amendment, the latest day first."""
    rows = list(ParameterAmendment.objects.order_by("-applies_from", "-pk"))
    counting = {(row.name, row.applies_from): row for row in reversed(rows)}
    return [
        Change(
            name=row.name,
            label=label_of(row.name),
            applies_from=row.applies_from,
            former=_value_on(row.applies_from - ONE_DAY, row.name, rows),
            value=row.value,
            reason=row.reason,
            recorded_at=row.recorded_at,
            replaced=counting[row.name, row.applies_from] is not row,
        )
        for row in rows
    ]


def _value_on(day: date, name: str, latest_first: list[ParameterAmendment]) -> int | Decimal:
    values = (row.value for row in latest_first if row.name == name and row.applies_from <= day)
    return next(values, _default(name))


def _default(name: str) -> int | Decimal:
    return Decimal(str(DEFINITIONS[name].default))


def in_use() -> list[str]:
    """Return the parameters' names, without those of the national markets if they are off."""
    unused = () if national_markets_on() else [one.name for one in fields(ReserveParameters)]
    return [name for name in DEFINITIONS if name not in unused]


def standings(day: date) -> list[Standing]:
    counting = [change for change in changes() if not change.replaced]
    return [_standing(name, [c for c in counting if c.name == name], day) for name in in_use()]


def _standing(name: str, latest_first: list[Change], day: date) -> Standing:
    last = next((one for one in latest_first if one.applies_from <= day), None)
    return Standing(
        name=name,
        label=label_of(name),
        clause=DEFINITIONS[name].metadata["clause"],
        default=_default(name),
        value=last.value if last else _default(name),
        since=last.applies_from if last else None,
        coming=next((one for one in reversed(latest_first) if one.applies_from > day), None),
    )
