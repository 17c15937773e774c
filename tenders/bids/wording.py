from decimal import Decimal

from flex.web import formats


def exact_number(value: Decimal) -> str:
    """Show every decimal, and at least two: bids are compared unrounded."""
    decimals = f"{value:f}".partition(".")[2].rstrip("0")
    return formats.number(value, max(2, len(decimals)))
