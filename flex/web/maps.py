"""The `{% map %}` tag. docs/zones.md describes its arguments."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.forms import BoundField


def map_context(
    description: str = "",
    *,
    zones: Iterable[Any] | None = None,
    geojson: Mapping[str, Any] | None = None,
    points: Iterable[Any] | None = None,
    pick: BoundField | None = None,
    draw: BoundField | None = None,
) -> dict[str, Any]:
    """Describe a map. Zones and points are objects or dictionaries, with an optional `url`."""
    features = [_feature(zone) for zone in zones or ()]
    if geojson:
        features += geojson.get("features", [geojson])
    data = {
        "features": features,
        "points": [_point(one) for one in points or () if _get(one, "latitude") is not None],
        "tiles": getattr(settings, "FOLGA_MAP_TILES", ""),
        "credit": getattr(settings, "FOLGA_MAP_CREDIT", ""),
    }
    return {
        "description": description,
        "data": data,
        "pick": "" if pick is None else pick.auto_id,
        "draw": "" if draw is None else draw.auto_id,
    }


def _get(source: Any, name: str) -> Any:
    return source.get(name) if isinstance(source, Mapping) else getattr(source, name, None)


def _feature(zone: Any) -> dict[str, Any]:
    properties = {name: _get(zone, name) for name in ("name", "url")}
    return {"type": "Feature", "geometry": _get(zone, "geometry"), "properties": properties}


def _point(point: Any) -> dict[str, Any]:
    return {name: _get(point, name) for name in ("latitude", "longitude", "name", "url")}
