"""The daily routines of consumers, batteries and cogeneration, as a share of installed power."""

from dataclasses import dataclass

import numpy as np

from folga.demo.simulation.timeline import Floats, Timeline

Shape = dict[float, float]
"""Clock hours and the share at each, joined by straight lines round the clock."""


@dataclass(frozen=True)
class Routine:
    working: Shape
    non_working: Shape
    noise: float
    """The standard deviation of its wandering, as a share of the power."""
    summer_gain: float = 0

    def planned(self, timeline: Timeline) -> Floats:
        working, non_working = (
            np.interp(timeline.hour, list(shape), list(shape.values()), period=24)
            for shape in (self.working, self.non_working)
        )
        season = 1 + self.summer_gain * timeline.summer()
        return np.where(timeline.working, working, non_working) * season

    def actual(self, timeline: Timeline, *, name: str) -> Floats:
        drift = timeline.noise(f"{name} drift", hours=12)
        jitter = timeline.noise(f"{name} jitter", hours=0.5)
        return self.planned(timeline) * (1 + self.noise * (0.8 * drift + 0.6 * jitter))


# fmt: off
FACTORY = Routine(
    working={5: 0.24, 6.5: 0.74, 11.75: 0.78, 12.25: 0.58, 13: 0.6, 13.5: 0.76, 13.75: 0.75,
             14: 0.66, 14.5: 0.73, 21.5: 0.7, 22.5: 0.25},
    non_working={6: 0.22, 13: 0.25, 20: 0.22},
    noise=0.025,
)
COLD_STORE = Routine(
    working={2: 0.55, 2.5: 0.42, 3: 0.6, 6: 0.56, 9: 0.7, 14: 0.76, 19: 0.72, 23: 0.58},
    non_working={2: 0.53, 2.5: 0.4, 3: 0.58, 6: 0.52, 15: 0.62, 23: 0.54},
    noise=0.03,
    summer_gain=0.1,
)
OFFICES = Routine(
    working={6: 0.16, 9: 0.68, 12: 0.74, 13: 0.66, 15: 0.73, 17.5: 0.62, 20.5: 0.19},
    non_working={6: 0.15, 14: 0.2, 21: 0.16},
    noise=0.05,
    summer_gain=0.08,
)
VEHICLE_CHARGING = Routine(
    working={6.5: 0.02, 9: 0.62, 10: 0.7, 13: 0.55, 16: 0.22, 18.5: 0.28, 22: 0.04},
    non_working={8: 0.02, 12: 0.14, 18: 0.12, 22: 0.03},
    noise=0.14,
)
# It charges at night and sells into the morning peak, and so is idle in its evening window.
BATTERY = Routine(
    working={1.75: 0, 2: 0.38, 4.75: 0.38, 5: 0, 7.25: 0, 7.5: -0.5, 9.25: -0.5, 9.5: 0},
    non_working={0: 0},
    noise=0.02,
)
COGENERATION = Routine(
    working={5.75: -0.35, 6: -0.55, 8.75: -0.55, 9: -0.66, 16.75: -0.66, 17: -0.6, 21.75: -0.6,
             22: -0.35},
    non_working={0: -0.3},
    noise=0.012,
)
# fmt: on
