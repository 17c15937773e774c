"""Builds the rules' inputs from the database, as `cases.reading` does from files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TypeVar

from django.db.models import QuerySet

from baseline.rules.explanation import Method
from baseline.rules.history import days_needed, like_days
from baseline.rules.inputs import Events, Records
from baseline.rules.pool import NeighbourPool
from baseline.rules.unit import method_of
from flex.assets.models import SITE_FIELDS, Asset, site_from
from flex.assets.rules import Direction, Site
from flex.batches import batches, grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import Days, Period, start_of
from flex.metering.stored import StoredMeters
from flex.parameters.queries import parameters
from flex.programmes.queries import programmes_on
from settlement.payments.rules.market import Market, Unit
from tenders.contracts.models import Contract, ContractAsset, ServiceWindow
from tenders.contracts.rules import Product, Service
from tenders.dispatch.models import AvailabilityNotice, Instruction, Span, Unavailability
from tenders.dispatch.rules import Call

S = TypeVar("S", bound=Span)


def load_units(contracts: Sequence[Contract], days: Days) -> dict[int, Unit]:
    """Return each contract as a unit, with all that happened under it on these days."""
    ids = [contract.pk for contract in contracts]
    sites = _sites(ids)
    stored_windows = ServiceWindow.objects.filter(contract__in=ids)
    windows = grouped((one.contract_id, one.as_window()) for one in stored_windows)
    instructions = _touching(Instruction.objects.filter(contract__in=ids, cancelled=False), days)
    calls = grouped((one.contract_id, one.as_call()) for one in instructions)
    stored_notices = _touching(AvailabilityNotice.objects.filter(contract__in=ids), days)
    notices = grouped((one.contract_id, one.as_notice()) for one in stored_notices)
    spans = _touching(Unavailability.objects.filter(contract__in=ids), days)
    unavailable = grouped((one.contract_id, one.period) for one in spans)
    return {
        one.pk: Unit(
            code=one.code,
            sites=tuple(sites[one.pk]),
            product=Product(one.product),
            direction=Direction(one.direction),
            flexible_w=one.flexible_w,
            availability_price=one.availability_price,
            utilisation_price=one.utilisation_price,
            service=Service(
                one.days, tuple(windows[one.pk]) if one.status == Contract.Status.IN_FORCE else ()
            ),
            calls=tuple(calls[one.pk]),
            notices=tuple(notices[one.pk]),
            unavailable=tuple(unavailable[one.pk]),
        )
        for one in contracts
    }


def load_market(units: Mapping[int, Unit], days: Days, meters: StoredMeters) -> Market:
    """Return what these units, by contract id, are settled against on these days."""
    methods = [(site.cpe, method_of(site)) for unit in units.values() for site in unit.sites]
    has_neighbours = any(method is Method.NEIGHBOURS for _, method in methods)
    records = Records(
        calendar=calendar(),
        meters=meters,
        events=_events(units),
        programmes=programmes_on([c for c, method in methods if method is Method.PROGRAMME], days),
        neighbours=neighbour_pool() if has_neighbours else NeighbourPool(),
    )
    return Market(records, parameters())


def neighbour_pool() -> NeighbourPool:
    plants = Asset.objects.filter(provides_flexibility=False)
    shares = ContractAsset.objects.filter(
        asset__cpe__in=plants.values("cpe"), contract__status=Contract.Status.IN_FORCE
    ).values_list("asset__cpe", "contract__first_day", "contract__last_day")
    return NeighbourPool(
        (site_from(*row) for row in plants.values_list(*SITE_FIELDS)),
        grouped((cpe, Days(first, last)) for cpe, first, last in shares),
    )


def likely_meter_days(calls: Iterable[tuple[Unit, Call]], market: Market) -> dict[date, set[str]]:
    """Return the meter-days that these instructions will read if no history day has a gap."""
    wanted: dict[date, set[str]] = defaultdict(set)
    for unit, call in calls:
        if call.declined:
            continue
        values = market.parameters.settlement_on(call.day)
        own = Period(call.period.start - values.adjustment_quarter_hours, call.period.end).days
        for day in own:
            wanted[day].update([site.cpe for site in unit.sites])
        cpes = [site.cpe for site in unit.sites if method_of(site) is Method.HISTORY]
        event_days = market.records.events.days(cpes)
        recent = like_days(call.day, values.recent_history_days, market.records.calendar)
        count = days_needed(call.day, market.records.calendar, values)
        for candidate in [day for day in recent if day not in event_days][:count]:
            for day in own:
                wanted[candidate + (day - call.day)].update(cpes)
    return wanted


def events_on(cpes: Sequence[str]) -> Events:
    """Return the instructions that lie on any of these meters, under any contract."""
    shares = ContractAsset.objects.values_list("contract", "asset__cpe")
    return _events_of(
        grouped(row for some in batches(cpes) for row in shares.filter(asset__cpe__in=some))
    )


def _events(units: Mapping[int, Unit]) -> Events:
    """Return the instructions of these units, and of any other unit that shares a meter."""
    cpes = {pk: [site.cpe for site in unit.sites] for pk, unit in units.items()}
    own = ContractAsset.objects.filter(contract__in=units).values("asset__cpe")
    shared = ContractAsset.objects.filter(asset__cpe__in=own).exclude(contract__in=units)
    cpes |= grouped(shared.values_list("contract", "asset__cpe"))
    return _events_of(cpes)


def _events_of(cpes: Mapping[int, Sequence[str]]) -> Events:
    rows = Instruction.objects.filter(contract__in=cpes, cancelled=False)
    periods = grouped(
        (pk, Period.covering(start, end))
        for pk, start, end in rows.values_list("contract", "start", "end")
    )
    return Events((cpes[pk], periods[pk]) for pk in periods)


def _sites(contract_ids: Sequence[int]) -> dict[int, list[Site]]:
    rows = ContractAsset.objects.filter(contract__in=contract_ids).values_list(
        "contract", *(f"asset__{name}" for name in SITE_FIELDS)
    )
    return grouped((row[0], site_from(*row[1:])) for row in rows)


def _touching(spans: QuerySet[S], days: Days) -> QuerySet[S]:
    return spans.filter(end__gt=start_of(days.period.start), start__lt=start_of(days.period.end))
