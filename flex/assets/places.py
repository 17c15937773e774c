"""Coordinates as people type them."""

import re
from typing import TypeAlias

from flex.errors import Refusal, gettext_noop

Point: TypeAlias = tuple[float, float]
"""Latitude and longitude, in degrees."""

SOUTH, NORTH, WEST, EAST = 29.0, 44.0, -32.0, -5.0
"""A box round the mainland, Madeira and the Azores."""

_TIDY = str.maketrans("−–º˚′’‘″”“\u00a0", "--°°'''\"\"\" ")
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_SIDE = "[NSEWO]"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER})"
    rf"(?: ?°(?: ?(?P<minutes>{_NUMBER}) ?'(?: ?(?P<seconds>{_NUMBER}) ?\"?)?)?)?"
    rf" ?(?P<after>{_SIDE})?",
    re.ASCII,
)
_UNREADABLE = gettext_noop(
    "“%(text)s” cannot be read as coordinates. Write the latitude and the longitude in degrees, "
    "such as 39.74362, -8.80705."
)


class BadCoordinates(Refusal):
    pass


def in_portugal(latitude: float, longitude: float) -> bool:
    return SOUTH <= latitude <= NORTH and WEST <= longitude <= EAST


def checked_point(latitude: float, longitude: float) -> Point:
    if in_portugal(latitude, longitude):
        return round(latitude, 7), round(longitude, 7)
    if in_portugal(longitude, latitude):
        template = gettext_noop("%(point)s lies outside Portugal. The latitude must come first.")
    elif in_portugal(latitude, -longitude):
        template = gettext_noop(
            "%(point)s lies outside Portugal. A longitude to the west needs a minus sign."
        )
    else:
        template = gettext_noop("%(point)s lies outside Portugal.")
    raise BadCoordinates(template, point=f"{latitude:g}, {longitude:g}")


def read_point(text: str) -> Point:
    """Read a latitude and a longitude from one line, if it can be split in only one way."""
    line = _tidy(text).strip("()[]@ ")
    cuts = [cut.span() for cut in re.finditer(rf" ?[,;/] ?| |(?<={_SIDE})|(?=-)", line)]
    pairs = {_pair(line[:start], line[end:]) for start, end in cuts}
    points = [pair for pair in pairs if pair]
    if len(points) != 1:
        raise BadCoordinates(_UNREADABLE, text=text[:60])
    return checked_point(*points[0])


def read_pair(latitude: str, longitude: str) -> Point:
    if point := _pair(_tidy(latitude), _tidy(longitude)):
        return checked_point(*point)
    raise BadCoordinates(_UNREADABLE, text=f"{latitude[:30]}; {longitude[:30]}")


def _tidy(text: str) -> str:
    return " ".join(text[:120].translate(_TIDY).replace("''", '"').upper().lstrip("'").split())


def _pair(one: str, other: str) -> Point | None:
    first, second = _angle(one), _angle(other)
    if first is None or second is None:
        return None
    if first[1] in ("E", "W", "O") or second[1] in ("N", "S"):
        first, second = second, first
    if first[1] in ("E", "W", "O") or second[1] in ("N", "S"):
        return None
    return first[0], second[0]


def _angle(text: str) -> tuple[float, str | None] | None:
    """Return signed degrees, and the compass letter if there is one. O is “oeste”."""
    found = _ANGLE.fullmatch(text.strip())
    if not found or (found["before"] and found["after"]):
        return None
    side = found["before"] or found["after"]
    degrees, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60 or (found["sign"] == "-" and side in ("N", "E")):
        return None
    size = degrees + minutes / 60 + seconds / 3600
    return -size if found["sign"] == "-" or side in ("S", "W", "O") else size, side
