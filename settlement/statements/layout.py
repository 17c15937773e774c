"""A statement in words and tables, for its page and its PDF alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from flex.batches import grouped
from flex.web import formats
from settlement.earnings.months import month_name
from settlement.statements.kinds import Field, Heading, Kind, kind_of
from settlement.statements.models import EvidenceFile, Line, Statement
from settlement.statements.rules import Part

_NAME_WIDTH, _AMOUNT_WIDTH = 23, 16


@dataclass(frozen=True)
class Column:
    label: str
    width: int
    is_number: bool = False


@dataclass(frozen=True)
class Row:
    line: Line
    name: str
    cells: Sequence[str]
    """Those after the name."""
    note: str = ""


@dataclass(frozen=True)
class Section:
    title: str
    lead: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    total_cents: int | None = None

    def cells(self) -> Iterator[tuple[Row, list[tuple[Column, str]]]]:
        return ((row, list(zip(self.columns[1:], row.cells, strict=True))) for row in self.rows)


def name_of(kind: Kind, line: Line) -> str:
    """Return a line's unit, and what tells it from the unit's other lines."""
    name = field.text(line) if (field := kind.headings[line.heading].name) else ""
    return name if name.startswith(f"{line.unit}-") else " · ".join(filter(None, [line.unit, name]))


def full_name_of(kind: Kind, line: Line) -> str:
    title = kind.headings[line.heading].title
    return f"{name_of(kind, line)} · {title}, {month_name(line.month)}"


def activity_of(statement: Statement) -> str:
    return str(kind_of(statement.kind).activities.get(statement.activity, ""))


@dataclass(frozen=True)
class Layout:
    statement: Statement

    @property
    def kind(self) -> Kind:
        return kind_of(self.statement.kind)

    @cached_property
    def evidence(self) -> list[EvidenceFile]:
        return list(self.statement.evidence.defer("content"))

    @property
    def notice(self) -> str:
        return str(self.kind.notice)

    @property
    def facts(self) -> list[tuple[str, str]]:
        statement = self.statement
        issued = formats.day(statement.issued_at) if statement.issued_at else _("Not issued")
        return [
            (_("Number"), str(statement)),
            (_("Month"), str(capfirst(month_name(statement.month)))),
            (_("Date of issue"), issued),
            *([(_("Activity"), activity_of(statement))] if statement.activity else []),
            *self.kind.facts(statement),
        ]

    @property
    def parties(self) -> list[tuple[str, list[str]]]:
        both = (
            (_("Issued by"), self.statement.operator_details),
            (_("Provider"), self.statement.provider_details),
        )
        return [
            (
                label,
                [
                    one["name"] or _("The distribution operator"),
                    *filter(None, [one["nif"] and f"NIF {one['nif']}", one["address"]]),
                ],
            )
            for label, one in both
        ]

    @property
    def totals(self) -> list[tuple[str, int]]:
        statement = self.statement
        rate = formats.percent(statement.vat_percent, None)
        return [
            *((one.title, one.total_cents) for one in self.sections if one.total_cents is not None),
            (_("Total before VAT"), statement.net_cents),
            (_("VAT at %(rate)s") % {"rate": rate}, statement.vat_cents),
            (_("Total with VAT"), statement.total_cents),
        ]

    @cached_property
    def lines(self) -> list[Line]:
        return list(self.statement.lines.all())

    @property
    def unit_totals(self) -> list[tuple[str, int]]:
        by_unit = grouped((one.unit, one.cents) for one in self.lines if self.kind.is_long)
        return [(unit, sum(cents)) for unit, cents in sorted(by_unit.items())]

    @cached_property
    def sections(self) -> list[Section]:
        lines = self.lines
        current = grouped((one.heading, one) for one in lines if one.part == Part.CURRENT)
        sections = [
            section
            for code, heading in self.kind.headings.items()
            for section in self._current(heading, current[code])
        ]
        sections.append(self._corrections([one for one in lines if one.part == Part.CORRECTION]))
        sections.append(self._pending([one for one in lines if one.pending]))
        return [one for one in sections if one.rows]

    def _current(self, heading: Heading, lines: Sequence[Line]) -> Iterator[Section]:
        def columns(fields: Sequence[Field]) -> list[Column]:
            own = (Column(str(one.label), one.width, one.is_number) for one in fields)
            return [
                Column(str(heading.name.label) if heading.name else _("Unit"), _NAME_WIDTH),
                *own,
            ]

        def cells(fields: Sequence[Field], line: Line) -> list[str]:
            return [field.text(line) or formats.NOTHING for field in fields]

        kind = self.kind
        yield Section(
            str(heading.title),
            str(heading.lead),
            [*columns(heading.columns), Column(str(heading.amount), _AMOUNT_WIDTH, True)],
            [
                Row(
                    one,
                    name_of(kind, one),
                    [*cells(heading.columns, one), formats.euros(one.cents)],
                    kind.note(one),
                )
                for one in lines
            ],
            sum(one.cents for one in lines),
        )
        if heading.annex:
            rows = [Row(one, name_of(kind, one), cells(heading.annex, one)) for one in lines]
            yield Section(str(heading.annex_title), "", columns(heading.annex), rows)

    def _corrections(self, lines: Sequence[Line]) -> Section:
        amounts = (_("Before"), _("After"), _("Difference"))
        return Section(
            _("Corrections"),
            _("Changes to what earlier statements said. Only the difference is added here."),
            [
                Column(_("Item"), 30),
                Column(_("Cause"), 36),
                *(Column(label, _AMOUNT_WIDTH, True) for label in amounts),
            ],
            [
                Row(
                    one,
                    full_name_of(self.kind, one),
                    [
                        one.cause,
                        *map(formats.euros, (one.before_cents, one.after_cents, one.cents)),
                    ],
                    self._particulars(one),
                )
                for one in lines
            ],
            sum(one.cents for one in lines),
        )

    def _pending(self, lines: Sequence[Line]) -> Section:
        return Section(
            _("Pending, carried forward"),
            _("These are paid on the first statement after they can be worked out."),
            [Column(_("Item"), 1), Column(_("Reason"), 1)],
            [Row(one, full_name_of(self.kind, one), [self.kind.note(one)]) for one in lines],
        )

    def _particulars(self, line: Line) -> str:
        if not line.basis:
            return ""
        fields = self.kind.headings[line.heading].columns
        facts = "; ".join(f"{one.label}: {text}" for one in fields if (text := one.text(line)))
        return f"{facts}. {self.kind.note(line)}".strip()
