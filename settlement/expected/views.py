from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from baseline.rules.explanation import Method
from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.calendar.rules import stretches
from flex.web import formats
from settlement.expected.queries import barred_cpes, expected_baseline
from settlement.expected.rules import Caveat, ExpectedQuarter
from settlement.explanation.views import barred
from tenders.dispatch.queries import visible_to

_METHODS = {
    Method.ZERO: _("Storage: the baseline is zero."),
    Method.PROGRAMME: _("Programme: the version that stood when the instruction was issued."),
    Method.NEIGHBOURS: _("Neighbours: what similar plants nearby produce during the activation."),
    Method.HISTORY: _("History: the same times on recent days of the same type."),
}
CAVEATS = {
    Caveat.NO_ADJUSTMENT_YET: _(
        "The adjustment (FA) is not included, because the readings before the start are not in "
        "yet. If the unit runs above or below its usual power then, every figure moves by as much."
    ),
    Caveat.DAYS_LACK_READINGS: _(
        "Some recent days have no readings yet. When they arrive, the baseline may change."
    ),
    Caveat.NEIGHBOURS: _(
        "The baseline of a solar, wind or hydro plant cannot be known in advance. Take as your "
        "guide what the plant would produce if left alone."
    ),
    Caveat.MISSING_PROGRAMME: _(
        "No programme covered this period when the instruction was issued, so the baseline "
        "cannot be known until the operator loads the market’s reference."
    ),
    Caveat.SHORT_HISTORY: _(
        "There are too few earlier days with readings, so the baseline cannot be known yet."
    ),
}


@allow(*STAFF, *MEMBERS)
def expected(request: HttpRequest, pk: int) -> HttpResponse:
    instruction = get_object_or_404(visible_to(request.user).select_related("contract"), pk=pk)
    if cpes := barred_cpes(instruction, request.user):
        return barred(request, instruction, cpes)
    page: dict[str, object] = {
        "title": gettext("Instruction %(code)s") % {"code": instruction.code},
        "instruction": instruction,
    }
    if found := expected_baseline(instruction):
        page |= {
            "expected": found,
            "rows": [(row, _band(row)) for row in found.quarter_hours],
            "shares": [(share, _METHODS[share.method]) for share in found.shares],
            "caveats": [CAVEATS[caveat] for caveat in found.caveats],
            "adjustment_periods": stretches(found.adjustment_quarters),
        }
    return render(request, "settlement/expected/expected.html", page)


def _band(row: ExpectedQuarter) -> str:
    """Show the edges to 0.1 kW, rounded inwards, unless the band is too narrow for that."""
    low, high = row.least_move_w, row.most_move_w
    if row.lowest_w is not None and row.highest_w is not None:
        low, high = row.lowest_w, row.highest_w
    places = 3
    if high - low >= 1000:
        low, high, places = -(-low // 100) * 100, high // 100 * 100, 1
    edges = {"low": formats.kilo(low, places), "high": formats.kilo(high, places)}
    return gettext("%(low)s to %(high)s") % edges
