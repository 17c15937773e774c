from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from flex.access.roles import SYSTEM
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import Days, Period
from flex.errors import gettext_noop
from flex.numbers import euros
from tenders.reserves.band.contracts.queries import qualified_tenths
from tenders.reserves.band.duty.models import DefaultBlock, DutyDay
from tenders.reserves.band.duty.queries import default_prices, programme_mw
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.notices import tell
from tenders.reserves.days.queries import locked
from tenders.reserves.prices.queries import day_ahead_cents
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.duty import required_offer
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary.models import TertiaryBlock
from tenders.reserves.tertiary.queries import upward_offers
from tenders.reserves.units.models import ReserveUnit


@transaction.atomic
def enforce_duty(*, market_day: MarketDay, now: datetime) -> None:
    """Once the deadline has passed, fix the default prices and create the missing offers, once."""
    market_day = locked(market_day)
    if now < market_day.tertiary_deadline or DutyDay.objects.filter(market_day=market_day).exists():
        return
    days, held = Days(market_day.day, market_day.day), qualified_tenths(market_day.day)
    defaults = default_prices(days)
    duty = DutyDay.objects.create(
        market_day=market_day, default_cents=list(defaults.values()), fixed_at=now
    )
    prices = day_ahead_cents(days) | {
        start + n: cents for start, cents in defaults.items() if cents is not None for n in range(4)
    }
    units = list(ReserveUnit.objects.filter(pk__in=held).order_by("pk"))
    programmes, offered = programmes_w(units, Kind.PHF, days), upward_offers(days)
    for unit in units:
        missing = [one for one in market_day.periods if (unit.pk, one.start) not in offered]
        if blocks := list(_blocks(missing, held[unit.pk], programmes[unit.pk], prices)):
            _offer(duty, unit, blocks, now)


def _blocks(
    periods: list[Period], tenths: int, programme_w: Mapping[int, int], prices: Mapping[int, int]
) -> Iterator[TertiaryBlock]:
    for period in periods:
        hour = period.start - period.start % 4
        programme = programme_mw(programme_w, Period(hour, hour + 4))
        due = required_offer(band_mw=megawatts(tenths), programme_mw=programme)
        if due and period.start in prices:
            yield TertiaryBlock(
                start=period.start,
                end=period.end,
                direction=Direction.UP,
                mw=due.quantize(Decimal("0.1"), "ROUND_UP"),
                price=euros(prices[period.start]),
            )


def _offer(duty: DutyDay, unit: ReserveUnit, blocks: list[TertiaryBlock], now: datetime) -> None:
    """The blocks join the unit's latest offer, so that they use none of its updates."""
    offers, day = duty.market_day.tertiary_offers, duty.market_day.day
    offer = offers.filter(unit=unit).order_by("update").last() or offers.create(
        unit=unit, update=0, submitted_at=now
    )
    for block in blocks:
        block.offer = offer
    stored = TertiaryBlock.objects.bulk_create(blocks)
    DefaultBlock.objects.bulk_create(DefaultBlock(duty=duty, block=block) for block in stored)
    audit("band.duty_enforced", by=SYSTEM, subject=offer, day=day.isoformat(), unit=unit.code)
    tell(
        [unit],
        gettext_noop("A default offer was created for %(unit)s on %(day)s"),
        gettext_noop("The unit holds band, and had no upward tertiary offer in some periods."),
        f"{reverse('tenders:band-duty')}?day={day}",
        unit=unit.code,
        day=day,
    )
