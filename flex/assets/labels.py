"""The words for an asset's fields and values: the same in the form, the list and the file."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

FIELDS: dict[str, Any] = {
    "name": _("Name"),
    "cpe": "CPE",
    "technology": _("Technology"),
    "installed_kw": _("Installed power (kW)"),
    "flexible_kw": _("Flexible power (kW)"),
    "directions": _("Directions"),
    "voltage": _("Voltage level"),
    "latitude": _("Latitude"),
    "longitude": _("Longitude"),
    "location": _("Location"),
    "state": _("Existing or planned"),
    "plan": _("What is planned"),
    "wholesale_programme": _("Wholesale programme"),
    "market_unit": _("Market unit"),
}
HINTS = {
    "name": _("Any text. An asset without a CPE needs one."),
    "cpe": _("PT, sixteen digits and two check letters."),
    "installed_kw": _("A number, with up to three decimals."),
    "flexible_kw": _("A number, no greater than the installed power."),
    "latitude": _("Degrees, such as 39.74362."),
    "longitude": _("Degrees, such as -8.80705."),
    "market_unit": _("The code under which OMIE publishes its programme, if it has one."),
}
WAYS = {
    "up": pgettext_lazy("an asset's directions", "Up"),
    "down": pgettext_lazy("an asset's directions", "Down"),
    "both": pgettext_lazy("an asset's directions", "Both"),
}
STATES = {
    "existing": pgettext_lazy("an asset", "Existing"),
    "planned": pgettext_lazy("an asset", "Planned"),
}
ANSWERS = {"yes": _("Yes"), "no": _("No")}
STANDINGS = {
    "waiting": _("Awaiting confirmation"),
    "confirmed": _("Right confirmed"),
    "refused": _("Right refused"),
    "ended": _("Right ended"),
    "none": _("No CPE claimed"),
    "retired": _("Asset retired"),
}


def way_of(offers_up: bool, offers_down: bool) -> str:
    """Return a key of `WAYS`, or nothing."""
    return ("", "up", "down", "both")[offers_up + 2 * offers_down]
