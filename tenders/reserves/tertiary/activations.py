"""Calling tertiary reserve. Earlier activations are never changed: a reversal adds releases."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from uuid import UUID, uuid4

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import Days, Period, quarter_at, start_of, utc_text
from flex.errors import gettext_noop
from flex.numbers import divide, euros
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import locked
from tenders.reserves.prices.queries import day_ahead_cents
from tenders.reserves.rules import tertiary
from tenders.reserves.rules.quantities import energy_cents, energy_wh, in_cents, megawatts
from tenders.reserves.tertiary import rules
from tenders.reserves.tertiary.models import TertiaryActivation, TertiaryAward, TertiaryClearing
from tenders.reserves.tertiary.operations import require_unsealed
from tenders.reserves.tertiary.supply import Source, Supply
from tenders.reserves.units.models import ReserveUnit

MINUTE = timedelta(minutes=1)
GRACE = 15 * MINUTE
"""How long after its start an order that was given by voice may still be recorded."""


@transaction.atomic
def activate(
    *,
    market_day: MarketDay,
    direction: str,
    need_tenths: int,
    starts_at: datetime,
    minutes: int,
    key: UUID | None = None,
    now: datetime,
    by: Actor,
) -> TertiaryActivation:
    require(by, Role.DISPATCHER)
    market_day = locked(market_day)
    asked = {
        "direction": direction,
        "need_tenths": need_tenths,
        "starts_at": starts_at.astimezone(UTC),
        "minutes": minutes,
    }
    if key and (sent := TertiaryActivation.objects.filter(key=key)):
        if same := sent.filter(market_day=market_day, **asked).first():
            return same
        raise WrongStep(gettext_noop("This form was already sent. Open a new one."))
    activation = TertiaryActivation(
        market_day=market_day, key=key or uuid4(), ordered_at=now, **asked
    )
    _check(activation, now)
    activation.save()
    run = _Run(activation)
    for start, end in pairwise(_cuts(activation)):
        run.clear(start, end)
    activation.warnings = [list(one) for one in sorted(run.warnings)]
    activation.save(update_fields=["warnings"])
    start_text, mw = utc_text(starts_at), megawatts(need_tenths)
    audit("tertiary.activated", by=by, subject=activation, mw=mw, start=start_text)
    notices.tell(
        run.units,
        gettext_noop("Tertiary reserve called for %(start)s"),
        gettext_noop("Your units have an order that lasts until %(end)s. The portal shows it."),
        reverse("tenders:tertiary-activation", args=[activation.pk]),
        start=activation.starts_at,
        end=activation.ends_at,
    )
    return activation


def _check(activation: TertiaryActivation, now: datetime) -> None:
    require_unsealed(activation.market_day, now)
    span, start = activation.market_day.span, activation.starts_at
    if activation.need_tenths <= 0 or not 1 <= activation.minutes <= 60:
        raise BadTerms(gettext_noop("An activation has a need, and lasts from 1 to 60 minutes."))
    is_inside = start_of(span.start) <= start and activation.ends_at <= start_of(span.end)
    if start.second or start.microsecond or not is_inside:
        raise BadTerms(
            gettext_noop("An activation starts on a whole minute, and lies within its market day.")
        )
    if start < now - GRACE:
        raise WrongStep(gettext_noop("An activation cannot start over 15 minutes in the past."))


def _cuts(activation: TertiaryActivation) -> list[datetime]:
    """Return the instants between which neither the period nor what is running changes."""
    start, end = activation.starts_at, activation.ends_at
    cuts = {start_of(span.start) for span in activation.market_day.periods}
    for other in activation.market_day.activations.all():
        cuts |= {other.starts_at, other.ends_at}
    return sorted(cut for cut in cuts if start <= cut <= end)


class _Run:
    """Clears an activation, one stretch after another."""

    def __init__(self, activation: TertiaryActivation) -> None:
        day = activation.market_day.day
        self._activation, self._direction = activation, Direction(activation.direction)
        self._supply = Supply(activation.market_day, self._direction)
        self._day_ahead = day_ahead_cents(Days(day, day))
        self.units: set[ReserveUnit] = set()
        self.warnings: set[tuple[str, str, int]] = set()

    def clear(self, start: datetime, end: datetime) -> None:
        period = next(p for p in self._activation.market_day.periods if quarter_at(start) in p)
        span, minutes, running = Period.covering(start, end), (end - start) // MINUTE, _at(start)
        same = {a: tenths for a, tenths in running.items() if a.direction == self._direction}
        opposite = {a: tenths for a, tenths in running.items() if a not in same}
        releases = _releases(opposite, self._activation.need_tenths, minutes)
        released = -sum(award.tenths for award in releases)
        sources, day_ahead = self._supply.during(span, same), self._day_ahead_cents(span)
        need = {self._direction: self._activation.need_tenths - released}
        blocks = [source.as_block(self._direction) for source in sources]
        result = tertiary.clear(blocks, tertiary.Call(need, minutes, euros(day_ahead or 0)))
        side = result.sides[self._direction]
        awards = releases + [
            self._award(source, outcome, day_ahead if source.price is None else side.price_cents)
            for source, outcome in zip(sources, result.outcomes, strict=True)
            if outcome.tenths
        ]
        clearing = self._activation.clearings.create(
            start=period.start,
            end=period.end,
            starts_at=start,
            minutes=minutes,
            released_tenths=released,
            awarded_tenths=side.tenths,
            shortfall_tenths=side.shortfall_tenths,
            price_cents=side.price_cents,
            day_ahead_cents=day_ahead,
            curve=rules.in_merit_order(
                [(s.tenths, _cents(s.price)) for s in sources], self._direction
            ),
        )
        self._store(clearing, awards)
        self._warn(span.start, running, awards)

    def _day_ahead_cents(self, span: Period) -> int | None:
        prices = [self._day_ahead[quarter] for quarter in span if quarter in self._day_ahead]
        return divide(sum(prices), len(prices)) if prices else None

    def _award(self, source: Source, outcome: tertiary.Outcome, price: int | None) -> TertiaryAward:
        if price is None:
            raise WrongStep(
                gettext_noop(
                    "This need takes automatic blocks, which are valued at the day-ahead price. "
                    "Import that day's prices first."
                )
            )
        return TertiaryAward(
            unit=source.unit,
            block_id=source.block_id,
            direction=self._direction,
            tenths=outcome.tenths,
            wh=outcome.wh,
            price_cents=price,
            cents=outcome.cents,
        )

    def _store(self, clearing: TertiaryClearing, awards: list[TertiaryAward]) -> None:
        for award in awards:
            award.clearing = clearing
            self.units.add(award.unit)
        TertiaryAward.objects.bulk_create(awards)

    def _warn(
        self, quarter: int, running: Mapping[TertiaryAward, int], awards: list[TertiaryAward]
    ) -> None:
        before, change = _injection_w(running.items()), _injection_w((a, a.tenths) for a in awards)
        span = Period.covering(self._activation.starts_at, self._activation.ends_at)
        for unit in change:
            programme = self._supply.programmes_w.get(unit.pk, {})
            least = rules.LEAST_HOURS.get(unit.technology)
            if least and quarter in programme:
                output = programme[quarter] + before[unit]
                if (starts := output + change[unit] > 0) != (output > 0):
                    broken = rules.broken_times(programme, span, starts=starts, least=least)
                    self.warnings |= {(unit.code, *one) for one in broken}


def _at(instant: datetime) -> dict[TertiaryAward, int]:
    """Return the awards that run at an instant, with the tenths that are left of each."""
    rows = TertiaryAward.objects.filter(
        clearing__start__range=(quarter_at(instant) - 3, quarter_at(instant)),
        clearing__starts_at__lte=instant,
    )
    rows = rows.select_related("clearing", "unit", "block").defer("clearing__curve").order_by("pk")
    covering = [row for row in rows if instant < row.clearing.ends_at]
    left: Counter[int] = Counter()
    for row in covering:
        left[row.releases_id or row.pk] += row.tenths
    return {row: left[row.pk] for row in covering if left[row.pk] > 0}


def _releases(running: Mapping[TertiaryAward, int], need: int, minutes: int) -> list[TertiaryAward]:
    if not running:
        return []
    direction = Direction(next(iter(running)).direction)
    held = [
        rules.Running(a.clearing.activation_id, _cents(a.block.price if a.block else None), tenths)
        for a, tenths in running.items()
    ]
    undone = zip(running, rules.undone(held, direction, need), strict=True)
    return [_release(award, tenths, minutes) for award, tenths in undone if tenths]


def _release(award: TertiaryAward, tenths: int, minutes: int) -> TertiaryAward:
    wh = energy_wh(tenths=tenths, minutes=minutes)
    cents = energy_cents(wh=wh, price_cents=award.price_cents)
    return TertiaryAward(
        unit=award.unit,
        block_id=award.block_id,
        releases=award,
        direction=award.direction,
        tenths=-tenths,
        wh=-wh,
        price_cents=award.price_cents,
        cents=-cents if award.direction == Direction.UP else cents,
    )


def _injection_w(sizes: Iterable[tuple[TertiaryAward, int]]) -> Counter[ReserveUnit]:
    watts: Counter[ReserveUnit] = Counter()
    for award, tenths in sizes:
        watts[award.unit] += tenths * rules.TENTH_W * (1 if award.direction == Direction.UP else -1)
    return watts


def _cents(price: Decimal | None) -> int | None:
    return None if price is None else in_cents(price)
