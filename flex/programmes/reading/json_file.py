"""One programme as the API takes it, a list of them, or an object with a list `programmes`."""

from typing import Annotated, Literal

from pydantic import Field

from flex.calendar.rules import quarter_at
from flex.documents import Cpe, Number, Part, QuarterInstant, read_document
from flex.errors import Message, gettext_noop
from flex.files.cells import shown
from flex.files.errors import Place
from flex.numbers import watts
from flex.programmes.reading.series import ProgrammeFile, Series


class _Programme(Part):
    cpe: Cpe | None = None
    start: QuarterInstant
    resolution_minutes: Literal[15, 60]
    injection_kw: Annotated[list[Number], Field(min_length=1, fail_fast=True)]


class _Programmes(Part):
    programmes: Annotated[list[_Programme], Field(fail_fast=True)]


def read(text: str, place: Place) -> ProgrammeFile:
    if text.lstrip().startswith("["):
        text = f'{{"programmes": {text}}}'
    if '"programmes"' in text:
        document, unknown = read_document(text.encode(), _Programmes, name=place.file)
        programmes = document.programmes
    else:
        only, unknown = read_document(text.encode(), _Programme, name=place.file)
        programmes = [only]
    template = gettext_noop("these fields were passed over: %(fields)s.")
    warnings = [place.warning(template, fields=shown(", ".join(unknown)))] if unknown else []
    layout = Message(gettext_noop("Read as JSON, in kW."))
    return ProgrammeFile(place.file, layout, [_series(one) for one in programmes], warnings)


def _series(one: _Programme) -> Series:
    injection_w = tuple(map(watts, one.injection_kw))
    return Series(one.cpe or "", quarter_at(one.start), one.resolution_minutes, injection_w)
