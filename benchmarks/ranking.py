"""Ranking 5,000 bids, from a file and in the portal, beside reading and sorting them."""

import json
import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchmarks.harness import ROOT, Row, print_rows, run_python, scratch_database, timed

if TYPE_CHECKING:
    from tenders.auctions.models import Lot

BIDS, PROVIDERS, REQUIRED_KW, REPEATS = 5000, 23, 20_000, 3
DEADLINE = datetime(2026, 2, 2, 17, tzinfo=UTC)
TARGET = "a few seconds"
HOURS = {"availability_hours": "500", "activation_probability": "0.25", "activation_hours": "40"}
_PARSE_AND_SORT = """
import json, sys
bids = json.load(open(sys.argv[1]))["bids"]
bids.sort(key=lambda b: 500 * float(b["availability_price"]) + 10 * float(b["utilisation_price"]))
print(json.dumps(bids))
"""


def run() -> list[Row]:
    bids = _bids()
    with scratch_database() as scratch:
        from_file = _from_file(bids, scratch.folder / "bids.json")
        scratch.set_up_django()
        return [from_file, *_in_portal(_store(bids))]


def _bids() -> list[dict[str, Any]]:
    chance = random.Random(1)
    return [
        {
            "id": f"B-{number}",
            "submitted_at": (DEADLINE - timedelta(seconds=chance.randrange(1, 10**6))).isoformat(),
            "power_kw": str(chance.randrange(10, 200)),
            "availability_price": f"{chance.uniform(1, 30):.2f}",
            "utilisation_price": f"{chance.uniform(50, 500):.2f}",
        }
        for number in range(BIDS)
    ]


def _row(work: str, seconds: float, floor: float, beside: str) -> Row:
    return Row(
        work, f"{seconds:.2f} s", f"{floor:.2f} s {beside}", f"{seconds / floor:.1f}×", TARGET
    )


def _from_file(bids: list[dict[str, Any]], path: Path) -> Row:
    tender = {"required_kw": str(REQUIRED_KW), "minimum_kw": "0", **HOURS}
    path.write_text(json.dumps({"tender": tender, "bids": bids}))
    command = [ROOT / "manage.py", "rank_bids", path, "--json"]
    seconds = timed(lambda: run_python(command), repeats=REPEATS)
    floor = timed(lambda: run_python(["-c", _PARSE_AND_SORT, path]), repeats=REPEATS)
    work = f"rank_bids, {BIDS:,} bids, whole process"
    return _row(work, seconds, floor, "for bare Python to parse and sort")


def _in_portal(lot: "Lot") -> list[Row]:
    from django.urls import reverse

    from flex.access.roles import SYSTEM
    from tenders.awards.decisions import award_lot, publish_ranking
    from tenders.awards.lines import proposed_lines, supply_curve
    from tenders.awards.loading import proposal_for
    from tenders.bids.models import BidAsset

    def fetch_and_sort() -> object:
        shares = list(BidAsset.objects.values_list("bid", "asset", "power_w"))
        prices = lot.bids.values_list("availability_price", "utilisation_price", "code")
        return shares, sorted(prices, key=lambda row: 500 * row[0] + 10 * row[1])

    def merit_order() -> object:
        return supply_curve(lot, proposed_lines(lot, proposal_for(lot)))

    reverse("tenders:rankings")  # A running site has already imported its pages.
    floor, beside = timed(fetch_and_sort, repeats=REPEATS), "to fetch and sort"
    shown = timed(merit_order, repeats=REPEATS)
    awarded = timed(lambda: award_lot(lot=lot, now=DEADLINE, by=SYSTEM))
    published = timed(lambda: publish_ranking(lot=lot, now=DEADLINE, by=SYSTEM))
    winners = lot.ranking.lines.filter(awarded_w__gt=0).count()
    return [
        _row(f"merit order and supply curve, {BIDS:,} stored bids", shown, floor, beside),
        _row(f"their award, with {winners} contracts", awarded, floor, beside),
        _row("their publication", published, floor, beside),
    ]


def _lot() -> "Lot":
    from flex.zones.models import Zone
    from tenders.auctions.models import Lot, Tender

    square = {"type": "Polygon", "coordinates": [[[-9, 38], [-8, 38], [-8, 39], [-9, 38]]]}
    opened = DEADLINE - timedelta(days=30)
    lot = Lot.objects.create(
        tender=Tender.objects.create(title="Benchmark", deadline=DEADLINE, published_at=opened),
        zone=Zone.objects.create(name="Benchmark", geometry=square),
        product="secure",
        direction="up",
        voltage_levels=["medium"],
        required_w=1000 * REQUIRED_KW,
        minimum_w=0,
        minimum_asset_w=0,
        first_day=date(2026, 4, 1),
        last_day=date(2027, 3, 31),
        **{name: Decimal(value) for name, value in HOURS.items()},
    )
    lot.windows.create(months=[*range(1, 13)], days="working", start_minute=1080, end_minute=1200)
    return lot


def _store(bids: list[dict[str, Any]]) -> "Lot":
    from flex.assets.models import Asset
    from flex.assets.rules import cpe_for
    from flex.providers.models import Provider
    from tenders.bids.models import Bid, BidAsset

    lot = _lot()
    providers = [Provider.objects.create(name=f"Provider {n}") for n in range(PROVIDERS)]
    stored = Bid.objects.bulk_create(
        Bid(
            lot=lot,
            provider=providers[number % PROVIDERS],
            code=bid["id"],
            submitted_at=bid["submitted_at"],
            power_w=1000 * int(bid["power_kw"]),
            minimum_w=0,
            availability_price=bid["availability_price"],
            utilisation_price=bid["utilisation_price"],
            planned=False,
        )
        for number, bid in enumerate(bids)
    )
    assets = Asset.objects.bulk_create(
        Asset(
            provider=bid.provider,
            cpe=cpe_for(2 * 10**12 + number),
            technology="load",
            installed_w=bid.power_w,
            flexible_w=bid.power_w,
        )
        for number, bid in enumerate(stored)
    )
    BidAsset.objects.bulk_create(
        BidAsset(bid=bid, asset=asset, power_w=bid.power_w)
        for bid, asset in zip(stored, assets, strict=True)
    )
    return lot


if __name__ == "__main__":
    print_rows(run())
