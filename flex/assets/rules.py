"""What the rules know of an asset."""

import re
from dataclasses import dataclass
from enum import StrEnum

from flex.errors import Refusal, gettext_noop

_CHECK_LETTERS = "TRWAGMYFPDXBNJZSQVHLCKE"


class InvalidCpe(Refusal):
    pass


class Technology(StrEnum):
    LOAD = "load"
    EV_CHARGING = "ev_charging"
    STORAGE = "storage"
    SOLAR = "solar"
    WIND = "wind"
    HYDRO = "hydro"
    CHP = "chp"
    OTHER_GENERATION = "other_generation"


WEATHER_DRIVEN = frozenset({Technology.SOLAR, Technology.WIND, Technology.HYDRO})
PRODUCERS = WEATHER_DRIVEN | {Technology.CHP, Technology.OTHER_GENERATION}


class Direction(StrEnum):
    UP = "up"
    DOWN = "down"

    @property
    def sign(self) -> int:
        """Return the sign of (baseline − measured) when a unit moves this way."""
        return 1 if self is Direction.UP else -1


class Voltage(StrEnum):
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"


@dataclass(frozen=True)
class Site:
    """One meter's installation."""

    cpe: str
    technology: Technology
    installed_w: int
    coordinates: tuple[float, float] | None = None
    """Latitude and longitude, in degrees."""
    wholesale_programme: bool = False


def cpe_for(digits: int) -> str:
    """Return the CPE that has these sixteen digits."""
    first, second = divmod(digits % 529, 23)
    return f"PT{digits:016d}{_CHECK_LETTERS[first]}{_CHECK_LETTERS[second]}"


def clean_cpe(text: str) -> str:
    """Return a CPE as it is stored, however it was spaced or cased."""
    cpe = "".join(text.split()).upper()
    if not re.fullmatch(r"PT[0-9]{16}[A-Z]{2}", cpe):
        raise InvalidCpe(
            gettext_noop("“%(cpe)s” is not a CPE, which is PT, sixteen digits and two letters."),
            cpe=text[:40],
        )
    if cpe != cpe_for(int(cpe[2:18])):
        raise InvalidCpe(
            gettext_noop("The check letters of CPE %(cpe)s do not match its digits."), cpe=cpe
        )
    return cpe
