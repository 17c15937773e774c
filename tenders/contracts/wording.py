"""Service windows in the reader's language, for the page and the document alike."""

from collections.abc import Iterable

from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from flex.web import formats
from tenders.contracts.models import DAY_TYPES
from tenders.contracts.rules import Window, clock_text


def window_row(window: Window) -> tuple[str, str, str]:
    """Return a window's months, days and hours."""
    hours = f"{clock_text(window.start_minute)}–{clock_text(window.end_minute)}"
    if window.end_minute <= window.start_minute:
        hours = _("%(hours)s, ending on the next day") % {"hours": hours}
    return months_text(window.months), str(DAY_TYPES[window.days]), hours


def months_text(months: Iterable[int]) -> str:
    ordered = sorted(months)
    if len(ordered) == len(MONTHS):
        return _("All year")
    return str(capfirst(formats.runs(ordered, lambda month: str(MONTHS[month]))))
