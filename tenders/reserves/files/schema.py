"""A market file. What is merely an invalid offer passes here, and is rejected by the rules."""

import re
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    model_validator,
)

from flex.documents import require_distinct, shown
from tenders.reserves.rules.quantities import in_tenths

_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_INSTANT = re.compile(
    r"\d{4}-\d\d-\d\dT([01]\d|2[0-3]):\d\d:\d\d(Z|[+-]\d\d:[0-5]\d)", flags=re.ASCII
)
_LONGEST_DECIMAL = 1000


def _decimal(value: object) -> Decimal:
    if not isinstance(value, str):
        raise ValueError(f'{shown(value)} is not a string; write it like "12.50", in quotes')
    return _parsed_decimal(value)


@lru_cache(maxsize=4096)  # Sizes repeat from block to block.
def _parsed_decimal(text: str) -> Decimal:
    if len(text) > _LONGEST_DECIMAL:
        raise ValueError(f"is longer than {_LONGEST_DECIMAL} characters")
    if not _DECIMAL.fullmatch(text):
        raise ValueError(f'{shown(text)} is not a decimal written with a point, such as "12.50"')
    return Decimal(text)


def _instant(value: object) -> datetime:
    try:
        is_written_so = isinstance(value, str) and _INSTANT.fullmatch(value)
        return datetime.fromisoformat(str(value) if is_written_so else "")
    except ValueError:
        raise ValueError(
            f'{shown(value)} is not a real instant written like "2025-11-20T09:00:00Z", '
            'or with an offset such as "+01:00"'
        ) from None


def _at_least_zero(value: Decimal) -> Decimal:
    if value < 0:
        raise ValueError("must be 0 or more")
    return value


def _positive(value: Decimal) -> Decimal:
    if value <= 0:
        raise ValueError("must be more than 0")
    return value


def _whole(value: Decimal) -> Decimal:
    if value.as_integer_ratio()[1] != 1:
        raise ValueError("must be a whole number")
    return value


def _on_tenths(value: Decimal) -> Decimal:
    if in_tenths(value) is None:
        raise ValueError("must be a multiple of 0.1")
    return value


Number = Annotated[Decimal, PlainValidator(_decimal)]
Positive = Annotated[Number, AfterValidator(_positive)]
AtLeastZero = Annotated[Number, AfterValidator(_at_least_zero)]


class _Object(BaseModel):
    model_config = ConfigDict(strict=True, extra="allow", defer_build=True)


class Offer(_Object):
    id: str
    unit: str


class Market(_Object):
    market: Literal["brr", "secondary", "tertiary"]


class Offered(Market):
    offers: list[Any]

    @model_validator(mode="after")
    def _distinct_ids(self) -> Self:
        require_distinct([offer.id for offer in self.offers], "offers: the id")
        return self

    def unknown_fields(self) -> list[str]:
        blocks = (block for offer in self.offers for block in vars(offer).get("blocks", ()))
        objects = (self, *self.offers, *blocks)
        return sorted({key for one in objects for key in one.model_extra or ()})


class BrrBlock(_Object):
    mw: Number
    price: Number


class BrrOffer(Offer):
    submitted_at: Annotated[datetime, PlainValidator(_instant)]
    max_mw: Number
    blocks: list[BrrBlock]


class BrrMarket(Offered):
    need_mw: Annotated[Positive, AfterValidator(_whole)]
    reserve_price: AtLeastZero
    offers: list[BrrOffer]


class SecondaryOffer(Offer):
    up_mw: Number
    down_mw: Number
    price: Number
    restricted: bool | None = None


class SecondaryMarket(Offered):
    need_up_mw: Annotated[Positive, AfterValidator(_on_tenths)]
    need_down_mw: Annotated[Positive, AfterValidator(_on_tenths)]
    min_band_mw: Number
    price_cap: Number | None = None
    unit_limits_mw: dict[str, Number] | None = None
    offers: list[SecondaryOffer]


class TertiaryOffer(Offer):
    direction: Literal["up", "down"]
    mw: Number
    price: Number | None = None
    automatic: bool | None = None
    indivisible: bool | None = None
    restricted: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _price_unless_automatic(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if data.get("automatic"):
            return data | {"price": None}
        if data.get("price") is None:
            raise ValueError("price is required, unless the block is automatic")
        return data


class TertiaryMarket(Offered):
    need_up_mw: Annotated[AtLeastZero, AfterValidator(_on_tenths)]
    need_down_mw: Annotated[AtLeastZero, AfterValidator(_on_tenths)]
    minutes: Annotated[int, Field(ge=1, le=60)]
    day_ahead_price: Number
    offers: list[TertiaryOffer]
