"""The baseline of one instruction."""

import math
from fractions import Fraction
from statistics import median

from .programmes import has_programme, programme_baseline
from .world import (
    DAY,
    STEP,
    day_of,
    first_occurrence,
    instant,
    instructed_quarters,
    is_working,
    mean,
    nearest,
    parameter,
    quarters,
    under_contract,
    wall,
    watts,
)


class Pending(Exception):
    pass


def method(asset):
    if asset["technology"] == "storage":
        return "zero"
    if has_programme(asset):
        return "programme"
    return "neighbours" if asset["technology"] in ("solar", "wind", "hydro") else "history"


def complete(readings, cpes, needed):
    return all(quarter in readings.get(cpe, {}) for cpe in cpes for quarter in needed)


def net(readings, cpes, quarter):
    return sum(readings[cpe][quarter][0] for cpe in cpes)


def candidate_days(case, readings, cpes, needed, day):
    """Return the wanted number of days, and every usable one as (days back, values)."""
    working = is_working(case, day)
    wanted = parameter(case, f"{'' if working else 'non_'}working_history_days", day)
    events = {day_of(quarter) for quarter in instructed_quarters(case, cpes)}
    found = []
    for back in range(1, int(parameter(case, "oldest_history_days", day)) + 1):
        if len(found) == wanted or is_working(case, day - back * DAY) != working:
            continue
        mapped = {quarter: first_occurrence(wall(quarter) - back * DAY) for quarter in needed}
        if None in mapped.values() or not complete(readings, cpes, mapped.values()):
            continue
        if not any(day_of(quarter) in events for quarter in mapped.values()):
            found.append((back, {q: net(readings, cpes, mapped[q]) for q in needed}))
    return wanted, found


def history_parts(case, readings, cpes, activation, needed, flags):
    day = day_of(activation[0])
    recent = parameter(case, "recent_history_days", day)
    wanted, found = candidate_days(case, readings, cpes, needed, day)
    if len(cpes) > 1 and sum(back <= recent for back, _ in found) < wanted:
        flags.add("per_asset")
        return [
            part
            for cpe in cpes
            for part in history_parts(case, readings, [cpe], activation, needed, flags)
        ]
    if len(found) < wanted:
        raise Pending("short_history")
    if found[-1][0] > recent:
        flags.add("old_history")
    kept = found[::-1]
    for extreme in (max, min):
        kept.remove(extreme(kept, key=lambda one: sum(one[1][q] for q in activation)))
    reference = {}
    for quarter in needed:
        everything = [Fraction(values[quarter]) for _, values in found]
        middle = median(everything)
        mad = median(abs(x - middle) for x in everything)
        limit = parameter(case, "outlier_score", day) * mad
        remaining = [values[quarter] for _, values in kept]
        if mad:
            remaining = [x for x in remaining if Fraction("0.6745") * abs(x - middle) <= limit]
        reference[quarter] = nearest(mean(remaining))
    return [(cpes, reference)]


def metres(one, other):
    north, south = math.radians(one["latitude"]), math.radians(other["latitude"])
    across = math.radians(one["longitude"] - other["longitude"])
    haversine = (
        math.sin((north - south) / 2) ** 2
        + math.cos(north) * math.cos(south) * math.sin(across / 2) ** 2
    )
    return nearest(2 * 6_371_000 * math.asin(math.sqrt(haversine)))


def neighbour_part(case, readings, asset, needed, day):
    candidates = [
        other
        for other in case["assets"]
        if other is not asset
        and other["technology"] == asset["technology"]
        and not other.get("provides_flexibility", True)
        and not any(other["cpe"] in u["assets"] and under_contract(u, day) for u in case["units"])
        and other.get("latitude") is not None
        and asset.get("latitude") is not None
        and complete(readings, [other["cpe"]], needed)
    ]
    wanted = int(parameter(case, "neighbours", day))
    if len(candidates) < wanted:
        raise Pending("few_neighbours")
    chosen = sorted(candidates, key=lambda other: (metres(asset, other), other["cpe"]))[:wanted]

    def scaled(other, quarter):
        injection = max(-net(readings, [other["cpe"]], quarter), 0)
        ratio = Fraction(watts(asset["installed_kw"]), watts(other["installed_kw"]))
        return nearest(injection * ratio)

    return [asset["cpe"]], {q: -nearest(mean(scaled(o, q) for o in chosen)) for q in needed}


def adjustment_quarters(case, cpes, start):
    busy, found, quarter = instructed_quarters(case, cpes), [], start
    while len(found) < parameter(case, "adjustment_quarter_hours", day_of(start)):
        quarter -= STEP
        if quarter not in busy:
            found.append(quarter)
    return found


def baseline(case, readings, unit, instruction, cpes):
    """Return the baseline by quarter-hour, the summed FA and the flags, or raise Pending."""
    activation = quarters(instruction)
    before = adjustment_quarters(case, cpes, activation[0])
    assets = [asset for asset in case["assets"] if asset["cpe"] in cpes]
    using = {
        name: [asset["cpe"] for asset in assets if method(asset) == name]
        for name in ("programme", "neighbours", "history")
    }
    adjusted = using["neighbours"] + ([] if unit["product"] == "dynamic" else using["history"])
    if not complete(readings, cpes, activation) or not complete(readings, adjusted, before):
        raise Pending("missing_readings")

    parts, flags = [], set()
    for cpe in using["programme"]:
        issued = instant(instruction["issued_at"])
        parts.append(([cpe], {q: programme_baseline(case, cpe, q, issued) for q in activation}))
        if None in parts[-1][1].values():
            raise Pending("missing_programme")
    for asset in assets:
        if method(asset) == "neighbours":
            day = day_of(activation[0])
            parts.append(neighbour_part(case, readings, asset, before + activation, day))
    if using["history"]:
        needed = activation if unit["product"] == "dynamic" else before + activation
        parts += history_parts(case, readings, using["history"], activation, needed, flags)

    total = sum(
        nearest(mean(net(readings, part, q) - reference[q] for q in before))
        for part, reference in parts
        if part[0] in adjusted
    )
    if adjusted and before[-1] != activation[0] - len(before) * STEP:
        flags.add("adjustment_moved")
    return (
        {q: total + sum(reference[q] for _, reference in parts) for q in activation},
        total,
        flags,
    )
