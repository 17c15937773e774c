from datetime import datetime
from uuid import UUID, uuid4

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Days, is_on_quarter, quarter_at, start_of
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import locked
from tenders.reserves.restrictions.checks import ALREADY_SENT, require_active, require_in_time
from tenders.reserves.restrictions.models import Stage, ThermalOrder
from tenders.reserves.restrictions.queries import is_thermal, orders_around
from tenders.reserves.restrictions.standing import Standing
from tenders.reserves.restrictions.thermal.offers import NOT_THERMAL, standing_offer
from tenders.reserves.restrictions.thermal.rules import ramp_w
from tenders.reserves.rules import starts
from tenders.reserves.rules.periods import market_day as span_of
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary.operations import require_unsealed
from tenders.reserves.tertiary.rules import TENTH_W
from tenders.reserves.units import queries as units
from tenders.reserves.units.models import ReserveUnit

Kind = ThermalOrder.Kind
STAGES = (Stage.PDBF, Stage.PDVD)
RECORDERS = (Role.DISPATCHER, Role.SETTLER)


@transaction.atomic
def order_run(
    *,
    market_day: MarketDay,
    unit: ReserveUnit,
    kind: str,
    stage: str,
    starts_at: datetime,
    ends_at: datetime,
    tenths: int,
    grounds: str,
    key: UUID | None = None,
    now: datetime,
    by: Actor,
) -> ThermalOrder:
    """Order a unit to be at `tenths` from `starts_at`. With short notice, programme its ramp."""
    require(by, Role.DISPATCHER)
    market_day, unit = locked(market_day), units.locked(unit)
    asked = {"unit": unit, "kind": kind, "stage": stage, "tenths": tenths}
    asked |= {"market_day": market_day, "start": quarter_at(starts_at), "end": quarter_at(ends_at)}
    if key and (sent := ThermalOrder.objects.filter(key=key)):
        if same := sent.filter(**asked).first():
            return same
        raise WrongStep(ALREADY_SENT)
    require_unsealed(market_day, now)
    earlier = market_day.thermal_orders.filter(unit=unit, cancelled_at=None)
    order = ThermalOrder(
        **asked,
        above_minimum=tenths > unit.min_tenths,
        offer=standing_offer(market_day, unit),
        is_later=kind == Kind.START and earlier.exists(),
        grounds=grounds,
        key=key or uuid4(),
        ordered_at=now,
    )
    _check_times(order, on_quarters=is_on_quarter(starts_at) and is_on_quarter(ends_at))
    _check_unit(order)
    standing = Standing([unit], stage, Days(market_day.day - ONE_DAY, market_day.day + 2 * ONE_DAY))
    _check_programme(order, standing)
    order.added_w = _added_w(order, standing)
    order.save()
    audit("thermal.ordered", by=by, subject=order, unit=unit.code, mw=megawatts(tenths))
    _tell(order, gettext_noop("%(unit)s is ordered to run from %(start)s"))
    return order


def _check_times(order: ThermalOrder, *, on_quarters: bool) -> None:
    day, step = order.market_day, order.market_day.minutes // 15
    is_whole = on_quarters and not order.start % step and not order.end % step
    latest = span_of(day.day + ONE_DAY).end
    if not (is_whole and order.start in day.span and order.start < order.end <= latest):
        raise BadTerms(
            gettext_noop(
                "A run covers whole periods, begins in its market day, and ends by the end of the "
                "next."
            )
        )
    require_in_time(order.start, order.ordered_at)
    if order.kind != Kind.EXTENSION and order.offer and order.under_way_at < order.ordered_at:
        raise WrongStep(
            gettext_noop("The unit needs %(minutes)s minutes to reach its technical minimum."),
            minutes=int((start_of(order.start) - order.under_way_at).total_seconds()) // 60,
        )


def _check_unit(order: ThermalOrder) -> None:
    unit = order.unit
    require_active([unit])
    if not is_thermal(unit):
        raise BadTerms(NOT_THERMAL, unit=unit.code)
    if not max(unit.min_tenths, 1) <= order.tenths <= unit.max_tenths:
        template = gettext_noop("The power lies outside the range of %(unit)s.")
        raise BadTerms(template, unit=unit.code)
    if order.stage not in (STAGES if order.offer else [Stage.PDVD]):
        raise BadTerms(
            gettext_noop("A run is ordered after the PDVD or, given a start offer, in the PDBF.")
        )


def _check_programme(order: ThermalOrder, standing: Standing) -> None:
    def level(quarter: int) -> int:
        return standing.programme_w(order.unit, quarter) or 0

    others = orders_around(order.span).filter(unit=order.unit, cancelled_at=None)
    is_ordered = others.filter(start__lt=order.end).exists()
    ramp_up_to = 1 if order.kind == Kind.START else max(order.unit.min_tenths * TENTH_W, 1)
    if is_ordered or any(level(quarter) >= ramp_up_to for quarter in order.span):
        raise BadTerms(gettext_noop("The unit already runs then. State a need to raise it."))
    before = ThermalOrder.objects.filter(unit=order.unit, end=order.start, cancelled_at=None)
    if order.kind == Kind.START and before.exists():
        raise BadTerms(gettext_noop("This continues an ordered run, so order an extension."))
    if order.kind == Kind.ADVANCE and level(order.end) <= 0:
        raise BadTerms(gettext_noop("An advance ends where a programmed run begins."))
    if order.kind == Kind.EXTENSION and level(order.start - 1) <= 0:
        raise BadTerms(gettext_noop("An extension begins where a programmed run ends."))


def _added_w(order: ThermalOrder, standing: Standing) -> list[int]:
    levels = [*_ramp_w(order), *[order.tenths * TENTH_W] * len(order.span)]
    added = []
    for quarter, watts in enumerate(levels, start=order.end - len(levels)):
        ceilings = [one.ceiling for one in standing.bounds(order.unit, quarter)]
        if any(ceiling is not None and watts > ceiling for ceiling in ceilings):
            raise BadTerms(gettext_noop("The run would break a network limit or a UDL tag."))
        added.append(max(watts - (standing.programme_w(order.unit, quarter) or 0), 0))
    return added


def _ramp_w(order: ThermalOrder) -> list[int]:
    if order.kind == Kind.EXTENSION or not (terms := order.terms):
        return []
    at_minimum, values = start_of(order.start), parameters().reserves_on(order.market_day.day)
    first = starts.programmed_from(
        ordered_at=order.ordered_at, at_minimum=at_minimum, terms=terms, values=values
    )
    minutes = terms.to_minimum_minutes if first < at_minimum else 0
    return ramp_w(minimum_w=order.unit.min_tenths * TENTH_W, minutes=minutes)


def may_record(order: ThermalOrder, now: datetime) -> bool:
    return order.kind == Kind.START and not order.cancelled_at and now >= order.synchronises_at


def may_cancel(order: ThermalOrder, now: datetime) -> bool:
    is_ahead = now < start_of(order.programmed.start)
    return is_ahead and not order.cancelled_at and order.synchronised is not False


@transaction.atomic
def record_synchronisation(
    *, order: ThermalOrder, synchronised: bool, now: datetime, by: Actor
) -> None:
    """Say whether a start succeeded. Saying otherwise later corrects it."""
    require(by, *RECORDERS)
    order = _locked(order)
    if not may_record(order, now):
        raise WrongStep(gettext_noop("Only a start that is due, and not cancelled, synchronises."))
    if order.synchronised != synchronised:
        order.synchronised = synchronised
        order.save(update_fields=["synchronised"])
        code = "thermal.synchronised" if synchronised else "thermal.failed"
        audit(code, by=by, subject=order, unit=order.unit.code)
        _tell(order, gettext_noop("The outcome of the start of %(unit)s was recorded"))


@transaction.atomic
def cancel_run(*, order: ThermalOrder, now: datetime, by: Actor) -> None:
    require(by, Role.DISPATCHER)
    order = _locked(order)
    if order.cancelled_at:
        return
    if not may_cancel(order, now):
        raise WrongStep(gettext_noop("A run that has begun, or failed, cannot be cancelled."))
    others = ThermalOrder.objects.filter(unit=order.unit, cancelled_at=None)
    extended = others.filter(kind=Kind.EXTENSION, start=order.end)
    if (extended | others.filter(kind=Kind.ADVANCE, end=order.start)).exists():
        raise WrongStep(gettext_noop("First cancel the order that advances or extends this one."))
    order.cancelled_at = now
    order.save(update_fields=["cancelled_at"])
    audit("thermal.cancelled", by=by, subject=order, unit=order.unit.code)
    _tell(order, gettext_noop("The run of %(unit)s from %(start)s was cancelled"))


def _locked(order: ThermalOrder) -> ThermalOrder:
    locked(order.market_day)
    return ThermalOrder.objects.get(pk=order.pk)


def _tell(order: ThermalOrder, subject: str) -> None:
    notices.tell(
        [order.unit],
        subject,
        gettext_noop("The portal shows the order for %(start)s to %(end)s."),
        reverse("tenders:thermal-order", args=[order.pk]),
        unit=order.unit.code,
        start=start_of(order.start),
        end=start_of(order.end),
    )
