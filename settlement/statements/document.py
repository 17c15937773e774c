"""A statement as a PDF."""

from collections.abc import Iterator
from textwrap import shorten

from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from reportlab.platypus import Flowable

from flex import pdf
from flex.web import formats
from settlement.earnings.months import month_name
from settlement.statements.layout import Layout, Section
from settlement.statements.models import Printout, Statement

_LONGEST_NOTE = 3000


def pdf_of(statement: Statement) -> bytes:
    """Return the PDF in the provider's language. An issued one is made once, and then kept."""
    if statement.issued_at is None:
        return _rendered(statement)
    kept = Printout.objects.filter(statement=statement)
    if not kept.exists():
        made = Printout(statement=statement, content=_rendered(statement))
        Printout.objects.bulk_create([made], ignore_conflicts=True)
    return bytes(kept.get().content)


def _rendered(statement: Statement) -> bytes:
    with translation.override(statement.language):
        layout = Layout(statement)
        story = [
            *_head(layout),
            *(part for section in layout.sections for part in _section(section)),
            *_evidence(layout),
        ]
        footer = f"{statement} · {_('Not an invoice')} · {statement.provider_details['name']}"
        operator = statement.operator_details["name"] or "Folga"
        return pdf.render_pdf(layout.kind.title, story, footer=footer, operator=operator)


def _head(layout: Layout) -> Iterator[Flowable]:
    yield pdf.paragraph(layout.notice)
    yield pdf.table(zip(*layout.facts, strict=True))
    yield pdf.table(
        zip(*((label, "\n".join(lines)) for label, lines in layout.parties), strict=True)
    )
    yield pdf.heading(_("Summary"))
    totals = [(label, formats.euros(cents)) for label, cents in layout.totals]
    yield pdf.table(totals, widths=(3, 1), numbers=[1], header=False, total=True)
    if units := [(unit, formats.euros(cents)) for unit, cents in layout.unit_totals]:
        yield pdf.heading(_("By unit, before VAT"))
        yield pdf.table(units, widths=(3, 1), numbers=[1], header=False)
    if standing := layout.kind.standing(layout.statement, None):
        yield pdf.heading(_("Status and deadlines, at issue"))
        yield pdf.facts(standing.facts)


def _section(section: Section) -> Iterator[Flowable]:
    rows = [[column.label for column in section.columns]]
    notes = {}
    for row in section.rows:
        rows.append([row.name, *row.cells])
        if row.note:
            notes[len(rows) - 1] = shorten(row.note, _LONGEST_NOTE, placeholder=" …")
    if section.total_cents is not None:
        blanks = [""] * (len(section.columns) - 2)
        rows.append([_("Total"), *blanks, formats.euros(section.total_cents)])
    yield from pdf.opening(section.title, section.lead)
    yield pdf.table(
        rows,
        widths=[column.width for column in section.columns],
        numbers=[place for place, column in enumerate(section.columns) if column.is_number],
        total=section.total_cents is not None,
        notes=notes,
        dense=True,
    )


def _evidence(layout: Layout) -> Iterator[Flowable]:
    if not layout.evidence:
        return
    lead = _(
        "Each zip in the portal holds the data and parameters behind one unit’s month. "
        "“folga recompute” gives its total, before VAT, with no database or network."
    )
    yield from pdf.opening(_("Evidence"), lead)
    rows = [
        [one.unit, capfirst(month_name(one.month)), formats.euros(one.cents)]
        for one in layout.evidence
    ]
    yield pdf.table(
        [[_("Unit"), _("Month"), _("Total for the month")], *rows],
        widths=(3, 2, 2),
        numbers=[2],
        notes={at: f"SHA-256 {one.sha256}" for at, one in enumerate(layout.evidence, start=1)},
        dense=True,
    )
