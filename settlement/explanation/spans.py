"""Many quarter-hours in a few words."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from flex.calendar.rules import Period, stretches
from flex.web import formats

_MOST_LISTED = 3


def span_text(period: Period) -> str:
    """Word a period, by its dates alone if it is made of whole days."""
    return formats.span(period.days if period.days.period == period else period)


def some_of(texts: Sequence[str], separator: str = "; ") -> str:
    """List the first few, and count the rest."""
    listed = separator.join(texts[:_MOST_LISTED])
    if len(texts) <= _MOST_LISTED:
        return listed
    more = formats.number(len(texts) - _MOST_LISTED)
    return _("%(listed)s; and %(more)s more") % {"listed": listed, "more": more}


def dated_spans(quarters: Iterable[int]) -> str:
    return some_of([span_text(period) for period in stretches(quarters)])
