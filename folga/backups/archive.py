"""A backup is a zip of `manifest.json`, `database`, `uploads/` and perhaps `secret_key`."""

import hashlib
import json
import os
import shutil
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils.crypto import salted_hmac

from flex.uploads.models import Document
from folga import data_folder
from folga.backups import databases
from folga.backups.databases import BackupFault

FORMAT = 1
MANIFEST, DATABASE, KEY, UPLOADS = "manifest.json", "database", "secret_key", "uploads"


@dataclass(frozen=True)
class Manifest:
    format: int
    created_at: str
    engine: str
    migrations: list[str]
    key_check: str
    """Tells whether a secret key is the one that was in use, without giving it away."""
    sha256: dict[str, str]

    @property
    def uploads(self) -> list[str]:
        return [name for name in self.sha256 if name.startswith(f"{UPLOADS}/")]


def back_up(target: Path, *, now: datetime) -> Manifest:
    """Write a backup that only its owner can read. It appears whole or not at all."""
    if target.exists():
        raise BackupFault(f"{target} exists already. A backup never replaces a file.")
    with _faults_of(target), TemporaryDirectory(dir=target.parent, prefix=".backup-") as scratch:
        files = {DATABASE: Path(scratch, DATABASE)}
        databases.dump(files[DATABASE])
        # Uploads come second: a file is written before its row, so every row has its file.
        files |= _uploads()
        if not os.environ.get("SECRET_KEY"):
            files[KEY] = data_folder.data_folder() / KEY
        draft = Path(scratch, "draft")
        draft.touch(mode=0o600)
        manifest = _write(draft, files, now)
        draft.rename(target)
    return manifest


def restore(source: Path) -> Manifest:
    """Fill an empty database. Nothing is touched until the whole backup has proved sound."""
    if connection.introspection.table_names():
        raise BackupFault(
            "The database has tables already, and a restore never replaces any. Point "
            "FOLGA_DATA_DIR or DATABASE_URL at an empty one, and do not run `migrate` first."
        )
    folder = data_folder.data_folder()
    with _faults_of(source), TemporaryDirectory(dir=folder, prefix=".restore-") as scratch:
        manifest = _unpack(source, Path(scratch))
        for name in manifest.uploads:
            _place(Path(scratch, name), Path(name).relative_to(UPLOADS))
        if KEY in manifest.sha256:
            data_folder.write_private(KEY, Path(scratch, KEY).read_text())
        databases.load(Path(scratch, DATABASE))  # Last, so that a failed restore can be repeated.
    return manifest


def key_check() -> str:
    return salted_hmac("backup", "", data_folder.secret_key(), algorithm="sha256").hexdigest()[:16]


def missing_uploads(manifest: Manifest) -> list[str]:
    """Return the documents from before a backup whose files it lacks, or holds changed."""
    rows = Document.objects.filter(uploaded_at__lte=datetime.fromisoformat(manifest.created_at))
    return [
        name
        for name, digest in rows.values_list("file", "sha256")
        if manifest.sha256.get(f"{UPLOADS}/{name}") != digest
    ]


def _uploads() -> dict[str, Path]:
    root = Path(settings.MEDIA_ROOT)
    files = (path for path in sorted(root.rglob("*")) if path.is_file())
    return {f"{UPLOADS}/{path.relative_to(root).as_posix()}": path for path in files}


def _write(draft: Path, files: dict[str, Path], now: datetime) -> Manifest:
    applied = sorted(map(".".join, MigrationRecorder(connection).applied_migrations()))
    manifest = Manifest(FORMAT, now.isoformat(), connection.vendor, applied, key_check(), {})
    with draft.open("wb") as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, path in files.items():
                if name in (DATABASE, KEY) or path.exists():  # An orphan may have been deleted.
                    manifest.sha256[name] = _add(archive, name, path)
            archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))
        file.flush()
        os.fsync(file.fileno())
    return manifest


def _add(archive: ZipFile, name: str, path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as source, archive.open(name, "w", force_zip64=True) as member:
        while chunk := source.read(1 << 20):
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()


def _unpack(source: Path, scratch: Path) -> Manifest:
    try:
        with ZipFile(source) as archive:
            manifest = Manifest(**json.loads(archive.read(MANIFEST)))
            _check_fit(manifest)
            for name in {DATABASE, *manifest.sha256}:
                if name.startswith("/") or ".." in Path(name).parts:
                    raise ValueError(f"{name} lies outside it")
                with open(archive.extract(name, scratch), "rb") as file:
                    if hashlib.file_digest(file, "sha256").hexdigest() != manifest.sha256[name]:
                        raise ValueError(f"{name} has changed")
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise BackupFault(f"{source} is damaged, or is not a backup of Folga: {error}") from error
    return manifest


def _check_fit(manifest: Manifest) -> None:
    if manifest.engine != connection.vendor:
        raise BackupFault(
            f"The backup is of {manifest.engine}, and this site uses {connection.vendor}."
        )
    known = set(map(".".join, MigrationLoader(None).disk_migrations))
    apps = {name.partition(".")[0] for name in known}
    newer = [name for name in set(manifest.migrations) - known if name.partition(".")[0] in apps]
    if newer or manifest.format != FORMAT:
        raise BackupFault("The backup was made by a later version of Folga. Install that one.")


def _place(file: Path, name: Path) -> None:
    root = Path(settings.MEDIA_ROOT)
    for folder in reversed(name.parents):
        (root / folder).mkdir(mode=0o700, exist_ok=True)
    file.chmod(0o600)
    shutil.move(file, root / name)


@contextmanager
def _faults_of(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BackupFault(f"{error.filename or path}: {error.strerror}.") from error
    except sqlite3.Error as error:
        raise BackupFault(f"The database could not be copied: {error}.") from error
