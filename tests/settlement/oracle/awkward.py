"""Seeded synthetic cases that crowd the rules' corners.

Meters are read only around a case's activations, which keeps the files small. Values lie on a
coarse grid, so that days tie, means end in halves and responses land exactly on the band's edges.
"""

import json
import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from .world import DAY, LISBON, STEP, day_of, instant, quarters, steps, wall, watts

HOUR, SECOND = timedelta(hours=1), timedelta(seconds=1)
DAYS = (
    *("2026-03-28", "2026-03-29", "2026-03-30", "2026-04-04", "2026-04-06", "2024-03-31"),
    *("2025-10-25", "2025-10-26", "2025-10-27", "2025-11-01", "2025-11-03", "2026-10-25"),
    *("2025-12-31", "2026-02-17", "2026-04-30", "2026-06-04", "2026-06-30", "2024-02-29"),
)
TECHNOLOGIES = ("load", "load", "load", "ev_charging", "storage", "chp", "chp", "other_generation")
SHARES = (100, 100, 100, 60, 140, 59, 141, 0, -100, -60, -150, 80, 200)
AMENDMENTS = {
    "lower_band_percent": (50, 80),
    "upper_band_percent": (100, 150),
    "working_history_days": (4, 5, 11),
    "non_working_history_days": (5, 6),
    "outlier_score": ("1.35", "2.25"),
    "recent_history_days": (10, 20, 60),
    "oldest_history_days": (14, 50),
    "adjustment_quarter_hours": (1, 4, 10),
    "large_adjustment_percent": (0, 10),
    "programme_tolerance_w": (1, 1000),
    "programme_update_minutes": (0, 120),
    "neighbours": (3, 21),
    "reactive_limit_percent": (100, 120),
    "availability_notice_days": (6, 8),
}


def kw(value):
    return str(Decimal(value).scaleb(-3))


class Maker(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        clock = self.choice(("00:00", "00:30", "01:00", "02:15", "12:00", "18:00", "23:00"))
        local = datetime.fromisoformat(f"{self.choice(DAYS)}T{clock}")
        self.anchor = local.replace(tzinfo=LISBON).astimezone(UTC)
        self.weather = self.choice(("solar", "wind", "hydro", None, None))
        self.assets, self.units, self.programmes, self.readings = [], [], [], {}

    def chance(self, probability):
        return self.random() < probability

    def text(self, moment):
        return moment.astimezone(self.choice((UTC, LISBON))).isoformat()

    def day(self, *offsets):
        return (day_of(self.anchor) + self.choice(offsets) * DAY).isoformat()

    def case(self):
        for number in range(self.randint(1, 3)):
            self.units.append(self.unit(f"U{9 + number}"))
        for asset in self.assets:
            self.meter(asset, self.choice((12, *[32] * 10, 70, 70, 70)))
            if asset["wholesale_programme"]:
                self.programme(asset["cpe"])
        if self.weather:
            self.neighbourhood()
        for unit in self.units:
            for instruction in unit["instructions"]:
                self.respond(unit, instruction)
        amended = self.sample(sorted(AMENDMENTS), self.choice((0, 0, 0, 2, 6)))
        return {
            "format": 1,
            "from": self.day(-3, -2, -1, 0),
            "to": self.day(0, 1, 2, 2),
            "extra_holidays": sorted({self.day(0, 1, -1, -5) for _ in range(self.randint(0, 2))}),
            "parameters": [
                {"name": name, "from": day, "value": str(self.choice(AMENDMENTS[name]))}
                for name in amended
                for day in sorted({self.day(-30, 0, 1) for _ in range(2)})
            ],
            "assets": self.assets,
            "units": self.units,
            "programmes": self.programmes,
        }

    def asset(self, technology, **fields):
        digits = 2 * 10**12 + self.randrange(10**11)
        letters = "".join("TRWAGMYFPDXBNJZSQVHLCKE"[n] for n in divmod(digits % 529, 23))
        asset = {"cpe": f"PT{digits:016}{letters}", "technology": technology}
        asset["installed_kw"] = self.choice(("500", "1000", "333.333", "2000"))
        if self.chance(0.96):
            asset["latitude"] = round(39 + self.randint(-2, 2) / 100, 2)
            asset["longitude"] = round(-8 + self.randint(-2, 2) / 100, 2)
        self.assets.append(asset | fields)
        return self.assets[-1]["cpe"]

    def member(self):
        technology = self.choice(TECHNOLOGIES + (self.weather or "load",) * 3)
        return self.asset(
            technology,
            wholesale_programme=self.chance(0.7 if technology == "chp" else 0.2),
            provides_flexibility=self.chance(0.7),
        )

    def unit(self, code):
        shared = self.sample(self.assets, 1) if self.assets and self.chance(0.4) else []
        cpes = [one["cpe"] for one in shared]
        cpes += [self.member() for _ in range(self.choice((1, 1, 2, 3, 4)))]
        return {
            "id": code,
            "assets": cpes,
            "product": self.choice(("dynamic", "dynamic", "secure", "sustain", "restore")),
            "direction": self.choice(("up", "down")),
            "flexible_kw": self.choice(("100", "10.001", "250")),
            "availability_price": self.choice(("12.50", "0", "0.20", "7.33")),
            "utilisation_price": self.choice(("300", "0.20", "123.45", "1")),
            "service": {
                "from": self.day(-90, -90, -1, 0),
                "to": self.day(90, 90, 0, 1),
                "windows": [self.window() for _ in range(self.randint(1, 3))],
            },
            "availability_notices": [self.notice() for _ in range(self.randint(0, 4))],
            "unavailable": [self.span(12) for _ in range(self.randint(0, 2))],
            "instructions": self.instructions(code, cpes),
        }

    def window(self):
        clocks = ("00:00", "01:00", "01:30", "02:00", "06:15", "18:00", "22:00", "23:45")
        return {
            "months": sorted(self.sample(range(1, 13), self.choice((6, 12, 12)))),
            "days": self.choice(("working", "non_working", "all")),
            "start": self.choice(clocks),
            "end": self.choice((*clocks, "24:00")),
        }

    def span(self, longest):
        offset = self.randint(-96, 48)
        start = self.anchor + offset * STEP + (offset % 4 == 0) * 400 * SECOND
        return {
            "start": self.text(start),
            "end": self.text(start + self.randint(1, longest) * STEP),
        }

    def notice(self):
        midnight = datetime.fromisoformat(self.day(-9, -7, -6, -5)).replace(tzinfo=LISBON)
        return self.span(200) | {"issued_at": self.text(midnight - self.randint(0, 1) * SECOND)}

    def instructions(self, code, cpes):
        made = []
        season = range(-52, -2) if self.chance(0.06) else self.sample(range(-14, -1), 1)
        for offset in (*season, *self.sample((-1, 0, 0, 1), 2)):
            local = self.anchor.astimezone(LISBON) + offset * DAY
            start = local.astimezone(UTC) + self.randint(-4, 2) * STEP
            for _ in range(1 if offset < -1 else self.randint(1, 3)):
                end = start + self.choice((1, 2, 4, 4, 7)) * STEP
                made.append(self.instruction(f"{code}-{len(made)}", cpes, start, end))
                start = end + self.choice((0, 0, 1, 3, -1)) * STEP
        return made

    def instruction(self, code, cpes, start, end):
        powers = ("100", "100", "40", "10.002", "0.004")
        issued = start - self.choice((STEP, HOUR, 3 * HOUR, 12 * HOUR))
        made = {"id": code, "kind": self.choice(("service", "service", "test"))}
        made |= {"issued_at": self.text(issued), "start": self.text(start), "end": self.text(end)}
        made["power_kw"] = self.choice(powers)
        if self.chance(0.9):
            made["acknowledged_at"] = self.text(self.choice((issued, start, start, start + SECOND)))
        if self.chance(0.25):
            moments = self.sample(steps(start, end + STEP), 2)
            made["changes"] = [
                {"from": self.text(moment), "power_kw": self.choice(powers)} for moment in moments
            ]
        if len(cpes) > 1 and self.chance(0.25):
            made["excluded_assets"] = self.sample(cpes, self.randint(1, len(cpes) - 1))
        for name, probability in (("declined", 0.08), ("reactive_waived", 0.5), ("withheld", 0.1)):
            if self.chance(probability):
                made[name] = True
        return made

    def moments(self, days):
        for offset in days:
            middle = (wall(self.anchor) + offset * DAY).replace(tzinfo=LISBON).astimezone(UTC)
            yield from steps(middle - 5 * HOUR, middle + 7 * HOUR)

    def meter(self, asset, depth):
        level = 400_000 if asset["technology"] in ("load", "ev_charging") else -200_000
        noise = self.choice((*[(0,)] * 3, (0,) * 9 + (4000,), (-1, 0, 1, 2), range(-9000, 9000)))
        var = self.choice((None, None, 0, 20_000, 20_000, -20_000))
        gaps, spikes = self.choice((*[0] * 8, 0.003, 0.02)), self.choice((0, 0.03))
        drift = self.choice((0, 0, 0, 50_000, 50_001, -50_001, -3))
        days = [day for day in range(-depth, 2) if day > -2 or self.chance(0.93)]
        if self.chance(0.03):
            days = [*range(-372, -352), *range(-3, 2)]
        series = self.readings[asset["cpe"]] = {}
        for moment in self.moments(days):
            power = level + self.choice(noise) + 90_000 * self.chance(spikes)
            power += drift * (moment > self.anchor - 6 * HOUR)
            reactive = var
            if var is not None and self.chance(0.08):
                reactive = self.choice((None, 0, -var, var * 115 // 100, var * 115 // 100 - 1))
            if not self.chance(gaps):
                series[moment] = (power, reactive, self.chance(0.015))

    def neighbourhood(self):
        for _ in range(self.choice((20, 22, 26, 26, 40))):
            technology = self.weather if self.chance(0.97) else "wind"
            cpe = self.asset(technology, provides_flexibility=self.chance(0.02))
            gaps, level = self.choice((0,) * 9 + (0.05,)), self.randint(-300, 10) * 1001
            self.readings[cpe] = {
                moment: (level + self.randint(-2, 2), None, False)
                for moment in self.moments((-1, 0, 1))
                if not self.chance(gaps)
            }

    def programme(self, cpe):
        """Add versions dated within a second of the moments that the rules compare."""
        issues = [instant(i["issued_at"]) for u in self.units for i in u["instructions"][-3:]]
        dates = [self.anchor - 5 * DAY] * 4 + [self.anchor, *issues, *(at - HOUR for at in issues)]
        honest = self.chance(0.2)
        for source in ("provider", "reference"):
            for number in range(self.choice((0, 1, 3, 4, 6, 8))):
                minutes = self.choice((15, 60))
                length = timedelta(minutes=minutes)
                start = self.anchor.replace(minute=0) + self.randint(-8, 3) * length
                count, dated = self.randint(1, 12), self.choice(dates)
                if number == 0 and self.chance(0.85):
                    start, count, dated = start - 4 * DAY, 7 * DAY // length, dates[0]
                shape = [200_000]
                if not honest and number:
                    shape = self.choice(([200_000], [200_001], [199_000, 201_000], [150_000]))
                self.programmes.append(
                    {
                        "cpe": cpe,
                        "source": source,
                        "received_at": self.text(dated + self.choice((-1, 0, 0, 1)) * SECOND),
                        "start": self.text(start),
                        "resolution_minutes": minutes,
                        "injection_kw": [kw(shape[n % len(shape)]) for n in range(count)],
                    }
                )

    def respond(self, unit, instruction):
        series = self.readings[self.choice(unit["assets"])]
        sign = 1 if unit["direction"] == "up" else -1
        shares = self.choice((SHARES, (100,), (60, 140)))
        for moment in quarters(instruction):
            if moment in series:
                change = watts(instruction["power_kw"]) * self.choice(shares) // 100
                change += self.choice((0, 0, 0, 0, 2, -2, -3))
                series[moment] = (series[moment][0] - sign * change, *series[moment][1:])


def awkward_case(seed):
    """Return a case and its readings."""
    maker = Maker(seed)
    return maker.case(), maker.readings


def meter_rows(readings):
    return [
        f"{cpe},{moment.isoformat()},{kw(max(power, 0))},{kw(max(-power, 0))},"
        f"{'' if var is None else kw(var)},{'estimated' if estimated else 'measured'}"
        for cpe, series in readings.items()
        for moment, (power, var, estimated) in series.items()
    ]


def write_case(folder, case, *files):
    """Write a case, with one meter file for each list of rows."""
    (folder / "meters").mkdir(parents=True)
    (folder / "case.json").write_text(json.dumps(case))
    for number, rows in enumerate(files):
        header = "cpe,start,import_kw,export_kw,reactive_kvar,status"
        (folder / "meters" / f"{number}.csv").write_text("\n".join([header, *rows]) + "\n")
    return folder
