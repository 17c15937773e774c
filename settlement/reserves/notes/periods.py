"""The periods behind a note's lines, read from the versions that were frozen.

A note is its provider's document, so it shows only the readings that the provider may see.
"""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from flex.calendar.rules import start_of
from flex.numbers import euros
from settlement.reserves.earnings.explanation import Explanation
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.rights import Rights
from settlement.reserves.rules.items import Item
from settlement.statements.extras import Figure, Working
from settlement.statements.models import PARTS, Line, Statement
from settlement.statements.rules import Part
from tenders.reserves.days.fields import period_label


def workings(line: Line) -> list[Working]:
    if not line.basis:
        return []
    result, rights = UnitDay.objects.get(pk=line.basis), Rights()
    return [_working(result, one, rights) for one in result.items if one.heading == line.heading]


def _working(result: UnitDay, item: Item, rights: Rights) -> Working:
    explanation = Explanation(item, rights.barred_cpes(result, item))
    span = result.span_of(item.period)
    formula = explanation.formula
    return Working(
        period=item.period,
        start=span.start,
        label=period_label(item.period, span),
        cents=item.cents,
        note=_note(explanation),
        formula=str(formula.words) if formula else "",
        source=formula.source if formula else "",
        arithmetic=explanation.working,
        inputs=[_figure(name, stored) for name, stored in explanation.figures.items()],
    )


def _figure(name: str, stored: int | str) -> Figure:
    """A name ends with how its figure is stored, which says nothing to a reader."""
    figure = INPUTS[name]
    plain = name.removesuffix("_wh").removesuffix("_tenths").removesuffix("_cents")
    return Figure(
        plain, str(figure.label), figure.decimal(stored), figure.unit, figure.text(stored)
    )


def _note(explanation: Explanation) -> str:
    if explanation.barred_cpes:
        return _("Readings not shown: the right to the CPE is not confirmed for this day")
    estimated = _("Rests on estimated readings") if explanation.item.estimated else ""
    return explanation.reason or estimated


def period_rows(note: Statement) -> Iterator[Sequence[object]]:
    """Yield a heading, and then each period of each line with its inputs."""
    lines = list(note.lines.exclude(basis="").exclude(part=Part.CARRIED))
    results = UnitDay.objects.in_bulk({int(line.basis) for line in lines})
    used = {name for result in results.values() for one in result.items for name in one.inputs}
    figures = {name: figure for name, figure in INPUTS.items() if name in used}
    yield [
        *(_("Statement"), _("Line"), _("Heading"), _("Unit"), _("Market day"), _("Period")),
        *(_("Start"), _("Version"), _("Amount (€)"), _("Notes"), _("Rule applied")),
        *(f"{one.label} ({one.unit})" if one.unit else one.label for one in figures.values()),
    ]
    rights = Rights()
    for line in lines:
        result, part = results[int(line.basis)], str(PARTS[line.part])
        for item in (one for one in result.items if one.heading == line.heading):
            explanation = Explanation(item, rights.barred_cpes(result, item))
            inputs = explanation.figures
            yield [
                *(str(note), part, explanation.heading, line.unit, result.day, item.period),
                start_of(result.span_of(item.period).start),
                result.version,
                None if item.cents is None else euros(item.cents),
                _note(explanation) or None,
                explanation.formula and explanation.formula.source,
                *(one.decimal(inputs[n]) if n in inputs else None for n, one in figures.items()),
            ]
