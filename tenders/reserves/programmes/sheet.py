from collections import defaultdict
from collections.abc import Collection
from datetime import date

from flex.calendar.rules import day_at
from flex.errors import gettext_noop
from flex.files.errors import NeedsDateOrder
from tenders.reserves.days import sheets
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.rules.periods import periods_of

HEADINGS = {
    **sheets.DAY,
    **sheets.UNIT,
    "kind": ("Programme", "Programa"),
    **sheets.PERIOD,
    "mw": ("Injection (MW)", "Injeção (MW)"),
}
_KINDS = {kind.lower(): kind for kind in UnitProgramme.Kind.values}
_NO_KIND = gettext_noop("“%(text)s” is not PDBF, PDVD, PHF or PHOF.")


def read_programmes(
    upload: sheets.Upload, *, minutes: int, codes: Collection[str], order: str | None = None
) -> dict[tuple[str, str, date], list[int]]:
    """Return watts for every period, by unit's code, kind and market day."""
    table = upload.table(HEADINGS, {})
    lines = sheets.lines_of(table, ["mw"], upload.decimal)
    try:
        days = dict(
            zip((r.place for r in table.rows), table.instants("day", order=order), strict=True)
        )
    except NeedsDateOrder:
        template = gettext_noop("The dates can be read in two ways. Say how they are written.")
        raise NeedsDateOrder(template) from None
    grouped = defaultdict(list)
    for line in lines:
        if (day := days[line.row.place]) is None:
            raise line.refusal(
                gettext_noop("“%(heading)s” is empty."), heading=table.headings["day"]
            )
        grouped[line.unit(codes), line.choice("kind", _KINDS, _NO_KIND), day_at(day)].append(line)
    return {
        key: [
            int(line.numbers["mw"] * 1_000_000)
            for line in sheets.in_order(own, len(periods_of(key[2], minutes)))
        ]
        for key, own in grouped.items()
    }
