"""The fields of `case.json`, and what each means to the rules."""

import re
from datetime import timedelta
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PlainValidator, StrictBool, model_validator

from flex.assets.rules import Direction, Site, Technology
from flex.calendar.rules import MINUTES_IN_A_DAY, Days, Period, quarter_at
from flex.documents import (
    Cpe,
    Day,
    Identifier,
    Instant,
    Number,
    Part,
    QuarterInstant,
    require_distinct,
)
from flex.numbers import MAX_WATTS, kilo, watts
from flex.parameters.rules import Amendment, InvalidParameter, checked_value
from flex.programmes.rules import Source, Version
from settlement.cases.rules import MOST_DAYS
from settlement.payments.rules.market import Unit
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import LEAST_POWER_W, Call, Kind, Notice

LONGEST_INSTRUCTION = timedelta(days=31)
MOST_PROGRAMME_VALUES = 36_000


def _within(least: Decimal, most: Decimal, unit: str) -> AfterValidator:
    def check(value: Decimal) -> Decimal:
        if not least <= value <= most:
            raise ValueError(f"must be from {least.normalize():f} to {most.normalize():f} {unit}")
        return value

    return AfterValidator(check)


def _six_decimals(price: Decimal) -> Decimal:
    if price != round(price, 6):
        raise ValueError("may have at most six decimals")
    return price


def _minute(value: object) -> int:
    found = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(:00)?", str(value).strip())
    if not found or (minute := 60 * int(found[1]) + int(found[2])) > MINUTES_IN_A_DAY:
        raise ValueError('must be a clock time, such as "18:00"')
    return minute


Power = Annotated[Number, _within(kilo(LEAST_POWER_W), kilo(MAX_WATTS), "kW")]
Injection = Annotated[Number, _within(-kilo(MAX_WATTS), kilo(MAX_WATTS), "kW")]
Price = Annotated[Number, _within(Decimal(0), Decimal(10**7), "€"), AfterValidator(_six_decimals)]
Clock = Annotated[int, PlainValidator(_minute)]


class DatedPart(Part):
    first: Day = Field(alias="from")
    last: Day = Field(alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError("`to` is before `from`")
        return self

    @property
    def days(self) -> Days:
        return Days(self.first, self.last)


class SpanPart(Part):
    start: Instant
    end: Instant

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end <= self.start:
            raise ValueError("`end` must be after `start`")
        return self


class AssetPart(Part):
    cpe: Cpe
    technology: Technology
    installed_kw: Power
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    wholesale_programme: StrictBool = False
    provides_flexibility: StrictBool = True
    other_instructions: list[SpanPart] = []
    neighbours: list[Cpe] | None = None
    under_contract: list[Day] = []

    @model_validator(mode="after")
    def _both_coordinates(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("give both `latitude` and `longitude`, or neither")
        return self

    def as_site(self) -> Site:
        place = None
        if self.latitude is not None and self.longitude is not None:
            place = self.latitude, self.longitude
        installed_w = watts(self.installed_kw)
        return Site(self.cpe, self.technology, installed_w, place, self.wholesale_programme)


class WindowPart(Part):
    months: list[Annotated[int, Field(strict=True, ge=1, le=12)]]
    days: DayType
    start: Clock
    end: Clock

    @model_validator(mode="after")
    def _opens_within_the_day(self) -> Self:
        if self.start == MINUTES_IN_A_DAY:
            raise ValueError('only `end` may be "24:00"')
        return self

    def as_window(self) -> Window:
        return Window(frozenset(self.months), self.days, self.start, self.end)


class ServicePart(DatedPart):
    windows: list[WindowPart]


class NoticePart(SpanPart):
    issued_at: Instant


class ChangePart(Part):
    start: QuarterInstant = Field(alias="from")
    power_kw: Power


class InstructionPart(SpanPart):
    id: Identifier
    kind: Kind
    issued_at: Instant
    acknowledged_at: Instant | None = None
    declined: StrictBool = False
    start: QuarterInstant
    end: QuarterInstant
    power_kw: Power
    changes: list[ChangePart] = []
    excluded_assets: list[Cpe] = []
    reactive_waived: StrictBool = False
    withheld: StrictBool = False

    @model_validator(mode="after")
    def _not_too_long(self) -> Self:
        if self.end - self.start > LONGEST_INSTRUCTION:
            raise ValueError(f"an instruction may last at most {LONGEST_INSTRUCTION.days} days")
        return self

    def as_call(self) -> Call:
        return Call(
            code=self.id,
            kind=self.kind,
            issued_at=self.issued_at,
            period=Period.covering(self.start, self.end),
            power_w=watts(self.power_kw),
            changes=tuple((quarter_at(one.start), watts(one.power_kw)) for one in self.changes),
            acknowledged_at=self.acknowledged_at,
            declined=self.declined,
            excluded_cpes=frozenset(self.excluded_assets),
            reactive_waived=self.reactive_waived,
            withheld=self.withheld,
        )


class UnitPart(Part):
    id: Identifier
    assets: list[Cpe] = Field(min_length=1)
    product: Product
    direction: Direction
    flexible_kw: Power
    availability_price: Price
    utilisation_price: Price
    service: ServicePart
    availability_notices: list[NoticePart] = []
    unavailable: list[SpanPart] = []
    instructions: list[InstructionPart]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        require_distinct(self.assets, "the asset")
        require_distinct([one.id for one in self.instructions], "the instruction")
        for one in self.instructions:
            if strangers := set(one.excluded_assets).difference(self.assets):
                raise ValueError(f"{one.id}: excluded_assets: {min(strangers)} is not in the unit")
            if len(set(one.excluded_assets)) == len(self.assets):
                raise ValueError(f"{one.id}: excluded_assets: at least one asset must remain")
        return self

    def as_unit(self, sites: dict[str, Site]) -> Unit:
        return Unit(
            code=self.id,
            sites=tuple(sites[cpe] for cpe in self.assets),
            product=self.product,
            direction=self.direction,
            flexible_w=watts(self.flexible_kw),
            availability_price=self.availability_price,
            utilisation_price=self.utilisation_price,
            service=Service(self.service.days, tuple(w.as_window() for w in self.service.windows)),
            calls=tuple(one.as_call() for one in self.instructions),
            notices=tuple(
                Notice(one.issued_at, Period.within(one.start, one.end))
                for one in self.availability_notices
            ),
            unavailable=tuple(Period.covering(one.start, one.end) for one in self.unavailable),
        )


class ProgrammePart(Part):
    cpe: Cpe
    source: Source
    received_at: Instant
    start: QuarterInstant
    resolution_minutes: Literal[15, 60]
    injection_kw: list[Injection] = Field(min_length=1, max_length=MOST_PROGRAMME_VALUES)

    @model_validator(mode="after")
    def _on_its_boundary(self) -> Self:
        if self.start.minute % self.resolution_minutes:
            raise ValueError("an hourly programme's `start` must be on the hour")
        return self

    def as_version(self) -> Version:
        return Version(
            source=self.source,
            received_at=self.received_at,
            start=quarter_at(self.start),
            resolution_minutes=self.resolution_minutes,
            injection_w=tuple(map(watts, self.injection_kw)),
        )


class ParameterPart(Part):
    name: str
    applies_from: Day = Field(alias="from")
    value: Number

    @model_validator(mode="after")
    def _allowed(self) -> Self:
        try:
            checked_value(self.name, self.value)
        except InvalidParameter as refusal:
            raise ValueError(str(refusal)) from None
        return self

    def as_amendment(self) -> Amendment:
        return Amendment(self.name, self.applies_from, self.value)


class MeterFilePart(Part):
    """The options of `read_series`, for a file in `meters/` that needs them."""

    cpe: Cpe | None = None
    labels: Literal["start", "end"] | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["dmy", "mdy"] | None = None


class CaseDocument(DatedPart):
    format: Literal[1]
    as_of: Instant | None = None
    extra_holidays: list[Day] = []
    parameters: list[ParameterPart] = []
    assets: list[AssetPart]
    units: list[UnitPart]
    programmes: list[ProgrammePart] = []
    meter_files: dict[str, MeterFilePart] = {}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(self.days) > MOST_DAYS:
            raise ValueError(f"`from` to `to` may span at most {MOST_DAYS} days")
        require_distinct([one.cpe for one in self.assets], "assets: the CPE")
        require_distinct([one.id for one in self.units], "units: the id")
        known = {one.cpe for one in self.assets}
        named = [(f"units[{n}].assets", c) for n, u in enumerate(self.units) for c in u.assets]
        named += [(f"programmes[{n}].cpe", one.cpe) for n, one in enumerate(self.programmes)]
        for place, cpe in named:
            if cpe not in known:
                raise ValueError(f"{place}: {cpe} is not among the case's assets")
        plants = {one.cpe for one in self.assets if not one.provides_flexibility}
        for n, asset in enumerate(self.assets):
            require_distinct(asset.neighbours or [], f"assets[{n}].neighbours: the CPE")
            if not plants.issuperset(asset.neighbours or []):
                raise ValueError(
                    f"assets[{n}].neighbours: each must be an asset without flexibility"
                )
        return self
