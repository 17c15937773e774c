"""The Schedule_MarketDocument of IEC 62325-451-2."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime
from decimal import Decimal
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException, ElementTree

from flex.calendar.rules import ALL_DAYS, Period, is_on_quarter, quarter_at
from flex.errors import Message, Refusal, gettext_noop
from flex.files.cells import shown
from flex.files.errors import BadValue, FileTooLarge, Place, UnreadableFile
from flex.files.nesting import MOST_LEVELS
from flex.numbers import watts
from flex.programmes.reading.series import (
    NoProgramme,
    ProgrammeFile,
    price_file,
    series_of,
)

MOST_QUARTERS = 400_000
MOST_ELEMENTS = 1_500_000
_SIGNS = {"A01": 1, "A04": -1}
_MINUTES = {"PT15M": 15, "PT60M": 60, "PT1H": 60}
_KILO = {"MAW": 1000, "KWT": 1, "MWH": 1000, "KWH": 1}
_HOLDS = {"A01": False, "A03": True}
_QUANTITY = re.compile(r"\+?([0-9]{1,12}(\.[0-9]{0,17})?|\.[0-9]{1,17})")
_POINTS = ("marketEvaluationPoint.mRID", "registeredResource.mRID")

Value = tuple[str, int, int, int, int]
"""A key, a sign, a resolution in minutes, a quarter-hour, and its watts."""


def read(text: str, place: Place) -> ProgrammeFile:
    series = _root(text, place).findall("{*}TimeSeries")
    found = (value for one in series for value in _TimeSeries(one, place).values())
    values = list(islice(found, MOST_QUARTERS + 1))
    if len(values) > MOST_QUARTERS:
        template = gettext_noop("it covers more than %(limit)s quarter-hours in all. Split it.")
        raise place.refusal(FileTooLarge, template, limit=MOST_QUARTERS)
    if len({(key, sign, quarter) for key, sign, _, quarter, _ in values}) < len(values):
        template = gettext_noop("two periods give the same point and time. Keep only one of them.")
        raise place.refusal(BadValue, template)
    layout = gettext_noop("Read as a Schedule_MarketDocument: production less consumption.")
    return ProgrammeFile(place.file, Message(layout), series_of(_net(values)))


def _net(values: list[Value]) -> dict[tuple[str, int, int], int]:
    """Add production and consumption. An hour stays one value unless either is finer in it."""
    fine = {(key, quarter // 4) for key, _, minutes, quarter, _ in values if minutes == 15}
    slots: dict[tuple[str, int, int], int] = defaultdict(int)
    for key, sign, _, quarter, power in values:
        if (key, quarter // 4) in fine:
            slots[key, 15, quarter] += sign * power
        elif quarter % 4 == 0:
            slots[key, 60, quarter] += sign * power
    return slots


class _BoundedTree(TreeBuilder):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place, self.depth, self.count = place, 0, 0

    def start(self, tag: str, attributes: Any, /) -> Element:
        self.depth, self.count = self.depth + 1, self.count + 1
        if self.depth > MOST_LEVELS or self.count > MOST_ELEMENTS:
            template = gettext_noop("its XML has over %(levels)s levels or %(count)s elements.")
            limits = {"levels": MOST_LEVELS, "count": MOST_ELEMENTS}
            raise self.place.refusal(FileTooLarge, template, **limits)
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag)


def _root(text: str, place: Place) -> Element:
    parser = ElementTree.XMLParser(target=_BoundedTree(place), forbid_dtd=True)
    try:
        parser.feed(text)
        root = parser.close()
    except DefusedXmlException:
        template = gettext_noop("it has a DOCTYPE, which a market document never has. Remove it.")
        raise place.refusal(UnreadableFile, template) from None
    except ParseError as error:
        template = gettext_noop("its XML is damaged or cut short at line %(line)s.")
        raise place.refusal(UnreadableFile, template, line=error.position[0]) from None
    if (kind := root.tag.rpartition("}")[2]) == "Schedule_MarketDocument":
        return root
    if root.find(".//{*}price.amount") is not None:
        raise price_file(place)
    template = gettext_noop("it is a “%(kind)s”, but a programme is a Schedule_MarketDocument.")
    raise place.refusal(NoProgramme, template, kind=shown(kind))


def _text(parent: Element, *names: str) -> str:
    """Return the first of these children that has any text."""
    texts = (parent.findtext("{*}" + name.replace("/", "/{*}"), "").strip() for name in names)
    return next(filter(None, texts), "")


class _TimeSeries:
    def __init__(self, element: Element, place: Place) -> None:
        self.element, self.place = element, place

    def values(self) -> Iterator[Value]:
        key = _text(self.element, *_POINTS).upper()
        sign = _SIGNS[self._code(self.element, _SIGNS, "businessType")]
        unit = self._code(self.element, _KILO, "measurement_Unit.name", "measure_Unit.name")
        curve = _text(self.element, "curveType") and self._code(self.element, _HOLDS, "curveType")
        if not (periods := self.element.findall("{*}Period")):
            raise self._refusal(gettext_noop("it has no Period."))
        for period in periods:
            minutes = _MINUTES[self._code(period, _MINUTES, "resolution")]
            span, step = self._interval(period, minutes), minutes // 15
            to_kw = _KILO[unit] * (60 // minutes if unit.endswith("WH") else 1)
            quantities = self._quantities(period, len(span) // step, holds=_HOLDS[curve or "A01"])
            for start, quantity in zip(range(span.start, span.end, step), quantities, strict=True):
                power = watts(to_kw * quantity)
                yield from ((key, sign, minutes, start + n, power) for n in range(step))

    def _interval(self, period: Element, minutes: int) -> Period:
        texts = [_text(period, f"timeInterval/{end}") for end in ("start", "end")]
        start, end = map(_quarter, texts)
        step = minutes // 15
        if start is None or end is None or end <= start or start % step or end % step:
            template = gettext_noop(
                "“%(start)s” to “%(end)s” must be instants such as 2026-03-15T23:00Z, in order, "
                "and on whole periods of %(minutes)s minutes."
            )
            raise self._refusal(
                template, start=shown(texts[0]), end=shown(texts[1]), minutes=minutes
            )
        return Period(start, end)

    def _quantities(self, period: Element, count: int, *, holds: bool) -> Iterator[Decimal]:
        given: dict[int, Decimal] = {}
        for point in period.findall("{*}Point"):
            text = _text(point, "position")
            position = int(text) if re.fullmatch(r"[0-9]{1,7}", text) else 0
            if not 1 <= position <= count or position in given:
                template = gettext_noop(
                    "position “%(text)s” is repeated, or not from 1 to %(count)s."
                )
                raise self._refusal(template, text=shown(text), count=count)
            given[position] = self._quantity(point, position)
        last = None
        for position in range(1, count + 1):
            last = given.get(position, last if holds else None)
            if last is None:
                template = gettext_noop(
                    "position %(position)s is missing. Curve A01 lists every position, and A03 at "
                    "least the first."
                )
                raise self._refusal(template, position=position)
            yield last

    def _quantity(self, point: Element, position: int) -> Decimal:
        if _QUANTITY.fullmatch(text := _text(point, "quantity")):
            return Decimal(text)
        template = gettext_noop(
            "“%(text)s”, at position %(position)s, must be a number with a decimal point and no "
            "minus sign. Consumption goes in a series of businessType A04."
        )
        raise self._refusal(template, text=shown(text), position=position)

    def _code(self, parent: Element, known: Collection[str], *names: str) -> str:
        if (code := _text(parent, *names).upper()) in known:
            return code
        template = gettext_noop("%(name)s is “%(text)s”, but must be one of: %(known)s.")
        raise self._refusal(template, name=names[0], text=shown(code), known=", ".join(known))

    def _refusal(self, template: str, /, **values: object) -> Refusal:
        return self.place.refusal(
            BadValue,
            gettext_noop("in TimeSeries “%(series)s”, %(cause)s"),
            series=shown(_text(self.element, "mRID")),
            cause=Message(template, values),
        )


def _quarter(text: str) -> int | None:
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        return None
    usable = instant.tzinfo and instant.date() in ALL_DAYS and is_on_quarter(instant)
    return quarter_at(instant) if usable else None
