"""Finds a case's files, in a folder or a zip."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath

from flex.documents import MOST_BYTES, read_to_limit
from flex.errors import Refusal
from flex.files.zips import DAMAGE, pieces_of

MOST_FILES = 100_000
MOST_UNPACKED_BYTES = 2**30
_DOCUMENT, _METERS = "case.json", "meters"
_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}


class UnreadableCase(Refusal):
    pass


@dataclass(frozen=True)
class CaseFiles:
    document: bytes
    meters: dict[str, Path | bytes]
    """By their names within `meters/`."""


def case_files(path: Path) -> CaseFiles:
    try:
        if path.is_dir():
            return _in_folder(path)
        if path.name == _DOCUMENT:
            return _in_folder(path.parent)
        return _in_zip(path)
    except OSError as error:
        raise _refusal(Path(error.filename or path), error.strerror or str(error)) from None
    except DAMAGE as error:
        raise _refusal(path, f"neither a folder nor a zip that can be read ({error})") from None


def _in_folder(folder: Path) -> CaseFiles:
    document = read_to_limit(folder / _DOCUMENT)
    found = {path.relative_to(folder / _METERS): path for path in (folder / _METERS).rglob("*")}
    wanted = {name.as_posix(): p for name, p in found.items() if p.is_file() and _is_data(name)}
    return CaseFiles(document, dict(wanted))


def _in_zip(path: Path) -> CaseFiles:
    with zipfile.ZipFile(path) as archive:
        members = dict(_members(path, archive))
        documents = [name for name in members if name.name == _DOCUMENT]
        if len(documents) != 1:
            raise _refusal(path, f"must hold one {_DOCUMENT}, and holds {len(documents)}")
        if members[documents[0]].file_size > MOST_BYTES:
            raise _refusal(path, f"its {_DOCUMENT} is larger than {MOST_BYTES >> 20} MiB")
        folder = documents[0].parent / _METERS
        return CaseFiles(
            b"".join(pieces_of(archive, members[documents[0]])),
            {
                str(name.relative_to(folder)): b"".join(pieces_of(archive, member))
                for name, member in members.items()
                if name.is_relative_to(folder)
            },
        )


def _members(
    path: Path, archive: zipfile.ZipFile
) -> Iterator[tuple[PurePosixPath, zipfile.ZipInfo]]:
    members = archive.infolist()
    if len(members) > MOST_FILES or sum(m.file_size for m in members) > MOST_UNPACKED_BYTES:
        limit = f"{MOST_FILES} files and {MOST_UNPACKED_BYTES >> 30} GiB"
        raise _refusal(path, f"a zip may unpack to {limit}; give a larger case as a folder")
    seen = set()
    for member in members:
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if not member.filename.endswith(("/", "\\")) and _is_data(name):
            if name in seen:
                raise _refusal(path, f"holds {name} twice")
            seen.add(name)
            yield name, member


def _is_data(name: PurePath) -> bool:
    """Tell a user's file from those that operating systems and spreadsheets leave about."""
    return not any(part.startswith((".", "~$")) or part.lower() in _LITTER for part in name.parts)


def _refusal(path: Path, problem: str) -> UnreadableCase:
    return UnreadableCase("%(name)s: %(problem)s", name=path, problem=problem)
