from django.utils.translation import gettext_lazy as _

from settlement.reserves.results.formula import Formula

_AT_THE_PAIR = "{energy_wh} × {pair_price}"
_FIXED = Formula(
    _(
        "The unit synchronised, so its fixed term is spread equally over the run's periods. Spare "
        "cents go to the earliest."
    ),
    "Diretiva 5/2025 art. 4(15)",
)
_CANCELLED = Formula(
    _(
        "The start was cancelled under way. It earns the share of the fixed term that the time "
        "under way is of the time to synchronise, at most all. That is spread equally over the "
        "planned periods, with spare cents in the earliest."
    ),
    "Diretiva 5/2025 art. 4(17)",
)

FORMULAS = {
    "restriction_pair": Formula(
        _("The energy takes its pair's price. The unit pays for downward energy."),
        "Diretiva 5/2025 art. 3(2)",
        _AT_THE_PAIR,
    ),
    "restriction_default": Formula(
        _(
            "The unit had to offer this power and did not, so a default pair was used. Its price "
            "is the day-ahead one, with a margin against the unit if the programme grew."
        ),
        "Diretiva 5/2025 art. 3(8)–(9)",
        _AT_THE_PAIR,
    ),
    "restriction_unoffered": Formula(
        _("The thermal unit made no offer, so its energy takes the day's mean day-ahead price."),
        "Diretiva 5/2025 art. 4(1)",
        "{energy_wh} × {mean_price}",
    ),
    "restriction_phf_up": Formula(
        _("Upward energy takes the higher of its pair's price and the upward tertiary price."),
        "Diretiva 5/2025 art. 5(3)",
        "{energy_wh} × max({pair_price}; {marginal_price})",
    ),
    "restriction_phf_down": Formula(
        _("The unit pays back the lower of its pair's price and the downward tertiary price."),
        "Diretiva 5/2025 art. 5(3)",
        "{energy_wh} × min({pair_price}; {marginal_price})",
    ),
    "thermal_variable": Formula(
        _("The energy that the operator programmed takes the start offer's variable term."),
        "Diretiva 5/2025 art. 3(10), 4(11)–(15)",
        "{energy_wh} × {variable_price}",
    ),
    "thermal_fixed": _FIXED._replace(arithmetic="{fixed_cents} / {run_periods}"),
    "thermal_fixed_uneven": _FIXED,
    "thermal_cancelled": _CANCELLED._replace(arithmetic="{start_cents} / {run_periods}"),
    "thermal_cancelled_uneven": _CANCELLED,
    "thermal_failed": Formula(
        _("The unit failed to synchronise, so no fixed term is due."), "Diretiva 5/2025 art. 4(15)"
    ),
    "thermal_kept_running": Formula(
        _("The programme stayed above zero since the last start, so no second fixed term is due."),
        "Diretiva 5/2025 art. 4(16)",
    ),
}
