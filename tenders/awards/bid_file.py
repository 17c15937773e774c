"""The JSON file that `rank_bids` reads: one zone's need, and its bids."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from flex.documents import (
    Identifier,
    Instant,
    InvalidDocument,
    Number,
    Part,
    read_document,
    read_to_limit,
    require_distinct,
)
from flex.numbers import kilo, watts
from flex.parameters.rules import MarketParameters
from tenders.awards.rules import Need, Offer

MOST_BIDS = 100_000


def _at_least(least: str) -> AfterValidator:
    def check(value: Decimal) -> Decimal:
        if value < Decimal(least):
            raise ValueError(f"must be at least {least}")
        return value.copy_abs()  # A "-0" would show in the total.

    return AfterValidator(check)


def _share(value: Decimal) -> Decimal:
    if value > 1:
        raise ValueError('must be from 0 to 1, such as "0.4" for 40 %')
    return value


Amount = Annotated[Number, _at_least("0")]
Power = Annotated[Number, _at_least("0.001")]


class TenderPart(Part):
    required_kw: Power
    minimum_kw: Amount
    availability_hours: Amount
    activation_probability: Annotated[Amount, AfterValidator(_share)]
    activation_hours: Amount
    least_bid_kw: Amount = kilo(MarketParameters.minimum_bid_w)

    def as_need(self) -> Need:
        return Need(
            required_w=watts(self.required_kw),
            minimum_w=watts(self.minimum_kw),
            availability_hours=self.availability_hours,
            activation_probability=self.activation_probability,
            activation_hours=self.activation_hours,
            minimum_bid_w=watts(self.least_bid_kw),
        )


class BidPart(Part):
    id: Identifier
    submitted_at: Instant
    power_kw: Power
    minimum_kw: Amount = Decimal(0)
    availability_price: Amount | None = None
    utilisation_price: Amount | None = None
    planned: StrictBool = False
    passed_over: StrictBool = False

    @model_validator(mode="after")
    def _has_a_price(self) -> Self:
        if self.availability_price is None and self.utilisation_price is None:
            raise ValueError("needs an `availability_price`, a `utilisation_price` or both")
        return self

    def as_offer(self) -> Offer:
        return Offer(
            code=self.id,
            submitted_at=self.submitted_at,
            power_w=watts(self.power_kw),
            minimum_w=watts(self.minimum_kw),
            availability_price=self.availability_price or Decimal(0),
            utilisation_price=self.utilisation_price or Decimal(0),
            planned=self.planned,
            passed_over=self.passed_over,
        )


class BidFile(Part):
    tender: TenderPart
    bids: list[BidPart] = Field(max_length=MOST_BIDS)

    @model_validator(mode="after")
    def _each_bid_once(self) -> Self:
        require_distinct([bid.id for bid in self.bids], "bids: the id")
        return self


def read_bid_file(path: Path) -> tuple[BidFile, list[str]]:
    """Return what a file holds, and warnings about what is odd in it."""
    try:
        content = read_to_limit(path)
    except OSError as error:
        template = "%(name)s: it cannot be opened (%(reason)s)"
        raise InvalidDocument(template, name=str(path), reason=error.strerror) from None
    document, unknown = read_document(content, BidFile, name=str(path))
    return document, [f"{path}: {warning}" for warning in _warnings(document, unknown)]


def _warnings(document: BidFile, unknown: list[str]) -> Iterator[str]:
    if unknown:
        yield f"these fields are not known, and were not read: {', '.join(map(repr, unknown))}"
    least_kw = document.tender.least_bid_kw
    for index, bid in enumerate(document.bids):
        if bid.power_kw < least_kw:
            yield (
                f"bids[{index}].power_kw: bid {bid.id} is ranked, but the portal would refuse it "
                f"as below {least_kw.normalize():f} kW"
            )
