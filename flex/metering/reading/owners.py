"""Whose readings a row holds."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from flex.assets.rules import InvalidCpe, clean_cpe
from flex.errors import Message, gettext_noop
from flex.files.cells import Block, shown
from flex.files.errors import Place
from flex.metering.reading.errors import NeedsCpe, WrongCpe
from flex.metering.reading.sections import Section
from flex.metering.reading.titles import cpe_in
from flex.numbers import Booleans

_UNSTATED = gettext_noop("the file does not say whose readings these are. Give the CPE.")
_UNUSABLE = gettext_noop("%(fault)s Give the right one.")
_CONTRADICTED = gettext_noop(
    "these readings are those of %(stated)s, not of %(given)s. Check the file, or give no CPE."
)
_FROM_NAME = gettext_noop("the CPE, %(cpe)s, was taken from the file's name.")

_clean = lru_cache(maxsize=65536)(clean_cpe)


@dataclass(frozen=True)
class Owners:
    """Takes a CPE from its column, else the title, else the user, else the file's name."""

    given: str | None
    warnings: list[Message]

    def of(
        self, block: Block, section: Section, present: Booleans
    ) -> tuple[list[str], NDArray[np.int32]]:
        """Return the block's CPEs, and each row's place among them or -1 for a row of no one's."""
        if section.layout.cpe is None:
            return [self._of_section(section, section.place)], np.zeros(len(block), np.int32)
        column = block.column(section.layout.cpe)
        cpes: dict[str, int] = {}
        numbers = []
        for code, text in enumerate(column.texts.to_pylist()):
            try:
                cpe = _clean(text)
            except InvalidCpe:
                cpe = None
            if not cpe or self.given not in (None, cpe):
                rows = block.rows[present & (column.codes == code)]
                cpe = self._odd(text, section, section.place.at(rows[0])) if len(rows) else None
            numbers.append(cpes.setdefault(cpe, len(cpes)) if cpe else -1)
        return list(cpes), column.for_rows(np.array(numbers, np.int32))

    def _odd(self, text: str, section: Section, place: Place) -> str:
        if not text:
            return self._of_section(section, place, by_name=False)
        try:
            return self._agreed(clean_cpe(shown(text)), place)
        except InvalidCpe as fault:
            raise place.refusal(WrongCpe, "%(fault)s", fault=fault.message) from fault

    def _of_section(self, section: Section, place: Place, *, by_name: bool = True) -> str:
        titles = section.titles
        if titles.cpe:
            title = place.at(titles.cpe_row)
            try:
                return self._agreed(_clean(titles.cpe), title)
            except InvalidCpe as fault:
                if not self.given:
                    raise title.refusal(NeedsCpe, _UNUSABLE, fault=fault.message) from fault
        if self.given:
            return self.given
        if by_name and (cpe := _in_name(place)):
            self.warnings.append(Place(place.file).warning(_FROM_NAME, cpe=cpe))
            return cpe
        raise place.refusal(NeedsCpe, _UNSTATED)

    def _agreed(self, stated: str, place: Place) -> str:
        if self.given not in (None, stated):
            raise place.refusal(WrongCpe, _CONTRADICTED, stated=stated, given=self.given)
        return stated


def _in_name(place: Place) -> str | None:
    try:
        return clean_cpe(cpe_in(place.file.replace("\\", "/").rpartition("/")[2]) or "")
    except InvalidCpe:
        return None
