"""The utilisation payment, PU (clause 7.3), and an instruction's flags."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from baseline.rules.explanation import Baseline, Pending
from baseline.rules.inputs import Activation
from baseline.rules.unit import first_reason, missing_readings, unit_baseline
from flex.assets.rules import Direction
from flex.calendar.rules import day_of
from flex.metering.series import MISSING
from flex.numbers import Integers, divide
from flex.parameters.rules import SettlementParameters
from settlement.payments.rules import qualification
from settlement.payments.rules.forfeiture import discrepancies_on
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.outcomes import (
    Flag,
    InstructionOutcome,
    QuarterHour,
    Reactive,
    Status,
)
from tenders.contracts.rules import Product
from tenders.dispatch.rules import Call, Kind

_CHARTED_BEFORE = 8


def valued_energy(*, achieved_wh: int, target_wh: int, parameters: SettlementParameters) -> int:
    """Return the energy that is paid for one quarter-hour."""
    if 100 * achieved_wh < parameters.lower_band_percent * target_wh:
        return 0
    if 100 * achieved_wh > parameters.upper_band_percent * target_wh:
        return target_wh
    return achieved_wh


def utilisation_cents(*, set_wh: int, price: Decimal) -> int:
    """Return PU = TU × SET, for a price in €/MWh."""
    numerator, denominator = price.as_integer_ratio()
    return divide(numerator * set_wh, denominator * 10_000)


def activation_of(call: Call, *, unit: Unit, market: Market) -> Activation:
    return Activation(
        period=call.period,
        issued_at=call.issued_at,
        adjusts_history=unit.product is not Product.DYNAMIC,
        parameters=market.parameters.settlement_on(call.day),
    )


def call_baseline(call: Call, *, unit: Unit, market: Market) -> Baseline | Pending:
    activation = activation_of(call, unit=unit, market=market)
    return unit_baseline(unit.sites_in(call), activation, market.records)


def settle_instruction(
    call: Call, *, unit: Unit, market: Market, until: int | None = None
) -> InstructionOutcome:
    """Work out an instruction that has ended. For `until`, see `discrepancies_on`."""
    is_test = call.kind is Kind.TEST
    outcome = InstructionOutcome(
        code=call.code,
        kind=call.kind,
        day=call.day,
        status=Status.DECLINED,
        utilisation_price=unit.utilisation_price,
        parameters=market.parameters.settlement_on(call.day),
        excluded_cpes=tuple(sorted(call.excluded_cpes)),
        withheld=call.withheld,
    )
    if call.declined:
        return replace(outcome, qualification=qualification.declined_test() if is_test else None)
    cpes = [site.cpe for site in unit.sites_in(call)]
    quarters = np.arange(call.period.start - _CHARTED_BEFORE, call.period.end)
    readings = market.records.meters.net_w(cpes, quarters)
    gaps = missing_readings(cpes, call.period, readings[:, _CHARTED_BEFORE:])
    baseline = call_baseline(call, unit=unit, market=market)
    if gaps or isinstance(baseline, Pending):
        return replace(
            outcome,
            status=Status.PENDING,
            pending=first_reason(one for one in (baseline, gaps) if isinstance(one, Pending)),
            qualification=qualification.unmetered_test() if is_test else None,
        )
    return _settled(outcome, call, unit, market, baseline, cpes, readings, until)


def _settled(
    outcome: InstructionOutcome,
    call: Call,
    unit: Unit,
    market: Market,
    baseline: Baseline,
    cpes: Sequence[str],
    readings: Integers,
    until: int | None,
) -> InstructionOutcome:
    meters, parameters = market.records.meters, outcome.parameters
    measured = readings.sum(axis=0).tolist()
    complete_before = (readings[:, :_CHARTED_BEFORE].min(axis=0) != MISSING).tolist()
    from_before = np.arange(call.period.start - 1, call.period.end)
    estimated = (meters.estimated(cpes, from_before[1:]).sum(axis=0) > 0).tolist()
    forfeited = {
        day: bool(discrepancies_on(day, unit=unit, market=market, until=until))
        for day in call.period.days
    }
    rows = tuple(
        _quarter_hour(
            quarter,
            instructed_w=call.power_at(quarter),
            baseline_w=baseline_w,
            measured_w=measured_w,
            estimated=is_estimate,
            forfeited=forfeited[day_of(quarter)],
            direction=unit.direction,
            parameters=parameters,
        )
        for quarter, baseline_w, measured_w, is_estimate in zip(
            call.period, baseline.values_w, measured[_CHARTED_BEFORE:], estimated, strict=True
        )
    )
    reactive = qualification.judge_reactive(
        meters.reactive_var(cpes, from_before), limit_percent=parameters.reactive_limit_percent
    )
    set_wh = sum(row.valued_wh for row in rows)
    return replace(
        outcome,
        status=Status.SETTLED,
        baseline=baseline,
        quarter_hours=rows,
        measured_before_w=tuple(
            power if whole else None
            for power, whole in zip(measured, complete_before, strict=False)
        ),
        reactive=reactive,
        flags=_flags(call, unit.direction, baseline, rows, reactive, parameters),
        set_wh=set_wh,
        earned_cents=utilisation_cents(set_wh=set_wh, price=unit.utilisation_price),
        qualification=qualification.judge_test(call, rows, reactive, parameters)
        if call.kind is Kind.TEST
        else None,
    )


def _quarter_hour(
    quarter: int,
    *,
    instructed_w: int,
    baseline_w: int,
    measured_w: int,
    estimated: bool,
    forfeited: bool,
    direction: Direction,
    parameters: SettlementParameters,
) -> QuarterHour:
    target = divide(instructed_w, 4)
    delivered = divide(direction.sign * (baseline_w - measured_w), 4)
    valued = valued_energy(achieved_wh=abs(delivered), target_wh=target, parameters=parameters)
    return QuarterHour(
        quarter=quarter,
        instructed_w=instructed_w,
        baseline_w=baseline_w,
        measured_w=measured_w,
        target_wh=target,
        achieved_wh=abs(delivered),
        delivered_wh=delivered,
        valued_wh=0 if forfeited else valued,
        estimated=estimated,
        forfeited=forfeited,
    )


def _flags(
    call: Call,
    direction: Direction,
    baseline: Baseline,
    rows: Sequence[QuarterHour],
    reactive: Reactive,
    parameters: SettlementParameters,
) -> tuple[Flag, ...]:
    favour_w = direction.sign * baseline.adjustment_w
    before = baseline.adjustment_quarters
    oldest = baseline.oldest_day or call.day
    raised = {
        Flag.WRONG_DIRECTION: any(row.valued_wh > 0 > row.delivered_wh for row in rows),
        Flag.LARGE_ADJUSTMENT: 100 * favour_w > parameters.large_adjustment_percent * call.power_w,
        Flag.PROGRAMME_DISCREPANCY: any(row.forfeited for row in rows),
        Flag.REACTIVE: reactive.holds is False,
        Flag.ESTIMATED: any(row.estimated for row in rows),
        Flag.ADJUSTMENT_MOVED: bool(before) and before[0] != call.period.start - len(before),
        Flag.PER_ASSET: baseline.per_asset,
        Flag.OLD_HISTORY: (call.day - oldest).days > parameters.recent_history_days,
    }
    return tuple(sorted(flag for flag, is_raised in raised.items() if is_raised))
