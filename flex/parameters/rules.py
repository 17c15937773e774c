"""The regulation's thresholds. The operator may amend each from a date (clause 8.2)."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any

from flex.errors import Refusal, gettext_noop


class InvalidParameter(Refusal):
    pass


def _parameter(default: int | Decimal, least: int | Decimal, most: int, clause: str) -> Any:
    return field(default=default, metadata={"least": least, "most": most, "clause": clause})


@dataclass(frozen=True)
class SettlementParameters:
    """The values that a result depends on, and carries."""

    lower_band_percent: int = _parameter(60, 0, 100, "7.3")
    upper_band_percent: int = _parameter(140, 100, 1000, "7.3")
    # With fewer than 4 days, or a score under 1.35, every kept value could be an outlier.
    working_history_days: int = _parameter(10, 4, 60, "VR 2")
    non_working_history_days: int = _parameter(4, 4, 60, "VR 2")
    outlier_score: Decimal = _parameter(Decimal("3.5"), Decimal("1.35"), 100, "VR 3")
    recent_history_days: int = _parameter(45, 1, 1100, "VR 4")
    oldest_history_days: int = _parameter(366, 7, 1100, "VR 4")
    adjustment_quarter_hours: int = _parameter(8, 1, 96, "VR 5")
    large_adjustment_percent: int = _parameter(50, 0, 1000, "VR 5")
    programme_tolerance_w: int = _parameter(0, 0, 1_000_000_000, "VR 10")
    programme_update_minutes: int = _parameter(60, 0, 1440, "VR 10")
    neighbours: int = _parameter(20, 1, 200, "VR 13")
    reactive_limit_percent: int = _parameter(115, 100, 1000, "5.3")
    availability_notice_days: int = _parameter(7, 0, 366, "7.3")


@dataclass(frozen=True)
class MarketParameters:
    """The values that govern tenders, dispatch and statements."""

    minimum_bid_w: int = _parameter(10_000, 1, 1_000_000_000, "3.1")
    registration_working_days: int = _parameter(5, 1, 366, "2.6")
    publication_days: int = _parameter(45, 1, 366, "3.2.14")
    comment_days: int = _parameter(5, 1, 366, "3.2.15")
    test_days: int = _parameter(45, 1, 366, "3.3.3")
    failed_tests_before_removal: int = _parameter(2, 1, 10, "3.3.9")
    contract_question_days: int = _parameter(5, 1, 366, "3.4")
    dynamic_notice_minutes: int = _parameter(15, 0, 10_080, "7.3")
    secure_notice_minutes: int = _parameter(15, 0, 10_080, "7.3")
    sustain_notice_minutes: int = _parameter(705, 0, 10_080, "7.3")
    restore_notice_minutes: int = _parameter(15, 0, 10_080, "7.3")
    vat_percent: Decimal = _parameter(Decimal(23), 0, 100, "7.2")


DEFINITIONS = {f.name: f for f in (*fields(SettlementParameters), *fields(MarketParameters))}


@dataclass(frozen=True)
class Amendment:
    name: str
    applies_from: date
    value: Decimal


def checked_value(name: str, value: Decimal) -> int | Decimal:
    """Return a value in its parameter's type, or refuse it."""
    if name not in DEFINITIONS:
        raise InvalidParameter(
            gettext_noop("There is no parameter “%(name)s”. The names are: %(names)s."),
            name=name,
            names=", ".join(DEFINITIONS),
        )
    definition = DEFINITIONS[name]
    least, most = definition.metadata["least"], definition.metadata["most"]
    whole = definition.type is int
    if not (least <= value <= most and value == round(value, 0 if whole else 2)):
        template = (
            gettext_noop("%(name)s must be a whole number from %(least)s to %(most)s.")
            if whole
            else gettext_noop("%(name)s must be from %(least)s to %(most)s, to two decimals.")
        )
        raise InvalidParameter(template, name=name, least=least, most=most)
    return int(value) if whole else Decimal(f"{value.normalize():f}")


class Parameters:
    """The values in force on any day. Of two amendments from one day, the later given counts."""

    def __init__(self, amendments: Iterable[Amendment] = ()) -> None:
        self._days = [date.min]
        self._settlement = [SettlementParameters()]
        self._market = [MarketParameters()]
        for amendment in sorted(amendments, key=lambda one: one.applies_from):
            self._days.append(amendment.applies_from)
            self._settlement.append(_amended(self._settlement[-1], amendment))
            self._market.append(_amended(self._market[-1], amendment))

    def settlement_on(self, day: date) -> SettlementParameters:
        return self._settlement[bisect_right(self._days, day) - 1]

    def market_on(self, day: date) -> MarketParameters:
        return self._market[bisect_right(self._days, day) - 1]


def _amended(values: Any, amendment: Amendment) -> Any:
    value = checked_value(amendment.name, amendment.value)
    return replace(values, **{amendment.name: value}) if hasattr(values, amendment.name) else values
