"""Which column holds what. Headings keep changing, so they are known by their words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flex.errors import Message, gettext_noop
from flex.files.cells import shown, words
from flex.files.errors import BadHeading, Place
from flex.files.rows import TWO_HEADINGS

_WATTS = {"w": 1, "kw": 10**3, "mw": 10**6, "wh": 4, "kwh": 4 * 10**3, "mwh": 4 * 10**6}
_VARS = {unit.replace("w", "var"): factor for unit, factor in _WATTS.items()}
_UNITS = _WATTS | _VARS

_TIME_WORDS = {
    "day": {"data", "date", "dia", "day"},
    "clock": {"hora", "horas", "time", "hour"},
    "both": {"timestamp", "datetime", "datahora"},
    "start": {"start", "inicio", "inicial"},
    "end": {"end", "fim", "final"},
    "other": {"de", "do", "da", "e", "of", "and", "at", "utc", "gmt", "local", "lisboa", "lisbon"}
    | {"europe", "interval", "intervalo", "period", "periodo", "leitura", "legal", "iso", "8601"}
    | {"hh", "mm", "ss", "dd", "aaaa", "yyyy"},
}
_KINDS = (
    ("inductive", r"\bindu[ck]?tiv"),
    ("capacitive", r"\bcapacitiv"),
    ("reactive", r"\breac?tiv"),
    ("export", r"\b(export|inje|produ)"),
    ("import", r"\b(import|consum)"),
    ("net", r"\b(net|saldo)\b"),
    ("import", r"\bac?tiv[ae]\b"),
)
_ACTIVE = ("import", "export", "net")
_SIGNS = {"export": -1, "capacitive": -1}
_NOT_A_READING = re.compile(r"€|%|\b(eur|euros?|preco|price|custo|cost|contratada|instalada)\b")
_POWER_WORDS = re.compile(r"\b(regist|medid|ac?tiv|reac?tiv|potencia|power)")
_UNITLESS = re.compile(
    r"((dados|de|da|na|ic|rede|saldo|potencia|power|consumo|consumption|import|export"
    r"|(inje|produ|regist|medid|indu|capacit|(re)?ac?tiv)\w*) ?)+"
)
"""All that a heading may say if it is to be taken as kW without saying so."""
_NOT_A_MEAN = re.compile(r"\b(a?c?cumul|index|indice|max|minim|peak|pico|x? ?10+\b)")
_SPLIT_UNIT = re.compile(r"\b(?:([km]) ?)?(w|v ?a ?r)(?: ?(h))?\b")
_STATUS = re.compile(r"\b(estado|status|qualidade|quality)\b")
_SECOND_CHOICE = re.compile(r"\b(medid[oa]|simulad[oa])\b")


@dataclass(frozen=True)
class Value:
    """A column of power or energy."""

    index: int
    heading: str
    kind: str
    factor: int
    """The watts, or var, of a value of 1."""

    @property
    def sign(self) -> int:
        return _SIGNS.get(self.kind, 1)


@dataclass(frozen=True)
class Time:
    """The one or two columns that give a row's time."""

    day: int
    clock: int | None
    edge: str | None
    """Start or end, if a heading says so."""
    in_utc: bool


@dataclass(frozen=True)
class Layout:
    headings: tuple[str, ...]
    time: Time
    end: Time | None
    """Given beside a start, it only confirms the interval."""
    cpe: int | None
    active: tuple[Value, ...]
    reactive: tuple[Value, ...]
    measured_pair: tuple[Value, ...]
    """A self-consumer's other pair, which only confirms the registered one."""
    statuses: tuple[int, ...]
    estimate_flag: int | None
    unknown: tuple[int, ...]
    """The columns whose headings mean nothing here."""
    is_operators: bool
    """Whether the headings are the operator's, whose times are ends."""

    @property
    def values(self) -> list[Value]:
        """Return the columns that are read, from left to right."""
        return sorted((*self.active, *self.reactive), key=lambda value: value.index)

    @property
    def description(self) -> Message:
        times = [n for n in (self.time.day, self.time.clock) if n is not None]
        return Message(
            gettext_noop("Values under %(values)s; times under %(times)s."),
            {
                "values": ", ".join(f"“{value.heading}”" for value in self.values),
                "times": ", ".join(f"“{self.headings[index]}”" for index in times),
            },
        )


def is_header(cells: Sequence[str]) -> bool:
    """Tell whether a row names a time column and something else, and holds no date."""
    filled = [_key(cell) for cell in cells if cell]
    if len(filled) < 2 or any(re.match(r"\d+ \w+ \d", cell) for cell in filled):
        return False
    times = sum(bool(_time_parts(cell)) for cell in filled)
    return times > 1 or (times == 1 and any(_is_value(cell) or cell == "cpe" for cell in filled))


def find_layout(cells: Sequence[str], place: Place, *, in_export: bool) -> Layout:
    """Understand a header row. `in_export` says that the operator's title rows stand above it."""
    headings = tuple(shown(cell) for cell in cells)
    while not headings[-1]:
        headings = headings[:-1]
    keys = [_key(cell) for cell in cells[: len(headings)]]
    time, end = _times(keys, headings, place)
    values = [
        _value(index, key, headings[index], place, in_export=in_export)
        for index, key in enumerate(keys)
        if _is_value(key)
    ]
    second = [v for v in values if v.kind in _ACTIVE and _SECOND_CHOICE.search(keys[v.index])]
    if not any(value.kind in _ACTIVE and value not in second for value in values):
        second = []
    chosen = [value for value in values if value not in second]
    _check_values(chosen, headings, place)
    unused = {value.index + 1 for value in second}
    statuses = [index for index, key in enumerate(keys) if _STATUS.search(key)]
    return Layout(
        headings=headings,
        time=time,
        end=end,
        cpe=next((index for index, key in enumerate(keys) if "cpe" in key.split()), None),
        active=tuple(value for value in chosen if value.kind in _ACTIVE),
        reactive=tuple(value for value in chosen if value.kind not in _ACTIVE),
        measured_pair=tuple(value for value in second if "medid" in keys[value.index]),
        statuses=tuple([index for index in statuses if index not in unused] or statuses),
        estimate_flag=next((n for n, k in enumerate(keys) if k in ("estimated", "estimado")), None),
        unknown=tuple(index for index, key in enumerate(keys) if key and not _is_known(key)),
        is_operators=in_export
        or bool(re.search(r"\b(data|hora|datahora|consumo|ativa)\b", " ".join(keys))),
    )


def _key(heading: str) -> str:
    """Return a heading's words, with a unit such as “k W” or “kW·h” made one word again."""
    return _SPLIT_UNIT.sub(lambda unit: unit[0].replace(" ", ""), words(heading))


@lru_cache(maxsize=1024)
def _time_parts(key: str) -> frozenset[str]:
    """Return what a heading says of time, or nothing if it has any other word."""
    parts = [next((p for p, known in _TIME_WORDS.items() if w in known), "") for w in key.split()]
    return frozenset(parts) - {"other"} if all(parts) else frozenset()


def _times(keys: list[str], headings: Sequence[str], place: Place) -> tuple[Time, Time | None]:
    columns: dict[tuple[str | None, bool], int] = {}
    for index, key in enumerate(keys):
        if parts := _time_parts(key):
            edge = next((edge for edge in ("start", "end") if edge in parts), None)
            role = (edge, "clock" in parts and "day" not in parts)
            if columns.setdefault(role, index) != index:
                one, other = headings[columns[role]], headings[index]
                raise place.refusal(BadHeading, TWO_HEADINGS, one=one, other=other)

    def time_at(edge: str | None) -> Time | None:
        day, clock = columns.get((edge, False)), columns.get((edge, True))
        if day is None and clock is not None:
            day = columns.get((None, False))
        used = [index for index in (day, clock) if index is not None]
        if not used:
            return None
        in_utc = any({"utc", "gmt"} & set(keys[index].split()) for index in used)
        return Time(used[0], used[1] if len(used) > 1 else None, edge, in_utc)

    first, *others = filter(None, map(time_at, ("start", "end", None)))
    return first, next((time for time in others if time.edge == "end"), None)


def _is_known(key: str) -> bool:
    patterns = (_NOT_A_READING, _STATUS, r"\b(cpe|contador|meter|estimated|estimado)\b")
    return bool(_time_parts(key)) or _is_value(key) or any(re.search(p, key) for p in patterns)


def _kind(key: str) -> str | None:
    return next((kind for kind, pattern in _KINDS if re.search(pattern, key)), None)


def _is_value(key: str) -> bool:
    if _NOT_A_READING.search(key) or _STATUS.search(key):
        return False
    has_unit = not _UNITS.keys().isdisjoint(key.split())
    return has_unit or bool(re.search(rf"\b(energia|energy|potencia|power)\b|{_QUANTITIES}", key))


_QUANTITIES = (
    r"\b(import|export|consumo|consumption|injec?cao|injection|producao|production"
    r"|(re)?ac?tiv[ae])\b"
)


def _value(index: int, key: str, heading: str, place: Place, *, in_export: bool) -> Value:
    kind, units = _kind(key), {word for word in key.split() if word in _UNITS}
    is_kw = _POWER_WORDS.search(key) or in_export
    if _NOT_A_MEAN.search(key):
        kind = None
    if kind and not units and is_kw and _UNITLESS.fullmatch(key):
        return Value(index, heading, kind, 1000)
    if not kind or len(units) != 1 or (kind in _ACTIVE) != (units <= _WATTS.keys()):
        raise place.refusal(
            BadHeading,
            gettext_noop(
                "the heading “%(heading)s” does not say what the column holds and in which unit. "
                "Rename it (for instance import_kw, export_kwh or reactive_kvar) or delete it."
            ),
            heading=heading,
        )
    return Value(index, heading, kind, _UNITS[units.pop()])


def _check_values(values: list[Value], headings: Sequence[str], place: Place) -> None:
    if not any(value.kind in _ACTIVE for value in values):
        raise place.refusal(
            BadHeading,
            gettext_noop(
                "none of the headings (%(headings)s) names active power or energy. "
                "Head that column import_kw, export_kw or “Consumo registado (kW)”."
            ),
            headings=", ".join(f"“{heading}”" for heading in headings[:12]),
        )
    covers = {"net": {"import", "export"}, "reactive": {"inductive", "capacitive"}}
    seen: dict[str, Value] = {}
    for value in values:
        for kind in covers.get(value.kind, {value.kind}):
            if (one := seen.setdefault(kind, value)) is not value:
                raise place.refusal(BadHeading, TWO_HEADINGS, one=one.heading, other=value.heading)
