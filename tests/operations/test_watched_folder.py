import fcntl
import os
from datetime import date, timedelta

import numpy as np
import pytest
import time_machine
from django.db import OperationalError
from django.utils import timezone

from flex.access.roles import Role
from flex.metering.folder import jobs
from flex.metering.folder.files import Arrival
from flex.metering.models import MeterDay, MeterImport
from flex.notifications.models import Email

pytestmark = pytest.mark.django_db
CPE = "PT0002000000000001BG"


def text(kilowatts):
    return f"cpe,start,import_kw\n{CPE},2026-03-02T00:00:00Z,{kilowatts}\n"


def stored_watts():
    day = MeterDay.objects.filter(day=date(2026, 3, 2)).first()
    return day and int(np.frombuffer(day.net_w, "<i4")[0])


def look(minutes=3):
    with time_machine.travel(timezone.now() + timedelta(minutes=minutes)):
        jobs.import_watched_folder()


def names(folder):
    return sorted(path.name.split("-", 2)[2] for path in folder.iterdir())


@pytest.fixture
def folder(tmp_path, settings, user_with):
    user_with(Role.SETTLER)
    settings.FOLGA_METER_FOLDER = str(tmp_path)
    return tmp_path


def test_a_file_is_stored_once_it_has_been_quiet_whatever_time_its_sender_gave_it(folder):
    (folder / "a.csv").write_text(text(400))
    os.utime(folder / "a.csv", (1, 1))
    for name in ("b.csv.part", ".b.csv.Xy12", "~$b.xlsx"):
        (folder / name).write_text(text(1))
    (folder / "link.csv").symlink_to(folder / "b.csv.part")
    look(minutes=1)
    assert stored_watts() is None
    look()
    assert (stored_watts(), names(folder / "stored")) == (400_000, ["a.csv"])
    assert MeterImport.objects.get().source == "a.csv"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_cut_inside_its_last_number_waits_for_the_rest(folder, encoding):
    (folder / "a.csv").write_text(text(400)[:-3], encoding)
    look(minutes=59)
    assert stored_watts() is None
    (folder / "a.csv").write_text(text(400), encoding)
    look()
    assert stored_watts() == 400_000


@pytest.mark.parametrize(
    ("content", "reason"),
    [(text(400)[:-3], "cut short"), ("", "cut short"), (text("much"), "much"), ("PK\3\4", "a.csv")],
)
def test_a_refused_file_is_set_aside_and_told_once_and_stops_no_other(folder, content, reason):
    (folder / "a.csv").write_text(content)
    (folder / "b.csv").write_text(text(7))
    look(minutes=61), look(minutes=62)
    assert (stored_watts(), names(folder / "refused")) == (7000, ["a.csv", "a.csv.txt"])
    assert reason in next(folder.glob("refused/*.txt")).read_text()
    assert Email.objects.get().subject_text == "The meter file a.csv was refused"
    assert reason in Email.objects.get().body_text


def test_the_same_file_twice_does_not_undo_a_later_correction(folder):
    for second, (name, kilowatts) in enumerate([("z.csv", 400), ("m.csv", 410), ("a.csv", 400)]):
        (folder / name).write_text(text(kilowatts))
        os.utime(folder / name, (second, second))
    look()
    assert (stored_watts(), names(folder / "repeated")) == (410_000, ["a.csv"])


def test_a_file_that_grows_while_it_is_read_is_left(folder, monkeypatch):
    (folder / "a.csv").write_text(text(4))
    read = jobs.read_meter_file

    def overtaken(path, **options):
        file = read(path, **options)
        path.write_text(text(400))
        return file

    with monkeypatch.context() as patch:
        patch.setattr(jobs, "read_meter_file", overtaken)
        look()
    assert stored_watts() is None
    look()
    assert stored_watts() == 400_000


def test_neither_a_lost_database_nor_a_crash_before_the_move_loses_or_doubles(folder, monkeypatch):
    (folder / "a.csv").write_text(text(400))
    faults = [(jobs, "store_readings", OperationalError), (Arrival, "move_to", SystemExit)]
    for owner, name, error in faults:

        def fail(*args, error=error, **kwargs):
            raise error

        with monkeypatch.context() as patch:
            patch.setattr(owner, name, fail)
            with pytest.raises(error):
                look()
        assert (folder / "a.csv").exists()
    look()
    assert (stored_watts(), MeterImport.objects.count(), Email.objects.count()) == (400_000, 1, 0)
    assert not (folder / "a.csv").exists()


def test_a_second_worker_leaves_the_folder_to_the_first(folder):
    (folder / "a.csv").write_text(text(400))
    with open(folder / ".lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        look()
    assert stored_watts() is None


def test_a_sender_that_renames_is_trusted_at_once_with_its_options_and_any_name(folder, settings):
    settings.FOLGA_METER_FOLDER_QUIET = 0
    settings.FOLGA_METER_FOLDER_OPTIONS = {"cpe": CPE}
    name = os.fsdecode(b"mar\xe7o" + b"x" * 245 + b".csv")
    (folder / name).write_text("start,import_kw\n2026-03-02T00:00:00Z,400")
    look(minutes=0)
    assert stored_watts() == 400_000
    assert MeterImport.objects.get().source.startswith("mar?o")
    assert len(list(folder.glob("stored/*.csv"))) == 1


def test_staff_are_told_once_a_day_of_a_folder_that_cannot_be_used(folder, settings):
    settings.FOLGA_METER_FOLDER = str(folder / "unmounted")
    look()
    look(minutes=23 * 60)
    assert "unmounted" in Email.objects.get().body_text
    look(minutes=25 * 60)
    assert Email.objects.count() == 2
