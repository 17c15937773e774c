"""Grows the demo into a large market, from altered copies of the demo's own rows.

For each 100 assets there are 100 instructions over a year and a day, and one unit of five assets.
An instruction that has ended has a result, a day of availability and two audit entries, and one
result in 1,000 is pending. Contracted assets have readings from the start of last month.
"""

from datetime import UTC, datetime, timedelta
from itertools import cycle

from django.db import connection
from django.db.models.functions import Length

from benchmarks._copies import copies
from flex.assets.models import Claim
from flex.audit.models import AuditEntry
from flex.calendar.rules import ONE_DAY, Days, Period, day_at
from flex.metering.models import Meter, MeterDay
from flex.providers.models import Provider
from settlement.payments.models import DayResult, InstructionResult
from settlement.runs.models import UnitProgress
from settlement.totals.operations import rewrite_totals
from tenders.contracts.models import Contract, ContractAsset, ServiceWindow

PROVIDERS, EACH_UNIT, ASSETS_IN_A_UNIT = 100, 100, 5
LARGE_ONE_IN = 20
"""The large provider has one unit in so many, with their assets and instructions."""
YEAR, HOUR = timedelta(days=365), timedelta(hours=1)


def grow(size: int, *, large: Provider, now: datetime) -> None:
    """Add `size` assets and as many instructions."""
    others = cycle(copies(large, "name nif", ((f"Synthetic {n}", "") for n in range(PROVIDERS))))
    owners = [next(others) if n % LARGE_ONE_IN else large.pk for n in range(size // EACH_UNIT)]
    units = _add_units(owners, now)
    assets = _add_assets(owners)
    contracted = [one for place, one in enumerate(assets) if place % EACH_UNIT < ASSETS_IN_A_UNIT]
    shares = ((units[place // ASSETS_IN_A_UNIT], pk) for place, (pk, _) in enumerate(contracted))
    copies(ContractAsset(), "contract asset", shares)
    _add_readings([cpe for _, cpe in contracted], now)
    _add_instructions(units, now)
    with connection.cursor() as cursor:  # PostgreSQL soon does this by itself. SQLite never does.
        if connection.vendor == "postgresql":
            cursor.execute("VACUUM ANALYZE")


def _add_units(owners: list[int], now: datetime) -> list[int]:
    today = day_at(now)
    in_force = Contract.objects.filter(status="in_force", last_day__gt=today, zone__isnull=False)
    originals = list(in_force.order_by("pk"))
    units: list[int] = [0] * len(owners)
    for first, original in enumerate(originals):
        places = slice(first, None, len(originals))
        rows = ((f"S{n}", owners[n], today - YEAR) for n in range(len(owners))[places])
        units[places] = copies(original, "code provider first_day", rows)
        for window in ServiceWindow.objects.filter(contract=original):
            copies(window, "contract", zip(units[places]))
    UnitProgress.objects.bulk_create(
        UnitProgress(contract_id=unit, settled_to=today - ONE_DAY) for unit in units
    )
    return units


def _add_assets(owners: list[int]) -> list[tuple[int, str]]:
    usual = {"asset__technology": "load", "asset__wholesale_programme": False}
    claim = Claim.objects.filter(status="confirmed", asset__planned=False, **usual).earliest("pk")
    cpes = [f"PT0009{number:012}ZZ" for number in range(len(owners) * EACH_UNIT)]
    rows = (
        (owners[n // EACH_UNIT], cpe, f"Synthetic {n * 7919 % len(cpes)}")
        for n, cpe in enumerate(cpes)
    )
    assets = list(zip(copies(claim.asset, "provider cpe name", rows), cpes, strict=True))
    copies(claim, "asset cpe", assets)
    return assets


def _add_readings(cpes: list[str], now: datetime) -> None:
    today = day_at(now)
    days = Days((today.replace(day=1) - ONE_DAY).replace(day=1), today - ONE_DAY)
    original = MeterDay(source=MeterDay.objects.earliest("pk").source)
    meters = copies(Meter(whole_from=days.first, whole_to=days.last), "cpe", zip(cpes))
    steady = {day: (50_000).to_bytes(4, "little") * len(Period.of_day(day)) for day in days}
    copies(original, "meter day net_w", ((m, *one) for one in steady.items() for m in meters))


def _add_instructions(units: list[int], now: datetime) -> None:
    first, count = now.astimezone(UTC).replace(minute=0, second=0, microsecond=0), len(units)
    calls = [
        (unit, first - YEAR + HOUR * (366 * 24 * (turn * count + place) // (count * EACH_UNIT)))
        for turn in range(EACH_UNIT)
        for place, unit in enumerate(units)
    ]
    results = InstructionResult.objects.filter(is_current=True, instruction__kind="service")
    settled = results.filter(status="settled", flags="").order_by(Length("explanation"))[0]
    rows = (
        (unit, f"S{n}", start, start + HOUR, start - 26 * HOUR, start - 25 * HOUR)
        for n, (unit, start) in enumerate(calls)
    )
    keys = copies(settled.instruction, "contract code start end issued_at acknowledged_at", rows)
    ended = [
        (pk, unit, day, day)
        for pk, (unit, start) in zip(keys, calls, strict=True)
        if (day := day_at(start)) < day_at(now)
    ]
    names = "instruction contract day reads_from"
    copies(settled, names, (row for n, row in enumerate(ended) if n % 1000))
    copies(results.filter(status="pending").earliest("pk"), names, ended[::1000])
    paid = DayResult.objects.filter(is_current=True, paid_quarters__gt=0).earliest("pk")
    copies(paid, "contract day", (row[1:3] for row in ended))
    rewrite_totals(row[1:3] for row in ended)
    for entry in AuditEntry.objects.filter(code__startswith="instruction.").order_by("pk")[:2]:
        copies(entry, "subject_id", ((str(row[0]),) for row in ended))
