"""Faults that other importers have had, through the commands."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from flex.metering.models import Meter, MeterDay
from flex.metering.reading import NeedsLabels, read_meter_file
from tests.flex.metering.samples import CPE, export, lines, powers


@pytest.fixture
def run(tmp_path):
    def command(name, *files, flags=()):
        paths = [tmp_path / f"file{number}.csv" for number in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            path.write_bytes(data)
        out = io.StringIO()
        call_command(name, *map(str, paths), *flags, stdout=out, stderr=io.StringIO())
        return out.getvalue()

    return command


@pytest.fixture
def store(db, run):
    return lambda *files: json.loads(run("import_readings", *files, flags=["--json"]))


def stored_wh():
    values = (
        int.from_bytes(day.net_w[n : n + 4], "little", signed=True)
        for day in MeterDay.objects.all()
        for n in range(0, len(day.net_w), 4)
    )
    return sum(value for value in values if value != -(2**31)) / 4


def test_an_autumn_label_twice_is_two_quarter_hours(store):
    assert store(export("2024/10/27 01:15 1", "2024/10/27 01:15 2"))["new"] == 2
    assert stored_wh() == 750


@pytest.mark.parametrize(
    ("faulty", "says"),
    [
        (export(*["2024/10/27 01:15 1"] * 3), "file1.csv, row 11: .* third time"),
        (export("2025/03/30 01:30 1"), "file1.csv, row 9: .* never happened"),
        (export(*(f"2025/02/03 00:{m:02} 1" for m in (5, 10, 15))), "row 9: .* interval .* 15 min"),
        (export(*(f"2025/02/03 0{h}:00 1" for h in (1, 2))), "interval .* is 60 minutes"),
        (export("2025/02/03 01:00 1", interval="1 hora"), "row 6: the interval is “1 hora”"),
        (export("2025/02/03 01:00 1", header=["Data", "Hora", "Energia X"]), "“Energia X”"),
        (export("2025/02/03 01:00 1", "2025/02/03 01:00 2"), "row 9 and row 10"),
        (export("2025/02/04 10:15 2"), "file0.csv and .*file1.csv .* correction separately"),
    ],
)
def test_a_faulty_file_is_refused_and_nothing_of_any_file_is_stored(store, faulty, says):
    with pytest.raises(CommandError, match=says):
        store(export("2025/02/04 10:15 1"), faulty)
    assert not Meter.objects.exists()


def test_midnight_of_the_first_belongs_to_the_month_before(store):
    store(export("2025/02/01 00:00 4"))
    assert (str(MeterDay.objects.get().day), stored_wh()) == ("2025-01-31", 1000)


def test_a_kwh_in_a_quarter_hour_is_4000_watts():
    data = lines("start,import_kwh", "2026-01-01T00:00Z,1")
    assert powers(data, cpe=CPE) == {"2026-01-01T00:00": 4000}


def test_part_of_a_month_then_all_of_it_counts_once(store):
    month = [f"2025/02/{day:02} 10:{minute} 4" for day in range(1, 29) for minute in (15, 30)]
    store(export(*month[:11]))
    counts = store(export(*month))
    assert (counts["new"], counts["unchanged"], stored_wh()) == (45, 11, 56_000)


def test_a_repeated_row_that_agrees_counts_once(store):
    assert store(export("2025/02/03 01:00 4", "2025/02/03 01:00 4.0"))["readings"] == 1
    assert stored_wh() == 1000


def test_an_estimate_after_a_measured_value_leaves_it(store):
    store(export("2025/02/03 01:00 4 Real"))
    assert store(export("2025/02/03 01:00 8 Estimada"))["estimates_ignored"] == 1
    assert stored_wh() == 1000


def test_read_series_prints_sorted_readings_without_a_database(run):
    data = lines(
        "cpe,start,import_kw,export_kw,reactive_kvar,status",
        f"{CPE},2026-03-02T18:15:00Z,398.000,0,,estimated",
        f"{CPE},2026-03-02T18:00:00Z,412.250,0,96.5,measured",
    )
    printed = run("read_series", data)
    assert printed.splitlines() == [
        "cpe,start,net_w,reactive_var,estimated",
        f"{CPE},2026-03-02T18:00:00Z,412250,96500,0",
        f"{CPE},2026-03-02T18:15:00Z,398000,,1",
    ]
    assert run("read_series", printed.encode()) == printed


def test_import_readings_prints_a_table_without_json(db, run):
    assert "Estimates ignored" in run("import_readings", export("2025/02/03 01:00 4"))


def test_only_a_command_names_the_flag_that_answers_a_question(run):
    data = lines("cpe,timestamp,import_kw", f"{CPE},2026-01-01T10:00Z,1")
    with pytest.raises(NeedsLabels, match=r"Say which\.$"):
        read_meter_file(data, name="file.csv")
    with pytest.raises(CommandError, match=r"Say which\. Use --labels start or --labels end\.$"):
        run("read_series", data)
