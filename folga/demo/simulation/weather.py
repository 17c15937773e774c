"""Sun and wind, as a share of installed power. Plants in one area share their weather."""

import numpy as np

from folga.demo.simulation.timeline import Floats, Timeline, chance

_CUT_IN_SPEED, _RATED_SPEED = 3.0, 12.5
_PANEL_TILT_DEGREES = 30


def solar(timeline: Timeline, *, name: str, area: str, coordinates: tuple[float, float]) -> Floats:
    """Return the output of fixed panels that face south."""
    latitude, longitude = coordinates
    height = _sun_on_plane(timeline, latitude, longitude)
    on_panel = _sun_on_plane(timeline, latitude - _PANEL_TILT_DEGREES, longitude)
    through_air = 0.7 ** (np.maximum(height, 0.01) ** -0.678)
    clear_sky = 1.15 * through_air * on_panel + 0.08 * height
    cover = _cloud_cover(timeline, area)
    passing = 1 + (0.005 + 0.07 * cover) * timeline.noise(f"{name} cloud", hours=0.5)
    upkeep = chance(f"{name} upkeep").uniform(0.92, 1)
    return np.clip(clear_sky * (1 - 0.8 * cover) * passing * upkeep, 0, 1) * (height > 0)


def _sun_on_plane(timeline: Timeline, latitude: float, longitude: float) -> Floats:
    """Return the sine of the sun's height over level ground, or 0 if it is below."""
    season = 2 * np.pi * (timeline.day_of_year - 81) / 365
    declination = np.radians(23.45) * np.sin(season)
    fast_minutes = 9.87 * np.sin(2 * season) - 7.53 * np.cos(season) - 1.5 * np.sin(season)
    utc_hour = (timeline.quarters % 96 + 0.5) / 4
    angle = np.radians(15 * (utc_hour + fast_minutes / 60 - 12) + longitude)
    north = np.radians(latitude)
    sine = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(angle)
    return np.maximum(sine, 0)


def _cloud_cover(timeline: Timeline, area: str) -> Floats:
    fronts = timeline.noise(f"{area} fronts", hours=30)
    patches = timeline.noise(f"{area} patches", hours=1.5)
    return 1 / (1 + np.exp(1.8 + 1.2 * timeline.summer() - 2 * fronts - 0.8 * patches))


def wind(timeline: Timeline, *, name: str, area: str) -> Floats:
    """Return a wind farm's output: the area's Rayleigh-distributed speed, through a power curve."""
    east, north = (timeline.noise(f"{area} {way}", hours=30) for way in ("east", "north"))
    by_night = 1 + 0.12 * np.cos(2 * np.pi * (timeline.hour - 2) / 24)
    regional = (5.2 - 0.5 * timeline.summer()) * np.hypot(east, north) * by_night
    exposure = chance(f"{name} exposure").uniform(0.97, 1.03)
    speed = regional * exposure * (1 + 0.025 * timeline.noise(f"{name} gusts", hours=0.75))
    rising = np.clip((speed - _CUT_IN_SPEED) / (_RATED_SPEED - _CUT_IN_SPEED), 0, 1)
    return 0.97 * rising**2 * (3 - 2 * rising)
