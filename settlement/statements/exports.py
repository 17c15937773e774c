"""Statements as files. Amounts are numbers, and text stays text."""

from collections.abc import Iterator, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from flex.access.roles import Viewer
from flex.errors import Refusal, gettext_noop
from flex.numbers import euros
from flex.web import exports
from settlement.statements.document import pdf_of
from settlement.statements.kinds import kind_of
from settlement.statements.layout import Layout, activity_of
from settlement.statements.models import PARTS, EvidenceFile, Statement
from settlement.statements.queries import cpes_barred_from

FORMATS = ("pdf", *exports.CONTENT_TYPES)


class ReadingsNotHeld(Refusal):
    pass


def statement_file(statement: Statement, kind: str) -> HttpResponse:
    name = statement.number or f"draft-{statement.pk}"
    if kind == "pdf":
        return _attachment(pdf_of(statement), "application/pdf", f"{name}.pdf")
    sheets = kind_of(statement.kind).sheets(statement)
    return exports.download(statement_rows(statement), name=name, kind=kind, sheets=sheets)


def evidence_file(file: EvidenceFile, user: Viewer) -> HttpResponse:
    if barred := cpes_barred_from(user, file):
        template = gettext_noop(
            "This evidence holds readings of %(cpe)s from days outside your confirmed right to "
            "that CPE. Ask the operator to extend the right, or to check the result with you."
        )
        raise ReadingsNotHeld(template, cpe=barred[0])
    name = f"{file.statement.number or 'draft'}-{slugify(file.unit)}-{file.month:%Y-%m}.zip"
    return _attachment(bytes(file.content), "application/zip", name)


def _attachment(content: bytes, content_type: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, name)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def statement_rows(statement: Statement) -> Iterator[Sequence[object]]:
    """Yield the lines and then the totals, which have a column of their own."""
    kind, layout = kind_of(statement.kind), Layout(statement)
    fields = {one.name: one for heading in kind.headings.values() for one in heading.fields}
    checksums = {(one.unit, one.month): one.sha256 for one in layout.evidence}
    whose = [str(statement), statement.provider_details["name"], statement.provider_details["nif"]]
    labels = [
        *(_("Statement"), _("Provider"), "NIF", _("Line"), _("Heading"), _("Unit"), _("Month")),
        *(_("Before (€)"), _("After (€)"), _("Amount (€)"), _("Totals (€)")),
        *(one.label for one in fields.values()),
        *(_("Cause"), _("Notes"), "SHA-256"),
    ]
    yield labels
    for line in statement.lines.all():
        yield [
            *whose,
            *(
                PARTS[line.part],
                kind.headings[line.heading].title,
                line.unit,
                f"{line.month:%Y-%m}",
            ),
            *map(euros, (line.before_cents, line.after_cents, line.cents)),
            None,
            *(one.value(line) for one in fields.values()),
            *(line.cause, kind.note(line), checksums.get((line.unit, line.month))),
        ]
    blank = [None] * len(labels)
    for label, cents in layout.totals:
        yield [*whose, _("Summary"), label, *blank[:5], euros(cents), *blank][: len(labels)]
    standing = kind.standing(statement, None)
    facts = [(_("Activity"), activity_of(statement)), *standing.facts] if standing else []
    for text in (*(f"{label}: {value}" for label, value in facts), layout.notice):
        yield [*whose, _("Summary"), text, *blank][: len(labels)]
