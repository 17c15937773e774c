from datetime import UTC, datetime

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Site, Technology, cpe_for

CPE = cpe_for(77)
START = datetime(2026, 3, 16, tzinfo=UTC)
BODY = {
    "cpe": CPE,
    "start": "2026-03-16T00:00:00Z",
    "resolution_minutes": 60,
    "injection_kw": ["1500", "1250.5"],
}


def plant(provider, cpe=CPE, market_unit="COGEN01", programme=True):
    """Return a 2 MW cogeneration plant whose provider's right to it is confirmed."""
    site = Site(cpe, Technology.CHP, 2_000_000, wholesale_programme=programme)
    asset = record_asset(site=site, provider=provider, name="Cogeração", by=SYSTEM)
    asset.market_unit = market_unit
    asset.save()
    return asset


def omie(kind="PDBC", day="2026;03;16", periods=96, units=("COGEN01",), mw="1.5"):
    """Return an OMIE file. `periods` is how many from the first, or else which."""
    tails = {
        "PDBC": "{};{};0;1;7;",
        "PDBF": "{};{};;1;7;",
        "PHF": "1;{};{};0;1;",
        "PHFC": "1;{};{};",
    }
    numbers = range(1, periods + 1) if isinstance(periods, int) else periods
    rows = [f"{day};{n};{tails[kind].format(unit, mw)}" for n in numbers for unit in units]
    return "\r\n".join([f"{kind};", *rows, "*", ""]).encode()


def time_series(points, *, business="A01", unit="MAW", curve="A01", resolution="PT60M", **more):
    """Return a TimeSeries for the first two hours of 16 March 2026, from values by position."""
    point, end = more.get("point", CPE), more.get("end", "2026-03-16T02:00Z")
    listed = "".join(
        f"<Point><position>{position}</position><quantity>{quantity}</quantity></Point>"
        for position, quantity in points.items()
    )
    return f"""<TimeSeries><mRID>1</mRID><businessType>{business}</businessType>
        <marketEvaluationPoint.mRID>{point}</marketEvaluationPoint.mRID>
        <measurement_Unit.name>{unit}</measurement_Unit.name><curveType>{curve}</curveType>
        <Period><timeInterval><start>2026-03-16T00:00Z</start><end>{end}</end></timeInterval>
        <resolution>{resolution}</resolution>{listed}</Period></TimeSeries>"""


def schedule(*series):
    namespace = "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:1"
    root = (
        f'<Schedule_MarketDocument xmlns="{namespace}">{"".join(series)}</Schedule_MarketDocument>'
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}'.encode()
