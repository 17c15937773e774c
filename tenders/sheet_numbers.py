"""A spreadsheet's prices and quantities, which are binding and so are never guessed."""

from decimal import Context, Decimal

from flex.errors import gettext_noop
from flex.files.errors import NeedsDecimalMark
from flex.files.rows import Table

_SHOWN = Context(prec=15)
_WHICH_MARK = gettext_noop(
    "A mark under “%(heading)s” may stand for decimals or for thousands. Say which is the decimal "
    "mark, and send the file again."
)


def as_shown(value: Decimal) -> Decimal:
    """Return a formula's result, such as 0.30000000000000004, as the 15 digits its cell shows."""
    return _SHOWN.plus(value)


def certain_decimals(table: Table, name: str, decimal: str | None) -> list[Decimal | None]:
    """Return a field's numbers, or refuse if there is any doubt about their decimal mark."""
    unsure = NeedsDecimalMark(_WHICH_MARK, heading=table.headings[name])
    try:
        values = table.decimals(name, decimal=decimal)
    except NeedsDecimalMark:
        raise unsure from None
    if table.warnings:
        raise unsure
    return values
