import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from folga import data_folder
from tests.folga.running import environment, folga


def test_those_who_race_for_the_secret_key_all_get_one_private_key(tmp_path, monkeypatch):
    monkeypatch.setenv("FOLGA_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.delenv("SECRET_KEY", raising=False)
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(lambda _: data_folder.prepare() or data_folder.secret_key(), range(8)))
    (file,) = (tmp_path / "data").iterdir()
    assert keys == {file.read_text()}
    assert len(file.read_text()) >= 50
    assert file.stat().st_mode & 0o777 == 0o600


def test_reading_a_file_needs_no_database_and_creates_nothing(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("cpe,start,import_kw\nPT0002000000000001BG,2026-03-02T18:00:00Z,400\n")
    env = environment(tmp_path / "data", DATABASE_URL="no such database")
    assert "400000" in folga("read_series", file, env=env).stdout
    assert list(tmp_path.iterdir()) == [file]


def test_any_sqlite_database_is_set_up_for_two_writers_and_celery_is_not_loaded(tmp_path):
    env = environment(tmp_path / "data", DATABASE_URL=f"sqlite:///{tmp_path}/other.sqlite3")
    script = """
import sys
from django.db import connection
for pragma in ("journal_mode", "busy_timeout"):
    print(*connection.cursor().execute(f"PRAGMA {pragma}").fetchone())
print(connection.transaction_mode, "celery" in sys.modules)
"""
    printed = folga("shell", "--no-imports", "-c", script, env=env).stdout
    assert printed.split() == ["wal", "20000", "IMMEDIATE", "False"]


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    result = folga("migrate", env=environment(tmp_path / "file" / "data"))
    assert result.returncode == 1
    assert result.stderr.startswith(f"The data folder {tmp_path}/file/data cannot be used")


def test_importing_readings_loads_no_page_sign_in_or_queue(tmp_path):
    script = """
import sys
from folga.cli import main
sys.argv = ["folga", "import_readings", "--help"]
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=environment(tmp_path),
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = set(done.stderr.split())
    assert "flex.metering.operations" in loaded
    assert not loaded & {"allauth", "oauth2_provider", "django_q", "django_tables2", "folga.urls"}


def test_the_settings_of_settle_can_still_make_links(tmp_path):
    env = environment(tmp_path, DJANGO_SETTINGS_MODULE="folga.settings_pageless")
    script = "from django.urls import reverse; print(reverse('settlement:runs'))"
    assert folga("shell", "--no-imports", "-c", script, env=env).stdout.startswith("/settlement/")
