"""Payment and penalties of regulation reserve band. Its periods are hours, so MWh are also MW."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules.energy import worth
from tenders.reserves.rules.lottery import dispatch_tolerance
from tenders.reserves.rules.quantities import band_cents, percent

_WH_IN_A_TENTH = 100_000


@dataclass(frozen=True)
class Band:
    tenths: int
    price_cents: int

    @property
    def wh(self) -> int:
        return self.tenths * _WH_IN_A_TENTH


@dataclass(frozen=True)
class MissedDispatch:
    owed_cents: int = 0
    energy_cents: int = 0
    """The part that repays the energy. The rest goes to consumption."""


def hourly_payment(band: Band, *, programme_wh: int | None, values: ReserveParameters) -> int:
    """For an hour in which the unit is qualified and not suspended (Proc. 21 §5.5.1)."""
    least = values.brr_programme_factor * band.wh
    is_paid = _programme(band, programme_wh) >= least
    return band_cents(tenths=band.tenths, price_cents=band.price_cents) if is_paid else 0


def communications_penalty(
    *, availability: Decimal | Fraction, declared_tenths: int, values: ReserveParameters
) -> int:
    """For a calendar year's availability, from 0 to 1 (Proc. 13-B §9.1; Proc. 4 §2-A.1)."""
    shortfall = max(
        percent(values.brr_communications_percent) - Fraction(availability), Fraction(0)
    )
    return rounded(
        shortfall * Fraction(declared_tenths, 10) * values.brr_communications_eur_mw * 100
    )


def band_not_offered_penalty(band: Band, *, programme_wh: int | None, offered_tenths: int) -> int:
    """Proc. 13-B §9.2."""
    missed = not_offered_wh(band, programme_wh=programme_wh, offered_tenths=offered_tenths)
    return rounded(worth(missed, band.price_cents))


def not_offered_wh(band: Band, *, programme_wh: int | None, offered_tenths: int) -> int:
    due = min(_programme(band, programme_wh), band.wh)
    return max(due - offered_tenths * _WH_IN_A_TENTH, 0)


def programme_missed_penalty(
    *, consumed_wh: int, phf_wh: int, down_price_cents: int | Fraction, values: ReserveParameters
) -> int:
    """For an hour without activation (Proc. 13-B §9.2). The tolerance only triggers it."""
    share = percent(values.brr_programme_tolerance_percent) * abs(phf_wh)
    if consumed_wh - phf_wh <= min(Fraction(values.brr_tolerance_mw) * 1_000_000, share):
        return 0
    return rounded(worth(consumed_wh - phf_wh, max(down_price_cents, 0)))


def dispatch_missed_penalty(
    *,
    consumed_wh: int,
    phf_wh: int,
    phof_wh: int,
    up_price_cents: int | Fraction,
    values: ReserveParameters,
) -> MissedDispatch:
    """Proc. 21 §5.5.2. A failed availability test counts as one."""
    allowed = dispatch_tolerance(phf_mw=_mw(phf_wh), phof_mw=_mw(phof_wh), values=values)
    if _mw(consumed_wh - phof_wh) <= allowed:
        return MissedDispatch()
    value = worth(consumed_wh - phof_wh, max(up_price_cents, 0))
    return MissedDispatch(
        rounded(Fraction(values.brr_dispatch_penalty_factor) * value), rounded(value)
    )


def relay_penalty(*, monthly_payment_cents: int, values: ReserveParameters) -> int:
    """Proc. 13-B §9.3."""
    return rounded(values.brr_relay_penalty_factor * monthly_payment_cents)


def _programme(band: Band, programme_wh: int | None) -> int:
    return band.wh if programme_wh is None else programme_wh


def _mw(wh: int) -> Decimal:
    return Decimal(wh).scaleb(-6)
