from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days
from flex.programmes.queries import programmes_on
from flex.programmes.rules import Programme
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.rules.periods import market_days, periods_of
from tenders.reserves.units.models import ReserveUnit

Kind = UnitProgramme.Kind
_EVER = datetime.max.replace(tzinfo=UTC)


def visible_to(user: Viewer) -> QuerySet[UnitProgramme]:
    return restrict(UnitProgramme.objects.all(), user, provider="unit__provider")


def programmes_w(
    units: Iterable[ReserveUnit], kind: str, days: Days, *, exact: bool = False
) -> dict[int, dict[int, int]]:
    """Return net injection by unit's id and quarter-hour, leaving out quarters with none.

    Unless `exact`, a day without this kind takes the last kind before it, and failing that the
    sum of the programmes of the unit's assets.
    """
    kinds = [kind] if exact else Kind.values[: Kind.values.index(kind) + 1]
    ids = [unit.pk for unit in units]
    rows = UnitProgramme.objects.filter(
        unit__in=ids, kind__in=kinds, day__range=(days.first, days.last)
    )
    ranked = sorted(rows, key=lambda row: (kinds.index(row.kind), row.pk))
    found: dict[int, dict[int, int]] = {pk: {} for pk in ids}
    for row in {(row.unit_id, row.day): row for row in ranked}.values():
        for period, watts in zip(periods_of(row.day, row.minutes), row.injection_w, strict=True):
            found[row.unit_id] |= dict.fromkeys(period, watts)
    if not exact:
        _fill_from_assets(found, days)
    return found


def _fill_from_assets(found: dict[int, dict[int, int]], days: Days) -> None:
    span = market_days(days)
    lacking = ReserveUnit.objects.filter(
        pk__in=[pk for pk, watts in found.items() if len(watts) < len(span)], assets__isnull=False
    )
    cpes = defaultdict(list)
    for pk, cpe in lacking.values_list("pk", "assets__cpe"):
        cpes[pk].append(cpe)
    programmes = programmes_on([cpe for own in cpes.values() for cpe in own], span.days)
    for pk, own in cpes.items():
        if all(cpe in programmes for cpe in own):
            for quarter in set(span) - found[pk].keys():
                parts = [_at(programmes[cpe], quarter) for cpe in own]
                if None not in parts:
                    found[pk][quarter] = sum(filter(None, parts))


def _at(programme: Programme, quarter: int) -> int | None:
    version = programme.reference(quarter, _EVER) or programme.declared(quarter, _EVER)
    return version.at(quarter) if version else None
