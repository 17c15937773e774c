"""Outlines: read from GeoJSON or from corners, checked and merged.

shapely is slow to import, so each function that needs it does that itself.
"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from flex.assets.places import in_portugal, read_point
from flex.errors import Message, Refusal, gettext_noop
from flex.files.nesting import MOST_LEVELS, shallow

Outline: TypeAlias = dict[str, Any]
"""A GeoJSON Polygon or MultiPolygon."""

MAX_FILE_MEGABYTES = 10
MAX_FEATURES = 5000
MAX_CORNERS = 50_000
_MALFORMED = gettext_noop("Its coordinates are not rings of longitude and latitude.")


class BadOutline(Refusal):
    pass


class BadGeoJson(Refusal):
    pass


@dataclass(frozen=True)
class Feature:
    properties: Mapping[str, str]
    outline: Outline | None
    fault: Message | None = None
    """Why it has no outline."""


def read_features(content: bytes) -> list[Feature]:
    """Return a file's features. At least one of them has an outline."""
    found = _members(_parsed(content))
    if len(found) > MAX_FEATURES:
        template = gettext_noop("The file has more than %(limit)s features. Export only some.")
        raise BadGeoJson(template, limit=MAX_FEATURES)
    features = [_feature(one) for one in found]
    if not any(one.outline for one in features):
        template = gettext_noop("No feature in the file can be a zone. The first: %(fault)s")
        raise BadGeoJson(template, fault=features[0].fault)
    return features


def naming_properties(features: Sequence[Feature]) -> list[str]:
    """Return the properties, first those that tell most features apart in words."""
    values: dict[str, set[str]] = {}
    for feature in features:
        for key, value in feature.properties.items():
            values.setdefault(key, set()).update([value] if re.search(r"[^\W\d]", value) else [])
    return sorted(values, key=lambda key: -len(values[key]))[:100]


def checked_outline(geometry: object) -> Outline:
    """Return a valid area in Portugal, without heights or other members."""
    import shapely.geometry

    polygons = [[_ring(ring) for ring in _items(polygon)] for polygon in _polygons(geometry)]
    corners = [corner for polygon in polygons for ring in polygon for corner in ring]
    if len(corners) > MAX_CORNERS:
        template = gettext_noop("It has more than %(limit)s corners. Simplify it first.")
        raise BadOutline(template, limit=MAX_CORNERS)
    _check_place(corners)
    outline: Outline = {"type": "MultiPolygon", "coordinates": polygons}
    if len(polygons) == 1:
        outline = {"type": "Polygon", "coordinates": polygons[0]}
    reason = shapely.is_valid_reason(shapely.geometry.shape(outline))
    if near := re.search(r"\[(\S+) (\S+)\]", reason):
        template = gettext_noop("The outline crosses itself or encloses nothing near %(point)s.")
        raise BadOutline(template, point=f"{float(near[2]):.5f}, {float(near[1]):.5f}")
    return outline


def outline_through(corners: str) -> Outline:
    """Return the outline whose corners are these lines of latitude and longitude."""
    points = [read_point(line) for line in corners.splitlines() if line.strip()]
    ring = [[longitude, latitude] for latitude, longitude in points]
    return checked_outline({"type": "Polygon", "coordinates": [ring] if ring else [[[0, 0]]]})


def merged_outline(outlines: Sequence[Outline]) -> Outline:
    import shapely.geometry

    union = shapely.union_all([shapely.geometry.shape(outline) for outline in outlines])
    return checked_outline(json.loads(shapely.to_geojson(union)))


def _parsed(content: bytes) -> object:
    if len(content) > MAX_FILE_MEGABYTES * 10**6:
        template = gettext_noop("The file is over %(limit)s MB. Simplify it or export less.")
        raise BadGeoJson(template, limit=MAX_FILE_MEGABYTES)
    try:
        return shallow(json.loads(content))
    except json.JSONDecodeError as error:
        template = gettext_noop("The file is not valid GeoJSON: see line %(line)s, column %(at)s.")
        raise BadGeoJson(template, line=error.lineno, at=error.colno) from error
    except RecursionError as error:
        template = gettext_noop("The file is nested more than %(limit)s levels deep.")
        raise BadGeoJson(template, limit=MOST_LEVELS) from error
    except ValueError as error:
        template = gettext_noop("The file is not GeoJSON in UTF-8. Export it again in that format.")
        raise BadGeoJson(template) from error


def _members(document: object) -> list[dict[str, Any]]:
    found: object = None
    if isinstance(document, dict):
        found = document.get("features", [document])
        if "coordinates" in document or "geometries" in document:
            found = [{"geometry": document}]
    if not isinstance(found, list) or not found or not all(isinstance(f, dict) for f in found):
        raise BadGeoJson(gettext_noop("The file holds no GeoJSON features."))
    return found


def _feature(member: dict[str, Any]) -> Feature:
    given = member.get("properties")
    properties = {
        _plain(key): _plain(str(value))
        for key, value in (given.items() if isinstance(given, dict) else ())
        if isinstance(value, str | int | float)
    }
    try:
        return Feature(properties, checked_outline(member.get("geometry")))
    except BadOutline as refusal:
        return Feature(properties, None, refusal.message)


def _plain(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text[:200].split())))


def _polygons(geometry: object) -> list[object]:
    if isinstance(geometry, dict) and geometry.get("type") == "Polygon":
        return [geometry.get("coordinates")]
    if isinstance(geometry, dict) and geometry.get("type") == "MultiPolygon":
        return _items(geometry.get("coordinates"))
    raise BadOutline(gettext_noop("It is not an area: a zone is a Polygon or a MultiPolygon."))


def _items(value: object) -> list[Any]:
    if not isinstance(value, list) or not value:
        raise BadOutline(_MALFORMED)
    return value


def _ring(ring: object) -> list[list[float]]:
    corners = [_items(corner)[:2] for corner in _items(ring)]
    if any(len(c) < 2 or not all(type(n) in (int, float) for n in c) for c in corners):
        raise BadOutline(_MALFORMED)
    if len(set(map(tuple, corners))) < 3:
        raise BadOutline(gettext_noop("An outline needs at least three corners."))
    return corners if corners[0] == corners[-1] else [*corners, corners[0]]


def _check_place(corners: Sequence[Sequence[float]]) -> None:
    if all(in_portugal(y, x) for x, y in corners):
        return
    if any(abs(x) > 180 or abs(y) > 180 for x, y in corners):
        template = gettext_noop(
            "Its coordinates are projected, not degrees. Export it in WGS 84 (EPSG:4326)."
        )
    elif all(in_portugal(x, y) for x, y in corners):
        template = gettext_noop("Its coordinates are swapped: GeoJSON puts the longitude first.")
    else:
        template = gettext_noop("It lies outside Portugal.")
    raise BadOutline(template)
