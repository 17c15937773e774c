from datetime import UTC, date, datetime

from flex.access.roles import SYSTEM
from tenders.reserves.prices.operations import record_prices

DAY = date(2025, 6, 2)
NOW = datetime(2026, 1, 5, 12, tzinfo=UTC)


def price_file(day=DAY, count=24, euros=40):
    """Period n costs `euros` + n + 0.50 in Portugal, and 7 in Spain."""
    rows = [f"{day:%Y;%m;%d};{n};{euros + n}.5;7;" for n in range(1, count + 1)]
    return "\r\n".join(["MARGINALPDBC;", *rows, "*", ""]).encode()


def stored_prices(day=DAY, cents=(5000,) * 24):
    return record_prices({day: cents}, source="a file", now=NOW, by=SYSTEM)[0]
