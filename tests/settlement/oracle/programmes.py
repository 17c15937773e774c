"""Declared and reference versions, and the days that their differences forfeit."""

from datetime import timedelta

from .world import (
    STEP,
    day_of,
    in_window,
    instant,
    mean,
    parameter,
    quarters,
    quarters_of_day,
    watts,
)

PRODUCERS = ("solar", "wind", "hydro", "chp", "other_generation")


def has_programme(asset):
    return asset["technology"] in PRODUCERS and asset.get("wholesale_programme", False)


def value(version, quarter):
    length = timedelta(minutes=version["resolution_minutes"])
    index = (quarter - instant(version["start"])) // length
    values = version["injection_kw"]
    return watts(values[index]) if 0 <= index < len(values) else None


def dated(version):
    return instant(version["received_at"])


def covering(case, cpe, source, quarter):
    return [
        version
        for version in case.get("programmes", [])
        if (version["cpe"], version["source"]) == (cpe, source)
        and value(version, quarter) is not None
    ]


def last_before(versions, moment):
    earlier = sorted((version for version in versions if dated(version) < moment), key=dated)
    return earlier[-1] if earlier else None


def declared(case, cpe, quarter, moment):
    return last_before(covering(case, cpe, "provider", quarter), moment)


def reference(case, cpe, quarter, moment):
    versions = covering(case, cpe, "reference", quarter)
    return last_before(versions, moment) or min(reversed(versions), key=dated, default=None)


def is_hourly(version):
    return version["resolution_minutes"] == 60


def programme_baseline(case, cpe, quarter, issued):
    own, market = declared(case, cpe, quarter, issued), reference(case, cpe, quarter, issued)
    if own is None or (market and is_hourly(market) and not is_hourly(own)):
        own = market
    return None if own is None else -value(own, quarter)


def differ(case, one, other, quarter):
    compared = [quarter]
    if is_hourly(one) or is_hourly(other):
        hour = [quarter.replace(minute=0) + n * STEP for n in range(4)]
        compared = [q for q in hour if None not in (value(one, q), value(other, q))]
    gap = mean(value(one, q) for q in compared) - mean(value(other, q) for q in compared)
    return abs(gap) > parameter(case, "programme_tolerance_w", day_of(quarter))


def has_discrepancy(case, unit, cpe, quarter):
    if not covering(case, cpe, "reference", quarter):
        return False
    own = declared(case, cpe, quarter, quarter)
    if own is None and in_window(case, unit, quarter):
        return True
    if own and differ(case, own, reference(case, cpe, quarter, dated(own)), quarter):
        return True
    grace = timedelta(minutes=int(parameter(case, "programme_update_minutes", day_of(quarter))))
    for instruction in unit["instructions"]:
        if instruction["kind"] == "service" and quarter in quarters(instruction):
            issued = instant(instruction["issued_at"])
            own = declared(case, cpe, quarter, issued)
            if own:
                market = reference(case, cpe, quarter, max(dated(own), issued - grace))
                if differ(case, own, market, quarter):
                    return True
    return False


def is_forfeited(case, unit, day):
    return any(
        has_discrepancy(case, unit, asset["cpe"], quarter)
        for asset in case["assets"]
        if asset["cpe"] in unit["assets"] and has_programme(asset)
        for quarter in quarters_of_day(day)
    )
