"""Tenders, lots, assets and bids, stored directly. Keywords override any column."""

import itertools
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.assets.models import Asset
from flex.assets.operations import record_asset
from flex.assets.rules import Direction, Site, Technology, Voltage, cpe_for
from flex.calendar.rules import Days
from flex.zones.models import Zone
from tenders.auctions.models import Lot, LotWindow, Tender
from tenders.auctions.rules import MONTHS, Terms
from tenders.bids.models import Bid, BidAsset
from tenders.contracts.rules import DayType, Product, Service, Window

PUBLISHED = datetime(2026, 1, 5, 9, tzinfo=UTC)
DEADLINE = datetime(2026, 2, 2, 17, tzinfo=UTC)
OPEN = DEADLINE - timedelta(days=7)
INSIDE, OUTSIDE = (38.5, -8.5), (41.0, -7.0)
SQUARE = {
    "type": "Polygon",
    "coordinates": [[[-9, 38], [-8, 38], [-8, 39], [-9, 39], [-9, 38]]],
}
TERMS = Terms(
    product=Product.SECURE,
    direction=Direction.UP,
    voltage_levels=frozenset({Voltage.MEDIUM}),
    required_w=1_000_000,
    minimum_w=100_000,
    minimum_asset_w=5_000,
    service=Service(
        Days(date(2026, 4, 1), date(2026, 4, 30)), (Window(MONTHS, DayType.ALL, 18 * 60, 20 * 60),)
    ),
    activation_probability=Decimal("0.25"),
    activation_hours=Decimal(40),
)
_numbers = itertools.count(1)


def a_zone(**columns):
    return Zone.objects.create(**{"name": f"Zone {next(_numbers)}", "geometry": SQUARE, **columns})


def a_tender(**columns):
    usual = {"title": "Winter peaks", "deadline": DEADLINE, "published_at": PUBLISHED}
    return Tender.objects.create(**usual | columns)


def a_lot(tender=None, zone=None, **columns):
    """Secure, up, 1 MW at medium voltage, on working days from 18:00 to 20:00."""
    usual = {
        "product": "secure",
        "direction": "up",
        "voltage_levels": ["medium"],
        "required_w": 1_000_000,
        "minimum_w": 100_000,
        "minimum_asset_w": 5_000,
        "first_day": date(2026, 4, 1),
        "last_day": date(2027, 3, 31),
        "availability_hours": Decimal(500),
        "activation_probability": Decimal("0.25"),
        "activation_hours": Decimal(40),
    }
    lot = Lot.objects.create(tender=tender or a_tender(), zone=zone or a_zone(), **usual | columns)
    months = list(range(1, 13))
    LotWindow.objects.create(
        lot=lot, months=months, days="working", start_minute=18 * 60, end_minute=20 * 60
    )
    return lot


def an_asset(provider, *, at=INSIDE, cpe=None, **columns):
    """A 500 kW load that is eligible for `a_lot`, with a confirmed right to its CPE."""
    number = next(_numbers)
    cpe = cpe_for(2_000_000_900_000 + number) if cpe is None else cpe
    site = Site(cpe, Technology.LOAD, 2_000_000, at)
    asset = record_asset(site=site, provider=provider, name=f"Asset {number}", by=SYSTEM)
    usual = {"flexible_w": 500_000, "offers_up": True, "voltage": "medium"}
    Asset.objects.filter(pk=asset.pk).update(**usual | columns)
    asset.refresh_from_db()
    return asset


def many_assets(provider, count):
    """Planned assets of 20 kW, which need no right to a CPE, stored in one query."""
    usual = {"technology": "load", "installed_w": 50_000, "flexible_w": 20_000, "planned": True}
    usual |= {"offers_up": True, "voltage": "medium", "latitude": 38.5, "longitude": -8.5}
    assets = (Asset(provider=provider, name=f"Shop {n:04d}", **usual) for n in range(count))
    return Asset.objects.bulk_create(assets)


def a_bid(lot, provider, *, power_w=400_000, assets=None, **columns):
    """A live bid, whose power is shared evenly among its assets (by default, a new one)."""
    assets = assets or [an_asset(provider, flexible_w=power_w)]
    usual = {
        "code": f"B-{next(_numbers):06d}",
        "submitted_at": lot.tender.deadline - timedelta(days=1),
        "minimum_w": 0,
        "availability_price": Decimal(10),
        "utilisation_price": Decimal(200),
        "planned": any(asset.planned for asset in assets),
    }
    bid = Bid.objects.create(lot=lot, provider=provider, power_w=power_w, **usual | columns)
    each, rest = divmod(power_w, len(assets))
    BidAsset.objects.bulk_create(
        BidAsset(bid=bid, asset=asset, power_w=each + (rest if asset is assets[0] else 0))
        for asset in assets
    )
    return bid
