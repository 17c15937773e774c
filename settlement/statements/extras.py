"""What some kinds of statement show beyond their lines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Standing:
    """Where an issued statement stands, if its kind has deadlines."""

    provisional_because: Mapping[str, str]
    """Reasons, by code. With none, it is final."""
    acceptance: str
    """`awaited`, `accepted` or `contested`."""
    facts: Sequence[tuple[str, str]]
    """The same in words, with its deadlines."""

    @property
    def provisional(self) -> bool:
        return bool(self.provisional_because)


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    value: Decimal
    unit: str
    text: str


@dataclass(frozen=True)
class Working:
    """One of the amounts that a line adds up."""

    period: int
    start: int
    """A quarter-hour's number."""
    label: str
    cents: int | None
    """None if it is pending."""
    note: str
    formula: str
    source: str
    arithmetic: str
    inputs: Sequence[Figure]
