"""A real site is backed up and restored by the commands, on the engine that the tests run on."""

import json
import os
import subprocess
from contextlib import contextmanager
from datetime import UTC, datetime
from urllib.parse import urlsplit
from zipfile import ZipFile

import psycopg
import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection

from flex.access.roles import SYSTEM
from flex.uploads.operations import store_document
from folga.backups import archive, databases
from tests.folga.running import MANAGE, environment
from tests.settlement.cases.conftest import document, write  # noqa: F401

pytestmark = pytest.mark.django_db
PDF = b"%PDF-1.4 a licence"
STATE = """
import hashlib, json
from django.apps import apps
from django.db import connection
from flex.audit import triggers
from flex.uploads.models import Document
from folga.data_folder import secret_key
from settlement.payments.models import InstructionResult

def rows(model):
    return hashlib.sha256(repr(list(model._base_manager.order_by("pk").values())).encode())

print(json.dumps({
    "tables": {model._meta.label: rows(model).hexdigest() for model in apps.get_models()},
    "cents": InstructionResult.objects.get().cents,
    "upload": Document.objects.get().file.read().decode(),
    "key": secret_key(),
    "guarded": triggers.are_installed(connection),
}))
"""
FILL = f"""
import io, os
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import connection
from flex.access.roles import SYSTEM
from flex.audit import triggers
from flex.providers.models import Provider
from flex.uploads.operations import store_document

for command in (["migrate", "--run-syncdb", "-v0"], ["load_case", os.environ["CASE"]], ["settle"]):
    call_command(*command, stdout=io.StringIO(), stderr=io.StringIO())
triggers.install(connection)
store_document(upload=ContentFile({PDF}, "a.pdf"), provider=Provider.objects.get(), by=SYSTEM)
call_command("backup", os.environ["BACKUPS"], stdout=io.StringIO())
"""
GO_ON = """
from flex.providers.models import Provider
Provider.objects.create(name="The next id is free")
"""


@contextmanager
def empty_site(folder, **more):
    more["DJANGO_SETTINGS_MODULE"] = "tests.operations.quick_settings"
    if connection.vendor == "sqlite":
        yield environment(folder, **more)
        return
    server, name = urlsplit(os.environ["DATABASE_URL"]), f"folga_{folder.name}_{os.getpid()}"
    base = f"postgresql://{server.netloc}"
    with psycopg.connect(f"{base}/postgres", autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield environment(folder, DATABASE_URL=f"{base}/{name}", **more)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def printed(*arguments, env):
    command = [*MANAGE, *arguments]
    result = subprocess.run(command, env=env, capture_output=True, text=True, timeout=600)
    assert (result.returncode, result.stderr) == (0, ""), result.stderr
    return result.stdout


def test_a_restored_site_has_every_row_upload_and_key(tmp_path, document, write):  # noqa: F811
    shell = ("shell", "--no-imports", "-c")
    with empty_site(tmp_path / "old", CASE=str(write(document)), BACKUPS=str(tmp_path)) as env:
        before = json.loads(printed(*shell, FILL + STATE, env=env))
    (file,) = tmp_path.glob("folga-*.zip")
    assert file.stat().st_mode & 0o777 == 0o600
    with empty_site(tmp_path / "new") as env:
        assert "Uploads: 1." in printed("restore", file, env=env)
        after = json.loads(printed(*shell, STATE + GO_ON, env=env))
    assert after == before
    assert after["guarded"]
    assert (after["cents"], after["upload"]) == (2400, PDF.decode())
    (upload,) = tmp_path.glob("new/uploads/*/*")
    assert (upload.stat().st_mode & 0o777, upload.parent.stat().st_mode & 0o777) == (0o600, 0o700)


@pytest.fixture
def backup(tmp_path, monkeypatch, provider):
    """A backup with a stand-in for the dump, which cannot see inside a test's transaction."""
    monkeypatch.setenv("SECRET_KEY", "from the environment")
    monkeypatch.setattr(databases, "dump", lambda target: target.write_bytes(b"rows"))
    store_document(upload=ContentFile(PDF, "a.pdf"), provider=provider, by=SYSTEM)
    archive.back_up(tmp_path / "good.zip", now=datetime.now(UTC))
    return tmp_path / "good.zip"


def test_neither_command_replaces_anything(backup):
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", backup)
    with pytest.raises(CommandError, match="has tables already"):
        call_command("restore", backup)
    with pytest.raises(CommandError, match="No such file or directory"):
        call_command("backup", backup.parent / "100% absent" / "a.zip")
    with pytest.raises(CommandError, match="There is no folder"):
        call_command("backup", f"{backup.parent}/absent/")


def test_a_backup_fails_loudly_if_an_upload_is_gone(backup, settings):
    next(settings.MEDIA_ROOT.glob("*/*")).unlink()
    with pytest.raises(CommandError, match="1 of the site's uploads are missing"):
        call_command("backup", backup.with_name("later.zip"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (None, "is damaged"),
        ({"sha256": {"database": "0" * 64}}, "database has changed"),
        ({"sha256": {}}, "is damaged"),
        ({"engine": "another"}, "The backup is of another"),
        ({"format": 2}, "later version"),
    ],
)
def test_an_unfit_backup_restores_nothing(backup, settings, monkeypatch, change, message):
    bad = backup.with_name("bad.zip")
    with ZipFile(backup) as source, ZipFile(bad, "w") as target:
        assert "secret_key" not in source.namelist()
        for name in source.namelist():
            content = source.read(name)
            if name == "manifest.json":
                content = json.dumps(json.loads(content) | (change or {}))
            target.writestr(name, content)
    if change is None:
        bad.write_bytes(backup.read_bytes()[:-40])
    settings.MEDIA_ROOT = backup.parent / "restored"
    monkeypatch.setattr(connection.introspection, "table_names", lambda *args: [])
    monkeypatch.setattr(databases, "load", lambda source: pytest.fail("It was loaded."))
    with pytest.raises(CommandError, match=message):
        call_command("restore", bad)
    assert not settings.MEDIA_ROOT.exists()
