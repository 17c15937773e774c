"""Both payments, the flags and the test verdict, as the document that `recompute` prints."""

from collections import Counter
from datetime import date
from fractions import Fraction
from functools import cache, partial

from .baselines import Pending, baseline, net
from .programmes import is_forfeited
from .world import (
    DAY,
    STEP,
    day_of,
    in_window,
    instant,
    nearest,
    parameter,
    quarters,
    quarters_of_day,
    watts,
)


def hundredths(count):
    return f"{count // 100}.{count % 100:02}"


def reactive_holds(readings, cpes, activation, limit):
    """Return criterion f: True, False, or None when it is unknown."""

    def var(cpe, quarter):
        return readings[cpe].get(quarter, (None, None))[1]

    before = activation[0] - STEP
    metered = [cpe for cpe in cpes if var(cpe, before) is not None]
    if not metered or any(var(cpe, q) is None for cpe in metered for q in activation):
        return None
    first, *later = (sum(var(cpe, q) for cpe in metered) for q in [before, *activation])
    return all(q == 0 or (q * first > 0 and 100 * abs(q) < limit * abs(first)) for q in later)


def power_at(instruction, quarter):
    power = instruction["power_kw"]
    for change in sorted(instruction.get("changes", []), key=lambda one: instant(one["from"])):
        if instant(change["from"]) <= quarter:
            power = change["power_kw"]
    return watts(power)


def verdict(instruction, shares, band, reactive, flags):
    if "estimated" in flags:
        return {"verdict": "inconclusive", "failed": []}
    answered = instruction.get("acknowledged_at")
    holds = {
        "a": bool(answered) and instant(answered) <= instant(instruction["start"]),
        "b": shares[0] >= band[0],
        "c": all(share >= band[0] for share in shares[1:]),
        "e": all(band[0] <= share <= band[1] for share in shares),
        "f": reactive is not False,
    }
    if failed := [letter for letter in holds if not holds[letter]]:
        return {"verdict": "failed", "failed": failed}
    unknown = reactive is None and not instruction.get("reactive_waived")
    return {"verdict": "inconclusive" if unknown else "passed", "failed": []}


def settle_instruction(case, readings, unit, instruction, forfeited):
    is_test = instruction["kind"] == "test"
    result = {"id": instruction["id"], "status": "settled", "reason": None, "set_wh": 0}
    result |= {"eur": "0.00", "flags": [], "quarter_hours": []}
    if instruction.get("declined"):
        result["status"] = "declined"
        return result | ({"verdict": "failed", "failed": ["a"]} if is_test else {})
    cpes = [cpe for cpe in unit["assets"] if cpe not in instruction.get("excluded_assets", [])]
    try:
        expected, adjustment, flags = baseline(case, readings, unit, instruction, cpes)
    except Pending as pending:
        result |= {"status": "pending", "reason": pending.args[0]}
        return result | ({"verdict": "inconclusive", "failed": []} if is_test else {})

    activation = quarters(instruction)
    threshold = partial(parameter, case, day=day_of(activation[0]))
    band = threshold("lower_band_percent"), threshold("upper_band_percent")
    sign = 1 if unit["direction"] == "up" else -1
    shares = []
    for quarter in activation:
        measured = net(readings, cpes, quarter)
        target = nearest(Fraction(power_at(instruction, quarter), 4))
        delivery = nearest(Fraction(sign * (expected[quarter] - measured), 4))
        shares.append(Fraction(100 * delivery, target))
        share = abs(shares[-1])
        valued = 0 if share < band[0] else target if share > band[1] else abs(delivery)
        if forfeited(day_of(quarter)):
            valued = 0
            flags.add("programme_discrepancy")
        if valued > 0 and delivery < 0:
            flags.add("wrong_direction")
        if any(readings[cpe][quarter][2] for cpe in cpes):
            flags.add("estimated")
        result["set_wh"] += valued
        result["quarter_hours"].append(
            {
                "start": quarter.strftime("%Y-%m-%dT%H:%M:%SZ"),
                "baseline_w": expected[quarter],
                "measured_w": measured,
                "target_wh": target,
                "achieved_wh": abs(delivery),
                "valued_wh": valued,
            }
        )
    first_power = watts(instruction["power_kw"])
    if 100 * sign * adjustment > threshold("large_adjustment_percent") * first_power:
        flags.add("large_adjustment")
    reactive = reactive_holds(readings, cpes, activation, threshold("reactive_limit_percent"))
    if reactive is False:
        flags.add("reactive")
    result["flags"] = sorted(flags)
    if is_test:
        return result | verdict(instruction, shares, band, reactive, flags)
    if not instruction.get("withheld"):
        amount = Fraction(unit["utilisation_price"]) * result["set_wh"] / 1_000_000
        result["eur"] = hundredths(nearest(100 * amount))
    return result


def is_available(case, unit, quarter):
    unanswered = [
        one
        for one in unit["instructions"]
        if one["kind"] == "service" and (one.get("declined") or not one.get("acknowledged_at"))
    ]
    for span in unit.get("unavailable", []) + unanswered:
        if instant(span["start"]) < quarter + STEP and quarter < instant(span["end"]):
            return False
    day = day_of(quarter)
    notified = unit["product"] != "dynamic" or any(
        instant(notice["start"]) <= quarter
        and quarter + STEP <= instant(notice["end"])
        and (day - day_of(instant(notice["issued_at"]))).days
        >= parameter(case, "availability_notice_days", day)
        for notice in unit.get("availability_notices", [])
    )
    return notified and in_window(case, unit, quarter)


def settle_unit(case, readings, unit, days):
    forfeited = cache(partial(is_forfeited, case, unit))
    months = Counter(
        (day.year, day.month)
        for day in days
        for quarter in quarters_of_day(day)
        if not forfeited(day) and is_available(case, unit, quarter)
    )
    hourly = Fraction(watts(unit["flexible_kw"]), 1_000_000) * Fraction(unit["availability_price"])
    availability = sum(nearest(100 * hourly * Fraction(count, 4)) for count in months.values())
    instructions = [
        settle_instruction(case, readings, unit, one, forfeited)
        for one in sorted(unit["instructions"], key=lambda one: (instant(one["start"]), one["id"]))
        if day_of(instant(one["start"])) in days
    ]
    utilisation = sum(int(100 * Fraction(one["eur"])) for one in instructions)
    return {
        "id": unit["id"],
        "availability_hours": hundredths(25 * months.total()),
        "availability_eur": hundredths(availability),
        "utilisation_eur": hundredths(utilisation),
        "total_eur": hundredths(availability + utilisation),
        "forfeited_days": [day.isoformat() for day in days if forfeited(day)],
        "instructions": instructions,
    }


def recompute(case, readings):
    first, last = date.fromisoformat(case["from"]), date.fromisoformat(case["to"])
    days = [first + n * DAY for n in range((last - first).days + 1)]
    units = [
        settle_unit(case, readings, unit, days)
        for unit in sorted(case["units"], key=lambda unit: unit["id"])
    ]
    total = sum(int(100 * Fraction(unit["total_eur"])) for unit in units)
    return {"units": units, "total_eur": hundredths(total)}
