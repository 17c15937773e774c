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


@dataclass(frozen=True)
class ReserveParameters:
    """The values that govern the national reserve markets, by market day."""

    brr_minimum_power_mw: Decimal = _parameter(Decimal(4), 0, 1_000, "Proc. 13-B §3")
    brr_call_working_days: int = _parameter(10, 0, 366, "Proc. 13-B §5.1")
    brr_minimum_block_mw: Decimal = _parameter(Decimal(4), 0, 1_000, "Proc. 13-B §5.6")
    brr_most_blocks: int = _parameter(10, 1, 100, "Proc. 13-B §5.6")
    brr_repeat_percent: int = _parameter(65, 0, 100, "Proc. 13-B §5.9")
    brr_documents_days: int = _parameter(90, 1, 366, "Proc. 13-B §4.4")
    brr_test_request_days: int = _parameter(30, 1, 366, "Proc. 13-B §4.6")
    brr_peak_weight: int = _parameter(10, 1, 1_000, "Proc. 13-B §8")
    brr_test_result_working_days: int = _parameter(5, 1, 366, "Proc. 13-B §8")
    brr_test_comment_days: int = _parameter(5, 1, 366, "Proc. 13-B §8")
    brr_failed_tests_to_end: int = _parameter(3, 1, 100, "Proc. 13-B §8")
    brr_programme_factor: Decimal = _parameter(Decimal("0.2"), 0, 10, "Proc. 21 §5.5.1")
    brr_communications_percent: Decimal = _parameter(Decimal("96.7"), 0, 100, "Proc. 13-B §9.1")
    brr_communications_eur_mw: int = _parameter(10_000, 0, 1_000_000, "Proc. 4 §2-A.1")
    brr_tolerance_mw: Decimal = _parameter(Decimal("2.5"), 0, 1_000, "Proc. 21 §5.5.2")
    brr_programme_tolerance_percent: int = _parameter(10, 0, 100, "Proc. 13-B §9.2")
    brr_dispatch_tolerance_percent: int = _parameter(2, 0, 100, "Proc. 21 §5.5.2")
    brr_dispatch_penalty_factor: Decimal = _parameter(Decimal("1.5"), 1, 100, "Proc. 21 §5.5.2")
    brr_relay_penalty_factor: Decimal = _parameter(Decimal(4), 0, 100, "Proc. 13-B §9.3")
    brr_missed_band_percent: int = _parameter(50, 0, 100, "Proc. 13-B §10")
    secondary_ratio_percent: int = _parameter(5, 0, 100, "ISEL §3.1.3")
    secondary_need_percent: int = _parameter(10, 0, 99, "ISEL §3.1.5")
    secondary_tracking_percent: int = _parameter(10, 0, 100, "ISEL §3.1.6")
    secondary_penalty_factor: Decimal = _parameter(Decimal("1.5"), 0, 100, "ISEL eq. 3.8")
    additional_band_step_mw: int = _parameter(600, 0, 100_000, "ISEL §3.1.7")
    exceptional_band_percent: int = _parameter(15, 0, 100, "ISEL §3.1.8")
    tertiary_most_updates: int = _parameter(6, 0, 1_000, "ISEL §3.2.2")
    default_offer_percent: int = _parameter(15, 0, 100, "Diretiva 5/2025 art. 3")
    thermal_start_minutes: int = _parameter(480, 1, 10_080, "Diretiva 5/2025 art. 4")
    thermal_notice_minutes: int = _parameter(240, 0, 10_080, "Diretiva 5/2025 art. 4")
    generic_day_ahead_factor: Decimal = _parameter(Decimal("1.5"), 0, 100, "Proc. 21 §5.4")
    generic_intraday_factor: Decimal = _parameter(Decimal(3), 0, 100, "Proc. 21 §5.4")
    note_issue_working_days: int = _parameter(5, 1, 366, "Proc. 21 §7")
    note_contest_working_days: int = _parameter(5, 1, 366, "Proc. 21 §7")
    note_correction_months: int = _parameter(10, 1, 120, "Proc. 21 §7")


_GROUPS = (SettlementParameters, MarketParameters, ReserveParameters)
DEFINITIONS = {one.name: one for group in _GROUPS for one in fields(group)}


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
        self._reserves = [ReserveParameters()]
        for amendment in sorted(amendments, key=lambda one: one.applies_from):
            self._days.append(amendment.applies_from)
            self._settlement.append(_amended(self._settlement[-1], amendment))
            self._market.append(_amended(self._market[-1], amendment))
            self._reserves.append(_amended(self._reserves[-1], amendment))

    def settlement_on(self, day: date) -> SettlementParameters:
        return self._settlement[bisect_right(self._days, day) - 1]

    def market_on(self, day: date) -> MarketParameters:
        return self._market[bisect_right(self._days, day) - 1]

    def reserves_on(self, day: date) -> ReserveParameters:
        return self._reserves[bisect_right(self._days, day) - 1]


def _amended(values: Any, amendment: Amendment) -> Any:
    value = checked_value(amendment.name, amendment.value)
    return replace(values, **{amendment.name: value}) if hasattr(values, amendment.name) else values
