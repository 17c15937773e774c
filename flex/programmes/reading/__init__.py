"""Reads a programme file, telling its format from what it holds. Nothing here stores anything."""

from flex.errors import gettext_noop
from flex.files.delimited import whole_text
from flex.files.errors import FileTooLarge, Place
from flex.programmes.reading import json_file, omie, schedule, table
from flex.programmes.reading.series import (
    Answers,
    NeedsResolution,
    NoProgramme,
    PriceFile,
    ProgrammeFile,
    Series,
)

__all__ = [
    "MOST_BYTES",
    "Answers",
    "NeedsResolution",
    "PriceFile",
    "ProgrammeFile",
    "Series",
    "read_programme_file",
]

MOST_BYTES = 20_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_programme_file(
    content: bytes, *, name: str, answers: Answers | None = None
) -> ProgrammeFile:
    place = Place(name)
    if len(content) > MOST_BYTES:
        template = gettext_noop("it is larger than %(limit)s MB. Split the file.")
        raise place.refusal(FileTooLarge, template, limit=MOST_BYTES // 10**6)
    file = _read(content, place, answers or Answers()) if content.strip() else None
    if not (file and file.series):
        raise place.refusal(NoProgramme, gettext_noop("it holds no programme values."))
    return file


def _read(content: bytes, place: Place, answers: Answers) -> ProgrammeFile:
    if not content.startswith(_WORKBOOKS):
        text = whole_text(content, place)
        if text.lstrip().startswith("<"):
            return schedule.read(text.lstrip(), place)
        if text.lstrip().startswith(("{", "[")):
            return json_file.read(text, place)
        if kind := omie.kind_of(text):
            return omie.read(text, kind, place, answers)
    return table.read(content, place, answers)
