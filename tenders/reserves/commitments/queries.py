from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.batches import grouped
from flex.calendar.rules import ONE_DAY, Days, Period, stretches
from tenders.contracts import queries as local_contracts
from tenders.contracts.models import Contract, ContractAsset
from tenders.dispatch.agenda import agenda
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.rules.periods import market_day
from tenders.reserves.secondary.queries import held_band
from tenders.reserves.tertiary.queries import awards_on
from tenders.reserves.units.models import ReserveUnit


class Kind(TextChoices):
    WINDOW = "window", _("Local service window")
    INSTRUCTION = "instruction", _("Local instruction")
    BAND = "band", _("Regulation reserve band")
    SECONDARY = "secondary", _("Secondary band")
    TERTIARY = "tertiary", _("Tertiary activation")


@dataclass(frozen=True)
class Commitment:
    kind: Kind
    period: Period
    contract: Contract | None = None
    """The local one."""
    tenths: int | None = None


@dataclass(frozen=True)
class Overlap:
    unit: ReserveUnit
    contract: Contract
    cpes: Sequence[str]
    local: Kind
    national: Kind
    period: Period


Shared = dict[tuple[ReserveUnit, Contract], list[str]]


def shared_meters(units: Collection[ReserveUnit], contracts: Collection[Contract]) -> Shared:
    """Return the CPEs that a reserve unit and a local contract have in common."""
    by_id, units_by_id = {c.pk: c for c in contracts}, {unit.pk: unit for unit in units}
    links = ReserveUnit.assets.through.objects.filter(reserveunit__in=units_by_id)
    holders = grouped(links.values_list("asset__cpe", "reserveunit"))
    shares = ContractAsset.objects.filter(asset__cpe__in=links.values("asset__cpe"))
    shared: Shared = defaultdict(list)
    for pk, cpe in shares.order_by("pk").values_list("contract", "asset__cpe"):
        for unit in holders[cpe] if pk in by_id else ():
            shared[units_by_id[unit], by_id[pk]].append(cpe)
    return dict(shared)


def shared_for(user: Viewer, units: Collection[ReserveUnit], days: Days) -> Shared:
    cpes = ReserveUnit.objects.filter(pk__in=[unit.pk for unit in units]).values("assets__cpe")
    contracts = local_contracts.visible_to(user).exclude(status=Contract.Status.VOID)
    contracts = contracts.filter(assets__cpe__in=cpes, last_day__gte=days.first - ONE_DAY)
    return shared_meters(units, list(contracts.distinct().prefetch_related("windows")))


def national(units: Collection[ReserveUnit], span: Period) -> dict[int, list[Commitment]]:
    """Return what is won or activated in a span, by unit's id. A mere offer commits nobody yet."""
    ids, days = {unit.pk for unit in units}, Days(span.days.first, span.days.last + ONE_DAY)
    sizes: dict[tuple[int, Kind, int], int] = defaultdict(int)
    for contract in holding_on(days).filter(unit__in=ids):
        for day in filter(contract.holds_on, days):
            for quarter in market_day(day):
                sizes[contract.unit_id, Kind.BAND, quarter] += contract.tenths
    for (pk, quarter), (up, down) in held_band(days).items():
        sizes[pk, Kind.SECONDARY, quarter] += up + down
    quarters = grouped(
        ((pk, kind, size), quarter) for (pk, kind, quarter), size in sizes.items() if size
    )
    for award in awards_on(days).filter(unit__in=ids, tenths__gt=0):
        covered = Period.covering(award.clearing.starts_at, award.clearing.ends_at)
        quarters.setdefault((award.unit_id, Kind.TERTIARY, 0), []).extend(covered)
    found: dict[int, list[Commitment]] = {pk: [] for pk in ids}
    for (pk, kind, size), own in quarters.items():
        for period in stretches(q for q in own if q in span) if pk in ids else ():
            found[pk].append(Commitment(kind, period, tenths=size or None))
    return found


def local(shared: Shared, days: Days, now: datetime) -> dict[Contract, list[Commitment]]:
    found: dict[Contract, list[Commitment]] = {contract: [] for _unit, contract in shared}
    for day in agenda(list(found), days, now):
        for contract, items in day.units:
            found[contract] += [
                Commitment(Kind(item.kind), item.period, contract)
                for item in items
                if item.kind in Kind.values and not (item.shown and item.shown.instruction.declined)
            ]
    return found


def overlaps(
    user: Viewer, units: Collection[ReserveUnit], days: Days, now: datetime
) -> list[Overlap]:
    """Return the times at which one meter is committed in both markets, in order."""
    if not (shared := shared_for(user, units, days)):
        return []
    locally = local(shared, days, now)
    nationally = national({unit for unit, _contract in shared}, days.period)
    found = [
        Overlap(unit, contract, cpes, ours.kind, theirs.kind, period)
        for (unit, contract), cpes in shared.items()
        for ours in locally[contract]
        for theirs in nationally[unit.pk]
        for period in common(ours.period, theirs.period)
    ]
    return sorted(found, key=lambda one: (one.period, one.unit.code, one.contract.code))


def common(one: Period, other: Period) -> Iterator[Period]:
    if one.overlaps(other):
        yield Period(max(one.start, other.start), min(one.end, other.end))
