"""Who may offer regulation reserve band, and how much (Proc. 13-B §3-4)."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from flex.calendar.rules import Days
from flex.parameters.rules import ReserveParameters


class Requirement(StrEnum):
    CONTRACT = "contract"
    GUARANTEE = "guarantee"
    VOLTAGE = "voltage"
    RELAY = "relay"
    TELEMETRY = "telemetry"
    NOT_ESSENTIAL = "not_essential"
    NO_DEBT = "no_debt"
    POWER = "power"
    GENERATION_TEST = "generation_test"


DECLARED: tuple[Requirement, ...] = tuple(
    one for one in Requirement if one not in (Requirement.POWER, Requirement.GENERATION_TEST)
)
"""What staff check. The other two are computed."""


@dataclass(frozen=True)
class GenerationTest:
    """The hour's test of a site that generates. A reference is the third quarter-hour before it."""

    is_cogeneration: bool
    reference_generation_mw: Decimal
    generation_mw: Sequence[Decimal]
    reference_consumption_mw: Decimal
    consumption_mw: Sequence[Decimal]


@dataclass(frozen=True)
class Eligibility:
    max_mw: Fraction
    """Pof: the most that the unit may offer."""
    unmet: Sequence[Requirement]


def measuring_year(ending_in: int) -> Days:
    return Days(date(ending_in - 1, 6, 1), date(ending_in, 5, 31))


def eligible_power(*, loss_adjusted_mwh: Decimal, span: Days) -> Fraction:
    """Return Pel, the mean power over the span. A new site gives a forecast."""
    return Fraction(loss_adjusted_mwh) * 4 / len(span.period)


def assess(
    *,
    met: Collection[Requirement],
    eligible_mw: Fraction,
    test: GenerationTest | None,
    values: ReserveParameters,
) -> Eligibility:
    max_mw = eligible_mw
    if test and test.is_cogeneration:
        max_mw = Fraction(test.reference_consumption_mw - max(test.consumption_mw))
    unmet = [one for one in DECLARED if one not in met]
    if min(eligible_mw, max_mw) < values.brr_minimum_power_mw:
        unmet.append(Requirement.POWER)
    if test and test.reference_generation_mw > max(test.generation_mw):
        unmet.append(Requirement.GENERATION_TEST)
    return Eligibility(max_mw, unmet)
