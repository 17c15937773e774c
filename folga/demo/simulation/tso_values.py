"""What the transmission operator would report of some synthetic market days."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from random import Random

from flex.calendar.rules import Days
from flex.files.errors import Place
from settlement.reserves.inputs.rules import Entry
from settlement.reserves.rules.reported import Reported
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.secondary.queries import held_band
from tenders.reserves.tertiary.queries import awards_on
from tenders.reserves.units.models import ReserveUnit

_PLACE = Place("synthetic").message
_USUAL = {
    Reported.LOSS_FACTOR: "0.02",
    Reported.JUSTIFIED: "0",
    Reported.BREACH: "0",
    Reported.SIGNAL_IGNORED: "0",
    Reported.RELAY_FAILED: "0",
    Reported.UPTIME: "0.99",
}


def usual_values(days: Days) -> Iterator[Entry]:
    for kind, value in _USUAL.items():
        yield Entry(_PLACE, kind, "", days, None, None, Decimal(value))


def in_an_hour(kind: Reported, unit: str, day: date, hour: int, value: Decimal) -> Entry:
    return Entry(_PLACE, kind, unit, Days(day, day), hour, 60, value)


def energies(days: Days) -> Iterator[Entry]:
    """Units follow their orders and the signal. Retailers stray, and producers do now and then."""
    units = list(ReserveUnit.objects.filter(assets=None).order_by("code"))
    programmes, held = programmes_w(units, Kind.PHF, days), held_band(days)
    called, dice = Counter[tuple[int, int]](), Random(1)
    for award in awards_on(days):
        called[award.unit_id, award.clearing.start // 4] += award.injected_wh
    hours = [(day, n, span) for day in days for n, span in enumerate(periods_of(day, 60), start=1)]
    for unit in units:
        for day, number, span in hours:
            if (watts := programmes[unit.pk].get(span.start)) is None:
                continue
            delivered = called[unit.pk, span.start // 4] * dice.choice((100, 100, 100, 85)) // 100
            kwh = (watts + delivered) // 1000
            if (unit.pk, span.start) in held:
                kwh += dice.randint(-2500, 2500) * (dice.random() < 0.3)
                yield in_an_hour(Reported.SIGNAL, unit.code, day, number, Decimal(kwh) / 1000)
            if unit.activity == ReserveUnit.Activity.RETAIL or dice.random() < 0.03:
                kwh += round(kwh * dice.uniform(-0.03, 0.03))
            read = round(kwh / (1 + Decimal(_USUAL[Reported.LOSS_FACTOR]) * unit.consumes), 3)
            yield in_an_hour(Reported.METERED, unit.code, day, number, read / 1000)
