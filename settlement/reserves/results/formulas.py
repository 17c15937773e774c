"""Each formula in plain words, with its source and its arithmetic."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from settlement.reserves.restrictions import formulas as restrictions
from settlement.reserves.results.formula import Formula

_AT_A_PRICE = "{energy_wh} × {price}"
_BAND = "({up_tenths} + {down_tenths}) × {band_price}"
_MISSED = "−{factor} × ({hour_consumed_wh} − {hour_dispatched_wh}) × {up_price}"
_BREACH = "−{factor} × {missing_mw} × {breach_share} × {band_price}"
_IMBALANCE = "−{deviation_wh} × {day_ahead_price} + {kd} × {erd_cents} × (1 − {justified})"
_SURCHARGE = "−{factor} × {abs_energy_wh} × {day_ahead_price}"
_SHARE = "−{kc} × {cost_cents}"

FORMULAS: Mapping[str, Formula] = {
    "band": Formula(
        _("Each hour of qualified band is paid at the auction's price."),
        "Proc. 21 §5.5.1",
        "{band_tenths} × {auction_price}",
    ),
    "band_low_programme": Formula(
        _("The hour is not paid, because the programme was below the least share of the band."),
        "Proc. 21 §5.5.1",
    ),
    "band_suspended": Formula(
        _("The hour is not paid, because the contract was suspended."), "Proc. 13-B §8, §10"
    ),
    "band_not_offered": Formula(
        _(
            "The band, up to the programme, had to be offered as tertiary reserve. What was not "
            "offered is charged at the auction's price."
        ),
        "Proc. 13-B §9.2",
        "−(min({hour_programme_wh}; {band_tenths}) − {offered_tenths}) × {auction_price}",
    ),
    "programme_missed": Formula(
        _(
            "Consumption passed the programme by more than the smaller tolerance, in an hour "
            "without activation. The whole excess is charged at the downward price."
        ),
        "Proc. 13-B §9.2",
        "−({hour_consumed_wh} − {hour_programme_wh}) × {down_price}",
    ),
    "dispatch_missed": Formula(
        _(
            "Consumption passed what was dispatched by more than the smaller tolerance. The whole "
            "excess is charged at the upward price, times the factor."
        ),
        "Proc. 21 §5.5.2",
        _MISSED,
    ),
    "test_failed": Formula(
        _("The unit failed an availability test, which counts as a missed dispatch of its band."),
        "Proc. 13-B §8; Proc. 21 §5.5.2",
        _MISSED,
    ),
    "relay_failed": Formula(
        _("The under-frequency relay failed during the month."),
        "Proc. 13-B §9.3",
        "−{factor} × {month_cents}",
    ),
    "communications": Formula(
        _("Over the year, communications were available for less time than is required."),
        "Proc. 13-B §9.1; Proc. 4 §2-A.1",
        "−({required_percent} − {uptime_percent}) × {declared_tenths} × {yearly_price}",
    ),
    "secondary_band": Formula(
        _("The awarded band is paid at the period's marginal price."), "ISEL eq. 3.6", _BAND
    ),
    "exceptional_band": Formula(
        _("Band that the operator assigned directly is paid at the marginal price plus a premium."),
        "ISEL §3.1.8",
        _BAND + " × (1 + {premium_percent})",
    ),
    "exceptional_up": Formula(
        _(
            "The programme was raised to make room for the band. The price is the day-ahead one "
            "plus the premium, or the tertiary price if that is lower."
        ),
        "ISEL §3.1.8",
        _AT_A_PRICE,
    ),
    "exceptional_down": Formula(
        _(
            "The programme was lowered to make room for the band. The price is the day-ahead one "
            "less the premium, or the tertiary price if that is higher."
        ),
        "ISEL §3.1.8",
        _AT_A_PRICE,
    ),
    "secondary_penalty": Formula(
        _("Between its base and its limits, the unit had less room than the band that it held."),
        "ISEL eq. 3.8",
        _BREACH,
    ),
    "signal_ignored": Formula(
        _("The unit ignored the control signal by its own fault, so its whole band was missing."),
        "ISEL eq. 3.8",
        _BREACH,
    ),
    "secondary_up": Formula(
        _(
            "The move from the PHOF, within the tolerance around the control signal. The balance "
            "area ended upward, so it takes the upward tertiary price."
        ),
        "ISEL §3.1.6",
        _AT_A_PRICE,
    ),
    "secondary_down": Formula(
        _(
            "The move from the PHOF, within the tolerance around the control signal. The balance "
            "area ended downward, so it takes the downward tertiary price."
        ),
        "ISEL §3.1.6",
        _AT_A_PRICE,
    ),
    **dict.fromkeys(
        ("secondary_up_curve", "secondary_down_curve"),
        Formula(
            _(
                "The move from the PHOF, within the tolerance around the control signal. No "
                "tertiary reserve was activated in the balance area's direction, so it takes the "
                "price that clearing this energy on the tertiary offers would give."
            ),
            "ISEL §3.1.6",
            _AT_A_PRICE,
        ),
    ),
    "secondary_day_ahead": Formula(
        _(
            "The move from the PHOF, within the tolerance around the control signal. The balance "
            "area ended level, or no tertiary offer sets a price, so it takes the day-ahead price."
        ),
        "ISEL §3.1.6",
        _AT_A_PRICE,
    ),
    "tertiary": Formula(
        _("Activated energy takes the marginal price. The unit pays for downward energy."),
        "ISEL §3.2.4",
        _AT_A_PRICE,
    ),
    "tertiary_automatic": Formula(
        _("Headroom that was not offered was activated, and takes the day-ahead price."),
        "ISEL §3.2.4",
        _AT_A_PRICE,
    ),
    "relay_trip": Formula(
        _("Load that the relay shed takes the upward tertiary price, or else the day-ahead one."),
        "Proc. 13-B §4.7",
        _AT_A_PRICE,
    ),
    **restrictions.FORMULAS,
    "undelivered": Formula(
        _(
            "Instructed energy that the meter does not show is an imbalance of its own. It takes "
            "the day-ahead price, and bears the period's unit overcost."
        ),
        "ISEL §3.2.5",
        "−{undelivered_wh} × {day_ahead_price} − {abs_undelivered_wh} × {overcost_price}",
    ),
    "dispatch_penalty": Formula(
        _("The transmission operator reported this penalty."), "Proc. 21 §5.2.8"
    ),
    "reported_amount": Formula(
        _("The transmission operator reported this energy and its amount."), "Proc. 21 §5.2.8"
    ),
    "imbalance": Formula(
        _(
            "The programme, with the energy that was ordered and delivered, less the injection. It "
            "takes the day-ahead price, and bears its unjustified share of the balancing result."
        ),
        "Proc. 21 §5.3",
        _IMBALANCE,
    ),
    "imbalance_in_pool": Formula(
        _(
            "The programme less the injection takes the day-ahead price. The unit is in the "
            "retailers' pool, whose net imbalance bears a share of the balancing result. The "
            "members divide that share by the sizes of their own imbalances."
        ),
        "Proc. 21 §5.3",
        _IMBALANCE,
    ),
    "open_day_ahead": Formula(
        _("The generic unit was not closed after the day-ahead market."),
        "Proc. 21 §5.4",
        _SURCHARGE,
    ),
    "open_intraday": Formula(
        _("The generic unit was not closed after the intraday market."), "Proc. 21 §5.4", _SURCHARGE
    ),
    "share_pdbf": Formula(
        _("Consumption bears the cost of solving restrictions in the PDBF, in proportion."),
        "Proc. 21 §5.2.4–5.2.7",
        _SHARE,
    ),
    "share_eabrs": Formula(
        _("Consumption bears the cost of secondary band, less its penalties, in proportion."),
        "Proc. 21 §5.2.4–5.2.7",
        _SHARE,
    ),
    "share_erc": Formula(
        _(
            "Consumption bears, in proportion, the regulation reserve band less its penalties, "
            "justified imbalances, and the overcost of later restrictions and of tests."
        ),
        "Proc. 21 §5.2.4–5.2.7",
        _SHARE,
    ),
}
