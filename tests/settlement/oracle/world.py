"""Time, rounding, parameters, and the plain facts of a case."""

import csv
import math
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from functools import cache
from zoneinfo import ZoneInfo

from dateutil.easter import easter

LISBON = ZoneInfo("Europe/Lisbon")
STEP = timedelta(minutes=15)
DAY = timedelta(days=1)
DEFAULTS = {
    "lower_band_percent": 60,
    "upper_band_percent": 140,
    "working_history_days": 10,
    "non_working_history_days": 4,
    "outlier_score": Fraction("3.5"),
    "recent_history_days": 45,
    "oldest_history_days": 366,
    "adjustment_quarter_hours": 8,
    "large_adjustment_percent": 50,
    "programme_tolerance_w": 0,
    "programme_update_minutes": 60,
    "neighbours": 20,
    "reactive_limit_percent": 115,
    "availability_notice_days": 7,
}
FIXED_HOLIDAYS = "01-01 04-25 05-01 06-10 08-15 10-05 11-01 12-01 12-08 12-25"


def nearest(value):
    whole = math.floor(abs(Fraction(value)) + Fraction(1, 2))
    return whole if value >= 0 else -whole


def mean(values):
    values = list(values)
    return Fraction(sum(values), len(values))


@cache
def watts(kw):
    return nearest(Fraction(kw) * 1000)


@cache
def instant(text):
    return datetime.fromisoformat(text).astimezone(UTC)


def wall(moment):
    return moment.astimezone(LISBON).replace(tzinfo=None, fold=0)


def day_of(moment):
    return moment.astimezone(LISBON).date()


def first_occurrence(clock):
    """Return the instant of a Lisbon clock time, or None if the clocks skip it."""
    for offset in (1, 0):
        moment = clock.replace(tzinfo=UTC) - timedelta(hours=offset)
        if wall(moment) == clock:
            return moment
    return None


def steps(start, end):
    return [start + n * STEP for n in range((end - start) // STEP)]


def quarters(span):
    return steps(instant(span["start"]), instant(span["end"]))


def quarters_of_day(day):
    start = datetime.fromisoformat(day.isoformat())
    return steps(first_occurrence(start), first_occurrence(start + DAY))


def is_working(case, day):
    movable = [easter(day.year) + n * DAY for n in (-2, 0, 60)]
    holiday = day in movable or day.isoformat()[5:] in FIXED_HOLIDAYS
    return (
        day.weekday() < 5 and not holiday and day.isoformat() not in case.get("extra_holidays", [])
    )


def parameter(case, name, day):
    value = DEFAULTS[name]
    for change in sorted(case.get("parameters", []), key=lambda one: one["from"]):
        if change["name"] == name and date.fromisoformat(change["from"]) <= day:
            value = Fraction(change["value"])
    return value


def under_contract(unit, day):
    return unit["service"]["from"] <= day.isoformat() <= unit["service"]["to"]


def in_window(case, unit, quarter):
    today, clock = day_of(quarter), wall(quarter).strftime("%H:%M")
    for window in unit["service"]["windows"]:
        overnight = window["end"] <= window["start"]
        if clock >= window["start"] and (overnight or clock < window["end"]):
            opened = today
        elif overnight and clock < window["end"]:
            opened = today - DAY
        else:
            continue
        day_type = "working" if is_working(case, opened) else "non_working"
        if (
            opened.month in window["months"]
            and window["days"] in ("all", day_type)
            and under_contract(unit, opened)
        ):
            return True
    return False


def instructed_quarters(case, cpes):
    return {
        quarter
        for unit in case["units"]
        if set(unit["assets"]) & set(cpes)
        for instruction in unit["instructions"]
        for quarter in quarters(instruction)
    }


def read_plain_meters(folder):
    readings = {}
    for path in folder.glob("*.csv"):
        for row in csv.DictReader(path.read_text().splitlines()):
            if row["import_kw"] or row["export_kw"]:
                readings.setdefault(row["cpe"], {})[instant(row["start"])] = (
                    watts(row["import_kw"] or "0") - watts(row["export_kw"] or "0"),
                    watts(row["reactive_kvar"]) if row["reactive_kvar"] else None,
                    row["status"] == "estimated",
                )
    return readings
