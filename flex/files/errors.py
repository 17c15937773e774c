"""Why a file is refused, and where in it."""

from dataclasses import dataclass, replace
from typing import TypeVar

from flex.errors import Message, Refusal, gettext_noop


class BadFile(Refusal):
    pass


class UnreadableFile(BadFile):
    pass


class FileTooLarge(BadFile):
    pass


class NoHeader(BadFile):
    pass


class BadHeading(BadFile):
    pass


class BadValue(BadFile):
    pass


class NeedsDecimalMark(BadFile):
    """A number such as 1.234 has two readings: give `decimal`, "point" or "comma"."""


class NeedsDateOrder(BadFile):
    """A date such as 01/02/2026 has two readings: give `dates`, "dmy" or "mdy"."""


R = TypeVar("R", bound=Refusal)


@dataclass(frozen=True)
class Place:
    """A file, perhaps a sheet of it, perhaps a row. Rows count from 1, as a spreadsheet's do."""

    file: str
    sheet: str | None = None
    row: int | None = None

    def at(self, row: int) -> "Place":
        return replace(self, row=int(row))

    @property
    def message(self) -> Message:
        where = Message("%(file)s", {"file": self.file})
        if self.sheet is not None:
            template = gettext_noop("%(file)s, sheet “%(sheet)s”")
            where = Message(template, {"file": self.file, "sheet": self.sheet})
        if self.row is None:
            return where
        return Message(gettext_noop("%(place)s, row %(row)s"), {"place": where, "row": self.row})

    def warning(self, template: str, /, **values: object) -> Message:
        cause = Message(template, values)
        return Message("%(place)s: %(cause)s", {"place": self.message, "cause": cause})

    def refusal(self, kind: type[R], template: str, /, **values: object) -> R:
        return kind("%(place)s: %(cause)s", place=self.message, cause=Message(template, values))
