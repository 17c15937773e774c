"""The regulation's method on past days without instructions, where the true answer is known."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from baseline.rules.explanation import Pending, Reason
from baseline.rules.inputs import Activation, Records
from baseline.rules.unit import unit_baseline
from flex.assets.rules import Site
from flex.calendar.rules import Period
from flex.metering.series import MISSING
from flex.numbers import Integers


@dataclass(frozen=True, eq=False)
class Trial:
    """An imaginary instruction that nobody obeyed."""

    period: Period
    baseline_w: Integers
    measured_w: Integers

    @property
    def error_w(self) -> Integers:
        return self.baseline_w - self.measured_w


@dataclass(frozen=True)
class Replay:
    trials: Sequence[Trial]
    pending: int
    """Imaginary instructions that had readings and yet would have been left pending.

    A meter's first weeks always lack history, so that reason is not counted.
    """


def replay(
    sites: Sequence[Site], activations: Iterable[Activation], records: Records, *, most: int
) -> Replay:
    """Try each activation that touches no event day and was metered, until `most` were tried."""
    cpes = [site.cpe for site in sites]
    event_days = records.events.days(cpes)
    trials: list[Trial] = []
    reasons: list[Reason] = []
    for activation in activations:
        if len(trials) + len(reasons) == most:
            break
        if not event_days.isdisjoint(activation.period.days):
            continue
        readings = records.meters.net_w(cpes, np.array(list(activation.period)))
        if readings.min() == MISSING:
            continue
        baseline = unit_baseline(sites, activation, records)
        if isinstance(baseline, Pending):
            reasons.append(baseline.reason)
        else:
            trials.append(Trial(activation.period, np.array(baseline.values_w), readings.sum(0)))
    return Replay(trials, sum(reason is not Reason.SHORT_HISTORY for reason in reasons))
