"""Finds the restrictions and thermal runs of a market day."""

from collections.abc import Iterator, Sequence
from datetime import date

from flex.calendar.rules import ONE_DAY, Days, Period
from flex.parameters.rules import ReserveParameters
from settlement.reserves.restrictions import charges
from settlement.reserves.results.sources import Source
from settlement.reserves.rules.items import Charge, Slot
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.restrictions import queries
from tenders.reserves.restrictions.models import Restriction, ThermalOrder
from tenders.reserves.restrictions.standing import Versions
from tenders.reserves.rules.periods import market_day, market_day_of
from tenders.reserves.tertiary.rules import TENTH_W


def _days() -> Iterator[date]:
    yield from Restriction.objects.values_list("market_day__day", flat=True).distinct()
    for order in ThermalOrder.objects.only("end", "added_w"):
        yield from Days(market_day_of(order.programmed.start), market_day_of(order.end - 1))


def _charges(day: date, slots: Sequence[Slot], values: ReserveParameters) -> Iterator[Charge]:
    span = market_day(day)
    valuer = charges.Valuer(slots, Versions(Kind.PHF, Days(day, day)))
    for award in queries.awards_during(span):
        yield valuer.award(award)
    for order in queries.orders_around(span):
        if not order.cancelled_at:
            yield from valuer.run(order)
        if order.kind == ThermalOrder.Kind.START and order.terms:
            yield from valuer.start(order, order.terms, _gap_w(order))


def _gap_w(order: ThermalOrder) -> list[int | None]:
    """Return the PHF since the unit's last ordered start, of that market day or the one before."""
    days = Days(order.market_day.day - ONE_DAY, order.market_day.day)
    earlier = ThermalOrder.objects.filter(
        unit=order.unit, cancelled_at=None, end__lte=order.start, market_day__day__gte=days.first
    ).exclude(synchronised=False)
    if not (last := earlier.filter(kind=ThermalOrder.Kind.START).order_by("end").last()):
        return []
    programme = programmes_w([order.unit], Kind.PHF, days)[order.unit_id]
    ordered = {quarter: one.tenths * TENTH_W for one in earlier for quarter in one.span}
    return [ordered.get(q) or programme.get(q) for q in Period(last.end, order.start)]


SOURCE = Source(_days, _charges)
