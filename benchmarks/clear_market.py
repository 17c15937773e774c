"""Clears a day of 96 periods with 2,000 blocks each, beside parsing and sorting those blocks."""

import json
import random
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from benchmarks.harness import Row, print_rows, timed
from tenders.reserves.files.clearing import clear_file

PERIODS, BLOCKS, UNITS = 96, 2000, 200


def secondary(chance: random.Random) -> dict[str, Any]:
    offers = [
        {"up_mw": f"{down / 5:.1f}", "down_mw": f"{down / 10:.1f}"} | _offer(number, chance)
        for number, down in enumerate(chance.choices(range(5, 200), k=BLOCKS))
    ]
    needs = {"need_up_mw": "20000", "need_down_mw": "10000", "min_band_mw": "5"}
    limits = {f"U{number}": "350" for number in range(UNITS)}
    return {"market": "secondary", **needs, "unit_limits_mw": limits, "offers": offers}


def tertiary(chance: random.Random) -> dict[str, Any]:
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


def clear_all(files: list[bytes]) -> None:
    for content in files:
        clear_file(content, name="period")


def rows() -> Iterator[Row]:
    markets: list[tuple[Callable[[random.Random], object], tuple[str, ...]]] = [
        (secondary, ("up_mw", "down_mw")),
        (tertiary, ("mw",)),
    ]
    for market, sizes in markets:
        files = [json.dumps(market(random.Random(seed))).encode() for seed in range(PERIODS)]
        floor = timed(partial(parse_and_sort, files, sizes), repeats=3)
        seconds = timed(partial(clear_all, files), repeats=3)
        yield Row(
            f"clear a {market.__name__} day, {PERIODS} × {BLOCKS:,} blocks, from JSON to result",
            f"{seconds:.2f} s",
            f"parse and sort: {floor:.2f} s",
            f"{seconds / floor:.1f}×",
            "at most 5×",
        )


if __name__ == "__main__":
    print_rows(rows())
