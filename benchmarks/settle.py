"""`settle` for one day, beside fetching and unpacking the meter-days that it needs."""

import time
from io import StringIO

import numpy as np

from benchmarks._activated_units import (
    ASSETS_IN_A_UNIT,
    DAY,
    STORED,
    build,
    check_paid,
    forget_results,
)
from benchmarks.harness import Row, Scratch, Usage, print_rows, scratch_database, timed
from flex.calendar.rules import Calendar

UNITS, REPEATS = 1000, 5
COMMAND = ("settle", "--from", str(DAY), "--to", str(DAY), "--json")
TARGET = "at most 10×, aim 3×"


def run() -> list[Row]:
    with scratch_database() as scratch:
        scratch.set_up_django()
        build(UNITS)
        rounds = [
            (timed(_fetch_and_unpack), _settle_afresh(), _whole_process(scratch))
            for _ in range(REPEATS)
        ]
    floors, inside, wholes = zip(*rounds, strict=True)
    floor, seconds, whole = min(floors), min(inside), min(wholes, key=lambda usage: usage.seconds)
    beside = f"{floor:.2f} s to fetch and unpack"
    work = f"settle, {UNITS:,} units of {ASSETS_IN_A_UNIT} assets"
    return [
        Row(work, f"{seconds:.2f} s", beside, f"{seconds / floor:.1f}×", TARGET),
        Row("the same, whole process", str(whole), beside, f"{whole.seconds / floor:.1f}×", TARGET),
    ]


def _whole_process(scratch: Scratch) -> Usage:
    forget_results()
    usage = scratch.manage(*COMMAND)
    check_paid(UNITS)
    return usage


def _fetch_and_unpack() -> None:
    """Read the day and its ten working days, for every meter, in one query."""
    from flex.metering.models import MeterDay

    days = [day for day in STORED if Calendar().is_working(day)][-11:]
    rows = MeterDay.objects.filter(day__in=days).values_list("meter", "day", "net_w")
    unpacked = {(meter, day): np.frombuffer(packed, "<i4") for meter, day, packed in rows}
    if len(unpacked) != 11 * UNITS * ASSETS_IN_A_UNIT:
        raise RuntimeError("The floor did not read what settlement needs.")


def _settle_afresh() -> float:
    from django.core.management import call_command

    forget_results()
    started = time.perf_counter()
    call_command(*COMMAND, stdout=StringIO(), stderr=StringIO())
    seconds = time.perf_counter() - started
    check_paid(UNITS)
    return seconds


if __name__ == "__main__":
    print_rows(run())
