"""Synthetic units of ten loads, each activated for two hours of one day.

The first unit is recorded by the product's own operations, and the others are copies of its rows.
"""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import ONE_DAY, Days, midnight, start_of
from flex.metering.series import MISSING, Series
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import Kind

ASSETS_IN_A_UNIT = 10
DAY = date(2026, 3, 16)
STORED = Days(DAY - 29 * ONE_DAY, DAY)
START = midnight(DAY) + 18 * 4
ACTIVATION = np.arange(START, START + 8)


def build(units: int, stored_days: int = 30) -> None:
    from django.db import connection

    cpes = [cpe_for(2 * 10**12 + n) for n in range(units * ASSETS_IN_A_UNIT)]
    _record_unit(cpes[:ASSETS_IN_A_UNIT])
    _copy_unit(cpes[ASSETS_IN_A_UNIT:])
    _store_readings(cpes, Days(DAY - (stored_days - 1) * ONE_DAY, DAY))
    if connection.vendor == "postgresql":  # As it would have done by itself, given time.
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


def check_paid(units: int) -> None:
    from settlement.payments.models import InstructionResult

    if InstructionResult.objects.filter(cents__gt=0).count() != units:
        raise RuntimeError("Not every unit was paid.")


def forget_results() -> None:
    from settlement.payments.models import DayResult, InstructionResult
    from settlement.totals.models import MonthTotal

    InstructionResult.objects.all().delete()
    DayResult.objects.all().delete()
    MonthTotal.objects.all().delete()


def _record_unit(cpes: Sequence[str]) -> None:
    from flex.access.roles import SYSTEM
    from flex.assets.operations import record_asset
    from flex.providers.models import Provider
    from tenders.contracts.operations import record_contract
    from tenders.dispatch.records import record_instruction

    provider = Provider.objects.create(name="Benchmark")
    sites = [Site(cpe, Technology.LOAD, 100_000) for cpe in cpes]
    window = Window(frozenset(range(1, 13)), DayType.ALL, 17 * 60, 22 * 60)
    contract = record_contract(
        code="U0",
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


def _copy_unit(cpes: Sequence[str]) -> None:
    from benchmarks._copies import copies
    from tenders.contracts.models import ContractAsset, ServiceWindow
    from tenders.dispatch.models import Instruction

    share = ContractAsset.objects.earliest("pk")
    assets = copies(share.asset, "cpe", ([cpe] for cpe in cpes))
    codes = ([f"U{n + 1}"] for n in range(len(cpes) // ASSETS_IN_A_UNIT))
    units = copies(share.contract, "code", codes)
    shares = ([units[n // ASSETS_IN_A_UNIT], asset] for n, asset in enumerate(assets))
    copies(share, "contract asset", shares)
    for original in (ServiceWindow.objects.get(), Instruction.objects.get()):
        copies(original, "contract", ([unit] for unit in units))


def _store_readings(cpes: Sequence[str], stored: Days) -> None:
    from benchmarks._copies import copies
    from flex.access.roles import SYSTEM
    from flex.batches import batches
    from flex.metering.models import MeterDay
    from flex.metering.operations import store_readings

    random = np.random.default_rng(1)
    quarters = np.arange(stored.period.start, stored.period.end)
    usual = 50_000 - 10_000 * np.isin(quarters, ACTIVATION)

    def power() -> np.ndarray:
        return (usual + random.integers(-3_500, 3_500, len(quarters))).astype("<i4")

    def days_of(meters: Sequence[int]) -> Iterator[tuple[int, date, bytes]]:
        days = list(stored)  # The clocks change on none of them.
        for meter in meters:
            for day, values in zip(days, power().reshape(len(days), 96), strict=True):
                yield meter, day, values.tobytes()

    no_reactive = np.full(len(quarters), MISSING, np.int32)
    first = Series(cpes[0], quarters, power(), no_reactive, quarters < 0)
    store_readings(series=[first], source="benchmark", by=SYSTEM)
    original = MeterDay.objects.earliest("pk")
    for meters in batches(copies(original.meter, "cpe", ([cpe] for cpe in cpes[1:]))):
        copies(original, "meter day net_w", days_of(meters))
