"""The items of regulation reserve band: by the hour, and at the end of a month or a year."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules import brr
from settlement.reserves.rules.day import BandHour, Day, Unit, total
from settlement.reserves.rules.energy import settled_wh, spread
from settlement.reserves.rules.items import Charge, Heading, Item, Slot, Wait, figures, waiting
from settlement.reserves.rules.ledger import Account, Flow
from settlement.reserves.rules.positions import Position, instructed_wh


@dataclass(frozen=True)
class _Hour:
    unit: str
    slots: Sequence[Slot]

    def charges(
        self,
        heading: Heading,
        formula: str,
        cents: int,
        inputs: Mapping[str, int | str],
        *,
        part: str = "",
        on_imbalances: int = 0,
        estimated: bool = False,
    ) -> Iterator[Charge]:
        """Spread an hour's amount over its periods."""
        count = len(self.slots)
        inputs = {**inputs, **figures(hour_cents=cents if count > 1 else None)}
        shares = zip(self.slots, spread(cents, count), spread(on_imbalances, count), strict=True)
        for slot, share, borne in shares:
            item = Item(
                self.unit, slot.number, heading, share, formula, inputs, part, None, estimated
            )
            yield Charge(item, Flow(share, Fraction(borne), Account.ERC))

    def price(self, *, up: bool) -> Fraction | None:
        """Return the hour's furthest tertiary price, or else its mean day-ahead price."""
        prices = [slot.up if up else slot.down for slot in self.slots]
        if known := [price for price in prices if price is not None]:
            return Fraction(max(known) if up else min(known))
        ahead = [slot.day_ahead for slot in self.slots if slot.day_ahead is not None]
        return sum(ahead, Fraction(0)) / len(ahead) if len(ahead) == len(self.slots) else None


def hourly_charges(
    unit: Unit, day: Day, positions: Mapping[int, Position | Wait]
) -> Iterator[Charge]:
    """`positions` is by period."""
    for held in unit.band_hours:
        hour = _Hour(unit.code, [slot for slot in day.slots if slot.span.start in held.span])
        yield from _contracts(hour, held, programme_wh(unit.phf_w, held), day.values)
        own = [positions[slot.number] for slot in hour.slots]
        known = [one for one in own if isinstance(one, Position)]
        ordered = (
            held.failed_test
            or any(instructed_wh(unit, slot) for slot in hour.slots)
            or any(one.moved_wh for one in known)
        )
        heading = Heading.DISPATCH_MISSED if ordered else Heading.PROGRAMME_MISSED
        lack, price = (
            next((one for one in own if isinstance(one, Wait)), None),
            hour.price(up=ordered),
        )
        if lack or price is None:
            yield from (waiting(unit.code, one, heading, lack or Wait.PRICE) for one in hour.slots)
        elif ordered:
            yield from _dispatch(hour, held, known, price, day.values)
        else:
            yield from _programme(hour, known, price, day.values)


def programme_wh(phf_w: Mapping[int, int], held: BandHour) -> int:
    """Return an hour's programmed consumption. A missing programme equals the band."""
    summed = total(phf_w, held.span)
    return held.wh if summed is None else -settled_wh(Fraction(summed, 4), minutes=60)


def held_and_missed_wh(items: Iterable[Item], *, minutes: int) -> tuple[int, int]:
    """Return the band that a day's items show as held, and as not offered, each times its hours."""
    held = missed = 0
    for item in items:
        if item.heading not in {Heading.BAND, Heading.BAND_NOT_OFFERED}:
            continue
        band = brr.Band(int(item.inputs["band_tenths"]), int(item.inputs["auction_price"]))
        if item.heading == Heading.BAND:
            held += band.wh
        else:
            missed += brr.not_offered_wh(
                band,
                programme_wh=int(item.inputs["hour_programme_wh"]),
                offered_tenths=int(item.inputs["offered_tenths"]),
            )
    return held * minutes // 60, missed * minutes // 60


def _contracts(
    hour: _Hour, held: BandHour, programme: int, values: ReserveParameters
) -> Iterator[Charge]:
    """The programme and the offer cover a unit's contracts in the order in which they were made."""
    left_wh, left_tenths = programme, held.offered_tenths or 0
    for one in held.contracts:
        band, part = one.band, str(one.contract)
        terms = figures(band_tenths=band.tenths, auction_price=band.price_cents)
        if one.suspended:
            yield from hour.charges(Heading.BAND, "band_suspended", 0, terms, part=part)
        else:
            cents = brr.hourly_payment(band, programme_wh=programme, values=values)
            paid = programme >= values.brr_programme_factor * band.wh
            inputs = figures(hour_programme_wh=programme, least_share=values.brr_programme_factor)
            formula = "band" if paid else "band_low_programme"
            yield from hour.charges(Heading.BAND, formula, cents, terms | inputs, part=part)
        owed = brr.band_not_offered_penalty(band, programme_wh=left_wh, offered_tenths=left_tenths)
        if owed and held.offered_tenths is not None:
            inputs = terms | figures(hour_programme_wh=left_wh, offered_tenths=left_tenths)
            heading = Heading.BAND_NOT_OFFERED
            yield from hour.charges(heading, "band_not_offered", -owed, inputs, part=part)
        left_wh, left_tenths = max(left_wh - band.wh, 0), max(left_tenths - band.tenths, 0)


def _programme(
    hour: _Hour, positions: Sequence[Position], price: Fraction, values: ReserveParameters
) -> Iterator[Charge]:
    consumed = -sum(one.metered_wh for one in positions)
    phf = -sum(one.programme_wh for one in positions)
    if owed := brr.programme_missed_penalty(
        consumed_wh=consumed, phf_wh=phf, down_price_cents=price, values=values
    ):
        inputs = figures(
            hour_consumed_wh=consumed,
            hour_programme_wh=phf,
            down_price=price,
            tolerance_mw=values.brr_tolerance_mw,
            tolerance_percent=values.brr_programme_tolerance_percent,
        )
        estimated = any(one.estimated for one in positions)
        yield from hour.charges(
            Heading.PROGRAMME_MISSED, "programme_missed", -owed, inputs, estimated=estimated
        )


def _dispatch(
    hour: _Hour,
    held: BandHour,
    positions: Sequence[Position],
    price: Fraction,
    values: ReserveParameters,
) -> Iterator[Charge]:
    consumed = -sum(one.metered_wh for one in positions)
    phf = -sum(one.programme_wh for one in positions)
    phof = -sum(one.phof_wh for one in positions)
    if held.failed_test:
        phof = min(phof, phf - held.wh)
    missed = brr.dispatch_missed_penalty(
        consumed_wh=consumed, phf_wh=phf, phof_wh=phof, up_price_cents=price, values=values
    )
    if missed.owed_cents:
        yield from hour.charges(
            Heading.DISPATCH_MISSED,
            "test_failed" if held.failed_test else "dispatch_missed",
            -missed.owed_cents,
            figures(
                hour_consumed_wh=consumed,
                hour_programme_wh=phf,
                hour_dispatched_wh=phof,
                up_price=price,
                factor=values.brr_dispatch_penalty_factor,
                tolerance_mw=values.brr_tolerance_mw,
                tolerance_percent=values.brr_dispatch_tolerance_percent,
            ),
            on_imbalances=-missed.energy_cents,
            estimated=any(one.estimated for one in positions),
        )


def closing_charges(day: Day) -> Iterator[Charge]:
    """The penalties of a month or a year, which fall in its last period."""
    last, values = day.slots[-1], day.values
    for month in day.relays:
        if month.failed is None:
            yield waiting(month.unit, last, Heading.RELAY_FAILED, Wait.RELAY)
        elif month.failed:
            owed = brr.relay_penalty(monthly_payment_cents=month.payment_cents, values=values)
            inputs = figures(
                month_cents=month.payment_cents, factor=values.brr_relay_penalty_factor
            )
            yield from _Hour(month.unit, [last]).charges(
                Heading.RELAY_FAILED, "relay_failed", -owed, inputs
            )
    for year in day.communications:
        if year.availability is None:
            yield waiting(year.unit, last, Heading.COMMUNICATIONS, Wait.UPTIME)
        elif owed := brr.communications_penalty(
            availability=year.availability, declared_tenths=year.declared_tenths, values=values
        ):
            inputs = figures(
                uptime_percent=100 * year.availability,
                required_percent=values.brr_communications_percent,
                declared_tenths=year.declared_tenths,
                yearly_price=100 * values.brr_communications_eur_mw,
            )
            yield from _Hour(year.unit, [last]).charges(
                Heading.COMMUNICATIONS, "communications", -owed, inputs
            )
