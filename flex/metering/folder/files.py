"""The folder's side: which files are ready, and where they go afterwards."""

import hashlib
import itertools
import os
import stat
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

STORED, REPEATED, REFUSED = "stored", "repeated", "refused"
UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".crdownload")
_ZIP, _OLD_EXCEL, _UTF16_LE = b"PK", b"\xd0\xcf", b"\xff\xfe"


@dataclass(frozen=True, order=True)
class Arrival:
    """A file as it stood when the folder was listed. The oldest sorts first."""

    written_ns: int
    path: Path
    changed_ns: int
    """Unlike the time of writing, a sender cannot set this one back."""
    size: int

    @classmethod
    def at(cls, path: Path) -> "Arrival | None":
        with suppress(FileNotFoundError):
            if stat.S_ISREG((facts := path.lstat()).st_mode):
                return cls(facts.st_mtime_ns, path, facts.st_ctime_ns, facts.st_size)
        return None

    @property
    def name(self) -> str:
        """Fit for a database and an e-mail, whatever bytes the sender named it with."""
        return "".join(char if char.isprintable() else "?" for char in self.path.name)

    def quiet_for(self, now: datetime) -> timedelta:
        return timedelta(seconds=max(0, now.timestamp() - self.changed_ns / 1e9))

    def is_unchanged(self) -> bool:
        return Arrival.at(self.path) == self

    def sha256(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def ends_in_mid_line(self) -> bool:
        """Cut inside its last number, a text file would read well and be wrong."""
        with self.path.open("rb") as file:
            if (head := file.read(2)) in (_ZIP, _OLD_EXCEL):
                return False  # A workbook that is cut short does not open.
            file.seek(max(0, self.size - 2))
            tail = file.read()
        return not (tail[:1] if head == _UTF16_LE else tail).endswith((b"\n", b"\r"))

    def move_to(self, outcome: str, now: datetime, note: str = "") -> None:
        """Leave the file if another has taken its name meanwhile. Replace nothing."""
        folder = self.path.parent / outcome
        folder.mkdir(exist_ok=True)
        name = os.fsdecode(os.fsencode(self.path.name)[-200:])
        targets = (folder / f"{now:%Y%m%dT%H%M%SZ}-{n}-{name}" for n in itertools.count(1))
        target = next(path for path in targets if not path.exists())
        if self.is_unchanged():
            self.path.rename(target)
            if note:
                Path(f"{target}.txt").write_text(f"{note}\n", encoding="utf-8", errors="replace")


def arrivals(folder: Path) -> list[Arrival]:
    named = (
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "~$")) and not path.name.lower().endswith(UNFINISHED)
    )
    return sorted(filter(None, map(Arrival.at, named)))
