"""The fields of clause 7.2, read from a line's frozen details."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from baseline.rules.explanation import Reason
from flex.batches import grouped
from flex.calendar.rules import Days
from flex.web import formats
from settlement.closing.items import AVAILABILITY, UTILISATION
from settlement.earnings.availability import LOSSES
from settlement.explanation.wording import REASONS
from settlement.payments.rules.outcomes import Flag, Loss, Status
from settlement.statements.kinds import Field, Heading
from tenders.auctions.wording import window_text
from tenders.contracts.rules import DayType, Window

_MOST_CPES_NAMED = 3


def _number(name: str, label: Any, width: int, places: int | None = None) -> Field:
    return Field(name, label, Decimal, lambda one: formats.number(one, places), width, True)


def _price(name: str, label: Any, width: int) -> Field:
    def show(price: Decimal) -> str:
        return formats.number(price, 2 if price == round(price, 2) else None)

    return Field(name, label, Decimal, show, width, is_number=True)


def _instant(name: str, label: Any) -> Field:
    return Field(name, label, datetime.fromisoformat, formats.when, width=19)


def _service_period(stored: Mapping[str, Any]) -> str:
    days = Days(date.fromisoformat(stored["first_day"]), date.fromisoformat(stored["last_day"]))
    windows = (
        Window(
            frozenset(one["months"]), DayType(one["days"]), one["start_minute"], one["end_minute"]
        )
        for one in stored["windows"]
    )
    return "; ".join([formats.span(days), *map(window_text, windows)])


def _hours_by_day(stored: list[list[str]]) -> str:
    days = grouped((Decimal(hours), date.fromisoformat(day).day) for day, hours in stored)
    return "; ".join(
        ngettext("%(hours)s h on day %(days)s", "%(hours)s h on days %(days)s", len(numbers))
        % {"hours": formats.number(hours), "days": formats.runs(numbers)}
        for hours, numbers in days.items()
    )


_POWER = _number("flexible_kw", _("Flexible power, PF (kW)"), 16)
_PERIOD = Field("service_period", _("Service period"), _service_period, width=38)
HEADINGS = {
    AVAILABILITY: Heading(
        title=_("Availability"),
        amount=_("Payment, PD"),
        lead=_("PD = PF × TD × HD, rounded to the cent once for each unit and month."),
        columns=(
            _POWER,
            _price("availability_price", _("Price, TD (€/MW/h)"), 15),
            _number("available_hours", _("Hours available, HD"), 15, 2),
        ),
        annex_title=_("When availability was provided"),
        annex=(_PERIOD, Field("hours_by_day", _("Hours paid, by day"), _hours_by_day, width=34)),
    ),
    UTILISATION: Heading(
        title=_("Utilisation"),
        amount=_("Payment, PU"),
        lead=_("PU = TU × SET, rounded to the cent once for each instruction."),
        columns=(
            _instant("start", _("Start")),
            _instant("end", _("End")),
            _number("used_hours", _("Hours"), 8, 2),
            _number("requested_kw", _("Asked (kW)"), 10),
            _price("utilisation_price", _("Price, TU (€/MWh)"), 12),
            _number("set_kwh", _("SET (kWh)"), 13, 3),
        ),
        unlisted=(_POWER, _PERIOD),
        name=Field("instruction", _("Instruction")),
    ),
}


def notes(details: Mapping[str, Any]) -> Iterator[str]:
    for loss in Loss:
        if hours := details.get("lost_hours", {}).get(loss):
            values = {"why": LOSSES[loss], "hours": formats.number(Decimal(hours))}
            yield gettext("%(why)s: %(hours)s h not paid.") % values
    if "instruction" in details:
        yield from _instruction_notes(details)


def _instruction_notes(details: Mapping[str, Any]) -> Iterator[str]:
    if reason := details["pending_reason"]:
        yield gettext("Pending: %(reason)s.") % {"reason": REASONS[Reason(reason)]}
    if details["status"] == Status.DECLINED:
        yield gettext("The instruction was declined.")
    if reason := details["withholding_reason"]:
        yield gettext("Withheld: %(reason)s") % {"reason": reason}
    if Flag.PROGRAMME_DISCREPANCY in details["flags"]:
        yield f"{LOSSES[Loss.FORFEITED]}."
    for instant, power in details["amendments"]:
        yield gettext("Amended to %(power)s kW from %(time)s.") % {
            "power": formats.number(Decimal(power)),
            "time": formats.clock(datetime.fromisoformat(instant)),
        }
    if cpes := details["excluded_cpes"]:
        more = f" (+{len(cpes) - _MOST_CPES_NAMED})" if cpes[_MOST_CPES_NAMED:] else ""
        yield gettext("Left out: %(cpes)s.") % {"cpes": ", ".join(cpes[:_MOST_CPES_NAMED]) + more}
