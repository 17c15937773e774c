"""Stores a day's items as compressed JSON: they repeat themselves, and are read a day at a time."""

import json
import zlib
from collections.abc import Iterable
from typing import Any

from settlement.reserves.rules.items import Balance, Heading, Item, Wait


def pack(rows: Iterable[Item] | Iterable[Balance]) -> bytes:
    return zlib.compress(json.dumps([vars(row) for row in rows], separators=(",", ":")).encode())


def unpack_items(packed: bytes | memoryview) -> list[Item]:
    return [
        Item(
            **row
            | {
                "heading": Heading(row["heading"]),
                "pending": row["pending"] and Wait(row["pending"]),
            }
        )
        for row in _rows(packed)
    ]


def unpack_balances(packed: bytes | memoryview) -> list[Balance]:
    return [
        Balance(**row | {"missing": tuple((unit, Wait(why)) for unit, why in row["missing"])})
        for row in _rows(packed)
    ]


def _rows(packed: bytes | memoryview) -> Any:
    return json.loads(zlib.decompress(packed))
