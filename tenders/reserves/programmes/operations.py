from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db import transaction

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.rules.periods import market_day
from tenders.reserves.units.models import ReserveUnit

RECORDERS = (Role.DISPATCHER, Role.SETTLER)
MOST_W = 100_000_000_000


class BadProgramme(Refusal):
    pass


@dataclass(frozen=True)
class NewProgramme:
    unit: ReserveUnit
    kind: str
    day: date
    injection_w: Sequence[int]
    """For each of the market day's hours, or each of its quarter-hours."""


@transaction.atomic
def record_programmes(
    programmes: Sequence[NewProgramme], *, source: str = "", now: datetime, by: Actor
) -> list[UnitProgramme]:
    """Return the version that counts for each. One that changes nothing is not stored again."""
    require(by, *RECORDERS)
    earlier = UnitProgramme.objects.filter(
        unit__in={one.unit for one in programmes}, day__in={one.day for one in programmes}
    )
    last = {(row.unit_id, row.kind, row.day): row for row in earlier.order_by("pk")}
    rows = []
    for one in programmes:
        key = one.unit.pk, one.kind, one.day
        if key not in last or last[key].injection_w != list(one.injection_w):
            last[key] = _version(one, source, now, by)
        rows.append(last[key])
    if new := UnitProgramme.objects.bulk_create({id(r): r for r in rows if not r.pk}.values()):
        audit("unit_programmes.recorded", by=by, count=len(new))
    return rows


def _version(one: NewProgramme, source: str, now: datetime, by: Actor) -> UnitProgramme:
    quarters, count = len(market_day(one.day)), len(one.injection_w)
    names = {"unit": one.unit.code, "kind": str(one.kind), "day": one.day.isoformat()}
    if count not in (quarters, quarters // 4):
        template = gettext_noop(
            "The %(kind)s of %(unit)s on %(day)s has %(count)s values. That day has %(hours)s "
            "hours, or %(quarters)s quarter-hours."
        )
        raise BadProgramme(template, count=count, hours=quarters // 4, quarters=quarters, **names)
    if max(map(abs, one.injection_w)) > MOST_W:
        template = gettext_noop("The %(kind)s of %(unit)s on %(day)s goes beyond 100,000 MW.")
        raise BadProgramme(template, **names)
    return UnitProgramme(
        unit=one.unit,
        kind=UnitProgramme.Kind(one.kind),
        day=one.day,
        minutes=15 if count == quarters else 60,
        injection_w=list(one.injection_w),
        source=source[:255],
        stored_at=now,
        user_id=user_id_of(by),
    )
