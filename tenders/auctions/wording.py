"""Tenders and their windows in the reader's words."""

from datetime import datetime
from itertools import groupby

from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from tenders.auctions.models import Tender
from tenders.auctions.rules import MONTHS
from tenders.contracts.models import DAY_TYPES
from tenders.contracts.rules import Window, clock_text


def stage_of(tender: Tender, now: datetime) -> str:
    """Word a tender's stage. Its lots should be prefetched."""
    if tender.published_at is None:
        return pgettext("tender", "Draft")
    if all(lot.cancelled_at for lot in tender.lots.all()):
        return pgettext("tender", "Cancelled")
    return pgettext("tender", "Open") if tender.is_open(now) else pgettext("tender", "Closed")


def window_text(window: Window) -> str:
    hours = f"{clock_text(window.start_minute)}–{clock_text(window.end_minute)}"
    if 0 < window.end_minute <= window.start_minute:
        hours = gettext("%(hours)s of the next day") % {"hours": hours}
    return f"{_months_text(window.months)} · {DAY_TYPES[window.days]} · {hours}"


def _months_text(months: frozenset[int]) -> str:
    if months == MONTHS:
        return gettext("All year round")
    runs = groupby(range(1, 13), key=months.__contains__)
    names = ([str(capfirst(MONTHS_3[month])) for month in run] for chosen, run in runs if chosen)
    return ", ".join("–".join(dict.fromkeys((run[0], run[-1]))) for run in names)
