"""What a market supplies to get statements, corrections and disputes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import TYPE_CHECKING, Any

from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Actor
from flex.calendar.rules import FIRST_DAY, Days
from flex.errors import Message, gettext_noop
from flex.topics import is_on
from flex.web.exports import Rows
from settlement.statements.extras import Standing, Working
from settlement.statements.models import Line, Statement
from settlement.statements.rules import Entry, Identity, Item

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

KINDS = {
    "flexibility": "settlement.closing.kind.Flexibility",
    "reserves": "settlement.reserves.notes.kind.MonthlyNote",
}


@dataclass(frozen=True)
class Field:
    """One of a line's details."""

    name: str
    label: "StrOrPromise"
    read: Callable[[Any], Any] = str
    """Turns the stored JSON into what a spreadsheet's cell holds."""
    show: Callable[[Any], str] = str
    """Words what `read` gave."""
    width: int = 10
    """Its share of a table's width."""
    is_number: bool = False

    def value(self, line: Line) -> Any:
        stored = line.details.get(self.name)
        return None if stored is None else self.read(stored)

    def text(self, line: Line) -> str:
        return "" if (value := self.value(line)) is None else self.show(value)


@dataclass(frozen=True)
class Heading:
    title: "StrOrPromise"
    amount: "StrOrPromise"
    """The label of its amounts."""
    columns: Sequence[Field]
    lead: "StrOrPromise" = ""
    annex: Sequence[Field] = ()
    """Details that are too long for a column. They get a table of their own."""
    annex_title: "StrOrPromise" = ""
    unlisted: Sequence[Field] = ()
    """Details that only exports and a line's own page show."""
    name: Field | None = None
    """What tells a unit's lines apart."""

    @property
    def fields(self) -> list[Field]:
        return [*filter(None, [self.name]), *self.columns, *self.annex, *self.unlisted]


@dataclass(frozen=True)
class Proof:
    """A zip that recomputes one unit's month."""

    provider_id: int
    unit: str
    month: date
    cents: int
    content: bytes
    days_shown: Mapping[str, Days]


@dataclass(frozen=True)
class Notices:
    """The subjects and bodies of the notices about a kind's statements, not yet translated."""

    to_approve: str = gettext_noop("Statements to approve")
    prepared: str = gettext_noop(
        "The statements for %(days)s are prepared, and need your approval."
    )
    issued: str = gettext_noop("Statement %(number)s was issued")
    total: str = gettext_noop("Statement %(number)s, for %(days)s, comes to %(total)s € with VAT.")
    disputed: str = gettext_noop("Dispute %(dispute)s was opened on statement %(number)s")


class Kind(ABC):
    code: str
    prefix: str
    """Starts its statements' numbers."""
    title: "StrOrPromise"
    closing_route: str
    """The page on which staff clear the way for a closing."""
    closing_label: "StrOrPromise" = _("Close the month")
    numbered: "StrOrPromise" = _("Statement %(number)s")
    notice: "StrOrPromise" = _(
        "This statement is not an invoice. It accompanies the invoice for its total."
    )
    notices = Notices()
    headings: Mapping[str, Heading]
    activities: Mapping[str, "StrOrPromise"] = {}
    is_long = False
    """Its statements also add up each unit, and their page starts with the lines folded."""

    @abstractmethod
    def first_day_with_results(self, since: date) -> date | None:
        """Return the earliest such day from `since` on."""

    @abstractmethod
    def obstacles(self, month: date) -> list[Message]:
        """Return what forbids closing the month now."""

    @abstractmethod
    def items(self, days: Days, stated: Mapping[Identity, Item]) -> Iterable[Item]:
        """Return every item from `correctable_from` to the month's end, in the lines' order.

        One whose results have not changed may be given back from `stated`.
        """

    @abstractmethod
    def current_cents(self, line: Line) -> int:
        """Return what a line's item is worth by the latest results."""

    def proofs(
        self, entries: Sequence[Entry], items: Sequence[Item], *, now: datetime
    ) -> Iterable[Proof]:
        return ()

    def details(self, month: date, entries: Sequence[Entry]) -> dict[str, Any]:
        """Return plain JSON to freeze with one provider's statement."""
        return {}

    def facts(self, statement: Statement) -> list[tuple[str, str]]:
        """Return labels and values to show at a statement's head."""
        return []

    def note(self, line: Line) -> str:
        """Return what a reader should know of a line, such as why it is pending."""
        return ""

    def explanation_url(self, line: Line) -> str:
        return ""

    def workings(self, line: Line) -> Sequence[Working]:
        """Return the amounts that a line adds up, as they were when it was stated."""
        return ()

    def sheets(self, statement: Statement) -> Mapping[str, Rows]:
        """Return further sheets for a statement's xlsx, by title."""
        return {}

    def issue_by(self, month: date) -> date | None:
        return None

    def correctable_from(self, now: datetime) -> date:
        """Return the first month that may still be corrected."""
        return FIRST_DAY

    def details_at_issue(self, statement: Statement, now: datetime) -> dict[str, Any]:
        """Return plain JSON to freeze with a statement that has just been numbered."""
        return {}

    def reminder(self, statement: Statement) -> Message | None:
        """Return what to add to the notice of a statement's issue."""
        return None

    def standing(self, statement: Statement, now: datetime | None) -> Standing | None:
        """Return where a statement stands now or, given no time, where it stood when issued."""
        return None

    def is_late(self, statement: Statement, claimed_at: datetime) -> bool:
        return False

    def claim_terms(self, statement: Statement, claimed_at: datetime) -> str:
        """Say what a dispute that is opened at this time does to the statement."""
        return ""

    def claim_obstacle(self, line: Line, now: datetime) -> Message | None:
        """Return why a line can no longer be contested, nor its dispute upheld."""
        return None

    def remedies(self, line: Line) -> dict[str, str]:
        """Return, by code, what staff could undo to uphold a dispute of this line."""
        return {}

    @abstractmethod
    def remedy(
        self, line: Line, codes: Collection[str], *, reason: str, now: datetime, by: Actor
    ) -> None:
        """Apply these remedies, if any, and bring the line's results up to date."""


@cache
def kind_of(code: str) -> Kind:
    kind: Kind = import_string(KINDS[code])()
    return kind


def offered_codes() -> list[str]:
    """Return the kinds whose months can be closed. Issued statements of any kind still open."""
    return [code for code, path in KINDS.items() if is_on(path)]
