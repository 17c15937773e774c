"""How each input of an item is named and shown."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext_lazy as _

from flex.numbers import rounded
from flex.web import formats

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Figure(NamedTuple):
    """How one input is shown."""

    label: "StrOrPromise"
    unit: str = ""
    scale: int = 1
    """How many of what is stored make one `unit`."""

    def exact(self, stored: int | str) -> Fraction:
        return Fraction(stored) / self.scale

    def decimal(self, stored: int | str) -> Decimal:
        """Round to nine places, which leaves all but a recurring fraction exact."""
        return Decimal(rounded(self.exact(stored) * 10**9)).scaleb(-9).normalize()

    def text(self, stored: int | str) -> str:
        value = self.exact(stored)
        if self.unit.startswith("EUR"):
            return formats.price(self.decimal(stored), self.unit.removeprefix("EUR").lstrip("/"))
        if self.unit == "%":
            return formats.percent(value, None)
        places = 7 if (value * 10**6).denominator > 1 else None
        return formats.SPACE.join(filter(None, (formats.number(value, places), self.unit)))


def _in(unit: str, scale: int = 1) -> Callable[["StrOrPromise"], Figure]:
    return lambda label: Figure(label, unit, scale)


energy, tenths, power, share = _in("MWh", 1_000_000), _in("MW", 10), _in("MW"), _in("%")
money, price = _in("EUR", 100), _in("EUR/MWh", 100)

INPUTS: Mapping[str, Figure] = {
    "band_tenths": tenths(_("Contracted band")),
    "offered_tenths": tenths(_("Valid upward offer")),
    "declared_tenths": tenths(_("Declared power")),
    "up_tenths": tenths(_("Upward band")),
    "down_tenths": tenths(_("Downward band")),
    "max_mw": power(_("Greatest power")),
    "min_mw": power(_("Least power")),
    "base_mw": power(_("Base power")),
    "missing_mw": power(_("Missing band")),
    "tolerance_mw": power(_("Tolerance in power")),
    "hour_programme_wh": energy(_("Programmed consumption in the hour (PHF)")),
    "hour_dispatched_wh": energy(_("Dispatched consumption in the hour (PHOF)")),
    "hour_consumed_wh": energy(_("Loss-adjusted consumption in the hour")),
    "energy_wh": energy(_("Energy, upward if positive")),
    "programme_wh": energy(_("Programmed injection (PHF)")),
    "phof_wh": energy(_("Dispatched injection (PHOF)")),
    "signal_wh": energy(_("Control signal")),
    "moved_wh": energy(_("Other energy that was ordered")),
    "instructed_wh": energy(_("Tertiary energy instructed")),
    "delivered_wh": energy(_("Tertiary energy delivered")),
    "undelivered_wh": energy(_("Undelivered tertiary energy")),
    "secondary_wh": energy(_("Secondary energy")),
    "read_wh": energy(_("Injection at the meter")),
    "metered_wh": energy(_("Injection that is settled")),
    "deviation_wh": energy(_("Imbalance (ED), a deficit if positive")),
    "weight_wh": energy(_("Everyone's imbalance (W)")),
    "consumed_wh": energy(_("Loss-adjusted consumption")),
    "all_consumed_wh": energy(_("Everyone's consumption")),
    "price": price(_("Price")),
    "day_ahead_price": price(_("Day-ahead price (PE)")),
    "marginal_price": price(_("Tertiary price")),
    "pair_price": price(_("Price of the pair")),
    "mean_price": price(_("The day's mean day-ahead price")),
    "variable_price": price(_("Variable term")),
    "fixed_cents": money(_("Fixed term")),
    "start_cents": money(_("Cost of the start so far")),
    "run_periods": Figure(_("Periods of the run")),
    "elapsed_minutes": Figure(_("Time under way"), "min"),
    "synchronise_minutes": Figure(_("Time to synchronise"), "min"),
    "up_price": price(_("Upward price")),
    "down_price": price(_("Downward price")),
    "overcost_price": price(_("Unit overcost")),
    "excess_price": price(_("Average price of an excess")),
    "deficit_price": price(_("Average price of a deficit")),
    "auction_price": Figure(_("Auction price"), "EUR/MW/h", 100),
    "band_price": Figure(_("Marginal price of band"), "EUR/MW", 100),
    "yearly_price": Figure(_("Yearly rate"), "EUR/MW", 100),
    "hour_cents": money(_("Amount of the hour, spread over its four periods")),
    "month_cents": money(_("The month's band payment")),
    "erd_cents": money(_("Balancing result (ERD), a cost if negative")),
    "cost_cents": money(_("Cost to share")),
    "pdbf_cents": money(_("PDBF restrictions to share")),
    "eabrs_cents": money(_("Secondary band to share (EABRS)")),
    "erc_cents": money(_("Other costs to share (ERC)")),
    "premium_percent": share(_("Premium")),
    "tolerance_percent": share(_("Tolerance as a share")),
    "uptime_percent": share(_("Availability of communications")),
    "required_percent": share(_("Required availability")),
    "least_share": Figure(_("Least programme, as a share of the band")),
    "breach_share": Figure(_("Share of the period in breach")),
    "factor": Figure(_("Penalty factor")),
    "loss_factor": Figure(_("Loss factor")),
    "justified": Figure(_("Justified fraction (FDJ)")),
    "kd": Figure(_("Share of the imbalance (KD)")),
    "kc": Figure(_("Share of consumption (KC)")),
}
