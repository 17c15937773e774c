"""`settle` for one day, beside fetching and unpacking the meter-days that it needs."""

import time
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from io import StringIO

import numpy as np

from benchmarks.harness import Row, print_rows, scratch_database, timed
from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import ONE_DAY, Calendar, Days, midnight, start_of
from flex.metering.series import MISSING, Series
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import Kind

UNITS, ASSETS_IN_A_UNIT, REPEATS = 1000, 10, 3
DAY = date(2026, 3, 16)
STORED = Days(DAY - 29 * ONE_DAY, DAY)
START = midnight(DAY) + 18 * 4
ACTIVATION = np.arange(START, START + 8)


def run() -> list[Row]:
    with scratch_database() as scratch:
        scratch.set_up_django()
        _build_market()
        floor = min(timed(_fetch_and_unpack) for _ in range(REPEATS))
        seconds = min(_settle_afresh() for _ in range(REPEATS))
        _forget_results()
        whole = scratch.manage("settle", "--from", DAY, "--to", DAY, "--json")
    beside = f"{floor:.2f} s to fetch and unpack"
    work = f"settle, {UNITS:,} units of {ASSETS_IN_A_UNIT} assets"
    return [
        Row(work, f"{seconds:.2f} s", beside, f"{seconds / floor:.1f}×", "10×, aim 3×"),
        Row(
            "the same, whole process",
            f"{whole.seconds:.2f} s, {whole.peak_mb:.0f} MB",
            beside,
            f"{whole.seconds / floor:.1f}×",
            "",
        ),
    ]


def _series(cpes: list[str]) -> Iterator[Series]:
    random = np.random.default_rng(1)
    quarters = np.arange(STORED.period.start, STORED.period.end)
    no_reactive = np.full(len(quarters), MISSING, np.int32)
    for cpe in cpes:
        power = random.normal(50_000, 2_000, len(quarters)) - 10_000 * np.isin(quarters, ACTIVATION)
        yield Series(cpe, quarters, power.astype(np.int32), no_reactive, quarters < 0)


def _build_market() -> None:
    from django.db import transaction

    from flex.access.roles import SYSTEM
    from flex.assets.operations import record_asset
    from flex.metering.operations import store_readings
    from flex.providers.models import Provider
    from tenders.contracts.operations import record_contract
    from tenders.dispatch.records import record_instruction

    cpes = [cpe_for(2 * 10**12 + n) for n in range(UNITS * ASSETS_IN_A_UNIT)]
    store_readings(series=list(_series(cpes)), source="benchmark", by=SYSTEM)
    window = Window(frozenset(range(1, 13)), DayType.ALL, 17 * 60, 22 * 60)
    with transaction.atomic():
        provider = Provider.objects.create(name="Benchmark")
        for unit in range(UNITS):
            own = cpes[unit * ASSETS_IN_A_UNIT :][:ASSETS_IN_A_UNIT]
            sites = [Site(cpe, Technology.LOAD, 100_000) for cpe in own]
            contract = record_contract(
                code=f"U{unit}",
                provider=provider,
                assets=[record_asset(site=site, provider=provider, by=SYSTEM) for site in sites],
                product=Product.SECURE,
                direction=Direction.UP,
                flexible_w=100_000,
                availability_price=Decimal(10),
                utilisation_price=Decimal(300),
                service=Service(Days(DAY, DAY), (window,)),
                by=SYSTEM,
            )
            record_instruction(
                contract=contract,
                code="I1",
                kind=Kind.SERVICE,
                issued_at=start_of(START) - timedelta(hours=1),
                acknowledged_at=start_of(START),
                start=start_of(START),
                end=start_of(START + len(ACTIVATION)),
                power_w=100_000,
                by=SYSTEM,
            )


def _fetch_and_unpack() -> None:
    """Read the day and its ten working days, for every meter, in one query."""
    from flex.metering.models import MeterDay

    days = [day for day in STORED if Calendar().is_working(day)][-11:]
    rows = MeterDay.objects.filter(day__in=days).values_list("meter", "day", "net_w")
    unpacked = {(meter, day): np.frombuffer(packed, "<i4") for meter, day, packed in rows}
    if len(unpacked) != 11 * UNITS * ASSETS_IN_A_UNIT:
        raise RuntimeError("The floor did not read what settlement needs.")


def _forget_results() -> None:
    from settlement.payments.models import DayResult, InstructionResult

    InstructionResult.objects.all().delete()
    DayResult.objects.all().delete()


def _settle_afresh() -> float:
    from django.core.management import call_command

    from settlement.payments.models import InstructionResult

    _forget_results()
    arguments = ["--from", str(DAY), "--to", str(DAY), "--json"]
    started = time.perf_counter()
    call_command("settle", *arguments, stdout=StringIO(), stderr=StringIO())
    seconds = time.perf_counter() - started
    if InstructionResult.objects.filter(cents__gt=0).count() != UNITS:
        raise RuntimeError("Not every unit was paid.")
    return seconds


if __name__ == "__main__":
    print_rows(run())
