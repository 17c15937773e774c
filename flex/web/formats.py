"""Numbers and times as the reader writes them. Most are also template filters."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import TypeAlias

from django.utils import dateformat
from django.utils.translation import get_language, gettext

from flex import numbers
from flex.calendar.rules import LISBON, Days, Period, start_of
from flex.errors import Message, Refusal

Number: TypeAlias = int | float | Decimal | Fraction
Moment: TypeAlias = datetime | int
"""An instant, or the number of a quarter-hour."""

NOTHING = "—"
SPACE = "\N{NO-BREAK SPACE}"
MINUS = "\N{MINUS SIGN}"


def in_portuguese() -> bool:
    return (get_language() or "").startswith("pt")


def number(value: Number, places: int | None = None) -> str:
    """Group the digits. Without `places`, show the decimals that the value has, up to six."""
    shown = 6 if places is None else places
    exact = value if isinstance(value, int | Decimal | Fraction) else Fraction(value)
    numerator, denominator = exact.as_integer_ratio()
    scaled = numbers.divide(numerator * 10**shown, denominator)
    whole, decimals = divmod(abs(scaled), 10**shown)
    digits = f"{decimals:0{shown}}" if shown else ""
    digits = digits.rstrip("0") if places is None else digits
    group, mark = (SPACE, ",") if in_portuguese() else (",", ".")
    sign = MINUS if scaled < 0 else ""
    return sign + f"{whole:,}".replace(",", group) + (mark + digits if digits else "")


def kilo(value: int, places: int | None = 3) -> str:
    """Show watts or watt-hours in thousands, under a heading that gives the unit."""
    return number(Fraction(int(value), 1000), places)


def kw(watts: int, places: int | None = None) -> str:
    return f"{kilo(watts, places)}{SPACE}kW"


def kwh(watt_hours: int, places: int | None = None) -> str:
    return f"{kilo(watt_hours, places)}{SPACE}kWh"


def euros(cents: int) -> str:
    return _money(number(Fraction(int(cents), 100), 2))


def price(amount: Decimal, per: str = "") -> str:
    """Show a price in euros with all its decimals, and at least two."""
    whole_cents = (Fraction(amount) * 100).denominator == 1
    return _money(number(amount, 2 if whole_cents else None)) + (f"/{per}" if per else "")


def _money(amount: str) -> str:
    if in_portuguese():
        return f"{amount}{SPACE}€"
    return f"{MINUS}€{amount[1:]}" if amount.startswith(MINUS) else f"€{amount}"


def percent(value: Number, places: int | None = 0) -> str:
    """Show a value that is already in hundredths: 60 is 60 %."""
    return number(value, places) + (f"{SPACE}%" if in_portuguese() else "%")


def runs(values: Iterable[int], name: Callable[[int], str] = str) -> str:
    """List rising numbers, with consecutive ones joined: 1–3, 7."""
    groups = groupby(enumerate(values), key=lambda placed: placed[1] - placed[0])
    names = ([name(value) for _place, value in run] for _gap, run in groups)
    return ", ".join("–".join(dict.fromkeys([run[0], run[-1]])) for run in names)


def lisbon(moment: Moment) -> datetime:
    return (moment if isinstance(moment, datetime) else start_of(int(moment))).astimezone(LISBON)


def day(value: date | Moment) -> str:
    if isinstance(value, datetime) or not isinstance(value, date):
        value = lisbon(value).date()
    return _day_text(value, get_language())


@lru_cache(maxsize=4096)
def _day_text(value: date, language: str | None) -> str:
    return dateformat.format(value, "d/m/Y" if in_portuguese() else f"j{SPACE}M{SPACE}Y")


def clock(moment: Moment) -> str:
    """Show the time of day, with its zone in the autumn hour that happens twice."""
    local = lisbon(moment)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return f"{local:%H:%M}" + (f"{SPACE}{local:%Z}" if repeated else "")


def when(moment: Moment) -> str:
    return f"{day(moment)} {clock(moment)}"


def span(value: Period | Days) -> str:
    if isinstance(value, Days):
        return " – ".join(dict.fromkeys([day(value.first), day(value.last)]))
    if len(value.days) > 1:
        return f"{when(value.start)} – {when(value.end)}"
    at_midnight = day(value.end) != day(value.start)
    return f"{when(value.start)}–{'24:00' if at_midnight else clock(value.end)}"


def worded(message: Message | Refusal | str) -> str:
    """Put a message into the reader's language."""
    if isinstance(message, Refusal):
        message = message.message
    return message.worded(gettext) if isinstance(message, Message) else message
