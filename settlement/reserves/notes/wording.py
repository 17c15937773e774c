"""A note's columns, notes and standing, in words."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from flex.web import formats
from settlement.reserves.notes.items import ENERGIES
from settlement.reserves.notes.rules import Acceptance, Deadlines, Reason
from settlement.reserves.results import wording
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.rules.items import Wait
from settlement.statements.extras import Standing
from settlement.statements.kinds import Field, Heading

REASONS = {
    Reason.PENDING: _("Some items are pending."),
    Reason.ESTIMATED: _("Some readings are estimated."),
    Reason.CHANGED: _("Results have changed, and the next note carries the difference."),
    Reason.CLAIM: _("A dispute is open."),
}
ACCEPTANCES = {
    Acceptance.AWAITED: _("Silence until the deadline accepts it for payment"),
    Acceptance.ACCEPTED: _("Accepted for payment"),
    Acceptance.CONTESTED: _("Contested in time: payment waits for the decision"),
}
_PROVISIONAL, _FINAL = pgettext_lazy("note", "Provisional"), pgettext_lazy("note", "Final")

_DAY = Field("day", _("Market day"), date.fromisoformat, formats.day)
_PERIODS = Field("periods", _("Periods"), int, formats.number, is_number=True)
_VERSION = Field("result_version", _("Version"), int, formats.number, is_number=True)
_MINUTES = Field("minutes", _("Length of a period (minutes)"), int, formats.number)


def _energy(name: str | None) -> list[Field]:
    if name is None:
        return []
    figure = INPUTS[name]
    label = format_lazy("{} (MWh)", figure.label)
    return [Field(name, label, figure.decimal, lambda mwh: formats.number(mwh, 3), 30, True)]


HEADINGS = {
    code.value: Heading(
        title,
        _("Amount"),
        [_PERIODS, *_energy(ENERGIES.get(code))],
        unlisted=[_MINUTES, _VERSION],
        name=_DAY,
    )
    for code, title in wording.HEADINGS.items()
}


def notes(details: Mapping[str, Any]) -> Iterator[str]:
    if count := details["pending_periods"]:
        yield gettext("Pending periods: %(count)s.") % {"count": count}
    yield from (f"{wording.WAITS[Wait(code)]}." for code in details["waiting_for"])
    if details["estimated"]:
        yield f"{gettext('Rests on estimated readings')}."


def standing(
    reasons: Sequence[Reason], acceptance: Acceptance, *, due: Deadlines, issued_on: date
) -> Standing:
    because = {reason.value: str(REASONS[reason]) for reason in reasons}
    state = " ".join([f"{_PROVISIONAL if reasons else _FINAL}.", *because.values()])
    late = f" ({gettext('issued late')})" if issued_on > due.issue_by else ""
    facts = [
        (gettext("Status"), state),
        (gettext("Acceptance"), str(ACCEPTANCES[acceptance])),
        (gettext("Deadline to issue"), formats.day(due.issue_by) + late),
        (gettext("Deadline to contest"), formats.day(due.contest_by)),
        (gettext("Deadline to correct"), formats.day(due.correct_by)),
    ]
    return Standing(because, acceptance.value, facts)
