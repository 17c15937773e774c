import pytest
from django.utils import timezone

from flex.assets.rules import cpe_for
from flex.changes.models import InputChange
from flex.metering.models import Meter, MeterDay, MeterImport, ReplacedMeterDay
from tests.faults.market import UNITS, cents, results, ten_units, undisturbed, work_is_left
from tests.faults.rig import Process, blocked, gate, in_transactions, rows_written, site_environment
from tests.folga.running import MANAGE
from tests.settlement.stored_market import march, read, settle

pytestmark = pytest.mark.services
METERS = 200


def stored():
    counts = [
        model.objects.count() for model in (Meter, MeterImport, ReplacedMeterDay, InputChange)
    ]
    return counts, sorted(MeterDay.objects.values_list("meter", "day", "net_w"))


def test_an_import_killed_halfway_stores_nothing_and_can_be_repeated(provider, tmp_path):
    def correct():
        for number in range(1, UNITS + 1):
            read(cpe_for(number), march(16, 18), march(16, 19), 320)

    ten_units(provider)
    read(cpe_for(METERS), march(1), march(2), 400)
    settle(timezone.now())
    expected, before = undisturbed(correct), stored()
    replaced = ReplacedMeterDay.objects.count()
    file = tmp_path / "corrections.csv"
    rows = (
        f"{cpe_for(number)},2026-03-16T18:{minute:02d}:00Z,320,0\n"
        for number in range(1, METERS + 1)
        for minute in (0, 15, 30, 45)
    )
    file.write_text("cpe,start,import_kw,export_kw\n" + "".join(rows))
    command = [*MANAGE, "import_readings", str(file)]
    importer = Process(command, tmp_path / "log", site_environment(tmp_path))
    try:
        # Meters are stored a hundred at a time, so the units' days have been replaced by then.
        with gate(MeterDay, f"NEW.meter_id = {Meter.objects.get(cpe=cpe_for(METERS)).pk}"):
            written = rows_written(ReplacedMeterDay)
            importer.start()
            importer.until(blocked)
            assert rows_written(ReplacedMeterDay) == written + UNITS
            importer.kill()
        importer.until(lambda: not in_transactions())
        assert stored() == before
        assert settle(timezone.now()).new_results == 0

        importer.start()
        assert importer.running.wait(180) == 0, importer.output()
    finally:
        importer.kill()
    settle(timezone.now())
    assert Meter.objects.count() == METERS
    assert ReplacedMeterDay.objects.count() == replaced + UNITS
    assert cents() == [2400] * UNITS
    assert results() == expected
    assert not work_is_left()
