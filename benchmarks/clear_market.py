"""Clears a day of 96 periods with 2,000 blocks each, beside parsing and sorting those blocks."""

import gc
import json
import random
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from benchmarks.harness import Row, print_rows, timed
from flex.assets.rules import Direction
from flex.parameters.rules import ReserveParameters
from tenders.reserves.files.clearing import clear_file
from tenders.reserves.rules import secondary, tertiary

PERIODS, BLOCKS, UNITS = 96, 2000, 200


def secondary_period(chance: random.Random) -> dict[str, Any]:
    offers = [
        {"up_mw": f"{down / 5:.1f}", "down_mw": f"{down / 10:.1f}"} | _offer(number, chance)
        for number, down in enumerate(chance.choices(range(5, 200), k=BLOCKS))
    ]
    needs = {"need_up_mw": "20000", "need_down_mw": "10000", "min_band_mw": "5"}
    limits = {f"U{number}": "350" for number in range(UNITS)}
    return {"market": "secondary", **needs, "unit_limits_mw": limits, "offers": offers}


def tertiary_period(chance: random.Random) -> dict[str, Any]:
    offers = [
        {"direction": chance.choice(["up", "down"]), "mw": f"{tenths / 10:.1f}"}
        | _offer(number, chance)
        for number, tenths in enumerate(chance.choices(range(5, 200), k=BLOCKS))
    ]
    needs = {"need_up_mw": "5000", "need_down_mw": "5000", "minutes": 15}
    return {"market": "tertiary", **needs, "day_ahead_price": "50", "offers": offers}


def _offer(number: int, chance: random.Random) -> dict[str, str]:
    price = f"{chance.randint(0, 18_000) / 100:.2f}"
    return {"id": str(number), "unit": f"U{number % UNITS}", "price": price}


def parse_and_sort(files: list[bytes], sizes: tuple[str, ...]) -> None:
    for content in files:
        blocks = [
            (Decimal(offer["price"]), offer["unit"], *[Decimal(offer[size]) for size in sizes])
            for offer in json.loads(content)["offers"]
        ]
        blocks.sort(key=lambda block: block[0])


def clear_secondary(files: list[bytes]) -> None:
    for market in map(json.loads, files):
        blocks = [
            secondary.Block(
                o["unit"], Decimal(o["up_mw"]), Decimal(o["down_mw"]), Decimal(o["price"])
            )
            for o in market["offers"]
        ]
        limits = {unit: Decimal(mw) for unit, mw in market["unit_limits_mw"].items()}
        auction = secondary.Auction(200_000, 100_000, Decimal(5), ReserveParameters(), None, limits)
        secondary.clear(blocks, auction)


def clear_tertiary(files: list[bytes]) -> None:
    for market in map(json.loads, files):
        blocks = [
            tertiary.Block(o["unit"], o["direction"], Decimal(o["mw"]), Decimal(o["price"]))
            for o in market["offers"]
        ]
        tertiary.clear(blocks, tertiary.Call(dict.fromkeys(Direction, 50_000), 15, Decimal(50)))


def as_the_command_does(files: list[bytes]) -> None:
    for content in files:
        clear_file(content, name="period")


def rows() -> Iterator[Row]:
    for name, market, sizes, clear in (
        ("secondary", secondary_period, ("up_mw", "down_mw"), clear_secondary),
        ("tertiary", tertiary_period, ("mw",), clear_tertiary),
    ):
        files = [json.dumps(market(random.Random(seed))).encode() for seed in range(PERIODS)]
        floor = timed(partial(parse_and_sort, files, sizes), repeats=3)
        for work, how, target in (
            (f"parse and clear a {name} day, {PERIODS} × {BLOCKS:,} blocks", clear, "at most 5×"),
            ("also checking the file's format and wording the result", as_the_command_does, ""),
        ):
            seconds = timed(partial(how, files), repeats=3)
            beside = f"parse and sort: {floor:.2f} s"
            yield Row(work, f"{seconds:.2f} s", beside, f"{seconds / floor:.1f}×", target)


if __name__ == "__main__":
    gc.set_threshold(50_000, 20, 20)  # As every `folga` command does; the floor gains too.
    print_rows(rows())
